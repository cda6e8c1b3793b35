//! The generator's types: FL's simple types, with sorts at the ground.

use crate::generate::swarm::Sort;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::generate) enum Type {
    Value(Sort),
    /// A small integer that a recursion can count down.
    Counter,
    /// An integer that is never needed, so that its argument may be ⊥.
    Unneeded,
    Function(Rc<Signature>),
}

#[derive(Debug, PartialEq, Eq)]
pub(in crate::generate) struct Signature {
    pub(in crate::generate) parameters: Vec<Type>,
    pub(in crate::generate) result: Sort,
}

impl Type {
    /// The sort of its values or, for a function, of its results.
    pub(in crate::generate) fn yields(&self) -> Option<Sort> {
        match self {
            Self::Value(sort) => Some(*sort),
            Self::Counter => Some(Sort::Int),
            Self::Unneeded => None,
            Self::Function(signature) => Some(signature.result),
        }
    }

    /// Whether what it yields can stand where a `sort` is wanted.
    pub(in crate::generate) fn suits(&self, sort: Sort) -> bool {
        self.yields().is_some_and(|found| found == sort || sort == Sort::Any)
    }

    pub(in crate::generate) fn order(&self) -> usize {
        match self {
            Self::Function(signature) => signature.order(),
            _ => 0,
        }
    }
}

impl Signature {
    pub(in crate::generate) fn order(&self) -> usize {
        self.parameters.iter().map(|parameter| parameter.order() + 1).max().unwrap_or(0)
    }
}
