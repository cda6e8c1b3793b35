//! The generators' types: FL's simple types, with sorts at the ground.

use crate::generate::swarm::Sort;
use educt_semantics::names::Name;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Value(Sort),
    /// A small integer that a recursion can count down.
    Counter,
    /// An integer that is never needed, so that its argument may be ⊥.
    Unneeded,
    Function(Rc<Signature>),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Signature {
    pub(super) parameters: Vec<Type>,
    pub(super) result: Sort,
}

/// A formal or a finished definition.
#[derive(Clone)]
pub(super) struct Variable {
    pub(super) name: Name,
    pub(super) ty: Type,
    /// Whether the program's value has been made to depend on it.
    pub(super) used: bool,
    /// For a function, about how many steps one turn of it takes, if that is counted.
    pub(super) work: usize,
}

impl Variable {
    pub(super) fn formal(name: Name, ty: Type) -> Self {
        Self { name, ty, used: false, work: 0 }
    }

    /// A definition is written only when it is wanted, so it starts out used.
    pub(super) fn defined(name: Name, ty: Type) -> Self {
        Self { used: true, ..Self::formal(name, ty) }
    }
}

impl Type {
    /// The sort of its values or, for a function, of its results.
    pub(super) fn yields(&self) -> Option<Sort> {
        match self {
            Self::Value(sort) => Some(*sort),
            Self::Counter => Some(Sort::Int),
            Self::Unneeded => None,
            Self::Function(signature) => Some(signature.result),
        }
    }

    /// Whether what it yields can stand where a `sort` is wanted.
    pub(super) fn suits(&self, sort: Sort) -> bool {
        self.yields().is_some_and(|found| found == sort || sort == Sort::Any)
    }

    pub(super) fn order(&self) -> usize {
        match self {
            Self::Function(signature) => signature.order(),
            _ => 0,
        }
    }
}

impl Signature {
    pub(super) fn order(&self) -> usize {
        self.parameters.iter().map(|parameter| parameter.order() + 1).max().unwrap_or(0)
    }
}
