//! Functions, procedures that bind an argument, and recursion that counts down.

use super::Generator;
use super::shape::{Shape, select};
use crate::Feature;
use crate::generate::ground::{Ground, binary, conditional};
use crate::generate::swarm::Sort;
use educt_semantics::names::{Name, numbered};
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;

#[derive(Clone)]
pub(super) struct Function {
    name: Name,
    parameters: Vec<Parameter>,
    result: Shape,
}

#[derive(Clone, PartialEq, Eq)]
enum Parameter {
    /// The function reads it.
    In(Shape),
    /// The function binds it.
    Out(Shape),
    /// The function returns it, bound or not.
    Through,
    /// A small integer that recursion counts down.
    Counter,
}

impl Generator<'_, '_, '_> {
    pub(super) fn may_define(&self) -> bool {
        self.definitions_allowed && self.budget > 0 && self.nesting < 3
    }

    pub(super) fn function_name(&mut self) -> Name {
        self.serial += 1;
        numbered(self.choices.pick(&["f", "f", "f", "do-f"]), self.serial)
    }

    /// Adds a `def` whose statements and result `body` writes, given its formals.
    pub(super) fn define(
        &mut self,
        name: Name,
        arity: usize,
        body: impl FnOnce(&mut Self, &[Term]) -> Term,
    ) {
        let outer = std::mem::take(&mut self.scope);
        self.budget = self.budget.saturating_sub(1);
        self.nesting += 1;
        let formals: Vec<Name> = (0..arity).map(|_| self.fresh_name()).collect();
        let result = body(self, &formals.iter().cloned().map(Term::name).collect::<Vec<_>>());
        let body = self.block(result);
        self.nesting -= 1;
        self.scope = outer;
        self.definitions.push(Term::define(name, formals, body));
    }

    /// A call whose result has `shape`.
    pub(super) fn call(&mut self, shape: &Shape) -> Term {
        let function = self.function(None, shape.clone());
        self.apply(&function, None, None)
    }

    /// A call that binds `target`.
    pub(super) fn procedure_call(&mut self, target: Term, shape: &Shape) -> Term {
        let function = self.function(Some(Parameter::Out(shape.clone())), Shape::INT);
        self.apply(&function, Some(target), None)
    }

    /// A call that returns `e`.
    pub(super) fn projection_call(&mut self, e: Term) -> Term {
        let function = self.function(Some(Parameter::Through), Shape::Hole);
        self.apply(&function, Some(e), None)
    }

    fn apply(
        &mut self,
        function: &Function,
        special: Option<Term>,
        counter: Option<&Term>,
    ) -> Term {
        let arguments =
            function.parameters.iter().map(|parameter| match (parameter, &special, counter) {
                (Parameter::In(shape), ..) => self.expression(shape, 2),
                (Parameter::Out(_) | Parameter::Through, Some(special), _) => special.clone(),
                (_, _, Some(n)) => binary(Op::Sub, n.clone(), Term::constant(1)),
                _ => {
                    let n = self.choices.below(4);
                    self.computed(n)
                }
            });
        Term::call(function.name.clone(), arguments.collect::<Vec<_>>())
    }

    /// A function, old or new, whose parameters are `special` and any that it only reads.
    fn function(&mut self, special: Option<Parameter>, result: Shape) -> Function {
        let is_special = |p: &&Parameter| matches!(p, Parameter::Out(_) | Parameter::Through);
        let fits = |f: &&Function| {
            f.result == result && f.parameters.iter().find(is_special) == special.as_ref()
        };
        let known = self.choices.pick_from(self.functions.iter().filter(fits)).cloned();
        if let Some(known) = known.filter(|_| self.choices.chance(3, 5)) {
            self.budget = self.budget.saturating_sub(1);
            return known;
        }
        let inputs = self.choices.between(usize::from(special.is_none()), 2);
        let mut parameters: Vec<_> = (0..inputs).map(|_| Parameter::In(self.shape(1))).collect();
        let binds = matches!(special, Some(Parameter::Out(_)));
        if !binds && self.swarm.has(Feature::Recursion) && self.choices.chance(1, 3) {
            parameters.push(Parameter::Counter);
        }
        parameters.extend(special);
        self.choices.shuffle(&mut parameters);
        let function = Function { name: self.function_name(), parameters, result };
        let mut other = function.clone();
        if function.parameters.contains(&Parameter::Counter) && self.choices.chance(1, 4) {
            other.name = self.function_name();
            self.write(&other, &function);
        }
        self.write(&function, &other);
        self.functions.push(function.clone());
        function
    }

    /// Defines `function`. If it has a counter, it calls `next` until that runs out.
    fn write(&mut self, function: &Function, next: &Function) {
        self.define(function.name.clone(), function.parameters.len(), |this, formals| {
            let formal =
                |wanted| Some(&formals[function.parameters.iter().position(|p| *p == wanted)?]);
            let (through, counter) = (formal(Parameter::Through), formal(Parameter::Counter));
            for (parameter, x) in function.parameters.iter().zip(formals) {
                match parameter {
                    Parameter::In(shape) => this.learn(x, shape),
                    Parameter::Counter => this.learn(x, &Shape::INT),
                    _ => {}
                }
            }
            for (parameter, x) in function.parameters.iter().zip(formals) {
                if let Parameter::Out(shape) = parameter {
                    this.bind(x.clone(), shape);
                    return Term::constant(0);
                }
            }
            let base = match through {
                Some(x) if this.choices.chance(1, 2) => x.clone(),
                Some(x) => this.alias(x),
                None if this.choices.chance(1, 2) => this.expression(&function.result, 4),
                None => this.variable(&function.result),
            };
            let Some(n) = counter else { return base };
            let mut step = this.apply(next, through.cloned(), counter);
            if let Shape::Atom(sort) = function.result {
                let second = sort == Sort::Int && this.choices.chance(1, 4);
                let extra =
                    if second { this.apply(next, None, counter) } else { this.term(Sort::Int, 1) };
                step = this.depending_on(step, sort, extra, Sort::Int);
            }
            conditional(binary(Op::Le, n.clone(), Term::constant(0)), base, step)
        });
    }

    /// Binds `target` by a call that is given a part of its own result.
    pub(super) fn feed_back(&mut self, target: Term, shape: &Shape) {
        let name = self.function_name();
        self.define(name.clone(), 2, |this, formals| {
            this.learn(&formals[0], &Shape::INT);
            let early = this.term(Sort::Int, 3);
            this.learn(&formals[1], &Shape::INT);
            Term::op(Op::List, [early, this.expression(shape, 3)])
        });
        let (pair, input) = (self.fresh(), self.term(Sort::Int, 1));
        let part = |i: i64| select(pair.clone(), Term::constant(i));
        self.equate(pair.clone(), Term::call(name, [input, part(1)]));
        self.equate(target, part(2));
    }

    /// An integer that one recursion reads from a chain of arrays while another builds it.
    pub(super) fn stream(&mut self) -> Term {
        let (produce, consume) = (self.function_name(), self.function_name());
        self.define(produce.clone(), 1, |this, formals| {
            let n = &formals[0];
            this.learn(n, &Shape::INT);
            let rest = Term::call(produce.clone(), [binary(Op::Sub, n.clone(), Term::constant(1))]);
            let cell = Term::op(Op::List, [Term::constant(true), this.term(Sort::Int, 3), rest]);
            let end = Term::op(Op::List, [Term::constant(false)]);
            conditional(binary(Op::Gt, n.clone(), Term::constant(0)), cell, end)
        });
        self.define(consume.clone(), 1, |this, formals| {
            let at = |i: i64| select(formals[0].clone(), Term::constant(i));
            let sum = this.depending_on(
                at(2),
                Sort::Int,
                Term::call(consume.clone(), [at(3)]),
                Sort::Int,
            );
            conditional(at(1), sum, Term::constant(0))
        });
        let length = self.choices.below(5);
        Term::call(consume, [Term::call(produce, [self.computed(length)])])
    }
}
