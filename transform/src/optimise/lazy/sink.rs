//! Moves a local into the one arm that uses it. The other arms then make no suspension for it, and
//! that arm may be strict in it.

use super::Optimisation;
use crate::translate::generalised::core::{Expr, Program};
use educt_semantics::budget::Meter;
use educt_semantics::names::Var;
use recursive::recursive;

/// Each step reads all that is below it, so a local takes no more than this many.
const MOST_STEPS: usize = 16;

pub(super) fn run(program: &mut Program, meter: &Meter) {
    program.definitions.iter_mut().for_each(|definition| expression(&mut definition.body, meter));
}

#[recursive]
fn expression(e: &mut Expr, meter: &Meter) {
    e.children().into_iter().for_each(|e| expression(e, meter));
    let mut place = e;
    for _ in 0..MOST_STEPS {
        let Expr::Let(definitions, body) = place else { return };
        let &[(x, _)] = definitions.as_slice() else { return };
        let Some(arm) = only_arm(body, x) else { return };
        meter.fire(Optimisation::Sink);
        *arm = Expr::Let(std::mem::take(definitions), arm.take().into());
        *place = body.take();
        let Some(arm) = only_arm(place, x) else { return };
        place = arm;
    }
}

/// The arm that has all the uses of `x`, in the `case` that `e` is under some other `let`s.
fn only_arm(mut e: &mut Expr, x: Var) -> Option<&mut Expr> {
    for _ in 0..MOST_STEPS {
        match e {
            Expr::Let(others, body) => {
                others.iter().all(|(_, e)| !e.mentions(x)).then_some(())?;
                e = body
            }
            Expr::Case(examined, arms) => {
                (!examined.mentions(x)).then_some(())?;
                let mut users = arms.iter_mut().map(|arm| &mut arm.body).filter(|e| e.mentions(x));
                return users.next().filter(|_| users.next().is_none());
            }
            _ => break,
        }
    }
    None
}
