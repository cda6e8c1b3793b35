//! How the Cid machine's time and memory grow with the work, and its speed beside SWI-Prolog's.
//!
//! `cargo bench -p educt-transform --bench cid [NAME]`

use educt_semantics::budget::{Budget, Meter};
use educt_semantics::cid::{self, Program};
use educt_semantics::language::Language;
use educt_semantics::limits::Limits;
use educt_semantics::syntax::parse;
use educt_transform::cid_machine;
use educt_transform::export::prolog;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

/// Linear growth is a ratio of 10 and quadratic growth one of 100. Caches account for some excess.
const MOST_FOR_TEN_TIMES_THE_WORK: f64 = 20.0;
const LEAST_SPEED_UP: f64 = 3.0;

struct Workload {
    name: &'static str,
    /// It defines `work(n)`.
    source: &'static str,
    /// Two values of `n`, the second about ten times the work.
    sizes: [u64; 2],
    /// The result, worked out without Cid.
    expected: fn(u64) -> u64,
}

const WORKLOADS: [Workload; 4] = [
    Workload {
        name: "reverse",
        source: include_str!("reverse.cid"),
        sizes: [100_000, 1_000_000],
        expected: |n| n,
    },
    Workload {
        name: "wavefront",
        source: include_str!("wavefront.cid"),
        sizes: [316, 1000],
        expected: |n| {
            let mut row = vec![1; n as usize];
            for j in (1..n).flat_map(|_| 1..n as usize) {
                row[j] = (row[j] + row[j - 1]) % 1_000_003;
            }
            row[n as usize - 1]
        },
    },
    Workload {
        name: "rings",
        source: include_str!("rings.cid"),
        sizes: [30_000, 300_000],
        expected: |n| 2 * n + 1,
    },
    Workload {
        name: "fib",
        source: include_str!("fib.cid"),
        sizes: [24, 29],
        expected: |n| (0..n).fold((0, 1), |(a, b), _| (b, a + b)).0,
    },
];

struct Measurement {
    steps: f64,
    seconds: f64,
    bytes: f64,
}

fn read(source: &str) -> Program {
    let term = parse(source, Language::Cid, &Limits::default()).expect("a workload parses");
    cid::check(&term, &Default::default()).expect("a workload is Cid")
}

fn best_time(repeats: usize, mut run: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        run();
        start.elapsed().as_secs_f64()
    };
    (0..repeats).map(time).fold(f64::INFINITY, f64::min)
}

fn on_the_machine(program: &Program, expected: u64) -> Measurement {
    let mut meter = Meter::new(Budget::default());
    let seconds = best_time(3, || {
        meter = Meter::new(Budget::default());
        assert_eq!(cid_machine::run(program, &meter).to_string(), expected.to_string());
    });
    let peak = meter.statistics().into_iter().find(|&(name, _)| name == "peak bytes");
    let (_, bytes) = peak.expect("the machine counts its memory");
    Measurement { steps: meter.steps() as f64, seconds, bytes: bytes as f64 }
}

/// The time of the whole `swipl` process on the export or, if that is faster, on the same with plain
/// calls. Those are not fair, but no workload needs them to be.
fn on_prolog(program: &Program, expected: u64) -> f64 {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cid.pl");
    let queued = prolog::export(program);
    let [direct, queued] = [queued.replace("later(def", "(def"), queued].map(|text| {
        std::fs::write(&file, text).expect("the target directory is writable");
        best_time(1, || {
            let output = Command::new("swipl").arg(&file).output().expect("swipl runs");
            assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), expected.to_string());
        })
    });
    direct.min(queued)
}

fn main() -> ExitCode {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let has_prolog = Command::new("swipl").arg("--version").output().is_ok();
    let start_up = has_prolog.then(|| on_prolog(&read("0"), 0));
    println!(
        "| Program | n | Time | Memory | Steps × | Time × | Memory × | SWI-Prolog | Speed-up |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    let mut missed = Vec::new();
    for Workload { name, source, sizes, expected } in WORKLOADS {
        if wanted.as_ref().is_some_and(|wanted| wanted != name) {
            continue;
        }
        let program = |n| read(&format!("{source}\nwork({n})"));
        let [small, large] = sizes.map(|n| on_the_machine(&program(n), expected(n)));
        let steps = large.steps / small.steps;
        let (time, memory) = (large.seconds / small.seconds, large.bytes / small.bytes);
        if time.max(memory) / steps * 10.0 > MOST_FOR_TEN_TIMES_THE_WORK {
            missed.push(format!("{name} grows faster than its work"));
        }
        let [_, n] = sizes;
        let rival = start_up.map_or("– | –".to_owned(), |start_up| {
            let seconds = on_prolog(&program(n), expected(n)) - start_up;
            if seconds / large.seconds < LEAST_SPEED_UP {
                missed.push(format!("{name} is not {LEAST_SPEED_UP} times as fast as SWI-Prolog"));
            }
            format!("{seconds:.2} s | {:.1}", seconds / large.seconds)
        });
        let (seconds, megabytes) = (large.seconds, large.bytes / 1e6);
        println!(
            "| {name} | {n} | {seconds:.2} s | {megabytes:.0} MB | {steps:.1} | {time:.1} | {memory:.1} | {rival} |"
        );
    }
    if !has_prolog {
        eprintln!("`swipl` is not installed, so the machine was not compared with it");
    }
    missed.iter().for_each(|target| eprintln!("missed: {target}"));
    if missed.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
