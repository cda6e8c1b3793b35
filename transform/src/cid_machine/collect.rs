//! A sliding mark-and-compact collector. It keeps the cells in order, so what is live of a frame or an
//! array stays in one piece.
//!
//! It runs between calls, when no instruction is ready. An instruction that waits on a cell which
//! nothing can reach will never wake, so it is garbage too.

use super::Rule;
use super::code::Code;
use super::marks::Marks;
use super::store::{Address, Cell, Store, Suspension, Task, Waiting, nodes};
use educt_semantics::budget::Limit;

/// The first collections come early, so that small programs put the collector to the test.
const FIRST_ALLOWANCE: u64 = 2 << 10;

/// The most that is allocated between two collections while little is live. It fits in a cache.
const NURSERY: u64 = 512 << 10;

pub(super) struct Collector {
    pub collections: u64,
    peak: u64,
    allowance: u64,
    threshold: u64,
}

fn footprint(store: &Store) -> u64 {
    store.bytes() + store.boxed_bytes
}

impl Collector {
    pub fn new(store: &Store) -> Self {
        let threshold = 2 * footprint(store) + FIRST_ALLOWANCE;
        Self { collections: 0, peak: 0, allowance: FIRST_ALLOWANCE, threshold }
    }

    #[inline]
    pub fn is_due(&self, store: &Store) -> bool {
        footprint(store) > self.threshold
    }

    /// The most bytes that the store has had in use.
    pub fn peak(&self, store: &Store) -> u64 {
        self.peak.max(footprint(store))
    }

    /// The store must treble before the next one, so collections take time linear in what is allocated.
    pub fn collect(
        &mut self,
        store: &mut Store,
        code: &Code,
        roots: fn(&Store) -> Vec<Address>,
    ) -> Result<(), Limit> {
        store.fire(Rule::Collect);
        self.peak = self.peak(store);
        let scratch = scratch_bytes(store);
        store.meter.allocate(scratch)?;
        let fixed = (0..code.constants.len() as Address).chain([store.result]);
        let roots = roots(store).into_iter().chain(fixed);
        let live = mark(store, code, roots);
        compact(store, &live);
        store.meter.release(scratch);
        store.meter.trace(|| format!("collect, keeping {} cells", store.cells.len()));
        self.collections += 1;
        self.allowance = NURSERY.min(2 * self.allowance);
        self.threshold = 3 * footprint(store) + self.allowance;
        Ok(())
    }
}

/// What a collection holds: two roots for a call, a place for each cell among those pending, and
/// under a byte of marks and ranks for each entry of a table.
fn scratch_bytes(store: &Store) -> u64 {
    let addresses = 2 * store.calls.len() + store.cells.len();
    let entries = store.cells.len() + store.suspensions.len() + store.boxed.len();
    (addresses * size_of::<Address>() + entries) as u64
}

/// What is live in each table of the store.
struct Live {
    cells: Marks,
    suspensions: Marks,
    boxed: Marks,
}

/// What `roots` reach. Links are pointed straight at their roots on the way.
fn mark(store: &mut Store, code: &Code, roots: impl Iterator<Item = Address>) -> Live {
    let [mut cells, mut frames, mut suspensions, mut boxed] =
        [store.cells.len(), store.cells.len(), store.suspensions.len(), store.boxed.len()]
            .map(Marks::new);
    // Each cell here is marked, and has still to be looked into.
    let mut pending = Vec::with_capacity(store.cells.len());
    let mut reach = |address, pending: &mut Vec<Address>| {
        if cells.insert(address) {
            pending.push(address);
        }
    };
    roots.for_each(|root| reach(root, &mut pending));
    while let Some(address) = pending.pop() {
        if let Cell::Link(_) = store[address] {
            store[address] = store.reference(address);
        }
        match store[address] {
            Cell::Link(root) => reach(root, &mut pending),
            Cell::Array { length, .. } => {
                (1..=length).for_each(|i| reach(address + i, &mut pending))
            }
            Cell::Unbound { waiting, .. } => {
                for node in nodes(&store.suspensions, waiting) {
                    suspensions.insert(node);
                    let task @ Task { to, operands: [a, b], .. } =
                        store.suspensions[node as usize].task;
                    [to, a, b].into_iter().for_each(|cell| reach(cell, &mut pending));
                    if let Some(frame) = code.frame_of(task).filter(|&frame| frames.insert(frame)) {
                        let size = code.routine_at(task.pc).frame_size;
                        (frame..frame + size).for_each(|slot| reach(slot, &mut pending));
                    }
                }
            }
            Cell::Boxed { index, .. } => _ = boxed.insert(index),
            Cell::Integer { .. } | Cell::Truth { .. } => {}
        }
    }
    if !frames.is_empty() {
        store.fire(Rule::KeepFrame);
    }
    Live { cells, suspensions, boxed }
}

/// Slides what is live down each table, and has everything follow what it points to.
fn compact(store: &mut Store, live: &Live) {
    let [cell, suspension, boxed] = [&live.cells, &live.suspensions, &live.boxed].map(Marks::ranks);
    live.cells.retain(&mut store.cells, |kept| match kept {
        Cell::Link(target) => *target = cell(*target),
        Cell::Boxed { index, .. } => *index = boxed(*index),
        Cell::Unbound { waiting, .. } if *waiting != Waiting::NONE => {
            waiting.0 = suspension(waiting.0)
        }
        _ => {}
    });
    live.suspensions.retain(&mut store.suspensions, |Suspension { task, next }| {
        (task.to, *next) = (cell(task.to), suspension(*next));
        task.operands = [cell(task.operands[0]), cell(task.operands[1])];
    });
    store.result = cell(store.result);
    for call in &mut store.calls {
        (call.argument, call.result) = (cell(call.argument), cell(call.result));
    }
    let mut kept = 0;
    live.boxed.retain(&mut store.boxed, |(_, bytes)| kept += *bytes);
    store.meter.release(std::mem::replace(&mut store.boxed_bytes, kept) - kept);
}
