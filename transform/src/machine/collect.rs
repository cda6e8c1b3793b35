//! A sliding mark-and-compact collector. It keeps the cells in order, so what is live of a frame or an
//! array stays in one piece.
//!
//! It runs between calls, when no instruction is ready. An instruction that waits on a cell which
//! nothing can reach will never wake, so it is garbage too.

use super::Rule;
use super::code::Code;
use super::store::{Address, Cell, Store, Waiting, tasks};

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

    /// The store must double before the next one, so collections take time linear in what is allocated.
    pub fn collect(&mut self, store: &mut Store, code: &Code, mut roots: Vec<Address>) {
        store.fire(Rule::Collect);
        self.peak = self.peak(store);
        roots.extend((0..code.constants.len() as Address).chain([store.result]));
        let live = mark(store, code, roots);
        compact(store, &live);
        store.meter.trace(|| format!("collect, keeping {} cells", store.cells.len()));
        self.collections += 1;
        self.allowance = NURSERY.min(2 * self.allowance);
        self.threshold = 2 * footprint(store) + self.allowance;
    }
}

/// A set of addresses.
struct Marks(Vec<u64>);

impl Marks {
    fn new(size: usize) -> Self {
        Self(vec![0; size.div_ceil(64)])
    }

    /// Adds an address, and says whether it is new.
    #[inline]
    fn insert(&mut self, address: Address) -> bool {
        let (word, bit) = (&mut self.0[address as usize / 64], 1 << (address % 64));
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    fn iter(&self) -> impl Iterator<Item = Address> {
        (0..).step_by(64).zip(&self.0).flat_map(|(base, &word)| {
            let rest = |word: &u64| Some(word & (word - 1)).filter(|&rest| rest != 0);
            let remainders = std::iter::successors((word != 0).then_some(word), rest);
            remainders.map(move |word| base + word.trailing_zeros())
        })
    }

    /// The function from a member to the number of members below it.
    fn ranks(&self) -> impl Fn(Address) -> Address {
        let count = |total: &mut u32, word: &u64| {
            Some(std::mem::replace(total, *total + word.count_ones()))
        };
        let before: Vec<_> = self.0.iter().scan(0, count).collect();
        move |address| {
            let (word, below) = (address as usize / 64, (1 << (address % 64)) - 1);
            before[word] + (self.0[word] & below).count_ones()
        }
    }
}

/// The cells that `roots` reach. Links are pointed straight at their roots on the way.
fn mark(store: &mut Store, code: &Code, roots: Vec<Address>) -> Marks {
    let (mut live, mut frames) = (Marks::new(store.cells.len()), Marks::new(store.cells.len()));
    let mut pending = Vec::new();
    for root in roots {
        pending.push(root..root + 1);
        while let Some(cells) = pending.last_mut() {
            let Some(address) = cells.next() else {
                pending.pop();
                continue;
            };
            if !live.insert(address) {
                continue;
            }
            match store[address] {
                Cell::Link(_) => {
                    store[address] = store.reference(address);
                    if let Cell::Link(root) = store[address] {
                        pending.push(root..root + 1);
                    }
                }
                Cell::Array { length, .. } => pending.push(address + 1..address + 1 + length),
                Cell::Unbound { waiting, .. } if waiting != Waiting::NONE => {
                    for task in tasks(&store.suspensions, waiting) {
                        if frames.insert(task.frame) {
                            let size = code.routine_at(task.pc).frame_size;
                            pending.push(task.frame..task.frame + size);
                        }
                    }
                    store.fire(Rule::KeepFrame);
                }
                _ => {}
            }
        }
    }
    live
}

/// Slides the live cells down, and copies the suspensions and boxed values that they hold.
fn compact(store: &mut Store, live: &Marks) {
    let moved = live.ranks();
    let suspensions = std::mem::take(&mut store.suspensions);
    let mut live_boxed = Marks::new(store.boxed.len());
    if !store.boxed.is_empty() {
        for address in live.iter() {
            if let Cell::Boxed { index, .. } = store[address] {
                live_boxed.insert(index);
            }
        }
    }
    let (moved_boxed, mut size) = (live_boxed.ranks(), 0);
    live.iter().for_each(|address| {
        store[size] = match store[address] {
            Cell::Link(target) => Cell::Link(moved(target)),
            Cell::Boxed { index, by } => Cell::Boxed { index: moved_boxed(index), by },
            Cell::Unbound { rank, waiting } => {
                let waiting = tasks(&suspensions, waiting).fold(Waiting::NONE, |list, mut task| {
                    task.frame = moved(task.frame);
                    store.append(list, task)
                });
                Cell::Unbound { rank, waiting }
            }
            cell => cell,
        };
        size += 1;
    });
    store.cells.truncate(size as usize);
    store.result = moved(store.result);
    for call in &mut store.calls {
        (call.argument, call.result) = (moved(call.argument), moved(call.result));
    }
    store.boxed = live_boxed.iter().map(|index| store.boxed[index as usize].clone()).collect();
    let kept = store.boxed.iter().map(|(_, bytes)| bytes).sum();
    store.meter.release(std::mem::replace(&mut store.boxed_bytes, kept) - kept);
}
