//! Definitions in an order in which a strict language can run them.

/// Each definition after those that it uses, as far as cycles allow, and whether it is on a cycle.
/// `uses` lists those that each one mentions. It is Kosaraju's algorithm.
pub(super) fn by_uses(uses: &[Vec<usize>]) -> Vec<(usize, bool)> {
    let mut is_seen = vec![false; uses.len()];
    let order: Vec<_> = (0..uses.len()).flat_map(|d| finished(d, uses, &mut is_seen)).collect();
    let mut users = vec![Vec::new(); uses.len()];
    for (user, used) in uses.iter().enumerate() {
        used.iter().for_each(|&d| users[d].push(user));
    }
    is_seen.fill(false);
    let mut is_cyclic = vec![false; uses.len()];
    for &root in order.iter().rev() {
        let component = finished(root, &users, &mut is_seen);
        component.iter().for_each(|&d| is_cyclic[d] = component.len() > 1 || uses[d].contains(&d));
    }
    order.into_iter().map(|d| (d, is_cyclic[d])).collect()
}

/// What a depth-first search from `root` newly reaches, in the order in which it leaves them.
fn finished(root: usize, edges: &[Vec<usize>], is_seen: &mut [bool]) -> Vec<usize> {
    let (mut path, mut order) = (Vec::new(), Vec::new());
    let mut next = Some(root);
    loop {
        if let Some(node) = next.filter(|&node| !is_seen[node]) {
            is_seen[node] = true;
            path.push((node, edges[node].iter().copied()));
        }
        let Some((node, onward)) = path.last_mut() else { return order };
        next = onward.next();
        if next.is_none() {
            order.push(*node);
            path.pop();
        }
    }
}
