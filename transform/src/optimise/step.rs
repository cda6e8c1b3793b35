//! The intensional operators of NVIL and of Flo in one vocabulary, so that each pass is written once.

use educt_semantics::de::{self, Expr};
use educt_semantics::il::{Dimension, Label, Switch};
use educt_semantics::{flo, nvil};

/// What an intensional operator does. Flo has the one dimension 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// `call_i^m`, or Flo's call with `g` static tails.
    Call {
        /// The label `i`.
        label: Label,
        /// The dimension `m`.
        dimension: Dimension,
        /// The number of `g`s.
        g: u32,
    },
    /// `actuals_i^m`
    Actuals(Label, Dimension),
    /// `case^m`
    Case(Dimension),
    /// Flo's `act`: a `case` and the `actuals` of each arm in one.
    Act,
    /// Flo's `gamma`.
    Gamma,
}

impl Step {
    /// The dimension that it acts on.
    pub fn dimension(self) -> Dimension {
        match self {
            Self::Call { dimension, .. } | Self::Actuals(_, dimension) | Self::Case(dimension) => {
                dimension
            }
            Self::Act | Self::Gamma => 0,
        }
    }

    /// Whether its operands are arms, of which the head of a list selects one.
    pub(super) fn selects(self) -> bool {
        matches!(self, Self::Case(_) | Self::Act)
    }

    /// The inverse of an NVIL `call` or `actuals` (Definition 7.1).
    pub(super) fn inverse(self) -> Option<Self> {
        match self {
            Self::Call { label, dimension, g: 0 } => Some(Self::Actuals(label, dimension)),
            Self::Actuals(label, dimension) => Some(Self::Call { label, dimension, g: 0 }),
            _ => None,
        }
    }

    /// The operator applied. It must be one that `O` has.
    pub(super) fn apply<O: Operator>(self, operands: impl Into<Vec<Expr<O>>>) -> Expr<O> {
        Expr::Intensional(O::from_step(self), operands.into().into())
    }
}

/// The operators of a language that the optimiser and the engine take.
pub trait Operator: de::Operator {
    /// Whether a world has a static tail as well, as in Flo.
    const STATIC_TAILS: bool;

    /// What the operator does.
    fn step(self) -> Step;

    /// The operator that does this.
    fn from_step(step: Step) -> Self;
}

impl Operator for nvil::Operator {
    const STATIC_TAILS: bool = false;

    #[inline]
    fn step(self) -> Step {
        match self {
            Self::Switch(Switch::Call(label, dimension)) => Step::Call { label, dimension, g: 0 },
            Self::Switch(Switch::Actuals(label, dimension)) => Step::Actuals(label, dimension),
            Self::Case(dimension) => Step::Case(dimension),
        }
    }

    fn from_step(step: Step) -> Self {
        match step {
            Step::Call { label, dimension, .. } => Self::Switch(Switch::Call(label, dimension)),
            Step::Actuals(label, dimension) => Self::Switch(Switch::Actuals(label, dimension)),
            Step::Case(dimension) => Self::Case(dimension),
            Step::Act | Step::Gamma => unreachable!("NVIL has no static tails"),
        }
    }
}

impl Operator for flo::Operator {
    const STATIC_TAILS: bool = true;

    #[inline]
    fn step(self) -> Step {
        match self {
            Self::Call { g, label } => Step::Call { label, dimension: 0, g },
            Self::Act => Step::Act,
            Self::Gamma => Step::Gamma,
        }
    }

    fn from_step(step: Step) -> Self {
        match step {
            Step::Call { label, g, .. } => Self::Call { g, label },
            Step::Act => Self::Act,
            Step::Gamma => Self::Gamma,
            Step::Actuals(..) | Step::Case(_) => unreachable!("Flo has only `act`"),
        }
    }
}

/// The operator at the top of `e` and its operands, if it is an intensional one.
#[inline]
pub(super) fn split<O: Operator>(e: &Expr<O>) -> Option<(Step, &[Expr<O>])> {
    match e {
        Expr::Intensional(operator, operands) => Some((operator.step(), operands)),
        _ => None,
    }
}
