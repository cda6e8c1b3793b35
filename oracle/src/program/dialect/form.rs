//! The forms that a dialect can have a template for. A new one needs a row here, and a place in
//! `write/lower.rs` that makes its nodes.

use super::template::Slot::*;
use super::template::Slots;
use educt_semantics::op::Op;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Program,
    Function,
    Value,
    LocalFunction,
    LocalValue,
    FunctionWhere,
    DeclareFunction,
    DeclareValue,
    Formal,
    Where,
    Call,
    CallFormal,
    Argument,
    UseFormal,
    UseValue,
    UseFunction,
    Number,
    Negative,
    True,
    False,
    String,
    Nil,
    Op(Op),
    Brackets,
    NumberType,
    TruthType,
    StringType,
    FunctionType,
}

/// What is written for a form that the file leaves out.
#[derive(Clone, Copy)]
pub(super) enum Otherwise {
    /// Nothing: programs do without it.
    Lacking,
    Text(&'static str),
    /// An earlier row's template.
    Like(Kind),
}

pub(super) struct Row {
    pub(super) kind: Kind,
    pub(super) key: &'static str,
    pub(super) slots: Slots,
    pub(super) otherwise: Otherwise,
}

const fn row(kind: Kind, key: &'static str, slots: Slots, otherwise: Otherwise) -> Row {
    Row { kind, key, slots, otherwise }
}

const fn operator(op: Op, key: &'static str, slots: Slots) -> Row {
    row(Kind::Op(op), key, slots, Otherwise::Lacking)
}

const NONE: Slots = Slots(&[], &[]);
const UNARY: Slots = Slots(&[A], &[]);
const BINARY: Slots = Slots(&[A, B], &[]);
const NAME: Slots = Slots(&[Name], &[]);
const CALL: Slots = Slots(&[Name, Arguments], &[]);
const FUNCTION: Slots = Slots(&[Name, Formals, Body], &[Type, Types]);
const VALUE: Slots = Slots(&[Name, Body], &[Type]);

#[rustfmt::skip]
pub(super) const FORMS: &[Row] = {
    use Otherwise::{Lacking, Like};
    let name = Otherwise::Text("{name}");
    &[
        row(Kind::Program, "program", Slots(&[Definitions], &[Result, Declarations, Type]), Lacking),
        row(Kind::Function, "function", FUNCTION, Lacking),
        row(Kind::Value, "value", VALUE, Lacking),
        row(Kind::LocalFunction, "local-function", FUNCTION, Like(Kind::Function)),
        row(Kind::LocalValue, "local-value", VALUE, Like(Kind::Value)),
        row(Kind::FunctionWhere, "function-where", Slots(&[Name, Formals, Definitions, Body], &[Declarations, Type, Types]), Lacking),
        row(Kind::DeclareFunction, "declare-function", Slots(&[Name], &[Formals, Type, Types]), Lacking),
        row(Kind::DeclareValue, "declare-value", Slots(&[Name], &[Type]), Lacking),
        row(Kind::Formal, "formal", Slots(&[Name], &[Type]), name),
        row(Kind::Where, "where", Slots(&[Definitions, Body], &[Declarations]), Lacking),
        row(Kind::Call, "call", CALL, Lacking),
        row(Kind::CallFormal, "call-formal", CALL, Like(Kind::Call)),
        row(Kind::Argument, "argument", UNARY, Lacking),
        row(Kind::UseFormal, "use-formal", NAME, name),
        row(Kind::UseValue, "use-value", NAME, name),
        row(Kind::UseFunction, "use-function", NAME, name),
        row(Kind::Number, "number", Slots(&[Digits], &[]), Otherwise::Text("{digits}")),
        row(Kind::Negative, "negative", Slots(&[Digits], &[]), Lacking),
        row(Kind::True, "true", NONE, Otherwise::Text("true")),
        row(Kind::False, "false", NONE, Otherwise::Text("false")),
        row(Kind::String, "string", Slots(&[Text], &[]), Lacking),
        row(Kind::Nil, "nil", NONE, Lacking),
        operator(Op::If, "if", Slots(&[A, B, C], &[])),
        operator(Op::Or, "or", BINARY),
        operator(Op::And, "and", BINARY),
        operator(Op::Not, "not", UNARY),
        operator(Op::Eq, "eq", BINARY),
        operator(Op::Ne, "ne", BINARY),
        operator(Op::Lt, "lt", BINARY),
        operator(Op::Le, "le", BINARY),
        operator(Op::Gt, "gt", BINARY),
        operator(Op::Ge, "ge", BINARY),
        operator(Op::Add, "add", BINARY),
        operator(Op::Sub, "sub", BINARY),
        operator(Op::Mul, "mul", BINARY),
        operator(Op::Divide, "divide", BINARY),
        operator(Op::Div, "div", BINARY),
        operator(Op::Mod, "mod", BINARY),
        operator(Op::Neg, "neg", UNARY),
        operator(Op::List, "list", Slots(&[Elements], &[])),
        operator(Op::Cons, "cons", BINARY),
        operator(Op::Hd, "hd", UNARY),
        operator(Op::Tl, "tl", UNARY),
        row(Kind::Brackets, "brackets", UNARY, Otherwise::Text("({a})")),
        row(Kind::NumberType, "number-type", NONE, Lacking),
        row(Kind::TruthType, "truth-type", NONE, Lacking),
        row(Kind::StringType, "string-type", NONE, Lacking),
        row(Kind::FunctionType, "function-type", Slots(&[Types, Type], &[]), Lacking),
    ]
};

impl Kind {
    /// Its name in a file.
    pub(super) fn key(self) -> &'static str {
        FORMS.iter().find(|row| row.kind == self).map_or("", |row| row.key)
    }

    /// Whether brackets can go round it.
    pub(super) fn is_expression(self) -> bool {
        matches!(
            self,
            Self::Where
                | Self::Call
                | Self::CallFormal
                | Self::Argument
                | Self::UseFormal
                | Self::UseValue
                | Self::UseFunction
                | Self::Number
                | Self::Negative
                | Self::True
                | Self::False
                | Self::String
                | Self::Nil
                | Self::Op(_)
        )
    }
}
