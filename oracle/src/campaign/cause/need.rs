//! The things that a program can need in order to fail, and how to do without each.

use crate::program::profile::spelling::{self, is_negative_literal, operator};
use crate::{Feature, Profile, Program};
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;
use serde::{Deserialize, Serialize};
use std::fmt;

/// One thing that a program has, without which it does not fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Need {
    Operator(#[serde(with = "by_name")] Op),
    Feature(Feature),
    /// A negative number, however it is written.
    Sign,
    /// A number that does not fit in a signed integer of this many bits.
    Bits(u32),
    /// A function of at least this order.
    Order(u32),
    /// A function of at least this many formals.
    Formals(u32),
    /// At least this many calls in progress.
    Depth(u32),
    /// At least this many nodes.
    Nodes(u32),
}

impl Need {
    /// `profile`, less this.
    pub(super) fn avoided(self, profile: Profile) -> Profile {
        match self {
            Self::Operator(op) => profile.without_operator(op),
            Self::Feature(Feature::Div) => {
                profile.without_operator(Op::Div).without_operator(Op::Mod)
            }
            Self::Feature(feature) => profile.without(feature),
            Self::Sign => profile,
            Self::Bits(bits) => profile.int_bits(bits),
            Self::Formals(least) => profile.max_arity(least.saturating_sub(1)),
            Self::Depth(least) => profile.max_depth(least.saturating_sub(1)),
            Self::Nodes(least) => profile.max_nodes(least.saturating_sub(1)),
            Self::Order(order) => profile.max_order(order.saturating_sub(1)),
        }
    }

    /// Whether `program` may have it. A sign cannot be seen in the text.
    pub(super) fn is_in(self, program: &Program) -> bool {
        self == Self::Sign || !self.avoided(Profile::default()).admits(program)
    }

    /// Whether it is written at `term`, which can be put another way.
    pub(super) fn is_at(self, term: &Term) -> bool {
        match self {
            Self::Operator(op) => operator(term) == Some(op),
            Self::Feature(Feature::NegativeLiterals) => is_negative_literal(term),
            _ => false,
        }
    }

    /// Whether any program can be rewritten without it.
    pub(super) fn is_spelling(self) -> bool {
        matches!(self, Self::Operator(_) | Self::Feature(Feature::Div | Feature::NegativeLiterals))
    }

    /// Whether a small program often has it only to hold the rest together.
    pub(super) fn is_scaffolding(self) -> bool {
        use Feature::*;
        matches!(
            self,
            Self::Order(_)
                | Self::Formals(..3)
                | Self::Feature(MixedSorts | Recursion | ReusedNames | LooseClauses | Globals)
        )
    }

    /// Whether nearly all programs have it, and those without it are a poor test of anything else.
    pub(super) fn is_dear(self) -> bool {
        matches!(self, Self::Operator(Op::If) | Self::Order(1) | Self::Feature(Feature::Recursion))
    }

    /// Whether the two are the same but for a threshold, which shrinking finds only roughly.
    pub(super) fn is_like(self, other: Self) -> bool {
        use Need::*;
        self == other
            || matches!(
                (self, other),
                (Bits(_), Bits(_))
                    | (Formals(3..), Formals(3..))
                    | (Depth(_), Depth(_))
                    | (Nodes(_), Nodes(_))
            )
    }
}

impl fmt::Display for Need {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Operator(Op::Neg) => f.write_str("unary `-`"),
            Self::Operator(Op::List) => f.write_str("a list literal"),
            Self::Operator(op) => write!(f, "`{}`", op.symbol()),
            Self::Sign => f.write_str("a negative number"),
            Self::Bits(bits) => write!(f, "a number that does not fit in {bits} bits"),
            Self::Formals(least) => write!(f, "a function of {least} formals"),
            Self::Depth(least) => write!(f, "{least} calls in progress"),
            Self::Nodes(least) => write!(f, "a program of {least} nodes"),
            Self::Order(1) => f.write_str("a function"),
            Self::Order(order) => write!(f, "a function of order {order}"),
            Self::Feature(feature) => f.write_str(match feature {
                Feature::Div => "`div` or `mod`",
                Feature::NegativeLiterals => "a negative literal",
                Feature::Lists => "a list",
                Feature::Strings => "a string",
                Feature::Rationals => "a fraction",
                Feature::MixedSorts => "values of mixed sorts",
                Feature::Undefined => "an undefined result",
                Feature::Laziness => "an argument or a global that must not be evaluated",
                Feature::ReusedNames => "a reused name",
                Feature::Globals => "a nullary definition",
                Feature::LooseClauses => "a where-clause on an operand or a nullary definition",
                other => return f.write_str(&other.name()),
            }),
        }
    }
}

/// An operator in a report, by its name in `--without`.
mod by_name {
    use super::{Op, spelling};
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub(super) fn serialize<S: Serializer>(op: &Op, serializer: S) -> Result<S::Ok, S::Error> {
        spelling::operators()
            .find(|(known, _)| known == op)
            .map(|(_, name)| name)
            .serialize(serializer)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Op, D::Error> {
        let name = String::deserialize(deserializer)?;
        let op = spelling::operators().find(|(_, known)| *known == name).map(|(op, _)| op);
        op.ok_or_else(|| serde::de::Error::custom(format!("there is no operator `{name}`")))
    }
}
