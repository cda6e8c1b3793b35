//! `usage`: formals and locals that no run can demand are left out, with what was passed for them.

use super::{Demand, Demands, Fun, Kind, Local, Node, Records};
use crate::optimise::Optimisation;
use educt_semantics::budget::Meter;

struct Removal<'a> {
    used: &'a Demands,
    meter: &'a Meter,
    /// The new position of each local of the current function.
    moved: Vec<Local>,
}

pub(crate) fn run(usage: Demand, records: &mut Records, meter: &Meter) {
    let graph = records.graph();
    let used = &usage.of(records, &graph);
    let mut removal = Removal { used, meter, moved: Vec::new() };
    for &f in graph.order() {
        let function = &mut records.functions[f];
        let formals = std::mem::take(&mut function.formals);
        let mut kept = 0;
        removal.moved.clear();
        for local in 0..function.locals as usize {
            removal.moved.push(kept);
            if local < formals.len() && !removal.keeps(f as Fun, local) {
                meter.fire(Optimisation::UnusedFormal);
            } else {
                function.formals.extend(formals.get(local).copied());
                kept += 1;
            }
        }
        function.locals = kept;
        let body = function.body;
        records.functions[f].body = removal.rewrite(records, body);
    }
}

impl Removal<'_> {
    /// A function keeps one formal at least. As a global, its value would be held for ever, and an
    /// endless recursion would be reported as a value that needs itself.
    fn keeps(&self, f: Fun, position: usize) -> bool {
        self.used.formal(f, position) || (position == 0 && self.used.is_idle(f))
    }

    fn rewrite(&self, records: &mut Records, mut node: Node) -> Node {
        while matches!(node.kind, Kind::Let(..)) && !self.used.local(node) {
            self.meter.fire(Optimisation::UnusedLocal);
            node = records.operands(node)[1];
        }
        match &mut node.kind {
            Kind::Local(local) | Kind::Let(local, _) | Kind::Declare(local, _) => {
                *local = self.moved[*local as usize]
            }
            Kind::Letrec => {
                let members = records.members(node).enumerate();
                let used = members.filter(|&(nth, _)| self.used.member(node, nth));
                let used: Vec<_> = used.map(|(_, member)| member).collect();
                let body = records.operands(node)[node.len as usize - 1];
                if used.len() < node.len as usize / 2 {
                    self.meter.fire(Optimisation::UnusedLocal);
                    node = records.letrec(&used, body);
                }
            }
            &mut Kind::Call(f) => {
                let arguments = &mut records.nodes[node.places()];
                node.len = 0;
                for position in (0..arguments.len()).filter(|&position| self.keeps(f, position)) {
                    let used = self.used.formal(f, position);
                    arguments[node.len as usize] =
                        if used { arguments[position] } else { Records::UNUSED.into() };
                    node.len += 1;
                }
            }
            _ => {}
        }
        records.map(node, |records, operand| self.rewrite(records, operand));
        match (node.kind, records.operands(node)) {
            (Kind::Letrec, &[body]) => body,
            _ => node,
        }
    }
}
