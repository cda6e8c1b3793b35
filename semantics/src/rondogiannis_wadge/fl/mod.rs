//! FL, the typed higher-order functional language of Rondogiannis and Wadge 1999, §5.

pub mod denotational;
pub mod sorts;

use crate::diagnostic::{Checked, Diagnostic, Origin};
use crate::il::{self, ISeq};
use crate::language::Language;
use crate::limits::{Limits, Strictness};
use crate::names::Var;
use crate::op::Op;
use crate::syntax::Term;
use crate::tree::Operands;
use crate::value::Value;
use recursive::recursive;

/// An expression (Definition 5.1).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// f
    Var(Var),
    /// c
    Const(Value),
    /// c(E₀, …, Eₙ₋₁)
    Op(Op, Operands<Expr>, Origin),
    /// f(E₀, …, Eₙ₋₁), n ≥ 1
    Call(Var, Operands<Expr>),
}

/// f(x₀, …, xₙ₋₁) ≐ E
pub type Definition = il::Definition<Expr>;

/// A well-typed FL program whose formals are all distinct.
pub type Program = il::Program<Expr>;

/// Checks a program: FL's static rules are IL's, less the intensional operators.
pub fn check(term: &Term, strictness: Strictness, limits: &Limits) -> Checked<Program> {
    let checked = il::check(term, Language::Fl, strictness, limits)?;
    Program::from_il(&checked).ok_or_else(|| Diagnostic::new("FL has no intensional operators"))
}

impl Program {
    /// The FL program that an IL program without intensional operators is (§6.2).
    pub fn from_il(program: &il::Program) -> Option<Self> {
        program.convert(Expr::from_il)
    }

    /// The same program as one of IL (§7).
    pub fn to_il(&self) -> il::Program {
        self.convert(|e| Some(e.to_il())).expect("every FL expression is one of IL")
    }
}

impl Expr {
    #[recursive]
    fn from_il(e: &il::Expr) -> Option<Self> {
        let operands = || {
            let mut operands = Vec::with_capacity(e.operands().len());
            for operand in e.operands() {
                operands.push(Self::from_il(operand)?);
            }
            Some(operands.into())
        };
        Some(match e {
            il::Expr::Var(f) => Self::Var(*f),
            il::Expr::Const(c) => Self::Const(c.clone()),
            il::Expr::Op(c, _, origin) => Self::Op(*c, operands()?, *origin),
            il::Expr::Call(q, f, _) if q.is_empty() => Self::Call(*f, operands()?),
            il::Expr::Call(..) | il::Expr::Switch(..) | il::Expr::Case(..) => return None,
        })
    }

    #[recursive]
    fn to_il(&self) -> il::Expr {
        let all = |operands: &[Self]| operands.iter().map(Self::to_il).collect();
        match self {
            Self::Var(f) => il::Expr::Var(*f),
            Self::Const(c) => il::Expr::Const(c.clone()),
            Self::Op(c, operands, origin) => il::Expr::Op(*c, all(operands), *origin),
            Self::Call(f, arguments) => il::Expr::Call(ISeq::new(), *f, all(arguments)),
        }
    }
}
