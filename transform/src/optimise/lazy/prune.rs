//! Drops what no run can reach. An `apply` has an arm for every closure of the program, so an arm
//! counts only once some live code builds its closure.

use super::{Optimisation, places};
use crate::translate::generalised::core::{Arm, Expr, Program};
use educt_semantics::budget::Meter;
use educt_semantics::haskell::types::Con;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn run(program: &mut Program, meter: &Meter) {
    let (mut unseen, data) = (places(program), &program.data);
    let mut built = FxHashSet::<Con>::default();
    let lacks = |arm: &Arm, built: &FxHashSet<Con>| {
        arm.constructor.filter(|&k| !built.contains(&k) && Program::is_closure(data, k))
    };
    let (mut waiting, root) = (FxHashMap::<Con, Vec<&Expr>>::default(), Expr::Var(program.result));
    let mut pending = vec![&root];
    while let Some(e) = pending.pop() {
        if let Expr::Var(x) | Expr::Call(x, ..) = e {
            pending.extend(unseen.remove(x).map(|place| &program.definitions[place].body));
        }
        match e {
            Expr::Var(_) | Expr::Literal(_) => {}
            Expr::Error(message, _) => pending.extend(message.as_deref()),
            Expr::Primitive(_, all, _) | Expr::Call(_, all, _) => pending.extend(all),
            Expr::Construct(k, fields) => {
                built.insert(*k);
                pending.extend(waiting.remove(k).into_iter().flatten().chain(fields));
            }
            Expr::Let(all, body) => pending.extend(all.iter().map(|(_, e)| e).chain([&**body])),
            Expr::Case(e, arms) => {
                pending.push(e);
                for arm in arms {
                    match lacks(arm, &built) {
                        Some(k) => waiting.entry(k).or_default().push(&arm.body),
                        None => pending.push(&arm.body),
                    }
                }
            }
            Expr::Apply(..) | Expr::Lambda(..) => unreachable!("the program is first-order"),
        }
    }
    let has_dead_arms = !waiting.is_empty();
    if !unseen.is_empty() {
        meter.fire(Optimisation::PruneDefinition);
        program.definitions.retain(|definition| !unseen.contains_key(&definition.name));
    }
    for definition in program.definitions.iter_mut().filter(|_| has_dead_arms) {
        meter.fire(Optimisation::PruneArm);
        definition.body.walk(|e| {
            if let Expr::Case(_, arms) = e {
                arms.retain(|arm| lacks(arm, &built).is_none())
            }
        });
    }
}
