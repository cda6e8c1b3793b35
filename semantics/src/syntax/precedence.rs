//! How tightly operators bind, for the parser and the printer alike.

use crate::op::Op;

/// Loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// A conditional without `fi`, whose else-branch reaches as far right as it can.
    Open,
    Or,
    And,
    Not,
    Comparison,
    Cons,
    Sum,
    Product,
    Prefix,
    Atom,
}

/// The level of an infix operator, and the least levels of its left and right operands.
pub(super) fn infix(op: Op) -> Option<[Level; 3]> {
    use Level::*;
    Some(match op {
        Op::Or => [Or, Or, And],
        Op::And => [And, And, Not],
        Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge => [Comparison, Cons, Cons],
        Op::Cons => [Cons, Sum, Cons],
        Op::Add | Op::Sub => [Sum, Sum, Product],
        Op::Mul | Op::Divide | Op::Div | Op::Mod => [Product, Product, Prefix],
        Op::If | Op::Not | Op::Neg | Op::Hd | Op::Tl | Op::List => return None,
    })
}
