//! Operators on long numbers, strings and lists that are equal or nearly so. Each operand is tried as
//! a constant and as a variable, and each operator at once, suspended and as a condition.

use super::data::{Atom, Kind};
use super::writer::{Writer, add, int, mul, sub};
use crate::Feature;
use crate::generate::edges::power_of_two;
use crate::generate::ground::{binary, conditional, has_run_down, one_less};
use crate::generate::stretch::position;
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;
use educt_semantics::value::Number;

impl Writer<'_, '_, '_> {
    /// An integer that depends on several uses of `trial` on `values`, the first of which is the one
    /// that the others are near.
    fn try_out(
        &mut self,
        values: &[Term],
        may_copy: bool,
        mut trial: impl FnMut(&mut Self, Term, Term) -> Term,
    ) -> Term {
        let is_hidden = self.has(Feature::Recursion) && self.choices.chance(3, 4);
        let function = self.function(0, |this, function, [n, a, b]| {
            let one = |_| {
                let [a, b] = [&a, &b].map(|variable| match may_copy && this.choices.chance(1, 3) {
                    true => this.choices.pick(values),
                    false => variable.clone(),
                });
                trial(this, a, b)
            };
            let trials = (0..if may_copy { 8 } else { 3 }).map(one).collect();
            let end = this.fold_partly_lazily(trials);
            let again = Term::call(function.clone(), [one_less(n.clone()), a, b]);
            if is_hidden { conditional(has_run_down(n), end, again) } else { end }
        });
        let call = |other: &Term| {
            let mut pair = [values[0].clone(), other.clone()];
            self.choices.shuffle(&mut pair);
            let [a, b] = pair;
            Term::call(function.clone(), [int(0), a, b])
        };
        let mut calls: Vec<_> = values.iter().map(call).collect();
        calls.push(self.guest());
        self.fold(calls)
    }

    /// An integer that depends on whether two values are equal, by themselves or inside lists.
    pub(super) fn compare(&mut self, mut a: Term, mut b: Term) -> Term {
        let may_wrap = self.palette.has_lists && !self.is_cid();
        for _ in 0..if may_wrap { self.choices.pick(&[0, 0, 1, 1, 2]) } else { 0 } {
            [a, b] = [a, b].map(|value| Term::op(Op::List, [value]));
        }
        let op = self.choices.pick(&[Op::Eq, Op::Ne]);
        self.decide(binary(op, a, b))
    }

    fn decide(&mut self, test: Term) -> Term {
        let test = if self.choices.chance(1, 5) { Term::op(Op::Not, [test]) } else { test };
        let test = self.in_context(test, Kind::BOOL);
        self.digest(test, Kind::BOOL)
    }

    pub(super) fn long_strings(&mut self, length: usize) -> Term {
        let alphabet: Vec<_> = self.choices.pick(&["a", "abc", "ab é\"\\"]).chars().collect();
        let text: Vec<_> = (0..length).map(|i| alphabet[(i + i / 7) % alphabet.len()]).collect();
        let mut changed = text.clone();
        changed[position(length, self.choices) - 1] = 'z';
        let longer = |end| [text.as_slice(), &[end]].concat();
        let texts = match self.choices.chance(1, 2) {
            true => [longer('x'), longer('y'), text.clone()],
            false => [text.clone(), changed, longer('a')],
        };
        let values = texts.map(|text| Term::constant(String::from_iter(text).as_str()));
        self.try_out(&values, length < 300, Self::compare)
    }

    pub(super) fn long_numbers(&mut self, bits: usize) -> Term {
        // A tag or a sign takes a bit or two, so the edges of a word lie just below these.
        let bits = if self.choices.chance(1, 2) { bits } else { bits - self.choices.below(3) };
        let (power, one) = (power_of_two(bits), Number::from(1));
        let first = match self.choices.below(5) {
            0 | 1 => power,
            2 => &power - &one,
            3 => &power + &one,
            _ => &power - &self.random_number(bits - 1),
        };
        let first = if self.choices.chance(1, 3) { -&first } else { first };
        let mut numbers = vec![first.clone()];
        for _ in 0..4 {
            let bit = power_of_two(position(bits, self.choices) - 1);
            numbers.push(match self.choices.below(8) {
                0 => &first + &one,
                1 => &first - &one,
                2 => &first - &bit,
                3 => -&first,
                4 => bit,
                5 => -&self.random_number(bits / 2 + 1),
                _ => Number::from(self.choices.pick(&[-1, 1, 2, -2, 3, -7, 10, 16])),
            });
        }
        numbers.retain(|n| *n != Number::from(0));
        let are_fractions = self.has(Feature::Rationals) && bits < 300 && self.choices.chance(1, 3);
        let value = |n| match are_fractions {
            true => binary(Op::Divide, Term::constant(n), int(3)),
            false => Term::constant(n),
        };
        let values: Vec<_> = numbers.into_iter().map(value).collect();
        self.try_out(&values, bits < 600, |this, a, b| this.calculate(a, b, bits, are_fractions))
    }

    /// A positive number of about this many bits.
    fn random_number(&mut self, bits: usize) -> Number {
        let first = Number::from(1 + self.choices.below(1 << (bits % 16)) as i64);
        (0..bits / 16).fold(first, |n, _| {
            &(&n * &Number::from(1 << 16)) + &Number::from(self.choices.below(1 << 16) as i64)
        })
    }

    /// An integer that depends on some operator on two numbers, which are not zero. Fractions are thirds.
    fn calculate(&mut self, a: Term, b: Term, bits: usize, are_fractions: bool) -> Term {
        let fits = self.profile.int_bits.is_none_or(|most| 2 * bits + 3 < most as usize);
        let divides = 2 * usize::from(self.allows(Feature::Div) && !are_fractions);
        let op = self.choices.weighted(&[
            (2, Op::Add),
            (2, Op::Sub),
            (2 * usize::from(fits), Op::Mul),
            (divides, Op::Div),
            (divides, Op::Mod),
            (usize::from(self.has(Feature::Rationals) && bits < 300), Op::Divide),
            (1, Op::Neg),
            (2, Op::Eq),
            (4, Op::Lt),
        ]);
        let number = match op {
            Op::Eq => return self.compare(a, b),
            Op::Lt => {
                let op = self.choices.pick(&[Op::Lt, Op::Le, Op::Gt, Op::Ge]);
                return self.decide(binary(op, a, b));
            }
            Op::Neg => Term::op(op, [a.clone()]),
            _ => binary(op, a.clone(), b.clone()),
        };
        let kind = Kind::of(if are_fractions { Atom::Ratio } else { Atom::Big });
        let kind = if self.profile.int_bits.is_some() && !are_fractions { Kind::INT } else { kind };
        let number = self.in_context(number, kind);
        // A result that comes back from a wide form must equal one that never left the narrow one.
        match op {
            Op::Add if self.choices.chance(1, 3) => self.compare(sub(number, b), a),
            Op::Sub if self.choices.chance(1, 3) => self.compare(add(number, b), a),
            Op::Divide => self.compare(mul(number, b), a),
            _ if are_fractions => self.reduce(mul(number, int(9))),
            _ => self.reduce(number),
        }
    }

    /// Lists that are written out, and differ in one element or in length.
    pub(super) fn list_literals(&mut self, length: usize) -> Term {
        let kind = self.kind_or_integer(if length > 500 { 3 } else { 1 });
        let elements = self.elements(length, kind);
        let mut changed = elements.clone();
        match self.choices.below(4) {
            0 => _ = changed.pop(),
            _ => {
                let at = position(length, self.choices) - 1;
                changed[at] = self.evolve(kind, changed[at].clone(), int(1));
            }
        }
        let lists = [elements, changed].map(|elements| Term::op(Op::List, elements));
        let walks = self.palette.has_lists;
        let function = self.function(0, |this, _, [a, b]| {
            let rebuilt = this.cons(this.head(a.clone()), this.tail(b.clone()));
            let mut terms =
                vec![this.compare(a.clone(), b.clone()), this.compare(rebuilt, a.clone())];
            if walks {
                let rest = this.in_context(this.tail(a.clone()), kind.list());
                let head = this.in_context(this.head(a), kind);
                terms.extend([this.digest(rest, kind.list()), this.digest(head, kind)]);
                terms.push(this.digest(b, kind.list()));
            }
            terms.push(this.guest());
            this.fold(terms)
        });
        let lists = lists.map(|list| match self.choices.chance(1, 2) {
            true => self.opaque(list, kind.list()),
            false => list,
        });
        Term::call(function, lists)
    }

    /// The elements of a literal: all constants, all computed, or some of each.
    pub(super) fn elements(&mut self, length: usize, kind: Kind) -> Vec<Term> {
        let computed = self.choices.pick(&[0, 1, 8]);
        let element = |i| match self.choices.chance(computed, 8) {
            true => {
                let integer = self.distinct(i);
                self.make(kind, integer)
            }
            false => self.constant(kind),
        };
        (0..length).map(element).collect()
    }
}
