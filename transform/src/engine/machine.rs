//! The machine's state, and all that it does between chains of instructions.

use super::code::{Code, Register, Static};
use super::execute::{gate, thread};
use super::hasten::LEAST_PILE;
use super::heap::{Heap, reserve};
use super::lower::lower;
use super::native::{Left, Memory};
use super::threaded::Threaded;
use super::tier::{Promotion, Tier};
use super::word::{Object, Word};
use super::{Arithmetic, Event};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::diagnostic::Origin;
use educt_semantics::names::{Names, Var};
use educt_semantics::op::Op;
use educt_semantics::outcome::{Bottom, Element};

pub(super) struct Machine<'a> {
    pub code: &'a Code,
    /// The records, oldest first. Past the current one lie the remains of dead ones.
    pub stack: Vec<Word>,
    /// Where the current record starts.
    pub base: usize,
    /// The address of the next instruction.
    pub next: usize,
    pub heap: Heap,
    pub statics: Vec<Word>,
    names: &'a Names,
    promotion: Promotion,
    /// How many pending suspensions it takes for some to be computed ahead of need.
    pub pile: usize,
}

/// Why a chain of instructions ended. Unless it is a pause, the last of them is not done yet.
pub(super) enum Stop {
    /// It has run for a while, or the current record has no room on the stack.
    Pause,
    /// The heap has no room for so many words.
    Full(usize),
    /// An operator has no fast path on these operands.
    Slow(Op, [Word; 2], Then),
    /// A condition is no truth value.
    Condition(Word),
    /// This thunk needs its own value.
    Cycle(usize),
    Unbound(Var),
    Halt(Word),
}

/// What to do with the result of a slow operator.
pub(super) enum Then {
    Store(Register),
    /// Jump there if it is true.
    Jump(u32),
}

/// Runs a program to its end.
pub(super) fn run(
    code: &Code,
    names: &Names,
    arithmetic: impl Arithmetic,
    tier: Tier,
    meter: &Meter,
) -> Element {
    let mut machine = Machine {
        code,
        stack: Vec::new(),
        base: 0,
        next: 0,
        heap: Heap::new(),
        statics: Vec::new(),
        names,
        promotion: Promotion::new(tier, code.instructions.len(), meter),
        pile: LEAST_PILE,
    };
    let element =
        machine.load(meter).map_err(Bottom::from).and_then(|()| machine.finish(arithmetic, meter));
    meter.record("instructions in the code", code.instructions.len() as u64);
    meter.record("collections", machine.heap.collections);
    meter.record("words of stack", machine.stack.capacity() as u64);
    meter.record("words of heap", machine.heap.words.capacity() as u64);
    machine.promotion.record(meter);
    element
}

impl Machine<'_> {
    fn load(&mut self, meter: &Meter) -> Result<(), Limit> {
        for object in &self.code.statics {
            self.statics.push(match object {
                Static::Constant(value) => self.heap.import(value, meter)?,
                &Static::Global(thunk) => {
                    self.heap.add(Object::Suspension, [Word::pair(thunk, 0); 2], meter)?
                }
            });
        }
        self.heap.make_room(0, meter)
    }

    fn finish<A: Arithmetic>(&mut self, arithmetic: A, meter: &Meter) -> Element {
        let code = self.code;
        let threads = || code.instructions.iter().copied().map(thread).collect::<Vec<_>>();
        let (plain, mut gated) = (threads(), None);
        loop {
            if self.promotion.consider(meter, || lower(self.code)) {
                let gated = gated.insert(threads());
                self.code.routines.iter().for_each(|&(entry, _)| gated[entry as usize] = gate());
            }
            self.run_native(meter)?;
            let instructions = gated.as_ref().unwrap_or(&plain);
            if let Some(word) = self.advance(&plain[self.next], instructions, arithmetic, meter)? {
                return Ok(self.heap.export(word, meter)?);
            }
            if self.heap.pending > self.pile {
                self.hasten(&plain, arithmetic, meter)?;
            }
        }
    }

    /// Interprets one chain and deals with its stop. It returns the result if the code halts.
    #[inline]
    pub fn advance<A>(
        &mut self,
        first: &Threaded<A>,
        instructions: &[Threaded<A>],
        arithmetic: A,
        meter: &Meter,
    ) -> Result<Option<Word>, Bottom> {
        let names = self.names;
        self.grow_stack(meter)?;
        let (stop, steps) = self.execute(first, instructions, arithmetic);
        meter.spend(steps)?;
        match stop {
            Stop::Pause => {}
            Stop::Full(words) => {
                self.next -= 1;
                self.collect(words, meter)?;
            }
            Stop::Slow(op, operands, then) => self.slow(op, operands, then, meter)?,
            Stop::Condition(word) => {
                let (op, origin) = self.source();
                op.truth(&self.heap.shallow(word)).map_err(|bottom| bottom.at(origin))?;
            }
            Stop::Cycle(thunk) => {
                meter.fire(Event::Cycle);
                return Err(Bottom::cycle(&names[self.code.thunks[thunk].name]));
            }
            Stop::Unbound(input) => return Err(Bottom::unbound(&names[input])),
            Stop::Halt(word) => return Ok(Some(word)),
        }
        Ok(None)
    }

    /// Hands over to machine code, if there is some for the next instruction.
    #[inline]
    fn run_native(&mut self, meter: &Meter) -> Result<(), Limit> {
        if self.promotion.native.as_ref().is_some_and(|native| native.starts_at(self.next)) {
            self.grow_stack(meter)?;
        }
        let Self { stack, base, next, statics, heap, promotion, .. } = self;
        let Some(native) = &mut promotion.native else { return Ok(()) };
        let room = &mut (heap.words.len()..heap.limit);
        let memory = Memory { stack, base, next, statics, heap: &mut heap.words, room };
        if let Left::Returning(value) = native.enter(memory, meter)? {
            let at;
            (at, *next) = std::mem::replace(&mut stack[*base], value).as_pair();
            *base -= at;
        }
        Ok(())
    }

    pub fn grow_stack(&mut self, meter: &Meter) -> Result<(), Limit> {
        let needed = self.base + self.code.record_size.max(self.promotion.headroom());
        if self.stack.len() < needed {
            let length = needed + (needed / 2).clamp(64, 1 << 12);
            if length > self.stack.capacity() {
                reserve(&mut self.stack, length + length / 2, meter)?;
            }
            self.stack.resize(length, Word::default());
        }
        Ok(())
    }

    /// A register that is not in use holds what was last put there. That is kept too, which does
    /// no harm; but nothing may be left above the roots, to go stale and become one later.
    pub fn collect(&mut self, words: usize, meter: &Meter) -> Result<(), Limit> {
        meter.fire(Event::Collect);
        self.stack.truncate(self.base + self.code.record_size);
        self.heap.collect([&mut self.stack, &mut self.statics], self.code, meter)?;
        self.heap.make_room(words + self.stack.len() + self.statics.len(), meter)
    }

    fn slow(
        &mut self,
        op: Op,
        operands: [Word; 2],
        then: Then,
        meter: &Meter,
    ) -> Result<(), Bottom> {
        meter.fire(Event::SlowOperator);
        let word = self.heap.apply(op, operands, meter).map_err(|bottom| {
            // A comparison may have been turned round; the one written is stuck just the same.
            let (written, origin) = self.source();
            let turned = written != op && matches!(bottom, Bottom::Certain(_));
            turned
                .then(|| self.heap.apply(written, operands, meter).err())
                .flatten()
                .unwrap_or(bottom)
                .at(origin)
        })?;
        match then {
            Then::Store(register) => self.stack[self.base + register as usize] = word,
            Then::Jump(address) if word == Word::TRUE => self.next = address as usize,
            Then::Jump(_) => {}
        }
        if self.heap.is_full() {
            self.collect(0, meter)?;
        }
        Ok(())
    }

    /// The operator that the last instruction came from.
    fn source(&self) -> (Op, Origin) {
        let sources = &self.code.sources;
        let (_, op, origin) =
            sources[sources.partition_point(|source| (source.0 as usize) < self.next) - 1];
        (op, origin)
    }
}
