//! `dimensions`: operators that change a list which their operand never reads.

use super::dimensions::{Depths, Dimensionality};
use super::{bodies_mut, operands_mut, take};
use crate::optimise::step::{Operator, Step, split};
use crate::optimise::{NvilRewrite, Rewrite};
use educt_semantics::budget::Meter;
use educt_semantics::de::{Expr, Program};
use recursive::recursive;

pub(crate) fn run<O: Operator>(known: &Dimensionality, program: &mut Program<O>, meter: &Meter) {
    for body in bodies_mut(program) {
        rewrite(known, body, None, meter);
    }
}

/// Rewrites `e`, and returns its bounds. `checked` is an `actuals` whose check is known to pass here.
#[recursive]
fn rewrite<O: Operator>(
    known: &Dimensionality,
    e: &mut Expr<O>,
    checked: Option<Step>,
    meter: &Meter,
) -> Depths {
    if let &mut Expr::Var(var) = e {
        return known.variable(var);
    }
    let step = split(e).map(|(step, _)| step);
    let mut depths = Depths::default();
    for (label, operand) in (0..).zip(operands_mut(e)) {
        let checked =
            if let Some(Step::Case(m)) = step { Some(Step::Actuals(label, m)) } else { None };
        depths = depths.join(rewrite(known, operand, checked, meter));
    }
    let Some(step) = step else { return depths };
    match step {
        Step::Call { dimension, g: 0, .. } if !depths.reads(dimension) => {
            meter.fire(Rewrite::DropCall)
        }
        Step::Actuals(_, m) if checked == Some(step) && !depths.reads(m) => {
            meter.fire(NvilRewrite::DropActuals)
        }
        _ => return (known.analysis.under)(depths, step),
    }
    *e = take(&mut operands_mut(e)[0]);
    depths
}
