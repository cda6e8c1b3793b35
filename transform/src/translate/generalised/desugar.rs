//! From the checked program to the core. A definition is translated when it is first used, once for
//! each list of types that it is used at, so a program pays only for the Prelude that it needs.

use super::Rule;
use super::core::{Definition, Expr, Program, variables};
use super::specialise::{Callee, Reification, Scope, Ty};
use educt_semantics::coverage::Coverage;
use educt_semantics::diagnostic::Origin;
use educt_semantics::haskell::primitive::Scalar;
use educt_semantics::haskell::types::{Con, DataTypes, TypeVar};
use educt_semantics::haskell::{self, Bindings, Builtin, Kind, zoil};
use educt_semantics::names::{Names, Var};
use recursive::recursive;
use rustc_hash::FxHashMap;

pub(super) fn desugar(source: &haskell::Program) -> Program {
    let (names, locals, types, reification, rules) = Default::default();
    let (data, scopes) = (source.data.clone(), vec![Scope::default()]);
    let mut desugarer =
        Desugarer { source, names, data, locals, types, scopes, reification, rules };
    let Callee::Value(Expr::Var(result)) = desugarer.variable(source.result, Vec::new()) else {
        unreachable!("the result is a global with no parameters");
    };
    let mut globals = desugarer.drain(0);
    while desugarer.extend_dispatchers() {
        globals.extend(desugarer.drain(0));
    }
    globals.extend(desugarer.dispatchers());
    let definitions = globals.into_iter().map(|(name, body)| match body {
        Expr::Lambda(formals, body) if name != result => {
            Definition { name, formals, body: body.into_inner() }
        }
        body => Definition { name, formals: Vec::new(), body },
    });
    let Desugarer { names, data, rules, .. } = desugarer;
    Program {
        names,
        data,
        definitions: definitions.collect(),
        result,
        output: source.output.clone(),
        rules,
    }
}

pub(super) struct Desugarer<'p> {
    pub(super) source: &'p haskell::Program,
    pub(super) names: Names,
    pub(super) data: DataTypes,
    /// What each local variable of the source stands for, in the copy that is being made.
    pub(super) locals: FxHashMap<Var, Local<'p>>,
    pub(super) types: FxHashMap<TypeVar, Ty>,
    /// The top level, and then the `let`s that are open.
    pub(super) scopes: Vec<Scope<'p>>,
    pub(super) reification: Reification,
    pub(super) rules: Coverage,
}

#[derive(Clone, Copy)]
pub(super) enum Local<'p> {
    Bound(Var),
    /// By the `let` at this place among the scopes.
    Defined(usize, &'p haskell::Expr),
}

/// A name that ZOIL can have: an operator is spelt out.
fn spelt(name: &str) -> String {
    const WORDS: &str = "+plus -minus *times /slash =equal <less >greater .dot $dollar !bang &and |or ^caret :colon";
    if zoil::is_reserved(name) || name == "_" {
        return format!("{name}'");
    }
    if name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return name.into();
    }
    let word = |c| WORDS.split(' ').find_map(|word| word.strip_prefix(c)).unwrap_or("op");
    name.chars().map(word).collect::<Vec<_>>().join("_")
}

impl<'p> Desugarer<'p> {
    pub(super) fn copy(&mut self, x: Var) -> Var {
        self.names.fresh(spelt(&self.source[x].name))
    }

    pub(super) fn fresh(&mut self, count: usize) -> Vec<Var> {
        (0..count).map(|_| self.names.fresh("x")).collect()
    }

    pub(super) fn expression(&mut self, e: &'p haskell::Expr) -> Expr {
        self.application(e, Vec::new())
    }

    #[recursive]
    pub(super) fn application(&mut self, f: &'p haskell::Expr, mut arguments: Vec<Expr>) -> Expr {
        let callee = match &f.kind {
            Kind::Var(x, site) => self.variable(*x, self.site(*site)),
            Kind::Con(k) => Callee::Con(*k),
            Kind::Integer(n, site) => Callee::Value(self.literal(n, *site)),
            Kind::Char(c) => Callee::Value(Expr::Literal(Scalar::Int((*c).into()))),
            Kind::List(elements) => {
                let cons = |tail, e| Expr::Construct(Con::CONS, [self.expression(e), tail].into());
                Callee::Value(elements.iter().rfold(Expr::Construct(Con::NIL, [].into()), cons))
            }
            Kind::Apply(f, first) => {
                let first: Vec<_> = first.iter().map(|e| self.expression(e)).collect();
                return self.application(f, first.into_iter().chain(arguments).collect());
            }
            Kind::Function(clauses) if arguments.len() >= clauses[0].patterns.len() => {
                let rest = arguments.split_off(clauses[0].patterns.len());
                return self.named(arguments, |this, xs| this.clauses(xs, clauses)).apply(rest);
            }
            Kind::Function(clauses) => {
                let name = |p: &haskell::Pattern| match p.kind {
                    haskell::PatternKind::As(x, _) => self.copy(x),
                    _ => self.names.fresh("x"),
                };
                let xs: Vec<_> = clauses[0].patterns.iter().map(name).collect();
                let body = self.clauses(&xs, clauses);
                Callee::Value(Expr::Lambda(xs, body.into()))
            }
            Kind::Body(body) => Callee::Value(self.body(body, &Expr::Error(None, Origin(f.span)))),
        };
        self.call_at(callee, arguments, Origin(f.span))
    }

    pub(super) fn call(&mut self, callee: Callee, arguments: Vec<Expr>) -> Expr {
        self.call_at(callee, arguments, Origin::default())
    }

    fn call_at(&mut self, callee: Callee, mut arguments: Vec<Expr>, origin: Origin) -> Expr {
        let arity = match callee {
            Callee::Value(f) => return f.apply_at(arguments, origin),
            Callee::Con(k) => self.data[k].fields.len(),
            Callee::Builtin(builtin) => builtin.arity(),
        };
        if arguments.len() < arity {
            let xs = self.fresh(arity);
            let body = self.call_at(callee, variables(&xs).collect(), origin);
            return Expr::Lambda(xs, body.into()).apply(arguments);
        }
        let rest = arguments.split_off(arity);
        let saturated = match callee {
            Callee::Con(k) if self.data.type_of(k).is_newtype => arguments.remove(0),
            Callee::Con(k) if self.data[k].fields.iter().any(|field| field.is_strict) => self
                .named(arguments, |this, xs| {
                    this.rules.insert(Rule::StrictField);
                    let strict = variables(xs)
                        .zip(&this.data[k].fields)
                        .filter(|(_, field)| field.is_strict);
                    let built = Expr::Construct(k, variables(xs).collect());
                    Vec::from_iter(strict).into_iter().rfold(built, |rest, (x, _)| x.seq(rest))
                }),
            Callee::Con(k) => Expr::Construct(k, arguments.into()),
            Callee::Builtin(Builtin::Seq) => arguments.remove(0).seq(arguments.remove(0)),
            Callee::Builtin(Builtin::Error) => {
                Expr::Error(Some(arguments.remove(0).into()), origin)
            }
            Callee::Builtin(Builtin::Primitive(primitive)) => {
                Expr::Primitive(primitive, arguments.into(), origin)
            }
            Callee::Builtin(Builtin::Coerce) | Callee::Value(_) => arguments.remove(0),
        };
        saturated.apply(rest)
    }

    /// What `inside` makes of variables that stand for `values`.
    pub(super) fn named(
        &mut self,
        values: Vec<Expr>,
        inside: impl FnOnce(&mut Self, &[Var]) -> Expr,
    ) -> Expr {
        let mut definitions = Vec::new();
        let name = |value| match value {
            Expr::Var(x) => x,
            value => {
                definitions.push((self.names.fresh("v"), value));
                definitions[definitions.len() - 1].0
            }
        };
        let xs: Vec<_> = values.into_iter().map(name).collect();
        let mut body = inside(self, &xs);
        // What is only examined, and at once, needs no name.
        definitions.retain_mut(|(x, value)| {
            let is_examined =
                matches!(&body, Expr::Case(e, _) if matches!(**e, Expr::Var(y) if y == *x));
            match body.uses(*x).as_mut_slice() {
                [only] if is_examined => **only = value.take(),
                [] => {}
                _ => return true,
            }
            false
        });
        body.within(definitions)
    }

    pub(super) fn local(
        &mut self,
        bindings: &'p Bindings,
        inside: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let scope = self.scopes.len();
        self.scopes.push(Scope::default());
        self.locals.extend(
            bindings.iter().map(|binding| (binding.var, Local::Defined(scope, &binding.body))),
        );
        let (body, definitions) = (inside(self), self.drain(scope));
        self.scopes.pop();
        body.within(definitions)
    }
}
