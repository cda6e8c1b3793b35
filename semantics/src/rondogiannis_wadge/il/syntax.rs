//! The abstract syntax of IL (Definition 6.2), with NVIL's `Q(E)` (Definition 6.3).

use super::{Dimension, ISeq, Type};
use crate::diagnostic::Origin;
use crate::names::{Name, Names, Var};
use crate::op::Op;
use crate::syntax::{Form, Term};
use crate::tree::{Operand, Operands};
use crate::value::Value;
use recursive::recursive;

/// An expression E, or a body B.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// f
    Var(Var),
    /// c
    Const(Value),
    /// c(E₀, …, Eₙ₋₁)
    Op(Op, Operands<Expr>, Origin),
    /// Q(f)(E₀, …, Eₙ₋₁), n ≥ 1. Q may be empty.
    Call(ISeq, Var, Operands<Expr>),
    /// Q(E)
    Switch(ISeq, Operand<Expr>),
    /// caseᵐ(E₀, …, Eᵣ₋₁)
    Case(Dimension, Operands<Expr>),
}

/// f(x₀, …, xₙ₋₁) ≐ body
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition<E = Expr> {
    /// f
    pub f: Var,
    /// x₀, …, xₙ₋₁
    pub formals: Vec<Var>,
    /// The defining expression.
    pub body: E,
}

/// The variables of a program with their types π.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// Their names.
    pub names: Names,
    /// π, by [`Var::index`].
    pub types: Vec<Type>,
}

/// What gives a variable its meaning. Each has one source (Definition 5.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// The definition with this index.
    Defined(usize),
    /// The argument at this position, in the body of its function.
    Formal(usize),
    /// Nothing: it is an input.
    Free,
}

/// A well-typed program whose formals are all distinct. FL's programs have this shape too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program<E = Expr> {
    signature: Signature,
    definitions: Vec<Definition<E>>,
    bindings: Vec<Binding>,
    result: Var,
}

impl<E> Program<E> {
    /// Assembles a program from parts that are well-typed by construction.
    pub fn new(signature: Signature, definitions: Vec<Definition<E>>, result: Var) -> Self {
        let mut bindings = vec![Binding::Free; signature.names.len()];
        for (index, definition) in definitions.iter().enumerate() {
            bindings[definition.f.index()] = Binding::Defined(index);
            for (position, x) in definition.formals.iter().enumerate() {
                bindings[x.index()] = Binding::Formal(position);
            }
        }
        Self { signature, definitions, bindings, result }
    }

    /// The variables and their types.
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// The definitions, in textual order.
    pub fn definitions(&self) -> &[Definition<E>] {
        &self.definitions
    }

    /// The variable `result`.
    pub fn result(&self) -> Var {
        self.result
    }

    /// Where `var` gets its meaning.
    #[inline]
    pub fn binding(&self, var: Var) -> Binding {
        self.bindings[var.index()]
    }

    /// The name of `var`, which another variable may share.
    pub fn name(&self, var: Var) -> &Name {
        &self.signature.names[var]
    }

    /// π(var)
    pub fn type_of(&self, var: Var) -> &Type {
        &self.signature.types[var.index()]
    }

    /// The highest order of a defined variable (Definition 5.6).
    pub fn order(&self) -> u32 {
        self.definitions.iter().map(|d| self.type_of(d.f).order()).max().unwrap_or(0)
    }

    /// The same program with each body converted, unless `convert` refuses one.
    pub(crate) fn convert<F>(&self, convert: impl Fn(&E) -> Option<F>) -> Option<Program<F>> {
        let definition = |d: &Definition<E>| {
            Some(Definition { f: d.f, formals: d.formals.clone(), body: convert(&d.body)? })
        };
        Some(Program {
            signature: self.signature.clone(),
            definitions: self.definitions.iter().map(definition).collect::<Option<_>>()?,
            bindings: self.bindings.clone(),
            result: self.result,
        })
    }
}

impl Program {
    /// The program as surface syntax, its variables renamed apart.
    pub fn to_term(&self) -> Term {
        let names = self.signature.names.distinct();
        let define = |d: &Definition| {
            let formals = d.formals.iter().map(|&x| names[x].clone());
            Term::define(names[d.f].clone(), formals, d.body.to_term(&names))
        };
        Term::new(Form::Program, self.definitions.iter().map(define).collect::<Vec<_>>())
    }
}

impl Expr {
    /// Q(E), with Q joined to any sequence that E starts with.
    pub fn switched(mut q: ISeq, e: Self) -> Self {
        match e {
            _ if q.is_empty() => e,
            Self::Switch(inner, e) => {
                q.extend_from_slice(&inner);
                Self::Switch(q, e)
            }
            _ => Self::Switch(q, e.into()),
        }
    }

    /// Q(f)(E₀, …, Eₙ₋₁), for any n.
    pub fn call(q: ISeq, f: Var, arguments: Operands<Self>) -> Self {
        if arguments.is_empty() {
            Self::switched(q, Self::Var(f))
        } else {
            Self::Call(q, f, arguments)
        }
    }

    /// The expressions directly inside it.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Var(_) | Self::Const(_) => &[],
            Self::Op(_, operands, _) | Self::Call(_, _, operands) | Self::Case(_, operands) => {
                operands
            }
            Self::Switch(_, e) => std::slice::from_ref(e),
        }
    }

    /// The expression as surface syntax.
    #[recursive]
    pub fn to_term(&self, names: &Names) -> Term {
        let form = match self {
            Self::Var(f) => Form::Name(names[*f].clone()),
            Self::Const(value) => Form::Const(value.clone()),
            Self::Op(op, ..) => Form::Op(*op),
            Self::Call(q, f, _) if q.is_empty() => Form::Call(names[*f].clone()),
            Self::Call(q, f, _) => Form::SwitchedCall(Box::new((q.clone(), names[*f].clone()))),
            Self::Switch(q, _) => Form::Switch(q.clone()),
            Self::Case(m, _) => Form::Case(*m),
        };
        Term::new(form, self.operands().iter().map(|e| e.to_term(names)).collect::<Vec<_>>())
    }
}
