//! Short programs of arbitrary equations over a few variables. They reach what no plan foresaw. They
//! have no recursion, so they end.

use super::shape::{allocate, select};
use crate::generate::Choices;
use crate::generate::ground::{binary, conditional};
use educt_semantics::names::{Name, numbered};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};

/// The variables of every body. The first are a function's formals.
const VARIABLES: [&str; 8] = ["a", "b", "c", "d", "e", "u", "v", "w"];

struct Writer<'c, 'u, 'b> {
    choices: &'c mut Choices<'u, 'b>,
    /// How many of [`VARIABLES`] are used.
    variables: usize,
    /// The `def`s so far.
    definitions: Vec<Term>,
}

/// A program whose main block has this many statements.
pub(super) fn program(choices: &mut Choices<'_, '_>, statements: usize) -> Term {
    let mut writer = Writer::new(choices, statements + 1, statements / 2);
    let mut parts = writer.statements(statements);
    parts.push(match writer.choices.below(3) {
        0 => writer.expression(2),
        _ => Term::op(
            Op::List,
            VARIABLES[..writer.variables].iter().map(|&x| Term::name(x)).collect::<Vec<_>>(),
        ),
    });
    writer.program(Term::new(Form::Block, parts))
}

impl<'c, 'u, 'b> Writer<'c, 'u, 'b> {
    /// A writer that has defined up to this many functions.
    fn new(choices: &'c mut Choices<'u, 'b>, variables: usize, functions: usize) -> Self {
        let mut writer = Self {
            choices,
            variables: variables.clamp(2, VARIABLES.len()),
            definitions: Vec::new(),
        };
        for i in 0..writer.choices.between(functions / 2, functions) {
            let formals = VARIABLES[..writer.choices.between(1, 2)].iter().map(|&x| Name::from(x));
            let count = writer.choices.below(3);
            let mut parts = writer.statements(count);
            parts.push(writer.expression(2));
            writer.definitions.push(Term::define(
                numbered("f", i),
                formals,
                Term::new(Form::Block, parts),
            ));
        }
        writer
    }

    /// The functions, and `main`.
    fn program(&self, main: Term) -> Term {
        Term::new(Form::Program, self.definitions.iter().cloned().chain([main]).collect::<Vec<_>>())
    }

    fn statements(&mut self, count: usize) -> Vec<Term> {
        (0..count).map(|_| self.statement()).collect()
    }

    fn statement(&mut self) -> Term {
        let left = match self.choices.below(12) {
            0..=8 => self.variable(),
            9 | 10 => select(self.variable(), self.small()),
            _ => {
                let index = self.choices.pick(&VARIABLES[..self.variables]);
                return Term::new(
                    Form::For(index.into()),
                    [Term::constant(1), self.small(), self.statement()],
                );
            }
        };
        let depth = self.choices.between(1, 2);
        Term::new(Form::Equation, [left, self.expression(depth)])
    }

    fn expression(&mut self, depth: usize) -> Term {
        let Some(below) = depth.checked_sub(1) else {
            return if self.choices.chance(1, 3) { self.constant() } else { self.variable() };
        };
        let function =
            self.choices.pick_from(self.definitions.iter().filter_map(Term::as_definition));
        let function = function.map(|(head, _)| (head.name.text.clone(), head.formals.len()));
        let several =
            |this: &mut Self, count| (0..count).map(|_| this.expression(below)).collect::<Vec<_>>();
        match (self.choices.below(14), function) {
            (0 | 1, _) => self.variable(),
            (2 | 3, _) => self.constant(),
            (4, _) => allocate(self.small()),
            (5 | 6, _) => {
                let length = self.choices.pick(&[2, 2, 1]);
                Term::op(Op::List, several(self, length))
            }
            (7 | 8, _) => select(self.expression(below), self.small()),
            (9, _) => conditional(self.test(below), self.expression(below), self.expression(below)),
            (10..=12, Some((name, arity))) => Term::call(name, several(self, arity)),
            _ => {
                Term::op(self.choices.pick(&[Op::Add, Op::Sub, Op::Mul, Op::Eq]), several(self, 2))
            }
        }
    }

    fn test(&mut self, depth: usize) -> Term {
        match self.choices.below(3) {
            0 => Term::constant(self.choices.chance(1, 2)),
            1 => binary(Op::Eq, self.variable(), Term::constant(1)),
            _ => self.expression(depth),
        }
    }

    fn variable(&mut self) -> Term {
        Term::name(self.choices.pick(&VARIABLES[..self.variables]))
    }

    fn constant(&mut self) -> Term {
        if self.choices.chance(1, 6) {
            Term::constant(true)
        } else {
            Term::constant(self.choices.pick(&[1, 1, 2, 2, 0]))
        }
    }

    /// An index, a length or a bound.
    fn small(&mut self) -> Term {
        if self.choices.chance(1, 5) {
            self.variable()
        } else {
            Term::constant(self.choices.pick(&[1, 2, 2]))
        }
    }
}
