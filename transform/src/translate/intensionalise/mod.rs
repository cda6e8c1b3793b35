//! From FL to NVIL, one order at a time (Rondogiannis and Wadge 1999, §7).

mod first_order;
mod labels;
mod step;

pub use first_order::first_order_form;
pub use labels::Numbering;
pub use step::{Rule, Scheme, step};

use educt_semantics::coverage::Coverage;
use educt_semantics::il::{Dimension, Expr, Program, Switch};
use educt_semantics::nvil;

/// A program with every stage of its translation.
#[derive(Clone, Debug)]
pub struct Translation {
    /// P_M−1, …, P_0, each the `Step` of the one before. The source P_M is not among them.
    pub stages: Vec<Program>,
    /// P_0 as a program of NVIL.
    pub target: nvil::Program,
    /// The rules that were used.
    pub rules: Coverage,
}

/// `Trans_M` (§7.5).
pub fn translate(source: &Program, numbering: Numbering) -> Translation {
    let shift = first_free_dimension(source);
    let mut rules = Coverage::default();
    let mut stages: Vec<Program> = Vec::new();
    for m in (1..=source.order()).rev() {
        let program = stages.last().unwrap_or(source);
        let scheme = Scheme { dimension: shift + m - 1, numbering, ..Scheme::of(m) };
        stages.push(step(program, m, scheme, &mut rules));
    }
    let target = nvil::Program::from_il(stages.last().unwrap_or(source));
    Translation { stages, target: target.expect("each step lowers the order by one"), rules }
}

/// Where the dimensions of the steps start. The paper uses 0, …, M − 1, which hand-written IL may
/// have put to another use.
fn first_free_dimension(program: &Program) -> Dimension {
    let mut pending: Vec<&Expr> = program.definitions().iter().map(|d| &d.body).collect();
    let mut used: Vec<Dimension> = Vec::new();
    while let Some(e) = pending.pop() {
        pending.extend(e.operands());
        match e {
            Expr::Call(q, ..) | Expr::Switch(q, _) => {
                used.extend(q.iter().copied().map(Switch::dimension))
            }
            Expr::Case(m, _) => used.push(*m),
            _ => {}
        }
    }
    used.sort_unstable();
    used.into_iter().fold(0, |first, m| {
        if (first..first + program.order()).contains(&m) { m + 1 } else { first }
    })
}
