//! Least fixpoints over the flat domain, as limits of chains ũ₀ ⊑ ũ₁ ⊑ ….

use crate::budget::{Limit, Meter};
use crate::names::Name;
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
    /// Where each key's entry is, so that a key is hashed only once for each use.
    places: RefCell<FxHashMap<K, usize>>,
    entries: RefCell<Vec<Entry>>,
}

enum Entry {
    Absent,
    Pending,
    Known { since: u64, value: Value },
}

impl<K: Eq + Hash> Memo<K> {
    /// A table that doubles needs room for three times its entries, and a key may own a world.
    const ENTRY_BYTES: u64 = 3 * size_of::<(K, usize, Entry)>() as u64 + 96;

    /// An empty table for a search for `wanted`.
    pub fn new(wanted: Approximant) -> Self {
        Self::with_capacity(wanted, 0)
    }

    /// The same, with room for `capacity` values.
    pub fn with_capacity(wanted: Approximant, capacity: usize) -> Self {
        let places = FxHashMap::with_capacity_and_hasher(capacity, Default::default());
        Self { wanted, places: places.into(), entries: Vec::with_capacity(capacity).into() }
    }

    /// ũₖ at `key`, from the table or else from `compute`. `name` is for the report of a ⊥.
    #[inline]
    pub fn get(
        &self,
        key: K,
        k: u64,
        name: &Name,
        meter: &Meter,
        compute: impl FnOnce() -> Element,
    ) -> Element {
        let place = self.place(key, meter)?;
        match &mut self.entries.borrow_mut()[place] {
            Entry::Pending => return Err(Bottom::cycle(name)),
            // A value holds from its approximant upwards, and so in the limit.
            Entry::Known { since, value } if k >= *since || self.wanted == Approximant::Limit => {
                return Ok(value.clone());
            }
            entry => *entry = Entry::Pending,
        }
        let element = compute();
        self.entries.borrow_mut()[place] = match &element {
            Ok(value) => Entry::Known { since: k, value: value.clone() },
            Err(_) => Entry::Absent,
        };
        element.map_err(|bottom| bottom.within(name))
    }

    /// Drops the table, and gives back the memory that its values were charged.
    pub fn release(self, meter: &Meter) {
        meter.release(Self::ENTRY_BYTES * self.entries.borrow().len() as u64);
    }

    fn place(&self, key: K, meter: &Meter) -> Result<usize, Limit> {
        let mut entries = self.entries.borrow_mut();
        let place = *self.places.borrow_mut().entry(key).or_insert(entries.len());
        if place == entries.len() {
            entries.push(Entry::Absent);
            meter.allocate(Self::ENTRY_BYTES)?;
        }
        Ok(place)
    }
}
