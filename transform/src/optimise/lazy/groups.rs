//! Splits a `let` into definitions that can come one after another, and knots.

use super::Graph;
use crate::translate::generalised::core::Expr;
use educt_semantics::names::Var;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) enum Group<'p> {
    /// It uses only earlier groups.
    Single(&'p (Var, Expr)),
    Knot(Vec<&'p (Var, Expr)>),
}

/// The definitions that `is_used` accepts and those that they use, each group after those it needs.
pub(super) fn groups(definitions: &[(Var, Expr)], is_used: impl Fn(Var) -> bool) -> Vec<Group<'_>> {
    let places: FxHashMap<Var, usize> = definitions.iter().map(|(x, _)| *x).zip(0..).collect();
    let used = |(_, e): &(Var, Expr)| {
        Vec::from_iter(e.mentioned().filter_map(|x| places.get(&x).copied()))
    };
    let edges = Vec::from_iter(definitions.iter().map(used));
    let roots = (0..edges.len()).filter(|&place| is_used(definitions[place].0));
    let graph = Graph::explore(edges.len(), roots, |place, used| used.extend(&edges[place]));

    let (mut groups, mut knot) = (Vec::new(), Vec::new());
    let (mut is_placed, mut awaited) = (vec![false; edges.len()], FxHashSet::default());
    for &place in graph.order() {
        awaited.extend(edges[place].iter().copied().filter(|&used| !is_placed[used]));
        is_placed[place] = true;
        if awaited.is_empty() {
            groups.push(Group::Single(&definitions[place]));
            continue;
        }
        knot.push(&definitions[place]);
        awaited.remove(&place);
        if awaited.is_empty() {
            groups.push(Group::Knot(std::mem::take(&mut knot)));
        }
    }
    groups
}
