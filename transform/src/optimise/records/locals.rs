//! Sets of the values in one record.

use std::ops::{BitAnd, BitOr};

/// The position of a value in its record. The formals come first.
pub type Local = u32;

/// A set of locals. It can hold only the first 128: an analysis knows nothing of the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Locals(u128);

impl Locals {
    /// No local.
    pub const NONE: Self = Self(0);

    /// Every local.
    pub const ALL: Self = Self(u128::MAX);

    fn bit(local: Local) -> u128 {
        1_u128.checked_shl(local).unwrap_or(0)
    }

    /// The locals before `end`.
    pub(crate) fn before(end: usize) -> Self {
        Self(Self::bit(end as Local).wrapping_sub(1))
    }

    /// Whether the set has `local`; `None` if it cannot tell.
    pub(crate) fn has(self, local: Local) -> Option<bool> {
        (local < u128::BITS).then(|| self.0 & Self::bit(local) != 0)
    }

    /// The set with `local` put in or taken out.
    pub(crate) fn with(self, local: Local, present: bool) -> Self {
        Self(if present { self.0 | Self::bit(local) } else { self.0 & !Self::bit(local) })
    }
}

impl BitOr for Locals {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Locals {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
