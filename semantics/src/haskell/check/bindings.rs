//! The declarations of one scope (Haskell 2010, §4.4).

use super::build::{self, apply, clause, function};
use super::groups::components;
use super::scope::distinct;
use super::{Checker, misplaced};
use crate::diagnostic::{Checked, Diagnostic, Span, counted};
use crate::haskell::syntax::{Node, binders, node};
use crate::haskell::{Binding, Bindings, Body, Clause, Expr, Generality};
use crate::names::{Name, Var};
use crate::syntax::Term;
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};

/// How a variable is defined.
enum Source<'d> {
    Clauses(&'d [&'d Term]),
    /// As the right side of a pattern binding, whose pattern comes first.
    Whole(&'d Term, &'d Term),
    /// As a variable of the pattern that is matched against that.
    Part(&'d Term, Var),
}

/// Variables that are in scope, with consecutive numbers, but whose definitions are not read yet.
pub(super) struct Declared<'d>(Vec<(Var, Source<'d>)>);

/// The variables that a declaration defines.
pub(super) fn defined_by(declaration: &Term) -> Vec<(&Name, Span)> {
    match node(declaration) {
        Some((Node::Clause(name), _)) => vec![(name, declaration.span)],
        Some((Node::Bind, [pattern, _])) => binders(pattern),
        _ => Vec::new(),
    }
}

impl Checker<'_> {
    pub(super) fn declare<'d>(
        &mut self,
        declarations: &'d [&'d Term],
        is_top: bool,
    ) -> Checked<Declared<'d>> {
        let continues = |a: &&Term, b: &&Term| {
            matches!(node(a), Some((Node::Clause(_), [_, _, ..]))) && a.form == b.form
        };
        let definitions = declarations.chunk_by(continues);
        distinct(definitions.clone().flat_map(|clauses| defined_by(clauses[0])))?;
        let (mut declared, mut named, mut signed) = (Vec::new(), FxHashMap::default(), Vec::new());
        for clauses in definitions {
            match node(clauses[0]) {
                Some((Node::Clause(name), _)) => {
                    let x = self.bind(name);
                    named.insert(name, x);
                    declared.push((x, Source::Clauses(clauses)));
                }
                Some((Node::Bind, [pattern, _]))
                    if is_top && matches!(node(pattern), Some((Node::Bang, _))) =>
                {
                    return Err(Diagnostic::at(
                        pattern.span,
                        "a top-level binding cannot be strict",
                    ));
                }
                Some((Node::Bind, [pattern, right])) => {
                    let whole = self.fresh("whole");
                    declared.push((whole, Source::Whole(pattern, right)));
                    for (name, _) in binders(pattern) {
                        let x = self.bind(name);
                        named.insert(name, x);
                        declared.push((x, Source::Part(pattern, whole)));
                    }
                }
                Some((Node::Signature(name), [t, context @ ..])) => {
                    signed.push((name, clauses[0].span, self.scheme(t, context)?))
                }
                Some((Node::Fixity(..), _)) => {}
                _ => return Err(misplaced(clauses[0], "a declaration that can stand here")),
            }
        }
        for (name, span, scheme) in signed {
            let alone = || {
                Diagnostic::at(
                    span,
                    format!("`{name}` has a signature but no definition beside it"),
                )
            };
            let x = named
                .get(name)
                .ok_or_else(|| alone().suggest(name, named.keys().map(|x| x.as_str())))?;
            if self.program.variables[x.0].scheme.replace(scheme).is_some() {
                return Err(Diagnostic::at(span, format!("`{name}` has two signatures")));
            }
        }
        let mut fixed = FxHashSet::default();
        for &declaration in declarations {
            if let Some((Node::Fixity(name, _), _)) = node(declaration)
                && !fixed.insert(name)
            {
                return Err(Diagnostic::at(declaration.span, format!("`{name}` has two fixities")));
            }
            if let Some((Node::Fixity(name, _), _)) = node(declaration)
                && !named.contains_key(name)
                && !(is_top
                    && (self.scope.constructors.contains_key(name)
                        || self.scope.values.contains_key(name)))
            {
                return Err(Diagnostic::at(
                    declaration.span,
                    format!("`{name}` has a fixity but no definition beside it"),
                ));
            }
        }
        Ok(Declared(declared))
    }

    pub(super) fn define(&mut self, Declared(declared): Declared<'_>) -> Checked<Bindings> {
        let first = declared.first().map_or(0, |(x, _)| x.index());
        let place = |x: Var| x.index().checked_sub(first).filter(|&place| place < declared.len());
        let is_restricted = !self.extensions.contains(&"NoMonomorphismRestriction");
        let (mut bindings, mut edges) = (Vec::new(), Vec::<Vec<_>>::new());
        self.closed.extend(declared.iter().map(|(x, _)| x));
        let is_local_mono = self.has_mono_local_binds();
        for &(var, ref source) in &declared {
            let earlier = self.uses.len();
            let body = match *source {
                Source::Clauses(clauses) => self.function(clauses)?,
                Source::Whole(_, right) => {
                    build::body(self.scoped(|checker| checker.body(right))?, right.span)
                }
                Source::Part(pattern, whole) => {
                    self.part(pattern, whole, Some(&self.program[var].name.clone()))?
                }
            };
            let is_open =
                |x: &Var| *x >= self.first_local && x.index() < first && !self.closed.contains(x);
            let generality = match source {
                _ if self.program[var].scheme.is_some() => Generality::Declared,
                _ if is_local_mono && self.uses[earlier..].iter().any(is_open) => {
                    Generality::Monomorphic
                }
                Source::Clauses([first, ..]) if first.operands.len() > 1 || !is_restricted => {
                    Generality::Inferred
                }
                _ => Generality::Restricted,
            };
            bindings.push(Binding { var, body, generality });
            let own = self.uses.extract_if(earlier.., |x| place(*x).is_some());
            edges.push(
                own.filter(|&x| self.program[x].scheme.is_none()).filter_map(place).collect(),
            );
        }
        // A pattern with no variables must still fit its right side.
        for (i, (whole, source)) in declared.iter().enumerate() {
            if let Source::Whole(pattern, _) = source
                && binders(pattern).is_empty()
            {
                let (var, body) = (self.fresh("matched"), self.part(pattern, *whole, None)?);
                bindings.push(Binding { var, body, generality: Generality::Monomorphic });
                edges.push(vec![i]);
            }
        }
        let groups = components(&edges);
        for members in groups.iter().filter(|_| is_local_mono) {
            let mut reached = members.iter().chain(members.iter().flat_map(|&i| &edges[i]));
            if reached.any(|&i| bindings[i].generality == Generality::Monomorphic) {
                for &i in members {
                    if bindings[i].generality != Generality::Declared {
                        bindings[i].generality = Generality::Monomorphic;
                        self.closed.remove(&bindings[i].var);
                    }
                }
            }
        }
        let mut bindings: Vec<_> = bindings.into_iter().map(Some).collect();
        let group =
            |members: Vec<usize>| members.into_iter().filter_map(|i| bindings[i].take()).collect();
        Ok(Bindings(groups.into_iter().map(group).collect()))
    }

    /// Whether a local definition that depends on a pattern's variable has one type. That can decide
    /// between `Int` and `Integer`.
    fn has_mono_local_binds(&self) -> bool {
        let last = self.extensions.iter().rev().find_map(|&name| match name {
            "MonoLocalBinds" | "GADTs" | "TypeFamilies" => Some(true),
            "NoMonoLocalBinds" => Some(false),
            _ => None,
        });
        last == Some(true)
    }

    /// `case whole of pattern -> name`, or `-> ()`.
    fn part(&mut self, pattern: &Term, whole: Var, name: Option<&Name>) -> Checked<Expr> {
        let span = pattern.span;
        let selector = self.scoped(|checker| {
            let patterns = checker.patterns(std::slice::from_ref(pattern))?;
            let part = name.map_or(Node::Con("()".into()), |name| Node::Var(name.clone()));
            Ok(clause(patterns, checker.expression(&part.at(span, []))?))
        })?;
        self.uses.push(whole);
        Ok(apply(function([selector], span), [self.mention(whole, span)], span))
    }

    /// The value that the clauses of one variable give it.
    pub(super) fn function(&mut self, clauses: &[&Term]) -> Checked<Expr> {
        let (first, count) =
            (clauses[0], |clause: &Term| counted(clause.operands.len().max(1) - 1, "argument"));
        if let Some(other) =
            clauses.iter().find(|other| other.operands.len() != first.operands.len())
        {
            return Err(Diagnostic::new(
                "the clauses of a function must have the same number of arguments",
            )
            .label(other.span, count(other))
            .label(first.span, count(first)));
        }
        let mut read =
            clauses.iter().map(|clause| self.clause(clause)).collect::<Checked<Vec<_>>>()?;
        Ok(if read[0].patterns.is_empty() {
            build::body(read.remove(0).body, first.span)
        } else {
            function(read, first.span)
        })
    }

    /// A clause, a lambda or an alternative.
    pub(super) fn clause(&mut self, term: &Term) -> Checked<Clause> {
        let (right, patterns) =
            term.operands.split_last().ok_or_else(|| misplaced(term, "a clause"))?;
        self.scoped(|checker| {
            Ok(Clause { patterns: checker.patterns(patterns)?, body: checker.body(right)? })
        })
    }

    /// A right side. The caller closes the scopes that it opens.
    #[recursive]
    pub(super) fn body(&mut self, term: &Term) -> Checked<Body> {
        match node(term) {
            Some((Node::Where, [right, declarations @ ..])) => {
                self.locals(declarations, |checker| checker.body(right))
            }
            Some((Node::Guards, guards @ [_, ..])) => {
                let guarded = |guard| match node(guard) {
                    Some((Node::Guarded, [e, qualifiers @ ..])) if !qualifiers.is_empty() => {
                        self.scoped(|checker| checker.guarded(qualifiers, e))
                    }
                    _ => Err(misplaced(guard, "a guard")),
                };
                Ok(Body::First(guards.iter().map(guarded).collect::<Checked<_>>()?))
            }
            _ => self.expression(term).map(Body::Expr),
        }
    }

    #[recursive]
    fn guarded(&mut self, qualifiers: &[Term], e: &Term) -> Checked<Body> {
        let Some((first, rest)) = qualifiers.split_first() else {
            return self.expression(e).map(Body::Expr);
        };
        match node(first) {
            Some((Node::Locals, declarations)) => {
                self.locals(declarations, |checker| checker.guarded(rest, e))
            }
            Some((Node::Generator, [p, value])) => {
                let (value, p) =
                    (self.expression(value)?, self.patterns(std::slice::from_ref(p))?.remove(0));
                Ok(Body::Guard(p, value, self.guarded(rest, e)?.into()))
            }
            _ => Ok(build::condition(self.expression(first)?, self.guarded(rest, e)?)),
        }
    }

    /// `let declarations in inside`. A binding with a bang is matched first.
    pub(super) fn locals(
        &mut self,
        declarations: &[Term],
        inside: impl FnOnce(&mut Self) -> Checked<Body>,
    ) -> Checked<Body> {
        self.scoped(|checker| {
            let declarations: Vec<_> = declarations.iter().collect();
            let declared = checker.declare(&declarations, false)?;
            let mut strict = Vec::new();
            for (whole, source) in &declared.0 {
                if let Source::Whole(pattern, _) = source
                    && let Some((Node::Bang, _)) = node(pattern)
                {
                    strict.push(checker.part(pattern, *whole, None)?);
                }
            }
            let (bindings, body) = (checker.define(declared)?, inside(checker)?);
            let force = |body: Body, matched: Expr| {
                let span = matched.span;
                let anything = crate::haskell::PatternKind::Wildcard.at(span);
                Body::Guard(
                    crate::haskell::PatternKind::Bang(anything.into()).at(span),
                    matched,
                    body.into(),
                )
            };
            Ok(Body::Let(bindings, strict.into_iter().fold(body, force).into()))
        })
    }
}
