//! The store: a union-find forest of cells, the instructions that wait on them, and the work that is ready.

use super::Rule;
use super::code::{Code, Pc};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::cid::Func;
use educt_semantics::value::Value;
use std::collections::VecDeque;

/// The position of a cell in the store.
pub type Address = u32;

/// A node of the forest. Each but a link is a root. `by` is the instruction that made a value, for
/// the report of a clash.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Cell {
    /// The same as another cell.
    Link(Address),
    /// A logic variable.
    Unbound { rank: u8, waiting: Waiting },
    /// An array, whose elements are the next `length` cells.
    Array { rank: u8, length: u32, by: Pc },
    /// [`Atom::Integer`], spelt out so that a cell takes two words.
    Integer { n: i64, by: Pc },
    /// [`Atom::Truth`]
    Truth { truth: bool, by: Pc },
    /// [`Atom::Boxed`]
    Boxed { index: u32, by: Pc },
}

/// A constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    /// A machine integer.
    Integer(i64),
    /// `true` or `false`.
    Truth(bool),
    /// Any other, by its index among the store's boxed values. Equal ones may have different indices.
    Boxed(u32),
}

/// A suspension list: the last node of a ring, so that two are joined in constant time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Waiting(pub(super) u32);

/// An instruction that can wait, with the addresses that it uses. Only a conditional needs the rest of
/// its frame, so the others do not keep theirs alive.
#[derive(Clone, Copy, Debug)]
pub(super) struct Task {
    pub pc: Pc,
    /// The cell that its value is unified with.
    pub to: Address,
    /// Its operands, or its one operand twice.
    pub operands: [Address; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Suspension {
    pub task: Task,
    pub next: u32,
}

/// A call that has not begun.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    /// What is called.
    pub function: Func,
    /// The cell that becomes its formal.
    pub argument: Address,
    /// The cell that its result is unified with.
    pub result: Address,
}

/// All that changes as the machine runs.
pub struct Store<'m> {
    /// The cells, oldest first.
    pub cells: Vec<Cell>,
    /// Pairs of cells that the unification under way has still to unify.
    pub equations: Vec<(Address, Address)>,
    /// The calls that have not begun, oldest first.
    pub calls: VecDeque<Call>,
    /// The result of the program.
    pub result: Address,
    /// How many calls have begun.
    pub(super) begun: u64,
    /// How many more may begin before the oldest must.
    pub(super) until_oldest: u64,
    pub(super) suspensions: Vec<Suspension>,
    pub(super) woken: Vec<Task>,
    /// Each boxed value, with the bytes that the meter holds for it.
    pub(super) boxed: Vec<(Value, u64)>,
    pub(super) boxed_bytes: u64,
    pub(super) meter: &'m Meter,
    fired: u64,
}

impl Waiting {
    /// The empty list.
    pub const NONE: Self = Self(u32::MAX);
}

impl Atom {
    pub(super) fn of(value: Value, boxed: impl FnOnce(Value) -> u32) -> Self {
        match (value.as_i64(), value) {
            (Some(n), _) => Self::Integer(n),
            (_, Value::Bool(truth)) => Self::Truth(truth),
            (_, other) => Self::Boxed(boxed(other)),
        }
    }
}

impl Cell {
    /// A new logic variable.
    pub const FRESH: Self = Self::Unbound { rank: 0, waiting: Waiting::NONE };

    #[inline]
    pub(super) fn atom(atom: Atom, by: Pc) -> Self {
        match atom {
            Atom::Integer(n) => Self::Integer { n, by },
            Atom::Truth(truth) => Self::Truth { truth, by },
            Atom::Boxed(index) => Self::Boxed { index, by },
        }
    }

    /// The constant that it holds, if it holds one.
    #[inline]
    pub fn as_atom(self) -> Option<Atom> {
        match self {
            Self::Integer { n, .. } => Some(Atom::Integer(n)),
            Self::Truth { truth, .. } => Some(Atom::Truth(truth)),
            Self::Boxed { index, .. } => Some(Atom::Boxed(index)),
            Self::Link(_) | Self::Unbound { .. } | Self::Array { .. } => None,
        }
    }
}

impl std::ops::Index<Address> for Store<'_> {
    type Output = Cell;
    #[inline]
    fn index(&self, address: Address) -> &Cell {
        &self.cells[address as usize]
    }
}

impl std::ops::IndexMut<Address> for Store<'_> {
    #[inline]
    fn index_mut(&mut self, address: Address) -> &mut Cell {
        &mut self.cells[address as usize]
    }
}

impl<'m> Store<'m> {
    /// The constants of `code`, and an unbound result.
    pub(super) fn new(code: &Code, meter: &'m Meter) -> Result<Self, Limit> {
        let (mut cells, mut boxed) = (Vec::new(), Vec::new());
        meter.reserve(&mut cells, code.constants.len() + 256)?;
        cells.extend(code.constants.iter().chain([&Cell::FRESH]));
        meter.reserve(&mut boxed, code.boxed.len())?;
        boxed.extend(code.boxed.iter().map(|value| (value.clone(), 0)));
        Ok(Self {
            cells,
            equations: Vec::new(),
            calls: VecDeque::new(),
            result: code.constants.len() as Address,
            begun: 0,
            until_oldest: 0,
            suspensions: Vec::new(),
            woken: Vec::new(),
            boxed,
            boxed_bytes: 0,
            meter,
            fired: 0,
        })
    }

    /// The root of a cell's tree. Each link passed is pointed at its grandparent.
    #[inline]
    pub fn find(&mut self, mut address: Address) -> Address {
        while let Cell::Link(parent) = self[address] {
            let Cell::Link(grandparent) = self[parent] else { return parent };
            self.fire(Rule::Compress);
            self[address] = Cell::Link(grandparent);
            address = grandparent;
        }
        address
    }

    /// What a new cell must hold to be the same as `address`. Constants are copied, never linked to.
    #[inline(always)]
    pub fn reference(&mut self, address: Address) -> Cell {
        let root = self.find(address);
        match self[root] {
            Cell::Unbound { .. } | Cell::Array { .. } => Cell::Link(root),
            atom => atom,
        }
    }

    /// Adds `count` logic variables, and gives the address of the first.
    #[inline]
    pub(super) fn allocate(&mut self, count: u64) -> Result<Address, Limit> {
        let first = self.cells.len() as Address;
        let end = Address::try_from(count.saturating_add(first.into())).or(Err(Limit::Memory))?;
        self.meter.reserve(&mut self.cells, count as usize)?;
        self.cells.resize(end as usize, Cell::FRESH);
        Ok(first)
    }

    /// The bytes that are in use in its tables.
    #[inline]
    pub(super) fn bytes(&self) -> u64 {
        (size_of_val(&*self.cells)
            + size_of_val(&*self.suspensions)
            + size_of_val(&*self.boxed)
            + self.calls.len() * size_of::<Call>()) as u64
    }

    /// Makes room for `count` instructions to wait and be woken, or to make a call each.
    #[inline(always)]
    pub(super) fn make_room(&mut self, count: usize) -> Result<(), Limit> {
        self.meter.reserve(&mut self.calls, count)?;
        if count > self.suspensions.capacity() - self.suspensions.len() {
            self.meter.reserve(&mut self.suspensions, count)?;
            // One binding can wake them all.
            let more = self.suspensions.capacity().saturating_sub(self.woken.len());
            self.meter.reserve(&mut self.woken, more)?;
        }
        Ok(())
    }

    /// The constant as a value.
    pub fn value(&self, atom: Atom) -> Value {
        match atom {
            Atom::Integer(n) => n.into(),
            Atom::Truth(truth) => truth.into(),
            Atom::Boxed(index) => self.boxed[index as usize].0.clone(),
        }
    }

    /// A value for which the meter holds `bytes`, as a constant.
    pub(super) fn keep(&mut self, value: Value, bytes: u64) -> Atom {
        Atom::of(value, |value| {
            self.boxed_bytes += bytes;
            self.boxed.push((value, bytes));
            self.boxed.len() as u32 - 1
        })
    }

    /// `waiting` with `task` at its end.
    #[inline]
    pub(super) fn append(&mut self, waiting: Waiting, task: Task) -> Waiting {
        let node = self.suspensions.len() as u32;
        self.suspensions.push(Suspension { task, next: node });
        self.concatenate(waiting, Waiting(node))
    }

    /// One suspension list after another.
    #[inline]
    pub fn concatenate(&mut self, first: Waiting, second: Waiting) -> Waiting {
        if first == Waiting::NONE || second == Waiting::NONE {
            return if first == Waiting::NONE { second } else { first };
        }
        let (a, b) = (first.0 as usize, second.0 as usize);
        (self.suspensions[a].next, self.suspensions[b].next) =
            (self.suspensions[b].next, self.suspensions[a].next);
        second
    }

    /// Makes each instruction of a suspension list ready.
    pub(super) fn wake(&mut self, waiting: Waiting) {
        let before = self.woken.len();
        for task in tasks(&self.suspensions, waiting) {
            self.woken.push(task);
        }
        self.fire(if self.woken.len() - before > 1 { Rule::WakeSeveral } else { Rule::Wake });
    }

    /// Notes a rule. The meter is too slow to be told more than once.
    #[inline]
    pub(super) fn fire(&mut self, rule: Rule) {
        if self.fired & 1 << rule as u32 == 0 {
            self.fire_first(rule);
        }
    }

    #[cold]
    fn fire_first(&mut self, rule: Rule) {
        self.fired |= 1 << rule as u32;
        self.meter.fire(rule);
    }
}

/// The nodes of a suspension list, first to last.
#[inline]
pub(super) fn nodes(all: &[Suspension], last: Waiting) -> impl Iterator<Item = u32> {
    let after = move |node: u32| all[node as usize].next;
    let first = (last != Waiting::NONE).then(|| after(last.0));
    std::iter::successors(first, move |&node| (node != last.0).then(|| after(node)))
}

/// The instructions of a suspension list, first to last.
#[inline]
pub(super) fn tasks(all: &[Suspension], last: Waiting) -> impl Iterator<Item = Task> {
    nodes(all, last).map(|node| all[node as usize].task)
}
