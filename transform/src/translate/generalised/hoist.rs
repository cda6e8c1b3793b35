//! Moves each `let` to the top of a function, where its variables can live at the function's
//! context. A variable's body cannot see the data under examination, so a `let` that uses a
//! pattern's variables becomes a function of its own.

use super::Rule;
use super::core::{Definition, Expr, Program, variables};
use educt_semantics::coverage::Coverage;
use educt_semantics::names::{Names, Var};
use recursive::recursive;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

pub(super) fn hoist(program: &mut Program) {
    let (globals, pending) = (program.globals(), std::mem::take(&mut program.definitions).into());
    let mut hoister = Hoister {
        globals,
        names: &mut program.names,
        rules: &mut program.rules,
        pending,
        fields: FxHashSet::default(),
        locals: Vec::new(),
    };
    while let Some(mut definition) = hoister.pending.pop_front() {
        hoister.expression(definition.name, &mut definition.body);
        definition.body = definition.body.within(std::mem::take(&mut hoister.locals));
        program.definitions.push(definition);
    }
}

struct Hoister<'a> {
    globals: FxHashSet<Var>,
    names: &'a mut Names,
    rules: &'a mut Coverage,
    pending: VecDeque<Definition>,
    /// The variables of the patterns seen so far.
    fields: FxHashSet<Var>,
    locals: Vec<(Var, Expr)>,
}

impl Hoister<'_> {
    #[recursive]
    fn expression(&mut self, function: Var, e: &mut Expr) {
        if let Expr::Case(_, arms) = e {
            self.fields.extend(arms.iter().flat_map(|arm| &arm.fields));
        }
        let Expr::Let(definitions, body) = e else {
            return e.children().into_iter().for_each(|e| self.expression(function, e));
        };
        if definitions
            .iter_mut()
            .flat_map(|(_, e)| e.free(&self.globals))
            .any(|x| self.fields.contains(&x))
        {
            self.rules.insert(Rule::LetFunction);
            let captured = Vec::from_iter(e.free(&self.globals));
            let name = self.names.fresh(self.names[function].clone());
            self.pending.push_front(Definition::closed(name, &captured, &[], e.take(), self.names));
            *e = Expr::Call(name, variables(&captured).collect(), Default::default());
            return;
        }
        definitions
            .iter_mut()
            .map(|(_, e)| e)
            .chain([&mut **body])
            .for_each(|e| self.expression(function, e));
        self.rules.insert(Rule::Hoist);
        self.locals.append(definitions);
        *e = body.take();
    }
}
