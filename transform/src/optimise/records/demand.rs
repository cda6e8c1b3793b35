//! Which values a record demands: usage analysis asks which it may, strictness which it must.

use super::{Fun, Kind, Local, Locals, Node, Records};
use crate::optimise::Graph;
use recursive::recursive;

/// An analysis of demand.
#[derive(Clone, Copy)]
pub struct Demand {
    /// The demand of a conditional's two branches together.
    pub branches: fn(Locals, Locals) -> Locals,
    /// The first guess at each function's demand.
    pub guess: Locals,
    /// Revises the guesses until they hold.
    pub settle: fn(&Graph, &mut dyn FnMut(usize) -> bool),
    /// The safe answer for a local that a set cannot hold.
    pub otherwise: bool,
}

/// The result of a [`Demand`] analysis.
pub struct Demands {
    formals: Vec<Locals>,
    /// For each `Let`, by the place of its operands.
    lets: Vec<bool>,
    analysis: Demand,
}

impl Demand {
    /// What some run may demand. Anything else can be left out.
    pub const USAGE: Self = Self {
        branches: |a, b| a | b,
        guess: Locals::NONE,
        settle: Graph::fixpoint,
        otherwise: true,
    };

    /// What every run that ends in a value demands. It can be computed early, because all ways to
    /// be ⊥ are one.
    pub const STRICTNESS: Self = Self {
        branches: |a, b| a & b,
        guess: Locals::ALL,
        settle: Graph::fixpoint,
        otherwise: false,
    };

    pub(crate) fn of(self, records: &Records, graph: &Graph) -> Demands {
        let formals = vec![self.guess; records.functions.len()];
        let mut demands =
            Demands { formals, lets: vec![false; records.nodes.len()], analysis: self };
        (self.settle)(graph, &mut |f| {
            let function = &records.functions[f];
            let formals = Locals::before(function.formals.len());
            let demand = demands.node(records, function.body) & formals;
            std::mem::replace(&mut demands.formals[f], demand) & formals != demand
        });
        demands
    }
}

impl Demands {
    /// Whether `f` demands the formal at `position`.
    pub(crate) fn formal(&self, f: Fun, position: usize) -> bool {
        self.has(self.formals[f as usize], position as Local)
    }

    /// Whether `f` demands none of the formals that a set can hold.
    pub(super) fn is_idle(&self, f: Fun) -> bool {
        self.formals[f as usize] == Locals::NONE
    }

    /// Whether the body of a `Let` demands its local.
    pub(crate) fn local(&self, binding: Node) -> bool {
        self.lets[binding.first as usize]
    }

    fn has(&self, locals: Locals, local: Local) -> bool {
        locals.has(local).unwrap_or(self.analysis.otherwise)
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
                let demanded = self.has(body, local);
                self.lets[node.first as usize] = demanded;
                if demanded { body.with(local, false) | definition } else { body }
            }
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
