//! Which kinds of outcome a term can have.

use educt_semantics::op::Op;
use educt_semantics::value::Value;
use std::ops::{BitAnd, BitOr, Sub};

/// A set of the eight kinds into which D falls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sorts(u8);

impl Sorts {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const UNDEFINED: Self = Self(1);
    pub(crate) const INTEGER: Self = Self(2);
    pub(crate) const FRACTION: Self = Self(4);
    pub(crate) const TRUE: Self = Self(8);
    pub(crate) const FALSE: Self = Self(16);
    pub(crate) const TEXT: Self = Self(32);
    /// `[]`
    pub(crate) const EMPTY: Self = Self(64);
    /// Any other list.
    pub(crate) const CELL: Self = Self(128);

    pub(crate) const NUMBER: Self = Self(Self::INTEGER.0 | Self::FRACTION.0);
    pub(crate) const TRUTH: Self = Self(Self::TRUE.0 | Self::FALSE.0);
    pub(crate) const LIST: Self = Self(Self::EMPTY.0 | Self::CELL.0);
    pub(crate) const DEFINED: Self = Self(!Self::UNDEFINED.0);
    pub(crate) const ANY: Self = Self(u8::MAX);

    pub(crate) fn of(value: &Value) -> Self {
        match value {
            Value::Number(n) if n.is_integer() => Self::INTEGER,
            Value::Number(_) => Self::FRACTION,
            Value::Bool(true) => Self::TRUE,
            Value::Bool(false) => Self::FALSE,
            Value::Str(_) => Self::TEXT,
            Value::List(list) if list.split().is_none() => Self::EMPTY,
            Value::List(_) => Self::CELL,
            _ => unreachable!("these are all the kinds of value"),
        }
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    pub(crate) fn is_within(self, other: Self) -> bool {
        self - other == Self::NONE
    }

    /// Whether every outcome but ⊥ is in `other`.
    pub(crate) fn values_are(self, other: Self) -> bool {
        self.is_within(other | Self::UNDEFINED)
    }

    fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    /// What a strict operator needs of its operand at `position`, to have a value.
    pub(crate) fn needed_by(op: Op, position: usize) -> Self {
        match (op, position) {
            (Op::Not, _) => Self::TRUTH,
            (Op::Eq, _) | (Op::Cons, 0) => Self::DEFINED,
            (Op::Cons, _) => Self::LIST,
            (Op::Hd | Op::Tl, _) => Self::CELL,
            (Op::Div | Op::Mod, _) => Self::INTEGER,
            _ => Self::NUMBER,
        }
    }

    /// The outcomes that a core operator can have on such operands. It leaves out the ⊥ of a
    /// division by zero.
    pub(crate) fn after(op: Op, operands: &[Self]) -> Self {
        if let (Op::If, &[a, b, c]) = (op, operands) {
            return b.when(a.meets(Self::TRUE))
                | c.when(a.meets(Self::FALSE))
                | Self::UNDEFINED.when(!a.is_within(Self::TRUTH));
        }
        let needs = || operands.iter().enumerate().map(|(i, a)| (a, Self::needed_by(op, i)));
        if needs().any(|(a, needed)| !a.meets(needed)) {
            return Self::UNDEFINED;
        }
        let values = match (op, operands) {
            (Op::Not, [a]) => {
                Self::TRUE.when(a.meets(Self::FALSE)) | Self::FALSE.when(a.meets(Self::TRUE))
            }
            (Op::Eq, &[a, b]) => Self::FALSE | Self::TRUE.when((a & b).meets(Self::DEFINED)),
            (Op::Lt, _) => Self::TRUTH,
            (Op::Add | Op::Sub | Op::Mul, &[a, b]) => Self::INTEGER | ((a | b) & Self::FRACTION),
            (Op::Divide, _) => Self::NUMBER,
            (Op::Div | Op::Mod, _) => Self::INTEGER,
            (Op::Cons, _) => Self::CELL,
            (Op::Tl, _) => Self::LIST,
            _ => Self::DEFINED,
        };
        values | Self::UNDEFINED.when(needs().any(|(a, needed)| !a.is_within(needed)))
    }
}

impl BitOr for Sorts {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Sorts {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Sorts {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
