//! Calls that have a value at the empty world are replaced by it.
//!
//! Every operator that reads a list is ⊥ on the empty one. So an evaluation that succeeds at the empty
//! world read only the labels that it supplied itself, and goes the same way at every world.

use super::operands_mut;
use crate::optimise::step::{Operator, Step, split};
use educt_semantics::de::{Expr, Program};
use educt_semantics::value::Value;
use recursive::recursive;

/// Replaces each outermost `call` for which `evaluate` gives the value of `result = call…`.
pub(crate) fn replace_closed_calls<O: Operator>(
    program: &mut Program<O>,
    evaluate: &mut dyn FnMut(&Program<O>) -> Option<Value>,
) {
    let mut is_called = vec![false; program.bodies.len()];
    for e in program.equations().flat_map(|(_, body)| body.subexpressions()) {
        if let Some((Step::Call { .. }, [Expr::Var(var)])) = split(e) {
            is_called[var.index()] = true;
        }
    }
    let mut probe = program.clone();
    probe.result = probe.names.fresh("call");
    probe.bodies.push(None);
    for (body, is_called) in program.bodies.iter_mut().zip(is_called) {
        // The arms of a formal that is a function must stay calls, or the shape is lost.
        let is_function_formal =
            |body: &Expr<O>| is_called && split(body).is_some_and(|(step, _)| step.selects());
        let Some(body) = body.as_mut().filter(|body| !is_function_formal(body)) else { continue };
        each_call(body, &mut |call| {
            probe.bodies[probe.result.index()] = Some(call.clone());
            if let Some(value) = evaluate(&probe) {
                *call = Expr::Const(value);
            }
        });
    }
}

#[recursive]
fn each_call<O: Operator>(e: &mut Expr<O>, visit: &mut dyn FnMut(&mut Expr<O>)) {
    match split(e) {
        Some((Step::Call { .. }, _)) => visit(e),
        _ => operands_mut(e).iter_mut().for_each(|operand| each_call(operand, visit)),
    }
}
