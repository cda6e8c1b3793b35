//! `sink`: the equation of a local moves towards its uses, and replaces one that stands alone.
//!
//! A branch that does not need the local then pays nothing for it, and a call that was shared
//! between two branches is a tail call in each.

use super::{Allowance, Kind, Local, Node, Records};
use crate::optimise::Optimisation;
use educt_semantics::budget::Meter;
use educt_semantics::names::Var;
use recursive::recursive;
use smallvec::SmallVec;
use std::ops::Range;

/// The pass.
#[derive(Clone, Copy)]
pub struct Sink {
    /// Whether no run evaluates two of the operands at these positions of such a node.
    pub exclusive: fn(Kind, &[usize]) -> bool,
    /// The positions, among so many, of the operands of such a node that a local's scope covers.
    pub scope: fn(Kind, usize) -> Range<usize>,
}

struct Sinking<'a> {
    pass: Sink,
    meter: &'a Meter,
    growth: Allowance,
    search: Allowance,
}

#[derive(Clone, Copy)]
struct Equation {
    local: Local,
    name: Var,
    definition: Node,
}

impl Sink {
    pub(crate) const SOUND: Self = Self {
        exclusive: |kind, positions| matches!((kind, positions), (Kind::If(..), [1, 2])),
        scope: |_, operands| 0..operands,
    };

    pub(crate) fn run(self, records: &mut Records, meter: &Meter) {
        let (growth, search) =
            (Allowance::new(records, 1, 200), Allowance::new(records, 50, 50_000));
        let mut sinking = Sinking { pass: self, meter, growth, search };
        for &f in records.graph().order() {
            records.functions[f].body = sinking.rewrite(records, records.functions[f].body);
        }
    }
}

impl Sinking<'_> {
    fn rewrite(&mut self, records: &mut Records, node: Node) -> Node {
        records.map(node, |records, operand| self.rewrite(records, operand));
        match (node.kind, records.operands(node)) {
            (Kind::Let(local, name), &[definition, body]) => {
                self.sink(records, Equation { local, name, definition }, body)
            }
            _ => node,
        }
    }

    /// `node` with `equation` placed as deep inside it as it can go.
    #[recursive]
    fn sink(&mut self, records: &mut Records, equation: Equation, node: Node) -> Node {
        let Equation { local, name, definition } = equation;
        if node.kind == Kind::Local(local) {
            self.meter.fire(Optimisation::SinkToUse);
            return definition;
        }
        // Once the search may go no further, every operand counts as a use.
        let mut uses = |&position: &usize| {
            let operand = records.operands(node)[position];
            records
                .any(operand, |inner| inner.kind == Kind::Local(local) || !self.search.take_one())
        };
        let users: SmallVec<[usize; 4]> =
            (self.pass.scope)(node.kind, node.len as usize).filter(&mut uses).collect();
        if users.len() > 1 {
            if !((self.pass.exclusive)(node.kind, &users) && self.growth.take(records, definition))
            {
                return records.node(Kind::Let(local, name), &[definition, node]);
            }
            self.meter.fire(Optimisation::SinkToBranches);
        }
        for (nth, position) in users.into_iter().enumerate() {
            let definition =
                if nth == 0 { definition } else { records.copy(definition, &mut |kind| kind) };
            let place = node.first as usize + position;
            records.nodes[place] =
                self.sink(records, Equation { definition, ..equation }, records.nodes[place]);
        }
        node
    }
}
