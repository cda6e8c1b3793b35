//! `prune`: equations that `result` does not reach, and arms whose label no live call gives.

use super::operands_mut;
use crate::optimise::Optimisation;
use crate::optimise::step::{Operator, Step, split};
use educt_semantics::budget::Meter;
use educt_semantics::de::{Expr, Program};
use educt_semantics::il::{Dimension, Label};
use educt_semantics::names::{Names, Var};
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};

/// The pass.
#[derive(Clone, Copy)]
pub struct Prune {
    /// The arms that an operator makes live.
    pub opens: fn(Step) -> Option<(Label, Dimension)>,
}

struct Live {
    variables: Vec<bool>,
    labels: FxHashSet<(Label, Dimension)>,
}

impl Prune {
    pub(crate) const SOUND: Self = Self {
        opens: |step| match step {
            Step::Call { label, dimension, .. } => Some((label, dimension)),
            _ => None,
        },
    };

    pub(crate) fn run<O: Operator>(self, program: &mut Program<O>, meter: &Meter) {
        let live = self.live(program);
        let (mut names, mut bodies, mut renamed) = (Names::default(), Vec::new(), Vec::new());
        for (var, body) in program.names.vars().zip(program.bodies.drain(..)) {
            renamed.push(Var(bodies.len() as u32));
            if live.variables[var.index()] || body.is_none() {
                names.fresh(program.names[var].clone());
                bodies.push(body);
            } else {
                meter.fire(Optimisation::PruneDefinition);
            }
        }
        bodies.iter_mut().flatten().for_each(|body| live.rewrite(body, &renamed, meter));
        *program = Program { names, bodies, result: renamed[program.result.index()] };
    }

    fn live<O: Operator>(self, program: &Program<O>) -> Live {
        let mut live =
            Live { variables: vec![false; program.bodies.len()], labels: FxHashSet::default() };
        let mut waiting = FxHashMap::<_, Vec<&Expr<O>>>::default();
        let result = Expr::Var(program.result);
        let mut pending = vec![&result];
        while let Some(e) = pending.pop() {
            match (e, split(e)) {
                (&Expr::Var(var), _)
                    if !std::mem::replace(&mut live.variables[var.index()], true) =>
                {
                    pending.extend(program.body(var));
                }
                (_, Some((step, arms))) if step.selects() => {
                    for (label, arm) in (0..).map(|label| (label, step.dimension())).zip(arms) {
                        let is_live = live.labels.contains(&label);
                        if is_live { &mut pending } else { waiting.entry(label).or_default() }
                            .push(arm);
                    }
                }
                (_, operator) => {
                    if let Some(label) = operator.and_then(|(step, _)| (self.opens)(step)) {
                        live.labels.insert(label);
                        pending.extend(waiting.remove(&label).into_iter().flatten());
                    }
                    pending.extend(e.operands());
                }
            }
        }
        live
    }
}

impl Live {
    #[recursive]
    fn rewrite<O: Operator>(&self, e: &mut Expr<O>, renamed: &[Var], meter: &Meter) {
        match e {
            Expr::Var(var) => *var = renamed[var.index()],
            Expr::Intensional(selector, arms) if selector.step().selects() => {
                let mut needed = 0;
                for (label, arm) in (0..).zip(arms.iter_mut()) {
                    if self.labels.contains(&(label, selector.step().dimension())) {
                        needed = label as usize + 1;
                    } else {
                        // The arms after it keep their labels, so something must hold its place.
                        meter.fire(Optimisation::PruneArm);
                        *arm = Expr::Const(0.into());
                    }
                }
                arms.truncate(needed);
            }
            _ => {}
        }
        operands_mut(e).iter_mut().for_each(|operand| self.rewrite(operand, renamed, meter));
    }
}
