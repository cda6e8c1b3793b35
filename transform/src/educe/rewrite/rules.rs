//! The rewrite rules of §6.3, each from a term to a term.

use educt_semantics::flo::{Expr, Operator};
use educt_semantics::il::Label;
use educt_semantics::outcome::Bottom;

educt_semantics::rules! {
    /// What justifies a step of a derivation.
    pub enum Rule in "rewrite" {
        Substitution = "Substitution",
        Distribute = "Rule 0",
        CallAct = "Rule 1",
        GcallAct = "Rule 2",
        CallGamma = "Rule 3",
        GcallGamma = "Rule 4",
        Algebra = "Algebra",
        Derived = "Derived above",
    }
}

impl Rule {
    /// The new nodes in the `contractum` that this rule of §6.3 made from a redex under `call`.
    pub(super) fn builds(self, call: Operator, contractum: &Expr) -> u64 {
        match (self, call) {
            (Self::Distribute, _) => contractum.operands().len() as u64,
            (Self::GcallGamma, Operator::Call { g, .. }) => g.into(),
            _ => 0,
        }
    }
}

/// The right sides of the rules of §6.3. The defaults are the correct ones.
#[doc(hidden)]
pub trait Rules {
    /// Rules 1 and 2: gʳcallᵢ(act(X₀, …, Xₙ₋₁)) = Xᵢ.
    fn actual<'e, E>(&self, _r: u32, i: Label, x: &'e [E]) -> Option<&'e E> {
        x.get(i as usize)
    }

    /// Rules 3 and 4: gʳcallᵢ(γX) = γʳX. This is the number of γs on the right.
    fn gammas(&self, r: u32) -> u32 {
        r
    }
}

/// The rules of §6.3.
#[doc(hidden)]
pub struct Paper;

impl Rules for Paper {}

/// Rewrites the redex `call(operand)`. Where no rule matches, the term is ⊥.
#[doc(hidden)]
pub fn contract(rules: &impl Rules, call: Operator, operand: Expr) -> Result<(Rule, Expr), Bottom> {
    match (call, operand) {
        (_, operand @ (Expr::Op(..) | Expr::Const(_))) => {
            Ok((Rule::Distribute, distribute(call, operand)))
        }
        (Operator::Call { g: r, label: i }, Expr::Intensional(Operator::Act, x)) => {
            let x = rules.actual(r, i, &x).ok_or_else(|| Operator::Act.undefined(Some(i)))?;
            Ok((if r == 0 { Rule::CallAct } else { Rule::GcallAct }, x.clone()))
        }
        (Operator::Call { g: r, .. }, Expr::Intensional(Operator::Gamma, mut x)) => {
            let right = (0..rules.gammas(r)).fold(x.swap_remove(0), |x, _| Operator::Gamma.of(x));
            Ok((if r == 0 { Rule::CallGamma } else { Rule::GcallGamma }, right))
        }
        _ => Err(call.undefined(None)),
    }
}

/// Rule 0: ϑ(ψ(x₀, …, xₙ₋₁)) = ψ(ϑ(x₀), …, ϑ(xₙ₋₁)). A constant is a ψ with no operands, and any
/// other `operand` stays under ϑ.
#[doc(hidden)]
pub fn distribute(theta: Operator, operand: Expr) -> Expr {
    match operand {
        Expr::Op(psi, x, origin) => {
            Expr::Op(psi, x.into_iter().map(|x| theta.of(x)).collect(), origin)
        }
        constant @ Expr::Const(_) => constant,
        other => theta.of(other),
    }
}
