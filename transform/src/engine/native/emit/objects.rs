//! Reading and making objects in the heap.

use super::super::ir::{Layout, Miss, Operand, Register};
use super::super::run::Slot;
use super::record::Held;
use super::{Emitter, WORD_BYTES};
use crate::engine::word::{KIND, Object};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

impl Layout {
    /// The bit at which the index in a reference starts.
    pub(super) fn index_shift(self) -> i64 {
        match self {
            Self::Flat => KIND.count_ones().into(),
            Self::Lazy => 32,
        }
    }
}

impl Emitter<'_> {
    fn heap(&mut self) -> Value {
        let heap = self.state.heap.unwrap_or_else(|| self.read(Slot::Heap));
        *self.state.heap.insert(heap)
    }

    /// The object of a reference starts so many bytes from this address.
    pub(super) fn follow(&mut self, reference: Value, object: Object) -> (Value, i32) {
        let heap = self.heap();
        if self.layout == Layout::Flat {
            return (self.cursor.ins().iadd(heap, reference), -(object as i32));
        }
        let index = match self.state.followed {
            Some((last, index)) if last == reference => index,
            _ => self.cursor.ins().ushr_imm_u(reference, self.layout.index_shift()),
        };
        self.state.followed = Some((reference, index));
        (self.element(heap, index), 0)
    }

    pub(super) fn field(&mut self, to: Register, object: Register, index: u32) {
        if self.live.before(self.here + 1, to) {
            let reference = self.get(object);
            let (address, offset) = self.follow(reference, Object::Cell);
            let word = self.load(address, offset + index as i32 * WORD_BYTES);
            self.state.set(to, Held::Value(word));
        }
    }

    pub(super) fn allocate(&mut self, to: Register, bits: i64, words: &[Operand]) {
        let top = self.state.top.unwrap_or_else(|| self.read(Slot::Top));
        let end = self.cursor.ins().iadd_imm_u(top, words.len() as i64);
        let (context, offset) = self.slot(Slot::Top);
        let limit = self.load(context, self.context.index(Slot::Limit) as i32 * WORD_BYTES);
        let is_full = self.cursor.ins().icmp(IntCC::UnsignedGreaterThan, end, limit);
        self.miss_if(is_full, Miss::Exit);
        self.store(end, context, offset);
        self.state.top = Some(end);

        let heap = self.heap();
        let address = self.element(heap, top);
        self.fill(address, 0, words);
        let index = self.cursor.ins().ishl_imm_u(top, self.layout.index_shift());
        let reference = self.cursor.ins().bor_imm_u(index, bits);
        self.state.set(to, Held::Value(reference));
    }

    pub(super) fn overwrite(&mut self, suspension: Register, first: u32, words: &[Operand]) {
        let reference = self.get(suspension);
        let (address, offset) = self.follow(reference, Object::Suspension);
        self.fill(address, offset + first as i32 * WORD_BYTES, words);
        self.state.checkpoint = None;
    }

    fn fill(&mut self, address: Value, offset: i32, words: &[Operand]) {
        for (i, &word) in (0..).zip(words) {
            let word = self.operand(word);
            self.store(word, address, offset + i * WORD_BYTES);
        }
    }
}
