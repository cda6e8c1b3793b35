//! Possible worlds (Definition 6.4) and the operators that move between them.

use crate::outcome::{Bottom, Cause, Reason};
use crate::syntax::{Dimension, Label, Switch};
use std::cell::RefCell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::{Rc, Weak};

/// w ∈ ℕ → List(ℕ). All but finitely many of its lists are empty; by default all are.
#[derive(Clone, Default, Eq)]
pub struct World(Rc<[List]>);

impl World {
    /// The world with these lists, head first, in dimensions 0, 1, ….
    pub fn of(lists: &[Vec<Label>]) -> Self {
        Self(
            lists
                .iter()
                .map(|list| list.iter().rfold(List::default(), |tail, &i| List::cons(i, tail)))
                .collect(),
        )
    }

    /// w ⇓ Q (Definition 8.1), which is undefined where the check of an `actuals` fails.
    pub fn switch(&self, q: &[Switch]) -> Result<Self, Bottom> {
        let Some(highest) = q.iter().map(|switch| switch.dimension() as usize).max() else {
            return Ok(self.clone());
        };
        let mut lists: Rc<[List]> =
            (0..self.0.len().max(highest + 1)).map(|m| self.list(m).clone()).collect();
        let w = Rc::make_mut(&mut lists);
        for &switch in q {
            let list = &mut w[switch.dimension() as usize];
            *list = match (switch, &list.0) {
                (Switch::Call(i, _), _) => List::cons(i, std::mem::take(list)),
                (Switch::Actuals(i, _), Some(cell)) if cell.head == i => cell.tail.clone(),
                (Switch::Actuals(i, m), _) => {
                    return Err(list.undefined(&format!("actuals_{i}^{m}")));
                }
            };
        }
        Ok(Self(lists))
    }

    /// The arm that `case^m` selects here: number head(wₘ) (Definition 6.7).
    pub fn case<'a, T>(&self, m: Dimension, arms: &'a [T]) -> Result<&'a T, Bottom> {
        let arm = self.head(m).and_then(|i| arms.get(i as usize));
        arm.ok_or_else(|| self.list(m as usize).undefined(&format!("case^{m}")))
    }

    pub(crate) fn head(&self, m: Dimension) -> Option<Label> {
        self.list(m as usize).head()
    }

    fn list(&self, m: usize) -> &List {
        self.0.get(m).unwrap_or(const { &List(None) })
    }
}

impl PartialEq for World {
    fn eq(&self, other: &Self) -> bool {
        (0..self.0.len().max(other.0.len())).all(|m| self.list(m) == other.list(m))
    }
}

impl Hash for World {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Empty lists at the end must not count, and their digest is 0.
        state.write_u64(
            self.0.iter().rfold(0, |hash: u64, list| hash.rotate_left(21) ^ list.digest()),
        );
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
#[derive(Clone, Default)]
struct List(Option<Rc<Cell>>);

struct Cell {
    head: Label,
    tail: List,
    hash: u64,
    /// A list that was found to be equal. Without it, a recursion that builds its list a second
    /// time would compare the two in full at every call.
    twin: RefCell<Weak<Cell>>,
}

impl List {
    fn cons(head: Label, tail: Self) -> Self {
        let hash = (tail.digest().rotate_left(26) ^ (u64::from(head) + 1)).wrapping_mul(MIX);
        Self(Some(Rc::new(Cell { head, tail, hash, twin: RefCell::default() })))
    }

    fn head(&self) -> Option<Label> {
        Some(self.0.as_ref()?.head)
    }

    #[cold]
    fn undefined(&self, operator: &str) -> Bottom {
        let list = self.head().map_or("is empty".into(), |i| format!("starts with {i}"));
        Reason::new(Cause::World, format!("`{operator}` is undefined where its list {list}")).into()
    }

    fn digest(&self) -> u64 {
        self.0.as_ref().map_or(0, |cell| cell.hash)
    }

    fn cells(&self) -> impl Iterator<Item = &Rc<Cell>> {
        std::iter::successors(self.0.as_ref(), |cell| cell.tail.0.as_ref())
    }
}

impl PartialEq for List {
    fn eq(&self, other: &Self) -> bool {
        let is_twin = |a: &Cell, b| a.twin.borrow().as_ptr() == Rc::as_ptr(b);
        let (mut a, mut b, mut compared) = (self.cells(), other.cells(), 0);
        loop {
            match (a.next(), b.next()) {
                (Some(a), Some(b)) if Rc::ptr_eq(a, b) || is_twin(a, b) || is_twin(b, a) => break,
                (Some(a), Some(b)) if (a.head, a.hash) == (b.head, b.hash) => compared += 1,
                (None, None) => break,
                _ => return false,
            }
        }
        for (a, b) in self.cells().zip(other.cells()).take(compared) {
            a.twin.replace(Rc::downgrade(b));
            b.twin.replace(Rc::downgrade(a));
        }
        true
    }
}

impl Eq for List {}

impl Drop for Cell {
    fn drop(&mut self) {
        let mut rest = self.tail.0.take();
        while let Some(mut cell) = rest.and_then(Rc::into_inner) {
            rest = cell.tail.0.take();
        }
    }
}
