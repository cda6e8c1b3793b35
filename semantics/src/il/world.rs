//! Possible worlds (Definition 6.4) and the operators that move between them.

use crate::outcome::{Bottom, Cause, Reason};
use smallvec::SmallVec;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// The `i` of `call_i`: which call of a function.
pub type Label = u32;

/// The `m` of `call_i^m`: which list of a world.
pub type Dimension = u32;

/// An intensional operator q (Definition 6.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Switch {
    /// `call_i^m`
    Call(Label, Dimension),
    /// `actuals_i^m`
    Actuals(Label, Dimension),
}

/// A sequence Q of operators, outermost first (Definition 6.1).
pub type ISeq = SmallVec<[Switch; 2]>;

impl Switch {
    /// q⁻¹ (Definition 7.1).
    pub fn inverse(self) -> Self {
        match self {
            Self::Call(i, m) => Self::Actuals(i, m),
            Self::Actuals(i, m) => Self::Call(i, m),
        }
    }

    /// The dimension that it acts on.
    pub fn dimension(self) -> Dimension {
        let (Self::Call(_, m) | Self::Actuals(_, m)) = self;
        m
    }
}

/// Q⁻¹ (Definition 7.2).
pub fn inverse(q: &[Switch]) -> impl Iterator<Item = Switch> {
    q.iter().rev().map(|switch| switch.inverse())
}

/// w ∈ ℕ → List(ℕ). All but finitely many of its lists are empty; by default all are.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct World(SmallVec<[List; 4]>);

impl World {
    /// The world with these lists, head first, in dimensions 0, 1, ….
    pub fn of(lists: &[Vec<Label>]) -> Self {
        let mut w = Self::default();
        for (m, list) in lists.iter().enumerate() {
            list.iter().rev().for_each(|&i| w.push(i, m as Dimension));
        }
        w
    }

    /// w ⇓ Q (Definition 8.1), which is undefined where the check of an `actuals` fails.
    pub fn switch(&self, q: &[Switch]) -> Result<Self, Bottom> {
        let mut w = self.clone();
        for &switch in q {
            match switch {
                Switch::Call(i, m) => w.push(i, m),
                Switch::Actuals(i, m) if w.head(m) == Some(i) => w.pop(m),
                Switch::Actuals(i, m) => return Err(w.undefined(&format!("actuals_{i}^{m}"), m)),
            }
        }
        Ok(w)
    }

    /// The arm that `case^m` selects here: number head(wₘ) (Definition 6.7).
    pub fn case<'a, T>(&self, m: Dimension, arms: &'a [T]) -> Result<&'a T, Bottom> {
        let arm = self.head(m).and_then(|i| arms.get(i as usize));
        arm.ok_or_else(|| self.undefined(&format!("case^{m}"), m))
    }

    pub(crate) fn head(&self, m: Dimension) -> Option<Label> {
        Some(self.0.get(m as usize)?.0.as_ref()?.head)
    }

    fn push(&mut self, head: Label, m: Dimension) {
        if self.0.len() <= m as usize {
            self.0.resize(m as usize + 1, List::default());
        }
        let tail = std::mem::take(&mut self.0[m as usize]);
        let hash = (tail.digest().rotate_left(26) ^ (u64::from(head) + 1)).wrapping_mul(MIX);
        self.0[m as usize] = List(Some(Rc::new(Cell { head, tail, hash })));
    }

    fn pop(&mut self, m: Dimension) {
        let list = &mut self.0[m as usize];
        *list = list.0.as_ref().map(|cell| cell.tail.clone()).unwrap_or_default();
        // Equal worlds must have equal representations.
        while self.0.last().is_some_and(|list| list.0.is_none()) {
            self.0.pop();
        }
    }

    #[cold]
    fn undefined(&self, operator: &str, m: Dimension) -> Bottom {
        let list = self.head(m).map_or("is empty".into(), |i| format!("starts with {i}"));
        Reason::new(Cause::World, format!("`{operator}` is undefined where its list {list}")).into()
    }
}

impl fmt::Display for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels =
            |list: &List| format!("{:?}", list.cells().map(|c| c.head).collect::<Vec<_>>());
        write!(f, "⟨{}⟩", self.0.iter().map(labels).collect::<Vec<_>>().join(", "))
    }
}

const MIX: u64 = 0x9E37_79B9_7F4A_7C15;

/// A persistent list that knows its hash, so that a world is a cheap key at any depth.
#[derive(Clone, Default, Eq)]
struct List(Option<Rc<Cell>>);

#[derive(PartialEq, Eq)]
struct Cell {
    head: Label,
    tail: List,
    hash: u64,
}

impl List {
    fn digest(&self) -> u64 {
        self.0.as_ref().map_or(0, |cell| cell.hash)
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        std::iter::successors(self.0.as_deref(), |cell| cell.tail.0.as_deref())
    }
}

impl PartialEq for List {
    fn eq(&self, other: &Self) -> bool {
        let (mut a, mut b) = (self.cells(), other.cells());
        loop {
            match (a.next(), b.next()) {
                (Some(a), Some(b)) if std::ptr::eq(a, b) => return true,
                (Some(a), Some(b)) if (a.head, a.hash) == (b.head, b.hash) => {}
                (a, b) => return a.is_none() && b.is_none(),
            }
        }
    }
}

impl Hash for List {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        let mut rest = self.tail.0.take();
        while let Some(mut cell) = rest.and_then(Rc::into_inner) {
            rest = cell.tail.0.take();
        }
    }
}
