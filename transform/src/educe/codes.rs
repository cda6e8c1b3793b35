//! Hash-consing: each distinct list gets a small number, so lists compare and hash in one step.

use educt_semantics::budget::{Limit, Meter};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// The code of a list.
pub(crate) type Code = u32;

/// The code of the empty list.
pub(crate) const EMPTY: Code = 0;

/// The lists made so far. A cell `C` holds a head and the codes of its tails.
#[derive(Debug)]
pub(crate) struct Codes<C> {
    /// The first cell of the list with code n, at n − 1.
    cells: Vec<C>,
    codes: FxHashMap<C, Code>,
}

impl<C> Default for Codes<C> {
    fn default() -> Self {
        Self { cells: Vec::new(), codes: FxHashMap::default() }
    }
}

impl<C: Copy + Eq + Hash> Codes<C> {
    /// The list that starts with `cell`.
    #[inline]
    pub(crate) fn code(&mut self, cell: C, meter: &Meter) -> Result<Code, Limit> {
        meter.reserve(&mut self.cells, 1)?;
        meter.reserve(&mut self.codes, 1)?;
        let next = self.cells.len() as Code + 1;
        let code = *self.codes.entry(cell).or_insert(next);
        if code == next {
            self.cells.push(cell);
        }
        Ok(code)
    }

    /// The first cell of `list`, unless it is empty.
    #[inline]
    pub(crate) fn cell(&self, list: Code) -> Option<C> {
        Some(self.cells[list.checked_sub(1)? as usize])
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }
}
