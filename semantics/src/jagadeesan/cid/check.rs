//! The shape of a program: its `def`s, its one main expression, and calls that fit.

use super::desugar::Desugarer;
use super::{Func, Program};
use crate::diagnostic::{Checked, Diagnostic, Span, counted};
use crate::limits::Limits;
use crate::names::{Names, Var};
use crate::syntax::{Head, Term};
use rustc_hash::FxHashMap;

/// Checks a program and desugars it to the core.
pub fn check(program: &Term, limits: &Limits) -> Checked<Program> {
    let definitions: Vec<_> = program.operands.iter().filter_map(Term::as_definition).collect();
    let signatures = Signatures::new(definitions.iter().map(|(head, _)| *head).collect())?;
    Desugarer::program(&signatures, &definitions, main_expression(program)?, limits)
}

fn main_expression(program: &Term) -> Checked<&Term> {
    let mut mains = program.operands.iter().filter(|item| item.as_definition().is_none());
    match (mains.next(), mains.next()) {
        (Some(main), None) => Ok(main),
        (Some(first), Some(second)) => Err(Diagnostic::new("there are two main expressions")
            .label(second.span, "the second")
            .label(first.span, "the first")
            .hint("put statements in one block, as in `{x = 1; f(x); in x}`")),
        (None, _) => Err(Diagnostic::at(program.span, "there is no main expression")
            .hint("after the `def`s, write the expression or block to evaluate")),
    }
}

/// The functions that a program defines.
pub(super) struct Signatures<'t> {
    heads: Vec<&'t Head>,
    positions: FxHashMap<&'t str, Var>,
}

impl<'t> Signatures<'t> {
    fn new(heads: Vec<&'t Head>) -> Checked<Self> {
        let positions = Names::default().declare(heads.iter().copied())?;
        match heads.iter().find(|head| head.formals.is_empty()) {
            Some(Head { name, .. }) => {
                Err(Diagnostic::at(name.span, format!("`{}` has no formals", name.text)).hint(
                    "a function takes one or more; name a value in a block, as in `{x = 1; in x}`",
                ))
            }
            None => Ok(Self { heads, positions }),
        }
    }

    /// The function that a call at `span` applies.
    pub(super) fn callee(&self, name: &str, arguments: usize, span: Span) -> Checked<Func> {
        let Some(position) = self.positions.get(name) else {
            return Err(Diagnostic::at(span, format!("the function `{name}` is not defined"))
                .hint("Cid is first-order: only a name that a `def` defines can be called")
                .suggest(name, self.positions.keys().copied()));
        };
        let head = self.heads[position.index()];
        if head.formals.len() != arguments {
            let expected = counted(head.formals.len(), "argument");
            return Err(Diagnostic::at(
                span,
                format!("`{name}` takes {expected}, not {arguments}"),
            )
            .label(head.name.span, "defined here")
            .hint("give one argument for each formal"));
        }
        Ok(Func(position.0))
    }
}
