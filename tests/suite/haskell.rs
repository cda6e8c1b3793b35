//! The Haskell subset: what is refused, what prints, and the translation's text.

use crate::sandbox::{Sandbox, root};
use educt::{Budget, Language, Meter, Program, Target};

fn outcome(text: &str) -> String {
    let program = Program::parse(text, Language::Haskell).unwrap_or_else(|why| panic!("{why}"));
    let target = program.translate(Target::Zoil).expect("every program has a translation");
    let target = Program::parse(&target, Language::Zoil).unwrap_or_else(|why| panic!("{why}"));
    let mut budget = Budget::default();
    budget.depth = Some(4);
    let [source, target] = [program, target].map(|p| p.meaning(&Meter::new(budget)).to_string());
    assert_eq!(source, target, "for {text}");
    source
}

#[test]
fn infinite_and_partial_values_print_to_a_depth() {
    assert_eq!(outcome("main = print [1 ..]"), "[1,2,3,4,...]");
    assert_eq!(outcome("main = print (1, head [] :: Int, Just 'a')"), "(1,_,Just 'a')");
    assert_eq!(outcome("main = print (1 : 2 : undefined)"), "[1,2] ++ _");
    assert_eq!(outcome("data N = S N deriving Show; result = S result"), "S (S (S (S ...)))");
    assert_eq!(outcome("result = let x = x + 1 in x"), "undefined");
    assert_eq!(outcome("data P = P !Int deriving Show; result = P undefined"), "undefined");
    assert_eq!(outcome("result = minBound `div` (-1 :: Int)"), "undefined");
}

#[test]
fn what_is_outside_the_subset_is_named() {
    for (text, cause) in [
        ("import Data.Map\nmain = print 1", "`Data.Map`"),
        ("class C a where f :: a", "`class` declaration"),
        ("data T = T\ninstance Show T", "`instance` declaration"),
        ("main = print 1.5", "floating-point"),
        ("main = print (1 / 2)", "floating-point"),
        ("main = do { print 1; print 2 }", "more than one action"),
        ("{-# LANGUAGE Strict #-}\nmain = print 1", "`Strict`"),
        ("main = print (1 == 2 == 3)", "cannot be mixed"),
        ("main = print []", "ambiguous"),
        ("main = print id", "class `Show`"),
        ("f :: a -> a\nf x = x + 1\nresult = 1", "class `Num`"),
        ("f x = x x\nresult = 1", "expected the type"),
        ("f = (+)\nresult = (f (1 :: Int) 1, f (1 :: Integer) 1)", "expected the type `Int`"),
        ("f x = let { g :: a; g = x } in g\nresult = 1", "any type"),
        ("f :: Maybe -> Int\nf _ = 1\nresult = 1", "`Maybe` takes 1 type argument, and has 0"),
        ("f :: Int Int\nf = f\nresult = 1", "`Int` takes 0 type arguments, and has 1"),
        ("data T f = T (f Int) f\nresult = 1", "different numbers of arguments"),
        ("data T f = T (f Int)\ndata U = U (T Either)\nresult = 1", "`Either` stands where"),
        ("data T f = T (f Int) deriving Eq\nresult = 1", "type variable takes arguments"),
        ("data a :+: b = L a\nresult = 1", "type operator"),
        ("data T = Int + Int\nresult = 1", "not a constructor"),
        ("data T = T\nderiving instance Eq T\nresult = 1", "`deriving instance`"),
        ("{-# LANGUAGE CPP #-}\n#define N 1\nresult = N", "preprocessor"),
        ("result = map (1,) []", "tuple section"),
        ("infixl 5 %\ninfixr 5 %\na % b = a\nresult = 1", "two fixities"),
        ("result = 1\nimport Prelude", "before the declarations"),
        ("main :: Int\nmain = print 1", "`IO ()`"),
        ("result = let x = 1 in Main.x", "`Main.x` is not defined"),
        (
            "{-# LANGUAGE ScopedTypeVariables #-}\nf :: forall a. (Num a, Show a) => a -> String\n\
             f _ = show (asTypeOf (2 ^ 64) (undefined :: a))\nresult = f (1 :: Int)",
            "scoped type variable",
        ),
        ("f x x = 1\nresult = 1", "defined twice"),
        ("import Prelude hiding (map)\nresult = map id \"\"", "`map` is not defined"),
    ] {
        let error = Program::parse(text, Language::Haskell).expect_err(text);
        assert!(error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn each_program_of_the_corpus_prints_back_and_needs_no_types_at_run_time() {
    for entry in std::fs::read_dir(root().join("tests/corpus/hs")).expect("the corpus is there") {
        let path = entry.expect("the corpus can be listed").path();
        let program = Program::read(&path).expect("the corpus is in the subset");
        let again = Program::parse(&program.to_string(), Language::Haskell).expect("it parses");
        assert!(again.syntax() == program.syntax(), "{path:?}");
        let target = program.translate(Target::Zoil).expect("it translates");
        assert_eq!(target.contains("Type''"), path.ends_with("nested-type.hs"), "{path:?}");
    }
}

#[test]
fn a_folder_may_hold_other_haskell_files_beside_programs() {
    let sandbox = Sandbox::default();
    sandbox.write("a.fl", "result = 1");
    sandbox.write("a.hs", "import Data.Ratio\nmain = getLine");
    sandbox.educt("check .").exits(0);
    sandbox.write("b.hs", "-- expect: 2\nmain = print 3");
    sandbox.educt("check .").exits(1);
}
