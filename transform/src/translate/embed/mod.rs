//! From list-free FL of any order to Cid.
//!
//! Cid is first-order and evaluates every argument. So functions that are passed become tags, and an
//! argument that may not be needed waits for a logic variable that its first use binds.
//!
//! The embedding preserves the meaning exactly. If the source has a value, the Cid program terminates
//! with that value. If it is ⊥, the Cid result stays unbound, and no unification fails. Cid evaluates
//! the operands of an operator side by side, so it may then run for ever where a sequential evaluator
//! stops at the first stuck operand.

mod defunctionalise;
mod encode;
mod globals;
mod passing;
#[cfg(test)]
mod tests;

pub use defunctionalise::defunctionalise;
pub use encode::encode;
pub use passing::{Mode, Passing};

use educt_semantics::coverage::Coverage;
use educt_semantics::diagnostic::{Checked, Diagnostic, Origin, Span};
use educt_semantics::fl::{Expr, Program};
use educt_semantics::op::Op;
use educt_semantics::rules;
use educt_semantics::syntax::Term;
use educt_semantics::value::Value;

rules! {
    /// The cases of the embedding.
    pub enum Rule in "embedding into Cid" {
        Tag = "a function passed becomes a tag",
        Dispatch = "a call of a formal dispatches on its tag",
        NoCandidate = "a call of a formal for which no function is passed",
        Eager = "an argument is evaluated at the call",
        Delay = "an argument is delayed",
        Ready = "a value is passed as a promise already kept",
        Share = "a promise is passed on",
        ForceFormal = "a delayed formal is demanded",
        ForceGlobal = "a global is demanded",
        ConstantGlobal = "a constant global is written in place",
        PassGlobals = "a call passes the globals",
    }
}

/// The Cid program that means what `source` means, in surface syntax.
pub fn embed(source: &Program, rules: &mut Coverage) -> Checked<Term> {
    refuse_lists(source)?;
    let first_order = defunctionalise(source, rules);
    Ok(encode(&first_order, &Passing::of(&first_order), rules))
}

/// Refuses a program that mentions a list, which no Cid array can stand for.
pub fn refuse_lists(source: &Program) -> Checked<()> {
    let list = source.definitions().iter().flat_map(|d| parts(&d.body)).find_map(|e| match e {
        Expr::Op(Op::Cons | Op::Hd | Op::Tl | Op::List, _, Origin(span)) => Some(*span),
        Expr::Const(Value::List(_)) => Some(Span::default()),
        _ => None,
    });
    let Some(span) = list else { return Ok(()) };
    let refusal = Diagnostic::new("only a program without lists can be embedded in Cid")
        .hint("a list with an undefined element is undefined, and a Cid array is not");
    Err(if span == Span::default() { refusal } else { refusal.label(span, "a list") })
}

/// `e` and every expression inside it.
fn parts(e: &Expr) -> impl Iterator<Item = &Expr> {
    let mut pending = vec![e];
    std::iter::from_fn(move || {
        let e = pending.pop()?;
        if let Expr::Op(_, operands, _) | Expr::Call(_, operands) = e {
            pending.extend(operands.iter().rev());
        }
        Some(e)
    })
}
