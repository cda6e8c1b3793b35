//! Every closed program of one size, up to renaming, in each language but Cid.
//!
//! The size counts each node and each formal. Variables are named in the order in which they are
//! bound, so no two programs differ by names alone.

#[cfg(test)]
mod tests;

use super::odometer::{Odometer, every};
use educt_semantics::il::{self, ISeq, Switch};
use educt_semantics::language::Language::{self, De, Fl, Il, Iswum, Nvil};
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::names::{Name, numbered};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use std::ops::Range;

/// The symbols other than variables, each with its number of operands. Of the operators, one tells
/// its operands apart, one makes a condition, and one is not strict.
fn symbols(language: Language) -> Vec<(Form, usize)> {
    let constants = [0, 1].map(|c| (Form::Const(c.into()), 0));
    let operators = [(Op::Sub, 2), (Op::Lt, 2), (Op::If, 3)].map(|(op, n)| (Form::Op(op), n));
    let switch = |q| (Form::Switch(ISeq::from_elem(q, 1)), 1);
    let call = |g, label| (Form::Gcall { g, label }, 1);
    let intensional = match language {
        Il | Nvil => vec![
            switch(Switch::Call(0, 0)),
            switch(Switch::Call(1, 0)),
            switch(Switch::Actuals(0, 0)),
            (Form::Case(0), 1),
            (Form::Case(0), 2),
        ],
        De => vec![
            call(0, 0),
            call(0, 1),
            call(1, 0),
            (Form::Gamma, 1),
            (Form::Act, 1),
            (Form::Act, 2),
        ],
        _ => Vec::new(),
    };
    constants.into_iter().chain(operators).chain(intensional).collect()
}

/// Sets of equations start with `result`. Iswum is as §1 defines it, with no empty where-clause.
pub(super) fn programs(language: Language, size: usize) -> impl Iterator<Item = Term> {
    let symbols = symbols(language);
    let build = move |choices: &mut Odometer| {
        let spare = size.checked_sub(if language == Iswum { 1 } else { 2 })?;
        let mut builder =
            Builder { choices, language, symbols: &symbols, spare, scope: Vec::new(), bound: 0 };
        let items = if language == Iswum { vec![builder.clause()] } else { builder.equations() };
        (builder.spare == 0).then(|| Term::new(Form::Program, items))
    };
    // The builder keeps track of arities, and leaves deeper clashes of types to inference.
    every(build).flatten().filter(move |term| {
        !matches!(language, Fl | Il)
            || il::check(term, language, Strictness::Lenient, &Limits::default()).is_ok()
    })
}

struct Variable {
    name: Name,
    /// A formal that may be a function has none until it is first called or used as a value.
    arity: Option<usize>,
}

#[derive(Clone, Copy)]
enum Root<'a> {
    Symbol(&'a Form),
    /// A variable with all its arguments.
    Use(usize),
    /// A variable of any type, as an argument.
    Pass(usize),
}

struct Builder<'a> {
    choices: &'a mut Odometer,
    language: Language,
    symbols: &'a [(Form, usize)],
    /// The size that is left once every expression still to be built has had one node.
    spare: usize,
    scope: Vec<Variable>,
    bound: usize,
}

impl Builder<'_> {
    fn is_higher_order(&self) -> bool {
        matches!(self.language, Fl | Il)
    }

    fn equations(&mut self) -> Vec<Term> {
        if self.language == De {
            self.scope.push(Variable { name: "result".into(), arity: Some(0) });
        }
        let defined = self.heads(0);
        let result = Term::define("result", [], self.expression(false));
        std::iter::once(result).chain(defined.map(|f| self.definition(f))).collect()
    }

    /// An expression of Iswum that may be a where-clause.
    fn clause(&mut self) -> Term {
        // A clause takes a node for its subject and two for its first definition.
        if self.spare < 3 || !self.choices.flip() {
            return self.expression(false);
        }
        self.spare -= 1;
        let defined = self.heads(1);
        let mut operands = vec![self.clause()];
        operands.extend(defined.clone().map(|f| self.definition(f)));
        self.scope.truncate(defined.start);
        Term::new(Form::Where, operands)
    }

    /// Brings at least `least` variables into scope, to be defined later.
    fn heads(&mut self, least: usize) -> Range<usize> {
        let start = self.scope.len();
        while self.scope.len() < start + least || (self.spare >= 2 && self.choices.flip()) {
            let nullary = matches!(self.language, Nvil | De);
            let arity = if nullary { 0 } else { self.choices.choose(self.spare - 1) };
            self.spare -= 2 + arity;
            self.bind(if arity == 0 { "a" } else { "f" }, Some(arity));
        }
        start..self.scope.len()
    }

    fn bind(&mut self, stem: &str, arity: Option<usize>) -> Name {
        self.bound += 1;
        let name = numbered(stem, self.bound);
        self.scope.push(Variable { name: name.clone(), arity });
        name
    }

    fn definition(&mut self, f: usize) -> Term {
        let (outer, arity) = (self.scope.len(), self.scope[f].arity.unwrap_or(0));
        let ground = (!self.is_higher_order()).then_some(0);
        let formals: Vec<_> = (0..arity).map(|_| self.bind("x", ground)).collect();
        let has_clause = self.language == Iswum && arity > 0;
        let body = if has_clause { self.clause() } else { self.expression(false) };
        self.scope.truncate(outer);
        Term::define(self.scope[f].name.clone(), formals, body)
    }

    /// With `passed`, it is an argument that may be a function, and so any name alone.
    fn expression(&mut self, passed: bool) -> Term {
        let spare = self.spare;
        let symbols = self.symbols.iter().map(|(form, n)| (Root::Symbol(form), *n));
        let variables = self.scope.iter().enumerate().flat_map(|(v, variable)| {
            let arities = variable.arity.map_or(0..=spare, |n| n..=n);
            let uses = arities.filter(move |&n| n > 0 || !passed).map(move |n| (Root::Use(v), n));
            passed.then_some((Root::Pass(v), 0)).into_iter().chain(uses)
        });
        let mut roots = symbols.chain(variables).filter(|&(_, n)| n <= spare);
        let chosen = self.choices.choose(roots.clone().count());
        let (root, n) = roots.nth(chosen).expect("the choice is among them");
        self.spare -= n;
        match root {
            Root::Symbol(form) => {
                let passed = passed && matches!(form, Form::Switch(_));
                Term::new(form.clone(), self.operands(n, passed))
            }
            Root::Pass(v) => Term::name(self.scope[v].name.clone()),
            Root::Use(v) => {
                self.scope[v].arity = Some(n);
                Term::call(self.scope[v].name.clone(), self.operands(n, self.is_higher_order()))
            }
        }
    }

    fn operands(&mut self, n: usize, passed: bool) -> Vec<Term> {
        (0..n).map(|_| self.expression(passed)).collect()
    }
}
