//! Derivations in the layout of §8.1: a term, then one equation a line with its justification.

use educt_semantics::flo::{Expr, Program};
use educt_semantics::language::Language;
use educt_semantics::names::Names;
use educt_semantics::syntax::print;

pub(super) struct Derivation(Names);

const DEEPEST_INDENT: usize = 40;

impl Derivation {
    pub(super) fn new(program: &Program) -> Self {
        Self(program.names.distinct())
    }

    pub(super) fn start(&self, term: &Expr, depth: usize) -> String {
        indented(depth, &self.text(term))
    }

    pub(super) fn step(&self, term: &Expr, rule: &str, depth: usize) -> String {
        indented(depth, &format!("= {}  ({rule})", self.text(term)))
    }

    fn text(&self, term: &Expr) -> String {
        print(&term.to_term(&self.0), Language::De)
    }
}

fn indented(depth: usize, text: &str) -> String {
    format!("{:1$}{text}", "", 2 * depth.min(DEEPEST_INDENT))
}
