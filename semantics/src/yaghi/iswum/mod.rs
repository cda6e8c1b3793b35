//! Iswum, the first-order language with nested where-clauses of Yaghi 1983, §1.

mod check;
pub mod denotational;

pub use check::check;

use crate::diagnostic::{Origin, Span};
use crate::il;
use crate::names::{Names, Var};
use crate::op::Op;
use crate::syntax::{Form, Term};
use crate::tree::{Operand, Operands};
use crate::value::Value;
use recursive::recursive;

/// An expression. As in Landin's Iswim, a where-clause may stand anywhere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// A nullary variable.
    Var(Var),
    /// A constant.
    Const(Value),
    /// α(x₀, …, xₙ₋₁)
    Op(Op, Operands<Expr>, Origin),
    /// ϑ(x₀, …, xₙ₋₁), n ≥ 1
    Call(Var, Operands<Expr>),
    /// ε where δ₀ … δₘ₋₁ end
    Where(Operand<Expr>, Operands<Definition>),
}

/// ϑ(η₀, …, ηₙ₋₁) = ε
pub type Definition = il::Definition<Expr>;

/// Where a variable is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Place {
    /// How many where-clauses and lists of formals enclose the binder, itself included.
    scope: u32,
    /// Which of the binder's definitions or formals it is.
    position: u32,
}

/// A program in which each variable has one binder, or none if it is an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    names: Names,
    places: Vec<Option<Place>>,
    origins: Vec<Origin>,
    main: Expr,
}

impl Program {
    /// The variables.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The expression that the program is.
    pub fn main(&self) -> &Expr {
        &self.main
    }

    /// The variables that nothing binds.
    pub fn inputs(&self) -> impl Iterator<Item = Var> {
        self.names.vars().filter(|v| self.places[v.index()].is_none())
    }

    /// Where `var` is bound, or first used if it is an input.
    pub fn span(&self, var: Var) -> Span {
        self.origins[var.index()].0
    }

    /// The program as surface syntax, its variables renamed apart.
    pub fn to_term(&self) -> Term {
        Term::new(Form::Program, [self.main.to_term(&self.names.distinct())])
    }
}

impl Expr {
    /// The expressions directly inside it, other than the bodies of definitions.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Var(_) | Self::Const(_) => &[],
            Self::Op(_, operands, _) | Self::Call(_, operands) => operands,
            Self::Where(subject, _) => std::slice::from_ref(subject),
        }
    }

    #[recursive]
    fn to_term(&self, names: &Names) -> Term {
        let mut operands: Vec<_> = self.operands().iter().map(|e| e.to_term(names)).collect();
        let form = match self {
            Self::Var(v) => Form::Name(names[*v].clone()),
            Self::Const(c) => Form::Const(c.clone()),
            Self::Op(op, ..) => Form::Op(*op),
            Self::Call(f, _) => Form::Call(names[*f].clone()),
            Self::Where(_, definitions) => {
                operands.extend(definitions.iter().map(|d| {
                    let formals = d.formals.iter().map(|&x| names[x].clone());
                    Term::define(names[d.f].clone(), formals, d.body.to_term(names))
                }));
                Form::Where
            }
        };
        Term::new(form, operands)
    }
}
