//! The synchronic semantics of IL and NVIL (Rondogiannis and Wadge 1999, §6.1).
//!
//! A variable of type σ denotes a world-indexed family of ordinary type-σ objects (Definition 6.5),
//! and an application samples the function and its arguments at the same world.
//!
//! `e` is an expression, `u` an environment, `w` a world, `d` the arguments, `k` an index of the chain.

use super::{Binding, Expr, Program, World};
use crate::budget::Meter;
use crate::chain::{Approximant, Memo};
use crate::denotation::{Denotation, Lazy, with_arguments};
use crate::names::Var;
use crate::outcome::{Bottom, Element};
use recursive::recursive;

crate::rules! {
    /// The clauses of Definition 6.8, and NVIL's extra one.
    pub enum Clause in "synchronic" {
        Variable = "f",
        Constant = "c(E…)",
        Call = "Q(f)(E…)",
        Switch = "Q(E)",
        Case = "case(E…)",
    }
}

/// Definition 6.10: the program's meaning ũ(result) at `w`, or an approximant of it.
pub fn meaning(program: &Program, w: &World, wanted: Approximant, meter: &Meter) -> Element {
    apply(program, &Expr::Var(program.result()), w, &[], wanted, meter)
}

/// ⟦e⟧*(ũ)(w)(d), for an expression over the program's defined variables.
pub fn apply(
    program: &Program,
    e: &Expr,
    w: &World,
    d: &[&dyn Denotation],
    wanted: Approximant,
    meter: &Meter,
) -> Element {
    let chain = Chain {
        program,
        meter,
        memo: Memo::with_capacity(wanted, 4 * program.definitions().len()),
    };
    wanted.of(|k| expression(e, &Environment { chain: &chain, k, formals: &[] }, w, d))
}

struct Chain<'p> {
    program: &'p Program,
    meter: &'p Meter,
    memo: Memo<(Var, World)>,
}

/// ũₖ[x₀/d₀^∞, …, xₙ₋₁/dₙ₋₁^∞]
struct Environment<'a> {
    chain: &'a Chain<'a>,
    k: u64,
    formals: &'a [&'a dyn Denotation],
}

impl Environment<'_> {
    /// u(f)(w)(d), by Theorem 6.1.
    fn apply(&self, f: Var, w: &World, d: &[&dyn Denotation]) -> Element {
        let Chain { program, meter, memo } = self.chain;
        match program.binding(f) {
            // Definition 6.9: d^∞ is the same at every world.
            Binding::Formal(position) => self.formals[position].apply(d),
            Binding::Free => Err(Bottom::unbound(program.name(f))),
            Binding::Defined(_) if self.k == 0 => Err(Bottom::Approximant),
            Binding::Defined(index) => {
                let u = Environment { chain: self.chain, k: self.k - 1, formals: d };
                let body = || expression(&program.definitions()[index].body, &u, w, &[]);
                match d {
                    [] => memo.get((f, w.clone()), self.k, program.name(f), meter, body),
                    _ => body(),
                }
            }
        }
    }
}

/// Definition 6.8: ⟦e⟧*(u)(w), applied to `d` if it is a function.
#[recursive]
fn expression(e: &Expr, u: &Environment<'_>, w: &World, d: &[&dyn Denotation]) -> Element {
    let meter = u.chain.meter;
    let _frame = meter.frame()?;
    match e {
        Expr::Var(f) => {
            meter.fire(Clause::Variable);
            u.apply(*f, w, d)
        }
        Expr::Const(c) => Ok(c.clone()),
        // Definition 6.6: a constant means the same at every world.
        Expr::Op(c, operands, origin) => {
            meter.fire(Clause::Constant);
            c.interpret(operands, *origin, meter, |e| expression(e, u, w, &[]))
        }
        // Lemma 8.1: Q(a)(w) = a(w ⇓ Q). The arguments stay at w.
        Expr::Call(q, f, arguments) => {
            meter.fire(Clause::Call);
            let sample = |e| argument(e, u, w);
            with_arguments(arguments, sample, meter, |d| u.apply(*f, &w.switch(q)?, d))
        }
        Expr::Switch(q, e) => {
            meter.fire(Clause::Switch);
            expression(e, u, &w.switch(q)?, d)
        }
        Expr::Case(m, arms) => {
            meter.fire(Clause::Case);
            expression(w.case(*m, arms)?, u, w, d)
        }
    }
}

/// ⟦e⟧*(u)(w) as an object to pass.
fn argument<'a>(
    e: &'a Expr,
    u: &'a Environment<'a>,
    w: &'a World,
) -> Lazy<'a, impl Fn(&[&dyn Denotation]) -> Element> {
    match e {
        Expr::Var(x) if let Binding::Formal(i) = u.chain.program.binding(*x) => {
            Lazy::Known(u.formals[i])
        }
        _ => Lazy::new(move |d: &[&dyn Denotation]| expression(e, u, w, d)),
    }
}
