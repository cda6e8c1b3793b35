//! One body under construction.

use crate::cid::{Body, Definition, Expr, Function, Kind};
use crate::diagnostic::Origin;
use crate::names::{Name, Names, Var};
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

/// The variables and definitions of a body so far.
#[derive(Default)]
pub(super) struct Scope<'t> {
    names: Names,
    written: FxHashMap<&'t Name, Var>,
    definitions: Vec<Definition>,
    temporaries: u32,
}

impl<'t> Scope<'t> {
    /// The scope of a function whose formals are given later, to [`Scope::receive`].
    pub fn of_function() -> Self {
        let mut scope = Self::default();
        scope.fresh("_args");
        scope
    }

    /// A variable that no name in the source refers to.
    pub fn fresh(&mut self, name: impl Into<Name>) -> Var {
        self.names.fresh(name)
    }

    /// The variable that `name` refers to.
    pub fn variable(&mut self, name: &'t Name) -> Var {
        *self.written.entry(name).or_insert_with(|| self.names.fresh(name.clone()))
    }

    /// The names referred to so far, in the order of their first use.
    pub fn mentioned(&self) -> Vec<&'t Name> {
        let mut names: Vec<_> = self.written.keys().copied().collect();
        names.sort_unstable_by_key(|name| self.written[name]);
        names
    }

    /// Adds `variable = expression`.
    pub fn define(&mut self, variable: Var, expression: Expr, origin: Origin) {
        self.definitions.push(Definition { variable, expression, origin });
    }

    /// An identifier for `e`: itself if it is one, or else a new one with a definition.
    pub fn identify(&mut self, e: Expr) -> Var {
        if let Kind::Var(x) = e.kind {
            return x;
        }
        self.temporaries += 1;
        let (x, origin) = (self.fresh(format_smolstr!("_{}", self.temporaries)), e.origin);
        self.define(x, e, origin);
        x
    }

    /// Makes `name` the function's own formal. It must not have been referred to yet.
    pub fn with_formal(name: &'t Name) -> Self {
        let mut scope = Self::default();
        scope.variable(name);
        scope
    }

    /// Makes the one formal an array of `formals` (§3).
    pub fn receive(&mut self, formals: &[Var], origin: Origin) {
        let expression = Expr { kind: Kind::Elements(formals.into()), origin };
        self.definitions.insert(0, Definition { variable: Function::FORMAL, expression, origin });
    }

    /// The body that ends in `result`.
    pub fn finish(self, result: Expr) -> Body {
        // Only then can a name of ours be one of the source's, which would garble a trace.
        let may_collide = self.written.keys().any(|name| name.starts_with('_'));
        let names = if may_collide { self.names.distinct() } else { self.names };
        Body { names, definitions: self.definitions, result }
    }
}
