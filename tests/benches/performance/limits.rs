//! How time grows with the work, and what the default budgets allow.

use crate::Targets;
use crate::process::{best, educt, once, program};
use std::fs;
use std::path::{Path, PathBuf};

/// Linear growth is a ratio of 10 and quadratic growth one of 100. Caches account for some excess.
pub const MOST_FOR_TEN_TIMES_THE_WORK: f64 = 20.0;

/// Globals of which each reads the one before it through two calls.
fn chain(length: u64, folder: &Path) -> PathBuf {
    let link = |i| format!("g{i} = (f{i}(1) + f{i}(2)) mod 1000\nf{i}(x) = g{} + x\n", i - 1);
    let start =
        format!("result = g{length}\ng0 = down(N)\ndown(n) = if n == 0 then 1 else down(n - 1)\n");
    let file = folder.join(format!("chain{length}.fl"));
    fs::write(&file, start + &(1..=length).map(link).collect::<String>())
        .expect("the folder is writable");
    file
}

pub fn growth(folder: &Path, targets: &mut Targets) {
    println!("| Work | N | Time | At 10 N | Ratio |\n|---|--:|--:|--:|--:|");
    type File<'a> = &'a dyn Fn(u64) -> PathBuf;
    let workloads: [(&str, u64, File); 3] = [
        ("A function passed down a recursion", 1_000_000, &|_| program("passed", "fl")),
        ("Two functions that swap places", 1_000_000, &|_| program("swapped", "fl")),
        ("A chain of globals", 3000, &|n| chain(n, folder)),
    ];
    for (work, n, file) in workloads {
        let [small, large] = best([n, 10 * n].map(|n| educt(&file(n), n, "engine")));
        assert!(large.output.parse::<u64>().is_ok(), "{work} gave `{}`", large.output);
        let ratio = large.seconds / small.seconds;
        println!("| {work} | {n} | {:.3} s | {:.3} s | {ratio:.1} |", small.seconds, large.seconds);
        targets.check(ratio <= MOST_FOR_TEN_TIMES_THE_WORK, format!("linear time: {work}"));
    }
    println!();
}

pub fn budgets(targets: &mut Targets) {
    println!("| Program | N | Outcome | Time | Peak memory |\n|---|--:|--:|--:|--:|");
    for (name, n, outcome, most_megabytes) in [
        ("loop", 100_000_000, "5000000050000000", 50.0),
        ("deep", 1_000_000, "1000000", 200.0),
        ("endless-loop", 0, "unknown", 50.0),
        ("endless-recursion", 0, "unknown", 3000.0),
        ("endless-list", 0, "unknown", 3000.0),
    ] {
        let run = once(&mut educt(&program(name, "fl"), n, "engine"));
        println!(
            "| {name} | {n} | `{}` | {:.2} s | {:.0} MB |",
            run.output, run.seconds, run.megabytes
        );
        let met = run.output == outcome && run.megabytes < most_megabytes;
        targets.check(met, format!("{name} gives {outcome} in under {most_megabytes} MB"));
    }
    println!();
}
