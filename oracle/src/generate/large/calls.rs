//! Many calls of one function, many functions for one formal, and functions of a high order.

use super::data::Kind;
use super::writer::{Writer, add, int, mul, sub};
use crate::Feature;
use crate::generate::ground::{conditional, has_run_down, one_less};
use educt_semantics::names::Name;
use educt_semantics::syntax::Term;

fn variables(names: &[Name]) -> Vec<Term> {
    names.iter().cloned().map(Term::name).collect()
}

impl Writer<'_, '_, '_> {
    /// A new function from integers to integers, which differs for each `i`.
    pub(super) fn unary(&mut self, i: usize) -> Name {
        self.function(0, |this, _, [y]| this.mix(y, int(i + 1)))
    }

    /// A new function that needs each of its `arity` integers, and differs for each `i`. Its size is
    /// on either side of what an optimiser would copy.
    fn callee(&mut self, arity: usize, i: usize, padding: usize) -> Name {
        let (name, formals) = (self.name("h"), self.formals(arity));
        let mut terms = variables(&formals);
        let first = terms.remove(0);
        self.define(&name, formals, terms.clone(), |this| {
            if this.may_entangle() && this.choices.chance(1, 2) {
                // A second use keeps the argument in a local of its own.
                terms.push(first.clone());
                let both = this.fold_partly_lazily(terms);
                terms = vec![mul(both, int(2))];
            }
            terms.push(int(i + 1));
            terms.extend((0..padding).map(|j| this.distinct(j)));
            let rest = this.fold(terms);
            this.hash(first, rest)
        });
        name
    }

    pub(super) fn call_sites(&mut self, sites: usize) -> Term {
        let (arity, padding) = (self.choices.between(1, 3), self.choices.pick(&[0, 0, 0, 3, 8]));
        let callee = self.callee(arity, 0, padding);
        // Calls that differ only in one leaf, perhaps far inside, must not share a label.
        let (common, varying) = (self.distinct(1), self.choices.below(arity));
        let layers = self.choices.pick(&[0, 0, 1, (256 / sites).min(12)]);
        let chain = self.choices.pick(&[1, 1, 3, sites]);
        let mut calls: Vec<Term> = Vec::new();
        for i in 0..sites {
            let own = (0..layers).fold(self.distinct(i), |inner, _| sub(common.clone(), inner));
            let mut arguments = vec![common.clone(); arity];
            arguments[varying] = own;
            if i % chain > 0 {
                arguments[0] = calls.pop().expect("the chain has begun");
            }
            calls.push(Term::call(callee.clone(), arguments));
        }
        if chain == 1 {
            let is_each_repeated = sites < 300 && self.choices.chance(1, 2);
            let repeated =
                if is_each_repeated { calls.clone() } else { vec![self.choices.pick(&calls)] };
            calls.extend(repeated);
        }
        calls.push(self.guest());
        self.fold_partly_lazily(calls)
    }

    pub(super) fn functions_passed(&mut self, count: usize) -> Term {
        let arity = self.choices.pick(&[1, 1, 2, 3, (200 / count).clamp(1, 34)]);
        let functions: Vec<_> = (0..count).map(|i| self.callee(arity, i, 0)).collect();
        // A large body, or many relays, use up an optimiser's allowance for copies.
        let padding = self.choices.pick(&[0, 0, 20, 60]);
        let recurses = self.has(Feature::Recursion) && self.choices.chance(1, 3);
        let mut user = self.function(1, |this, user, [n, f, g]| {
            let [first, second] = [&f, &g].map(|function| {
                let arguments: Vec<_> = (0..arity).map(|i| this.distinct(i)).collect();
                Term::call(function.form.variable().expect("it is a formal").clone(), arguments)
            });
            let mut terms = vec![first, second];
            terms.extend((0..padding).map(|j| add(n.clone(), int(j))));
            let end = this.fold_partly_lazily(terms);
            let again = Term::call(user.clone(), [one_less(n.clone()), g, f]);
            if recurses { conditional(has_run_down(n), end, again) } else { end }
        });
        for _ in 0..self.choices.pick(&[0, 0, 1, 5]) {
            user = self.function(0, |_, _, [n, f, g]| Term::call(user, [n, g, f]));
        }
        let call = |i: usize| {
            let (f, g) = (functions[i].clone(), self.choices.pick(&functions));
            Term::call(user.clone(), [int(i % 3), Term::name(f), Term::name(g)])
        };
        let mut calls: Vec<_> = (0..count).map(call).collect();
        calls.push(self.guest());
        self.fold(calls)
    }

    /// Two functions of each order up to `order`. Each calls the one that it is given, with one from
    /// the order below that.
    pub(super) fn tower(&mut self, order: usize) -> Term {
        let mut floors = vec![[self.unary(0), self.unary(1)]];
        // Each floor that makes two calls doubles the work.
        let forks = [(); 2].map(|()| self.choices.between(1, order));
        for floor in 1..order {
            let below = floor.checked_sub(2).map(|below| floors[below].clone());
            floors.push([0, 1].map(|side| {
                self.function(0, |this, _, [y, g]| {
                    let g = g.form.variable().expect("it is a formal");
                    let call = |this: &mut Self, which: usize| {
                        let integer = this.mix(y.clone(), int(floor + side));
                        let passed = below.iter().map(|pair| Term::name(pair[which].clone()));
                        Term::call(
                            g.clone(),
                            [integer].into_iter().chain(passed).collect::<Vec<_>>(),
                        )
                    };
                    let first = call(this, side);
                    let other =
                        if forks.contains(&floor) { call(this, 1 - side) } else { int(floor) };
                    this.mix(first, other)
                })
            }));
        }
        let call = |[top, next]: [usize; 2]| {
            let passed = Term::name(floors[order - 2][next].clone());
            Term::call(floors[order - 1][top].clone(), [self.guest(), passed])
        };
        let calls = [[0, 0], [0, 1], [1, 0], [1, 1]].map(call);
        let calls = calls.map(|call| self.in_context(call, Kind::INT));
        self.fold(calls.into())
    }
}
