//! `inline`: the record of a small function, or of one called once, becomes part of its caller's.
//!
//! This is `call_i` cancelled against each `actuals_i` of the function's formals. An argument
//! becomes a local of the caller, so it is still computed at most once, and only if it is needed.

use super::{Allowance, Fun, Kind, Local, Node, Records};
use crate::optimise::{Graph, Optimisation};
use educt_semantics::budget::Meter;
use smallvec::SmallVec;

/// The most nodes in a body that is copied to every call.
const SMALL: usize = 32;

/// The most nodes in a body that moves to its only call. A chain of such moves takes quadratic time.
const LARGE: usize = 200;

/// The pass.
#[derive(Clone, Copy)]
pub struct Inline {
    /// The first local that is free in a caller with so many formals and so many locals in all.
    pub first_free: fn(Local, Local) -> Local,
}

struct Caller<'a> {
    pass: Inline,
    meter: &'a Meter,
    graph: &'a Graph,
    /// The size of each function that is finished and breaks no cycle.
    sizes: Vec<Option<usize>>,
    growth: Allowance,
    formals: Local,
    locals: Local,
}

impl Inline {
    pub(crate) const SOUND: Self = Self { first_free: |_, locals| locals };

    pub(crate) fn run(self, records: &mut Records, meter: &Meter) {
        let graph = &records.graph();
        let (sizes, growth) =
            (vec![None; records.functions.len()], Allowance::new(records, 2, 500));
        let mut caller = Caller { pass: self, meter, graph, sizes, growth, formals: 0, locals: 0 };
        for &f in graph.order() {
            let function = &records.functions[f];
            (caller.formals, caller.locals) = (function.formals.len() as Local, function.locals);
            let body = caller.rewrite(records, function.body);
            (records.functions[f].body, records.functions[f].locals) = (body, caller.locals);
            // A copy of a global would compute it again.
            if caller.formals > 0 && !graph.closes_cycle(f) {
                caller.sizes[f] = Some(records.size(body));
            }
        }
    }
}

impl Caller<'_> {
    fn rewrite(&mut self, records: &mut Records, node: Node) -> Node {
        records.map(node, |records, operand| self.rewrite(records, operand));
        let Kind::Call(f) = node.kind else { return node };
        let rewrite = match self.sizes[f as usize] {
            Some(..=SMALL) => Optimisation::InlineSmall,
            Some(..=LARGE) if self.graph.uses(f as usize) == 1 => Optimisation::InlineOnce,
            _ => return node,
        };
        if !self.growth.take(records, records.function(f).body) {
            return node;
        }
        self.meter.fire(rewrite);
        self.expand(records, f, node)
    }

    fn expand(&mut self, records: &mut Records, f: Fun, call: Node) -> Node {
        let callee = records.function(f).clone();
        let mut free = (self.pass.first_free)(self.formals, self.locals);
        let mut fresh = || {
            free += 1;
            free - 1
        };
        let mut renamed = SmallVec::<[Kind; 8]>::new();
        let mut bindings = SmallVec::<[(Kind, Node); 4]>::new();
        for (&argument, &name) in records.operands(call).iter().zip(&callee.formals) {
            if records.is_trivial(argument) {
                renamed.push(argument.kind);
            } else {
                let local = fresh();
                renamed.push(Kind::Local(local));
                bindings.push((Kind::Let(local, name), argument));
            }
        }
        renamed.resize(callee.locals as usize, Records::UNUSED);
        let body = records.copy(callee.body, &mut |kind| match kind {
            Kind::Local(local) => renamed[local as usize],
            Kind::Let(old, name) | Kind::Declare(old, name) => {
                let local = fresh();
                renamed[old as usize] = Kind::Local(local);
                let is_let = matches!(kind, Kind::Let(..));
                if is_let { Kind::Let(local, name) } else { Kind::Declare(local, name) }
            }
            _ => kind,
        });
        self.locals = self.locals.max(free);
        bindings
            .into_iter()
            .rfold(body, |body, (binding, argument)| records.node(binding, &[argument, body]))
    }
}
