//! The intensional algebras FUN0 (§5) and Flo (§6.2).
//!
//! `x` holds the operands, and `u` and `phi` are worlds.

use super::{BList, Expr, Operator, Program};
use crate::budget::Meter;
use crate::de::denotational::Algebra;
use crate::il::{Label, Switch, World};
use crate::outcome::{Bottom, Cause, Element, Reason};

crate::rules! {
    /// The equations of §5 and §6.2.
    pub enum Equation in "DE denotational" {
        Gamma = "gamma",
        Act = "act",
        Call = "call",
        Gcall = "gcall",
        Ggcall = "ggcall",
        Gggcall = "gggcall or longer",
    }
}

impl Equation {
    const CALLS: [Self; 4] = [Self::Call, Self::Gcall, Self::Ggcall, Self::Gggcall];
}

/// The algebra whose worlds are lists with back pointers.
pub struct Flo;

impl Algebra for Flo {
    type Operator = Operator;
    type World = BList;

    fn interpret<E>(
        psi: Operator,
        x: &[E],
        u: &BList,
        meter: &Meter,
        intension: impl Fn(&E, &BList) -> Element,
    ) -> Element {
        match psi {
            Operator::Gamma => {
                meter.fire(Equation::Gamma);
                intension(&x[0], u.stl().ok_or_else(|| psi.undefined(None))?)
            }
            Operator::Act => {
                meter.fire(Equation::Act);
                intension(actual(x, u.hd())?, u.dtl().ok_or_else(|| psi.undefined(None))?)
            }
            Operator::Call { g, label } => {
                meter.fire(Equation::CALLS[g.min(3) as usize]);
                meter.spend(g.into())?;
                intension(&x[0], &BList::link(label, u, g).ok_or_else(|| psi.undefined(None))?)
            }
        }
    }
}

/// The algebra whose worlds are plain lists. It gives `gamma` and `gcall` no value.
pub struct Fun0;

impl Fun0 {
    /// Whether `program` has only `call` and `act`.
    pub fn interprets(program: &Program) -> bool {
        let is_foreign = |e: &Expr| {
            matches!(e, Expr::Intensional(Operator::Gamma | Operator::Call { g: 1.., .. }, _))
        };
        !program.equations().flat_map(|(_, body)| body.subexpressions()).any(is_foreign)
    }
}

impl Algebra for Fun0 {
    type Operator = Operator;
    /// Only the list in dimension 0 is used.
    type World = World;

    fn interpret<E>(
        psi: Operator,
        x: &[E],
        phi: &World,
        meter: &Meter,
        intension: impl Fn(&E, &World) -> Element,
    ) -> Element {
        match psi {
            Operator::Call { g: 0, label } => {
                meter.fire(Equation::Call);
                intension(&x[0], &phi.switch(&[Switch::Call(label, 0)])?)
            }
            Operator::Act => {
                meter.fire(Equation::Act);
                let hd = phi.head(0).ok_or_else(|| psi.undefined(None))?;
                intension(actual(x, Some(hd))?, &phi.switch(&[Switch::Actuals(hd, 0)])?)
            }
            Operator::Gamma | Operator::Call { .. } => {
                Err(Reason::new(Cause::World, "FUN0 has no `gamma` and no `gcall`").into())
            }
        }
    }
}

/// x(hd(u))
fn actual<E>(x: &[E], hd: Option<Label>) -> Result<&E, Bottom> {
    hd.and_then(|i| x.get(i as usize)).ok_or_else(|| Operator::Act.undefined(hd))
}

impl Operator {
    /// The report that this operator has no value at a world whose head is `hd`.
    #[cold]
    pub fn undefined(self, hd: Option<Label>) -> Bottom {
        let message = match (self, hd) {
            (Self::Gamma, _) => "`gamma` is undefined at Λ, which has no static tail".to_owned(),
            (Self::Act, None) => "`act` is undefined outside every call".to_owned(),
            (Self::Act, Some(i)) => format!("`act` has no actual for call {i}"),
            (Self::Call { g, label }, _) => {
                format!(
                    "`{}call_{label}` is undefined here: it leads past Λ",
                    "g".repeat(g as usize)
                )
            }
        };
        Reason::new(Cause::World, message).into()
    }
}
