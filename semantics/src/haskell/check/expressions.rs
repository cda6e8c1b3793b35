//! Expressions, and the sugar that the Report defines by translation (Haskell 2010, §3).

use super::build::{self, apply, clause, conditional, constructed, function, named};
use super::scope::distinct;
use super::{Checker, misplaced};
use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::haskell::syntax::{Node, is_constructor, node, tuple_name};
use crate::haskell::types::Con;
use crate::haskell::{Binding, Bindings, Body, Expr, Generality, Kind, PatternKind};
use crate::names::{Name, Var};
use crate::syntax::Term;
use recursive::recursive;

/// What follows the elements that a comprehension's qualifiers give: `[]`, or a generator on the
/// rest of its list.
type Rest = Option<(Var, Var)>;

impl Checker<'_> {
    #[recursive]
    pub(super) fn expression(&mut self, term: &Term) -> Checked<Expr> {
        let span = term.span;
        Ok(match node(term).ok_or_else(|| misplaced(term, "an expression"))? {
            (Node::Var(name) | Node::Con(name), []) => self.name(name, span)?,
            (Node::Integer(n), _) if n.is_integer() => {
                Kind::Integer(n.clone(), self.site([])).at(span)
            }
            (Node::Char(c), _) => Kind::Char(*c).at(span),
            (Node::Text(codes), _) if codes.is_empty() => self.call("emptyString'", [], span),
            (Node::Text(codes), _) => build::text(codes.iter().copied(), span),
            (Node::Apply, [f, arguments @ ..]) => {
                apply(self.expression(f)?, self.expressions(arguments)?, span)
            }
            (Node::Infix(op), operands @ [_, _]) | (Node::LeftSection(op), operands @ [_]) => {
                let after = Span {
                    start: operands[0].span.end,
                    end: operands.get(1).map_or(span.end, |b| b.span.start),
                };
                apply(
                    self.name(op, if after.start < after.end { after } else { span })?,
                    self.expressions(operands)?,
                    span,
                )
            }
            (Node::RightSection(op), [right]) => {
                let (x, y) = (self.fresh("x"), self.fresh("y"));
                let whole = apply(
                    self.name(op, span)?,
                    [self.mention(x, span), self.mention(y, right.span)],
                    span,
                );
                let section = function([clause([named(x, span)], whole)], span);
                apply(
                    function([clause([named(y, span)], section)], span),
                    [self.expression(right)?],
                    span,
                )
            }
            (Node::Negate, [operand]) => match self.expression(operand)? {
                Expr { kind: Kind::Integer(n, site), .. } => Kind::Integer(-&n, site).at(span),
                operand => self.call("negate", [operand], span),
            },
            (Node::Lambda, [_, .., e]) if !is_right_side(e) => function([self.clause(term)?], span),
            (Node::Let, [e, declarations @ ..]) => build::body(
                self.locals(declarations, |checker| checker.expression(e).map(Body::Expr))?,
                span,
            ),
            (Node::If, [a, b, c]) => {
                conditional(self.expression(a)?, self.expression(b)?, self.expression(c)?, span)
            }
            (Node::Case, [_]) => {
                return Err(Diagnostic::at(span, "this `case` has no alternatives"));
            }
            (Node::Case, [e, alternatives @ ..]) => {
                let e = self.expression(e)?;
                let alternative = |term| match node(term) {
                    Some((Node::Alternative, [_, _])) => self.clause(term),
                    _ => Err(misplaced(term, "an alternative")),
                };
                apply(
                    function(
                        alternatives.iter().map(alternative).collect::<Checked<Vec<_>>>()?,
                        span,
                    ),
                    [e],
                    span,
                )
            }
            (Node::Tuple, parts @ [_, _, ..]) => {
                apply(self.name(&tuple_name(parts.len()), span)?, self.expressions(parts)?, span)
            }
            (Node::List, elements) => Kind::List(self.expressions(elements)?.into()).at(span),
            (&Node::Range { then, to }, parts)
                if parts.len() == 1 + usize::from(then) + usize::from(to) =>
            {
                let name = [["enumFrom", "enumFromTo"], ["enumFromThen", "enumFromThenTo"]]
                    [usize::from(then)][usize::from(to)];
                let parts = self.expressions(parts)?;
                self.call(name, parts, span)
            }
            (Node::Comprehension, [e, qualifiers @ ..]) if !qualifiers.is_empty() => {
                self.comprehension(e, qualifiers, None)?
            }
            (Node::Typed, [e, t, context @ ..]) => {
                let var = self.fresh("typed");
                self.program.variables[var.0].scheme = Some(self.scheme(t, context)?);
                let binding =
                    Binding { var, body: self.expression(e)?, generality: Generality::Declared };
                build::body(
                    Body::Let(
                        Bindings(vec![vec![binding]]),
                        Body::Expr(self.mention(var, span)).into(),
                    ),
                    span,
                )
            }
            (Node::Record, [head, assignments @ ..]) => match node(head) {
                Some((Node::Con(k), _)) => {
                    self.record(self.constructor(k, head.span)?, assignments, span)?
                }
                _ => self.update(head, assignments, span)?,
            },
            (Node::Wildcard | Node::As(_) | Node::Lazy | Node::Bang, _) => {
                return Err(Diagnostic::at(span, "this is a pattern, where an expression belongs"));
            }
            (Node::Generator | Node::Locals, _) => {
                return Err(Diagnostic::at(span, "a `do` block must end in an expression"));
            }
            _ => return Err(misplaced(term, "an expression")),
        })
    }

    fn expressions(&mut self, terms: &[Term]) -> Checked<Vec<Expr>> {
        terms.iter().map(|term| self.expression(term)).collect()
    }

    fn name(&mut self, name: &str, span: Span) -> Checked<Expr> {
        if is_constructor(name) {
            return Ok(Kind::Con(self.constructor(name, span)?).at(span));
        }
        let x = self.variable(name, span)?;
        Ok(self.mention(x, span))
    }

    fn rest(&mut self, rest: Rest, span: Span) -> Expr {
        match rest {
            Some((generator, list)) => {
                apply(self.mention(generator, span), [self.mention(list, span)], span)
            }
            None => Kind::Con(Con::NIL).at(span),
        }
    }

    /// `[e | qualifiers] ++ rest`, by Wadler's translation, which builds no list on the way.
    #[recursive]
    fn comprehension(&mut self, e: &Term, qualifiers: &[Term], rest: Rest) -> Checked<Expr> {
        let Some((first, later)) = qualifiers.split_first() else {
            let parts = [self.expression(e)?, self.rest(rest, e.span)];
            return Ok(apply(Kind::Con(Con::CONS).at(e.span), parts, e.span));
        };
        let span = first.span;
        let body = match node(first) {
            Some((Node::Locals, declarations)) => self.locals(declarations, |checker| {
                checker.comprehension(e, later, rest).map(Body::Expr)
            })?,
            Some((Node::Generator, [p, list])) => {
                let (list, var, [xs, ys]) = (
                    self.expression(list)?,
                    self.fresh("each"),
                    ["xs", "ys"].map(|x| self.fresh(x)),
                );
                let cons = |p, tail| [constructed(Con::CONS, [p, named(tail, span)], span)];
                let matched = self.scoped(|checker| {
                    let p = checker.patterns(std::slice::from_ref(p))?.remove(0);
                    Ok(clause(cons(p, xs), checker.comprehension(e, later, Some((var, xs)))?))
                })?;
                let skipped = clause(
                    cons(PatternKind::Wildcard.at(span), ys),
                    self.rest(Some((var, ys)), span),
                );
                let ended = clause([constructed(Con::NIL, [], span)], self.rest(rest, span));
                let binding = Binding {
                    var,
                    body: function([matched, skipped, ended], span),
                    generality: Generality::Monomorphic,
                };
                Body::Let(
                    Bindings(vec![vec![binding]]),
                    Body::Expr(apply(self.mention(var, span), [list], span)).into(),
                )
            }
            _ => Body::Expr(conditional(
                self.expression(first)?,
                self.comprehension(e, later, rest)?,
                self.rest(rest, span),
                span,
            )),
        };
        Ok(build::body(body, span))
    }

    /// The place of a label among a constructor's fields.
    pub(super) fn field(&self, k: Con, label: &Name) -> Option<usize> {
        self.program.data[k].fields.iter().position(|field| field.label.as_ref() == Some(label))
    }

    /// What `K { label = a, … }` gives each field.
    pub(super) fn fields<'a>(
        &self,
        k: Con,
        assignments: &'a [Term],
    ) -> Checked<Vec<Option<&'a Term>>> {
        let mut fields = vec![None; self.program.data[k].fields.len()];
        for (label, value, span) in labelled(assignments)? {
            let lacks = || {
                Diagnostic::at(
                    span,
                    format!("`{}` has no field `{label}`", self.program.data[k].name),
                )
            };
            fields[self.field(k, label).ok_or_else(lacks)?] = Some(value);
        }
        Ok(fields)
    }

    fn record(&mut self, k: Con, assignments: &[Term], span: Span) -> Checked<Expr> {
        let fields =
            self.fields(k, assignments)?.into_iter().enumerate().map(|(i, value)| match value {
                Some(value) => self.expression(value),
                None if self.program.data[k].fields[i].is_strict => {
                    Err(Diagnostic::at(span, "this leaves out a strict field"))
                }
                None => Ok(build::undefined(span)),
            });
        Ok(apply(Kind::Con(k).at(span), fields.collect::<Checked<Vec<_>>>()?, span))
    }

    /// `old { label = a, … }` is a function of `old` and the `a`s, with a clause for each constructor.
    fn update(&mut self, old: &Term, assignments: &[Term], span: Span) -> Checked<Expr> {
        let (assignments, mut clauses) = (labelled(assignments)?, Vec::new());
        let own = self.program.data.constructors.start()..self.program.data.constructors.end();
        for k in own.map(Con).filter(|_| !assignments.is_empty()) {
            let places: Option<Vec<_>> =
                assignments.iter().map(|(label, ..)| self.field(k, label)).collect();
            let Some(places) = places else { continue };
            let (pattern, mut fields) = self.opened(k, span);
            let mut patterns = vec![pattern];
            for place in places {
                fields[place] = self.fresh("new");
                patterns.push(named(fields[place], span));
            }
            let fields: Vec<_> = fields.into_iter().map(|x| self.mention(x, span)).collect();
            clauses.push(clause(patterns, apply(Kind::Con(k).at(span), fields, span)));
        }
        if clauses.is_empty() {
            return Err(Diagnostic::at(
                span,
                "no constructor has all the fields that this updates",
            ));
        }
        let arguments = [old].into_iter().chain(assignments.iter().map(|(_, value, _)| *value));
        Ok(apply(
            function(clauses, span),
            arguments.map(|e| self.expression(e)).collect::<Checked<Vec<_>>>()?,
            span,
        ))
    }
}

fn is_right_side(term: &Term) -> bool {
    matches!(node(term), Some((Node::Where | Node::Guards, _)))
}

fn labelled(assignments: &[Term]) -> Checked<Vec<(&Name, &Term, Span)>> {
    let read = |term| match node(term) {
        Some((Node::Assign(label), [value])) => Ok((label, value, term.span)),
        _ => Err(misplaced(term, "a field")),
    };
    let all = assignments.iter().map(read).collect::<Checked<Vec<_>>>()?;
    distinct(all.iter().map(|&(label, _, span)| (label, span)))?;
    Ok(all)
}
