//! DE over the algebra Flo, the target of Yaghi 1983 (§6). FUN0 (§5) interprets the part of it that
//! has no `gamma` and no `gcall`.

mod algebra;
mod blist;
mod check;

pub use algebra::{Equation, Flo, Fun0};
pub use blist::BList;
pub use check::check;

use crate::de;
use crate::il::Label;
use crate::language::Language;
use crate::syntax::{Form, Term};

/// An intensional operator of Flo (§6.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// γ, with one operand.
    Gamma,
    /// `act`, with an actual for each call.
    Act,
    /// gʲcallᵢ, with one operand. It is `call_i` where j is 0.
    Call {
        /// j, the number of `g`s.
        g: u32,
        /// i
        label: Label,
    },
}

/// A DE(Flo) expression.
pub type Expr = de::Expr<Operator>;

/// A DE(Flo) program.
pub type Program = de::Program<Operator>;

impl Operator {
    /// The operator applied to one operand.
    pub fn of(self, operand: Expr) -> Expr {
        Expr::Intensional(self, [operand].into())
    }
}

impl de::Operator for Operator {
    const LANGUAGE: Language = Language::De;

    fn to_term(self, operands: Vec<Term>) -> Term {
        let form = match self {
            Self::Gamma => Form::Gamma,
            Self::Act => Form::Act,
            Self::Call { g, label } => Form::Gcall { g, label },
        };
        Term::new(form, operands)
    }
}
