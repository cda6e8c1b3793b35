//! `propagate`: constant folding that sees through globals and locals.

use super::{Kind, Node, Records};
use crate::optimise::Optimisation;
use crate::optimise::constants::{Folded, Folder, Operand};
use educt_semantics::budget::Meter;
use educt_semantics::op::Op;
use smallvec::SmallVec;

struct Propagation<'a> {
    folder: Folder,
    meter: &'a Meter,
    /// What stands for each local in scope.
    known: Vec<Kind>,
}

pub(crate) fn run(folder: Folder, records: &mut Records, meter: &Meter) {
    let mut propagation = Propagation { folder, meter, known: Vec::new() };
    for &f in records.graph().order() {
        propagation.known.clear();
        propagation.known.extend((0..records.functions[f].locals).map(Kind::Local));
        records.functions[f].body = propagation.rewrite(records, records.functions[f].body);
    }
}

impl Propagation<'_> {
    fn rewrite(&mut self, records: &mut Records, node: Node) -> Node {
        let mut binding = if let Kind::Let(local, _) = node.kind { Some(local) } else { None };
        records.map(node, |records, operand| {
            let operand = self.rewrite(records, operand);
            if let Some(local) = binding.take() {
                let trivial = records.is_trivial(operand);
                self.known[local as usize] =
                    if trivial { operand.kind } else { Kind::Local(local) };
            }
            operand
        });
        match (node.kind, records.operands(node)) {
            (Kind::Local(local), _) => self.known[local as usize].into(),
            (Kind::Let(..), &[definition, body]) if records.is_trivial(definition) => {
                self.meter.fire(Optimisation::PropagateLocal);
                body
            }
            (Kind::Call(global), []) if records.is_trivial(records.function(global).body) => {
                self.meter.fire(Optimisation::PropagateGlobal);
                records.function(global).body
            }
            (Kind::Op(op, _), _) => self.fold(records, op, node),
            (Kind::If(..), _) => self.fold(records, Op::If, node),
            _ => node,
        }
    }

    fn fold(&self, records: &mut Records, op: Op, node: Node) -> Node {
        let describe = |&operand: &Node| match operand.kind {
            Kind::Local(local) => Operand::Variable(local),
            Kind::Op(op, _) => Operand::result_of(op),
            _ => records.value(operand).map_or(Operand::Unknown, Operand::Const),
        };
        let folded = (self.folder)(
            op,
            &records.operands(node).iter().map(describe).collect::<SmallVec<[_; 3]>>(),
        );
        let Some(folded) = folded else { return node };
        self.meter.fire(folded.rewrite(op));
        match folded {
            Folded::Const(value) => records.constant(value),
            Folded::Operand(position) => records.operands(node)[position],
        }
    }
}
