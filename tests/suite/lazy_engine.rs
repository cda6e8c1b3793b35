//! The optimiser and the engine on the Haskell subset: space, depth, budgets and reasons.

use crate::sandbox::{Ran, Sandbox};

fn run(program: &str, flags: &str) -> Ran {
    Sandbox::with("p.hs", program).educt(&format!("run p.hs {flags}"))
}

/// Half a million cells would fill this budget thirty times over.
fn in_constant_space(program: &str, value: &str) {
    run(&format!("n = 500000 :: Int\n{program}"), "--max-memory 256K").exits(0).prints(value);
}

#[test]
fn a_lazy_list_is_freed_as_it_is_consumed() {
    in_constant_space("main = print (length [1 .. n])", "500000");
    in_constant_space("main = print (sum [1 .. toInteger n])", "125000250000");
    in_constant_space("main = print (head (filter (>= n) [1 ..]))", "500000");
    in_constant_space("main = print (foldr (&&) True (map (> 0) [1 .. n]))", "True");
    in_constant_space("main = print (concatMap (\\x -> [x | x == n]) [1 .. n])", "[500000]");
    in_constant_space("main = print (last (take n (cycle \"ab\")))", "'b'");
}

#[test]
fn a_name_does_not_keep_a_list_that_nothing_will_read() {
    in_constant_space("xs = [1 .. n]\nmain = print (length xs + 1)", "500001");
    in_constant_space(
        "f m = let xs = [1 .. m] in head xs + length xs\nmain = print (f n)",
        "500001",
    );
    in_constant_space(
        "xs = [1 .. n]\nmain = print (sum [f 1 | f <- [(+ length xs), negate]])",
        "500000",
    );
    in_constant_space("xs = [1 .. n]\nmain = print (head xs, last xs)", "(1,500000)");
    in_constant_space(
        "main = print (let (a, b) = span (< n) [1 .. n] in (length a, b))",
        "(499999,[500000])",
    );
}

#[test]
fn an_accumulator_does_not_pile_up() {
    let seldom_read = "go 0 a _ = a\ngo k a b = go (k - 1) b (max a (mod k 77))";
    run(&format!("{seldom_read}\nmain = print (go 2000000 0 1)"), "--max-memory 24M").prints("76");
    let strict = "go _ z [] = z\ngo f z (x : xs) = let y = f z x in y `seq` go f y xs";
    in_constant_space(&format!("{strict}\nmain = print (go max 0 [1 .. n])"), "500000");
    in_constant_space("main = print (foldl max 0 [1 .. n])", "500000");
    in_constant_space(
        "main = print (foldl (\\(a, b) x -> (a + x, b + 1)) (0, 0) [1 .. n])",
        "(125000250000,500000)",
    );
    in_constant_space("main = print (iterate (+ 2) 0 !! n)", "1000000");
}

#[test]
fn the_digits_of_a_number_do_not_each_keep_it() {
    run("main = print (length (show (2 ^ 50000)))", "--max-memory 8M").prints("15052");
    let numbers = "[999999999, 1000000000, -1000000001, 10 ^ 27 + 5]";
    run(&format!("main = putStrLn (unwords (map show {numbers}))"), "")
        .prints("999999999 1000000000 -1000000001 1000000000000000000000000005");
}

#[test]
fn a_value_that_is_cut_short_has_a_note() {
    run("main = putStrLn (replicate 1100000 'a')", "").mentions("`--depth` prints more");
}

#[test]
fn a_list_that_is_read_twice_is_kept_and_counted() {
    let program = "xs = [1 .. 500000 :: Int]\nmain = print (length xs + sum xs)";
    run(program, "--max-memory 256K").exits(3).mentions("--max-memory");
    run(program, "--fuel 10K").exits(3).mentions("--fuel");
    run(program, "--stats").prints("125000750000").mentions("collections");
}

#[test]
fn recursion_and_chains_of_suspensions_go_a_million_deep() {
    run("main = print (foldr (+) 0 [1 .. 1000000])", "").prints("500000500000");
    run("main = print (foldr (.) id (replicate 1000000 succ) 0)", "").prints("1000000");
}

#[test]
fn what_is_computed_early_is_never_an_undefined_part() {
    let program = "data P = P !Int Int deriving Show\n\
        loop n = loop (n + 1) :: Int\n\
        pick 0 x y = x\n\
        pick n x y = pick (n - 1) x (div y 0 + loop y)\n\
        main = print (pick 9 1 2, P 1 undefined, P undefined 1, seq (Just (loop 0)) 2, seq (div 1 0) 3)";
    run(program, "").prints("(1,P 1 _,_,2,_)");
}

#[test]
fn integers_are_right_on_both_sides_of_a_word() {
    let program = "up :: Num a => a -> [a]\nup x = x : up (2 * x + 1)\n\
        main = print (take 3 (drop 61 (up (1 :: Int))), up 1 !! 64, fromInteger (up 1 !! 70) :: Int)";
    run(program, "")
        .prints("([4611686018427387903,9223372036854775807,-1],36893488147419103231,-1)");
}

#[test]
fn a_reason_for_bottom_has_its_line() {
    for (second_line, reason) in [
        ("f n = div 1 n", "divide by zero"),
        ("f 1 = 1", "no pattern matches"),
        ("f n = error (\"bad \" ++ show n)", "bad 0"),
        ("f n = 1 + head (replicate n 1)", "empty list"),
    ] {
        let program = format!("main = print (f 0 :: Int)\n{second_line}");
        run(&program, "").prints("undefined").mentions(reason).mentions("p.hs:2:");
    }
    run("xs = 1 : [x + length xs | x <- xs, x > length xs]\nmain = print (xs !! 1)", "")
        .prints("undefined")
        .mentions("needs itself");
}

#[test]
fn the_optimised_translation_has_no_closures_left_and_runs() {
    let sandbox = Sandbox::with("p.hs", "main = print (sum (map (* 2) (filter odd [1 .. 9])))");
    assert!(sandbox.educt("translate p.hs").stdout.contains("apply1"));
    let optimised = sandbox.educt("translate p.hs -O").exits(0).stdout;
    assert!(!optimised.contains("apply1"), "{optimised}");
    sandbox.write("p.zoil", optimised).educt("run p.zoil").prints("50");
    sandbox.educt("translate p.hs -O --steps").mentions("after the pass strictness");
    sandbox.educt("translate p.hs --pass cancel").exits(2).mentions("no pass `cancel`");
}

#[test]
fn a_chain_of_functions_on_lists_builds_no_list() {
    let chain = "f n = sum (map (* 2) (filter odd [1 .. n]))\nmain = print (f 9 + f (10 :: Int))";
    let sandbox = Sandbox::with("p.hs", chain);
    let has_cells = |flags: &str| {
        sandbox.educt(&format!("translate p.hs {flags}")).exits(0).stdout.contains("(:)")
    };
    assert!(has_cells("--pass inline") && !has_cells("-O"));
    sandbox.educt("run p.hs").prints("100");
}

#[test]
fn a_function_that_gives_an_action_builds_no_closure() {
    let program = |n: u32| {
        format!(
            "newtype Count a = Count (Int -> (a, Int))\n\
             unit a = Count (\\s -> (a, s))\n\
             bind (Count m) f = Count (\\s -> case m s of (a, t) -> case f a of Count k -> k t)\n\
             tick = Count (\\s -> let t = s + 1 in t `seq` ((), t))\n\
             fib :: Int -> Count Int\n\
             fib n | n < 2 = tick `bind` \\_ -> unit n\n\
             fib n = fib (n - 1) `bind` \\a -> fib (n - 2) `bind` \\b -> unit $! a + b\n\
             main = print (case fib {n} of Count m -> m 0)"
        )
    };
    run(&program(15), "").prints("(610,987)");
    let translated = Sandbox::with("p.hs", program(15)).educt("translate -O p.hs").exits(0);
    // Only the declaration of the closures' type names them.
    assert_eq!(translated.stdout.lines().filter(|line| line.contains("''lambda")).count(), 1);
}

#[test]
fn a_fused_chain_reads_no_more_of_a_list_than_its_parts_did() {
    let program = "f n = take n (map (+ 1) (1 : 2 : undefined)) :: [Int]\n\
        g n = length (zipWith const [1 .. n] (map undefined [1 :: Int ..]))\n\
        main = print (f 2, f 3, g (3 :: Int))";
    run(program, "").prints("([2,3],[2,3] ++ _,3)");
}
