//! Lists, suspensions and large atoms, with a copying collector.
//!
//! Every word says what it is, so the collector needs no maps of records or objects. It works
//! through its own output as a queue, so no length or depth of list can overflow a stack.

use super::code::{Address, Code};
use super::threaded::Record;
use super::word::{Object, Word};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::value::Value;

/// The words that may be allocated before the first collection. It comes early so that even a
/// small generated program puts the collector to the test.
const FIRST_ROOM: usize = 32;

/// The least room doubles with each collection, up to what still fits in a processor's cache.
const CACHED_ROOM: usize = 1 << 15;

pub(super) struct Heap {
    pub words: Vec<Word>,
    /// The length that `words` may reach before the next collection.
    pub limit: usize,
    pub atoms: Vec<Value>,
    atom_words: usize,
    /// The space that the next collection copies into.
    spare: Vec<Word>,
    least_room: usize,
    pub collections: u64,
    /// How many pending suspensions the last collection kept.
    pub pending: usize,
    /// Whether a suspension stays pending while it is computed, so that the work can be given up.
    pub is_tentative: bool,
}

/// Makes room for `capacity` words. The old room and the new are both held for a moment.
pub(super) fn reserve(words: &mut Vec<Word>, capacity: usize, meter: &Meter) -> Result<(), Limit> {
    let old = words.capacity();
    if capacity > old {
        meter.allocate(bytes(capacity))?;
        words.try_reserve_exact(capacity - words.len()).map_err(|_| Limit::Memory)?;
        meter.release(bytes(old));
    }
    Ok(())
}

fn bytes(words: usize) -> u64 {
    (words * size_of::<Word>()) as u64
}

/// A suspension is its thunk's number and what it captured. Later it must hold its value.
pub(super) fn suspension_size(captures: usize) -> usize {
    1 + captures.max(1)
}

/// An atom's size, with its place in the table and the boxes around it.
fn atom_words(atom: &Value) -> usize {
    16 + match atom {
        Value::Number(number) => number.bits() as usize / 64,
        Value::Str(text) => text.len() / 8,
        _ => 0,
    }
}

impl Heap {
    pub fn new() -> Self {
        let (words, atoms, spare) = Default::default();
        Self {
            words,
            limit: 0,
            atoms,
            atom_words: 0,
            spare,
            least_room: FIRST_ROOM,
            collections: 0,
            pending: 0,
            is_tentative: false,
        }
    }

    /// A new cell, if there is room.
    #[inline(always)]
    pub fn cons(&mut self, cell: [Word; 2]) -> Option<Word> {
        let index = self.words.len();
        // The limit lies within the capacity. Saying so leaves out the call that would grow it.
        if index + cell.len() > self.limit || cell.len() > self.words.capacity() - index {
            return None;
        }
        self.words.extend_from_slice(&cell);
        Some(Word::reference(Object::Cell, index))
    }

    /// A new suspension of a thunk in `record`, or the room that it lacks.
    #[inline]
    pub fn suspend(&mut self, thunk: u32, record: Record<'_>, code: &Code) -> Result<Word, usize> {
        let captures = &code.captures[code.thunks[thunk as usize].captures.clone()];
        let (index, size) = (self.words.len(), suspension_size(captures.len()));
        if index + size > self.limit {
            return Err(size);
        }
        self.words.push(Word::pair(thunk, 0));
        self.words.extend(captures.iter().map(|&register| record[register as usize].get()));
        self.words.resize(index + size, Word::default());
        Ok(Word::reference(Object::Suspension, index))
    }

    /// Moves what a suspension captured to the formals of `record`, and returns where its code is.
    #[inline]
    pub fn resume(&mut self, index: usize, record: Record<'_>, code: &Code) -> Address {
        let suspension = &mut self.words[index..];
        let thunk = &code.thunks[suspension[0].as_pair().0];
        (1..1 + thunk.captures.len()).for_each(|formal| record[formal].set(suspension[formal]));
        if !self.is_tentative {
            (suspension[0], suspension[1]) = (Word::BUSY, suspension[0]);
        }
        thunk.entry
    }

    /// Appends an object, whether or not a collection is due.
    pub fn add(&mut self, object: Object, words: [Word; 2], meter: &Meter) -> Result<Word, Limit> {
        let index = self.words.len();
        if index + words.len() > self.words.capacity() {
            reserve(&mut self.words, 2 * index + FIRST_ROOM, meter)?;
        }
        self.words.extend(words);
        Ok(Word::reference(object, index))
    }

    /// The word for a value that is not a list with elements.
    pub fn atom(&mut self, value: Value, meter: &Meter) -> Result<Word, Limit> {
        if let Some(word) = Word::from_value(&value) {
            return Ok(word);
        }
        let words = atom_words(&value);
        meter.allocate(bytes(words))?;
        self.atom_words += words;
        self.limit = self.limit.saturating_sub(words);
        self.atoms.push(value);
        Ok(Word::reference(Object::Atom, self.atoms.len() - 1))
    }

    /// Whether atoms have used up the room that was left.
    pub fn is_full(&self) -> bool {
        self.words.len() >= self.limit
    }

    /// Sets the next collection so that each costs a constant for every word allocated.
    pub fn make_room(&mut self, at_least: usize, meter: &Meter) -> Result<(), Limit> {
        let live = self.words.len();
        self.limit = 2 * live + self.atom_words + at_least + self.least_room;
        reserve(&mut self.words, self.limit, meter)
    }

    /// Empties the spare space, and makes it large enough for all that could survive. If the budget
    /// allows, a new one also has the room that they would want, which saves moving them again.
    fn prepare_spare(&mut self, meter: &Meter) -> Result<(), Limit> {
        self.spare.clear();
        let used = self.words.len();
        if self.spare.capacity() < used {
            meter.release(bytes(std::mem::take(&mut self.spare).capacity()));
            let is_ample = meter.room() > bytes(8 * used);
            reserve(&mut self.spare, if is_ample { 3 * used } else { used }, meter)?;
        }
        Ok(())
    }

    /// Keeps what the roots reach, and changes the roots to match.
    pub fn collect(
        &mut self,
        roots: [&mut [Word]; 2],
        code: &Code,
        meter: &Meter,
    ) -> Result<(), Limit> {
        self.collections += 1;
        self.pending = 0;
        self.least_room = CACHED_ROOM.min(2 * self.least_room);
        self.prepare_spare(meter)?;
        std::mem::swap(&mut self.words, &mut self.spare);
        let old_atoms = std::mem::take(&mut self.atoms);
        let mut collection =
            Collection { code, moved_atoms: vec![None; old_atoms.len()], old_atoms, heap: self };
        let mut scanned = 0;
        for root in roots.into_iter().flatten() {
            *root = collection.keep(*root);
        }
        while let Some(&word) = collection.heap.words.get(scanned) {
            collection.heap.words[scanned] = collection.keep(word);
            scanned += 1;
        }
        let kept = self.atoms.iter().map(atom_words).sum();
        meter.release(bytes(std::mem::replace(&mut self.atom_words, kept) - kept));
        meter.spend(scanned as u64)
    }
}

/// A collection under way, from the heap's spare space to its words.
struct Collection<'a> {
    heap: &'a mut Heap,
    code: &'a Code,
    old_atoms: Vec<Value>,
    moved_atoms: Vec<Option<Word>>,
}

impl Collection<'_> {
    /// The word that stands for `word` from now on. A suspension with a value gives way to it.
    #[inline]
    fn keep(&mut self, mut word: Word) -> Word {
        if !word.is_reference() {
            return word;
        }
        if let Some(at) = word.index(Object::Suspension) {
            match self.heap.spare[at] {
                Word::DONE => word = self.heap.spare[at + 1],
                Word::BUSY | Word::MOVED => return self.copy(Object::Suspension, at, 2),
                thunk => {
                    self.heap.pending += 1;
                    let captures = self.code.thunks[thunk.as_pair().0].captures.len();
                    return self.copy(Object::Suspension, at, suspension_size(captures));
                }
            }
        }
        if let Some(at) = word.index(Object::Cell) {
            return self.copy(Object::Cell, at, 2);
        }
        let Some(at) = word.index(Object::Atom) else { return word };
        *self.moved_atoms[at].get_or_insert_with(|| {
            self.heap.atoms.push(self.old_atoms[at].clone());
            Word::reference(Object::Atom, self.heap.atoms.len() - 1)
        })
    }

    #[inline(always)]
    fn copy(&mut self, object: Object, at: usize, size: usize) -> Word {
        let old = &mut self.heap.spare[at..at + size];
        if old[0] != Word::MOVED {
            let new = Word::reference(object, self.heap.words.len());
            self.heap.words.extend_from_slice(old);
            (old[0], old[1]) = (Word::MOVED, new);
        }
        old[1]
    }
}
