//! The Prelude's classes, instances and primitives. A program has none of its own.

use super::{Checker, misplaced};
use crate::diagnostic::Checked;
use crate::haskell::primitive::Primitive;
use crate::haskell::syntax::{Node, node};
use crate::haskell::types::{Scheme, Type};
use crate::haskell::{Binding, Builtin, Generality, Role};
use crate::names::Var;
use crate::syntax::Term;

fn builtin(name: &str) -> Option<Builtin> {
    match name {
        "seq" => Some(Builtin::Seq),
        "error" => Some(Builtin::Error),
        "ord'" | "chr'" => Some(Builtin::Coerce),
        _ => Primitive::named(name).map(Builtin::Primitive),
    }
}

impl Checker<'_> {
    /// Declares the methods and the primitives, and gives back the other declarations.
    pub(super) fn classes<'d>(&mut self, declarations: &[&'d Term]) -> Checked<Vec<&'d Term>> {
        let mut others = Vec::new();
        for &declaration in declarations {
            match node(declaration).filter(|_| self.program.prelude.is_none()) {
                Some((Node::Signature(name), [t])) if let Some(builtin) = builtin(name) => {
                    let (scheme, x) = (self.scheme(t, &[])?, self.bind(name));
                    let variable = &mut self.program.variables[x.0];
                    (variable.scheme, variable.role) = (Some(scheme), Role::Builtin(builtin));
                }
                Some((Node::Class(class), members)) => {
                    let class = self.class(class, declaration.span)?;
                    for member in members.iter().filter_map(node) {
                        let (Node::Signature(name), [t]) = member else { continue };
                        let (mut scheme, x) = (self.scheme(t, &[])?, self.bind(name));
                        let a = &mut scheme.quantifiers[0];
                        (a.classes, a.is_passed) = (a.classes.with(class), true);
                        let variable = &mut self.program.variables[x.0];
                        (variable.scheme, variable.role) =
                            (Some(scheme), Role::Method(class, None));
                    }
                }
                Some((Node::Instance, _)) => {}
                _ => others.push(declaration),
            }
        }
        Ok(others)
    }

    /// The definitions inside classes and instances.
    pub(super) fn instances(&mut self, declarations: &[&Term]) -> Checked<Vec<Vec<Binding>>> {
        let mut groups = Vec::new();
        for declaration in declarations.iter().copied().filter_map(node) {
            let (head, members) = match declaration {
                (Node::Class(_), members) => (None, members),
                (Node::Instance, [head, members @ ..]) => {
                    (Some(self.instance_head(head)?), members)
                }
                _ => continue,
            };
            let clauses: Vec<_> =
                members.iter().filter(|m| matches!(node(m), Some((Node::Clause(_), _)))).collect();
            for clauses in clauses.chunk_by(|a, b| a.form == b.form) {
                let Some((Node::Clause(name), _)) = node(clauses[0]) else { continue };
                let (method, var) = (self.standard(name), self.fresh(name.clone()));
                self.program.variables[var.0].scheme = self.implement(method, var, head.as_ref());
                groups.push(vec![Binding {
                    var,
                    body: self.function(clauses)?,
                    generality: Generality::Declared,
                }]);
            }
        }
        Ok(groups)
    }

    fn instance_head(&mut self, head: &Term) -> Checked<Scheme> {
        let Some((Node::Signature(class), [t, context @ ..])) = node(head) else {
            return Err(misplaced(head, "an instance"));
        };
        let (class, mut scheme) = (self.class(class, head.span)?, self.scheme(t, context)?);
        let Type::Con(con, _) = scheme.body else {
            return Err(misplaced(t, "a type of an instance"));
        };
        let needed = (0..scheme.quantifiers.len()).filter(|&i| scheme.quantifiers[i].is_passed);
        self.program.data.types[con.0].instances.insert(class, needed.collect());
        scheme.quantifiers.iter_mut().for_each(|a| a.is_passed = true);
        Ok(scheme)
    }

    /// Makes `var` the method of an instance, or else the default, and gives the type that it must have.
    fn implement(&mut self, method: Var, var: Var, instance: Option<&Scheme>) -> Option<Scheme> {
        let variable = &mut self.program.variables[method.0];
        let scheme = variable.scheme.clone()?;
        match (instance, &mut variable.role) {
            (Some(Scheme { quantifiers, body: t @ Type::Con(con, _) }), _) => {
                self.program.instances.insert((method, *con), var);
                Some(Scheme {
                    quantifiers: quantifiers.clone(),
                    body: scheme.body.substitute(std::slice::from_ref(t)),
                })
            }
            (None, Role::Method(_, default)) => {
                *default = Some(var);
                Some(scheme)
            }
            _ => None,
        }
    }
}
