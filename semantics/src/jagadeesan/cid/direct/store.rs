//! Logic variables, and the tasks that are ready or wait for one.

use crate::budget::{Budget, Limit, Meter};
use crate::observation::Observation;
use crate::value::Value;
use recursive::recursive;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

pub(super) type Cell = usize;

#[derive(Clone)]
pub(super) enum Content {
    Atom(Value),
    /// Its elements are cells side by side.
    Array {
        first: Cell,
        length: usize,
    },
}

/// Why a run ends with tasks left.
pub(super) enum Stop {
    Clash,
    Exhausted(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Exhausted(limit)
    }
}

enum State<T> {
    Unbound { waiting: Vec<T> },
    Bound(Content),
    Same(Cell),
}

pub(super) struct Store<'m, T> {
    cells: Vec<State<T>>,
    ready: VecDeque<T>,
    meter: &'m Meter,
}

impl<'m, T> Store<'m, T> {
    /// A vector that doubles needs room for three times its entries, and the least holds four.
    const CELL_BYTES: u64 = 3 * size_of::<State<T>>() as u64;
    const TASK_BYTES: u64 = 4 * size_of::<T>() as u64;

    pub fn new(meter: &'m Meter) -> Self {
        Self { cells: Vec::new(), ready: VecDeque::new(), meter }
    }

    /// The first of `count` new cells.
    pub fn fresh(&mut self, count: usize) -> Result<Cell, Limit> {
        self.meter.spend(count as u64 / 4)?;
        self.meter.allocate(Self::CELL_BYTES.saturating_mul(count as u64))?;
        let first = self.cells.len();
        self.cells.resize_with(first + count, || State::Unbound { waiting: Vec::new() });
        Ok(first)
    }

    pub fn schedule(&mut self, task: T) -> Result<(), Stop> {
        self.ready.push_back(task);
        Ok(self.meter.allocate(Self::TASK_BYTES)?)
    }

    /// Schedules `task` once `cell` is bound.
    pub fn wait(&mut self, cell: Cell, task: T) -> Result<(), Stop> {
        let root = self.root(cell);
        let State::Unbound { waiting } = &mut self.cells[root] else { return self.schedule(task) };
        waiting.push(task);
        Ok(self.meter.allocate(Self::TASK_BYTES)?)
    }

    pub fn next_task(&mut self) -> Result<Option<T>, Limit> {
        self.meter.spend(1)?;
        Ok(self.ready.pop_front().inspect(|_| self.meter.release(Self::TASK_BYTES)))
    }

    pub fn content(&mut self, cell: Cell) -> Option<Content> {
        let root = self.root(cell);
        if let State::Bound(content) = &self.cells[root] { Some(content.clone()) } else { None }
    }

    /// The cell that stands for all that are the same as `cell`. It shortens the way there.
    fn root(&mut self, mut cell: Cell) -> Cell {
        while let State::Same(next) = self.cells[cell] {
            if let State::Same(further) = self.cells[next] {
                self.cells[cell] = State::Same(further);
            }
            cell = next;
        }
        cell
    }

    pub fn bind(&mut self, cell: Cell, content: Content) -> Result<(), Stop> {
        let root = self.root(cell);
        if let State::Unbound { waiting } = &mut self.cells[root] {
            self.ready.extend(waiting.drain(..));
            self.cells[root] = State::Bound(content);
            return Ok(());
        }
        let other = self.fresh(1)?;
        self.cells[other] = State::Bound(content);
        self.unify(other, root)
    }

    /// Two arrays are made the same before their elements are, so cyclic ones need no more care.
    pub fn unify(&mut self, a: Cell, b: Cell) -> Result<(), Stop> {
        use {Content::*, State::*};
        let (mut next, mut pairs) = (Some((a, b)), Vec::new());
        while let Some((a, b)) = next.take().or_else(|| pairs.pop()) {
            let (a, b) = (self.root(a), self.root(b));
            if a == b {
                continue;
            }
            match (std::mem::replace(&mut self.cells[a], Same(b)), &mut self.cells[b]) {
                (Unbound { waiting: mut fewer }, Unbound { waiting }) => {
                    if fewer.len() > waiting.len() {
                        std::mem::swap(&mut fewer, waiting);
                    }
                    waiting.append(&mut fewer);
                }
                (Unbound { waiting }, _) => self.ready.extend(waiting),
                (Bound(content), Unbound { .. }) => self.bind(b, content)?,
                (Bound(Atom(c)), Bound(Atom(d))) if c == *d => {}
                (Bound(Array { first: x, length }), Bound(Array { first: y, length: other }))
                    if length == *other =>
                {
                    self.meter.spend(length as u64)?;
                    pairs.extend((x..x + length).zip(*y..));
                }
                _ => return Err(Stop::Clash),
            }
        }
        Ok(())
    }

    /// The value of `cell`: to the budget's depth, or else whole if it is finite.
    pub fn observe(&mut self, cell: Cell) -> Result<Observation, Limit> {
        let depth = match self.meter.budget().depth {
            Some(depth) => depth,
            None if self.is_finite(cell, &mut FxHashMap::default())? => usize::MAX,
            None => Budget::INFINITE_DEPTH,
        };
        self.read(cell, depth)
    }

    /// `seen` holds `false` for the arrays that are being searched, and `true` for those that were.
    #[recursive]
    fn is_finite(&mut self, cell: Cell, seen: &mut FxHashMap<Cell, bool>) -> Result<bool, Limit> {
        let _frame = self.meter.frame()?;
        let Some(Content::Array { first, length }) = self.content(cell) else { return Ok(true) };
        if let Some(&finished) = seen.get(&first) {
            return Ok(finished);
        }
        seen.insert(first, false);
        for element in first..first + length {
            if !self.is_finite(element, seen)? {
                return Ok(false);
            }
        }
        seen.insert(first, true);
        Ok(true)
    }

    #[recursive]
    fn read(&mut self, cell: Cell, depth: usize) -> Result<Observation, Limit> {
        let _frame = self.meter.frame()?;
        self.meter.allocate(2 * size_of::<Observation>() as u64)?;
        Ok(match self.content(cell) {
            None => Observation::Unbound,
            Some(Content::Atom(value)) => Observation::Atom(value),
            Some(Content::Array { .. }) if depth == 0 => Observation::Elided,
            Some(Content::Array { first, length }) => {
                let elements = (first..first + length).map(|element| self.read(element, depth - 1));
                Observation::Sequence(elements.collect::<Result<_, _>>()?)
            }
        })
    }
}
