//! The symbolic semantics: a program as first-order recursive functions on terms.
//!
//! There is a function for each definition, world and choice of the functions passed to it. Each body
//! is made when it is first asked for, since a program that keeps its worlds can have endlessly many.

mod clauses;
mod equations;
mod inline;
mod languages;
mod unfold;
mod worlds;

use super::terms::{Callee, Limited, Node, Sorts, Term, Terms};
use crate::Program;
use educt_semantics::names::Name;
use educt_semantics::value::Value;
use equations::{Equations, Expr};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The steps for each stage of reading a program: so many, and so many more for each node.
const STEPS: (u64, u64) = (300_000, 100);

/// The functions of some programs. Each means the least solution of their equations.
pub(crate) struct Scheme {
    pub(crate) terms: Terms,
    /// The names of the inputs, in order.
    inputs: Vec<Name>,
    /// What each of them means.
    input_terms: Vec<Term>,
    programs: Vec<Rc<Equations>>,
    functions: Vec<Function>,
    by_call: FxHashMap<(usize, Rc<Expr>), usize>,
}

struct Function {
    program: usize,
    /// The call that it stands for, in normal form, with a slot for each of its arguments.
    call: Rc<Expr>,
    arity: usize,
    body: Option<Term>,
}

/// What a program means.
#[derive(Clone, Copy)]
pub(crate) struct Meaning {
    pub(crate) term: Term,
    /// Whether it calls finitely many functions, all of them recursive. Induction needs that.
    pub(crate) is_finite: bool,
}

impl Scheme {
    /// `inputs` must be sorted, and must hold every input of the programs to come.
    pub(crate) fn new(inputs: Vec<Name>, input_sorts: Sorts) -> Self {
        let (programs, functions, by_call) = Default::default();
        let mut terms = Terms::default();
        let input_terms = (0..inputs.len()).map(|i| terms.input(i, input_sorts)).collect();
        Self { terms, inputs, input_terms, programs, functions, by_call }
    }

    /// The meaning of `program`, with no worlds left in it if that can be had. No two programs
    /// share a function. `None` for a language that has no symbolic semantics.
    pub(crate) fn meaning(&mut self, program: &Program) -> Option<Meaning> {
        let steps = STEPS.0 + STEPS.1 * program.size() as u64;
        let equations = languages::equations(program)?;
        self.terms.allow(steps);
        let Ok(simpler) = worlds::eliminate(&equations, &mut self.terms) else {
            return Some(Meaning { term: self.add(equations), is_finite: false });
        };
        let term = self.add(simpler.unwrap_or(equations));
        self.terms.allow(steps);
        let inlined = self.inline(term);
        Some(Meaning { term: inlined.unwrap_or(term), is_finite: inlined.is_ok() })
    }

    /// The meaning of `program`, with its worlds as they are.
    pub(crate) fn literal_meaning(&mut self, program: &Program) -> Option<Term> {
        Some(self.add(languages::equations(program)?))
    }

    /// Gives the inputs these values, in `t` and in every function.
    pub(crate) fn assign(&mut self, t: Term, values: &[Value]) -> Limited<Term> {
        self.input_terms = values.iter().map(|value| self.terms.constant(value)).collect();
        for body in self.functions.iter_mut().filter_map(|function| function.body.as_mut()) {
            *body = self.terms.assign(*body, &self.input_terms)?;
        }
        self.terms.assign(t, &self.input_terms)
    }

    fn add(&mut self, equations: Equations) -> Term {
        let main = equations.main.clone();
        self.programs.push(Rc::new(equations));
        self.call(self.programs.len() - 1, main, &[])
    }

    /// A call of the function that stands for `call`.
    fn call(&mut self, program: usize, call: Expr, arguments: &[Term]) -> Term {
        let call = Rc::new(call);
        let next = self.functions.len();
        let function = *self.by_call.entry((program, call.clone())).or_insert(next);
        if function == next {
            self.functions.push(Function { program, call, arity: arguments.len(), body: None });
        }
        self.terms.call(Callee { function, sorts: Sorts::ANY }, arguments)
    }

    /// The right side of a function's equation, over its parameters.
    pub(crate) fn body(&mut self, function: usize) -> Limited<Term> {
        let Function { program, ref call, arity, body } = self.functions[function];
        let call = call.clone();
        let body = body.map_or_else(|| clauses::body(self, program, &call, arity), Ok)?;
        self.functions[function].body = Some(body);
        Ok(body)
    }

    /// The body of a call, with its arguments put in unevaluated. Any other term stays as it is.
    pub(crate) fn step(&mut self, t: Term) -> Limited<Term> {
        let Node::Call(callee, arguments) = self.terms.node(t).clone() else { return Ok(t) };
        self.terms.spend()?;
        let body = self.body(callee.function)?;
        self.terms.substitute(body, &arguments)
    }
}
