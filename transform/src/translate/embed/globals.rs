//! Cid has no globals. Each nullary definition becomes one promise in the main body, and the functions
//! that need any are handed an array of them.

use super::parts;
use super::passing::callers;
use educt_semantics::fl::{Expr, Program};
use educt_semantics::il::Binding;
use educt_semantics::names::Var;
use educt_semantics::value::Value;
use rustc_hash::FxHashMap;

/// The constant that `g` is defined as, which needs no promise.
pub(super) fn constant(program: &Program, g: Var) -> Option<&Value> {
    let Binding::Defined(index) = program.binding(g) else { return None };
    let Expr::Const(c) = &program.definitions()[index].body else { return None };
    Some(c)
}

pub(super) struct Globals {
    /// The globals that functions mention, in the order of the array.
    pub array: Vec<Var>,
    /// The index of each in the array, from 1.
    pub indices: FxHashMap<Var, i64>,
    /// For each definition, whether it is a function that takes the array.
    pub taken_by: Vec<bool>,
}

impl Globals {
    pub fn of(program: &Program) -> Self {
        let definitions = program.definitions();
        let (mut array, mut indices, mut users) = (Vec::new(), FxHashMap::default(), Vec::new());
        for (index, d) in definitions.iter().enumerate().filter(|(_, d)| !d.formals.is_empty()) {
            for e in parts(&d.body) {
                let &Expr::Var(g) = e else { continue };
                if matches!(program.binding(g), Binding::Defined(_))
                    && constant(program, g).is_none()
                {
                    users.push(index);
                    indices.entry(g).or_insert_with(|| {
                        array.push(g);
                        array.len() as i64
                    });
                }
            }
        }
        let (mut taken_by, mut callers) = (vec![false; definitions.len()], callers(program));
        while let Some(user) = users.pop() {
            taken_by[user] = !definitions[user].formals.is_empty();
            users.append(&mut callers[user]);
        }
        Self { array, indices, taken_by }
    }
}
