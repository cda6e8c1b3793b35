//! Makes a function of each producer that is only an expression, so that it has a name to be fused
//! by. `inline` puts back those that were not.

use super::is_small;
use super::roles::{builds, consumed};
use crate::translate::generalised::core::{Definition, Expr, Program, variables};
use educt_semantics::diagnostic::Origin;
use educt_semantics::haskell::types::Con;
use educt_semantics::names::{Names, Var};
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most cells of a written list that is taken apart before the run.
const LONGEST_LIST: usize = 12;

struct Outliner<'a> {
    names: &'a mut Names,
    globals: FxHashSet<Var>,
    consumed: FxHashMap<Var, Vec<usize>>,
    /// The function that is being read.
    name: Var,
    made: Vec<Definition>,
}

pub(super) fn run(program: &mut Program) {
    let consumed = program.definitions.iter_mut().map(|d| (d.name, consumed(d))).collect();
    let (globals, names) = (program.globals(), &mut program.names);
    let mut outliner =
        Outliner { names, globals, consumed, name: program.result, made: Vec::new() };
    for definition in &mut program.definitions {
        outliner.name = definition.name;
        outliner.expression(&mut definition.body);
    }
    program.definitions.append(&mut outliner.made);
}

fn is_short_list(e: &Expr) -> bool {
    let cells = std::iter::successors(Some(e), |&e| match e {
        Expr::Construct(Con::CONS, fields) => fields.last(),
        _ => None,
    });
    cells.skip(1).take(LONGEST_LIST).any(|e| matches!(e, Expr::Construct(Con::NIL, _)))
        && is_small(e)
}

impl Outliner<'_> {
    #[recursive]
    fn expression(&mut self, e: &mut Expr) {
        e.children().into_iter().for_each(|e| self.expression(e));
        match e {
            Expr::Construct(Con::CONS, fields) => self.outline_choice(&mut fields[1]),
            Expr::Call(f, arguments, _) => {
                for i in self.consumed[f].clone() {
                    if is_short_list(&arguments[i]) {
                        self.outline_cells(&mut arguments[i]);
                    } else {
                        self.outline_choice(&mut arguments[i]);
                    }
                }
            }
            _ => {}
        }
    }

    /// Outlines `e` if it chooses between a constructor and something else.
    fn outline_choice(&mut self, e: &mut Expr) {
        if matches!(e, Expr::Case(..) | Expr::Let(..)) && builds(e) {
            self.outline(e);
        }
    }

    fn outline_cells(&mut self, list: &mut Expr) {
        if let Expr::Construct(_, fields) = list {
            fields.last_mut().into_iter().for_each(|rest| self.outline_cells(rest));
            self.outline(list);
        }
    }

    fn outline(&mut self, e: &mut Expr) {
        let free = Vec::from_iter(e.free(&self.globals));
        let (mut arguments, mut spare) = (Vec::from_iter(variables(&free)), Vec::new());
        // With no formals it would be a global, and would keep its value for good.
        if free.is_empty() {
            arguments.push(Expr::Construct(Con::UNIT, [].into()));
            spare.push(self.names.fresh("unit"));
        }
        let name = self.names.fresh(self.names[self.name].clone());
        self.made.push(Definition::closed(name, &free, &spare, e.take(), self.names));
        *e = Expr::Call(name, arguments.into(), Origin::default());
    }
}
