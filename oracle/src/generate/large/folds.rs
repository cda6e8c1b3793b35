//! Ways to make a result depend on many integers, and places to put a value that leave it as it is.

use super::data::Kind;
use super::writer::{Helper, Writer, add, int, mul, sub};
use crate::Feature;
use crate::generate::ground::{Ground, binary, conditional, has_run_down, one_less};
use crate::generate::swarm::Sort;
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;

/// A fold nests no deeper than this. Depth is a quantity of its own.
const LONGEST_CHAIN: usize = 24;

impl Writer<'_, '_, '_> {
    /// `integer`, made small if the subject has `mod`.
    pub(super) fn reduce(&self, integer: Term) -> Term {
        match self.palette.modulus {
            Some(modulus) => binary(Op::Mod, integer, int(modulus)),
            None => integer,
        }
    }

    /// An integer that depends on `carried` and on `other`. It may be carried on for any number of
    /// steps, and grows only by about `other` on each.
    pub(super) fn mix(&mut self, carried: Term, other: Term) -> Term {
        match self.choices.below(if self.palette.modulus.is_some() { 6 } else { 4 }) {
            0 => add(carried, other),
            1 => add(other, carried),
            2 => sub(carried, other),
            3 => sub(other, carried),
            _ => self.hash(carried, other),
        }
    }

    /// The same, where the order of the steps matters too.
    pub(super) fn hash(&mut self, carried: Term, other: Term) -> Term {
        if self.palette.modulus.is_none() {
            return sub(other, carried);
        }
        let scaled = mul(carried, int(self.choices.pick(&[3, 2, 5, 7, 31])));
        let sum = if self.choices.chance(1, 2) { add(scaled, other) } else { sub(other, scaled) };
        self.reduce(sum)
    }

    /// An integer that depends on each of `integers`, and on most changes to their order.
    pub(super) fn fold(&mut self, integers: Vec<Term>) -> Term {
        let is_long = integers.len() > 3;
        let weighted = integers.into_iter().enumerate().map(|(i, integer)| {
            let is_weighted = i > 0 && self.choices.chance(2, 3);
            if is_weighted { mul(integer, int(2 + i % 11)) } else { integer }
        });
        let weighted = weighted.collect();
        let sum = self.join(weighted);
        if is_long { self.reduce(sum) } else { sum }
    }

    fn join(&mut self, mut integers: Vec<Term>) -> Term {
        let n = integers.len();
        if n <= 1 {
            return integers.pop().unwrap_or_else(|| int(1));
        }
        let shape = if n > LONGEST_CHAIN { 2 } else { self.choices.below(3) };
        let integers = match shape {
            2 => {
                let right = integers.split_off(n / 2);
                vec![self.join(integers), self.join(right)]
            }
            _ => integers,
        };
        let is_by_call = self.choices.chance(1, 12);
        let link = |so_far, next| {
            let (a, b) = if shape == 1 { (next, so_far) } else { (so_far, next) };
            if is_by_call {
                return Term::call(self.helper(Helper::Mix, |_, _, [a, b]| sub(a, b)), [a, b]);
            }
            binary(self.choices.pick(&[Op::Add, Op::Sub]), a, b)
        };
        integers.into_iter().reduce(link).expect("there are two or more")
    }

    /// A fold that an analysis of strictness finds to need all of `integers`, some, or none. The rest
    /// are read by one suspension, or by one inner function.
    pub(super) fn fold_partly_lazily(&mut self, mut integers: Vec<Term>) -> Term {
        let n = integers.len();
        let strict = match self.choices.below(4) {
            0 | 1 => n,
            2 => 0,
            _ => self.choices.below(n),
        };
        self.reorder(&mut integers);
        if strict < n {
            let rest = self.fold(integers.split_off(strict));
            integers.push(match self.nests && self.choices.chance(1, 2) {
                true => Term::call(self.function(0, |this, _, [y]| this.mix(rest, y)), [int(1)]),
                false => self.lazily(rest, Kind::INT),
            });
        }
        self.fold(integers)
    }

    /// A small random integer expression.
    pub(super) fn small(&mut self) -> Term {
        match self.choices.weighted(&[(6, 1), (3, 3), (1, 6)]) {
            1 => self.term(Sort::Int, 1),
            size => {
                let term = self.term(Sort::Int, size);
                self.reduce(term)
            }
        }
    }

    /// An integer that differs for each `i`, and that an optimiser seldom knows.
    pub(super) fn distinct(&mut self, i: usize) -> Term {
        match self.choices.below(4) {
            _ if self.integers.is_empty() => int(i),
            0 => int(i),
            1 => sub(int(i), self.choices.pick(&self.integers)),
            _ => add(self.choices.pick(&self.integers), int(i)),
        }
    }

    /// The guest, if it has no place yet, or else a small integer. It must be evaluated, and only a
    /// few times.
    pub(super) fn guest(&mut self) -> Term {
        self.guest.take().unwrap_or_else(|| self.small())
    }

    /// A test that comes out as `wanted`.
    pub(super) fn test(&mut self, wanted: bool) -> Term {
        let (variable, value) = self.known.clone().unwrap_or_else(|| {
            let value = self.choices.between(1, 9);
            (self.opaque(int(value), Kind::INT), value)
        });
        let other = value + self.choices.below(3) - 1;
        let comparisons = [
            (Op::Eq, value == other),
            (Op::Ne, value != other),
            (Op::Lt, value < other),
            (Op::Le, value <= other),
            (Op::Gt, value > other),
            (Op::Ge, value >= other),
        ];
        let fitting = comparisons.into_iter().filter(|&(_, holds)| holds == wanted);
        let (op, _) = self.choices.pick_from(fitting).expect("half of them hold");
        binary(op, variable, int(other))
    }

    /// `value` in the branch that is taken, and `other` in the one that is not.
    pub(super) fn branch(&mut self, value: Term, other: Term) -> Term {
        match self.choices.chance(1, 2) {
            true => conditional(self.test(true), value, other),
            false => conditional(self.test(false), other, value),
        }
    }

    /// `value`, hidden from an optimiser by a recursion.
    pub(super) fn opaque(&mut self, value: Term, kind: Kind) -> Term {
        if !self.has(Feature::Recursion) {
            return value;
        }
        let hold = self.helper(Helper::Hold(kind), |_, hold, [n, y]| {
            let again = Term::call(hold.clone(), [one_less(n.clone()), y.clone()]);
            conditional(has_run_down(n), y, again)
        });
        Term::call(hold, [int(0), value])
    }

    /// `value`, as an argument that is needed though no analysis can tell.
    pub(super) fn lazily(&mut self, value: Term, kind: Kind) -> Term {
        let other = self.unneeded(kind);
        self.passed_over(value, other, kind)
    }

    /// `value`, from a recursion that swaps it with `other` on each call and so might need either.
    pub(super) fn passed_over(&mut self, value: Term, other: Term, kind: Kind) -> Term {
        if !self.has(Feature::Recursion) {
            return self.branch(value, other);
        }
        let alternate = self.helper(Helper::Alternate(kind), |_, alternate, [n, a, b]| {
            let again = Term::call(alternate.clone(), [one_less(n.clone()), b, a.clone()]);
            conditional(has_run_down(n), a, again)
        });
        match self.choices.below(3) {
            1 => Term::call(alternate, [int(1), other, value]),
            _ => Term::call(alternate, [int(0), value, other]),
        }
    }

    /// An integer that depends on `integer`, which is suspended and then read twice.
    fn twice(&mut self, integer: Term) -> Term {
        let repeat = self.helper(Helper::Repeat, |_, repeat, [n, y]| {
            let again = Term::call(repeat.clone(), [one_less(n.clone()), y.clone()]);
            conditional(has_run_down(n), int(0), add(y, again))
        });
        Term::call(repeat, [int(2), integer])
    }

    /// A value of the same kind that depends on all of `value`, from one of the places that a compiler
    /// treats differently.
    pub(super) fn in_context(&mut self, value: Term, kind: Kind) -> Term {
        let repeats = kind == Kind::INT && self.has(Feature::Recursion);
        let way = self.choices.weighted(&[
            (5, 0),
            (1, 1),
            (4, 2),
            (1, 3),
            (usize::from(repeats), 4),
            (usize::from(self.palette.has_lists), 5),
        ]);
        match way {
            0 => value,
            1 => self.opaque(value, kind),
            2 => self.lazily(value, kind),
            3 => {
                let other = self.unneeded(kind);
                self.branch(value, other)
            }
            4 => self.twice(value),
            _ => self.head(self.cons(value, self.nil())),
        }
    }
}
