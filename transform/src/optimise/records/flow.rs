//! Which formals feed which, to cut short an analysis of demand that settles slowly.
//!
//! A loop that shifts n formals along would take n rounds, each of which changes the answer for
//! one more. The answer for a formal can change only after that for one which it feeds. So all that
//! feed an unsettled formal are given up on together, and the others keep their exact answers.

use super::{Fun, Kind, Local, Node, Records};
use crate::optimise::Graph;
use recursive::recursive;

/// A graph with a vertex for each local and for each argument.
pub(super) struct Flow {
    /// The vertex of each function's first local.
    first: Vec<usize>,
    /// What each vertex is computed from.
    sources: Vec<Vec<usize>>,
    given_up: Vec<bool>,
}

impl Flow {
    pub fn of(records: &Records, graph: &Graph) -> Self {
        let mut flow = Self { first: Vec::new(), sources: Vec::new(), given_up: Vec::new() };
        for function in &records.functions {
            flow.first.push(flow.sources.len());
            flow.sources.extend((0..function.locals).map(|_| Vec::new()));
        }
        for &f in graph.order() {
            let result = flow.add_vertex();
            flow.feed(records, f as Fun, records.functions[f].body, result);
        }
        flow.given_up.resize(flow.sources.len(), false);
        flow
    }

    /// Gives up on a formal, and on all that feeds it.
    pub fn give_up(&mut self, f: Fun, formal: Local) {
        let mut pending = vec![self.vertex(f, formal)];
        while let Some(vertex) = pending.pop() {
            self.given_up[vertex] = true;
            pending.append(&mut self.sources[vertex]);
        }
    }

    pub fn is_given_up(&self, f: Fun, formal: Local) -> bool {
        self.given_up[self.vertex(f, formal)]
    }

    fn vertex(&self, f: Fun, local: Local) -> usize {
        self.first[f as usize] + local as usize
    }

    fn add_vertex(&mut self) -> usize {
        self.sources.push(Vec::new());
        self.sources.len() - 1
    }

    /// Notes that `target` is computed from a node of `f`.
    #[recursive]
    fn feed(&mut self, records: &Records, f: Fun, node: Node, target: usize) {
        match (node.kind, records.operands(node)) {
            (Kind::Local(local), _) => {
                let source = self.vertex(f, local);
                self.sources[target].push(source);
            }
            (Kind::Let(local, _), &[definition, body]) => {
                self.feed(records, f, definition, self.vertex(f, local));
                self.feed(records, f, body, target);
            }
            (Kind::Letrec, &[.., body]) => {
                for member in records.members(node) {
                    self.feed(records, f, member.definition, self.vertex(f, member.local));
                }
                self.feed(records, f, body, target);
            }
            (Kind::Call(callee), arguments) => {
                for (formal, &argument) in (0..).zip(arguments) {
                    let (formal, source) = (self.vertex(callee, formal), self.add_vertex());
                    self.sources[formal].push(source);
                    self.sources[target].push(source);
                    self.feed(records, f, argument, source);
                }
            }
            (_, operands) => operands.iter().for_each(|&e| self.feed(records, f, e, target)),
        }
    }
}
