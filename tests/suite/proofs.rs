//! `educt prove` and `fuzz --prove`. Only the ignored tests need a solver; `.ci/proofs` runs those.
#![cfg(unix)]

use crate::sandbox::{Ran, Sandbox, binary, root};
use std::time::{Duration, Instant};

/// Runs `educt` with no solver on the path.
fn unaided(sandbox: &Sandbox, arguments: &str) -> Ran {
    let mut command = sandbox.command(binary());
    Ran::of(command.env("PATH", binary().parent().unwrap()).args(shlex::split(arguments).unwrap()))
}

/// Writes a program of `tests/proofs/pairs.txt`, and gives the name of its file.
fn write(sandbox: &Sandbox, stem: &str, text: &str) -> String {
    let (extension, text) = match text.split_once(' ') {
        Some(("iswum", text)) => ("iswum", text.to_owned()),
        Some((extension @ ("nvil" | "de"), text)) => (extension, format!("result = {text}")),
        _ => ("fl", format!("result = {text}")),
    };
    sandbox.write(&format!("{stem}.{extension}"), text);
    format!("{stem}.{extension}")
}

fn pair(source: &str, target: &str) -> Sandbox {
    let sandbox = Sandbox::default();
    assert_eq!([write(&sandbox, "a", source), write(&sandbox, "b", target)], ["a.fl", "b.fl"]);
    sandbox
}

/// The lines of the table on which `prove` does not say what it should.
fn wrong_answers(solver: Option<&str>) -> Vec<String> {
    let (table, sandbox) = (include_str!("../proofs/pairs.txt"), Sandbox::default());
    let check = |line: &str| {
        let fields: Vec<_> = line.split(" | ").collect();
        let [source, target] = [write(&sandbox, "a", fields[2]), write(&sandbox, "b", fields[3])];
        let arguments = format!("prove {source} {target} --domain {} --fuel 100K", fields[1]);
        let ran = match solver {
            Some(solver) => sandbox.educt(&format!("{arguments} --solver {solver} --timeout 10s")),
            None => unaided(&sandbox, &arguments),
        };
        let status =
            [("proved", 0), ("refuted", 1), ("neither", 3)].into_iter().find(|v| v.0 == fields[0]);
        let is_right =
            ran.status == status.map(|(_, status)| status) && ran.stdout.starts_with(fields[0]);
        let is_right = match solver {
            Some(_) => is_right && fields.get(4).is_none_or(|text| ran.stdout.contains(text)),
            None => {
                is_right || (ran.status == Some(3) && ran.stdout.contains("install z3 or cvc5"))
            }
        };
        (!is_right).then(|| format!("{line}\n  {}{}", ran.stdout, ran.stderr))
    };
    table
        .lines()
        .filter(|line| line.contains(" | ") && !line.starts_with('#'))
        .filter_map(check)
        .collect()
}

#[test]
fn with_no_solver_no_pair_gets_a_wrong_verdict() {
    let wrong = wrong_answers(None);
    assert!(wrong.is_empty(), "{}", wrong.concat());
}

#[test]
#[ignore = "needs a solver"]
fn with_a_solver_each_pair_gets_its_verdict() {
    let wrong = wrong_answers(Some(&std::env::var("SOLVER").unwrap_or("z3".into())));
    assert!(wrong.is_empty(), "{}", wrong.concat());
}

#[test]
fn each_benchmark_is_proved_equal_to_both_of_its_translations() {
    let sandbox = Sandbox::default();
    let names = "ackermann collatz deep fib iterators lazy loop mergesort passed pipeline primes queens swapped tak";
    for name in names.split(' ') {
        let path = root().join(format!("tests/benches/performance/programs/{name}.fl"));
        sandbox.write("p.fl", std::fs::read(path).unwrap());
        for flags in ["", "-O"] {
            sandbox
                .write("p.nvil", sandbox.educt(&format!("translate p.fl {flags}")).exits(0).stdout);
            let said = unaided(&sandbox, "prove p.fl p.nvil").stdout;
            assert_eq!(
                said, "proved: the same for all values of N, by fixpoint induction\n",
                "{name} {flags}"
            );
        }
    }
}

/// `hd(A)` can be any element of the domain, and `-A` any number or ⊥.
#[test]
fn each_folding_rule_is_proved() {
    let rules = [
        ("if true then hd(A) else hd(B)", "hd(A)"),
        ("if false then hd(A) else hd(B)", "hd(B)"),
        ("true and hd(A)", "hd(A)"),
        ("false and hd(A)", "false"),
        ("true or hd(A)", "true"),
        ("false or hd(A)", "hd(A)"),
        ("-A + 0", "-A"),
        ("0 + -A", "-A"),
        ("-A - 0", "-A"),
        ("-A * 1", "-A"),
        ("1 * -A", "-A"),
        ("-7 div 2 + 7 mod -2", "-5"),
    ];
    for (before, after) in rules {
        let sandbox = pair(before, after);
        sandbox.educt("translate a.fl --pass fold").prints(&format!("result = {after}"));
        unaided(&sandbox, "prove a.fl b.fl").exits(0);
    }
}

#[test]
fn a_solver_that_fails_proves_nothing_and_refutes_nothing() {
    let sandbox = pair("(N + 1) * (N - 1)", "N * N - 1");
    let solvers = [
        ("echo unknown", "answered `unknown`"),
        ("echo unsat", "does not solve"),
        ("echo unsat; exit 1", "the solver failed"),
        ("echo error; echo unsat", "the solver failed"),
        ("kill -SEGV $$", "the solver failed"),
        ("true", "no output"),
        ("no-such-solver", "the solver failed"),
        ("echo sat", "not made of values"),
        ("echo sat; if grep -q get-value {}; then echo \"((v 5))\"; fi", "did not confirm"),
    ];
    for (solver, reason) in solvers {
        sandbox.educt(&format!("prove a.fl b.fl --solver '{solver}'")).exits(3).mentions(reason);
    }
}

#[test]
fn the_solver_is_stopped_at_its_time_out_and_on_a_signal() {
    let sandbox = pair("(N + 1) * (N - 1)", "N * N - 1");
    sandbox.write("slow", "sleep 60 & echo $! >>pids; wait");
    let started = Instant::now();
    sandbox.educt("prove a.fl b.fl --solver 'sh slow' --timeout 300ms").exits(3).mentions("300ms");
    let script = "n=$(wc -l <pids); educt prove a.fl b.fl --solver 'sh slow' --timeout 1min & \
        until [ $(wc -l <pids) -gt $n ]; do sleep 0.05; done; kill -TERM $!; wait $!";
    sandbox.shell(&format!("touch pids; {script}")).exits(3).mentions("interrupted");
    assert!(started.elapsed() < Duration::from_secs(50));
    for pid in sandbox.read("pids").lines() {
        let state = sandbox.shell(&format!("ps -o stat= -p {pid}")).stdout;
        assert!(state.trim().is_empty() || state.contains('Z'), "{pid} is {state}");
    }
}

#[test]
fn the_query_is_written_even_with_no_solver() {
    let sandbox = pair("(N + 1) * (N - 1)", "N * N - 1");
    let proof = unaided(&sandbox, "prove a.fl b.fl --smt q.smt2 --json").exits(3).json();
    assert_eq!((&proof["verdict"], &proof["inputs"][0]), (&"neither".into(), &"N".into()));
    let query = sandbox.read("q.smt2");
    assert!(query.contains("is the input N") && query.ends_with("(check-sat)\n"), "{query}");
}

#[test]
fn a_comment_does_not_narrow_a_proof_to_one_value() {
    let sandbox = pair("N // input: N = 3", "if N == 4 then 0 else N // input: N = 3");
    unaided(&sandbox, "prove a.fl b.fl").exits(1).mentions("N=4");
    unaided(&sandbox, "prove a.fl b.fl --input N=3").exits(0).mentions("(given N=3)");
    unaided(sandbox.write("b.fl", "result = 3"), "prove a.fl b.fl")
        .exits(0)
        .mentions("(given N=3)");
}

#[test]
fn cid_and_haskell_are_refused() {
    let sandbox = pair("1", "1");
    sandbox.write("c.cid", "1").write("h.hs", "result = 1");
    for arguments in
        ["prove a.fl c.cid", "prove h.hs a.fl", "fuzz --prove --lang cid", "fuzz --prove --lang hs"]
    {
        sandbox.educt(arguments).exits(2).mentions("there are no proofs for");
    }
}

#[test]
fn a_campaign_proves_each_pass_and_refutes_a_wrong_optimiser() {
    let sandbox = Sandbox::default();
    let report =
        unaided(&sandbox, "fuzz --prove --seed 1 --count 10 --jobs 1 --json").exits(0).json();
    assert!(report["proved"].as_u64() >= Some(7) && report["refuted"] == 0, "{report}");
    assert_eq!(report["subjects"].as_array().unwrap().len(), 12);

    let fuzz = "fuzz --prove --seed 1 --count 50 --jobs 1 --max-findings 1 --solver false --json";
    let report =
        sandbox.educt(&format!("{fuzz} --optimizer \"sed 's/ <= / < /' {{}}\"")).exits(1).json();
    assert_eq!(report["refuted"], 1);
    let finding = &report["findings"][0];
    assert!(finding["source"].as_str().unwrap().len() < 60, "{finding}");
    sandbox.shell(finding["replay"].as_str().unwrap()).exits(1).mentions("refuted");

    let crashing = "--optimizer 'grep -q \"<\" {} && exit 9; cat {}'";
    assert_eq!(sandbox.educt(&format!("{fuzz} {crashing}")).exits(1).json()["failed"], 1);
}
