//! The heap's two spaces and its large integers, and how they grow within the budget.

use super::word::Word;
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::value::Number;

/// The words that may be allocated before the first collection. It comes early so that even a
/// small generated program puts the collector to the test.
const FIRST_ROOM: usize = 32;

/// The least room doubles with each collection, up to what still fits in a processor's cache.
const CACHED_ROOM: usize = 1 << 18;

/// An index has half a word.
const MOST_WORDS: usize = u32::MAX as usize;

const WORD_BYTES: u64 = size_of::<Word>() as u64;

#[derive(Default)]
pub(super) struct Heap {
    /// Objects up to `top`, and then room for more up to `limit`. Neither space is ever cleared.
    pub words: Vec<Word>,
    pub top: usize,
    pub limit: usize,
    /// The space that the next collection copies into.
    pub spare: Vec<Word>,
    pub bigs: Vec<Number>,
    /// What `bigs` holds, and what it may hold before the next collection.
    big_bytes: u64,
    big_limit: u64,
    least_room: usize,
}

/// A number's size, with its places in the tables and the boxes around it.
fn bytes(n: &Number) -> u64 {
    128 + n.bits() / 8
}

impl Heap {
    pub fn number(&self, word: Word) -> Number {
        if word.is_big() { self.bigs[word.index()].clone() } else { (word.0 >> 1).into() }
    }

    pub fn word(&mut self, n: Number, meter: &Meter) -> Result<Word, Limit> {
        if let Some(word) = n.as_i64().and_then(Word::integer) {
            return Ok(word);
        }
        self.big_bytes += bytes(&n);
        meter.allocate(bytes(&n))?;
        self.bigs.push(n);
        Ok(Word::big(self.bigs.len() - 1))
    }

    /// Whether large integers call for a collection.
    pub fn is_crowded(&self) -> bool {
        self.big_bytes > self.big_limit
    }

    /// Makes the spare space large enough for all that could survive.
    pub fn prepare_spare(&mut self, meter: &Meter) -> Result<(), Limit> {
        if self.spare.capacity() < self.top {
            meter.discard(std::mem::take(&mut self.spare));
            meter.reserve(&mut self.spare, self.words.capacity())?;
        }
        self.spare.resize(self.spare.len().max(self.top), Word::default());
        Ok(())
    }

    /// Sets the next collection so that each costs a constant for every word allocated, where
    /// `roots` is its cost apart from copying. Near the end of the budget it settles for less.
    pub fn make_room(&mut self, needed: usize, roots: usize, meter: &Meter) -> Result<(), Limit> {
        let kept = self.bigs.iter().map(bytes).sum();
        meter.release(std::mem::replace(&mut self.big_bytes, kept) - kept);
        self.least_room = (2 * self.least_room).clamp(FIRST_ROOM, CACHED_ROOM);

        let (live, held) = (self.top, self.words.capacity() + self.spare.capacity());
        let work = live + roots + self.bigs.len();
        // Both spaces must fit, with some left for the stack and the large integers.
        let affordable = (held + (meter.room() / WORD_BYTES) as usize) / 5 * 2;
        let wanted = live + needed + live + work / 2 + self.least_room;
        let length = wanted.min(affordable).min(MOST_WORDS);
        if length < live + needed + work / 8 {
            return Err(Limit::Memory);
        }
        if length > self.words.capacity() {
            meter.discard(std::mem::take(&mut self.spare));
            meter.reserve(&mut self.spare, (length + length / 2).min(affordable))?;
            self.spare.extend_from_slice(&self.words[..live]);
            meter.discard(std::mem::replace(&mut self.words, std::mem::take(&mut self.spare)));
        }
        self.words.resize(self.words.len().max(length), Word::default());
        self.limit = length;
        let big_room = kept + (length - live) as u64 * WORD_BYTES;
        self.big_limit = kept + big_room.min(meter.room() / 4);
        Ok(())
    }
}
