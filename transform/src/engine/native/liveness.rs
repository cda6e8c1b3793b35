//! Which registers the rest of a routine can read. Machine code neither keeps nor stores any other.

use super::ir::{Access, Op, Register, Routine};
use rustc_hash::FxHashMap;

/// A set of registers for each step, and an empty one after the last.
pub struct Liveness {
    width: usize,
    bits: Vec<u64>,
}

impl Liveness {
    /// Jumps go forwards, so one pass from the end is enough.
    pub fn of(routine: &mut Routine) -> Self {
        let width = routine.size().div_ceil(64);
        let mut bits = vec![0; width * (routine.steps.len() + 1)];
        let mut places = FxHashMap::default();
        for (i, step) in routine.steps.iter_mut().enumerate().rev() {
            let (earlier, later) = bits.split_at_mut((i + 1) * width);
            let (live, op) = (&mut earlier[i * width..], &mut step.op);
            if op.goes_on() {
                live.copy_from_slice(&later[..width]);
            }
            if let Op::Label(label) = *op {
                places.insert(label, i);
                continue;
            }
            let mut mark = |access, register: Register| {
                let (word, bit) = (&mut live[register as usize / 64], 1 << (register % 64));
                *word = if access == Access::Read { *word | bit } else { *word & !bit };
            };
            if let Op::SetAll(first, operands) = op {
                (*first..*first + operands.len() as Register).for_each(|r| mark(Access::Write, r));
            }
            op.registers(|access, register| mark(access, *register));
            // To the interpreter this is a tail call, which keeps the link of its record.
            if matches!(op, Op::Call(at, ..) if *at == step.frame) {
                mark(Access::Read, step.frame);
            }
            for label in op.labels() {
                let there = &later[(places[label] - i - 1) * width..];
                live.iter_mut().zip(there).for_each(|(word, other)| *word |= other);
            }
        }
        Self { width, bits }
    }

    pub fn before(&self, step: usize, register: Register) -> bool {
        self.bits[step * self.width + register as usize / 64] >> (register % 64) & 1 == 1
    }
}
