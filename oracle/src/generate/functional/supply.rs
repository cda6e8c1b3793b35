//! What a generator hands out as it writes a program: names, nodes and room for definitions.

use educt_semantics::names::{Name, numbered};

pub(super) struct Supply {
    /// Nodes left before no more definitions are started.
    nodes: usize,
    /// How many definitions are unfinished.
    unfinished: usize,
    /// Past this many, a body makes do with what there is.
    most_unfinished: usize,
    /// How many names have been made.
    serial: usize,
}

impl Supply {
    pub(super) fn new(nodes: usize, most_unfinished: usize) -> Self {
        Self { nodes, unfinished: 0, most_unfinished, serial: 0 }
    }

    pub(super) fn fresh(&mut self, stem: &str) -> Name {
        self.serial += 1;
        numbered(stem, self.serial)
    }

    pub(super) fn spend(&mut self, nodes: usize) {
        self.nodes = self.nodes.saturating_sub(nodes);
    }

    pub(super) fn has_nodes(&self) -> bool {
        self.nodes > 0
    }

    pub(super) fn begin_definition(&mut self) {
        self.unfinished += 1;
        self.spend(2);
    }

    pub(super) fn end_definition(&mut self) {
        self.unfinished -= 1;
    }

    /// Whether no definition is being written.
    pub(super) fn is_outermost(&self) -> bool {
        self.unfinished == 0
    }

    pub(super) fn may_nest(&self) -> bool {
        self.unfinished < self.most_unfinished
    }

    pub(super) fn may_define(&self) -> bool {
        self.has_nodes() && self.may_nest()
    }
}
