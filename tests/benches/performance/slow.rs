//! The engine beside `runghc` and plain eduction. The inputs are small, because a warehouse keeps
//! every value.

use crate::ghc::twin;
use crate::process::{Run, educt, once, program};
use std::path::Path;
use std::process::Command;

const PROGRAMS: [(&str, u64); 10] = [
    ("fib", 27),
    ("tak", 7),
    ("ackermann", 7),
    ("primes", 20_000),
    ("queens", 8),
    ("mergesort", 4000),
    ("pipeline", 100),
    ("collatz", 300),
    ("iterators", 11),
    ("lazy", 200),
];

pub fn compare(folder: &Path) {
    println!("| Program | N | `engine` | `runghc` | `eduction` |\n|---|--:|--:|--:|--:|");
    for (name, n) in PROGRAMS {
        let source = program(name, "fl");
        let mut interpreted = Command::new("runghc");
        interpreted.arg(twin(name, "Integer", folder)).arg(n.to_string());
        let commands = [educt(&source, n, "engine"), interpreted, educt(&source, n, "eduction")];
        let runs = commands.map(|mut command| once(&mut command));
        let agrees = |run: &Run| run.output == runs[1].output || run.output == "unknown";
        assert!(runs.iter().all(agrees), "{name} at {n}");
        let [a, b, c] = runs.map(|run| match run.output.as_str() {
            "unknown" => "`unknown`".to_owned(),
            _ => format!("{:.3} s", run.seconds),
        });
        println!("| {name} | {n} | {a} | {b} | {c} |");
    }
    println!();
}
