//! Definitions: nullary, plain, recursive and endless.

use super::{Generator, Recursion, Scope, Variable};
use crate::Feature;
use crate::generate::functional::Functional;
use crate::generate::functional::types::{Signature, Type};
use crate::generate::ground::{Ground, binary, conditional};
use crate::generate::swarm::Sort;
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use std::rc::Rc;

impl Generator<'_, '_, '_> {
    /// Runs `define` in one of the open scopes up to `level`, with those inside it out of sight.
    pub(super) fn in_some_scope(
        &mut self,
        level: usize,
        define: impl FnOnce(&mut Self) -> Variable,
    ) -> Variable {
        let eligible = self.scopes.iter().filter(|scope| scope.level <= level).count();
        let kept =
            if self.choices.chance(1, 2) { eligible } else { self.choices.between(1, eligible) };
        let inner = self.scopes.split_off(kept);
        let variable = define(self);
        self.scopes.extend(inner);
        variable
    }

    fn define(&mut self, name: &Name, formals: Vec<Name>, body: impl FnOnce(&mut Self) -> Term) {
        self.supply.begin_definition();
        let definition = Term::define(name.clone(), formals, body(self));
        self.supply.end_definition();
        self.innermost().definitions.push(definition);
    }

    fn finish(&mut self, name: Name, ty: Type, work: usize) -> Variable {
        let variable = Variable { work, ..Variable::defined(name, ty) };
        self.innermost().variables.push(variable.clone());
        variable
    }

    pub(super) fn nullary(&mut self, sort: Sort) -> Variable {
        // An input, once it is written into the program, is a constant at the outermost level.
        let is_input = self.scopes.len() == 1 && self.choices.chance(1, 3);
        let (name, size) =
            (self.supply.fresh(if is_input { "N" } else { "a" }), self.choices.between(1, 6));
        self.define(&name, Vec::new(), |this| match this.choices.below(3) {
            _ if is_input => this.swarm.constant(sort, this.choices),
            0 if this.swarm.has(Feature::LooseClauses) => {
                this.inner_clause(|this| this.operation(sort, size + 2))
            }
            _ => this.term(sort, size),
        });
        self.finish(name, Type::Value(sort), 0)
    }

    /// Defines a function, or two that call each other, and gives the first.
    pub(super) fn function(&mut self, result: Sort) -> Variable {
        // Each recursive function on the way down to the deepest level multiplies the work.
        let turning = self.scopes.iter().filter(|scope| scope.recursion.is_some()).count();
        let recursive =
            self.swarm.has(Feature::Recursion) && self.choices.chance(1, 3 + 6 * turning);
        let signature = self.signature(result, recursive);
        let names = self.function_names(recursive);
        let (first, second) = (names[0].clone(), names.get(1).cloned());
        let outer = std::mem::take(&mut self.work);
        self.define_function(&first, &signature, second.as_ref().unwrap_or(&first));
        if let Some(second) = second {
            self.define_function(&second, &signature, &first);
            self.finish(second, Type::Function(signature.clone()), self.work);
        }
        let work = std::mem::replace(&mut self.work, outer);
        self.finish(first, Type::Function(signature), work)
    }

    fn signature(&mut self, result: Sort, recursive: bool) -> Rc<Signature> {
        let mut parameters = Vec::new();
        for _ in usize::from(recursive)..self.choices.weighted(&[(10, 1), (8, 2), (3, 3), (1, 5)]) {
            let unneeded = self.swarm.has(Feature::Laziness) && self.choices.chance(1, 8);
            let sort = self.swarm.sort(self.choices);
            parameters.push(if unneeded { Type::Unneeded } else { Type::Value(sort) });
        }
        parameters.extend(recursive.then_some(Type::Counter));
        self.choices.shuffle(&mut parameters);
        Rc::new(Signature { parameters, result })
    }

    /// If the signature has a counter, the body calls `callee` with a smaller one.
    fn define_function(&mut self, name: &Name, signature: &Rc<Signature>, callee: &Name) {
        let formal = |ty: &Type| Variable::formal(self.supply.fresh("x"), ty.clone());
        let variables: Vec<_> = signature.parameters.iter().map(formal).collect();
        let recursion = variables.iter().find(|x| x.ty == Type::Counter).map(|counter| Recursion {
            callee: callee.clone(),
            signature: signature.clone(),
            counter: counter.name.clone(),
            calls_left: self.choices.weighted(&[(4, 1), (1, 2)]),
        });
        let formals = variables.iter().map(|x| x.name.clone()).collect();
        let scope =
            Scope { level: self.level() + 1, variables, definitions: Vec::new(), recursion };
        self.reached |= scope.level >= self.deepest;
        self.define(name, formals, |this| this.clause(scope, |this| this.body(signature.result)));
    }

    /// An expression that needs nearly every formal, and something from further out.
    fn body(&mut self, sort: Sort) -> Term {
        let size = self.body_size(6);
        let mut body = match self.choices.below(8) {
            0 => self.inner_clause(|this| this.operation(sort, size + 2)),
            _ => self.term(sort, size),
        };
        // §1 allows a where-clause as a subject, but not as an operand.
        if body.form == Form::Where {
            let subject = std::mem::replace(&mut body.operands[0], Term::constant(0));
            body.operands[0] = self.completed(subject, sort);
            return body;
        }
        self.completed(body, sort)
    }

    fn completed(&mut self, mut body: Term, sort: Sort) -> Term {
        if !self.reached {
            let inner = self.function(Sort::Int);
            body = self.needing(body, sort, inner.clone());
            if self.choices.chance(1, 2) && self.affords(inner.work) {
                body = self.needing(body, sort, inner);
            }
        }
        for i in 0..self.innermost().variables.len() {
            let variable = self.innermost().variables[i].clone();
            if !variable.used && self.choices.chance(7, 8) {
                body = self.needing(body, sort, variable);
            }
        }
        if self.choices.chance(2, 3)
            && let Some(variable) = self.variable(|ty| ty.yields().is_some())
        {
            body = self.needing(body, sort, variable);
        }
        let own = self.innermost().recursion.take().filter(|call| call.calls_left > 0);
        if self.choices.chance(1, 2)
            && let Some(outer) = self.recursion(|_| true)
        {
            let call = self.guarded(&outer);
            body = self.depending_on(body, sort, call, outer.signature.result);
        }
        match own {
            Some(call) => self.recursive(body, &call),
            None => body,
        }
    }

    /// A body that recurses until the counter runs down, and that needs `rest`.
    fn recursive(&mut self, rest: Term, call: &Recursion) -> Term {
        let sort = call.signature.result;
        let mut step = self.descent(call);
        // As in §1: a local that would never end, were it computed before the test.
        let lazy = self.swarm.has(Feature::Laziness) && self.swarm.has(Feature::Globals);
        if lazy && self.choices.chance(1, 2) {
            let name = self.supply.fresh("a");
            self.define(&name, Vec::new(), |_| step);
            step = Term::name(name);
        }
        if self.choices.chance(1, 3) {
            return conditional(call.is_done(), rest, step);
        }
        conditional(call.is_done(), self.term(sort, 1), self.depending_on(step, sort, rest, sort))
    }

    /// A use of a new definition that has no value.
    pub(super) fn endless_definition(&mut self) -> Term {
        let recursive = self.swarm.has(Feature::Recursion);
        let may_loop = recursive && self.deepest > 0;
        let may_cycle = recursive && self.swarm.has(Feature::Globals);
        let [w, f, x] = ["w", "f", "x"].map(|stem| self.supply.fresh(stem));
        let plus = |a, b| binary(Op::Add, a, b);
        let (cycle, formal) = (Term::name(w.clone()), Term::name(x.clone()));
        let call = |actual| Term::call(f.clone(), [actual]);
        let shape = match self.choices.below(4) {
            0 | 1 if may_loop && may_cycle && self.open_functions => {
                self.define(&f, vec![x], |_| plus(formal, cycle.clone()));
                call(Term::constant(0))
            }
            0..=2 if may_cycle => plus(cycle.clone(), Term::constant(1)),
            _ if may_loop => {
                self.define(&f, vec![x], |_| call(plus(formal, Term::constant(1))));
                return call(Term::constant(0));
            }
            // Nothing that these features allow is undefined.
            _ if !may_cycle => return Term::constant(0),
            _ => cycle.clone(),
        };
        self.define(&w, Vec::new(), |_| shape);
        cycle
    }
}
