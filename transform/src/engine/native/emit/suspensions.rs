//! Forcing a suspension, in either machine's layout.
//!
//! A suspension's function takes the object's address, and reads what it captured from there. In the
//! flat layout a busy suspension has lost its first capture, so that one is an argument too.

use super::super::ir::{Layout, Link, Miss, Register};
use super::super::run::Slot;
use super::calls::Callee;
use super::control::Edge;
use super::record::Held;
use super::{Emitter, WORD_BYTES};
use crate::engine::Word;
use crate::engine::lazy::word::{Mark, Word as LazyWord};
use crate::engine::word::{MARK, Object};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

/// A suspension that has no value.
struct Unfinished {
    place: (Value, i32),
    /// Its first word.
    head: Value,
}

impl Emitter<'_> {
    /// Puts the value of a register in it, on the paths that are returned. On the current path it
    /// has none yet.
    fn resolve(&mut self, register: Register) -> (Vec<Edge>, Unfinished) {
        let mut word = self.get(register);
        // In the lazy layout one suspension may lead to another.
        let again = (self.layout == Layout::Lazy).then(|| {
            let again = self.block();
            self.cursor.ins().jump(again, &[word.into()]);
            self.cursor.goto_bottom(again);
            word = self.parameter(again);
            self.state.set(register, Held::Value(word));
            again
        });
        let is_value = self.is_not(word, Object::Suspension as i64);
        let mut known = vec![self.fork(is_value)];
        let place @ (address, offset) = self.follow(word, Object::Suspension);
        let head = self.load(address, offset);
        if let Some(again) = again {
            let leads_on = self.is_not(head, MARK);
            self.branch(leads_on, again, &[head.into()]);
        } else {
            let is_unfinished = self.cursor.ins().icmp_imm_u(IntCC::NotEqual, head, Word::DONE.0);
            let unfinished = self.fork(is_unfinished);
            let value = self.load(address, offset + WORD_BYTES);
            self.state.set(register, Held::Value(value));
            known.push(self.leave());
            self.resume(unfinished);
        }
        (known, Unfinished { place, head })
    }

    pub(super) fn peek(&mut self, register: Register) {
        let (known, _) = self.resolve(register);
        self.join(known, self.here + 1);
    }

    /// Not zero if a suspension with this head is being computed, or has failed.
    fn is_blocked(&mut self, head: Value) -> Value {
        let bits = match self.layout {
            Layout::Flat => 1,
            Layout::Lazy => LazyWord::mark(Mark::Moved, 0).0 ^ LazyWord::mark(Mark::Pending, 0).0,
        };
        self.cursor.ins().band_imm_u(head, bits)
    }

    /// The function of a pending suspension, and the address of the object.
    fn code(&mut self, &Unfinished { place: (address, offset), head }: &Unfinished) -> [Value; 2] {
        let (shift, object) = match self.layout {
            Layout::Flat => (1, self.cursor.ins().iadd_imm_s(address, i64::from(offset))),
            Layout::Lazy => (self.layout.index_shift(), address),
        };
        let thunk = self.cursor.ins().ushr_imm_u(head, shift);
        [self.look_up(Slot::Thunks, thunk), object]
    }

    pub(super) fn force(&mut self, register: Register, at: Register, link: Link) {
        let (known, suspension @ Unfinished { head, .. }) = self.resolve(register);
        let is_blocked = self.is_blocked(head);
        self.miss_if(is_blocked, Miss::Exit);
        self.require_room();

        let [code, object] = self.code(&suspension);
        let mut arguments = vec![object];
        let busy = match self.layout {
            Layout::Flat => {
                arguments.push(self.load(object, WORD_BYTES));
                self.store(head, object, WORD_BYTES);
                self.constant(Word::BUSY.0)
            }
            Layout::Lazy => self.cursor.ins().bor_imm_u(head, LazyWord::mark(Mark::Busy, 0).0),
        };
        self.store(busy, object, 0);
        self.save(|saved| saved == register);
        let value = self.invoke(at, link, Callee::At(code), &arguments);

        let reference = self.get(register);
        let (address, offset) = self.follow(reference, Object::Suspension);
        if self.layout == Layout::Flat {
            let done = self.constant(Word::DONE.0);
            self.store(done, address, offset);
            self.store(value, address, offset + WORD_BYTES);
        } else {
            self.store(value, address, offset);
        }
        self.state.set(register, Held::Value(value));
        self.join(known, self.here + 1);
    }

    /// A chain of suspensions that each end in the next takes one record and one update.
    pub(super) fn enter(&mut self, register: Register) {
        let (mut others, suspension) = self.resolve(register);
        let base = self.address(0);
        let link = self.load(base, 0);
        let caller = self.cursor.ins().ushr_imm_u(link, self.layout.index_shift());
        let distance = self.look_up(Slot::Updates, caller);
        for refuses in [self.is_zero(distance), self.is_blocked(suspension.head)] {
            others.push(self.fork(refuses));
        }
        self.require_fuel();

        let [code, object] = self.code(&suspension);
        let place = self.cursor.ins().isub(base, distance);
        let outer = self.load(place, 0);
        self.store(outer, object, 0);
        self.jump_to(Callee::At(code), &[object]);
        self.join(others, self.here + 1);
    }

    /// Reads what a suspension captured, from the arguments of its function.
    pub(super) fn unpack(&mut self, arguments: &[Value]) {
        for register in 1..=self.routine.formals.len() as Register {
            if self.live.before(0, register) {
                let word = match arguments {
                    &[_, first] if register == 1 => first,
                    _ => self.load(arguments[0], register as i32 * WORD_BYTES),
                };
                self.state.set(register, Held::Value(word));
                self.tidy();
            }
        }
    }
}
