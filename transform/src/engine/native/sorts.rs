//! Sets of the words that a register can hold.

use super::bounds::Bounds;
use super::ir::{Need, Relation};
use crate::engine::Word;

#[derive(Clone, Copy, PartialEq)]
pub struct Sorts {
    small: Bounds,
    /// A bit for each other sort.
    others: u8,
}

impl Sorts {
    pub const NONE: Self = Self::other(0);
    pub const SMALL: Self = Self { small: Bounds::ALL, others: 0 };
    pub const DATA: Self = Self::other(1);
    pub const SUSPENSION: Self = Self::other(2);
    pub const BOXED: Self = Self::other(4);
    pub const TRUTH: Self = Self::other(8);
    pub const NIL: Self = Self::other(16);
    pub const ANY: Self = Self { others: 31, ..Self::SMALL };
    pub const LIST: Self = Self::other(Self::DATA.others | Self::NIL.others);
    pub const VALUE: Self = Self::ANY.without(Self::SUSPENSION);
    pub const IMMEDIATE: Self =
        Self { others: Self::TRUTH.others | Self::NIL.others, ..Self::SMALL };

    const fn other(others: u8) -> Self {
        Self { small: Bounds::EMPTY, others }
    }

    /// Both machines keep the kind of a word in its low three bits, and number the kinds alike.
    pub fn of(word: i64) -> Self {
        match word & 7 {
            1 => Self::DATA,
            3 => Self::SUSPENSION,
            5 => Self::BOXED,
            7 if Word(word) == Word::NIL => Self::NIL,
            7 => Self::TRUTH,
            _ => Bounds::only(word >> 1).into(),
        }
    }

    /// It keeps its small integers.
    pub const fn without(self, other: Self) -> Self {
        Self { others: self.others & !other.others, ..self }
    }

    pub fn is_within(self, other: Self) -> bool {
        self.without(other).others == 0 && self.small.is_within(other.small)
    }

    pub fn bounds(self) -> Bounds {
        self.small
    }

    pub fn unbounded(self) -> Self {
        if self.small.is_empty() { self } else { Self { small: Bounds::ALL, ..self } }
    }

    pub fn add(&mut self, other: Self) {
        *self = Self { small: self.small.hull(other.small), others: self.others | other.others };
    }

    /// Adds sorts and widens the bounds, and says whether anything was new.
    pub fn widen(&mut self, other: Self) -> bool {
        let is_new = !other.is_within(*self);
        *self = Self { small: self.small.widen(other.small), others: self.others | other.others };
        is_new
    }

    /// What is left after a check. The interpreter goes on with a boxed number too, and may then
    /// come to any small one.
    pub fn meeting(self, need: Need) -> Self {
        let wanted = Self::from(need);
        let small = match need {
            Need::Small if Self::BOXED.is_within(self) => Bounds::ALL,
            _ if wanted.small.is_empty() => Bounds::EMPTY,
            _ => self.small,
        };
        Self { small, others: self.others & wanted.others }
    }

    /// Those that stand in `relation` to one of `other`, as far as bounds can tell.
    pub fn such_that(self, relation: Relation, other: Self) -> Self {
        if other.is_within(Self::SMALL) {
            return Self { small: self.small.such_that(relation, other.small), ..self };
        }
        self
    }
}

impl From<Bounds> for Sorts {
    fn from(small: Bounds) -> Self {
        Self { small, others: 0 }
    }
}

impl From<Need> for Sorts {
    fn from(need: Need) -> Self {
        match need {
            Need::Small => Self::SMALL,
            Need::Truth => Self::TRUTH,
            Need::Cell => Self::DATA,
            Need::List => Self::LIST,
            Need::Value => Self::VALUE,
        }
    }
}
