//! Each program on the engine, beside the same program compiled by GHC.

use crate::ghc::{compiled, resized, twin};
use crate::process::{Run, best, command, educt, once, program};
use crate::{Targets, selected};
use std::path::Path;
use std::process::Command;

/// The programs in FL that have a twin. At these inputs `ghc -O2` with `Int` takes as near half a
/// second as whole inputs allow, and no `Int` overflows.
const NUMERIC: [(&str, u64); 15] = [
    ("fib", 40),
    ("tak", 10),
    ("ackermann", 11),
    ("primes", 1_600_000),
    ("queens", 13),
    ("mergesort", 200_000),
    ("pipeline", 300_000),
    ("collatz", 1_200_000),
    ("iterators", 23),
    ("lazy", 200_000),
    ("coins", 750),
    ("gcds", 4200),
    ("powers", 2_200_000),
    ("roots", 2_000_000),
    ("digits", 2_500_000),
];

/// The programs on lazy data and closures, which GHC and educt read from the same file.
const HASKELL: [(&str, u64); 5] = [
    ("streams", 65_000),
    ("trees", 120_000),
    ("lambda", 26),
    ("parser", 11_000),
    ("countdown", 320),
];

// The engine's time over that of GHC with `Int`.
const MOST_ON_AVERAGE_IF_NUMERIC: f64 = 0.9;
const MOST_FOR_ONE_IF_NUMERIC: f64 = 2.0;
const MOST_ON_AVERAGE_IF_LAZY: f64 = 1.2;

/// What the engine may hold beyond twice GHC's memory.
const SPARE_MEGABYTES: f64 = 30.0;

/// More than any of these runs needs.
const FUEL: [&str; 2] = ["--fuel", "1000G"];

pub fn numeric(folder: &Path, targets: &mut Targets) {
    let programs = chosen("numeric", &NUMERIC);
    if programs.is_empty() {
        return;
    }
    header(&["`Int`", "`Integer`", "`engine`", "`interpreter`"]);
    let mut ratios = Vec::new();
    for (name, n) in programs {
        let ghc = |number| on_twin(name, n, number, folder);
        let ours = |evaluator| on_equations(name, n, evaluator);
        let [int, integer, engine] = best([ghc("Int"), ghc("Integer"), ours("engine")]);
        let interpreter = once(&mut ours("interpreter"));
        let ratio = engine.seconds / int.seconds;
        row(name, n, &[&int, &integer, &engine, &interpreter], ratio);
        worst(name, ratio, targets);
        memory(name, &engine, &int, targets);
        ratios.push(ratio);
    }
    mean("numeric", &ratios, MOST_ON_AVERAGE_IF_NUMERIC, targets);
}

pub fn haskell(folder: &Path, targets: &mut Targets) {
    let programs = chosen("haskell", &HASKELL);
    if programs.is_empty() {
        return;
    }
    header(&["`ghc -O2`", "`engine`", "`interpreter`"]);
    let mut ratios = Vec::new();
    for (name, n) in programs {
        let file = resized(&format!("haskell/{name}"), n, folder);
        let [ghc, engine] = best([compiled(&file), on_module(&file, "engine")]);
        let interpreter = once(&mut on_module(&file, "interpreter"));
        let ratio = engine.seconds / ghc.seconds;
        row(name, n, &[&ghc, &engine, &interpreter], ratio);
        memory(name, &engine, &ghc, targets);
        ratios.push(ratio);
    }
    mean("lazy", &ratios, MOST_ON_AVERAGE_IF_LAZY, targets);
}

/// A further set of programs of both kinds, which its file `sizes` lists. It has the same targets.
pub fn further(set: &str, folder: &Path, targets: &mut Targets) {
    let sizes = program(&format!("{set}/sizes"), "");
    let sizes = std::fs::read_to_string(sizes).expect("each set has its sizes");
    header(&["`ghc -O2`", "`engine`"]);
    let (mut numeric, mut lazy) = (Vec::new(), Vec::new());
    for line in sizes.lines() {
        let (name, n) = line.split_once(' ').expect("a line has a name and a size");
        let n = n.parse().expect("a size is a number");
        let path = format!("{set}/{name}");
        let is_numeric = program(&path, "fl").exists();
        let [ghc, engine] = best(if is_numeric {
            [on_twin(&path, n, "Int", folder), on_equations(&path, n, "engine")]
        } else {
            let file = resized(&format!("{set}/haskell/{name}"), n, folder);
            [compiled(&file), on_module(&file, "engine")]
        });
        let ratio = engine.seconds / ghc.seconds;
        row(name, n, &[&ghc, &engine], ratio);
        memory(name, &engine, &ghc, targets);
        if is_numeric {
            worst(name, ratio, targets);
            numeric.push(ratio);
        } else {
            lazy.push(ratio);
        }
    }
    mean(&format!("{set} numeric"), &numeric, MOST_ON_AVERAGE_IF_NUMERIC, targets);
    mean(&format!("{set} lazy"), &lazy, MOST_ON_AVERAGE_IF_LAZY, targets);
}

fn on_twin(name: &str, n: u64, number: &str, folder: &Path) -> Command {
    let mut command = compiled(&twin(name, number, folder));
    command.arg(n.to_string());
    command
}

fn on_equations(name: &str, n: u64, evaluator: &str) -> Command {
    let mut command = educt(&program(name, "fl"), n, evaluator);
    command.args(FUEL);
    command
}

fn on_module(file: &Path, evaluator: &str) -> Command {
    let mut command = command();
    command.arg("run").arg(file).args(["--with", evaluator]).args(FUEL);
    command
}

/// The programs that were asked for, by their own names or by their table's.
fn chosen(table: &str, programs: &[(&'static str, u64)]) -> Vec<(&'static str, u64)> {
    programs.iter().copied().filter(|&(name, _)| selected(table) || selected(name)).collect()
}

fn header(columns: &[&str]) {
    println!("| Program | N | {} | Ratio |", columns.join(" | "));
    println!("|---|--:|{}--:|", "--:|".repeat(columns.len()));
}

/// Prints the time and memory of runs that must agree with the first, which is GHC's.
fn row(name: &str, n: u64, runs: &[&Run], ratio: f64) {
    let outputs: Vec<&str> = runs.iter().map(|run| run.output.as_str()).collect();
    let agree = outputs.iter().all(|output| !output.is_empty() && *output == outputs[0]);
    assert!(agree, "{name} at {n} printed {outputs:?}");
    let cells: Vec<String> =
        runs.iter().map(|run| format!("{:.2} s, {:.0} MB", run.seconds, run.megabytes)).collect();
    println!("| {name} | {n} | {} | {ratio:.2} |", cells.join(" | "));
}

fn worst(name: &str, ratio: f64, targets: &mut Targets) {
    let most = MOST_FOR_ONE_IF_NUMERIC;
    targets.check(ratio <= most, format!("{name} within {most}× of GHC's time"));
}

fn memory(name: &str, engine: &Run, ghc: &Run, targets: &mut Targets) {
    let met = engine.megabytes <= 2.0 * ghc.megabytes + SPARE_MEGABYTES;
    targets.check(met, format!("{name} within twice GHC's memory plus {SPARE_MEGABYTES} MB"));
}

fn mean(kind: &str, ratios: &[f64], most: f64, targets: &mut Targets) {
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("\nThe geometric mean of the {kind} ratios is {mean:.2}.\n");
    targets.check(mean <= most, format!("a mean within {most}× of GHC on the {kind} programs"));
}
