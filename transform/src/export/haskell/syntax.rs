//! Which of Haskell's forms an expression takes, and how tightly that binds (Haskell 2010, §3, §4.4.2).

use crate::export::spelling::Dice;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// A conditional or a `let`, which reaches as far right as it can.
    Open,
    Or,
    And,
    Comparison,
    /// A minus sign binds like a subtraction.
    Sum,
    Product,
    Application,
    Atom,
}

pub(super) enum Syntax<'t> {
    Literal(&'t Value, Level),
    Variable(&'t str),
    /// A function on the operands.
    Application(String),
    /// The operator's level, and the least levels of its two operands.
    Infix(&'static str, [Level; 3]),
    /// What is written before a negated operand.
    Minus(&'static str),
    If,
    List,
    Let,
}

impl Syntax<'_> {
    pub(super) fn level(&self) -> Level {
        match self {
            Self::Literal(_, level) | Self::Infix(_, [level, ..]) => *level,
            Self::Variable(_) => Level::Atom,
            Self::Application(_) | Self::List => Level::Application,
            Self::Minus(_) => Level::Sum,
            Self::If | Self::Let => Level::Open,
        }
    }
}

/// `is_plain` says that the module has Haskell's own integers and truth values.
pub(super) fn of(e: &Term, dice: Dice, is_plain: bool) -> Syntax<'_> {
    match &e.form {
        Form::Const(value) if !is_plain => Syntax::Literal(value, Level::Application),
        Form::Const(value @ Value::Number(n)) if n.is_negative() => {
            Syntax::Literal(value, Level::Sum)
        }
        Form::Const(value) => Syntax::Literal(value, Level::Atom),
        Form::Name(x) => Syntax::Variable(x),
        Form::Call(f) => Syntax::Application(f.to_string()),
        Form::Op(op) if is_plain => plain_operator(*op, dice.spelling(2) == 1),
        Form::Op(Op::List) => Syntax::List,
        Form::Op(op) => Syntax::Application(format!("op{op:?}")),
        Form::Where => Syntax::Let,
        _ => unreachable!("the program is one of FL or Iswum"),
    }
}

/// The other spellings bring in no name that the plain ones lack, since a subject may have no more.
fn plain_operator(op: Op, is_other: bool) -> Syntax<'static> {
    use Level::*;
    let product = [Product, Product, Application];
    match op {
        Op::If => Syntax::If,
        Op::Neg => Syntax::Minus(if is_other { "-" } else { "0 - " }),
        Op::Or => Syntax::Infix("||", [Or, And, Or]),
        Op::And => Syntax::Infix("&&", [And, Comparison, And]),
        Op::Ne => Syntax::Infix("/=", [Comparison, Sum, Sum]),
        Op::Eq | Op::Lt | Op::Le | Op::Gt | Op::Ge => {
            Syntax::Infix(op.symbol(), [Comparison, Sum, Sum])
        }
        Op::Add | Op::Sub => Syntax::Infix(op.symbol(), [Sum, Sum, Product]),
        Op::Mul => Syntax::Infix("*", product),
        Op::Div if !is_other => Syntax::Infix("`div`", product),
        Op::Mod if !is_other => Syntax::Infix("`mod`", product),
        _ => Syntax::Application(op.symbol().into()),
    }
}
