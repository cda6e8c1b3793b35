//! Large programs, numbers and runs cost in proportion to their size, and stay within their budgets.

use crate::sandbox::Sandbox;

#[cfg(target_os = "linux")]
#[test]
fn a_runaway_of_arrays_ends_within_four_gigabytes_of_address_space() {
    Sandbox::with("p.cid", "def f(n) = {A = array(1000); A[1] = f(n+1); in A}; f(0)")
        .shell("ulimit -v 4000000; educt run p.cid")
        .exits(3)
        .mentions("--max-memory");
}

#[test]
fn a_line_of_a_trace_does_not_grow_with_the_program_or_the_run() {
    let sum = "1 + ".repeat(1500) + "1";
    for (name, program) in [
        ("sum.fl", format!("result = {sum}")),
        ("sum.iswum", sum),
        ("list.fl", format!("result = hd([{}1])", "1, ".repeat(1500))),
        ("deep.nvil", format!("result = {}1{}", "call_100(0 + ".repeat(900), ")".repeat(900))),
        ("number.fl", format!("result = {} > 0", "7".repeat(9000))),
    ] {
        let trace = Sandbox::with(name, program)
            .educt(&format!("run {name} --with eduction --trace --fuel 1M"))
            .exits(0)
            .stderr;
        let longest = trace.lines().map(str::len).max().unwrap();
        assert!(longest < 3000, "{name} has a line of {longest} bytes");
    }
}

#[test]
fn a_page_shows_only_the_top_of_a_large_expression() {
    Sandbox::with("p.fl", format!("result = {}1", "1 + ".repeat(1000)))
        .educt("explain p.fl")
        .exits(0)
        .mentions("<code>… + 1 + 1");
}

#[test]
fn a_huge_literal_is_judged_by_its_value() {
    let run =
        |literal: String| Sandbox::with("p.fl", format!("result = {literal}")).educt("run p.fl");
    let zeros = "0".repeat(400_000);
    run(format!("{zeros}2.5{zeros}")).exits(0).prints("5/2");
    run(format!("{zeros}.{zeros}")).exits(0).prints("0");
    for last in [1, 2, 5] {
        run(format!("0.{}{last}", "142857".repeat(50_000))).exits(2).mentions("--max-number-bits");
    }
}
