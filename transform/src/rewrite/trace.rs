//! Derivations in the layout of §8.1: a term, then one equation a line with its justification.

use super::Call;
use crate::codes::{Code, Codes};
use educt_semantics::flo::{Expr, Program};
use educt_semantics::language::Language;
use educt_semantics::names::Names;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term, print};
use educt_semantics::value::Value;

/// A term of a derivation.
#[derive(Clone, Copy)]
pub(super) enum Redex<'a> {
    /// A prefix, then so many γs, then a piece of the program.
    Around(Code, u32, &'a Expr),
    /// An operator whose operands each have the prefix.
    Distributed(Op, Code, &'a [Expr]),
    Constant(&'a Value),
}

pub(super) struct Derivation(Names);

const DEEPEST_INDENT: usize = 40;

impl Derivation {
    pub(super) fn new(program: &Program) -> Self {
        Self(program.names.distinct())
    }

    pub(super) fn start(&self, prefixes: &Codes<Call>, redex: Redex<'_>, depth: usize) -> String {
        indented(depth, &self.text(prefixes, redex))
    }

    pub(super) fn step(
        &self,
        prefixes: &Codes<Call>,
        redex: Redex<'_>,
        rule: &str,
        depth: usize,
    ) -> String {
        indented(depth, &format!("= {}  ({rule})", self.text(prefixes, redex)))
    }

    fn text(&self, prefixes: &Codes<Call>, redex: Redex<'_>) -> String {
        let around = |prefix, gammas, e: &Expr| {
            let inner = (0..gammas).fold(e.to_term(&self.0), |x, _| Term::new(Form::Gamma, [x]));
            std::iter::successors(prefixes.cell(prefix), |call| prefixes.cell(call.outer))
                .fold(inner, |x, Call { r, i, .. }| Term::new(Form::Gcall { g: r, label: i }, [x]))
        };
        let term = match redex {
            Redex::Around(prefix, gammas, e) => around(prefix, gammas, e),
            Redex::Distributed(op, prefix, x) => {
                Term::op(op, x.iter().map(|x| around(prefix, 0, x)).collect::<Vec<_>>())
            }
            Redex::Constant(c) => Term::constant(c.clone()),
        };
        print(&term, Language::De)
    }
}

fn indented(depth: usize, text: &str) -> String {
    format!("{:1$}{text}", "", 2 * depth.min(DEEPEST_INDENT))
}
