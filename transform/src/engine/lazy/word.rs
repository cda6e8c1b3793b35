//! Lazy values, one machine word each.

use super::code::{Address, Register};
use educt_semantics::haskell::types::Con;

/// An even word is twice an integer, of either type. An odd word has its kind in the low three
/// bits and an index in the high half.
///
/// Data has its constructor in between, so a `case` reads no memory and the fields need no header.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(in crate::engine) struct Word(pub i64);

const KIND: i64 = 7;
const DATA: i64 = 1;
const SUSPENSION: i64 = 3;
const BIG: i64 = 5;
const MARK: i64 = 7;

/// A suspension starts with its value, with another suspension that has the same value, or with one
/// of these marks.
#[derive(Clone, Copy)]
pub(in crate::engine) enum Mark {
    /// The index is the address of its code, and the captured words follow.
    Pending = 0,
    /// It is being computed, and has let go of what it captured.
    Busy = 1,
    /// It is ⊥, and the index says why.
    Failed = 2,
    /// During a collection, any object may start with its new index.
    Moved = 3,
}

impl Word {
    #[inline(always)]
    fn new(index: usize, low: i64) -> Self {
        Self((index as i64) << 32 | low)
    }

    #[inline(always)]
    pub fn integer(n: i64) -> Option<Self> {
        n.checked_mul(2).map(Self)
    }

    #[inline(always)]
    pub fn data(k: Con, index: usize) -> Self {
        Self::new(index, i64::from(k.0) << 3 | DATA)
    }

    #[inline(always)]
    pub fn suspension(index: usize) -> Self {
        Self::new(index, SUSPENSION)
    }

    /// An integer that needs more than 63 bits.
    pub fn big(index: usize) -> Self {
        Self::new(index, BIG)
    }

    #[inline(always)]
    pub fn mark(mark: Mark, index: usize) -> Self {
        Self::new(index, (mark as i64) << 3 | MARK)
    }

    #[inline(always)]
    pub(super) fn pending(entry: Address, captures: usize) -> Self {
        Self::new(entry as usize, (captures as i64) << 5 | MARK)
    }

    /// Where a record starts within its caller's, and where the caller goes on.
    #[inline(always)]
    pub(super) fn link(at: Register, next: usize) -> Self {
        Self::new(next, at.into())
    }

    #[inline(always)]
    pub fn as_link(self) -> (usize, usize) {
        (self.0 as u32 as usize, self.index())
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 as u64 >> 32) as usize
    }

    #[inline(always)]
    pub fn with_index(self, index: usize) -> Self {
        Self::new(index, (self.0 as u32).into())
    }

    #[inline(always)]
    pub fn constructor(self) -> Con {
        Con(self.0 as u32 >> 3)
    }

    #[inline(always)]
    pub fn captures(self) -> usize {
        (self.0 as u32 >> 5) as usize
    }

    #[inline(always)]
    pub fn is_small(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline(always)]
    pub fn is_data(self) -> bool {
        self.0 & KIND == DATA
    }

    #[inline(always)]
    pub fn is_suspension(self) -> bool {
        self.0 & KIND == SUSPENSION
    }

    #[inline(always)]
    pub fn is_big(self) -> bool {
        self.0 & KIND == BIG
    }

    #[inline(always)]
    pub fn is_mark(self) -> bool {
        self.0 & KIND == MARK
    }

    #[inline(always)]
    pub fn is(self, mark: Mark) -> bool {
        self.0 & 31 == (mark as i64) << 3 | MARK
    }

    /// Its value if that is known, or else the suspension that will have it.
    #[inline(always)]
    pub fn resolved(mut self, heap: &[Self]) -> Self {
        while self.is_suspension() && !heap[self.index()].is_mark() {
            self = heap[self.index()];
        }
        self
    }
}
