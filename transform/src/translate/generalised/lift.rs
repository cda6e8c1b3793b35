//! Lambda lifting: each lambda becomes a top-level function, applied to the variables that it captures.

use super::Rule;
use super::core::{Definition, Expr, Program, variables};
use educt_semantics::coverage::Coverage;
use educt_semantics::names::{Names, Var};
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

pub(super) fn lift(program: &mut Program) {
    let (globals, names, rules) = (program.globals(), &mut program.names, &mut program.rules);
    let mut lifter =
        Lifter { globals, names, rules, captured: FxHashMap::default(), lifted: Vec::new() };
    for mut definition in std::mem::take(&mut program.definitions) {
        lifter.expression(&mut definition.body);
        program.definitions.push(definition);
        program.definitions.append(&mut lifter.lifted);
    }
}

struct Lifter<'a> {
    globals: FxHashSet<Var>,
    names: &'a mut Names,
    rules: &'a mut Coverage,
    /// What each local function captures.
    captured: FxHashMap<Var, Vec<Var>>,
    lifted: Vec<Definition>,
}

impl Lifter<'_> {
    #[recursive]
    fn expression(&mut self, e: &mut Expr) {
        match e.take() {
            Expr::Var(f) if let Some(captured) = self.captured.get(&f) => {
                self.rules.insert(Rule::LocalFunction);
                *e = Expr::Var(f).apply(variables(captured))
            }
            lambda @ Expr::Lambda(..) => {
                self.rules.insert(Rule::Lambda);
                let name = self.names.fresh("lambda");
                self.functions(vec![(name, lambda)]);
                *e = Expr::Var(name).apply(variables(&self.captured[&name]));
            }
            Expr::Let(definitions, mut body) => {
                let (functions, mut values): (Vec<_>, Vec<_>) =
                    definitions.into_iter().partition(|(_, e)| matches!(e, Expr::Lambda(..)));
                self.functions(functions);
                values
                    .iter_mut()
                    .map(|(_, e)| e)
                    .chain([&mut *body])
                    .for_each(|e| self.expression(e));
                *e = body.into_inner().within(values);
            }
            mut other => {
                other.children().into_iter().for_each(|e| self.expression(e));
                *e = if let Expr::Apply(f, arguments, origin) = other {
                    f.into_inner().apply_at(arguments, origin)
                } else {
                    other
                };
            }
        }
    }

    /// Lifts functions that may call each other. Each captures all that its callees do.
    fn functions(&mut self, mut functions: Vec<(Var, Expr)>) {
        let free: Vec<_> = functions.iter_mut().map(|(f, e)| (*f, e.free(&self.globals))).collect();
        self.captured.extend(free.iter().map(|(f, _)| (*f, Vec::new())));
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (f, free) in free.iter().rev() {
                let needed = free.iter().flat_map(|x| {
                    self.captured.get(x).map_or(std::slice::from_ref(x), Vec::as_slice)
                });
                let needed = Vec::from_iter(BTreeSet::from_iter(needed.copied()));
                grew |= needed.len() > self.captured[f].len();
                self.captured.insert(*f, needed);
            }
        }
        for (f, lambda) in functions {
            let Expr::Lambda(formals, mut body) = lambda else { continue };
            self.expression(&mut body);
            if !self.captured[&f].is_empty() {
                self.rules.insert(Rule::Capture);
            }
            self.lifted.push(Definition::closed(
                f,
                &self.captured[&f],
                &formals,
                body.into_inner(),
                self.names,
            ));
        }
    }
}
