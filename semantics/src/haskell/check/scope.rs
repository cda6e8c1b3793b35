//! What names refer to.

use super::Checker;
use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::haskell::prelude::lacking;
use crate::haskell::syntax::{Node, node, outside};
use crate::haskell::types::{Class, Con, LARGEST_TUPLE, Type};
use crate::haskell::{Builtin, Role, Variable};
use crate::limits::Strictness;
use crate::names::{Name, Var};
use crate::syntax::{Ident, Term};
use rustc_hash::FxHashMap;

/// The names that one module binds.
#[derive(Debug, Default)]
pub(in crate::haskell) struct Scope {
    /// The variables of each name, innermost last.
    pub(in crate::haskell) values: FxHashMap<Name, Vec<Var>>,
    pub(in crate::haskell) constructors: FxHashMap<Name, Con>,
    /// Each type or synonym: how many arguments it must be given, and what it stands for.
    pub(super) types: FxHashMap<Name, (usize, Type)>,
}

/// Refuses the second of two binders with one name.
pub(super) fn distinct<'a>(binders: impl IntoIterator<Item = (&'a Name, Span)>) -> Checked<()> {
    let mut seen = FxHashMap::default();
    binders.into_iter().try_for_each(|(name, span)| match seen.insert(name, span) {
        Some(first) => Err(Ident { text: name.clone(), span }.defined_twice(first)),
        None if name.len() > 1 && name.starts_with(char::is_uppercase) && name.contains('.') => {
            Err(Diagnostic::at(span, format!("the qualified name `{name}` cannot be defined")))
        }
        None => Ok(()),
    })
}

impl Checker<'_> {
    /// A variable that no name refers to.
    pub(super) fn fresh(&mut self, name: impl Into<Name>) -> Var {
        let variable =
            Variable { name: name.into(), parameters: Vec::new(), scheme: None, role: Role::Local };
        Var(self.program.variables.push(variable))
    }

    pub(super) fn bind(&mut self, name: &Name) -> Var {
        let x = self.fresh(name.clone());
        self.scope.values.entry(name.clone()).or_default().push(x);
        self.bound.push(name.clone());
        x
    }

    /// Forgets afterwards the variables that `inside` binds.
    pub(super) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let outer = self.bound.len();
        let result = inside(self);
        for name in self.bound.drain(outer..) {
            self.scope.values.get_mut(&name).and_then(Vec::pop);
        }
        result
    }

    /// The Prelude's variable, whatever the program defines or hides.
    pub(super) fn standard(&mut self, name: &str) -> Var {
        let x = self.program.standard(name).unwrap_or_else(|| self.scope.values[name][0]);
        self.uses.push(x);
        x
    }

    /// Whether the imports let the Prelude's `name` in. `is_owner` tells its type or class.
    fn is_imported(&self, name: &str, is_qualified: bool, is_owner: impl Fn(&str) -> bool) -> bool {
        let lists = |item: &Term| match node(item) {
            Some((Node::Var(listed) | Node::Con(listed), _)) => listed == name,
            Some((Node::Apply, [owner, all])) if matches!(node(all), Some((Node::Wildcard, _))) => {
                matches!(node(owner), Some((Node::Con(owner), _)) if is_owner(owner))
            }
            _ => false,
        };
        let admits = |import: &&Term| match node(import) {
            Some((&Node::Import { hiding, qualified }, _)) => {
                (is_qualified || !qualified) && import.subterms().any(lists) != hiding
            }
            _ => false,
        };
        name.starts_with(['(', '[', ':'])
            || self.imports.is_empty()
            || self.imports.iter().any(admits)
    }

    /// What `name` refers to in the tables that `find` looks in, and whether the Prelude has it too.
    fn resolve<'s, T>(
        &'s self,
        name: &str,
        find: impl Fn(&'s Scope, &str) -> Option<T>,
        is_owner: impl Fn(&T, &str) -> bool,
    ) -> [Option<T>; 2] {
        if let Some(own) = name.strip_prefix("Main.") {
            return [find(&self.scope, own), None];
        }
        let bare = name.strip_prefix("Prelude.").unwrap_or(name);
        let standard = self.program.prelude.and_then(|prelude| find(&prelude.scope, bare));
        let is_imported =
            |found: &T| self.is_imported(bare, bare != name, |owner| is_owner(found, owner));
        [find(&self.scope, name), standard.filter(is_imported)]
    }

    fn choose<T>(&self, name: &str, span: Span, found: [Option<T>; 2]) -> Checked<Option<T>> {
        match found {
            [Some(_), Some(_)] if self.strictness == Strictness::Strict => Err(Diagnostic::at(
                span,
                format!("`{name}` is ambiguous: the Prelude defines it too"),
            )
            .hint(format!(
                "add `import Prelude hiding ({})`",
                crate::haskell::syntax::prefix(name)
            ))),
            [own, standard] => Ok(own.or(standard)),
        }
    }

    fn unknown<'s, I: Iterator<Item = &'s Name>>(
        &'s self,
        name: &str,
        span: Span,
        names: impl Fn(&'s Scope) -> I,
    ) -> Diagnostic {
        if let Some(what) = lacking(name.strip_prefix("Prelude.").unwrap_or(name)) {
            return outside(span, format_args!("`{name}` is for {what}, which"));
        }
        let scopes =
            [&self.scope].into_iter().chain(self.program.prelude.map(|prelude| &prelude.scope));
        let known = scopes.flat_map(names).map(Name::as_str);
        Diagnostic::at(span, format!("`{name}` is not defined")).suggest(name, known)
    }

    fn is_exported(&self, x: Var) -> bool {
        let Variable { name, role, .. } = &self.program[x];
        !self.program.is_standard(x)
            || !(name.ends_with('\'') || matches!(role, Role::Builtin(Builtin::Primitive(_))))
    }

    pub(super) fn variable(&mut self, name: &str, span: Span) -> Checked<Var> {
        let innermost = |scope: &Scope, name: &str| {
            scope.values.get(name)?.last().copied().filter(|&x| self.is_exported(x))
        };
        let global = |scope: &Scope, name: &str| {
            let outermost = scope.values.get(name)?.first().copied();
            outermost.filter(|&x| x < self.first_local && self.is_exported(x))
        };
        let x = match innermost(&self.scope, name) {
            Some(local) if local >= self.first_local => local,
            _ => {
                let is_owner = |&x: &Var, owner: &str| match (&self.program[x].role, name) {
                    (Role::Method(class, _), _) => Class::named(owner) == Some(*class),
                    (_, "max" | "min") => owner == "Ord",
                    (_, "quotRem" | "divMod") => owner == "Integral",
                    _ => name == "show" && owner == "Show",
                };
                let found = self.choose(name, span, self.resolve(name, global, is_owner))?;
                found.ok_or_else(|| {
                    self.unknown(name, span, |scope| {
                        scope.values.keys().filter(move |x| innermost(scope, x).is_some())
                    })
                })?
            }
        };
        self.uses.push(x);
        Ok(x)
    }

    pub(in crate::haskell) fn constructor(&self, name: &str, span: Span) -> Checked<Con> {
        if name.starts_with("(,") && name.len() - 1 > LARGEST_TUPLE {
            return Err(outside(span, format_args!("a tuple of more than {LARGEST_TUPLE}")));
        }
        let is_owner = |&k: &Con, owner: &str| self.program.data.type_of(k).name == owner;
        let found =
            self.resolve(name, |scope, name| scope.constructors.get(name).copied(), is_owner);
        self.choose(name, span, found)?
            .ok_or_else(|| self.unknown(name, span, |scope| scope.constructors.keys()))
    }

    pub(super) fn type_name(&self, name: &str, span: Span) -> Checked<&(usize, Type)> {
        let found = self.resolve(name, |scope, name| scope.types.get(name), |_, _| false);
        self.choose(name, span, found)?
            .ok_or_else(|| self.unknown(name, span, |scope| scope.types.keys()))
    }

    pub(super) fn class(&self, name: &str, span: Span) -> Checked<Class> {
        Class::named(name).ok_or_else(|| outside(span, format_args!("the class `{name}`")))
    }
}
