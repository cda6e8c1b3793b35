//! Each program on the engine, beside the same program in Haskell.

use crate::process::{Run, best, educt, once, program};
use crate::{Targets, selected};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each program with the input that it is timed at, and a small one for the slow evaluators.
const PROGRAMS: [(&str, u64, u64); 10] = [
    ("fib", 36, 27),
    ("tak", 10, 7),
    ("ackermann", 10, 7),
    ("primes", 500_000, 20_000),
    ("queens", 11, 8),
    ("mergesort", 200_000, 4000),
    ("pipeline", 150_000, 100),
    ("collatz", 150_000, 300),
    ("iterators", 22, 11),
    ("lazy", 30_000, 200),
];

const MOST_ON_AVERAGE: f64 = 3.0;
const MOST_FOR_ONE: f64 = 6.0;

/// A whole module around a program's `result :: Integer -> Integer`.
fn module(name: &str, folder: &Path) -> PathBuf {
    let definitions = fs::read_to_string(program(name, "hs")).expect("each program has a twin");
    let imports = "import Prelude hiding (filter, map, odd, round, sum)\nimport System.Environment";
    let main = "main :: IO ()\nmain = getArgs >>= print . result . read . head";
    let file = folder.join(format!("{name}.hs"));
    fs::write(&file, format!("{imports}\n\n{definitions}\n{main}\n"))
        .expect("the folder is writable");
    file
}

pub fn compare(folder: &Path, targets: &mut Targets) {
    let programs: Vec<_> = PROGRAMS.into_iter().filter(|(name, ..)| selected(name)).collect();
    if programs.is_empty() {
        return;
    }
    println!(
        "| Program | N | `ghc -O2` | `engine` | Ratio | Small N | `engine` | `runghc` | `eduction` |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    let mut ratios = Vec::new();
    for (name, n, small) in programs {
        let (source, module) = (program(name, "fl"), module(name, folder));
        let status = Command::new("ghc").args(["-v0", "-O2"]).arg(&module).status();
        assert!(status.expect("`ghc` must be installed").success(), "ghc refused {name}.hs");
        let (mut compiled, mut interpreted) =
            (Command::new(module.with_extension("")), Command::new("runghc"));
        compiled.arg(n.to_string());
        interpreted.arg(&module).arg(small.to_string());

        let [ghc, engine] = best([compiled, educt(&source, n, "engine")]);
        assert_eq!(engine.output, ghc.output, "{name}");
        let slow =
            [educt(&source, small, "engine"), interpreted, educt(&source, small, "eduction")];
        let slow = slow.map(|mut command| once(&mut command));
        let agrees = |run: &Run| run.output == slow[1].output || run.output == "unknown";
        assert!(slow.iter().all(agrees), "{name} at {small}");

        let ratio = engine.seconds / ghc.seconds;
        let [a, b, c] = slow.map(|run| match run.output.as_str() {
            "unknown" => "`unknown`".to_owned(),
            _ => format!("{:.3} s", run.seconds),
        });
        println!(
            "| {name} | {n} | {:.2} s | {:.2} s | {ratio:.2} | {small} | {a} | {b} | {c} |",
            ghc.seconds, engine.seconds
        );
        targets.check(ratio <= MOST_FOR_ONE, format!("{name} within {MOST_FOR_ONE}× of GHC"));
        ratios.push(ratio);
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("\nThe geometric mean of the ratios is {mean:.2}.\n");
    targets.check(mean <= MOST_ON_AVERAGE, format!("a mean within {MOST_ON_AVERAGE}× of GHC"));
}
