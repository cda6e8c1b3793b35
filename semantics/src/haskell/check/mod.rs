//! From a `Term` to a [`Program`]: resolves names, removes the sugar that the Report defines by
//! translation, and then has the types inferred.

mod bindings;
mod build;
mod classes;
mod data;
mod derive;
mod entry;
mod expressions;
mod groups;
mod kinds;
mod patterns;
mod scope;
mod signatures;

pub(super) use scope::Scope;

use super::observe::Output;
use super::prelude::{Prelude, prelude};
use super::syntax::{Node, node, outside};
use super::types::DataTypes;
use super::{Bindings, Program, Role, infer};
use crate::diagnostic::{Checked, Diagnostic};
use crate::limits::{Limits, Strictness};
use crate::names::{Name, Var};
use crate::syntax::Term;
use rustc_hash::FxHashSet;

/// Checks a module. A top-level name may hide one of the Prelude's, unless `strictness` asks that
/// its uses be refused as ambiguous, as GHC refuses them.
pub fn check(term: &Term, strictness: Strictness, limits: &Limits) -> Checked<Program> {
    let mut checker = Checker::new(term, Some(prelude()), strictness, limits)?;
    let (main, declarations): (Vec<_>, Vec<_>) =
        term.operands.iter().partition(|d| entry::is_main(d));
    let bindings = checker.module(&declarations)?;
    let (result, is_text) = checker.entry(&main, &declarations)?;
    checker.program.result = checker.fresh("result");
    let t = infer::infer(&mut checker.program, &bindings, Some((&result, is_text)), limits)?;
    checker.program.output = t.filter(|_| !is_text).map_or(Output::Text, Output::Shown);
    checker.program.variables[checker.program.result.0].role = Role::Global(result);
    Ok(checker.finish(bindings).0)
}

pub(super) fn check_prelude(term: &Term) -> Checked<(Program, Scope)> {
    let limits = Limits::default();
    let mut checker = Checker::new(term, None, Strictness::Lenient, &limits)?;
    let bindings = checker.module(&Vec::from_iter(&term.operands))?;
    infer::infer(&mut checker.program, &bindings, None, &limits)?;
    Ok(checker.finish(bindings))
}

pub(super) struct Checker<'t> {
    pub(super) program: Program,
    strictness: Strictness,
    limits: &'t Limits,
    imports: Vec<&'t Term>,
    extensions: Vec<&'t str>,
    scope: Scope,
    kinds: kinds::Kinds,
    /// The variables in scope, innermost last.
    bound: Vec<Name>,
    /// The first variable that is not at the top level.
    first_local: Var,
    /// The uses of variables that no dependency analysis has claimed yet.
    uses: Vec<Var>,
    /// The variables that declarations define, less those that `MonoLocalBinds` ties to a pattern's.
    closed: FxHashSet<Var>,
}

/// Extensions that give another meaning to text that is Haskell without them.
const MISLEADING: &str = "Strict StrictData RebindableSyntax OverloadedStrings OverloadedLists \
    NegativeLiterals LexicalNegation NumDecimals ExtendedDefaultRules TemplateHaskell QuasiQuotes";

impl<'t> Checker<'t> {
    pub(super) fn new(
        term: &'t Term,
        prelude: Option<&'static Prelude>,
        strictness: Strictness,
        limits: &'t Limits,
    ) -> Checked<Self> {
        let base = prelude.map(|prelude| &prelude.program);
        let data = base.map_or_else(DataTypes::default, |base| DataTypes {
            types: base.data.types.continued(),
            constructors: base.data.constructors.continued(),
        });
        let program = Program {
            data,
            result: Var(0),
            output: Output::Text,
            variables: base.map(|base| base.variables.continued()).unwrap_or_default(),
            sites: base.map(|base| base.sites.continued()).unwrap_or_default(),
            instances: Default::default(),
            prelude,
        };
        let (mut imports, mut extensions) = (Vec::new(), Vec::new());
        for declaration in &term.operands {
            match node(declaration) {
                Some((Node::Import { .. }, _)) => imports.push(declaration),
                Some((Node::Extension(name), _))
                    if MISLEADING.split(' ').any(|known| known == name) =>
                {
                    return Err(outside(declaration.span, format_args!("the extension `{name}`")));
                }
                Some((Node::Extension(name), _)) => extensions.push(name.as_str()),
                _ => {}
            }
        }
        let (scope, bound, uses, closed) = Default::default();
        Ok(Self {
            program,
            strictness,
            limits,
            imports,
            extensions,
            scope,
            kinds: kinds::Kinds::new(),
            bound,
            first_local: Var(u32::MAX),
            uses,
            closed,
        })
    }

    fn module(&mut self, declarations: &[&Term]) -> Checked<Bindings> {
        let derivations = self.data_types(declarations)?;
        let mut groups = self.selectors(declarations)?;
        let mut values = self.classes(declarations)?;
        values.retain(|d| {
            use Node::{Data, Extension, Import, Synonym};
            !matches!(node(d), Some((Data(_) | Synonym(_) | Import { .. } | Extension(_), _)))
        });
        let declared = self.declare(&values, true)?;
        self.first_local = Var(self.program.variables.end());
        let methods = self.instances(declarations)?;
        self.derive(&derivations)?;
        groups.extend(self.define(declared)?.0);
        groups.extend(methods);
        Ok(Bindings(groups))
    }

    fn finish(mut self, bindings: Bindings) -> (Program, Scope) {
        for binding in bindings.0.into_iter().flatten() {
            self.program.variables[binding.var.0].role = Role::Global(binding.body);
        }
        (self.program, self.scope)
    }
}

fn misplaced(term: &Term, wanted: &str) -> Diagnostic {
    Diagnostic::at(term.span, format!("this is not {wanted}"))
}
