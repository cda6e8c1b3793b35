//! The generators of FL and Iswum, and what they share.

pub(super) mod fl;
pub(super) mod iswum;
mod supply;
mod types;

use super::ground::Ground;
use super::swarm::Sort;
use crate::Feature;
use educt_semantics::names::Name;
use educt_semantics::syntax::Term;
use supply::Supply;

/// A generator that defines a function when it first wants one.
trait Functional<'u, 'b: 'u>: Ground<'u, 'b> {
    fn supply(&mut self) -> &mut Supply;

    /// Accounts for one more expression.
    fn spend(&mut self) {
        self.supply().spend(1);
    }

    /// A variable of `sort`, or `None` for a constant.
    fn leaf(&mut self, sort: Sort) -> Option<Term>;

    /// A call or some other form of the language's own, or `None` for an operation.
    fn compound(&mut self, sort: Sort, size: usize) -> Option<Term>;

    /// Any expression of `sort`.
    fn expression(&mut self, sort: Sort, size: usize) -> Term {
        self.spend();
        let swarm = self.swarm();
        if size <= 1 {
            return self.leaf(sort).unwrap_or_else(|| swarm.constant(sort, self.choices()));
        }
        if swarm.has(Feature::Undefined) && self.choices().chance(1, 24) {
            return self.bottom(sort);
        }
        self.compound(sort, size).unwrap_or_else(|| self.operation(sort, size))
    }

    /// An argument for a formal that is never needed.
    fn unneeded(&mut self, size: usize) -> Term {
        if self.choices().chance(3, 4) {
            self.bottom(Sort::Int)
        } else {
            self.term(Sort::Int, size)
        }
    }

    /// The size of a new body: at most `most`, and the least once the nodes are spent.
    fn body_size(&mut self, most: usize) -> usize {
        if self.supply().has_nodes() { self.choices().between(1, most) } else { 1 }
    }

    /// The names of a new function and, now and then if it is recursive, of one that calls it back.
    fn function_names(&mut self, is_recursive: bool) -> Vec<Name> {
        let is_mutual = is_recursive && self.supply().has_nodes() && self.choices().chance(1, 3);
        (0..=usize::from(is_mutual)).map(|_| self.supply().fresh("f")).collect()
    }
}
