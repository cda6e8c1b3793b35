//! The copying collector. It works through its own output as a queue, so it uses no recursion.
//!
//! A global is kept only while some code that can still run names it, so a list at the top level is
//! freed as it is consumed, like any other. An arm can run only while its constructor exists or can be
//! built, or else one `apply` would keep the globals of every closure.

use super::Event;
use super::code::{Code, Instruction};
use super::machine::Machine;
use super::word::{Mark, Word};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::haskell::types::Con;
use educt_semantics::value::Number;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A selection may lead back to itself, so only this many are made in a row.
const MOST_SELECTIONS: usize = 100;

impl Machine<'_> {
    /// Keeps what the rest of the run can read, and leaves room for `needed` words.
    pub(super) fn collect(&mut self, needed: usize) -> Result<(), Limit> {
        let Self { code, meter, .. } = *self;
        meter.fire(Event::Collect);
        self.collections += 1;
        self.heap.prepare_spare(meter)?;
        let old_bigs = std::mem::take(&mut self.heap.bigs);
        let mut collection = Collection {
            code,
            meter,
            old: &mut self.heap.words,
            new: &mut self.heap.spare,
            top: 0,
            pending: 0,
            scanned: 0,
            moved_bigs: vec![None; old_bigs.len()],
            old_bigs,
            bigs: &mut self.heap.bigs,
            reached: vec![false; code.instructions.len()],
            unexplored: Vec::new(),
            is_built: vec![false; code.arities.len()],
            waiting: FxHashMap::default(),
        };

        let (mut base, mut next, mut size) = (self.base, self.next, usize::MAX);
        loop {
            collection.reach(next);
            for &register in self.liveness.at(next, code).iter().filter(|&&r| (r as usize) < size) {
                let root = &mut self.stack[base + register as usize];
                *root = collection.keep(*root);
            }
            if base == 0 {
                break;
            }
            (size, next) = self.stack[base].as_link();
            base -= size;
        }
        self.handles.retain(|handle| Rc::strong_count(handle) > 1);
        self.handles.iter().for_each(|handle| handle.set(collection.keep(handle.get())));
        let statics = collection.finish(&self.statics);
        (self.heap.top, self.pending) = (collection.top, collection.pending);
        if self.statics.iter().zip(&statics).any(|(old, new)| !old.is_small() && new.is_none()) {
            meter.fire(Event::DropGlobal);
        }
        self.statics = statics.into_iter().map(Option::unwrap_or_default).collect();

        std::mem::swap(&mut self.heap.words, &mut self.heap.spare);
        self.heap.limit = self.heap.top;
        self.most_live = self.most_live.max(self.heap.top);
        // The code is left out at first, so that a small program is still collected early.
        let roots = self.base + self.handles.len() + code.instructions.len().min(self.collections);
        self.heap.make_room(needed, roots, meter)?;
        meter.spend((self.heap.top + self.base) as u64)
    }
}

struct Collection<'a> {
    code: &'a Code,
    meter: &'a Meter,
    old: &'a mut [Word],
    new: &'a mut [Word],
    /// How many words have been copied.
    top: usize,
    /// How many of the objects among them are pending suspensions.
    pending: usize,
    /// The words of `new` before this one refer to `new`, and the others to `old`.
    scanned: usize,
    old_bigs: Vec<Number>,
    moved_bigs: Vec<Option<Word>>,
    bigs: &'a mut Vec<Number>,
    /// The instructions that can still run, and those of them whose successors are yet to be seen.
    reached: Vec<bool>,
    unexplored: Vec<usize>,
    /// The constructors that have been met, and the arms for the others.
    is_built: Vec<bool>,
    waiting: FxHashMap<Con, Vec<usize>>,
}

impl Collection<'_> {
    #[inline]
    fn reach(&mut self, address: usize) {
        if !std::mem::replace(&mut self.reached[address], true) {
            self.unexplored.push(address);
        }
    }

    #[inline(always)]
    fn meet(&mut self, k: Con) {
        if !std::mem::replace(&mut self.is_built[k.0 as usize], true) {
            self.reach_arms(k);
        }
    }

    #[cold]
    fn reach_arms(&mut self, k: Con) {
        self.waiting.remove(&k).into_iter().flatten().for_each(|arm| self.reach(arm));
    }

    /// Follows all that has been kept or reached, and returns those of `statics` that it meets.
    fn finish(&mut self, statics: &[Word]) -> Vec<Option<Word>> {
        let (code, mut kept) = (self.code, vec![None; statics.len()]);
        loop {
            while self.scanned < self.top {
                let word = self.new[self.scanned];
                if !word.is_small() && !word.is_mark() {
                    self.new[self.scanned] = self.keep(word);
                }
                self.scanned += 1;
            }
            let Some(address) = self.unexplored.pop() else { return kept };
            let mut instruction = code.instructions[address];
            match instruction {
                Instruction::Static { index, .. } if kept[index as usize].is_none() => {
                    kept[index as usize] = Some(self.keep(statics[index as usize]))
                }
                Instruction::Construct { k, .. } => self.meet(k),
                Instruction::Load { word, .. } => _ = self.keep(word),
                Instruction::Match { k, otherwise, .. }
                    if self.is_built.get(k.0 as usize) != Some(&true) =>
                {
                    self.waiting.entry(k).or_default().push(address + 1);
                    self.reach(otherwise as usize);
                    continue;
                }
                Instruction::Switch { table, .. } => {
                    code.lists[table.range()].iter().for_each(|&to| self.reach(to as usize))
                }
                _ => {}
            }
            if let Some(&mut to) = instruction.address() {
                self.reach(to as usize);
            }
            if instruction.goes_on() {
                self.reach(address + 1);
            }
        }
    }

    /// The word that stands for `word` from now on. A suspension with a value gives way to it.
    #[inline(always)]
    fn keep(&mut self, mut word: Word) -> Word {
        let mut selections = 0;
        loop {
            word = word.resolved(self.old);
            if word.is_data() {
                self.meet(word.constructor());
                let fields = self.code.arities[word.constructor().0 as usize] as usize;
                return if fields == 0 { word } else { self.copy(word, fields) };
            }
            if !word.is_suspension() {
                return if word.is_big() { self.keep_big(word.index()) } else { word };
            }
            let head = self.old[word.index()];
            if !head.is(Mark::Pending) {
                return self.copy(word, 1);
            }
            if head.captures() == 1
                && selections < MOST_SELECTIONS
                && let Some(field) = self.selected(word)
            {
                self.meter.fire(Event::Select);
                (self.old[word.index()], selections) = (field, selections + 1);
                continue;
            }
            self.reach(head.index());
            self.pending += 1;
            return self.copy(word, 1 + head.captures());
        }
    }

    /// The field that a suspension stands for, if it only selects from data that is known. To keep
    /// the suspension would keep the other fields too (Wadler 1987).
    fn selected(&self, suspension: Word) -> Option<Word> {
        let data = self.old[suspension.index() + 1].resolved(self.old);
        let (k, i) = self.code.selection(self.old[suspension.index()].index())?;
        if !data.is_data() || data.constructor() != k {
            return None;
        }
        let first = self.old[data.index()];
        let field = match i {
            0 if first.is(Mark::Moved) && first.index() < self.scanned => return None,
            0 if first.is(Mark::Moved) => self.new[first.index()],
            _ => self.old[data.index() + i],
        };
        Some(field.resolved(self.old)).filter(|&field| field != suspension)
    }

    #[inline(always)]
    fn copy(&mut self, word: Word, size: usize) -> Word {
        let old = &mut self.old[word.index()..word.index() + size];
        if !old[0].is(Mark::Moved) {
            let new = &mut self.new[self.top..self.top + size];
            match (&*old, new) {
                (&[a, b], [x, y]) => (*x, *y) = (a, b),
                (&[a, b, c], [x, y, z]) => (*x, *y, *z) = (a, b, c),
                (old, new) => new.copy_from_slice(old),
            }
            old[0] = Word::mark(Mark::Moved, self.top);
            self.top += size;
        }
        word.with_index(old[0].index())
    }

    fn keep_big(&mut self, index: usize) -> Word {
        *self.moved_bigs[index].get_or_insert_with(|| {
            self.bigs.push(self.old_bigs[index].clone());
            Word::big(self.bigs.len() - 1)
        })
    }
}
