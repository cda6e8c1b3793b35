//! `cancel`: an operator that undoes a call, and a `case` whose label that call has just given.
//!
//! `call_i.actuals_i` is the identity, but `actuals_i.call_i` is not: it is ⊥ where its check fails.

use super::{operands_mut, take};
use crate::optimise::constants::is_small;
use crate::optimise::step::{Operator, Step, split};
use crate::optimise::{DeOptimisation, NvilOptimisation, Optimisation};
use educt_semantics::budget::Meter;
use educt_semantics::coverage::{Coverage, Rule};
use educt_semantics::de::{Expr, Program};
use educt_semantics::il::Dimension;
use recursive::recursive;

/// How many operators and equations are looked through from one place.
const REACH: usize = 32;

/// The pass.
#[derive(Clone, Copy)]
pub struct Cancel {
    /// Which of a run of operators, outermost first, made the list in a dimension what it is.
    pub latest: fn(&[Step], Dimension) -> Option<usize>,
}

/// A run of operators with one operand each, outermost first, and the rewrites that led to it.
#[derive(Clone, Default)]
struct Run {
    steps: Vec<Step>,
    rewrites: usize,
    rules: Coverage,
}

impl Run {
    fn note(&mut self, rule: impl Rule) {
        self.rewrites += 1;
        self.rules.insert(rule);
    }
}

impl Cancel {
    pub(crate) const SOUND: Self = Self {
        // Operators on different dimensions commute.
        latest: |steps, dimension| {
            let back =
                steps.iter().rev().take(REACH).position(|step| step.dimension() == dimension)?;
            Some(steps.len() - 1 - back)
        },
    };

    pub(crate) fn run<O: Operator>(self, program: &mut Program<O>, meter: &Meter) {
        for var in 0..program.bodies.len() {
            if let Some(mut body) = program.bodies[var].take() {
                self.rewrite(&mut body, program, meter);
                program.bodies[var] = Some(body);
            }
        }
    }

    #[recursive]
    fn rewrite<O: Operator>(self, e: &mut Expr<O>, program: &Program<O>, meter: &Meter) {
        let mut run = Run::default();
        while let Some((step, _)) = split(e).filter(|(step, _)| !step.selects()) {
            self.push(&mut run, step);
            *e = take(&mut operands_mut(e)[0]);
        }
        operands_mut(e).iter_mut().for_each(|operand| self.rewrite(operand, program, meter));
        if let Some((shorter, operand)) = self.look_through(&run, e, program) {
            (run, *e) = (shorter, operand);
        }
        meter.fire_all(&run.rules);
        *e = run.steps.into_iter().rfold(take(e), |operand, step| step.apply([operand]));
    }

    /// Adds an operator at the inner end of a run.
    fn push(self, run: &mut Run, step: Step) {
        let mut times = 1;
        while times > 0 {
            times -= 1;
            let latest = (self.latest)(&run.steps, step.dimension());
            match (latest.map(|at| (at, run.steps[at])), step) {
                (Some((at, Step::Call { label, g: 0, .. })), Step::Actuals(i, _)) if label == i => {
                    run.steps.remove(at);
                    run.note(NvilOptimisation::CancelInverse);
                }
                // Yaghi's rules 3 and 4 leave a `gamma` for each `g`.
                (Some((at, Step::Call { g, .. })), Step::Gamma) if g as usize <= REACH => {
                    run.steps.remove(at);
                    run.note(DeOptimisation::CancelGamma);
                    times += g;
                }
                _ => run.steps.push(step),
            }
        }
    }

    /// Follows `e` through equations and known arms, as far as a variable or a constant that takes
    /// no more operators to reach. Anything larger would lose its place in the warehouse if copied.
    fn look_through<'p, O: Operator>(
        self,
        start: &Run,
        mut e: &'p Expr<O>,
        program: &'p Program<O>,
    ) -> Option<(Run, Expr<O>)> {
        if start.steps.is_empty() || start.steps.len() > REACH {
            return None;
        }
        let (mut run, mut best) = (start.clone(), None);
        for _ in 0..REACH {
            let is_atom =
                matches!(e, Expr::Var(_)) || matches!(e, Expr::Const(value) if is_small(value));
            if is_atom && run.rewrites > start.rewrites && run.steps.len() <= start.steps.len() {
                best = Some((run.clone(), e.clone()));
            }
            let inner = match (e, split(e)) {
                (&Expr::Var(var), _) => program.body(var),
                (_, Some((step, arms))) if step.selects() => self.select(&mut run, step, arms),
                (_, Some((step, operands))) => {
                    self.push(&mut run, step);
                    operands.first()
                }
                _ => None,
            };
            let Some(inner) = inner else { break };
            e = inner;
        }
        best
    }

    fn select<'p, O>(
        self,
        run: &mut Run,
        selector: Step,
        arms: &'p [Expr<O>],
    ) -> Option<&'p Expr<O>> {
        let at = (self.latest)(&run.steps, selector.dimension())?;
        // A `gcall` is ⊥ where there is no static tail, so it has to stay.
        let Step::Call { label, g: 0, .. } = run.steps[at] else { return None };
        if selector == Step::Act {
            run.steps.remove(at);
        }
        run.note(Optimisation::CancelCase);
        arms.get(label as usize)
    }
}
