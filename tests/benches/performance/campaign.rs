//! A campaign's throughput, how it scales to two cores, and its memory.

use crate::Targets;
use crate::process::{command, once};
use serde_json::Value;

const OURS: &[&str] = &["--with", "denotational,synchronic,eduction,engine"];

const RUNGHC: &[&str] = &["--against", "runghc {}", "--emit", "haskell"];

struct Measure {
    /// Programs a second, by elapsed time.
    rate: f64,
    megabytes: f64,
}

fn fuzz(options: &[&str], count: u64, jobs: u64) -> Measure {
    let sizes = ["--count", &count.to_string(), "--jobs", &jobs.to_string()];
    let run = once(
        command().args(["fuzz", "--json", "--lang", "fl", "--seed", "1"]).args(sizes).args(options),
    );
    let report: Value = serde_json::from_str(&run.output).expect("it prints a report");
    assert_eq!(report["disagreed"], 0);
    Measure {
        rate: count as f64 / report["seconds"].as_f64().expect("it is timed"),
        megabytes: run.megabytes,
    }
}

pub fn throughput(targets: &mut Targets) {
    // They take turns, so that all meet the same noise.
    let campaigns = [(RUNGHC, 100, 1), (OURS, 30_000, 1), (OURS, 60_000, 2)];
    let rounds =
        [(); 3].map(|()| campaigns.map(|(with, count, jobs)| fuzz(with, count, jobs).rate));
    let [runghc, one, two] =
        [0, 1, 2].map(|i| rounds.iter().map(|round| round[i]).fold(0.0, f64::max));
    println!("| Campaign | Programs a second | Ratio |\n|---|--:|--:|");
    println!("| `runghc`, one core | {runghc:.1} | |");
    println!("| Four evaluators, one core | {one:.0} | {:.0} times `runghc` |", one / runghc);
    println!("| Four evaluators, two cores | {two:.0} | {:.2} times one core |\n", two / one);
    targets.check(one >= 1000.0 * runghc, "1,000 times the programs of runghc".into());
    targets.check(two >= 1.8 * one, "1.8 times the programs on two cores".into());

    let [short, long] = [15_000, 150_000].map(|count| fuzz(OURS, count, 2).megabytes);
    println!("Peak memory: {short:.0} MB for 15,000 programs, {long:.0} MB for 150,000\n");
    targets.check(long <= 1.5 * short, "flat memory in a campaign".into());
}
