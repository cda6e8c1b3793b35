//! Finite lists with shared tails.

use super::Value;
use recursive::recursive;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A finite list of defined values.
#[derive(Clone, Default)]
pub struct List(Option<Arc<Cell>>);

struct Cell {
    head: Value,
    tail: List,
    // Sharing lets a few steps build a list that is exponentially large to compare or print.
    words: u64,
}

impl List {
    /// The bytes that one element adds.
    pub(crate) const CELL_BYTES: u64 = 64;

    /// `head : tail`.
    pub fn cons(head: Value, tail: Self) -> Self {
        let words = head.words().saturating_add(tail.words());
        Self(Some(Arc::new(Cell { head, tail, words })))
    }

    /// The head and the tail, unless the list is empty.
    pub fn split(&self) -> Option<(&Value, &Self)> {
        self.0.as_deref().map(|cell| (&cell.head, &cell.tail))
    }

    /// The elements in order.
    pub fn iter(&self) -> impl Iterator<Item = &Value> {
        std::iter::successors(self.split(), |(_, tail)| tail.split()).map(|(head, _)| head)
    }

    pub(super) fn words(&self) -> u64 {
        self.0.as_ref().map_or(1, |cell| cell.words)
    }
}

impl PartialEq for List {
    #[recursive]
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words() && self.iter().eq(other.iter())
    }
}

impl Eq for List {}

impl Hash for List {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.words().hash(state);
        self.iter().filter(|e| !matches!(e, Value::List(_))).for_each(|e| e.hash(state));
    }
}

impl fmt::Debug for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::write_sequence(f, self.iter())
    }
}

impl Drop for Cell {
    #[recursive]
    fn drop(&mut self) {
        self.head = Value::Bool(false);
        let mut rest = self.tail.0.take();
        while let Some(mut cell) = rest.and_then(Arc::into_inner) {
            rest = cell.tail.0.take();
        }
    }
}
