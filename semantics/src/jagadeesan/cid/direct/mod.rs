//! The meaning of Cid as it is written: loops, element assignments and several formals included.
//!
//! Every other evaluator starts from the desugared core. This one starts from the [`Term`] and uses
//! nothing of theirs, so a campaign that compares them tests the desugarer.
//!
//! A task makes a cell equal to the value of a term. Tasks take turns, first in and first out, so an
//! error is found beside an endless recursion. One that needs an unbound cell waits on it, and one to
//! which no rule applies is dropped.

mod scopes;
mod store;

pub use scopes::explain_clash;

use crate::budget::{Limit, Meter};
use crate::names::Name;
use crate::op::Op;
use crate::outcome::{Bottom, Cause, Outcome, Reason};
use crate::syntax::{Form, Head, Term};
use crate::value::Value;
use rustc_hash::FxHashMap;
use scopes::{Scope, Scopes};
use store::{Cell, Content, Stop, Store};

crate::rules! {
    /// The forms that the core does not have.
    pub enum Surface in "direct Cid" {
        Turn = "a turn of a loop",
        LoopEnd = "the end of a loop",
        Element = "a[i] = e",
        Formals = "several formals",
        Connective = "and, or, not",
    }
}

/// The outcome of a well-formed program.
pub fn evaluate(program: &Term, meter: &Meter) -> Outcome {
    run(program, meter).0
}

/// The most calls inside one another in a run that ends within the budget.
pub fn depth(program: &Term, meter: &Meter) -> Option<u64> {
    let (outcome, deepest) = run(program, meter);
    outcome.is_definite().then_some(deepest.into())
}

fn run(program: &Term, meter: &Meter) -> (Outcome, u32) {
    let definitions = program.operands.iter().filter_map(Term::as_definition);
    let mut interpreter = Interpreter {
        functions: definitions.map(|(head, body)| (&head.name.text, (head, body))).collect(),
        scopes: Scopes::of(program),
        store: Store::new(meter),
        meter,
        depth: 0,
        deepest: 0,
    };
    let main = program.operands.iter().find(|item| item.as_definition().is_none());
    let outcome = match interpreter.run(main.expect("a program has a main expression")) {
        Ok(outcome) => outcome,
        Err(Stop::Clash) => Outcome::Error(Reason::new(Cause::Clash, "two values clash")),
        Err(Stop::Exhausted(limit)) => limit.into(),
    };
    (outcome, interpreter.deepest)
}

struct Interpreter<'t> {
    functions: FxHashMap<&'t Name, (&'t Head, &'t Term)>,
    scopes: Scopes<'t>,
    store: Store<'t, Task<'t>>,
    meter: &'t Meter,
    /// The calls around the task at hand.
    depth: u32,
    deepest: u32,
}

#[derive(Clone, Copy)]
struct Task<'t> {
    term: &'t Term,
    scope: Scope,
    into: Cell,
    depth: u32,
    /// Once the term is begun: the first of the cells, side by side, of the operands that it needs.
    operands: Option<Cell>,
}

impl<'t> Interpreter<'t> {
    fn run(&mut self, main: &'t Term) -> Result<Outcome, Stop> {
        let (scope, result) = (self.scopes.open_body(self.meter)?, self.store.fresh(1)?);
        self.spawn(main, scope, result)?;
        while let Some(task) = self.store.next_task()? {
            self.depth = task.depth;
            match task.operands {
                None => self.begin(task)?,
                Some(first) => self.resume(task, first)?,
            }
        }
        Ok(match self.store.content(result) {
            Some(_) => Outcome::Value(self.store.observe(result)?),
            None => Outcome::Undefined(Reason::new(Cause::Unbound, "nothing binds the result")),
        })
    }

    fn spawn(&mut self, term: &'t Term, scope: Scope, into: Cell) -> Result<(), Stop> {
        self.store.schedule(Task { term, scope, into, depth: self.depth, operands: None })
    }

    /// Evaluates `terms` into new cells, side by side, and gives the first.
    fn spawn_all(&mut self, terms: &'t [Term], scope: Scope) -> Result<Cell, Stop> {
        let first = self.store.fresh(terms.len())?;
        terms.iter().zip(first..).try_for_each(|(term, cell)| self.spawn(term, scope, cell))?;
        Ok(first)
    }

    fn begin(&mut self, task @ Task { term, scope, into, .. }: Task<'t>) -> Result<(), Stop> {
        match (&term.form, term.operands.as_slice()) {
            (Form::Const(c), _) => self.store.bind(into, Content::Atom(c.clone())),
            (Form::Name(x), _) => {
                let x = self.scopes.variable(x, scope, into, self.meter)?;
                self.store.unify(x, into)
            }
            (Form::Op(Op::List), elements) => {
                let first = self.spawn_all(elements, scope)?;
                self.store.bind(into, Content::Array { first, length: elements.len() })
            }
            (Form::Call(f), arguments) => {
                if arguments.len() > 1 {
                    self.meter.fire(Surface::Formals);
                }
                let ((head, body), inner) = (self.functions[f], self.scopes.open_body(self.meter)?);
                for (x, cell) in head.formals.iter().zip(self.spawn_all(arguments, scope)?..) {
                    self.scopes.variable(&x.text, inner, cell, self.meter)?;
                }
                self.depth += 1;
                self.deepest = self.deepest.max(self.depth);
                self.spawn(body, inner, into)
            }
            (Form::Block, [statements @ .., result]) => {
                self.spawn_all(statements, scope)?;
                self.spawn(result, scope, into)
            }
            (Form::Equation, [left, right]) => {
                if left.form == Form::Select {
                    self.meter.fire(Surface::Element);
                }
                self.spawn(left, scope, into)?;
                self.spawn(right, scope, into)
            }
            (_, operands) => {
                let first = self.spawn_all(&operands[..needed(term)], scope)?;
                self.store.schedule(Task { operands: Some(first), ..task })
            }
        }
    }

    fn resume(&mut self, task: Task<'t>, first: Cell) -> Result<(), Stop> {
        use Content::{Array, Atom};
        let Task { term, scope, into, .. } = task;
        let last = first + needed(term) - 1;
        let (a, b) = match (self.store.content(first), self.store.content(last)) {
            (Some(a), Some(b)) => (a, b),
            (None, _) => return self.store.wait(first, task),
            (_, None) => return self.store.wait(last, task),
        };
        match (&term.form, term.operands.as_slice(), a, b) {
            (Form::Op(Op::If), [_, yes, no], Atom(Value::Bool(test)), _) => {
                self.spawn(if test { yes } else { no }, scope, into)
            }
            (Form::Op(op @ (Op::And | Op::Or)), [_, rest], Atom(Value::Bool(test)), _) => {
                self.meter.fire(Surface::Connective);
                match (op, test) {
                    (Op::And, true) | (Op::Or, false) => self.spawn(rest, scope, into),
                    _ => self.store.bind(into, Atom(test.into())),
                }
            }
            (Form::Op(op), operands, Atom(a), Atom(b)) if op.is_strict() => {
                match op.apply(&[a, b][..operands.len()], self.meter) {
                    Ok(value) => self.store.bind(into, Atom(value)),
                    Err(Bottom::Exhausted(limit)) => Err(limit.into()),
                    Err(_) => Ok(()),
                }
            }
            (Form::Array, _, Atom(Value::Number(n)), _) if n.is_integer() && n > 0.into() => {
                let fits = |n: &i64| n.unsigned_abs() <= self.meter.budget().array_size;
                let length = n.as_i64().filter(fits).ok_or(Limit::ArraySize)? as usize;
                let first = self.store.fresh(length)?;
                self.store.bind(into, Array { first, length })
            }
            (Form::Select, _, Array { first, length }, Atom(i)) => match i.as_i64() {
                Some(i @ 1..) if i <= length as i64 => {
                    self.store.unify(first + i as usize - 1, into)
                }
                _ => Ok(()),
            },
            (
                Form::For(index),
                [_, _, body @ ..],
                Atom(Value::Number(i)),
                Atom(Value::Number(n)),
            ) if i.is_integer() && n.is_integer() => {
                if i > n {
                    self.meter.fire(Surface::LoopEnd);
                    return Ok(());
                }
                self.meter.fire(Surface::Turn);
                let turn = self.scopes.open_turn(term, scope, self.meter)?;
                self.scopes.variable(index, turn, first, self.meter)?;
                self.spawn_all(body, turn)?;
                let rest = self.store.fresh(2)?;
                self.store.bind(rest, Atom((&i + &1.into()).into()))?;
                self.store.bind(rest + 1, Atom(n.into()))?;
                self.store.schedule(Task { operands: Some(rest), ..task })
            }
            _ => Ok(()),
        }
    }
}

/// How many of its first operands must have values before a term can go on: one or two.
fn needed(term: &Term) -> usize {
    match term.form {
        Form::Op(Op::If | Op::And | Op::Or) => 1,
        Form::For(_) => 2,
        _ => term.operands.len(),
    }
}
