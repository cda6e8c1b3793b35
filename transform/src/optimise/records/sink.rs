//! `sink`: the equation of a local moves towards its uses, and replaces one that stands alone.
//!
//! A branch that does not need the local then pays nothing for it, and a call that was shared
//! between two branches is a tail call in each.

use super::{Allowance, Function, Kind, Local, Locals, Member, Node, Records};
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
        let (growth, search) = (Allowance::new(records, 1, 200), Allowance(0));
        let mut sinking = Sinking { pass: self, meter, growth, search };
        for &f in records.graph().order() {
            let Function { body, locals, ref formals, .. } = records.functions[f];
            if locals as usize > formals.len() {
                // Each function has its own, so that a huge one does not cost a loop its tail call.
                sinking.search = Allowance(50 * records.size(body) + 50_000);
                records.functions[f].body = sinking.rewrite(records, body);
            }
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
            (Kind::Letrec, &[.., body]) => {
                let members: Vec<_> = records.members(node).collect();
                self.sink_group(records, &members, &records.declared(node), body)
            }
            _ => node,
        }
    }

    /// `node` with a group placed as deep inside it as it can go. `locals` are those of its members.
    #[recursive]
    fn sink_group(
        &mut self,
        records: &mut Records,
        group: &[Member],
        locals: &Locals,
        node: Node,
    ) -> Node {
        let is_member = |inner: Node| matches!(inner.kind, Kind::Local(local) if locals.has(local));
        let users: SmallVec<[usize; 4]> = (0..node.len as usize)
            .filter(|&position| {
                let operand = records.operands(node)[position];
                records.any(operand, |inner| is_member(inner) || !self.search.take_one())
            })
            .collect();
        let moves = match users.len() {
            0 => !is_member(node),
            1 => true,
            _ => {
                (self.pass.exclusive)(node.kind, &users)
                    && group.iter().all(|member| self.growth.take(records, member.definition))
            }
        };
        if !moves {
            return records.letrec(group, node);
        }
        for (nth, position) in users.into_iter().enumerate() {
            let copy = |&member: &Member| Member {
                definition: records.copy(member.definition, &mut |kind| kind),
                ..member
            };
            let group = if nth == 0 { group } else { &Vec::from_iter(group.iter().map(copy)) };
            let place = node.places().start + position;
            records.nodes[place] = self.sink_group(records, group, locals, records.nodes[place]);
        }
        node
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
