//! Growing a table within the memory budget.
//!
//! A table holds its capacity, not its length, and while it moves it holds its old room and its new.

use crate::budget::{Limit, Meter};
use smallvec::{Array, SmallVec};
use std::collections::{HashMap, VecDeque};
use std::hash::{BuildHasher, Hash};

/// A collection that keeps its entries in one allocation.
pub trait Table {
    /// How many entries it has, and how many it has room for.
    fn extent(&self) -> (usize, usize);

    /// The bytes that it holds with room for `capacity` entries.
    fn bytes(capacity: usize) -> u64;

    /// Makes room for `more` entries than it has, and says whether the system gave the memory.
    fn grow(&mut self, more: usize) -> bool;
}

fn array_bytes<T>(length: usize) -> u64 {
    (length as u64).saturating_mul(size_of::<T>() as u64)
}

macro_rules! sequence {
    ($name:ident) => {
        impl<T> Table for $name<T> {
            #[inline]
            fn extent(&self) -> (usize, usize) {
                (self.len(), self.capacity())
            }

            fn bytes(capacity: usize) -> u64 {
                array_bytes::<T>(capacity)
            }

            fn grow(&mut self, more: usize) -> bool {
                self.try_reserve_exact(more).is_ok()
            }
        }
    };
}
sequence!(Vec);
sequence!(VecDeque);

impl<A: Array> Table for SmallVec<A> {
    #[inline]
    fn extent(&self) -> (usize, usize) {
        (self.len(), self.capacity())
    }

    fn bytes(capacity: usize) -> u64 {
        if capacity <= A::size() { 0 } else { array_bytes::<A::Item>(capacity) }
    }

    fn grow(&mut self, more: usize) -> bool {
        self.try_reserve_exact(more).is_ok()
    }
}

impl<K: Eq + Hash, V, S: BuildHasher> Table for HashMap<K, V, S> {
    #[inline]
    fn extent(&self) -> (usize, usize) {
        (self.len(), self.capacity())
    }

    /// The buckets are a power of two, at most seven eighths full, and each has a control byte.
    fn bytes(capacity: usize) -> u64 {
        let buckets = if capacity == 0 { 0 } else { (capacity + capacity / 7).next_power_of_two() };
        array_bytes::<(K, V)>(buckets).saturating_add(buckets as u64)
    }

    fn grow(&mut self, more: usize) -> bool {
        self.try_reserve(more).is_ok()
    }
}

impl Meter {
    /// Makes room in `table` for `more` entries, and holds the memory. The table must have had all
    /// its room from here.
    #[doc(hidden)]
    #[inline(always)]
    pub fn reserve<T: Table>(&self, table: &mut T, more: usize) -> Result<(), Limit> {
        let (length, capacity) = table.extent();
        if more <= capacity - length { Ok(()) } else { self.enlarge(table, more) }
    }

    /// A table doubles, or grows by less where only that fits in the budget.
    #[cold]
    #[inline(never)]
    fn enlarge<T: Table>(&self, table: &mut T, more: usize) -> Result<(), Limit> {
        const LEAST_CAPACITY: usize = 14;
        let (length, old) = table.extent();
        let needed = length.saturating_add(more).max(LEAST_CAPACITY);
        let capacities = [old, old / 2, old / 4, old / 8].map(|gain| needed.max(old + gain));
        let new = capacities.into_iter().find(|&new| T::bytes(new) <= self.room());
        if !new.is_some_and(|new| table.grow(new - length)) {
            return Err(Limit::Memory);
        }
        self.release(T::bytes(old));
        self.allocate(T::bytes(table.extent().1))
    }

    /// Drops a table that had its room from [`Meter::reserve`], and gives the memory back.
    #[doc(hidden)]
    #[inline]
    pub fn discard<T: Table>(&self, table: T) {
        self.release(T::bytes(table.extent().1));
    }

    /// The bytes that may still be held.
    #[doc(hidden)]
    pub fn room(&self) -> u64 {
        self.budget().memory.saturating_sub(self.memory())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;

    /// Fills a table until the budget is spent.
    fn fill<T: Table + Default>(add: impl Fn(&mut T, u64)) {
        const MEMORY: u64 = 100_000;
        let (meter, mut table) =
            (Meter::new(Budget { memory: MEMORY, ..Budget::default() }), T::default());
        for i in 0.. {
            let before = meter.memory();
            if meter.reserve(&mut table, 1).is_err() {
                break;
            }
            add(&mut table, i);
            assert_eq!(meter.memory(), T::bytes(table.extent().1));
            assert!(meter.memory() == before || meter.memory() + before <= MEMORY);
        }
        assert!(meter.memory() > MEMORY / 3);
        meter.discard(table);
        assert_eq!(meter.memory(), 0);
    }

    #[test]
    fn the_old_room_and_the_new_fit_in_the_budget_together() {
        fill(Vec::push);
        fill(VecDeque::push_back);
        fill(SmallVec::<[u64; 8]>::push);
        fill(|table: &mut HashMap<u64, u64>, i| _ = table.insert(i, i));
    }
}
