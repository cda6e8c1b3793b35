//! `fuzz --from`: variants of the user's own programs.

use crate::sandbox::Sandbox;
use educt::{Answer, Campaign, Evaluator, Language, Meter, Program};

const COUNT: &str =
    "result = count(3)\ncount(n) = if n <= -1 then 0 else if n == 0 then 1 else 2 + count(n - 1)";
const MISREADS: &str = "sed 's/<=/</g' \"$1\" | educt run - --lang fl --fuel 1M";

fn with_programs() -> Sandbox {
    let sandbox = Sandbox::with("mine", MISREADS);
    sandbox.shell("mkdir own empty").exits(0);
    sandbox
        .write("own/a b.fl", COUNT)
        .write("own/input.iswum", "// input: N = 4\nF(N) where F(X) = X * X; end")
        .write("own/loop.cid", "{a = array(3); for i from 1 to 3 do a[i] = i * i od; in a}")
        .write("own/refused.fl", "// expect: refused\nresult =");
    sandbox
}

#[test]
fn the_originals_come_first_and_shards_must_share_them() {
    let sandbox = with_programs();
    let first = sandbox.educt("fuzz --from own --count 3 --json").exits(0).json();
    assert_eq!(first["campaign"]["languages"], serde_json::json!(["fl", "iswum", "cid"]));
    assert_eq!(first["agreed"], 3);

    let campaign = "fuzz --from own --seed 2 --count 30";
    let whole = sandbox.educt(&format!("{campaign} --json")).exits(0).json();
    for i in 1..=2 {
        sandbox.educt(&format!("{campaign} --shard {i}/2 --report {i}.json")).exits(0);
    }
    let merged = sandbox.educt("merge 1.json 2.json --json").exits(0).json();
    assert_eq!((&merged["languages"], &merged["agreed"]), (&whole["languages"], &30.into()));
    sandbox.write("own/a b.fl", "result = 1 + 2");
    sandbox.educt(&format!("{campaign} --shard 2/2 --report 2.json")).exits(0);
    sandbox.educt("merge 1.json 2.json").exits(2).mentions("different campaigns");
}

#[test]
fn a_variant_shows_what_the_original_hides_and_is_made_again() {
    let sandbox = with_programs();
    sandbox.write("own/0.fl", "result = 1 + 2");
    let campaign = "fuzz --from . --lang fl --against 'sh mine {}' --seed 1 --jobs 1 --json";
    sandbox.educt(&format!("{campaign} --count 2")).exits(0);
    let report = sandbox.educt(&format!("{campaign} --count 600 --max-findings 1")).exits(1).json();
    let again = report["findings"][0]["regenerate"].as_str().unwrap();
    sandbox.shell(again).exits(1).mentions("result = 0 <= 0");
    // The finding, which now lies under `.`, is not one of the originals.
    let later = sandbox.educt(&format!("{campaign} --count 2")).exits(0).json();
    assert_eq!(later["campaign"]["from"], report["campaign"]["from"]);
}

#[test]
fn what_cannot_be_varied_is_named() {
    let sandbox = with_programs();
    let fuzz = |from: &str| sandbox.educt(&format!("fuzz --count 6 --from {from}"));
    fuzz("empty own").exits(2).mentions("there is no program to vary in empty");
    fuzz("own --lang de").exits(2).mentions("end in .de");
    fuzz("missing.fl").exits(2).mentions("cannot read missing.fl");
    fuzz("own --without recursion").exits(0).mentions("a b.fl is left out");
    fuzz("own --lang fl --without recursion").exits(2).mentions("has no `recursion`");
    sandbox.write("own/bad.fl", "result = 1 +");
    fuzz("own").exits(2).mentions("bad.fl:1");
}

#[test]
fn haskell_is_varied_and_reduced() {
    let sandbox = Sandbox::with("a.hs", "f x = x * 17 + 2\nresult = f 3 + 4 :: Integer\n");
    assert_eq!(sandbox.educt("fuzz --from a.hs --count 5 --json").exits(0).json()["agreed"], 5);
    sandbox.educt("reduce a.hs --test 'grep -q 17 {}'").mentions("17");
}

#[test]
fn the_library_varies_programs() {
    struct Careless;
    impl Evaluator for Careless {
        fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
            let misread = program.to_string().replace("<=", "<");
            Ok(Program::parse(&misread, program.language())?.meaning(meter))
        }
    }
    let campaign = Campaign::variants_of([Program::parse(COUNT, Language::Fl).unwrap()]);
    let report = campaign.against(Careless).jobs(1).max_findings(1).run();
    assert!(report.findings[0].index > 0 && report.findings[0].program == "result = 0 <= 0\n");
    assert!(!Campaign::variants_of([]).run().passed());
}
