//! Computes long chains of suspensions ahead of need, as [the other machine](crate::engine::hasten) does.
//! Here a chain may hang from a field, so the heap is searched for them and not only the records.

use super::code::Instruction as I;
use super::execute::Stop;
use super::machine::Machine;
use super::word::{Mark, Word};
use crate::engine::hasten::{LEAST_CHAIN, LEAST_PILE, attempt_each};
use educt_semantics::budget::Limit;

impl Machine<'_> {
    /// Attempts each chain in the heap, which has just been collected.
    pub(super) fn hasten(&mut self) -> Result<(), Limit> {
        // Until a recursive `let` is tied, its suspensions hold stand-ins for one another.
        let mut rest = self.code.instructions[self.next..].iter();
        if let Some(I::Tie { .. }) =
            rest.find(|instruction| !matches!(instruction, I::Suspend { .. }))
        {
            self.pending = 0;
            return Ok(());
        }
        let (base, next, at, meter) = (self.base, self.next, self.code.record_size, self.meter);
        let chains = self.chains().into_iter();
        let chains = Vec::from_iter(chains.map(|(word, length)| (self.handle(word), length)));
        self.is_tentative = true;
        attempt_each(chains, meter, |suspension, end| {
            (self.base, self.next) = (base + at, 0);
            self.grow_stack()?;
            self.stack[self.base] = Word::link(at as u32, next);
            self.stack[self.base + 1] = suspension.get();
            while meter.steps() < end {
                if let Some(Stop::Halt(_) | Stop::Fail(_)) = self.interpret(end - meter.steps())? {
                    break;
                }
            }
            Ok(())
        })?;
        (self.is_tentative, self.base, self.next) = (false, base, next);
        // What stays must double before it is looked at again.
        self.collect(0)?;
        self.pile = LEAST_PILE.max(2 * self.pending);
        Ok(())
    }

    /// The suspensions that lead to many pending ones, and to how many that no earlier one does.
    /// The collector copies an object before those that it refers to, so a chain's head comes first.
    fn chains(&self) -> Vec<(Word, usize)> {
        let heap = &self.heap.words[..self.heap.top];
        let (mut seen, mut chains, mut unexplored) =
            (vec![false; heap.len()], Vec::new(), Vec::new());
        for first in (0..heap.len()).filter(|&index| heap[index].is(Mark::Pending)) {
            let mut length = 0;
            unexplored.push(first);
            while let Some(at) = unexplored.pop() {
                if heap[at].is(Mark::Pending) && !std::mem::replace(&mut seen[at], true) {
                    let captures = heap[at + 1..][..heap[at].captures()].iter();
                    unexplored.extend(
                        captures.filter(|word| word.is_suspension()).map(|word| word.index()),
                    );
                    length += 1;
                }
            }
            chains.extend((length >= LEAST_CHAIN).then_some((Word::suspension(first), length)));
        }
        chains
    }
}
