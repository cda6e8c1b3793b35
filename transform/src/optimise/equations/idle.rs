//! `dimensions`: operators that change a list which their operand never reads.
//!
//! Dropping one moves its operand to another tag, where a warehouse that is keyed by whole tags has
//! to compute it again. So only an operand that is cheap without any sharing loses its operator.

use super::dimensions::{Depths, Dimensionality};
use super::{bodies_mut, operands_mut, take};
use crate::optimise::step::{Operator, Step, split};
use crate::optimise::{NvilOptimisation, Optimisation};
use educt_semantics::budget::Meter;
use educt_semantics::de::{Expr, Program};
use recursive::recursive;

/// The most nodes that a cheap expression has, with its variables written out.
const CHEAP: usize = 16;

pub(crate) fn run<O: Operator>(known: &Dimensionality, program: &mut Program<O>, meter: &Meter) {
    let sizes = program.names.vars().map(|var| unfolded_size(program, &Expr::Var(var))).collect();
    let pass = Idle { known, sizes, meter };
    for body in bodies_mut(program) {
        pass.rewrite(body, None);
    }
}

/// The nodes of `e` with its variables written out, counted no further than just past [`CHEAP`].
fn unfolded_size<O: Operator>(program: &Program<O>, e: &Expr<O>) -> usize {
    let (mut pending, mut size) = (smallvec::SmallVec::<[_; CHEAP]>::from_elem(e, 1), 0);
    while size <= CHEAP
        && let Some(e) = pending.pop()
    {
        size += 1;
        match e {
            Expr::Var(var) => pending.extend(program.body(*var)),
            _ => pending.extend(e.operands().iter().take(CHEAP)),
        }
    }
    size
}

struct Idle<'a> {
    known: &'a Dimensionality,
    /// The unfolded size of each variable.
    sizes: Vec<usize>,
    meter: &'a Meter,
}

impl Idle<'_> {
    /// Rewrites `e`, and returns its bounds and its unfolded size. `checked` is an `actuals` whose
    /// check is known to pass here.
    #[recursive]
    fn rewrite<O: Operator>(&self, e: &mut Expr<O>, checked: Option<Step>) -> (Depths, usize) {
        if let &mut Expr::Var(var) = e {
            return (self.known.variable(var), self.sizes[var.index()]);
        }
        let step = split(e).map(|(step, _)| step);
        let (mut depths, mut size) = (Depths::default(), 0);
        for (label, operand) in (0..).zip(operands_mut(e)) {
            let checked =
                if let Some(Step::Case(m)) = step { Some(Step::Actuals(label, m)) } else { None };
            let (more, nodes) = self.rewrite(operand, checked);
            (depths, size) = (depths.join(more), size + nodes);
        }
        let Some(step) = step else { return (depths, size + 1) };
        let is_idle = size <= CHEAP && !depths.reads(step.dimension());
        match step {
            Step::Call { g: 0, .. } if is_idle => self.meter.fire(Optimisation::DropCall),
            Step::Actuals(..) if is_idle && checked == Some(step) => {
                self.meter.fire(NvilOptimisation::DropActuals)
            }
            _ => return ((self.known.analysis.under)(depths, step), size + 1),
        }
        *e = take(&mut operands_mut(e)[0]);
        (depths, size)
    }
}
