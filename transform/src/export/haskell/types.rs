//! Whether a module is plain, and the types in its signatures.

use super::Integers;
use educt_semantics::fl::sorts::{self, Sort};
use educt_semantics::fl::{Expr, Program};
use educt_semantics::il::Type;
use educt_semantics::op::Op;
use educt_semantics::value::Value;
use recursive::recursive;

/// The sort of each variable, if the program needs only Haskell's own integers and truth values.
pub(super) fn plain_sorts(program: &Program) -> Option<Vec<Sort>> {
    sorts::infer(program).filter(|sorts| {
        sorts.iter().all(is_plain_sort) && program.definitions().iter().all(|d| is_plain(&d.body))
    })
}

#[recursive]
fn is_plain_sort(sort: &Sort) -> bool {
    match sort {
        Sort::Number | Sort::Bool => true,
        Sort::Str | Sort::List => false,
        Sort::Function(parts) => parts.iter().all(is_plain_sort),
    }
}

#[recursive]
fn is_plain(e: &Expr) -> bool {
    match e {
        Expr::Var(_) | Expr::Const(Value::Bool(_)) => true,
        Expr::Const(Value::Number(n)) => n.is_integer(),
        Expr::Const(_) | Expr::Op(Op::Divide | Op::List | Op::Cons | Op::Hd | Op::Tl, ..) => false,
        Expr::Op(_, operands, _) | Expr::Call(_, operands) => operands.iter().all(is_plain),
    }
}

#[recursive]
pub(super) fn plain(sort: &Sort, integers: Integers) -> String {
    match (sort, integers) {
        (Sort::Function(parts), _) => arrow(parts.iter().map(|part| plain(part, integers))),
        (Sort::Bool, _) => "Bool".into(),
        (_, Integers::Machine) => "Int".into(),
        (_, Integers::Unbounded) => "Integer".into(),
    }
}

pub(super) fn arrow(parts: impl Iterator<Item = String>) -> String {
    format!("({})", parts.collect::<Vec<_>>().join(" -> "))
}

#[recursive]
pub(super) fn general(sigma: &Type) -> String {
    match sigma.parameters() {
        [] => "V".into(),
        parameters => arrow(parameters.iter().map(general).chain(["V".into()])),
    }
}
