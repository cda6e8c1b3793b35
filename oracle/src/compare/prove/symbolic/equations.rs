//! One form for the programs of all five languages.

use educt_semantics::flo::{self, BList};
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::tree::{Operand, Operands};
use educt_semantics::value::Value;
use educt_semantics::{il, nvil};
use std::rc::Rc;

/// Definitions at one level, and the expression that the program means at the origin.
pub(super) struct Equations {
    pub(super) definitions: Vec<Lambda>,
    pub(super) main: Expr,
    /// The first number that no [`Formal::Named`] has.
    pub(super) names: u32,
}

/// As in IL, a formal means the same at every world.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Formal {
    Named(u32),
    /// In a normal form, the formal that has this many others bound around it.
    Level(u32),
    /// In a normal form, the ground argument at this position.
    Slot(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Lambda {
    pub(super) formals: Vec<Formal>,
    pub(super) body: Operand<Expr>,
}

/// A world of NVIL and one of Flo. A program uses at most one of the two.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct World {
    pub(super) lists: il::World,
    pub(super) links: BList,
}

/// Only a formal or a lambda can be a function. Every other expression is ground.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Expr {
    Undefined,
    Const(Value),
    Input(Name),
    Formal(Formal),
    Lambda(Rc<Lambda>),
    Op(Op, Operands<Expr>),
    /// The definition with this index, with all its arguments.
    Call(usize, Operands<Expr>),
    /// A function, and then its arguments.
    Apply(Operands<Expr>),
    Nvil(nvil::Operator, Operands<Expr>),
    Flo(flo::Operator, Operands<Expr>),
    /// In a normal form, a call as it is at this world.
    At(World, Operand<Expr>),
}

impl Expr {
    /// λformals. body, which with no formals is the body.
    pub(super) fn lambda(formals: Vec<Formal>, body: Self) -> Self {
        match formals.is_empty() {
            true => body,
            false => Self::Lambda(Rc::new(Lambda { formals, body: body.into() })),
        }
    }

    /// function(arguments), which with no arguments is the first.
    pub(super) fn apply(function: Self, arguments: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<_> = [function].into_iter().chain(arguments).collect();
        if parts.len() == 1 { parts.remove(0) } else { Self::Apply(parts.into()) }
    }

    /// Q(e)
    pub(super) fn switched(q: &[il::Switch], e: Self) -> Self {
        q.iter().rfold(e, |e, &q| Self::Nvil(nvil::Operator::Switch(q), [e].into()))
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Undefined | Self::Const(_) | Self::Input(_) | Self::Formal(_) => &[],
            Self::Lambda(lambda) => std::slice::from_ref(&*lambda.body),
            Self::At(_, e) => std::slice::from_ref(e),
            Self::Op(_, parts)
            | Self::Call(_, parts)
            | Self::Apply(parts)
            | Self::Nvil(_, parts)
            | Self::Flo(_, parts) => parts,
        }
    }

    /// This expression and all inside it.
    pub(super) fn subexpressions(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let e = pending.pop()?;
            pending.extend(e.parts().iter().rev());
            Some(e)
        })
    }

    /// The formals that it uses and does not bind, each once.
    pub(super) fn free_formals(&self) -> Vec<Formal> {
        let mut free = Vec::new();
        self.add_free_formals(&mut Vec::new(), &mut free);
        free
    }

    #[recursive::recursive]
    fn add_free_formals(&self, bound: &mut Vec<Formal>, free: &mut Vec<Formal>) {
        let outside = bound.len();
        match self {
            Self::Formal(x) if !bound.contains(x) && !free.contains(x) => free.push(*x),
            Self::Lambda(lambda) => bound.extend(&lambda.formals),
            _ => {}
        }
        self.parts().iter().for_each(|e| e.add_free_formals(bound, free));
        bound.truncate(outside);
    }
}

impl Equations {
    pub(super) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let bodies = self.definitions.iter().map(|definition| &*definition.body);
        bodies.chain([&self.main]).flat_map(Expr::subexpressions)
    }
}
