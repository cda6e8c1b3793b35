//! `--dialect`, `--spelling` and `--no-main`.
#![cfg(unix)]

use super::FL;
use crate::sandbox::Sandbox;

#[test]
fn a_dialect_brings_its_own_command() {
    let sandbox = Sandbox::with("my own.toml", FL);
    sandbox.educt("fuzz --dialect 'my own.toml' --seed 1 --count 10 --jobs 1").exits(0);
    sandbox.educt("generate --dialect 'my own.toml' --count 5 --out suite").exits(0);
    assert!(sandbox.read("suite/0-000000.fl").lines().last().unwrap().starts_with("// expect: "));
    sandbox.educt("check suite --dialect 'my own.toml'").exits(0).mentions("5 agreed");
    sandbox.write("bare.toml", FL.replace("\ncomm", "\n# comm"));
    sandbox.educt("fuzz --dialect bare.toml").exits(2).mentions("names no `command`");
    sandbox.educt("generate --dialect bare.toml --out bare").exits(0);
    assert_eq!(sandbox.list("bare"), ["0-000000.fl", "0-000000.fl.expect"]);
    sandbox
        .write("wrong.toml", "\nnonsense = 1")
        .educt("fuzz --dialect wrong.toml")
        .exits(2)
        .mentions("wrong.toml:2:1");
    sandbox.educt("generate --dialect nix --lang cid").exits(2).mentions("cannot write Cid");
    sandbox.educt("fuzz --dialect nix --against false").exits(2).mentions("|   result = 1 + 2;");
    sandbox.educt("fuzz --dialect nix --emit haskell").exits(2);
    sandbox.educt("fuzz --no-main").exits(2).mentions("Haskell");
}

#[test]
fn a_fault_in_precedence_is_found_and_replays_with_the_same_bytes() {
    // It groups a run of subtractions to the right.
    let subject = r"cp $1 given; sed -E 's/ - ([a-z0-9]+ - [a-z0-9]+)( [^(*dm]|[);,])/ - (\1)\2/' $1 | educt run - --lang fl --fuel 1M";
    let sandbox = Sandbox::with("own.toml", FL);
    sandbox.write("subject", subject);
    let options = "--dialect own.toml --against 'sh subject {}' --profile int32 --seed 1 --jobs 1";
    let report = sandbox
        .educt(&format!("fuzz {options} --count 400 --max-findings 1 --json"))
        .exits(1)
        .json();
    let finding = &report["findings"][0];
    assert!(finding["nodes"].as_u64().unwrap() <= 8, "{finding}");
    let saved = sandbox.read(finding["file"].as_str().unwrap());
    sandbox
        .shell(saved.lines().find_map(|line| line.strip_prefix("// replay: ")).unwrap())
        .exits(1);
    let shown: Vec<_> = saved.lines().filter_map(|line| line.strip_prefix("// | ")).collect();
    assert_eq!(shown, Vec::from_iter(sandbox.read("given").lines()));
}

#[test]
fn haskell_has_only_the_brackets_that_it_needs() {
    let program = "result = f(-1, (1 - 2) - (3 - 4) * 5 div (6 * 7)) < 0 or (true and 1 < -2)\n\
                   f(a, b) = (if a < b then a else b) + (if (a < b) == true then -a else 0)";
    let sandbox = Sandbox::with("p.fl", program);
    let module = "result :: Bool\n\
                  result = f (-1) (1 - 2 - (3 - 4) * 5 `div` (6 * 7)) < 0 || True && 1 < -2\n\n\
                  f :: Integer -> Integer -> Integer\n\
                  f a b = (if a < b then a else b) + if (a < b) == True then 0 - a else 0";
    sandbox.educt("translate p.fl --to haskell --no-main").exits(0).prints(module);
    let given = |options: &str| {
        sandbox.educt(&format!(
            "check p.fl --emit haskell --no-main --against 'cp {{}} given; echo 3' {options}"
        ));
        sandbox.read("given")
    };
    assert_eq!(given("--spelling plain").trim_end(), module);
    assert_ne!(given("").trim_end(), module);
    assert_eq!(
        given(""),
        sandbox.educt("translate p.fl --to haskell --no-main --spelling varied").stdout
    );
}
