//! Least fixpoints over the flat domain, as limits of chains ũ₀ ⊑ ũ₁ ⊑ ….

use crate::budget::Meter;
use crate::outcome::{Bottom, Element};
use crate::value::Value;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::hash::Hash;

/// Which element of a chain is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Approximant {
    /// ũₖ exactly.
    Finite(u64),
    /// The least upper bound ũ.
    Limit,
}

impl Approximant {
    /// Picks this element from the chain whose k-th is `chain(k)`.
    ///
    /// D is flat, so the limit is the first element that does not rest on ũ₀. Any cofinal part of
    /// a chain has the same limit, so k may grow by leaps. The meter ends an endless search.
    pub fn of(self, chain: impl Fn(u64) -> Element) -> Element {
        match self {
            Self::Finite(k) => chain(k),
            Self::Limit => std::iter::successors(Some(1 << 10), |k: &u64| k.checked_mul(64))
                .map(chain)
                .find(|element| *element != Err(Bottom::Approximant))
                .unwrap_or(Err(Bottom::Approximant)),
        }
    }
}

/// The known values of nullary variables. It changes no meaning: it saves recomputing a pure
/// function, and it notices a value that needs itself, which is ⊥ in every approximant.
pub struct Memo<K> {
    wanted: Approximant,
    entries: RefCell<FxHashMap<K, Entry>>,
}

enum Entry {
    Pending,
    Known { since: u64, value: Value },
}

impl<K: Clone + Eq + Hash> Memo<K> {
    /// A table that doubles needs room for three times its entries; a key may own as much again.
    const ENTRY_BYTES: u64 = 4 * size_of::<(K, Entry)>() as u64;

    /// An empty table for a search for `wanted`.
    pub fn new(wanted: Approximant) -> Self {
        Self { wanted, entries: RefCell::default() }
    }

    /// ũₖ at `key`, from the table or else from `compute`. `name` is for the report of a cycle.
    #[inline]
    pub fn get(
        &self,
        key: K,
        k: u64,
        name: &str,
        meter: &Meter,
        compute: impl FnOnce() -> Element,
    ) -> Element {
        if let Some(known) = self.look_up(&key, k, name) {
            return known;
        }
        meter.allocate(Self::ENTRY_BYTES)?;
        self.entries.borrow_mut().insert(key.clone(), Entry::Pending);
        let element = compute();
        let mut entries = self.entries.borrow_mut();
        match &element {
            Ok(value) => entries.insert(key, Entry::Known { since: k, value: value.clone() }),
            Err(_) => entries.remove(&key),
        };
        element
    }

    /// Drops the table, and gives back the memory that its values were charged.
    pub fn release(self, meter: &Meter) {
        meter.release(Self::ENTRY_BYTES * self.entries.borrow().len() as u64);
    }

    fn look_up(&self, key: &K, k: u64, name: &str) -> Option<Element> {
        match self.entries.borrow().get(key)? {
            Entry::Pending => Some(Err(Bottom::cycle(name))),
            // A value holds from its approximant upwards, and so in the limit.
            Entry::Known { since, value } => {
                (k >= *since || self.wanted == Approximant::Limit).then(|| Ok(value.clone()))
            }
        }
    }
}
