//! `fold`: operators whose operands are known.

use super::{bodies_mut, operands_mut, take};
use crate::optimise::constants::{Folded, Folder, Operand};
use educt_semantics::budget::Meter;
use educt_semantics::de::{Expr, Program};
use recursive::recursive;
use smallvec::SmallVec;

pub(crate) fn run<O>(folder: Folder, program: &mut Program<O>, meter: &Meter) {
    bodies_mut(program).for_each(|body| rewrite(folder, body, meter));
}

#[recursive]
fn rewrite<O>(folder: Folder, e: &mut Expr<O>, meter: &Meter) {
    operands_mut(e).iter_mut().for_each(|operand| rewrite(folder, operand, meter));
    let Expr::Op(op, operands, _) = e else { return };
    let folded = folder(*op, &operands.iter().map(describe).collect::<SmallVec<[_; 3]>>());
    let Some(folded) = folded else { return };
    meter.fire(folded.rewrite(*op));
    *e = match folded {
        Folded::Const(value) => Expr::Const(value),
        Folded::Operand(position) => take(&mut operands[position]),
    };
}

fn describe<O>(e: &Expr<O>) -> Operand<'_> {
    match e {
        Expr::Const(value) => Operand::Const(value),
        Expr::Var(var) => Operand::Variable(var.0),
        Expr::Op(op, ..) => Operand::result_of(*op),
        Expr::Intensional(..) => Operand::Unknown,
    }
}
