//! Which functions are consumers, and which are producers.

use super::super::joins;
use super::is_small;
use crate::translate::generalised::core::{Arm, Definition, Expr};
use educt_semantics::names::Var;

/// The places of the formals that a function only examines, to pass a field on to some call.
pub(super) fn consumed(Definition { formals, body, .. }: &mut Definition) -> Vec<usize> {
    if !is_small(body) {
        return Vec::new();
    }
    let passes_on = |Arm { fields, body, .. }: &Arm| {
        let is_field = |e: &Expr| matches!(e, Expr::Var(x) if fields.contains(x));
        body.parts().any(|e| matches!(e, Expr::Call(_, all, _) if all.iter().any(is_field)))
    };
    let mut is_consumed = |x| {
        body.mentioned().filter(|&y| y == x).count() == 1
            && matches!(examination(body, x), Some(Expr::Case(_, arms)) if arms.iter().any(passes_on))
    };
    (0..formals.len()).filter(|&i| is_consumed(formals[i])).collect()
}

/// The `case` on `x` that gives the result of `e`, if to get there again costs next to nothing.
pub(super) fn examination(mut e: &mut Expr, x: Var) -> Option<&mut Expr> {
    let mut locals = Vec::new();
    loop {
        if matches!(e, Expr::Case(examined, _) if matches!(**examined, Expr::Var(y) if y == x)) {
            return Some(e);
        }
        let is_at_hand = |e: &Expr| match e {
            Expr::Var(y) => !locals.contains(y),
            _ => matches!(e, Expr::Literal(_)),
        };
        e = match e {
            Expr::Case(examined, arms) => {
                let is_cheap = match &**examined {
                    Expr::Primitive(_, operands, _) => operands.iter().all(is_at_hand),
                    examined => is_at_hand(examined),
                };
                &mut arms.iter_mut().find(|arm| is_cheap && arm.body.mentions(x))?.body
            }
            Expr::Let(definitions, body) => {
                locals.extend(definitions.iter().map(|&(y, _)| y));
                body
            }
            _ => return None,
        };
    }
}

/// Whether it is small, and has a constructor among its results.
pub(super) fn builds(e: &mut Expr) -> bool {
    is_small(e) && results(e).iter().any(|e| matches!(e, Expr::Construct(..)))
}

/// The expressions that can be the result of `e`. A jump stands for those of its definition.
pub(super) fn results(e: &mut Expr) -> Vec<&mut Expr> {
    let (joins, mut pending, mut results) = (joins(e), vec![e], Vec::new());
    while let Some(e) = pending.pop() {
        match e {
            Expr::Case(_, arms) => pending.extend(arms.iter_mut().map(|arm| &mut arm.body)),
            Expr::Let(definitions, body) => {
                let jumps = definitions.iter_mut().filter(|(x, _)| joins.contains(x));
                pending.extend(jumps.map(|(_, e)| e).chain([&mut **body]))
            }
            Expr::Var(x) if joins.contains(x) => {}
            _ => results.push(e),
        }
    }
    results
}
