//! Dependency analysis (Haskell 2010, §4.5.1), by Tarjan's algorithm.

use recursive::recursive;

/// The strongly connected components of a graph, each after those that it has edges to.
pub(super) fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut search =
        Search { edges, lowest: vec![None; edges.len()], stack: Vec::new(), found: Vec::new() };
    (0..edges.len()).for_each(|node| _ = search.visit(node));
    search.found
}

struct Search<'a> {
    edges: &'a [Vec<usize>],
    /// The lowest place on the stack that each visited node reaches.
    lowest: Vec<Option<usize>>,
    stack: Vec<usize>,
    found: Vec<Vec<usize>>,
}

impl Search<'_> {
    #[recursive]
    fn visit(&mut self, node: usize) -> usize {
        if let Some(lowest) = self.lowest[node] {
            return lowest;
        }
        let place = self.stack.len();
        self.stack.push(node);
        self.lowest[node] = Some(place);
        let lowest =
            self.edges[node].iter().fold(place, |lowest, &next| lowest.min(self.visit(next)));
        self.lowest[node] = Some(lowest);
        if lowest < place {
            return lowest;
        }
        let component = self.stack.split_off(place);
        component.iter().for_each(|&member| self.lowest[member] = Some(usize::MAX));
        self.found.push(component);
        usize::MAX
    }
}
