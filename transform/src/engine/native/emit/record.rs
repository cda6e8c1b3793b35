//! The registers of the current record, which are written to it as late as possible.

use super::super::ir::{Operand, Register};
use super::super::run::EXITED;
use super::{Emitter, WORD_BYTES};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use smallvec::SmallVec;

/// The most registers that are kept out of the record. It also bounds the code at each checkpoint.
const MOST_HELD: usize = 12;

/// So many instructions in machine code cost one step, which keeps a step about as long in both tiers.
pub(super) const INSTRUCTIONS_IN_A_STEP: u32 = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Held {
    Value(Value),
    Constant(i64),
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub register: Register,
    pub word: Held,
    /// Whether the record has the word too.
    pub is_stored: bool,
}

/// What is known at one point of the machine code.
#[derive(Clone)]
pub(super) struct State {
    /// Oldest first. Any other register is in the record.
    pub held: SmallVec<[Entry; MOST_HELD]>,
    /// The record starts so many bytes from this address.
    pub base: (Value, i32),
    pub fuel: Value,
    /// The instructions since `fuel` was last charged.
    pub uncharged: u32,
    /// Hands over to the interpreter at an earlier instruction. All that was done since then can be
    /// done again, so one checkpoint serves many checks.
    pub checkpoint: Option<Block>,
    /// Whether the stack is known to have room for a call.
    pub has_room: bool,
    /// The heap's address, and the index of its first free word.
    pub heap: Option<Value>,
    pub top: Option<Value>,
    /// The last reference that was followed, and where it led.
    pub followed: Option<(Value, Value)>,
}

impl State {
    pub fn new(base: Value, fuel: Value) -> Self {
        Self {
            held: SmallVec::new(),
            base: (base, 0),
            fuel,
            uncharged: 0,
            checkpoint: None,
            has_room: false,
            heap: None,
            top: None,
            followed: None,
        }
    }

    pub fn entry(&self, register: Register) -> Option<Entry> {
        self.held.iter().copied().find(|entry| entry.register == register)
    }

    pub fn set(&mut self, register: Register, word: Held) {
        if self.entry(register).is_none_or(|entry| entry.word != word) {
            self.held.retain(|entry| entry.register != register);
            self.held.push(Entry { register, word, is_stored: false });
        }
    }
}

impl Emitter<'_> {
    pub(super) fn held(&mut self, operand: Operand) -> Held {
        let register = match operand {
            Operand::Word(word) => return Held::Constant(word),
            Operand::Register(register) => register,
        };
        if let Some(entry) = self.state.entry(register) {
            return entry.word;
        }
        let (base, offset) = self.place(register);
        let word = Held::Value(self.load(base, offset));
        if self.state.held.len() < MOST_HELD {
            self.state.held.push(Entry { register, word, is_stored: true });
        }
        word
    }

    pub(super) fn value(&mut self, word: Held) -> Value {
        match word {
            Held::Value(value) => value,
            Held::Constant(word) => self.constant(word),
        }
    }

    pub(super) fn operand(&mut self, operand: Operand) -> Value {
        let word = self.held(operand);
        self.value(word)
    }

    pub(super) fn get(&mut self, register: Register) -> Value {
        self.operand(Operand::Register(register))
    }

    fn place(&self, register: Register) -> (Value, i32) {
        (self.state.base.0, self.state.base.1 + register as i32 * WORD_BYTES)
    }

    /// The address of a register in the record.
    pub(super) fn address(&mut self, register: Register) -> Value {
        match self.place(register) {
            (base, 0) => base,
            (base, offset) => self.cursor.ins().iadd_imm_s(base, i64::from(offset)),
        }
    }

    /// Writes to the record, after which the last checkpoint may no longer find its registers there.
    pub(super) fn write(&mut self, register: Register, word: Held) {
        let (word, (base, offset)) = (self.value(word), self.place(register));
        self.store(word, base, offset);
        self.state.checkpoint = None;
    }

    /// Brings the record up to date for the registers that are `wanted`.
    pub(super) fn save(&mut self, wanted: impl Fn(Register) -> bool) {
        for i in 0..self.state.held.len() {
            let Entry { register, word, is_stored } = self.state.held[i];
            if !is_stored && wanted(register) {
                self.write(register, word);
                self.state.held[i].is_stored = true;
            }
        }
    }

    /// Lets go of the registers that are dead, and of the oldest if too many are left.
    pub(super) fn tidy(&mut self) {
        self.state.held.retain(|entry| self.live.before(self.here, entry.register));
        let surplus = self.state.held.len().saturating_sub(MOST_HELD);
        for entry in Vec::from_iter(self.state.held.drain(..surplus)) {
            if !entry.is_stored {
                self.write(entry.register, entry.word);
            }
        }
    }

    /// The fuel, less the instructions that are done. They cost at least one step.
    pub(super) fn charge(&mut self) -> Value {
        let steps = std::mem::take(&mut self.state.uncharged).div_ceil(INSTRUCTIONS_IN_A_STEP);
        self.state.fuel = self.cursor.ins().iadd_imm_s(self.state.fuel, -i64::from(steps.max(1)));
        self.state.fuel
    }

    /// A block that hands over to the interpreter, at the current instruction or before it.
    pub(super) fn checkpoint(&mut self) -> Block {
        if let Some(block) = self.state.checkpoint {
            return block;
        }
        let (state, step) = (self.state.clone(), &self.routine.steps[self.here]);
        let block = self.cold_block(|this, _| {
            this.save(|_| true);
            let (next, base) = (this.constant(step.address.into()), this.address(step.frame));
            let fuel = this.cursor.ins().iadd_imm_s(state.fuel, EXITED);
            this.cursor.ins().return_(&[next, base, fuel]);
        });
        self.state = State { checkpoint: Some(block), ..state };
        block
    }
}
