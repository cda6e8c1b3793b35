//! `educt fuzz --exhaustive`

use crate::sandbox::Sandbox;

fn programs(options: &str) -> u64 {
    let report = Sandbox::default().educt(&format!("fuzz --json {options}")).exits(0).json();
    report["programs"].as_u64().unwrap()
}

#[test]
fn the_smallest_programs_are_those_counted_on_paper() {
    // 0 and 1, then `-` and `<` on each pair of them.
    assert_eq!(programs("--lang iswum --exhaustive 3"), 2 + 8);
    // The same after `result =`, and one more definition: 2 × 2 constants and 5 with a variable.
    assert_eq!(programs("--lang fl --exhaustive 4"), 2 + 8 + 9);
}

#[test]
fn jobs_and_shards_divide_the_same_programs() {
    let every = "--lang fl,il,nvil,iswum,de,cid --exhaustive 4";
    let shards = (1..=3).map(|i| programs(&format!("{every} --jobs 2 --shard {i}/3")));
    assert_eq!(shards.sum::<u64>(), programs(&format!("{every} --jobs 1")));
}

#[test]
fn a_size_that_has_no_program_is_inconclusive() {
    Sandbox::default().educt("fuzz --lang fl --exhaustive 1").exits(3);
}

#[test]
#[cfg(unix)]
fn a_finding_names_the_command_that_meets_it_again() {
    let sandbox = Sandbox::with("mine", "sed 's/ - / + /' \"$1\" | educt run --lang iswum -");
    let fuzz = "fuzz --lang iswum --exhaustive 3 --against 'sh mine {}' --max-findings 1 --jobs 1";
    let ran = sandbox.educt(fuzz).exits(1).mentions("0 - 1");
    let again = ran.stdout.lines().find_map(|line| line.strip_prefix("// found: educt ")).unwrap();
    sandbox.educt(again).exits(1).mentions("1 of 1 program, a part of those up to size 3");
}
