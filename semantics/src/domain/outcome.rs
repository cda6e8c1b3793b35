//! How an evaluation ends.

use crate::budget::{Limit, Meter};
use crate::diagnostic::{Origin, Span};
use crate::names::Name;
use crate::observation::Observation;
use crate::value::Value;
use std::borrow::Cow;
use std::fmt;

/// What an evaluator says that a program means.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// A value.
    Value(Observation),
    /// ⊥, for certain: stuck, or a value that needs itself.
    Undefined(Reason),
    /// Cid's ⊤: a unification failed.
    Error(Reason),
    /// A budget ran out. The meaning is at least the observation.
    Unknown(Limit, Observation),
}

/// The kind of a [`Reason`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// An operator has no value on its operands.
    Operator,
    /// A value needs itself.
    Cycle,
    /// An intensional operator has no value at this world, as when the check of `actuals` fails.
    World,
    /// A variable has no value.
    Unbound,
    /// Two constraints contradict each other.
    Clash,
    /// The evaluator did not say.
    Unstated,
}

/// Why and where an evaluator got stuck. Reasons are for people: verdicts do not compare them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    /// The kind of fault.
    pub cause: Cause,
    /// The fault in words.
    pub message: Cow<'static, str>,
    /// The place in the source, where it is known.
    #[doc(hidden)]
    pub span: Option<Span>,
    /// Further places, such as the other side of a clash.
    #[doc(hidden)]
    pub other_spans: Vec<Span>,
    /// The variable whose equation got stuck, where there is no place.
    #[doc(hidden)]
    pub equation: Option<Name>,
}

impl Reason {
    /// A reason with no place.
    pub fn new(cause: Cause, message: impl Into<Cow<'static, str>>) -> Self {
        Self { cause, message: message.into(), span: None, other_spans: Vec::new(), equation: None }
    }

    /// The same reason at `origin`, unless it has a place already.
    #[doc(hidden)]
    pub fn at(self, Origin(span): Origin) -> Self {
        Self { span: self.span.or((span != Span::default()).then_some(span)), ..self }
    }

    /// The same reason, followed by one that may explain it.
    #[doc(hidden)]
    pub fn beside(mut self, other: Self) -> Self {
        self.message = format!("{}; elsewhere {}", self.message, other.message).into();
        self.and_at(Origin(other.span.unwrap_or_default()))
    }

    /// The same reason with one more place, unless it overlaps one of the others.
    #[doc(hidden)]
    pub fn and_at(mut self, Origin(span): Origin) -> Self {
        let overlaps = |known: &Span| span.start < known.end && known.start < span.end;
        if span != Span::default() && !self.span.iter().chain(&self.other_spans).any(overlaps) {
            self.other_spans.push(span);
        }
        self
    }
}

impl Default for Reason {
    fn default() -> Self {
        Self::new(Cause::Unstated, "")
    }
}

impl Outcome {
    /// `undefined`, with no reason given.
    pub fn undefined() -> Self {
        Self::Undefined(Reason::default())
    }

    /// `error`, with no reason given.
    pub fn error() -> Self {
        Self::Error(Reason::default())
    }

    /// Whether it is anything but `unknown`.
    pub fn is_definite(&self) -> bool {
        !matches!(self, Self::Unknown(..))
    }

    /// Whether both are definite and the same, as far as both were observed.
    pub fn agrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Value(a), Self::Value(b)) => a.matches(b),
            (Self::Undefined(_), Self::Undefined(_)) | (Self::Error(_), Self::Error(_)) => true,
            _ => false,
        }
    }

    /// Whether the two cannot describe one program. Two lower bounds contradict each other where no
    /// value lies above both.
    pub fn contradicts(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Unknown(_, a), Self::Unknown(_, b)) => !a.is_compatible_with(b),
            (Self::Unknown(_, bound), definite) | (definite, Self::Unknown(_, bound)) => {
                match definite {
                    Self::Value(value) => !bound.approximates(value),
                    Self::Undefined(_) => *bound != Observation::Unbound,
                    _ => false,
                }
            }
            _ => !self.agrees_with(other),
        }
    }

    /// The outcome of an evaluation in the flat domain. A value too large to print is `unknown`.
    #[doc(hidden)]
    pub fn of(element: Element, meter: &Meter) -> Self {
        const BYTES_PER_WORD: u64 = 64;
        match element {
            Ok(value) if value.words() > meter.budget().memory / BYTES_PER_WORD => {
                Limit::Memory.into()
            }
            Ok(value) => value.into(),
            Err(Bottom::Certain(reason)) => Self::Undefined(*reason),
            Err(Bottom::Approximant) => Limit::Fuel.into(),
            Err(Bottom::Exhausted(limit)) => limit.into(),
        }
    }
}

impl From<Value> for Outcome {
    fn from(value: Value) -> Self {
        Self::Value((&value).into())
    }
}

impl From<Limit> for Outcome {
    fn from(limit: Limit) -> Self {
        Self::Unknown(limit, Observation::Unbound)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            Self::Undefined(_) => f.write_str("undefined"),
            Self::Error(_) => f.write_str("error"),
            Self::Unknown(..) => f.write_str("unknown"),
        }
    }
}

/// An element of the flat domain D.
pub type Element = Result<Value, Bottom>;

/// ⊥, with what is known about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bottom {
    /// It is ⊥ in the least fixpoint too.
    Certain(Box<Reason>),
    /// It is the ⊥ that a chain starts from. A later approximant may be defined.
    Approximant,
    /// A budget ran out.
    Exhausted(Limit),
}

impl Bottom {
    /// The same, at `origin` unless it has a place already.
    pub fn at(self, origin: Origin) -> Self {
        match self {
            Self::Certain(reason) => reason.at(origin).into(),
            other => other,
        }
    }

    /// The same, in the equation for `variable` unless it has a place already.
    #[cold]
    pub fn within(mut self, variable: &Name) -> Self {
        if let Self::Certain(reason) = &mut self
            && reason.span.is_none()
        {
            reason.equation.get_or_insert_with(|| variable.clone());
        }
        self
    }

    /// The ⊥ of a variable whose value needs that same value.
    pub fn cycle(name: &str) -> Self {
        Reason::new(Cause::Cycle, format!("the value of `{name}` needs itself")).into()
    }

    /// The ⊥ of a variable with no definition.
    pub fn unbound(name: &str) -> Self {
        Reason::new(Cause::Unbound, format!("`{name}` has no value")).into()
    }
}

impl From<Reason> for Bottom {
    fn from(reason: Reason) -> Self {
        Self::Certain(Box::new(reason))
    }
}

impl From<Limit> for Bottom {
    #[inline]
    fn from(limit: Limit) -> Self {
        Self::Exhausted(limit)
    }
}
