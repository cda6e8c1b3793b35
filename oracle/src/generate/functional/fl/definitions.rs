//! Definitions: nullary, plain, recursive and endless.

use super::{Generator, Scope, Variable};
use crate::Feature;
use crate::generate::functional::Functional;
use crate::generate::functional::types::{Signature, Type};
use crate::generate::ground::{Ground, binary, conditional, has_run_down, nil, one_less};
use crate::generate::swarm::Sort;
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;
use std::rc::Rc;

/// How a recursion gets smaller, and the position of the formal that does.
#[derive(Clone, Copy)]
enum Descent {
    CountDown(usize),
    Tail(usize),
}

impl Generator<'_, '_, '_> {
    /// Writes a definition whose body sees `formals` and nothing of the current scope.
    fn define(&mut self, name: Name, formals: Vec<Variable>, body: impl FnOnce(&mut Self) -> Term) {
        let outer = std::mem::replace(&mut self.scope, Scope { formals, calls: Vec::new() });
        self.supply.begin_definition();
        let body = body(self);
        self.supply.end_definition();
        let formals = std::mem::replace(&mut self.scope, outer).formals;
        self.definitions.push(Term::define(name, formals.into_iter().map(|x| x.name), body));
    }

    pub(super) fn nullary(&mut self, sort: Sort) -> Name {
        let (name, size) = (self.supply.fresh("c"), self.choices.between(1, 7));
        self.define(name.clone(), Vec::new(), |this| this.term(sort, size));
        self.globals.push(Variable::defined(name.clone(), Type::Value(sort)));
        name
    }

    /// Defines a function, or several that call each other, and gives the name of the first.
    pub(super) fn function(&mut self, signature: &Rc<Signature>) -> Name {
        let descent = self.descent(signature);
        let group = self.function_names(descent.is_some());
        for (name, next) in group.iter().zip(group.iter().cycle().skip(1)) {
            let formals = self.formals(signature);
            self.define(name.clone(), formals, |this| match descent {
                Some(descent) => this.recursion(next, signature, descent),
                None => this.body(signature.result),
            });
        }
        let ty = Type::Function(signature.clone());
        self.globals.extend(group.iter().map(|name| Variable::defined(name.clone(), ty.clone())));
        group[0].clone()
    }

    fn descent(&mut self, signature: &Signature) -> Option<Descent> {
        let position = |wanted| signature.parameters.iter().position(|ty| *ty == wanted);
        let counting = position(Type::Counter).filter(|_| self.choices.chance(5, 6));
        let walks = self.swarm.has(Feature::Recursion) && self.choices.chance(1, 2);
        let walking = position(Type::Value(Sort::List)).filter(|_| walks);
        counting.map(Descent::CountDown).or(walking.map(Descent::Tail))
    }

    fn formals(&mut self, signature: &Signature) -> Vec<Variable> {
        // Among them are names that a translation might choose for its own variables.
        const COMMON: [&str; 8] = ["x", "y", "n", "g", "z", "z_1", "x_1", "X"];
        let mut formals: Vec<Variable> = Vec::with_capacity(signature.parameters.len());
        for ty in &signature.parameters {
            let reused = match self.choices.below(8) {
                _ if !self.swarm.has(Feature::ReusedNames) => None,
                0 => None,
                1 => self.choices.pick_from(self.globals.iter()).map(|global| global.name.clone()),
                _ => Some(Name::new_static(self.choices.pick(&COMMON))),
            };
            let name = reused.filter(|name| formals.iter().all(|x| x.name != *name));
            let name =
                name.unwrap_or_else(|| self.supply.fresh(if ty.order() > 0 { "g" } else { "x" }));
            formals.push(Variable::formal(name, ty.clone()));
        }
        formals
    }

    /// An expression that needs nearly every formal.
    fn body(&mut self, sort: Sort) -> Term {
        let size = self.body_size(8);
        let body = self.term(sort, size);
        self.using_the_rest(body, sort)
    }

    fn using_the_rest(&mut self, mut body: Term, sort: Sort) -> Term {
        for i in 0..self.scope.formals.len() {
            let Variable { name, ty, used, .. } = self.scope.formals[i].clone();
            let Some(yields) = ty.yields().filter(|_| !used && self.choices.chance(15, 16)) else {
                continue;
            };
            self.scope.formals[i].used = true;
            let usage = match &ty {
                Type::Function(signature) => self.call(name, signature, 3),
                _ => Term::name(name),
            };
            body = self.depending_on(body, sort, usage, yields);
        }
        body
    }

    fn recursion(&mut self, next: &Name, signature: &Signature, descent: Descent) -> Term {
        let (Descent::CountDown(position) | Descent::Tail(position)) = descent;
        let sort = signature.result;
        self.scope.formals[position].used = true;
        let x = Term::name(self.scope.formals[position].name.clone());
        let (done, smaller, current) = match descent {
            Descent::CountDown(_) => (has_run_down(x.clone()), one_less(x.clone()), x),
            Descent::Tail(_) => (
                binary(Op::Eq, x.clone(), nil()),
                Term::op(Op::Tl, [x.clone()]),
                Term::op(Op::Hd, [x]),
            ),
        };
        let mut step = self.recursive_call(next, position, &smaller);
        let base = match self.choices.below(8) {
            // A tail call: the work is done in the arguments and at the end.
            0..=2 => self.body(sort),
            shape => {
                let (extra, extra_sort) = match shape {
                    3 if matches!(descent, Descent::CountDown(_)) => {
                        (self.recursive_call(next, position, &smaller), sort)
                    }
                    4 | 5 => (current, Sort::Int),
                    _ => (self.term(Sort::Int, 3), Sort::Int),
                };
                step = self.depending_on(step, sort, extra, extra_sort);
                step = self.using_the_rest(step, sort);
                self.term(sort, 2)
            }
        };
        conditional(done, base, step)
    }

    /// A call that passes the formals on: as they are, with two of one type swapped, or changed.
    fn recursive_call(&mut self, name: &Name, position: usize, smaller: &Term) -> Term {
        let formals = self.scope.formals.clone();
        let mut sources: Vec<usize> = (0..formals.len()).collect();
        for i in (0..formals.len()).filter(|&i| i != position) {
            let twins = (0..i).filter(|&j| j != position && formals[j].ty == formals[i].ty);
            if let Some(j) = self.choices.pick_from(twins).filter(|_| self.choices.chance(2, 3)) {
                sources.swap(i, j);
            }
        }
        // Passing a formal on does not make the value depend on it, so none counts as used here.
        let arguments = sources.iter().enumerate().map(|(i, &source)| match &formals[i].ty {
            _ if i == position => smaller.clone(),
            Type::Value(sort) if self.choices.chance(1, 2) => {
                let extra = self.term(Sort::Int, 2);
                self.depending_on(Term::name(formals[source].name.clone()), *sort, extra, Sort::Int)
            }
            ty if self.choices.chance(1, 6) => self.argument(ty, 2),
            _ => Term::name(formals[source].name.clone()),
        });
        let call = Term::call(name.clone(), arguments.collect::<Vec<_>>());
        self.scope.formals = formals;
        call
    }

    /// A use of a new definition that has no value.
    pub(super) fn endless_definition(&mut self) -> Term {
        let may_loop = self.swarm.has(Feature::Recursion) && self.order > 0;
        let may_cycle = self.swarm.has(Feature::Recursion) && self.swarm.has(Feature::Globals);
        let one_more = |term| binary(Op::Add, term, Term::constant(1));
        let name = self.supply.fresh("w");
        if may_cycle && !(may_loop && self.choices.chance(1, 3)) {
            self.definitions.push(Term::define(
                name.clone(),
                [],
                one_more(Term::name(name.clone())),
            ));
            return Term::name(name);
        }
        if !may_loop {
            // Nothing that these features allow is undefined.
            return Term::constant(0);
        }
        let x = self.supply.fresh("x");
        let body = match self.choices.below(3) {
            0 => Term::call(name.clone(), [Term::name(x.clone())]),
            1 => Term::call(name.clone(), [one_more(Term::name(x.clone()))]),
            _ => one_more(Term::call(name.clone(), [Term::name(x.clone())])),
        };
        self.definitions.push(Term::define(name.clone(), [x], body));
        Term::call(name, [Term::constant(0)])
    }
}
