//! Core Cid: Figure 1, and Figure 4's array of identifiers.

use crate::diagnostic::Origin;
use crate::names::{Name, Names, Var};
use crate::op::Op;
use crate::tree::Operand;
use crate::value::Value;
use recursive::recursive;
use std::sync::Arc;

/// Functions and a main body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    /// The `def`s in the order written, then those that loops and branches became.
    pub functions: Vec<Function>,
    /// What is evaluated. It has no formal.
    pub main: Body,
}

/// A function: an index into [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Func(pub u32);

/// `def F(x) = def-list in exp`
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Function {
    /// Its name.
    pub name: Name,
    /// Its body, in which the formal is [`Function::FORMAL`].
    pub body: Body,
}

/// `def-list in exp`: one scope.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Body {
    /// Every variable of the scope. Each but a function's formal is a fresh logic variable.
    pub names: Names,
    /// The constraints, whose order does not matter.
    pub definitions: Vec<Definition>,
    /// The expression after `in`.
    pub result: Expr,
}

/// `x = e`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    /// The left side.
    pub variable: Var,
    /// The right side.
    pub expression: Expr,
    /// The statement or expression that it came from.
    pub origin: Origin,
}

/// An expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    /// What it is.
    pub kind: Kind,
    /// Where it is written.
    pub origin: Origin,
}

/// The kinds of [`Expr`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A number, a truth value or a string.
    Const(Value),
    /// An identifier.
    Var(Var),
    /// `[L1, …, Ln]`, with n ≥ 1.
    Elements(Arc<[Var]>),
    /// `e1 op e2`, for a comparison or an arithmetic operator.
    Op(Op, Operand<[Expr; 2]>),
    /// `if e1 then e2 else e3`
    Cond(Operand<[Expr; 3]>),
    /// `array(e)`
    Array(Operand<Expr>),
    /// `e1[e2]`
    Select(Operand<[Expr; 2]>),
    /// `F(e)`
    Apply(Func, Operand<Expr>),
}

impl Func {
    /// The index for tables of functions.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Function {
    /// The one formal parameter.
    pub const FORMAL: Var = Var(0);
}

impl Expr {
    /// The expressions directly inside it.
    pub fn operands(&self) -> &[Self] {
        match &self.kind {
            Kind::Const(_) | Kind::Var(_) | Kind::Elements(_) => &[],
            Kind::Op(_, both) | Kind::Select(both) => &**both,
            Kind::Cond(all) => &**all,
            Kind::Array(e) | Kind::Apply(_, e) => std::slice::from_ref(e),
        }
    }

    /// The expressions directly inside it, to change.
    pub fn operands_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            Kind::Const(_) | Kind::Var(_) | Kind::Elements(_) => &mut [],
            Kind::Op(_, both) | Kind::Select(both) => &mut **both,
            Kind::Cond(all) => &mut **all,
            Kind::Array(e) | Kind::Apply(_, e) => std::slice::from_mut(e),
        }
    }

    /// The number of nodes, an array of n identifiers counting as n.
    #[recursive]
    pub fn size(&self) -> usize {
        match &self.kind {
            Kind::Elements(all) => all.len(),
            _ => 1 + self.operands().iter().map(Self::size).sum::<usize>(),
        }
    }

    /// A copy with each identifier `x` replaced by `rename(x)`, from left to right.
    #[recursive]
    pub fn renamed(&self, rename: &mut impl FnMut(Var) -> Var) -> Self {
        let mut each = |e: &Self| e.renamed(rename);
        let kind = match &self.kind {
            Kind::Const(c) => Kind::Const(c.clone()),
            Kind::Var(x) => Kind::Var(rename(*x)),
            Kind::Elements(all) => Kind::Elements(all.iter().copied().map(rename).collect()),
            Kind::Op(op, both) => Kind::Op(*op, both.each_ref().map(each).into()),
            Kind::Cond(all) => Kind::Cond(all.each_ref().map(each).into()),
            Kind::Array(e) => Kind::Array(each(e).into()),
            Kind::Select(both) => Kind::Select(both.each_ref().map(each).into()),
            Kind::Apply(f, e) => Kind::Apply(*f, each(e).into()),
        };
        Self { kind, origin: self.origin }
    }
}

impl From<Kind> for Expr {
    fn from(kind: Kind) -> Self {
        Self { kind, origin: Origin::default() }
    }
}

/// The dummy value `0` of §3.
impl Default for Expr {
    fn default() -> Self {
        Kind::Const(0.into()).into()
    }
}
