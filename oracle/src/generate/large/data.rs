//! Kinds of value, and how to make one from an integer, change it, and fold it back into an integer.

use super::writer::{Helper, Writer, add, int, mul, sub};
use crate::generate::Choices;
use crate::generate::edges::power_of_two;
use crate::generate::ground::{Ground, binary, conditional, nil};
use crate::generate::swarm::Sort;
use crate::{Feature, Profile};
use educt_semantics::language::Language;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Number;

/// Atoms inside some levels of lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kind {
    pub(super) atom: Atom,
    lists: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Atom {
    Int,
    /// An integer near or past the end of a machine word.
    Big,
    /// A fraction whose denominator divides [`COMMON_DENOMINATOR`].
    Ratio,
    Bool,
    /// One of [`Palette::strings`].
    Str,
    /// A whole structure that can only be the program's result.
    Any,
}

const COMMON_DENOMINATOR: usize = 12;

impl Kind {
    pub(super) const INT: Self = Self::of(Atom::Int);
    pub(super) const ANY: Self = Self::of(Atom::Any);
    pub(super) const BOOL: Self = Self::of(Atom::Bool);

    pub(super) const fn of(atom: Atom) -> Self {
        Self { atom, lists: 0 }
    }

    pub(super) fn list(self) -> Self {
        Self { lists: self.lists + 1, ..self }
    }

    pub(super) fn element(self) -> Option<Self> {
        Some(Self { lists: self.lists.checked_sub(1)?, ..self })
    }
}

/// The values that one program works with.
pub(super) struct Palette {
    /// The prime that keeps integers small, if the subject has `mod`.
    pub(super) modulus: Option<usize>,
    pub(super) has_lists: bool,
    kinds: Vec<Kind>,
    big: Number,
    /// They differ only at the end.
    strings: [String; 3],
}

pub(super) fn select(array: Term, index: Term) -> Term {
    Term::new(Form::Select, [array, index])
}

impl Palette {
    /// Kinds from the features of `swarm`, which is a part of `profile`.
    pub(super) fn draw(
        swarm: &Profile,
        profile: &Profile,
        language: Language,
        choices: &mut Choices<'_, '_>,
    ) -> Self {
        let has_lists = swarm.has(Feature::Recursion)
            && (swarm.has(Feature::Lists) || language == Language::Cid && choices.chance(1, 3));
        let atoms = [
            (2, Atom::Int),
            (1, Atom::Bool),
            (3 * usize::from(profile.int_bits.is_none()), Atom::Big),
            (3 * usize::from(swarm.has(Feature::Rationals)), Atom::Ratio),
            (3 * usize::from(swarm.has(Feature::Strings)), Atom::Str),
        ];
        let kinds = (0..choices.between(1, 3)).map(|_| Kind {
            atom: choices.weighted(&atoms),
            lists: if has_lists { choices.pick(&[0, 0, 1, 1, 2]) } else { 0 },
        });
        let kinds = kinds.collect();
        // A product of three must fit.
        let fits = |p: &usize| profile.int_bits.is_none_or(|bits| 3 * p.ilog2() + 1 < bits);
        let primes = [1009, 251, 10_007, 1_000_003].into_iter().filter(fits);
        let stem = "ab".repeat(choices.pick(&[0, 0, 4, 8, 17]));
        Self {
            modulus: profile.has(Feature::Div).then(|| choices.pick_from(primes).unwrap_or(13)),
            has_lists,
            kinds,
            big: power_of_two(choices.pick(&[64, 62, 63, 64, 70, 128, 260])),
            strings: ["x", "y", "xy"].map(|end| stem.clone() + end),
        }
    }
}

impl Writer<'_, '_, '_> {
    /// One of the program's kinds.
    pub(super) fn kind(&mut self) -> Kind {
        self.choices.pick(&self.palette.kinds)
    }

    /// The same, or an integer `times` in four.
    pub(super) fn kind_or_integer(&mut self, times: usize) -> Kind {
        if self.choices.chance(times, 4) { Kind::INT } else { self.kind() }
    }

    // A list in Cid is an array that says whether it has a head and a tail.

    pub(super) fn nil(&self) -> Term {
        if self.is_cid() { Term::op(Op::List, [Term::constant(true)]) } else { nil() }
    }

    pub(super) fn cons(&self, head: Term, tail: Term) -> Term {
        match self.is_cid() {
            true => Term::op(Op::List, [Term::constant(false), head, tail]),
            false => binary(Op::Cons, head, tail),
        }
    }

    pub(super) fn is_empty(&self, list: Term) -> Term {
        if self.is_cid() { select(list, int(1)) } else { binary(Op::Eq, list, nil()) }
    }

    pub(super) fn head(&self, list: Term) -> Term {
        if self.is_cid() { select(list, int(2)) } else { Term::op(Op::Hd, [list]) }
    }

    pub(super) fn tail(&self, list: Term) -> Term {
        if self.is_cid() { select(list, int(3)) } else { Term::op(Op::Tl, [list]) }
    }

    fn list(&mut self, elements: Vec<Term>) -> Term {
        if !self.is_cid() && self.choices.chance(2, 3) {
            return Term::op(Op::List, elements);
        }
        elements.into_iter().rfold(self.nil(), |tail, head| self.cons(head, tail))
    }

    fn string(&self, which: usize) -> Term {
        Term::constant(self.palette.strings[which % 3].as_str())
    }

    /// A test of `integer` that often goes either way.
    pub(super) fn parity(&mut self, integer: Term) -> Term {
        if self.palette.modulus.is_none() {
            return binary(Op::Lt, integer, int(self.choices.between(2, 9)));
        }
        let rest = binary(Op::Mod, integer, int(self.choices.pick(&[2, 2, 3])));
        binary(self.choices.pick(&[Op::Eq, Op::Ne, Op::Gt]), rest, int(0))
    }

    /// A value without variables. A list is never empty.
    pub(super) fn constant(&mut self, kind: Kind) -> Term {
        if let Some(element) = kind.element() {
            let elements =
                (0..self.choices.between(1, 2)).map(|_| self.constant(element)).collect();
            return self.list(elements);
        }
        let n = self.choices.below(100);
        match kind.atom {
            Atom::Big => Term::constant(&self.palette.big + &Number::from(n as i64 - 50)),
            Atom::Bool => Term::constant(n.is_multiple_of(2)),
            Atom::Str => self.string(n),
            Atom::Int | Atom::Ratio | Atom::Any => self.make(kind, int(n)),
        }
    }

    /// A value that depends on `integer`. A list is never empty.
    pub(super) fn make(&mut self, kind: Kind, integer: Term) -> Term {
        if let Some(element) = kind.element() {
            let mut elements = vec![self.make(element, integer)];
            if self.choices.chance(1, 3) {
                elements.push(self.constant(element));
            }
            return self.list(elements);
        }
        match kind.atom {
            Atom::Int | Atom::Any => integer,
            Atom::Big => binary(
                self.choices.pick(&[Op::Add, Op::Sub, Op::Mul]),
                self.constant(kind),
                integer,
            ),
            Atom::Ratio => binary(Op::Divide, integer, int(self.choices.pick(&[2, 3, 4, 12]))),
            Atom::Bool => self.parity(integer),
            Atom::Str => {
                let first = self.choices.below(3);
                conditional(self.parity(integer), self.string(first), self.string(first + 1))
            }
        }
    }

    /// A value that depends on the variable `old`, and that is seldom equal to it. It may be carried
    /// on for any number of steps.
    pub(super) fn evolve(&mut self, kind: Kind, old: Term, integer: Term) -> Term {
        if let Some(element) = kind.element() {
            if self.may_entangle() && self.choices.chance(1, 2) {
                let head = self.evolve(element, self.head(old.clone()), integer);
                return self.cons(head, self.tail(old));
            }
            let head = self.make(element, integer);
            return self.cons(head, old);
        }
        match kind.atom {
            Atom::Int => self.mix(old, integer),
            Atom::Any => Term::op(Op::List, [old, integer]),
            Atom::Big if self.choices.chance(1, 2) => add(old, integer),
            Atom::Big => sub(integer, old),
            Atom::Ratio => add(old, self.make(kind, integer)),
            Atom::Bool if self.choices.chance(1, 3) => Term::op(Op::Not, [old]),
            Atom::Bool => binary(self.choices.pick(&[Op::Eq, Op::Ne]), old, self.parity(integer)),
            Atom::Str => {
                let first = self.choices.below(3);
                let is_first = binary(Op::Eq, old, self.string(first));
                conditional(is_first, self.string(first + 1), self.string(first))
            }
        }
    }

    /// An integer that depends on all of `value`.
    pub(super) fn digest(&mut self, value: Term, kind: Kind) -> Term {
        if let Some(element) = kind.element() {
            let walk = self.helper(Helper::Digest(kind), |this, walk, [list, sum]| {
                let (head, tail) = (this.head(list.clone()), this.tail(list.clone()));
                let head = this.digest(head, element);
                let step = match this.choices.chance(1, 2) {
                    true => Term::call(walk.clone(), [tail, this.hash(sum.clone(), head)]),
                    false => this.hash(Term::call(walk.clone(), [tail, sum.clone()]), head),
                };
                conditional(this.is_empty(list), sum, step)
            });
            return Term::call(walk, [value, int(1)]);
        }
        match kind.atom {
            Atom::Int => value,
            Atom::Any => unreachable!("a whole structure is shown as it is"),
            Atom::Big => self.reduce(value),
            Atom::Ratio => mul(value, int(COMMON_DENOMINATOR)),
            Atom::Bool => conditional(value, int(self.choices.between(2, 9)), int(1)),
            Atom::Str => {
                let number = self.helper(Helper::Digest(kind), |this, _, [text]| {
                    (0..3).fold(int(0), |otherwise, which| {
                        let is_it = binary(Op::Eq, text.clone(), this.string(which));
                        conditional(is_it, int(1 + 3 * which), otherwise)
                    })
                });
                Term::call(number, [value])
            }
        }
    }

    /// An integer that depends on the first atom of `value`, which takes few steps however long it is.
    pub(super) fn glance(&mut self, value: Term, kind: Kind) -> Term {
        match kind.element() {
            Some(element) => self.glance(self.head(value), element),
            None => self.digest(value, kind),
        }
    }

    /// Something to put where it is never needed: ⊥, if the subject is lazy.
    pub(super) fn unneeded(&mut self, kind: Kind) -> Term {
        match kind.atom {
            _ if !self.has(Feature::Laziness) || self.choices.chance(1, 4) => self.constant(kind),
            _ if kind.element().is_some() => self.tail(self.nil()),
            Atom::Bool => self.bottom(Sort::Bool),
            Atom::Str if self.has(Feature::Strings) => self.bottom(Sort::Str),
            Atom::Str => self.constant(kind),
            _ => self.bottom(Sort::Int),
        }
    }
}
