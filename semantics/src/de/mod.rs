//! Definitional equations: nullary variables over the terms of an intensional algebra (Yaghi 1983,
//! §2). NVIL is one member of this family, and Yaghi's target language another.

pub mod denotational;
mod outline;

use crate::diagnostic::Origin;
use crate::names::{Names, Var};
use crate::op::Op;
use crate::syntax::{Form, Term};
use crate::tree::Operands;
use crate::value::Value;
use recursive::recursive;
use std::fmt::Debug;
use std::hash::Hash;

/// The symbols that an intensional algebra adds to Σ.
pub trait Operator: Copy + Debug + Eq + Hash + Send + Sync + 'static {
    /// The language that its programs are written in.
    const LANGUAGE: crate::language::Language;

    /// The operator applied, as surface syntax.
    fn to_term(self, operands: Vec<Term>) -> Term;
}

/// An expression over the intensional operators `O`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr<O> {
    /// A nullary variable.
    Var(Var),
    /// A constant.
    Const(Value),
    /// An operator of Σ, which acts pointwise.
    Op(Op, Operands<Expr<O>>, Origin),
    /// An intensional operator.
    Intensional(O, Operands<Expr<O>>),
}

/// A set of equations, at most one for each variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program<O> {
    /// The variables.
    pub names: Names,
    /// The right side for each variable, by [`Var::index`]. An input has none.
    pub bodies: Vec<Option<Expr<O>>>,
    /// The variable `result`.
    pub result: Var,
}

impl<O: Operator> Program<O> {
    /// The right side of the equation for `var`, if it has one.
    #[inline]
    pub fn body(&self, var: Var) -> Option<&Expr<O>> {
        self.bodies[var.index()].as_ref()
    }

    /// Each equation.
    pub fn equations(&self) -> impl Iterator<Item = (Var, &Expr<O>)> {
        self.names.vars().filter_map(|var| Some((var, self.body(var)?)))
    }

    /// The program as surface syntax, its variables renamed apart.
    pub fn to_term(&self) -> Term {
        let names = self.names.distinct();
        let define = |(var, body): (Var, &Expr<O>)| {
            Term::define(names[var].clone(), [], body.to_term(&names))
        };
        Term::new(Form::Program, self.equations().map(define).collect::<Vec<_>>())
    }
}

impl<O: Operator> Expr<O> {
    /// The expressions directly inside it.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Var(_) | Self::Const(_) => &[],
            Self::Op(_, operands, _) | Self::Intensional(_, operands) => operands,
        }
    }

    /// This expression and all inside it, each before its operands.
    pub fn subexpressions(&self) -> impl Iterator<Item = &Self> {
        let mut pending = smallvec::SmallVec::<[&Self; 16]>::from_elem(self, 1);
        std::iter::from_fn(move || {
            let e = pending.pop()?;
            pending.extend(e.operands().iter().rev());
            Some(e)
        })
    }

    /// The expression as surface syntax.
    #[recursive]
    pub fn to_term(&self, names: &Names) -> Term {
        let operands: Vec<_> = self.operands().iter().map(|e| e.to_term(names)).collect();
        match self {
            Self::Var(var) => Term::name(names[*var].clone()),
            Self::Const(value) => Term::constant(value.clone()),
            Self::Op(op, ..) => Term::op(*op, operands),
            Self::Intensional(operator, _) => operator.to_term(operands),
        }
    }
}
