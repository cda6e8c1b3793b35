//! Monomorphic type inference by unification (Definitions 5.3 to 5.5).

use super::Type;
use crate::diagnostic::Span;
use ena::unify::{InPlaceUnificationTable, NoError, UnifyKey, UnifyValue};
use recursive::recursive;

/// A type that is being inferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Unknown(u32);

/// What one place in the source says of a type: its arity, with 0 for ι, and its parameters,
/// which are consecutive unknowns.
#[derive(Clone, Copy, Debug)]
pub(super) struct Use {
    pub(super) span: Span,
    pub(super) arity: usize,
    first: u32,
}

/// Two uses of one type with different arities: the earlier, then the later.
pub(super) struct Clash(pub(super) Use, pub(super) Use);

/// Why an unknown has no type.
pub(super) enum Unsolvable {
    /// It would contain itself.
    Infinite,
    /// Its order is over the limit.
    Order,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape(Option<Use>);

impl UnifyKey for Unknown {
    type Value = Shape;
    fn index(&self) -> u32 {
        self.0
    }
    fn from_index(index: u32) -> Self {
        Self(index)
    }
    fn tag() -> &'static str {
        "type"
    }
}

impl UnifyValue for Shape {
    type Error = NoError;
    fn unify_values(a: &Self, b: &Self) -> Result<Self, NoError> {
        Ok(Self(a.0.or(b.0)))
    }
}

impl Use {
    pub(super) fn parameter(self, position: usize) -> Unknown {
        Unknown(self.first + position as u32)
    }
}

#[derive(Default)]
pub(super) struct Inference {
    table: InPlaceUnificationTable<Unknown>,
    solutions: Vec<Solution>,
}

#[derive(Clone)]
enum Solution {
    Unvisited,
    Pending,
    Found(Type),
}

impl Inference {
    pub(super) fn fresh(&mut self) -> Unknown {
        self.table.new_key(Shape(None))
    }

    /// Requires `unknown` to have `arity` parameters, because of the source at `span`.
    pub(super) fn require(
        &mut self,
        unknown: Unknown,
        arity: usize,
        span: Span,
    ) -> Result<Use, Clash> {
        let wanted = Use { span, arity, first: self.table.len() as u32 };
        match self.table.probe_value(unknown).0 {
            Some(known) if known.arity == arity => Ok(known),
            Some(known) => Err(Clash(known, wanted)),
            None => {
                (0..arity).for_each(|_| _ = self.fresh());
                self.table.union_value(unknown, Shape(Some(wanted)));
                Ok(wanted)
            }
        }
    }

    /// Joining the classes before their parameters makes this end on cyclic types too.
    #[recursive]
    pub(super) fn unify(&mut self, a: Unknown, b: Unknown) -> Result<(), Clash> {
        if self.table.unioned(a, b) {
            return Ok(());
        }
        let shapes = self.table.probe_value(a).0.zip(self.table.probe_value(b).0);
        self.table.union(a, b);
        match shapes {
            None => Ok(()),
            Some((a, b)) if a.arity != b.arity => Err(Clash(a, b)),
            Some((a, b)) => {
                (0..a.arity).try_for_each(|i| self.unify(a.parameter(i), b.parameter(i)))
            }
        }
    }

    /// The type, once all constraints are in. What nothing constrains is ground.
    #[recursive]
    pub(super) fn solve(&mut self, unknown: Unknown, most_order: u32) -> Result<Type, Unsolvable> {
        let root = self.table.find(unknown);
        let Some(shape) = self.table.probe_value(root).0.filter(|shape| shape.arity > 0) else {
            return Ok(Type::GROUND);
        };
        self.solutions.resize(self.table.len(), Solution::Unvisited);
        match &self.solutions[root.0 as usize] {
            Solution::Found(sigma) => return Ok(sigma.clone()),
            Solution::Pending => return Err(Unsolvable::Infinite),
            Solution::Unvisited => self.solutions[root.0 as usize] = Solution::Pending,
        }
        let parameters = (0..shape.arity).map(|i| self.solve(shape.parameter(i), most_order));
        let sigma = Type::function(parameters.collect::<Result<_, _>>()?);
        if sigma.order() > most_order {
            return Err(Unsolvable::Order);
        }
        self.solutions[root.0 as usize] = Solution::Found(sigma.clone());
        Ok(sigma)
    }
}
