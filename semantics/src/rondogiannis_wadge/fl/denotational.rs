//! The standard denotational semantics of FL (Rondogiannis and Wadge 1999, §5).
//!
//! `e` is an expression, `u` an environment, `d` the arguments, `k` an index of the chain.

use super::{Expr, Program};
use crate::budget::Meter;
use crate::chain::{Approximant, Memo};
use crate::denotation::{Denotation, Lazy, with_arguments};
use crate::il::Binding;
use crate::names::Var;
use crate::outcome::{Bottom, Element};
use recursive::recursive;

crate::rules! {
    /// The clauses of Definition 5.7, with calls told apart by the order of the function called.
    pub enum Clause in "FL denotational" {
        Variable = "f",
        Constant = "c(E…)",
        Order1 = "f(E…), order 1",
        Order2 = "f(E…), order 2",
        Order3 = "f(E…), order 3",
        Order4 = "f(E…), order 4",
        Order5 = "f(E…), order 5 or more",
    }
}

impl Clause {
    /// The clauses for calls of order 1, 2, ….
    pub const CALLS: [Self; 5] =
        [Self::Order1, Self::Order2, Self::Order3, Self::Order4, Self::Order5];
}

/// Definition 5.8: the program's meaning ũ(result), or an approximant of it.
pub fn meaning(program: &Program, wanted: Approximant, meter: &Meter) -> Element {
    apply(program, program.result(), &[], wanted, meter)
}

/// ũ(f)(d), for a defined variable.
#[doc(hidden)]
pub fn apply(
    program: &Program,
    f: Var,
    d: &[&dyn Denotation],
    wanted: Approximant,
    meter: &Meter,
) -> Element {
    let chain = Chain { program, meter, memo: Memo::new(wanted) };
    wanted.of(|k| Environment { chain: &chain, k, formals: &[] }.apply(f, d))
}

struct Chain<'p> {
    program: &'p Program,
    meter: &'p Meter,
    memo: Memo<Var>,
}

/// ũₖ[x₀/d₀, …, xₙ₋₁/dₙ₋₁]
struct Environment<'a> {
    chain: &'a Chain<'a>,
    k: u64,
    formals: &'a [&'a dyn Denotation],
}

impl Environment<'_> {
    /// u(f)(d), by Theorem 5.2.
    fn apply(&self, f: Var, d: &[&dyn Denotation]) -> Element {
        let Chain { program, meter, memo } = self.chain;
        match program.binding(f) {
            Binding::Formal(position) => self.formals[position].apply(d),
            Binding::Free => Err(Bottom::unbound(program.name(f))),
            Binding::Defined(_) if self.k == 0 => Err(Bottom::Approximant),
            Binding::Defined(index) => {
                let u = Environment { chain: self.chain, k: self.k - 1, formals: d };
                let body = || expression(&program.definitions()[index].body, &u, &[]);
                match d {
                    [] => memo.get(f, self.k, program.name(f), meter, body),
                    _ => body(),
                }
            }
        }
    }
}

/// Definition 5.7: ⟦e⟧(u), applied to `d` if it is a function.
#[recursive]
fn expression(e: &Expr, u: &Environment<'_>, d: &[&dyn Denotation]) -> Element {
    let Chain { program, meter, .. } = u.chain;
    let _frame = meter.frame()?;
    match e {
        Expr::Var(f) => {
            meter.fire(Clause::Variable);
            u.apply(*f, d)
        }
        Expr::Const(c) => Ok(c.clone()),
        Expr::Op(c, operands, origin) => {
            meter.fire(Clause::Constant);
            c.interpret(operands, *origin, meter, |e| expression(e, u, &[]))
        }
        Expr::Call(f, arguments) => {
            meter.fire(Clause::CALLS[program.type_of(*f).order().clamp(1, 5) as usize - 1]);
            with_arguments(arguments, |e| argument(e, u), meter, |d| u.apply(*f, d))
        }
    }
}

/// ⟦e⟧(u) as an object to pass.
fn argument<'a>(
    e: &'a Expr,
    u: &'a Environment<'a>,
) -> Lazy<'a, impl Fn(&[&dyn Denotation]) -> Element> {
    match e {
        Expr::Var(x) if let Binding::Formal(i) = u.chain.program.binding(*x) => {
            Lazy::Known(u.formals[i])
        }
        _ => Lazy::new(move |d: &[&dyn Denotation]| expression(e, u, d)),
    }
}
