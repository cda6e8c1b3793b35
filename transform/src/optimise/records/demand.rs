//! Which values a record demands: usage analysis asks which it may, strictness which it must.

use super::flow::Flow;
use super::{Fun, Function, Kind, Local, Locals, Node, Records};
use crate::optimise::Graph;
use recursive::recursive;
use rustc_hash::FxHashMap;

/// How often the answer for a function may change before its unsettled formals get the safe one.
const PATIENCE: u32 = 32;

/// An analysis of demand.
#[derive(Clone, Copy)]
pub struct Demand {
    /// The demand of a conditional's two branches together.
    pub branches: fn(Locals, Locals) -> Locals,
    /// The first guess at whether a formal is demanded. The other answer is always safe.
    pub guess: bool,
    /// Revises the guesses until they hold.
    pub settle: fn(&Graph, &mut dyn FnMut(usize) -> bool),
}

/// The result of a [`Demand`] analysis.
pub struct Demands {
    formals: Vec<Locals>,
    /// For each `Let`, by the place of its operands, and for each `Declare`, by its own.
    lets: Vec<bool>,
    analysis: Demand,
}

impl Demand {
    /// What some run may demand. Anything else can be left out.
    pub const USAGE: Self = Self { branches: |a, b| a | b, guess: false, settle: Graph::fixpoint };

    /// What every run that ends in a value demands. It can be computed early, because all ways to
    /// be ⊥ are one.
    pub const STRICTNESS: Self =
        Self { branches: |a, b| a & b, guess: true, settle: Graph::fixpoint };

    pub(crate) fn of(self, records: &Records, graph: &Graph) -> Demands {
        let guess = |f: &Function| Locals::before(if self.guess { f.formals.len() } else { 0 });
        let formals = records.functions.iter().map(guess).collect();
        let mut demands =
            Demands { formals, lets: vec![false; records.nodes.len()], analysis: self };
        let mut changes = vec![0; records.functions.len()];
        let mut flow: Option<Flow> = None;
        (self.settle)(graph, &mut |f| {
            let function = &records.functions[f];
            let formals = 0..function.formals.len() as Local;
            let mut demand =
                demands.node(records, function.body) & Locals::before(function.formals.len());
            if let Some(flow) = &flow {
                let given_up = formals.clone().filter(|&x| flow.is_given_up(f as Fun, x));
                given_up.for_each(|x| demand.set(x, !self.guess));
            }
            let old = std::mem::replace(&mut demands.formals[f], demand);
            let new = &demands.formals[f];
            if old == *new {
                return false;
            }
            changes[f] += 1;
            if changes[f] > PATIENCE {
                let flow = flow.get_or_insert_with(|| Flow::of(records, graph));
                let unsettled = formals.filter(|&x| old.has(x) != new.has(x));
                unsettled.for_each(|x| flow.give_up(f as Fun, x));
            }
            true
        });
        demands
    }
}

impl Demands {
    /// Whether `f` demands the formal at `position`.
    pub(crate) fn formal(&self, f: Fun, position: usize) -> bool {
        self.formals[f as usize].has(position as Local)
    }

    /// Whether `f` demands none of its formals.
    pub(super) fn is_idle(&self, f: Fun) -> bool {
        self.formals[f as usize].is_empty()
    }

    /// Whether the body of a `Let` demands its local.
    pub(crate) fn local(&self, binding: Node) -> bool {
        self.lets[binding.first as usize]
    }

    /// Whether the body of a `Letrec` demands its `nth` local, perhaps through the others.
    pub(super) fn member(&self, group: Node, nth: usize) -> bool {
        self.lets[group.first as usize + nth]
    }

    /// The demand of `body`, and of each equation in `group` that it leads to.
    fn group(&mut self, records: &Records, group: Node, body: Node) -> Locals {
        let (mut equations, mut waiting) = (FxHashMap::default(), records.declared(group));
        for (place, member) in group.places().zip(records.members(group)) {
            equations.insert(member.local, (place, self.node(records, member.definition)));
            self.lets[place] = false;
        }
        let (mut demand, mut pending) = (self.node(records, body), Vec::new());
        (demand.clone() & waiting.clone()).list(&mut pending);
        while let Some(local) = pending.pop() {
            if let Some((place, equation)) = equations.remove(&local) {
                self.lets[place] = true;
                waiting.set(local, false);
                (equation.clone() & waiting.clone()).list(&mut pending);
                demand = demand | equation;
            }
        }
        records.members(group).fold(demand, |demand, member| demand.with(member.local, false))
    }

    #[inline]
    fn node(&mut self, records: &Records, node: Node) -> Locals {
        match node.kind {
            Kind::Local(local) => Locals::NONE.with(local, true),
            _ if node.len == 0 => Locals::NONE,
            _ => self.compound(records, node),
        }
    }

    #[recursive]
    fn compound(&mut self, records: &Records, node: Node) -> Locals {
        match (node.kind, records.operands(node)) {
            (Kind::If(..), &[condition, yes, no]) => {
                let (yes, no) = (self.node(records, yes), self.node(records, no));
                self.node(records, condition) | (self.analysis.branches)(yes, no)
            }
            (Kind::Let(local, _), &[definition, body]) => {
                let (definition, body) = (self.node(records, definition), self.node(records, body));
                let demanded = body.has(local);
                self.lets[node.first as usize] = demanded;
                if demanded { body.with(local, false) | definition } else { body }
            }
            (Kind::Letrec, &[.., body]) => self.group(records, node, body),
            (kind, operands) => {
                operands.iter().enumerate().fold(Locals::NONE, |all, (i, &operand)| {
                    let demand = self.node(records, operand);
                    if matches!(kind, Kind::Call(f) if !self.formal(f, i)) {
                        all
                    } else {
                        all | demand
                    }
                })
            }
        }
    }
}
