//! Every Cid program of one size, up to renaming: `def`s, then the main body.
//!
//! The size counts each node and each formal. The variables of a body are numbered in the order in which
//! they first occur, and each loop has an index of its own, so no two programs differ by names alone.

#[cfg(test)]
mod tests;

use super::odometer::{Odometer, every};
use educt_semantics::names::{Name, numbered};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};

/// A symbol other than a variable or a function, with its number of operands.
type Symbol = (Form, usize);

/// The constants are the least lengths and indices, and `-` leads out of their range.
fn symbols() -> Vec<Symbol> {
    let constants = [1, 2].map(|c| (Form::Const(c.into()), 0));
    let operators = [(Op::Sub, 2), (Op::Lt, 2), (Op::If, 3), (Op::List, 1), (Op::List, 2)];
    let operators = operators.map(|(op, n)| (Form::Op(op), n));
    constants.into_iter().chain(operators).chain([(Form::Array, 1), (Form::Select, 2)]).collect()
}

/// Each block and each loop has at least one statement.
pub(super) fn programs(size: usize) -> impl Iterator<Item = Term> {
    programs_over(symbols(), size)
}

fn programs_over(symbols: Vec<Symbol>, size: usize) -> impl Iterator<Item = Term> {
    let build = move |choices: &mut Odometer| {
        let spare = size.checked_sub(1)?;
        let mut builder = Builder {
            choices,
            symbols: &symbols,
            spare,
            arities: Vec::new(),
            variables: 0,
            loops: 0,
        };
        let program = builder.program();
        (builder.spare == 0).then_some(program)
    };
    every(build).flatten()
}

struct Builder<'a> {
    choices: &'a mut Odometer,
    symbols: &'a [Symbol],
    /// The size that is left once every expression still to be built has had one node.
    spare: usize,
    /// The number of formals of each function.
    arities: Vec<usize>,
    /// How many variables the current body has so far.
    variables: usize,
    /// How many loops are open.
    loops: usize,
}

/// What a node is: any of these, if there is room for its operands.
#[derive(Clone, Copy)]
enum Root<'a> {
    Symbol(&'a Form),
    Call(usize),
    Variable(usize),
    Index(usize),
    Equation,
    Store,
    Loop,
}

fn function(f: usize) -> Name {
    numbered("f", f + 1)
}

fn variable(x: usize) -> Name {
    numbered("x", x + 1)
}

fn index(depth: usize) -> Name {
    numbered("i", depth + 1)
}

impl<'a> Builder<'a> {
    fn program(&mut self) -> Term {
        // A `def` takes a node for itself, one for its body and one for each formal.
        while self.spare >= 3 && self.choices.flip() {
            let arity = 1 + self.choices.choose(self.spare - 2);
            self.spare -= 2 + arity;
            self.arities.push(arity);
        }
        let arities = self.arities.clone();
        let define =
            |(f, arity)| Term::define(function(f), (0..arity).map(variable), self.body(arity));
        let mut items: Vec<_> = arities.into_iter().enumerate().map(define).collect();
        items.push(self.body(0));
        Term::new(Form::Program, items)
    }

    fn body(&mut self, formals: usize) -> Term {
        self.variables = formals;
        // Besides the result, a block takes a node for itself and at least a statement.
        if self.spare <= self.least_statement() || !self.choices.flip() {
            return self.expression();
        }
        self.spare -= 1;
        let mut parts = self.statements();
        parts.push(self.expression());
        Term::new(Form::Block, parts)
    }

    /// `x = e`, or a call with one argument.
    fn least_statement(&self) -> usize {
        if self.arities.contains(&1) { 2 } else { 3 }
    }

    fn statements(&mut self) -> Vec<Term> {
        let mut statements = Vec::new();
        while statements.is_empty() || (self.spare >= self.least_statement() && self.choices.flip())
        {
            self.spare -= 1;
            let in_loop = 2 + self.least_statement();
            let others = [(Root::Equation, 2), (Root::Store, 4), (Root::Loop, in_loop)];
            statements.push(self.node(self.calls().into_iter().chain(others).collect()));
        }
        statements
    }

    fn expression(&mut self) -> Term {
        let symbols = self.symbols.iter().map(|(form, n)| (Root::Symbol(form), *n));
        self.node(symbols.chain(self.calls()).chain(self.names()).collect())
    }

    fn calls(&self) -> Vec<(Root<'a>, usize)> {
        self.arities.iter().enumerate().map(|(f, &arity)| (Root::Call(f), arity)).collect()
    }

    /// The variables so far, one new one, and the indices of the open loops.
    fn names(&self) -> impl Iterator<Item = (Root<'a>, usize)> + use<'a> {
        let variables = (0..=self.variables).map(Root::Variable);
        variables.chain((0..self.loops).map(Root::Index)).map(|root| (root, 0))
    }

    /// One of `roots`, each of which comes with the least size of its operands.
    fn node(&mut self, mut roots: Vec<(Root<'a>, usize)>) -> Term {
        roots.retain(|&(_, least)| least <= self.spare);
        let (root, least) = roots[self.choices.choose(roots.len())];
        self.spare -= least;
        match root {
            Root::Symbol(form) => Term::new(form.clone(), self.expressions(least)),
            Root::Call(f) => Term::call(function(f), self.expressions(least)),
            Root::Variable(x) => {
                self.variables = self.variables.max(x + 1);
                Term::name(variable(x))
            }
            Root::Index(depth) => Term::name(index(depth)),
            Root::Equation => {
                Term::new(Form::Equation, [self.node(self.names().collect()), self.expression()])
            }
            Root::Store => {
                let element = Term::new(Form::Select, self.expressions(2));
                Term::new(Form::Equation, [element, self.expression()])
            }
            Root::Loop => {
                let mut parts = self.expressions(2);
                // The room that was kept for its first statement.
                self.spare += self.least_statement();
                self.loops += 1;
                parts.extend(self.statements());
                self.loops -= 1;
                Term::new(Form::For(index(self.loops)), parts)
            }
        }
    }

    fn expressions(&mut self, count: usize) -> Vec<Term> {
        (0..count).map(|_| self.expression()).collect()
    }
}
