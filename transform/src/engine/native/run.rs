//! Runs machine code. This is all the `unsafe` code of the engine, and it buys the native tier's speed.
//!
//! # Safety
//!
//! The code calls nothing but itself, and touches only these, which `run` holds for the whole call:
//!
//! - **The context**, which its [`Mapped`] holds, at fixed slots. A table is indexed by the head of a
//!   pending suspension or by a link, and has an entry for every one that the program can make.
//! - **The stack of records**, within `record_size` words of a record's start. A routine makes a call
//!   only from a record at or before [`Slot::LastBase`], which leaves room for three records.
//! - **The statics**, at indices that the interpreter's code has too.
//! - **The heap.** An object is written whole, below [`Slot::Limit`], before anything can stop the code.
//!   One is read only through a reference that the machine made, and no collection runs meanwhile. Its
//!   kind is checked first or known from the [`analysis`](super::analysis), and in a Haskell program from its type.
//! - **The processor's stack.** Each call moves up the stack of records, so `LastBase` bounds that too.
//!
//! No instruction traps, since a divisor is checked to be positive. All this trusts Cranelift, and the
//! compilers to the register machines, which the campaigns test against the references.

use super::ir::Program;
use super::link::Text;
use super::{Left, Memory, Refusal};
use crate::engine::{self, lazy};
use memmap2::{Mmap, MmapMut};
use std::cell::Cell;
use std::rc::Rc;

/// The arguments that a function gets in the processor's registers.
pub const ARGUMENTS: usize = 4;

/// Added to the fuel when the interpreter is to take over. The word returned is then an address.
pub const EXITED: i64 = -1 << 62;

/// More fuel than this is given in parts, so that [`EXITED`] can be told apart.
const MOST_FUEL: u64 = 1 << 60;

/// How much of the processor's stack calls may take, and how much of it they always leave.
const MOST_STACK_BYTES: usize = 4 << 20;
const SPARE_STACK_BYTES: usize = 64 << 10;

/// A machine's word.
///
/// # Safety
///
/// It has the layout of an `i64`, and any `i64` is one.
pub unsafe trait Bits: Copy {
    fn bits(self) -> i64;
    fn from_bits(bits: i64) -> Self;
}

macro_rules! transparent {
    ($word:path) => {
        // SAFETY: it is `repr(transparent)` over an `i64`.
        unsafe impl Bits for $word {
            fn bits(self) -> i64 {
                self.0
            }

            fn from_bits(bits: i64) -> Self {
                Self(bits)
            }
        }
    };
}
transparent!(engine::Word);
transparent!(lazy::word::Word);

/// A place in the [`Context`].
#[derive(Clone, Copy)]
pub enum Slot {
    /// The heap's address, the index of its first free word, and the index past its last.
    Heap,
    Top,
    Limit,
    Statics,
    /// The address of the last record from which a call may be made.
    LastBase,
    /// An argument or a result of the trampoline.
    Exchange(usize),
    /// The first of a table with the address of each thunk's code.
    Thunks,
    /// The first of a table with [`Program::updates`] in bytes, and 0 for any other address.
    Updates,
}

/// The words that machine code and Rust share. The code has their address built in.
pub struct Context {
    words: Vec<Cell<i64>>,
    thunks: usize,
}

impl Context {
    pub fn new(program: &Program) -> Self {
        let thunks = program.routines.iter().filter_map(|r| Some(r.thunk?.0 as usize + 1)).max();
        let mut context = Self { words: Vec::new(), thunks: thunks.unwrap_or(0) };
        let updates = context.index(Slot::Updates);
        context.words.resize(updates + program.addresses, Cell::new(0));
        for &(address, distance) in &program.updates {
            context.words[updates + address as usize].set(i64::from(distance) * 8);
        }
        context
    }

    pub fn address(&self) -> i64 {
        self.words.as_ptr().expose_provenance() as i64
    }

    pub fn index(&self, slot: Slot) -> usize {
        match slot {
            Slot::Heap => 0,
            Slot::Top => 1,
            Slot::Limit => 2,
            Slot::Statics => 3,
            Slot::LastBase => 4,
            Slot::Exchange(i) => 5 + i,
            Slot::Thunks => 5 + ARGUMENTS,
            Slot::Updates => 5 + ARGUMENTS + self.thunks,
        }
    }

    fn at(&self, slot: Slot) -> &Cell<i64> {
        &self.words[self.index(slot)]
    }
}

/// Machine code in executable memory, which is never writable again.
pub struct Mapped {
    code: Mmap,
    context: Rc<Context>,
    /// Where the function of each routine starts, if it has one, and whether it is a thunk's.
    routines: Vec<(Option<usize>, bool)>,
    trampoline: usize,
    record_size: usize,
    /// How far up the stack of records calls may go before the processor's stack is used up.
    window: usize,
}

impl Mapped {
    /// It must run on this thread, and not much deeper in its stack. It takes the place of any
    /// earlier code for `context`, which must not run again. `record_size` is the largest of any routine.
    pub fn new(
        text: &Text,
        context: Rc<Context>,
        program: &Program,
        record_size: usize,
    ) -> Result<Self, Refusal> {
        let map = || {
            let mut code = MmapMut::map_anon(text.bytes.len())?;
            code.copy_from_slice(&text.bytes);
            code.make_exec()
        };
        let code = map().map_err(|_| Refusal::NoExecutableMemory)?;
        let spare = SPARE_STACK_BYTES + 2 * text.largest_frame;
        let free = stacker::remaining_stack().unwrap_or(2 * SPARE_STACK_BYTES).checked_sub(spare);
        let window = free.ok_or(Refusal::TooLarge)?.min(MOST_STACK_BYTES) / text.bytes_for_a_word;
        // Nothing can fail from here on, so the table is never left pointing into code that is dropped.
        let mut routines = Vec::new();
        for (routine, &offset) in program.routines.iter().zip(&text.routines) {
            routines.push((offset, routine.thunk.is_some()));
            if let Some(thunk) = routine.thunk {
                let offset = offset.expect("every thunk has a function");
                let address = code[offset..].as_ptr().expose_provenance() as i64;
                context.words[context.index(Slot::Thunks) + thunk.0 as usize].set(address);
            }
        }
        let record_size = record_size.max(1 + ARGUMENTS);
        Ok(Self { code, context, routines, trampoline: text.trampoline, record_size, window })
    }

    pub fn bytes(&self) -> usize {
        self.code.len()
    }

    pub fn headroom(&self) -> usize {
        3 * self.record_size
    }

    /// Runs a routine in the current record, and says how it ended and after how many steps.
    pub fn run<W: Bits>(
        &self,
        routine: usize,
        memory: &mut Memory<'_, W>,
        fuel: u64,
    ) -> (Left<W>, u64) {
        let (offset, is_thunk) = self.routines[routine];
        let start = self.code[offset.expect("it has been compiled")..].as_ptr();
        let Memory { stack, base, next, statics, heap, room } = memory;
        let (base, next) = (&mut **base, &mut **next);
        assert!(*base + self.headroom() <= stack.len() && room.start <= heap.len());
        let last_base = (stack.len() - self.headroom()).min(*base + self.window);
        let mut arguments: [i64; ARGUMENTS] = std::array::from_fn(|i| stack[*base + 1 + i].bits());
        let stack = stack.as_mut_ptr().expose_provenance();
        let address = |index: usize| (stack + index * size_of::<W>()) as i64;
        if is_thunk {
            // What it captured lies in the record just as it did in the object.
            (arguments[0], arguments[1]) = (address(*base), arguments[0]);
        }
        let slot = |slot| self.context.at(slot);
        arguments.into_iter().enumerate().for_each(|(i, word)| slot(Slot::Exchange(i)).set(word));
        slot(Slot::Heap).set(heap.as_mut_ptr().expose_provenance() as i64);
        slot(Slot::Top).set(room.start as i64);
        slot(Slot::Limit).set(room.end.min(heap.capacity()) as i64);
        slot(Slot::Statics).set(statics.as_ptr().expose_provenance() as i64);
        slot(Slot::LastBase).set(address(last_base));

        type Trampoline = extern "C" fn(i64, i64, *const u8);
        let (code, fuel) = (&self.code, fuel.min(MOST_FUEL) as i64);
        // SAFETY: the trampoline was compiled with this signature and the system's convention. The
        // module's comment covers what it runs.
        let trampoline: Trampoline =
            unsafe { std::mem::transmute(code[self.trampoline..].as_ptr()) };
        trampoline(address(*base), fuel, start);

        room.start = slot(Slot::Top).get() as usize;
        if room.start > heap.len() {
            // SAFETY: the code has written each word up to the top, which is within the capacity.
            unsafe { heap.set_len(room.start) };
        }
        let [word, record, left] = [0, 1, 2].map(|i| slot(Slot::Exchange(i)).get());
        *base = (record as usize - stack) / size_of::<W>();
        if left < EXITED / 2 {
            *next = word as usize;
            return (Left::Unfinished, (fuel - (left - EXITED)) as u64);
        }
        (Left::Returning(W::from_bits(word)), (fuel - left) as u64)
    }
}
