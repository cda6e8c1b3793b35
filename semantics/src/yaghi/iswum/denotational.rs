//! The extensional semantics of Iswum, which is Iswim's (§1): a where-clause extends the environment
//! by the least solution of its definitions.
//!
//! `e` is an expression, `u` an environment and `d` the arguments. One index `k` counts along the
//! chains of all the nested fixpoints together, which leaves their limit as it is.

use super::{Definition, Expr, Program};
use crate::budget::Meter;
use crate::chain::{Approximant, Memo};
use crate::denotation::{Denotation, Lazy, with_arguments};
use crate::names::Var;
use crate::outcome::{Bottom, Element};
use recursive::recursive;

crate::rules! {
    /// The clauses of the semantics.
    pub enum Clause in "Iswum denotational" {
        Formal = "formal",
        Local = "nullary variable",
        Constant = "operator",
        Call = "call",
        Where = "where",
    }
}

/// The meaning of the program, or an approximant of it.
pub fn meaning(program: &Program, wanted: Approximant, meter: &Meter) -> Element {
    let semantics = Semantics { program, wanted, meter };
    let empty = Environment { outer: None, scope: 0, bindings: Bindings::Formals(&[]) };
    wanted.of(|k| semantics.expression(&program.main, k, &empty))
}

/// u(f)(d), where u solves the where-clause that the program is, and f is defined there.
#[doc(hidden)]
pub fn apply(
    program: &Program,
    f: Var,
    d: &[&dyn Denotation],
    wanted: Approximant,
    meter: &Meter,
) -> Element {
    let Expr::Where(_, definitions) = &program.main else {
        return Err(Bottom::unbound(&program.names[f]));
    };
    let (semantics, memo) = (Semantics { program, wanted, meter }, Memo::new(wanted));
    let empty = Environment { outer: None, scope: 0, bindings: Bindings::Formals(&[]) };
    let u = empty.extend(Bindings::Clause(definitions, &memo));
    wanted.of(|k| semantics.apply(f, d, k, &u))
}

struct Semantics<'p> {
    program: &'p Program,
    wanted: Approximant,
    meter: &'p Meter,
}

/// An environment, as the innermost scope and the environment that it extends.
struct Environment<'a> {
    outer: Option<&'a Environment<'a>>,
    scope: u32,
    bindings: Bindings<'a>,
}

enum Bindings<'a> {
    /// [η₀/d₀, …, ηₙ₋₁/dₙ₋₁]
    Formals(&'a [&'a dyn Denotation]),
    /// The chain whose limit is the least solution of these definitions.
    Clause(&'a [Definition], &'a Memo<Var>),
}

impl<'a> Environment<'a> {
    fn extend(&'a self, bindings: Bindings<'a>) -> Self {
        Self { outer: Some(self), scope: self.scope + 1, bindings }
    }
}

impl Semantics<'_> {
    /// ⟦e⟧(u), with each defined variable at the k-th element of its chain.
    #[recursive]
    fn expression(&self, e: &Expr, k: u64, u: &Environment<'_>) -> Element {
        let meter = self.meter;
        let _frame = meter.frame()?;
        match e {
            Expr::Var(v) => self.apply(*v, &[], k, u),
            Expr::Const(c) => Ok(c.clone()),
            Expr::Op(alpha, operands, origin) => {
                meter.fire(Clause::Constant);
                alpha.interpret(operands, *origin, meter, |e| self.expression(e, k, u))
            }
            Expr::Call(f, actuals) => {
                let actual = |e| Lazy::new(move |_: &[&dyn Denotation]| self.expression(e, k, u));
                with_arguments(actuals, actual, meter, |d| self.apply(*f, d, k, u))
            }
            Expr::Where(subject, definitions) => {
                meter.fire(Clause::Where);
                let memo = Memo::new(self.wanted);
                let element =
                    self.expression(subject, k, &u.extend(Bindings::Clause(definitions, &memo)));
                memo.release(meter);
                element
            }
        }
    }

    /// u(v)(d). A body is read in the environment of its clause, not in that of its caller.
    fn apply(&self, v: Var, d: &[&dyn Denotation], k: u64, mut u: &Environment<'_>) -> Element {
        let (name, meter) = (&self.program.names[v], self.meter);
        let place = self.program.places[v.index()].ok_or_else(|| Bottom::unbound(name))?;
        meter.spend(u64::from(u.scope - place.scope) / 8)?;
        while let Some(outer) = u.outer.filter(|_| u.scope > place.scope) {
            u = outer;
        }
        match u.bindings {
            Bindings::Formals(formals) => {
                meter.fire(Clause::Formal);
                formals[place.position as usize].apply(d)
            }
            Bindings::Clause(definitions, memo) => {
                let body = &definitions[place.position as usize].body;
                let below = k.checked_sub(1).ok_or(Bottom::Approximant)?;
                if d.is_empty() {
                    meter.fire(Clause::Local);
                    memo.get(v, k, name, meter, || self.expression(body, below, u))
                } else {
                    meter.fire(Clause::Call);
                    self.expression(body, below, &u.extend(Bindings::Formals(d)))
                }
            }
        }
    }
}
