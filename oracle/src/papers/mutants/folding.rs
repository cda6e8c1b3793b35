//! Faults in constant folding.

use super::Mutant;
use super::parts::{checked, fault};
use crate::evaluate::builtin::Part;
use educt_semantics::op::Op;
use educt_semantics::value::Value;
use educt_transform::optimise::Operand::{Const, Variable};
use educt_transform::optimise::{Folded, Operand, Pass, fold};

/// Folds with `wrong` where both operands are machine integers and it has an answer.
fn on_integers(
    op: Op,
    operands: &[Operand<'_>],
    wrong: fn(Op, i64, i64) -> Option<i64>,
) -> Option<Folded> {
    let integer = match operands {
        [Const(a), Const(b)] => a.as_i64().zip(b.as_i64()).and_then(|(a, b)| wrong(op, a, b)),
        _ => None,
    };
    integer.map(|n| Folded::Const(n.into())).or_else(|| fold(op, operands))
}

fn is_zero(operand: &Operand<'_>) -> bool {
    matches!(operand, Const(value) if value.as_i64() == Some(0))
}

pub(super) fn mutants() -> Vec<Mutant> {
    vec![
        fault(
            "fold/div-truncates",
            "`div` is folded by rounding towards zero",
            "result = -7 div 2",
            |p, m| {
                checked(Part::Alone(Pass::Fold), p, m, |o| {
                    o.fold = |op, xs| {
                        on_integers(op, xs, |op, a, b| a.checked_div(b).filter(|_| op == Op::Div))
                    };
                })
            },
        ),
        fault(
            "fold/mod-is-never-negative",
            "`mod` is folded to the Euclidean remainder",
            "result = 7 mod -2",
            |p, m| {
                checked(Part::Alone(Pass::Fold), p, m, |o| {
                    o.fold = |op, xs| {
                        on_integers(op, xs, |op, a, b| {
                            a.checked_rem_euclid(b).filter(|_| op == Op::Mod)
                        })
                    };
                })
            },
        ),
        fault(
            "fold/wraps-at-64-bits",
            "A difference of machine integers is folded with wrap-around",
            "result = -9223372036854775807 - 2",
            |p, m| {
                checked(Part::Alone(Pass::Fold), p, m, |o| {
                    o.fold = |op, xs| {
                        on_integers(op, xs, |op, a, b| (op == Op::Sub).then(|| a.wrapping_sub(b)))
                    };
                })
            },
        ),
        fault(
            "fold/smallest-quotient",
            "The smallest 64-bit integer `div` -1 is folded to itself",
            "result = -9223372036854775808 div -1",
            |p, m| {
                checked(Part::Alone(Pass::Fold), p, m, |o| {
                    o.fold = |op, xs| {
                        on_integers(op, xs, |op, a, b| {
                            (op == Op::Div && b == -1).then(|| a.wrapping_neg())
                        })
                    };
                })
            },
        ),
        fault(
            "fold/times-zero",
            "`x * 0` becomes 0, though x may be undefined",
            "result = hd([]) * 0",
            |p, m| {
                checked(Part::Alone(Pass::Fold), p, m, |o| {
                    o.fold = |op, xs| match op {
                        Op::Mul if xs.iter().any(is_zero) => Some(Folded::Const(0.into())),
                        _ => fold(op, xs),
                    };
                })
            },
        ),
        fault(
            "fold/equal-branches",
            "A conditional with equal branches loses its condition",
            "result = if hd([]) then 1 else 1",
            |p, m| {
                checked(Part::Alone(Pass::Fold), p, m, |o| {
                    o.fold = |op, xs| match (op, xs) {
                        (Op::If, [_, yes @ (Const(_) | Variable(_)), no]) if yes == no => {
                            Some(Folded::Operand(1))
                        }
                        _ => fold(op, xs),
                    };
                })
            },
        ),
        fault(
            "propagate/any-condition",
            "A constant condition that is not `false` counts as true",
            "result = if c then 1 else 2\nc = 0",
            |p, m| {
                checked(Part::Alone(Pass::Propagate), p, m, |o| {
                    o.propagate = |op, xs| match (op, xs) {
                        (Op::If, [Const(test), ..]) if **test != Value::Bool(false) => {
                            Some(Folded::Operand(1))
                        }
                        _ => fold(op, xs),
                    };
                })
            },
        ),
        fault(
            "propagate/plus-zero",
            "`x + 0` becomes x, though x may be no number",
            "result = f(true)\nf(x) = x + 0",
            |p, m| {
                checked(Part::Alone(Pass::Propagate), p, m, |o| {
                    o.propagate = |op, xs| match (op, xs) {
                        (Op::Add, [Variable(_), unit]) if is_zero(unit) => Some(Folded::Operand(0)),
                        _ => fold(op, xs),
                    };
                })
            },
        ),
        fault(
            "propagate/equal-to-itself",
            "`x == x` becomes true, though x may be undefined",
            "result = f(hd([]))\nf(x) = x == x",
            |p, m| {
                checked(Part::Alone(Pass::Propagate), p, m, |o| {
                    o.propagate = |op, xs| match (op, xs) {
                        (Op::Eq, [Variable(a), Variable(b)]) if a == b => {
                            Some(Folded::Const(true.into()))
                        }
                        _ => fold(op, xs),
                    };
                })
            },
        ),
    ]
}
