//! Shorthands for the trees that stand for sugar and derived instances.

use super::Checker;
use crate::diagnostic::Span;
use crate::haskell::types::{Con, Type};
use crate::haskell::{Body, Clause, Expr, Kind, Pattern, PatternKind, Site};
use crate::names::Var;
use crate::tree::Operands;

pub(super) fn apply(f: Expr, arguments: impl Into<Operands<Expr>>, span: Span) -> Expr {
    match arguments.into() {
        none if none.is_empty() => f,
        arguments => Kind::Apply(f.into(), arguments).at(span),
    }
}

pub(super) fn clause(patterns: impl Into<Vec<Pattern>>, e: Expr) -> Clause {
    Clause { patterns: patterns.into(), body: Body::Expr(e) }
}

pub(super) fn function(clauses: impl Into<Operands<Clause>>, span: Span) -> Expr {
    Kind::Function(clauses.into()).at(span)
}

pub(super) fn body(body: Body, span: Span) -> Expr {
    match body {
        Body::Expr(e) => e,
        body => Kind::Body(body.into()).at(span),
    }
}

pub(super) fn condition(test: Expr, then: Body) -> Body {
    Body::Guard(constructed(Con::TRUE, [], test.span), test, then.into())
}

pub(super) fn conditional(test: Expr, then: Expr, otherwise: Expr, span: Span) -> Expr {
    body(Body::First([condition(test, Body::Expr(then)), Body::Expr(otherwise)].into()), span)
}

pub(super) fn undefined(span: Span) -> Expr {
    body(Body::First(Operands::default()), span)
}

pub(super) fn text(codes: impl IntoIterator<Item = u32>, span: Span) -> Expr {
    Kind::List(codes.into_iter().map(|c| Kind::Char(c).at(span)).collect()).at(span)
}

pub(super) fn named(x: Var, span: Span) -> Pattern {
    PatternKind::As(x, PatternKind::Wildcard.at(span).into()).at(span)
}

pub(super) fn constructed(k: Con, fields: impl Into<Operands<Pattern>>, span: Span) -> Pattern {
    PatternKind::Con(k, fields.into()).at(span)
}

impl Checker<'_> {
    /// A site with these types. Inference fills in those of the program's own text.
    pub(super) fn site(&mut self, types: impl Into<Vec<Type>>) -> Site {
        Site(self.program.sites.push(types.into()))
    }

    pub(super) fn mention(&mut self, x: Var, span: Span) -> Expr {
        Kind::Var(x, self.site([])).at(span)
    }

    /// The Prelude's function `name`, applied.
    pub(super) fn call(
        &mut self,
        name: &str,
        arguments: impl Into<Operands<Expr>>,
        span: Span,
    ) -> Expr {
        let f = self.standard(name);
        apply(self.mention(f, span), arguments, span)
    }

    /// `K x₁ … xₙ`, and its fresh variables.
    pub(super) fn opened(&mut self, k: Con, span: Span) -> (Pattern, Vec<Var>) {
        let fields: Vec<_> =
            (0..self.program.data[k].fields.len()).map(|_| self.fresh("x")).collect();
        (constructed(k, Operands::from_iter(fields.iter().map(|&x| named(x, span))), span), fields)
    }
}
