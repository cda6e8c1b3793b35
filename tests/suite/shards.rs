//! Reports: determinism, shards and their merging, JUnit, and the stored format.

use crate::sandbox::{Sandbox, root};
use serde_json::Value;

const CAMPAIGN: &str = "fuzz --seed 7 --count 200";

/// A report without what depends on how it was run.
fn essence(mut report: Value) -> Value {
    for field in ["seconds", "shards"] {
        report[field].take();
    }
    report
}

fn with_shards(campaign: &str, sandbox: &Sandbox) -> Value {
    for i in 1..=3 {
        sandbox.educt(&format!("{campaign} --shard {i}/3 --jobs {i} --report {i}.json"));
    }
    essence(sandbox.educt("merge 3.json 1.json 2.json --json").json())
}

#[test]
fn merged_shards_equal_the_whole_campaign() {
    let sandbox = Sandbox::default();
    let whole = essence(sandbox.educt(&format!("{CAMPAIGN} --json")).exits(0).json());
    assert_eq!(with_shards(CAMPAIGN, &sandbox), whole);
    assert_eq!(
        ["agreed", "inconclusive", "disagreed"]
            .iter()
            .map(|count| whole[count].as_u64().unwrap())
            .sum::<u64>(),
        200
    );

    sandbox.educt("merge 1.json 3.json").exits(2).mentions("missing shards: 2/3");
    sandbox.educt("merge 1.json 2.json 3.json 2.json").exits(2).mentions("shard 2/3 is repeated");
    sandbox.educt("fuzz --seed 8 --count 200 --shard 2/3 --report other.json");
    sandbox.educt("merge 1.json other.json 3.json").exits(2).mentions("different campaigns");
    sandbox
        .write("cut.json", &sandbox.read("2.json")[..100])
        .educt("merge 1.json cut.json 3.json")
        .exits(2)
        .mentions("not a whole report");
}

#[cfg(unix)]
#[test]
fn findings_merge_too_and_reach_junit() {
    let sandbox = Sandbox::with(
        "subject",
        "grep -q ' mod ' \"$1\" && echo '<&>' || educt run \"$1\" --fuel 1M",
    );
    let campaign = "fuzz --seed 7 --count 12 --against 'sh subject {}'";
    let whole = essence(sandbox.educt(&format!("{campaign} --json")).exits(1).json());
    assert_eq!(with_shards(campaign, &sandbox), whole);
    sandbox.educt("merge 1.json 2.json 3.json --junit report.xml").exits(1);
    let xml = sandbox.read("report.xml");
    assert!(
        xml.contains(
            "<failure message=\"subject gave unreadable output: `&#60;&#38;&#62;`\">// expect:"
        ),
        "{xml}"
    );
}

/// Nothing in `tests/stored/` may ever change: it is what users have kept.
#[test]
fn what_format_1_stored_still_opens_whole() {
    let stored = root().join("tests/stored/format-1");
    let sandbox = Sandbox::with("report.json", std::fs::read(stored.join("report.json")).unwrap());
    let (before, after): (Value, _) = (
        serde_json::from_str(&sandbox.read("report.json")).unwrap(),
        sandbox.educt("merge report.json --json").exits(1).json(),
    );
    before
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(field, value)| assert_eq!(&after[field], value, "{field}"));
    crate::sandbox::Ran::of(
        sandbox.command(crate::sandbox::binary()).arg("check").arg(stored.join("findings")),
    )
    .exits(0);
    sandbox
        .write("next.json", "{\"format\": 99}")
        .educt("merge next.json")
        .exits(2)
        .mentions("format 99");
}

#[test]
fn a_generated_suite_checks_and_is_never_overwritten() {
    let sandbox = Sandbox::default();
    for language in ["fl", "il", "nvil", "iswum", "de", "cid"] {
        sandbox
            .educt(&format!("generate --lang {language} --seed 3 --count 5 --out suite"))
            .exits(0);
    }
    sandbox.educt("check suite --fuel 200K").exits(0).mentions("30 agreed");
    sandbox.educt("generate --seed 3 --count 5 --out suite").exits(0);
    sandbox
        .educt("generate --seed 3 --count 5 --out suite --max-order 0")
        .exits(2)
        .mentions("holds something else");
}
