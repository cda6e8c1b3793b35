//! Takes an arm for a known constructor. A field goes to its uses if no run can meet two of them.

use super::super::joins;
use crate::translate::generalised::core::{Arm, Expr};
use educt_semantics::names::{Names, Var};
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most nodes of a field that is copied to each of several arms.
const LARGEST_COPIED: usize = 24;

/// A copy of the body of `arm`, for a constructor with these fields.
pub(super) fn taken(arm: &Arm, fields: impl IntoIterator<Item = Expr>, names: &mut Names) -> Expr {
    let (variables, mut body) = renamed(&arm.fields, &arm.body, names);
    for (x, value) in variables.into_iter().zip(fields) {
        let uses = match value.parts().nth(LARGEST_COPIED) {
            None => most_uses(&body, &joins(&body), &mut FxHashMap::from_iter([(x, 1)])),
            Some(_) => body.uses(x).len(),
        };
        if uses <= 1 || matches!(value, Expr::Var(_) | Expr::Literal(_)) {
            body.uses(x).into_iter().for_each(|e| *e = renamed(&[], &value, names).1);
        } else {
            body = body.within(vec![(x, value)]);
        }
    }
    body
}

/// The greatest sum of `weights` that one run of `e` can meet.
#[recursive]
fn most_uses(e: &Expr, joins: &FxHashSet<Var>, weights: &mut FxHashMap<Var, usize>) -> usize {
    let mut uses = |e| most_uses(e, joins, weights);
    match e {
        Expr::Var(x) => weights.get(x).copied().unwrap_or(0),
        Expr::Case(e, arms) => uses(e) + arms.iter().map(|arm| uses(&arm.body)).max().unwrap_or(0),
        Expr::Let(definitions, body) => match definitions.as_slice() {
            [(x, e)] if joins.contains(x) => {
                let weight = uses(e);
                weights.insert(*x, weight);
                most_uses(body, joins, weights)
            }
            _ => definitions.iter().map(|(_, e)| e).chain([&**body]).map(uses).sum(),
        },
        Expr::Primitive(_, all, _) | Expr::Construct(_, all) | Expr::Call(_, all, _) => {
            all.iter().map(uses).sum()
        }
        Expr::Error(message, _) => message.as_deref().map_or(0, uses),
        Expr::Literal(_) => 0,
        Expr::Apply(..) | Expr::Lambda(..) => unreachable!("the program is first-order"),
    }
}

/// A copy of `body` in which `outer`, and all that it binds itself, are fresh variables.
pub(super) fn renamed(outer: &[Var], body: &Expr, names: &mut Names) -> (Vec<Var>, Expr) {
    let (mut outer, mut body, mut copies) = (outer.to_vec(), body.clone(), FxHashMap::default());
    let mut bind = |x: &mut Var, copies: &mut FxHashMap<Var, Var>| {
        let copy = names.fresh(names[*x].clone());
        copies.insert(std::mem::replace(x, copy), copy);
    };
    outer.iter_mut().for_each(|x| bind(x, &mut copies));
    body.walk(|e| match e {
        Expr::Var(x) => *x = copies.get(x).copied().unwrap_or(*x),
        Expr::Let(all, _) => all.iter_mut().for_each(|(x, _)| bind(x, &mut copies)),
        Expr::Case(_, arms) => {
            arms.iter_mut().flat_map(|arm| &mut arm.fields).for_each(|x| bind(x, &mut copies))
        }
        _ => {}
    });
    (outer, body)
}
