//! Reading a value out of the store.

use super::Rule;
use super::store::{Address, Cell, Store};
use educt_semantics::budget::{Budget, Limit};
use educt_semantics::observation::Observation;
use recursive::recursive;
use rustc_hash::FxHashMap;

/// The result so far. Sharing can make it far larger as a tree than in the store: then this gives a
/// part of it, and the budget that the whole would exceed.
pub(super) fn result(store: &mut Store) -> (Observation, Option<Limit>) {
    const BYTES_PER_ELEMENT: u64 = 64;
    let Budget { fuel, memory, depth, .. } = *store.meter.budget();
    let root = store.find(store.result);
    let depth = match depth {
        Some(depth) => depth,
        None if is_cyclic(store, root) => {
            store.fire(Rule::Infinite);
            Budget::INFINITE_DEPTH
        }
        None => usize::MAX,
    };
    let room = fuel.min(memory / BYTES_PER_ELEMENT);
    let mut reader = Reader { store, room, overflowed: false };
    let value = reader.read(root, depth);
    (value, reader.overflowed.then_some(if room == fuel { Limit::Fuel } else { Limit::Memory }))
}

/// The top of a value, for a line of the trace.
pub(super) fn glance(store: &mut Store, address: Address) -> Observation {
    let mut reader = Reader { store, room: 64, overflowed: false };
    let value = reader.read(address, 1);
    if reader.overflowed { Observation::Elided } else { value }
}

struct Reader<'s, 'm> {
    store: &'s mut Store<'m>,
    /// How many more elements may be read.
    room: u64,
    overflowed: bool,
}

impl Reader<'_, '_> {
    #[recursive]
    fn read(&mut self, address: Address, depth: usize) -> Observation {
        let root = self.store.find(address);
        let Cell::Array { length, .. } = self.store[root] else {
            let atom = self.store[root].as_atom();
            return atom.map_or(Observation::Unbound, |a| Observation::Atom(self.store.value(a)));
        };
        if depth == 0 {
            return Observation::Elided;
        }
        let Some(room) = self.room.checked_sub(length.into()) else {
            self.overflowed = true;
            return Observation::Unbound;
        };
        self.room = room;
        Observation::Sequence((1..=length).map(|i| self.read(root + i, depth - 1)).collect())
    }
}

/// Whether a depth-first search from `root` meets an array that it is inside.
fn is_cyclic(store: &mut Store, root: Address) -> bool {
    let mut is_open = FxHashMap::default();
    let mut path = vec![(None, root..root + 1)];
    while let Some((array, elements)) = path.last_mut() {
        let Some(element) = elements.next() else {
            is_open.extend(array.map(|array| (array, false)));
            path.pop();
            continue;
        };
        let inner = store.find(element);
        let Cell::Array { length, .. } = store[inner] else { continue };
        match is_open.get(&inner) {
            Some(true) => return true,
            Some(false) => {}
            None => {
                is_open.insert(inner, true);
                path.push((Some(inner), inner + 1..inner + 1 + length));
            }
        }
    }
    false
}
