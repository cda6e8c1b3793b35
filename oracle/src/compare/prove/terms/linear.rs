//! Sums of multiples, and the canonical form that they give to a term.

use super::{Limited, Node, Term, Terms};
use educt_semantics::op::Op;
use educt_semantics::value::{Number, Value};
use recursive::recursive;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A sum that would be longer, or have a larger number in it, is taken as one part.
const MOST_PARTS: usize = 48;
const MOST_BITS: u64 = 512;

/// k + Σ cᵢaᵢ. It is defined just where every aᵢ is a number, so a part stays even if its cᵢ is 0.
pub(crate) struct Sum {
    pub(crate) constant: Number,
    /// Each aᵢ with its cᵢ, in the order in which they first occur.
    pub(crate) parts: Vec<(Term, Number)>,
}

impl Sum {
    fn of_part(t: Term) -> Self {
        Self { constant: 0.into(), parts: vec![(t, 1.into())] }
    }

    /// self + factor × other
    fn plus(mut self, factor: &Number, other: &Self) -> Self {
        self.constant = &self.constant + &(factor * &other.constant);
        for (t, c) in &other.parts {
            match self.parts.iter_mut().find(|(known, _)| known == t) {
                Some((_, total)) => *total = &*total + &(factor * c),
                None => self.parts.push((*t, factor * c)),
            }
        }
        self
    }

    fn zero() -> Self {
        Self { constant: 0.into(), parts: Vec::new() }
    }

    fn is_small(&self) -> bool {
        let mut numbers = self.parts.iter().map(|(_, c)| c).chain([&self.constant]);
        self.parts.len() <= MOST_PARTS && numbers.all(|n| n.bits() <= MOST_BITS)
    }
}

/// The sums and canonical forms found so far.
#[derive(Default)]
pub(crate) struct Algebra {
    sums: FxHashMap<Term, Option<Rc<Sum>>>,
    canonical: FxHashMap<Term, Term>,
}

impl Algebra {
    /// The sum that `t` equals, if `t` adds, subtracts or scales.
    #[recursive]
    pub(crate) fn sum(&mut self, terms: &Terms, t: Term) -> Option<Rc<Sum>> {
        let Node::Op(op @ (Op::Add | Op::Sub | Op::Mul), x) = terms.node(t) else { return None };
        if let Some(known) = self.sums.get(&t) {
            return known.clone();
        }
        let [a, b] = [x[0], x[1]].map(|a| match terms.node(a) {
            Node::Const(Value::Number(n)) => Rc::new(Sum { constant: n.clone(), ..Sum::zero() }),
            _ => self.sum(terms, a).unwrap_or_else(|| Rc::new(Sum::of_part(a))),
        });
        let sum = match op {
            Op::Add => Some(Sum::zero().plus(&1.into(), &a).plus(&1.into(), &b)),
            Op::Sub => Some(Sum::zero().plus(&1.into(), &a).plus(&(-1).into(), &b)),
            _ if a.parts.is_empty() => Some(Sum::zero().plus(&a.constant, &b)),
            _ => b.parts.is_empty().then(|| Sum::zero().plus(&b.constant, &a)),
        };
        let sum = sum.filter(Sum::is_small).map(Rc::new);
        self.sums.insert(t, sum.clone());
        sum
    }

    /// An equal term with its sums collected, the operands of `+`, `*` and `==` in a fixed order, and
    /// no `if not`.
    #[recursive]
    pub(crate) fn canonical(&mut self, terms: &mut Terms, t: Term) -> Limited<Term> {
        let Node::Op(op, operands) = terms.node(t).clone() else { return Ok(t) };
        if let Some(&known) = self.canonical.get(&t) {
            return Ok(known);
        }
        terms.spend()?;
        let canonical = if let Some(sum) = self.sum(terms, t) {
            let mut whole = Sum { constant: sum.constant.clone(), ..Sum::zero() };
            for (part, c) in &sum.parts {
                whole = whole.plus(c, &Sum::of_part(self.canonical(terms, *part)?));
            }
            whole.parts.sort();
            let constant = terms.constant(&whole.constant.into());
            whole.parts.into_iter().fold(constant, |total, (part, c)| {
                let c = terms.constant(&c.into());
                let multiple = terms.op(Op::Mul, &[c, part]);
                terms.op(Op::Add, &[total, multiple])
            })
        } else {
            let x = operands.iter().map(|&a| self.canonical(terms, a));
            let mut x = x.collect::<Limited<Vec<_>>>()?;
            match (op, terms.node(x[0])) {
                (Op::Add | Op::Mul | Op::Eq, _) => x.sort(),
                (Op::If, Node::Op(Op::Not, test)) => x = vec![test[0], x[2], x[1]],
                _ => {}
            }
            terms.op(op, &x)
        };
        self.canonical.insert(t, canonical);
        Ok(canonical)
    }
}
