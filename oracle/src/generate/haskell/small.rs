//! Small programs that each do one thing densely: operators at the edges of machine words, clauses
//! that overlap, or locals that hold one another. Each costs a small part of an ordinary program.

use super::Generator;
use super::patterns::Refutable;
use super::types::{Head, INT, Type};
use crate::generate::tangles;
use crate::{Feature, Language};

/// The identity, where an optimiser cannot easily see it.
pub(super) const HIDE: &str =
    "hide :: Int -> a -> a\nhide k x = if k == 0 then x else hide (k - 1) x";

impl Generator<'_, '_, '_> {
    pub(super) fn small(&mut self) -> String {
        let knots = self.weight(Feature::Lists, usize::from(self.ties_knots()));
        let operators = self.weight(Feature::Recursion, 4);
        let needs = [Feature::Lists, Feature::Recursion, Feature::Laziness];
        let pipelines = 2 * usize::from(needs.iter().all(|&feature| self.has(feature)));
        let actions = usize::from(self.has(Feature::Recursion) && self.has(Feature::Laziness));
        let ways = [(5, 0), (4, 1), (operators, 2), (2 * knots, 3), (pipelines, 4), (actions, 5)];
        match self.choices.weighted(&ways) {
            0 => {
                let functions = self.choices.between(2, 5);
                let tangle =
                    tangles::program(Language::Haskell, &self.profile, functions, self.choices);
                tangles::haskell::text(&tangle)
            }
            1 => self.overlapping_clauses(),
            2 => self.operators(),
            3 => self.knot(),
            4 => self.pipelines(),
            _ => self.actions(),
        }
    }

    /// One function, on many arguments. Parts of those may be ⊥, which shows the order of the tests.
    fn overlapping_clauses(&mut self) -> String {
        let mut types =
            Vec::from_iter((0..self.choices.pick(&[1, 2, 2, 3])).map(|_| self.any_type(1)));
        if self.choices.chance(1, 2) {
            self.declare_data();
            let own = self.data.len() - 1;
            types[0] = Type::of(Head::Data(own), vec![INT; self.data[own].parameters]);
        }
        let count = self.choices.between(2, 5);
        let clause = |i: usize| {
            self.credit = 1;
            self.scoped(|this, mark| {
                let refutable = if i == count { Refutable::No } else { Refutable::Yes };
                let patterns = this.patterns(&types, refutable).join(" ");
                match this.choices.below(4) {
                    0 => format!("f {patterns} {}", this.right_side(mark, &INT, 1, refutable, "=")),
                    1 => format!("f {patterns} = {} + {}", 100 * i, this.body(mark, &INT, 0)),
                    _ => format!("f {patterns} = {}", 100 * i),
                }
            })
        };
        let clauses = Vec::from_iter((0..=count).map(clause)).join("; ");
        let risk = self.weight(Feature::Undefined, 25);
        let call = |i| {
            self.risk = if i < 2 { 0 } else { risk };
            let arguments: Vec<_> = types.iter().map(|t| self.leaf(t)).collect();
            format!("f {}", arguments.join(" "))
        };
        let calls = Vec::from_iter((0..6).map(call)).join(", ");
        let (declarations, of) = (self.declarations.join("\n"), Type::function(&types, INT));
        format!("{declarations}\nf :: {of}\n{clauses}\nmain = print ({calls})")
    }

    /// Each operand is a constant or a variable, and each operator is needed at once or suspended.
    fn operators(&mut self) -> String {
        self.edges = true;
        let (of, mut values) = (self.choices.pick(&["Int", "Integer"]), Vec::new());
        for _ in 0..2 {
            // Most numbers are small, so the longest of a few is taken.
            let number = (0..6).map(|_| self.integer()).max_by_key(String::len).unwrap_or_default();
            let hidden = format!("(hide 1 {number})");
            values.push(self.choices.pick(&[number, hidden]));
        }
        let results = Vec::from_iter((0..6).map(|_| {
            let depth = self.choices.pick(&[1, 1, 2]);
            let e = self.operation(depth);
            match self.choices.below(5) {
                0 => format!("(case hide 1 (Just {e}) of {{ Just r -> r }})"),
                1 => {
                    let test = self.choices.pick(&["<", "<=", "==", "/=", ">", ">="]);
                    format!(
                        "(if ({} :: {of}) {test} {} then 1 else 0)",
                        self.operation(depth - 1),
                        self.operation(0)
                    )
                }
                _ => e,
            }
        }));
        let (types, results) = ([of; 6].join(", "), results.join(", "));
        format!(
            "{HIDE}\nf :: Int -> {of} -> {of} -> ({types})\n\
             f n a b = if n == 0 then ({results}) else f (n - 1) b a\nmain = print (f 1 {})",
            values.join(" ")
        )
    }

    fn operation(&mut self, depth: usize) -> String {
        if depth == 0 {
            let any = self.integer();
            return self
                .choices
                .pick(&["a", "b", "a", "b", "a", "0", "1", "1", "2", "(-1)", &any, &any])
                .into();
        }
        let (mut a, mut b) = (self.operation(depth - 1), self.operation(0));
        if self.choices.chance(1, 3) {
            std::mem::swap(&mut a, &mut b);
        }
        match self.choices.below(8 + self.weight(Feature::Div, 4)) {
            0 => format!("({} {a})", self.choices.pick(&["negate", "abs", "signum"])),
            1..=7 => format!("({a} {} {b})", self.choices.pick(&["+", "-", "*"])),
            _ => {
                let divisor = self.choices.pick(&["1", "2", "(-2)", "3", "(-7)", "8"]);
                let may_fail = self.has(Feature::Undefined) && self.choices.chance(2, 3);
                let operator = self.choices.pick(&["div", "mod", "quot", "rem"]);
                format!("({a} `{operator}` {})", if may_fail { &b } else { divisor })
            }
        }
    }

    /// Infinite lists, each of which goes on as one of them.
    fn knot(&mut self) -> String {
        let count = self.choices.between(1, 5);
        let list = |i: usize| {
            let [next, other] = [(); 2].map(|()| self.choices.below(count));
            let rest = match self.choices.below(6) {
                0 => format!("map (+ n) s{next}"),
                1 => format!("zipWith (-) s{next} s{other}"),
                2 => format!("head s{other} : s{next}"),
                _ => format!("s{next}"),
            };
            format!("s{i} = {} : {rest}", self.choices.pick(&[format!("(n + {i})"), i.to_string()]))
        };
        let lists = Vec::from_iter((0..count).map(list)).join("; ");
        let shown = [(); 2].map(|()| format!("take {} s{}", count + 2, self.choices.below(count)));
        format!(
            "{HIDE}\nf :: Int -> ([Int], [Int])\nf n = let {{ {lists} }} in ({})\nmain = print (f (hide 1 10))",
            shown.join(", ")
        )
    }
}
