//! Congruence: pairs of operands whose equality makes two operator terms equal.

use super::Pair;
use crate::compare::prove::terms::{Algebra, Node, Sorts, Sum, Term, Terms};
use educt_semantics::op::Op;

pub(super) fn operands(terms: &Terms, algebra: &mut Algebra, [s, t]: Pair) -> Option<Vec<Pair>> {
    if let Some(parts) =
        algebra.sum(terms, s).zip(algebra.sum(terms, t)).and_then(|(a, b)| sums(&a, &b))
    {
        return Some(parts);
    }
    match (terms.node(s), terms.node(t)) {
        (Node::Op(Op::If, a), Node::Op(Op::If, b)) => Some(conditionals(terms, a, b)),
        (Node::Op(op, a), Node::Op(other, b)) if op == other => {
            Some(a.iter().zip(&**b).map(|(&a, &b)| [a, b]).collect())
        }
        _ => None,
    }
}

fn sums(a: &Sum, b: &Sum) -> Option<Vec<Pair>> {
    let parts = || a.parts.iter().zip(&b.parts);
    let is_alike = a.constant == b.constant
        && a.parts.len() == b.parts.len()
        && parts().all(|((_, c), (_, d))| c == d);
    is_alike.then(|| parts().map(|((s, _), (t, _))| [*s, *t]).collect())
}

fn conditionals(terms: &Terms, a: &[Term], b: &[Term]) -> Vec<Pair> {
    let straightened = |x: &[Term], other: &[Term]| match (terms.node(x[0]), terms.node(other[0])) {
        (Node::Op(Op::Not, test), Node::Op(Op::Eq | Op::Lt, _)) => [test[0], x[2], x[1]],
        _ => [x[0], x[1], x[2]],
    };
    let (a, b) = (straightened(a, b), straightened(b, a));
    // The conditions are equal, so a branch that either rules out is taken by neither.
    let test = terms.sorts(a[0]) & terms.sorts(b[0]);
    let is_needed = [true, test.meets(Sorts::TRUE), test.meets(Sorts::FALSE)];
    (0..3).filter(|&i| is_needed[i]).map(|i| [a[i], b[i]]).collect()
}
