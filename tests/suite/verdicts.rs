//! Verdicts and findings that say no more than was seen.
#![cfg(unix)]

use crate::sandbox::Sandbox;

const GOOD: &str = "educt run \"$1\" --fuel 1M";

fn counting(to: &str) -> String {
    format!("result = {to}\nf(n) = if n <= 0 then 0 else 1 + f(n - 1)")
}

#[test]
fn validate_gives_a_large_input_its_fuel_and_passes_no_undecided_choice() {
    let sandbox = Sandbox::with("a.fl", counting("f(N)"));
    sandbox
        .write("b.fl", counting("f(N) mod 65536"))
        .write("c.fl", counting("f(N) mod 4294967296"));
    sandbox.educt("validate a.fl b.fl --domain naturals").exits(1).mentions("N=65536");
    sandbox
        .educt("validate a.fl c.fl --domain naturals --fuel 9K")
        .exits(3)
        .mentions("N=4294967296");
    sandbox.educt("validate a.fl c.fl --domain -3..300").exits(0);
    sandbox.educt("validate a.fl c.fl --domain 3..1").exits(2);
}

#[test]
fn check_says_who_agreed_on_a_run_too_long_for_the_reference() {
    let program = "// expect: 0\nresult = f(2000000)\nf(n) = if n == 0 then 0 else f(n - 1)";
    let checked =
        Sandbox::with("p.fl", program).educt("check p.fl --max-memory 32M --json").exits(0);
    let file = &checked.mentions("only engine, native, text agreed").json()["files"][0];
    for row in file["evaluators"].as_array().unwrap().iter().skip(1) {
        assert!(row["outcome"] == "0" || row["steps"].as_u64().unwrap() < 600_000, "{row}");
    }
}

#[test]
fn check_takes_known_failures_and_jobs() {
    let sandbox = Sandbox::with("bad", format!("grep -q '[*]\\|div' \"$1\" && exit 1; {GOOD}"));
    sandbox
        .write("known/k.fl", "result = 0 * 0")
        .write("suite/b.fl", "result = f(2); f(x) = x * 3");
    sandbox.write("suite/a.fl", "result = 1").write("suite/c.fl", "result = 2");
    let check = "check suite --against 'sh bad {}' --known known --json";
    let serial = sandbox.educt(check).exits(0).json();
    assert_eq!([&serial["known"], &serial["agreed"]], [1, 2]);
    assert_eq!(sandbox.educt(&format!("{check} --jobs 3")).exits(0).json(), serial);
    sandbox.write("suite/d.fl", "result = 6 div 3").educt(check).exits(1);
}

#[test]
fn a_replay_gives_the_subject_the_same_bytes() {
    // The line break in the command must survive too.
    let subject =
        "cksum <{} >>given\ngrep -q \"[*]\" {} && grep -q \"Int$\" {} && exit 1; echo unknown";
    let sandbox = Sandbox::default();
    let options =
        "--emit haskell --profile int32 --seed 1 --count 50 --max-findings 1 --jobs 1 --json";
    let finding =
        sandbox.educt(&format!("fuzz --against '{subject}' {options}")).exits(1).json()["findings"]
            [0]
        .take();
    let (given, saved) = (sandbox.read("given"), sandbox.read(finding["file"].as_str().unwrap()));
    sandbox
        .shell(saved.lines().find_map(|line| line.strip_prefix("// replay: ")).unwrap())
        .exits(1);
    assert!(given.contains(sandbox.read("given").lines().last().unwrap()));
}

#[test]
fn a_finding_is_text_whatever_the_subject_prints_and_wherever_it_is_saved() {
    let noisy = format!("grep -q '[*]' \"$1\" && printf 'a\\0b\\033[0m' >&2 && exit 1; {GOOD}");
    let sandbox = Sandbox::with("noisy", noisy);
    let out = if cfg!(target_os = "linux") { "--out \"$(printf 'f\\377')\"" } else { "--out f" };
    let campaign = "educt fuzz --against 'sh noisy {}' --seed 1 --count 50 --max-findings 1 --json";
    let report = sandbox.shell(&format!("{campaign} {out}")).exits(1).json();
    let replay = report["findings"][0]["replay"].as_str().unwrap();
    assert!(!sandbox.shell(replay).exits(1).mentions("a\\0b\\u{1b}[0m").stdout.contains('\0'));
    sandbox
        .shell(&format!(
            "educt generate --json {out} && educt check f*/ --with denotational,engine"
        ))
        .exits(0);
}

#[test]
fn a_finite_value_that_is_cut_short_is_not_confirmed() {
    let sandbox = Sandbox::with("p.cid", "[[[[[[[[[[1]]]]]]]]]]");
    sandbox.educt("check p.cid --against 'educt run {} --depth 9'").exits(3);
    sandbox.educt("check p.cid --against 'educt run {}'").exits(0);
}

#[test]
fn a_high_exit_status_is_not_a_signal() {
    let sandbox = Sandbox::with("p.cid", "{x = 1; x = 2; in x}");
    let check =
        |end| format!("check p.cid --against 'educt run {{}}; if grep -q x {{}}; then {end}; fi'");
    sandbox.educt(&check("exit 255")).exits(0);
    sandbox.educt(&check("exit 139")).exits(1).mentions("crash");
}

#[test]
fn what_does_not_repeat_is_not_shrunk() {
    let once = |fault| format!("echo >>runs; if [ $(wc -l <runs) = 2 ]; then {fault}; fi; {GOOD}");
    let campaign = "fuzz --against 'sh once {}' --seed 1 --count 5 --jobs 1 --without undefined --timeout 3s --json";
    let sandbox = Sandbox::with("once", once("sleep 60"));
    assert_eq!(sandbox.educt(campaign).exits(0).json()["stalls"], 1);
    assert_eq!(sandbox.read("runs").len(), 7);

    let sandbox = Sandbox::with("once", once("exit 1"));
    assert_eq!(sandbox.educt(campaign).exits(1).json()["findings"][0]["flaky"], true);
    assert!(sandbox.read("runs").len() < 12);
}

#[test]
fn a_subject_gets_a_plain_name_and_a_private_folder() {
    let sandbox = Sandbox::with("p.fl", "result = 6");
    let subject = "mktemp >/dev/null; sh -c \"educt run {}\"";
    sandbox
        .shell(&format!("mkdir 'a b'; TMPDIR=\"$PWD/a b\" educt check p.fl --against '{subject}'"))
        .exits(0);
    assert!(sandbox.list("a b").is_empty());
}

#[test]
fn the_library_reads_files_runs_commands_and_merges_reports() {
    use educt::{Campaign, Command, Language, Program, Report};
    let sandbox = Sandbox::with("p.fl", "\u{FEFF}// input: N=4\r\nresult = N * N\r\n");
    let program = Program::read(sandbox.path("p.fl")).unwrap();
    let campaign = |answer: &str| Campaign::new(Language::Fl).against(Command::new(answer));
    assert!(campaign("echo 16").check(&program).is_none());
    assert_eq!(campaign("echo 15").check(&program).unwrap().detail, "gave 15");

    sandbox.shell(
        "for i in 1 2; do educt fuzz --lang fl --count 4 --shard $i/2 --report $i.json; done",
    );
    let merged = Report::merge(&[sandbox.path("1.json"), sandbox.path("2.json")]).unwrap();
    assert!(merged.passed() && merged.counts.programs == 4);
    assert!(merged.junit().contains("errors=\"0\""));
}
