//! Haskell programs that pass a list through a few stages. They have closures, partial and
//! over-application, knots and undefined parts, but only in the shapes below.

use super::Choices;
use educt_semantics::haskell::syntax::parse;
use educt_semantics::limits::Limits;
use educt_semantics::syntax::Term;

/// Each form has the type of its list. `N`, `F` and `L` stand for an expression from the list of that letter.
const NUMBERS: &[&str] = &[
    "1 :: Int",
    "2 :: Int",
    "0 :: Int",
    "-3 :: Int",
    "N + N",
    "F N",
    "length L",
    "sum L",
    "const N undefined",
    "id F N",
    "head L",
    "case P N N of { P _ b -> b }",
];
const FUNCTIONS: &[&str] = &[
    "negate",
    "(* 3)",
    "max N",
    "F . F",
    "\\n -> if n < N then F n else n",
    "(`div` N)",
    "let { k = N } in \\n -> k - n",
    "foldr (.) id [F, F]",
];
const LISTS: &[&str] = &[
    "[1, 2, 3]",
    "[-2 .. 2]",
    "N : L",
    "map F L",
    "zipWith (-) L L",
    "take 4 (iterate F N)",
    "let { xs = N : map F xs } in take 5 xs",
    "[F a | a <- L, b <- [0, 1], a /= b]",
    "case L of { a : b : c | a < b -> F b : c; ~(a : _) -> [N, a] }",
    "let { (a, b) = span even L } in b ++ a",
    "N `seq` L",
];

pub(super) fn program(choices: &mut Choices<'_, '_>) -> Term {
    let depth = choices.between(1, 4);
    let text = format!(
        "data P = P !Int Int\nmain = print ({} :: [Int])",
        expression(LISTS, depth, choices)
    );
    parse(&text, &Limits::default()).expect("each form parses")
}

/// The first two forms of each list have no holes.
fn expression(forms: &[&str], depth: usize, choices: &mut Choices<'_, '_>) -> String {
    let form = choices.pick(if depth == 0 { &forms[..2] } else { forms });
    let filled = form.chars().map(|c| match c {
        'N' => expression(NUMBERS, depth - 1, choices),
        'F' => expression(FUNCTIONS, depth - 1, choices),
        'L' => expression(LISTS, depth - 1, choices),
        c => c.into(),
    });
    format!("({})", filled.collect::<String>())
}
