//! The intensional operators of Rondogiannis and Wadge 1999, as they are written.

use smallvec::SmallVec;

/// The `i` of `call_i`: which call of a function.
pub type Label = u32;

/// The `m` of `call_i^m`: which list of a world.
pub type Dimension = u32;

/// An intensional operator q (Definition 6.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Switch {
    /// `call_i^m`
    Call(Label, Dimension),
    /// `actuals_i^m`
    Actuals(Label, Dimension),
}

/// A sequence Q of operators, outermost first (Definition 6.1).
pub type ISeq = SmallVec<[Switch; 2]>;

impl Switch {
    /// q⁻¹ (Definition 7.1).
    pub fn inverse(self) -> Self {
        match self {
            Self::Call(i, m) => Self::Actuals(i, m),
            Self::Actuals(i, m) => Self::Call(i, m),
        }
    }

    /// The dimension that it acts on.
    pub fn dimension(self) -> Dimension {
        let (Self::Call(_, m) | Self::Actuals(_, m)) = self;
        m
    }
}

/// Q⁻¹ (Definition 7.2).
pub fn inverse(q: &[Switch]) -> impl Iterator<Item = Switch> {
    q.iter().rev().map(|switch| switch.inverse())
}
