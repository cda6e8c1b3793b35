//! A program's table, which continues the Prelude's without copying it.

use std::ops::{Index, IndexMut};

#[derive(Clone, Debug)]
pub(super) struct Layered<T: 'static> {
    inherited: &'static [T],
    own: Vec<T>,
}

impl<T> Default for Layered<T> {
    fn default() -> Self {
        Self { inherited: &[], own: Vec::new() }
    }
}

impl<T> Layered<T> {
    /// An empty table whose indices go on from this one's.
    pub(super) fn continued(&'static self) -> Self {
        Self { inherited: &self.own, own: Vec::new() }
    }

    /// The first index that is not the Prelude's.
    pub(super) fn start(&self) -> u32 {
        self.inherited.len() as u32
    }

    pub(super) fn end(&self) -> u32 {
        self.start() + self.own.len() as u32
    }

    pub(super) fn push(&mut self, entry: T) -> u32 {
        self.own.push(entry);
        self.end() - 1
    }
}

impl<T> Index<u32> for Layered<T> {
    type Output = T;
    #[inline]
    fn index(&self, index: u32) -> &T {
        self.inherited
            .get(index as usize)
            .unwrap_or_else(|| &self.own[(index - self.start()) as usize])
    }
}

impl<T> IndexMut<u32> for Layered<T> {
    fn index_mut(&mut self, index: u32) -> &mut T {
        &mut self.own[index as usize - self.inherited.len()]
    }
}
