//! Reading a value out of the store.

use super::Rule;
use super::marks::Marks;
use super::store::{Address, Cell, Store};
use educt_semantics::budget::{Budget, Limit};
use educt_semantics::observation::Observation;
use recursive::recursive;

/// What an element of an observation takes, and how many times that an array takes besides, with the
/// stack to read and print it.
const BYTES_PER_ELEMENT: u64 = 64;
const ELEMENTS_PER_ARRAY: u64 = 8;

/// The result of a run that has ended. Sharing can make it far larger as a tree than in the store: the
/// error is the budget that it would exceed.
pub(super) fn result(store: &mut Store) -> Result<Observation, Limit> {
    let Budget { fuel, depth, .. } = *store.meter.budget();
    let depth = match depth {
        Some(depth) => depth,
        None if is_cyclic(store, store.result)? => {
            store.fire(Rule::Infinite);
            Budget::INFINITE_DEPTH
        }
        None => usize::MAX,
    };
    let room = fuel.min(store.meter.room() / BYTES_PER_ELEMENT);
    let mut reader = Reader { store, room, overflowed: false };
    let value = reader.read(reader.store.result, depth);
    match reader.overflowed {
        false => Ok(value),
        true => Err(if room == fuel { Limit::Fuel } else { Limit::Memory }),
    }
}

/// Something below the result. It is kept small, since a budget has run out already.
pub(super) fn lower_bound(store: &mut Store) -> Observation {
    let (result, depth) = (store.result, store.meter.budget().depth);
    Reader { store, room: 100_000, overflowed: false }
        .read(result, depth.unwrap_or(Budget::INFINITE_DEPTH))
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
        let Some(room) = self.room.checked_sub(u64::from(length) + ELEMENTS_PER_ARRAY) else {
            self.overflowed = true;
            return Observation::Unbound;
        };
        self.room = room;
        Observation::Sequence((1..=length).map(|i| self.read(root + i, depth - 1)).collect())
    }
}

/// Whether a depth-first search from `root` meets an array that it is inside.
fn is_cyclic(store: &mut Store, root: Address) -> Result<bool, Limit> {
    let [mut entered, mut left] = [store.cells.len(); 2].map(Marks::new);
    let mut path = smallvec::SmallVec::<[_; 8]>::from_elem((None, root..root + 1), 1);
    while let Some((array, elements)) = path.last_mut() {
        let Some(element) = elements.next() else {
            if let Some(array) = *array {
                left.insert(array);
            }
            path.pop();
            continue;
        };
        let inner = store.find(element);
        let Cell::Array { length, .. } = store[inner] else { continue };
        if entered.insert(inner) {
            store.meter.reserve(&mut path, 1)?;
            path.push((Some(inner), inner + 1..inner + 1 + length));
        } else if !left.contains(inner) {
            break;
        }
    }
    let is_cyclic = !path.is_empty();
    store.meter.discard(path);
    Ok(is_cyclic)
}
