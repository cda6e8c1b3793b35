//! Patterns (Haskell 2010, §3.17).

use super::build::{constructed, named};
use super::scope::distinct;
use super::{Checker, misplaced};
use crate::diagnostic::{Checked, Diagnostic, Span, counted};
use crate::haskell::syntax::{Node, binders, is_constructor, node, outside, tuple_name};
use crate::haskell::types::{Con, Type, TypeCon};
use crate::haskell::{Pattern, PatternKind};
use crate::syntax::Term;
use recursive::recursive;

fn list(elements: Vec<Pattern>, span: Span) -> Pattern {
    elements.into_iter().rfold(constructed(Con::NIL, [], span), |tail, head| {
        constructed(Con::CONS, [head, tail], span)
    })
}

impl Checker<'_> {
    /// Patterns that are matched together. Their variables stay in scope.
    pub(super) fn patterns(&mut self, terms: &[Term]) -> Checked<Vec<Pattern>> {
        let patterns = self.each(terms)?;
        distinct(terms.iter().flat_map(binders))?;
        Ok(patterns)
    }

    fn each(&mut self, terms: &[Term]) -> Checked<Vec<Pattern>> {
        terms.iter().map(|term| self.pattern(term)).collect()
    }

    #[recursive]
    fn pattern(&mut self, term: &Term) -> Checked<Pattern> {
        let span = term.span;
        let kind = match node(term).ok_or_else(|| misplaced(term, "a pattern"))? {
            (Node::Wildcard, _) => PatternKind::Wildcard,
            (Node::Var(x), _) => return Ok(named(self.bind(x), span)),
            (Node::As(x), [p]) => PatternKind::As(self.bind(x), self.pattern(p)?.into()),
            (Node::Lazy, [p]) => PatternKind::Lazy(self.pattern(p)?.into()),
            (Node::Bang, [p]) => PatternKind::Bang(self.pattern(p)?.into()),
            (Node::Typed, [p, t]) => {
                let scheme = self.scheme(t, &[])?;
                if !scheme.quantifiers.is_empty() {
                    return Err(outside(t.span, "a type variable in a pattern's signature"));
                }
                PatternKind::Typed(self.pattern(p)?.into(), scheme.body)
            }
            (Node::Integer(n), _) if n.is_integer() => {
                PatternKind::Integer(n.clone(), self.site([]))
            }
            (Node::Negate, [n])
                if let Some((Node::Integer(n), _)) = node(n)
                    && n.is_integer() =>
            {
                PatternKind::Integer(-n, self.site([]))
            }
            (Node::Char(c), _) => PatternKind::Char(*c),
            (Node::Text(codes), _) => {
                let characters =
                    list(codes.iter().map(|&c| PatternKind::Char(c).at(span)).collect(), span);
                PatternKind::Typed(
                    characters.into(),
                    Type::Con(TypeCon::LIST, [Type::bare(TypeCon::CHAR)].into()),
                )
            }
            (Node::List, elements) => return Ok(list(self.each(elements)?, span)),
            (Node::Tuple, parts @ [_, _, ..]) => {
                self.applied(&tuple_name(parts.len()), parts, span)?
            }
            (Node::Con(k), none) => self.applied(k, none, span)?,
            (Node::Infix(k), fields) if is_constructor(k) => self.applied(k, fields, span)?,
            (Node::Apply, [k, fields @ ..]) if let Some((Node::Con(k), _)) = node(k) => {
                self.applied(k, fields, span)?
            }
            (Node::Record, [k, assignments @ ..]) if let Some((Node::Con(k), _)) = node(k) => {
                let k = self.constructor(k, span)?;
                let fields = self.fields(k, assignments)?.into_iter();
                let field = |p: Option<&Term>| {
                    p.map_or(Ok(PatternKind::Wildcard.at(span)), |p| self.pattern(p))
                };
                PatternKind::Con(k, fields.map(field).collect::<Checked<_>>()?)
            }
            (Node::Infix(plus), [n, k])
                if plus == "+"
                    && matches!(
                        (node(n), node(k)),
                        (Some((Node::Var(_), _)), Some((Node::Integer(_), _)))
                    ) =>
            {
                let (k, just) = (
                    self.expression(k)?,
                    self.program.prelude.map(|prelude| prelude.scope.constructors["Just"]),
                );
                let matched = constructed(
                    just.ok_or_else(|| misplaced(term, "a pattern"))?,
                    [self.pattern(n)?],
                    span,
                );
                PatternKind::View(self.call("minus'", [k], span).into(), matched.into())
            }
            _ => return Err(misplaced(term, "a pattern")),
        };
        Ok(kind.at(span))
    }

    fn applied(&mut self, name: &str, fields: &[Term], span: Span) -> Checked<PatternKind> {
        let k = self.constructor(name, span)?;
        match self.program.data[k].fields.len() {
            arity if arity == fields.len() => Ok(PatternKind::Con(k, self.each(fields)?.into())),
            arity => {
                let message = format!(
                    "`{name}` has {}, and this pattern gives it {}",
                    counted(arity, "field"),
                    fields.len()
                );
                Err(Diagnostic::at(span, message)
                    .hint("a constructor with its fields needs brackets as an argument"))
            }
        }
    }
}
