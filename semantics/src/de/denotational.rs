//! The least-environment semantics of equations over any intensional algebra (Yaghi 1983, §2 to §4).
//! Over NVIL's algebra it is the standard semantics over W → D of Rondogiannis and Wadge's Theorem 6.4.
//!
//! `e` is an expression, `u` a world, `k` an index of the chain of environments εₖ.

use super::{Expr, Operator, Program};
use crate::budget::Meter;
use crate::chain::{Approximant, Memo};
use crate::names::Var;
use crate::outcome::{Bottom, Element};
use recursive::recursive;
use std::hash::Hash;

/// An intensional algebra ⟨F, D, U⟩ (§4, Definition 2) that extends Σ pointwise (Definition 6).
pub trait Algebra {
    /// The symbols that it adds to Σ.
    type Operator: Operator;

    /// The universe U. The default is its origin, where a program's value is taken.
    type World: Clone + Default + Eq + Hash;

    /// F(ψ)(ξ₀, …, ξₙ₋₁)(u), where `intension(ξ, v)` is the value of the operand ξ at the world v.
    fn interpret<E>(
        psi: Self::Operator,
        operands: &[E],
        u: &Self::World,
        meter: &Meter,
        intension: impl Fn(&E, &Self::World) -> Element,
    ) -> Element;
}

/// The value at `u` of `result` in the least environment that satisfies the program, or in an
/// approximant of it.
pub fn meaning<A: Algebra>(
    program: &Program<A::Operator>,
    u: &A::World,
    wanted: Approximant,
    meter: &Meter,
) -> Element {
    intension::<A>(program, &Expr::Var(program.result), u, wanted, meter)
}

/// The value at `u` of any expression over the program's variables.
pub fn intension<A: Algebra>(
    program: &Program<A::Operator>,
    e: &Expr<A::Operator>,
    u: &A::World,
    wanted: Approximant,
    meter: &Meter,
) -> Element {
    let chain =
        Chain::<A> { program, meter, memo: Memo::with_capacity(wanted, 4 * program.bodies.len()) };
    wanted.of(|k| chain.expression(e, k, u))
}

struct Chain<'p, A: Algebra> {
    program: &'p Program<A::Operator>,
    meter: &'p Meter,
    memo: Memo<(Var, A::World)>,
}

impl<A: Algebra> Chain<'_, A> {
    /// εₖ(v)(u): ε₀ is ⊥ everywhere, and εₖ₊₁(v) is the meaning of v's right side in εₖ.
    fn environment(&self, k: u64, v: Var, u: &A::World) -> Element {
        let name = &self.program.names[v];
        let body = self.program.body(v).ok_or_else(|| Bottom::unbound(name))?;
        let below = k.checked_sub(1).ok_or(Bottom::Approximant)?;
        self.memo.get((v, u.clone()), k, name, self.meter, || self.expression(body, below, u))
    }

    /// The intension of `e` in εₖ (§3, Definition 3), at `u`.
    #[recursive]
    fn expression(&self, e: &Expr<A::Operator>, k: u64, u: &A::World) -> Element {
        let _frame = self.meter.frame()?;
        match e {
            Expr::Var(v) => self.environment(k, *v, u),
            Expr::Const(c) => Ok(c.clone()),
            Expr::Op(psi, operands, origin) => {
                psi.interpret(operands, *origin, self.meter, |e| self.expression(e, k, u))
            }
            Expr::Intensional(psi, operands) => {
                A::interpret(*psi, operands, u, self.meter, |e, v| self.expression(e, k, v))
            }
        }
    }
}
