//! Hindley-Milner inference with the standard classes (Haskell 2010, §4.5). It fills in each
//! site's types and each definition's parameters.

mod unify;

use super::types::{Class, Classes, Con, Quantifier, Scheme, Type, TypeCon, TypeVar};
use super::{
    Binding, Bindings, Body, Clause, Expr, Generality, Kind, Pattern, PatternKind, Program, Site,
};
use crate::diagnostic::{Checked, Span};
use crate::limits::Limits;
use crate::names::Var;
use recursive::recursive;
use rustc_hash::FxHashMap;
use unify::{Entry, Ty};

/// Infers a module. `entry` is what it prints, and whether as a string; its type is given back.
pub(super) fn infer(
    program: &mut Program,
    bindings: &Bindings,
    entry: Option<(&Expr, bool)>,
    limits: &Limits,
) -> Checked<Option<Type>> {
    let (entries, monomorphic, unfinished, sites) = Default::default();
    let mut inference =
        Inference { program, limits, entries, level: 0, work: 0, monomorphic, unfinished, sites };
    inference.bindings(bindings)?;
    let printed = entry.map(|(e, is_text)| {
        let char = inference.con(TypeCon::CHAR, &[]);
        let t =
            if is_text { inference.con(TypeCon::LIST, &[char]) } else { inference.unknown(e.span) };
        inference.expression(e, t)?;
        inference.require(t, Class::Show, e.span).map(|()| (t, e.span))
    });
    let printed = printed.transpose()?;
    inference.apply_defaults()?;
    for (site, types, span) in std::mem::take(&mut inference.sites) {
        inference.program.sites[site.0] =
            types.into_iter().map(|t| inference.export(t, &[], span)).collect::<Checked<_>>()?;
    }
    printed.map(|(t, span)| inference.export(t, &[], span)).transpose()
}

struct Inference<'a> {
    program: &'a mut Program,
    limits: &'a Limits,
    entries: Vec<Entry>,
    /// How many definitions are being generalised around this point.
    level: u32,
    /// The nodes that the current walk over a type has visited.
    work: usize,
    /// The types of the variables that have no scheme.
    monomorphic: FxHashMap<Var, Ty>,
    /// The uses of each definition within its own group, which pass on the group's parameters.
    unfinished: FxHashMap<Var, Vec<(Site, Span)>>,
    sites: Vec<(Site, Vec<Ty>, Span)>,
}

impl Inference<'_> {
    /// Checks that `e` has the type `expected`.
    #[recursive]
    fn expression(&mut self, e: &Expr, expected: Ty) -> Checked<()> {
        let found = match &e.kind {
            Kind::Var(x, site) => self.variable(*x, *site, e.span)?,
            Kind::Con(k) => {
                let (fields, whole) = self.constructor(*k, e.span);
                self.function(&fields, whole)
            }
            Kind::Integer(_, site) => {
                self.sites.push((*site, vec![expected], e.span));
                return self.require(expected, Class::Num, e.span);
            }
            Kind::Char(_) => self.con(TypeCon::CHAR, &[]),
            Kind::List(elements) => {
                let is_text = elements.first().is_some_and(|first| {
                    first.span == e.span && matches!(first.kind, Kind::Char(_))
                });
                let element =
                    if is_text { self.con(TypeCon::CHAR, &[]) } else { self.unknown(e.span) };
                let list = self.con(TypeCon::LIST, &[element]);
                self.unify(expected, list, e.span)?;
                return elements.iter().try_for_each(|e| self.expression(e, element));
            }
            // A `case` reads best if what it examines is checked before its patterns.
            Kind::Apply(f, arguments) if matches!(f.kind, Kind::Function(_)) => {
                let types: Vec<_> = arguments.iter().map(|e| self.unknown(e.span)).collect();
                arguments.iter().zip(&types).try_for_each(|(e, &t)| self.expression(e, t))?;
                let t = self.function(&types, expected);
                return self.expression(f, t);
            }
            Kind::Apply(f, arguments) => {
                let t = self.unknown(f.span);
                self.expression(f, t)?;
                let (types, result) = self.split(t, arguments.len(), e.span)?;
                arguments.iter().zip(types).try_for_each(|(e, t)| self.expression(e, t))?;
                result
            }
            Kind::Function(clauses) => {
                let (types, result) = self.split(expected, clauses[0].patterns.len(), e.span)?;
                return clauses.iter().try_for_each(|Clause { patterns, body }| {
                    patterns.iter().zip(&types).try_for_each(|(p, &t)| self.pattern(p, t))?;
                    self.body(body, result)
                });
            }
            Kind::Body(body) => return self.body(body, expected),
        };
        self.unify(expected, found, e.span)
    }

    #[recursive]
    fn body(&mut self, body: &Body, expected: Ty) -> Checked<()> {
        match body {
            Body::Expr(e) => self.expression(e, expected),
            Body::Let(bindings, body) => {
                self.bindings(bindings).and_then(|()| self.body(body, expected))
            }
            Body::Guard(p, e, body) => {
                let t = self.unknown(e.span);
                self.pattern(p, t)?;
                self.expression(e, t)?;
                self.body(body, expected)
            }
            Body::First(bodies) => bodies.iter().try_for_each(|body| self.body(body, expected)),
        }
    }

    #[recursive]
    fn pattern(&mut self, p: &Pattern, expected: Ty) -> Checked<()> {
        match &p.kind {
            PatternKind::Wildcard => Ok(()),
            PatternKind::As(x, p) => {
                self.monomorphic.insert(*x, expected);
                self.pattern(p, expected)
            }
            PatternKind::Con(k, patterns) => {
                let (fields, whole) = self.constructor(*k, p.span);
                self.unify(expected, whole, p.span)?;
                patterns.iter().zip(fields).try_for_each(|(p, t)| self.pattern(p, t))
            }
            PatternKind::Integer(_, site) => {
                self.sites.push((*site, vec![expected], p.span));
                [Class::Num, Class::Eq]
                    .into_iter()
                    .try_for_each(|class| self.require(expected, class, p.span))
            }
            PatternKind::Char(_) => {
                let char = self.con(TypeCon::CHAR, &[]);
                self.unify(expected, char, p.span)
            }
            PatternKind::Lazy(p) | PatternKind::Bang(p) => self.pattern(p, expected),
            PatternKind::Typed(p, t) => {
                let t = self.import(t, &[]);
                self.unify(expected, t, p.span).and_then(|()| self.pattern(p, t))
            }
            PatternKind::View(f, p) => {
                let view = self.unknown(p.span);
                let t = self.function(&[expected], view);
                self.expression(f, t).and_then(|()| self.pattern(p, view))
            }
        }
    }

    fn variable(&mut self, x: Var, site: Site, span: Span) -> Checked<Ty> {
        let Some(Scheme { quantifiers, body }) = self.program[x].scheme.clone() else {
            if let Some(uses) = self.unfinished.get_mut(&x) {
                uses.push((site, span));
            }
            return Ok(self.monomorphic[&x]);
        };
        let level = self.level;
        let types: Vec<_> = quantifiers
            .iter()
            .map(|a| self.add(Entry::Unknown { level, classes: a.classes, span }))
            .collect();
        let passed: Vec<_> =
            quantifiers.iter().zip(&types).filter(|(a, _)| a.is_passed).map(|(_, &t)| t).collect();
        if !passed.is_empty() {
            self.sites.push((site, passed, span));
        }
        Ok(self.import(&body, &types))
    }

    /// The types of a constructor's fields, and of what it builds.
    fn constructor(&mut self, k: Con, span: Span) -> (Vec<Ty>, Ty) {
        let (data, fields) = (self.program.data[k].data, self.program.data[k].fields.clone());
        let arguments: Vec<_> =
            (0..self.program.data[data].arity).map(|_| self.unknown(span)).collect();
        (
            fields.iter().map(|field| self.import(&field.of, &arguments)).collect(),
            self.con(data, &arguments),
        )
    }

    fn bindings(&mut self, bindings: &Bindings) -> Checked<()> {
        bindings.0.iter().try_for_each(|group| match group.as_slice() {
            [binding @ Binding { generality: Generality::Declared, .. }] => self.declared(binding),
            [Binding { generality: Generality::Monomorphic, .. }, ..] => {
                for Binding { var, body, .. } in group {
                    let t = self.unknown(body.span);
                    self.monomorphic.insert(*var, t);
                }
                group.iter().try_for_each(|b| self.expression(&b.body, self.monomorphic[&b.var]))
            }
            group => self.inferred(group),
        })
    }

    fn declared(&mut self, Binding { var, body, .. }: &Binding) -> Checked<()> {
        let scheme =
            self.program[*var].scheme.clone().expect("a declared definition has a signature");
        self.level += 1;
        let mut types = Vec::new();
        for Quantifier { name, classes, is_passed } in scheme.quantifiers {
            let a = self.add(Entry::Rigid { level: self.level, classes, name });
            self.program.variables[var.0].parameters.extend(is_passed.then_some(TypeVar(a.0)));
            types.push(a);
        }
        let t = self.import(&scheme.body, &types);
        self.expression(body, t)?;
        self.level -= 1;
        Ok(())
    }

    /// The definitions of a group share one context (§4.5.2).
    fn inferred(&mut self, group: &[Binding]) -> Checked<()> {
        self.level += 1;
        let types: Vec<_> = group.iter().map(|binding| self.unknown(binding.body.span)).collect();
        for (binding, &t) in group.iter().zip(&types) {
            self.monomorphic.insert(binding.var, t);
            self.unfinished.insert(binding.var, Vec::new());
        }
        group.iter().zip(&types).try_for_each(|(binding, &t)| self.expression(&binding.body, t))?;
        self.level -= 1;

        let is_restricted =
            group.iter().any(|binding| binding.generality == Generality::Restricted);
        let mut generalised = Vec::new();
        for (binding, &t) in group.iter().zip(&types) {
            self.generalise(t, is_restricted, &mut generalised, binding.body.span)?;
        }
        let (variables, quantifiers): (Vec<_>, Vec<_>) = generalised.into_iter().unzip();
        let passed: Vec<_> = variables
            .iter()
            .zip(&quantifiers)
            .filter(|(_, a)| a.classes != Classes::default())
            .map(|(&t, _)| t)
            .collect();
        for (binding, t) in group.iter().zip(types) {
            let body = self.export(t, &variables, binding.body.span)?;
            let variable = &mut self.program.variables[binding.var.0];
            variable.scheme = Some(Scheme { quantifiers: quantifiers.clone(), body });
            variable.parameters = passed.iter().map(|a| TypeVar(a.0)).collect();
            let uses = self.unfinished.remove(&binding.var).into_iter().flatten();
            self.sites.extend(uses.map(|(site, span)| (site, passed.clone(), span)));
        }
        Ok(())
    }
}
