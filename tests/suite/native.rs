//! The engine's two tiers: when a run moves up, and that machine code loses nothing.

use crate::sandbox::{Ran, Sandbox};

const FIB: &str = "result = fib(N)\nfib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2)";

fn run(file: &str, program: &str, flags: &str) -> Ran {
    Sandbox::with(file, program).educt(&format!("run {file} {flags}"))
}

/// The share of a run's steps that machine code took, if it has any.
fn native_share(ran: &Ran) -> Option<f64> {
    let stats = &ran.json()["stats"];
    Some(stats["steps in machine code"].as_f64()? / stats["steps"].as_f64().unwrap())
}

/// What the interpreter prints, which machine code must print too, on both streams.
#[track_caller]
fn in_both_tiers(file: &str, program: &str, flags: &str) -> Ran {
    let [interpreter, native] =
        ["interpreter", "native"].map(|tier| run(file, program, &format!("--with {tier} {flags}")));
    assert_eq!((&native.stdout, &native.stderr), (&interpreter.stdout, &interpreter.stderr));
    native
}

#[test]
fn only_a_long_run_moves_up() {
    let share = |flags| native_share(&run("p.fl", FIB, &format!("--json {flags}")).exits(0));
    assert_eq!(share("--input N=15"), None);
    assert_eq!(share("--input N=30 --with interpreter"), None);
    assert!(share("--input N=35").unwrap() > 0.8);
    assert!(share("--input N=15 --with native").unwrap() > 0.8);
    let sum = run("p.hs", "main = print (sum [1 .. 5000000])", "--json").exits(0);
    assert!(native_share(&sum).unwrap() > 0.5);
}

#[test]
fn only_the_routines_that_are_used_much_are_compiled() {
    // Each phase grows hot after the one before, and calls a function or a suspension that never does.
    let phase = |i| {
        format!(
            "p{i} :: Int -> [Int] -> Int\n\
             p{i} 0 xs = sum xs\n\
             p{i} n xs = if n `mod` 40000 == 0 then c{i} 3 + p{i} (n - 1) (c{i} 2 : xs) else p{i} (n - 1) xs\n\
             c{i} n = if n < 0 then length (show' n) else sum [k * {i} | k <- [1 .. n], odd k]\n"
        )
    };
    let program = String::from_iter((1..=3).map(phase))
        + "show' n = if n == 0 then [] else n `mod` 10 : show' (n `quot` 10)\n\
           main = print (p1 400000 [], p2 400000 [], p3 400000 [])";
    let [hot, whole] = ["engine", "native"].map(|tier| {
        run("p.hs", &program, &format!("--with {tier}")).prints("(50,100,150)");
        run("p.hs", &program, &format!("--with {tier} --json")).json()["stats"].clone()
    });
    let bytes = |stats: &serde_json::Value| stats["bytes of machine code"].as_u64().unwrap();
    assert!(3 * bytes(&hot) < 2 * bytes(&whole), "{hot} and {whole}");
    assert!(hot["times that the interpreter took over"].as_u64().unwrap() >= 20, "{hot}");
}

#[test]
fn recursion_goes_a_million_deep() {
    let count = "result = f(1000000)\nf(n) = if n == 0 then 0 else 1 + f(n - 1)";
    in_both_tiers("p.fl", count, "").prints("1000000");
    let fold = "main = print (foldr (+) 0 [1 .. 1000000], foldl (flip (-)) 0 [1 .. 1000000])";
    in_both_tiers("p.hs", fold, "").prints("(500000500000,500000)");
}

#[test]
fn a_runaway_ends_within_each_budget() {
    for (file, program) in [
        ("p.fl", "result = f(0)\nf(n) = f(n + 1)"),
        (
            "p.fl",
            "result = f(0)\nf(n) = if n < 0 then 0 else g(n)\ng(n) = if n < 0 then g(0) else f(n)",
        ),
        ("p.fl", "result = f(60)\nf(n) = if n < 2 then n else f(n - 1) + f(n - 2)"),
        ("p.hs", "main = print (length (cycle [1]))"),
        ("p.hs", "f n = let x = f (n + 1) in if n < 0 then x + x else x\nmain = print (f 0)"),
    ] {
        in_both_tiers(file, program, "--fuel 1M").prints("unknown").mentions("--fuel");
    }
    for (file, program) in [
        ("p.fl", "result = f(0)\nf(n) = 1 + f(n + 1)"),
        ("p.fl", "result = f([])\nf(l) = if l == 0 then l else f(1 : l)"),
        ("p.hs", "main = print (length (reverse [1 ..]))"),
    ] {
        in_both_tiers(file, program, "--max-memory 4M").prints("unknown").mentions("--max-memory");
    }
}

#[test]
fn each_reason_for_no_value_is_kept() {
    for (file, program, reason) in [
        ("p.fl", "result = f(9)\nf(n) = if n < 0 then 0 else 1 div n + f(n - 1)", "p.fl:2"),
        ("p.fl", "result = f(9)\nf(n) = if n < 1 then [] else hd(f(n - 1)) : []", "`hd`"),
        ("p.fl", "result = g\ng = f(9)\nf(n) = if n < 1 then g else 1 + f(n - 1)", "`g`"),
        (
            "p.iswum",
            "F(3) where F(x) = t where t = G(x); G(k) = if k == 0 then t else G(k - 1); end; end",
            "`t`",
        ),
        ("p.hs", "f 0 = error \"at zero\"\nf n = n + f (n - 1)\nmain = print (f 9, 1)", "at zero"),
        ("p.hs", "x = f 9\nf n = if n < 1 then x else 1 + f (n - 1)\nmain = print x", "itself"),
    ] {
        in_both_tiers(file, program, "").mentions(reason);
    }
}

#[test]
fn numbers_are_unbounded_and_int_wraps() {
    let power = "result = f(100)\nf(n) = if n == 0 then 1 else 2 * f(n - 1)";
    in_both_tiers("p.fl", power, "").prints("1267650600228229401496703205376");
    let hash = "main = print (foldl (\\h c -> h * 31 + c) (7 :: Int) [1 .. 100])";
    let wrapped = (1..=100).fold(7_i64, |h, c| h.wrapping_mul(31).wrapping_add(c));
    in_both_tiers("p.hs", hash, "").prints(&wrapped.to_string());
}

#[test]
fn only_a_check_for_overflow_that_cannot_fail_is_dropped() {
    let cubes = |n: u64| {
        let program = "result = f(N, 0)\nf(n, s) = if n < N - 3 then s else f(n - 1, (s + n * n * n) mod 1000)";
        let ran = in_both_tiers("p.fl", program, &format!("--input N={n}"));
        let sum = (n - 3..=n).map(|n| u128::from(n).pow(3)).sum::<u128>();
        ran.prints(&(sum % 1000).to_string());
        let ran = run("p.fl", program, &format!("--input N={n} --with native --json"));
        ran.json()["stats"]["bytes of machine code"].as_u64().unwrap()
    };
    // The cube of 1,664,511 is the first that is not a small integer.
    assert!(cubes(1_664_510) < cubes(1_664_511));
}

#[test]
fn a_chain_of_suspensions_that_end_in_each_other_takes_one_record() {
    let program = "f n = let x = f (n - 1) in if n == 0 then 0 else if n < 0 then length [x, x] else x\n\
                   main = print (f 500000)";
    in_both_tiers("p.hs", program, "--max-memory 256K").prints("0");
}
