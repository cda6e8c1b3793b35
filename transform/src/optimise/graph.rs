//! Who refers to whom, among variables or among functions.

use std::ops::Range;

/// The part of a directed graph that its roots reach.
pub struct Graph {
    order: Vec<usize>,
    edges: Vec<usize>,
    vertices: Vec<Vertex>,
}

#[derive(Clone, Default)]
struct Vertex {
    edges: Range<usize>,
    uses: usize,
    search: Search,
    closes_cycle: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Search {
    #[default]
    Ahead,
    Open,
    Done,
}

impl Graph {
    /// Searches `size` vertices depth first. `successors` appends those of one vertex.
    pub(super) fn explore(
        size: usize,
        roots: impl IntoIterator<Item = usize>,
        mut successors: impl FnMut(usize, &mut Vec<usize>),
    ) -> Self {
        let mut vertices = vec![Vertex::default(); size];
        let mut order = Vec::with_capacity(size);
        let mut edges = Vec::with_capacity(4 * size);
        edges.extend(roots);
        let mut path: Vec<(Option<usize>, Range<usize>)> = Vec::with_capacity(16);
        path.push((None, 0..edges.len()));
        while let Some((from, unexplored)) = path.last_mut() {
            let Some(to) = unexplored.next().map(|edge| edges[edge]) else {
                if let Some(done) = *from {
                    order.push(done);
                    vertices[done].search = Search::Done;
                }
                path.pop();
                continue;
            };
            let vertex = &mut vertices[to];
            vertex.uses += 1;
            vertex.closes_cycle |= vertex.search == Search::Open;
            if vertex.search == Search::Ahead {
                let first = edges.len();
                successors(to, &mut edges);
                (vertex.search, vertex.edges) = (Search::Open, first..edges.len());
                path.push((Some(to), first..edges.len()));
            }
        }
        Self { order, edges, vertices }
    }

    /// The vertices reached, each after its successors except where that would close a cycle.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// How many edges lead to `vertex`.
    pub(super) fn uses(&self, vertex: usize) -> usize {
        self.vertices[vertex].uses
    }

    /// Whether `vertex` was chosen to break a cycle. Every cycle has such a vertex.
    pub(super) fn closes_cycle(&self, vertex: usize) -> bool {
        self.vertices[vertex].closes_cycle
    }

    /// Calls `update` on each vertex, and again whenever it reported a change to a successor.
    pub fn fixpoint(&self, update: &mut dyn FnMut(usize) -> bool) {
        let mut changed = vec![0; self.vertices.len()];
        let mut updated = changed.clone();
        let (mut clock, mut settled) = (0_usize, false);
        while !std::mem::replace(&mut settled, true) {
            for &vertex in &self.order {
                let successors = &self.edges[self.vertices[vertex].edges.clone()];
                if updated[vertex] == 0 || successors.iter().any(|&s| changed[s] >= updated[vertex])
                {
                    clock += 1;
                    updated[vertex] = clock;
                    if update(vertex) {
                        (changed[vertex], settled) = (clock, false);
                    }
                }
            }
        }
    }
}
