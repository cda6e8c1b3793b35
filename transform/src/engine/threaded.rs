//! Threaded code: each instruction is a function that ends by calling the next one.
//!
//! Optimised, those calls are jumps, and a processor predicts a jump at the end of each instruction
//! far better than one jump that all share. Nothing depends on that: a chain of calls ends after a
//! fixed number of them, so the native stack stays shallow in any build.

use super::code::Code;
use super::heap::Heap;
use super::machine::{Machine, Stop};
use super::word::Word;
use educt_semantics::op::Op;
use std::cell::Cell;

/// The instructions in one chain of calls.
const CHAIN: usize = 256;

/// A record, and the rest of the stack after it.
pub(super) type Record<'a> = &'a [Cell<Word>];

/// Takes the address of the next instruction and how many more may run, and returns how many are left.
type Handler<A> = for<'a> fn(&mut Core<'a, A>, Record<'a>, &Threaded<A>, usize, usize) -> usize;

/// `None` if the machine has stopped.
pub(super) type Flow = Option<()>;

/// An instruction.
pub(super) struct Threaded<A> {
    handler: Handler<A>,
    pub operands: [u32; 3],
    pub op: Op,
}

impl<A> Threaded<A> {
    #[inline(always)]
    pub fn new(given: &[u32], op: Op, handler: Handler<A>) -> Self {
        Self { handler, operands: std::array::from_fn(|i| given.get(i).copied().unwrap_or(0)), op }
    }
}

/// What a chain of calls shares.
pub(super) struct Core<'a, A> {
    instructions: &'a [Threaded<A>],
    pub code: &'a Code,
    pub record_size: usize,
    pub stack: Record<'a>,
    pub statics: &'a [Word],
    pub heap: &'a mut Heap,
    pub arithmetic: A,
    /// Why it stopped, with the address and the base that it stopped at.
    end: (Stop, usize, usize),
}

/// What one instruction works on. It lives in the processor's registers.
pub(super) struct Frame<'c, 'a, A> {
    pub core: &'c mut Core<'a, A>,
    pub record: Record<'a>,
    pub next: usize,
}

impl<A> Frame<'_, '_, A> {
    /// Where the current record starts.
    #[inline(always)]
    pub fn base(&self) -> usize {
        self.core.stack.len() - self.record.len()
    }

    #[inline(always)]
    pub fn stop<T>(&mut self, stop: Stop) -> Option<T> {
        self.core.end = (stop, self.next, self.base());
        None
    }

    /// Goes on to the next instruction, if the machine has not stopped and any are `left`.
    #[inline(always)]
    pub fn proceed(mut self, flow: Flow, left: usize) -> usize {
        if flow.is_none() {
            return left;
        }
        let Some(left) = left.checked_sub(1) else { return self.stop(Stop::Pause).unwrap_or(0) };
        let instruction = &self.core.instructions[self.next];
        (instruction.handler)(self.core, self.record, instruction, self.next + 1, left)
    }
}

impl Machine<'_> {
    /// Runs one chain, and says why it ended and after how many instructions. The first of them is
    /// given apart, since it must be done even if `instructions` has a gate there.
    pub(super) fn execute<A>(
        &mut self,
        first: &Threaded<A>,
        instructions: &[Threaded<A>],
        arithmetic: A,
    ) -> (Stop, u64) {
        let stack = Cell::from_mut(self.stack.as_mut_slice()).as_slice_of_cells();
        let (code, statics, heap, end) =
            (self.code, &self.statics, &mut self.heap, (Stop::Pause, 0, 0));
        let record_size = code.record_size;
        let mut core =
            Core { instructions, code, record_size, stack, statics, heap, arithmetic, end };
        let left = (first.handler)(&mut core, &stack[self.base..], first, self.next + 1, CHAIN - 1);
        let stop;
        (stop, self.next, self.base) = core.end;
        (stop, (CHAIN - left) as u64)
    }
}
