//! Computes long chains of suspensions ahead of need, so that no loop piles up its arguments.
//!
//! This is optimistic evaluation (Ennals and Peyton Jones 2003), but only once a pile has formed. An
//! attempt marks nothing as busy, so one that is stuck or too long is dropped, and keeps what it finished.

use super::Arithmetic;
use super::code::FORCE_AND_HALT;
use super::machine::Machine;
use super::threaded::Threaded;
use super::word::{Object, Word};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::outcome::Bottom;

/// Fewer pending suspensions than this are no pile.
pub(super) const LEAST_PILE: usize = 1 << 10;

/// The shortest chain that is worth an attempt.
pub(super) const LEAST_CHAIN: usize = 32;

/// What an attempt may spend on each suspension of its chain.
const STEPS_FOR_A_LINK: u64 = 512;

/// After so many attempts that were too long the rest are left, or many endless chains would use up the fuel.
const MOST_OVERRUNS: usize = 3;

/// It may spend only this part of the fuel that is left, since the run may never need the value.
const SHARE_OF_FUEL: u64 = 4;

/// Gives `attempt` the head of each chain, with the count of steps at which it must stop.
pub(super) fn attempt_each<Head>(
    chains: Vec<(Head, usize)>,
    meter: &Meter,
    mut attempt: impl FnMut(Head, u64) -> Result<(), Bottom>,
) -> Result<(), Limit> {
    meter.record("chains of suspensions tried ahead of need", chains.len() as u64);
    let mut overruns = 0;
    for (head, length) in chains {
        let left = meter.budget().fuel.saturating_sub(meter.steps());
        let end = meter.steps() + (left / SHARE_OF_FUEL).min(STEPS_FOR_A_LINK * length as u64);
        // Why an attempt failed does not matter, unless the whole run is out of its budget.
        if let Err(Bottom::Exhausted(limit @ (Limit::Fuel | Limit::Memory))) = attempt(head, end) {
            return Err(limit);
        }
        overruns += usize::from(meter.steps() >= end);
        if overruns == MOST_OVERRUNS {
            break;
        }
    }
    Ok(())
}

impl Machine<'_> {
    /// Attempts each chain that a record holds. The heap has just been collected.
    pub(super) fn hasten<A: Arithmetic>(
        &mut self,
        instructions: &[Threaded<A>],
        arithmetic: A,
        meter: &Meter,
    ) -> Result<(), Limit> {
        let (base, next) = (self.base, self.next);
        let mut seen = vec![false; self.heap.words.len()];
        let roots = self.stack.iter().enumerate().rev();
        let chains = roots.map(|(place, &root)| (place, self.chain(root, &mut seen)));
        let chains = Vec::from_iter(chains.filter(|&(_, length)| length >= LEAST_CHAIN));
        self.heap.is_tentative = true;
        attempt_each(chains, meter, |place, end| {
            (self.base, self.next) = (base + self.code.record_size, FORCE_AND_HALT);
            self.grow_stack(meter)?;
            self.stack[self.base + 1] = self.stack[place];
            while meter.steps() < end {
                let instruction = &instructions[self.next];
                if self.advance(instruction, instructions, arithmetic, meter)?.is_some() {
                    break;
                }
            }
            Ok(())
        })?;
        (self.heap.is_tentative, self.base, self.next) = (false, base, next);
        // What stays must double before it is looked at again.
        self.collect(0, meter)?;
        self.pile = LEAST_PILE.max(2 * self.heap.pending);
        Ok(())
    }

    /// How many pending suspensions `root` leads to that have not been seen.
    fn chain(&self, root: Word, seen: &mut [bool]) -> usize {
        let (mut length, mut unexplored) = (0, smallvec::SmallVec::<[Word; 8]>::from_elem(root, 1));
        while let Some(word) = unexplored.pop() {
            if let Some(at) = word.index(Object::Suspension)
                && !std::mem::replace(&mut seen[at], true)
                && !matches!(self.heap.words[at], Word::BUSY | Word::DONE)
            {
                let captures = self.code.thunks[self.heap.words[at].as_pair().0].captures.len();
                unexplored.extend_from_slice(&self.heap.words[at + 1..][..captures]);
                length += 1;
            }
        }
        length
    }
}
