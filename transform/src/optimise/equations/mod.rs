//! Passes over plain equations. They rest on laws of the operators alone, so any program will do.

pub(super) mod cancel;
pub(super) mod closed;
pub(super) mod dimensions;
pub(super) mod fold;
pub(super) mod idle;
pub(super) mod prune;

use educt_semantics::de::{Expr, Program};

/// The operands of `e`, to be changed in place.
fn operands_mut<O>(e: &mut Expr<O>) -> &mut [Expr<O>] {
    match e {
        Expr::Var(_) | Expr::Const(_) => &mut [],
        Expr::Op(_, operands, _) | Expr::Intensional(_, operands) => operands,
    }
}

/// Takes an expression out of its place.
fn take<O>(e: &mut Expr<O>) -> Expr<O> {
    std::mem::replace(e, Expr::Const(0.into()))
}

/// The right side of each equation, to be changed in place.
fn bodies_mut<O>(program: &mut Program<O>) -> impl Iterator<Item = &mut Expr<O>> {
    program.bodies.iter_mut().flatten()
}
