//! The engine's values: one machine word each.

use educt_semantics::value::{List, Value};

/// An integer of 63 bits, a truth value, `[]`, or a reference into the heap.
///
/// An even word is twice an integer, so sums and comparisons work on words as they are. An odd word
/// has its kind in the low three bits. A value that fits in a word is never put in the heap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Word(pub i64);

/// What a reference leads to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Object {
    /// A head and a tail.
    Cell = 1,
    /// An argument or a global that may not have been computed yet.
    Suspension = 3,
    /// A string, a fraction or a big integer.
    Atom = 5,
}

pub(super) const KIND: i64 = 7;

/// The kind of the odd words that refer to nothing.
pub(super) const MARK: i64 = 7;

impl Word {
    pub(super) const FALSE: Self = Self::mark(0);
    pub(super) const TRUE: Self = Self::mark(1);
    pub(super) const NIL: Self = Self::mark(2);

    /// Heads a suspension that is being computed.
    pub(super) const BUSY: Self = Self::mark(3);

    /// Heads a suspension whose value is its next word.
    pub(super) const DONE: Self = Self::mark(4);

    /// Heads an object whose new reference is its next word, during a collection.
    pub(super) const MOVED: Self = Self::mark(5);

    #[inline]
    const fn mark(number: i64) -> Self {
        Self(number << 3 | MARK)
    }

    /// The word for an integer, if it fits.
    #[inline]
    pub fn integer(n: i64) -> Option<Self> {
        n.checked_mul(2).map(Self)
    }

    /// The integer that it is, if it is one.
    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 >> 1)
    }

    /// The word for a truth value.
    #[inline]
    pub fn truth(truth: bool) -> Self {
        Self::mark(truth.into())
    }

    /// Two numbers below 2³¹ in a word that a collection takes for an integer.
    #[inline]
    pub(super) fn pair(low: u32, high: u32) -> Self {
        Self(i64::from(high) << 32 | i64::from(low) << 1)
    }

    #[inline]
    pub(super) fn as_pair(self) -> (usize, usize) {
        ((self.0 as u32 >> 1) as usize, (self.0 as u64 >> 32) as usize)
    }

    #[inline]
    pub(super) fn reference(object: Object, index: usize) -> Self {
        Self((index as i64) << 3 | object as i64)
    }

    /// Where it leads, if it refers to such an object.
    #[inline]
    pub(super) fn index(self, object: Object) -> Option<usize> {
        (self.0 & KIND == object as i64).then_some((self.0 >> 3) as usize)
    }

    #[inline]
    pub(super) fn is_reference(self) -> bool {
        self.0 & 1 == 1 && self.0 & KIND != MARK
    }

    #[inline]
    pub(super) fn is_list(self) -> bool {
        self == Self::NIL || self.index(Object::Cell).is_some()
    }

    /// The word for a value that needs no heap.
    pub(super) fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::Bool(truth) => Some(Self::truth(*truth)),
            Value::List(list) => list.split().is_none().then_some(Self::NIL),
            _ => Self::integer(value.as_i64()?),
        }
    }

    /// The value of a word that is no reference.
    pub(crate) fn to_value(self) -> Option<Value> {
        match self {
            Self::FALSE | Self::TRUE => Some((self == Self::TRUE).into()),
            Self::NIL => Some(Value::List(List::default())),
            _ => self.as_integer().map(Value::from),
        }
    }
}
