//! A campaign's throughput, how it scales to two cores, and its memory.

use crate::Targets;
use crate::process::{command, once, peaks};
use serde_json::Value;
use std::process::Command;

const OURS: &[&str] = &["--with", "denotational,synchronic,eduction,engine"];

fn fuzz(options: &[&str], count: u64, jobs: u64) -> Command {
    let mut command = command();
    command.args(["fuzz", "--json", "--lang", "fl", "--seed", "1"]).args(options);
    command.args(["--count", &count.to_string(), "--jobs", &jobs.to_string()]);
    command
}

/// Programs a second, by elapsed time.
fn rate(options: &[&str], count: u64, jobs: u64) -> f64 {
    let run = once(&mut fuzz(options, count, jobs));
    let report: Value = serde_json::from_str(&run.output).expect("it prints a report");
    assert_eq!(report["disagreed"], 0);
    count as f64 / report["seconds"].as_f64().expect("it is timed")
}

pub fn throughput(targets: &mut Targets) {
    // They take turns, so that all meet the same noise.
    let campaigns = [(OURS, 30_000, 1), (OURS, 60_000, 2)];
    let rounds = [(); 3].map(|()| campaigns.map(|(with, count, jobs)| rate(with, count, jobs)));
    let [one, two] = [0, 1].map(|i| rounds.iter().map(|round| round[i]).fold(0.0, f64::max));
    println!("| Campaign | Programs a second | Ratio |\n|---|--:|--:|");
    println!("| Four evaluators, one core | {one:.0} | |");
    println!("| Four evaluators, two cores | {two:.0} | {:.2} times one core |\n", two / one);
    targets.check(two >= 1.8 * one, "1.8 times the programs on two cores".into());

    // The heaviest program so far sets the peak, so the run must be long enough to meet one early.
    let peaks = peaks(&mut fuzz(OURS, 200_000, 2));
    let (early, last) = (peaks[peaks.len() / 4], peaks[peaks.len() - 1]);
    println!(
        "Peak memory in 200,000 programs: {early:.0} MB at a quarter, {last:.0} MB at the end\n"
    );
    targets.check(last <= 1.5 * early, "flat memory in a campaign".into());
}
