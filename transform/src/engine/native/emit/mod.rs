//! From a routine to a function of Cranelift.
//!
//! A function takes its first arguments, the fuel and the address of its record. It returns a word,
//! the address of a record and the fuel. Fuel below zero means that every caller must return the
//! same three at once. That loses nothing, since a caller has all that it needs in its record.

mod arithmetic;
mod calls;
mod control;
mod objects;
mod record;
mod suspensions;

use super::ir::{Label, Layout, Op, Routine};
use super::liveness::Liveness;
use super::run::{Context, Slot};
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, Function, InstBuilder, MemFlagsData, Value};
use record::{Held, State};
use rustc_hash::FxHashMap;

pub(super) use calls::trampoline;

const WORD_BYTES: i32 = size_of::<i64>() as i32;

struct Emitter<'a> {
    cursor: FuncCursor<'a>,
    context: &'a Context,
    layout: Layout,
    /// The routine, with its index and the index of the current step.
    routine: &'a Routine,
    index: usize,
    here: usize,
    live: &'a Liveness,
    state: State,
    /// Whether the current block is still open.
    is_reachable: bool,
    /// The open blocks that go on at each label still to come.
    edges: FxHashMap<Label, Vec<(Block, State)>>,
    /// Where a tail call of the routine itself goes.
    head: Option<Block>,
    /// The integer of each word that was made by doubling it.
    halves: FxHashMap<Value, Value>,
    /// Returns what a callee returned.
    unwind: Option<Block>,
}

pub(super) fn routine(
    routine: &mut Routine,
    index: usize,
    layout: Layout,
    context: &Context,
    into: &mut Function,
) {
    let (live, routine) = (Liveness::of(routine), &*routine);
    let count = calls::parameters(routine, layout);
    into.signature = calls::signature(count);
    let mut cursor = FuncCursor::new(into);
    let (state, arguments) = calls::receive(calls::entry_block(&mut cursor), count);
    let mut emitter = Emitter {
        cursor,
        context,
        layout,
        routine,
        index,
        here: 0,
        live: &live,
        state,
        is_reachable: true,
        edges: FxHashMap::default(),
        head: None,
        halves: FxHashMap::default(),
        unwind: None,
    };
    emitter.prologue(&arguments);
    for (here, step) in routine.steps.iter().enumerate() {
        emitter.here = here;
        if let Op::Label(label) = step.op {
            let edges = emitter.edges.remove(&label).unwrap_or_default();
            emitter.join(edges, here);
        } else if emitter.is_reachable {
            let follows = here.checked_sub(1).map(|before| routine.steps[before].address);
            emitter.state.uncharged += u32::from(follows != Some(step.address));
            emitter.tidy();
            emitter.op(&step.op);
        }
    }
}

impl Emitter<'_> {
    fn op(&mut self, op: &Op) {
        match *op {
            Op::Label(_) | Op::Hold(..) | Op::Unknown(_) => {}
            Op::Jump(label) => {
                let edge = self.leave();
                self.edges.entry(label).or_default().push(edge);
            }
            Op::Branch(test, label) => self.jump_if(test, label),
            Op::Switch(data, first, ref labels) => self.switch(data, first, labels),
            Op::Set(to, from) => {
                let word = self.held(from);
                self.state.set(to, word);
            }
            Op::SetAll(first, ref operands) => {
                let words = Vec::from_iter(operands.iter().map(|&from| self.held(from)));
                (first..).zip(words).for_each(|(to, word)| self.state.set(to, word));
            }
            Op::Static(to, index, _) => {
                let statics = self.read(Slot::Statics);
                let word = self.load(statics, index as i32 * WORD_BYTES);
                self.state.set(to, Held::Value(word));
            }
            Op::Require(register, need, miss) => self.require(register, need, miss),
            Op::Comparable(a, b, miss) => self.comparable(a, b, miss),
            Op::Compute(to, op, operands, bounds, miss) => {
                let word = self.compute(op, operands, bounds, miss);
                self.state.set(to, Held::Value(word));
            }
            Op::Choose(to, test, words) => {
                let (holds, [yes, no]) = (self.test(test), words.map(|word| self.constant(word)));
                let word = self.cursor.ins().select(holds, yes, no);
                self.state.set(to, Held::Value(word));
            }
            Op::Field(to, object, index, _) => self.field(to, object, index),
            Op::Allocate(to, bits, ref words) => self.allocate(to, bits, words),
            Op::Overwrite(suspension, first, ref words) => self.overwrite(suspension, first, words),
            Op::Peek(register) => self.peek(register),
            Op::Force(register, at, link) => self.force(register, at, link),
            Op::Enter(register) => self.enter(register),
            Op::Call(at, link, callee, ref arguments) => self.call(at, link, callee, arguments),
            Op::TailCall(callee, ref arguments) => self.tail_call(callee, arguments),
            Op::Return(from) => self.give_back(from),
            Op::Exit(..) => {
                let checkpoint = self.checkpoint();
                self.cursor.ins().jump(checkpoint, &[]);
                self.is_reachable = false;
            }
        }
    }

    fn block(&mut self) -> Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        block
    }

    /// A block that seldom runs, filled at once. The current block stays open.
    fn cold_block(&mut self, fill: impl FnOnce(&mut Self, Block)) -> Block {
        let (position, block) = (self.cursor.position(), self.block());
        self.cursor.func.layout.set_cold(block);
        self.cursor.goto_bottom(block);
        fill(self, block);
        self.cursor.set_position(position);
        block
    }

    fn parameter(&mut self, block: Block) -> Value {
        self.cursor.func.dfg.append_block_param(block, I64)
    }

    fn constant(&mut self, word: i64) -> Value {
        self.cursor.ins().iconst(I64, word)
    }

    fn load(&mut self, address: Value, offset: i32) -> Value {
        self.cursor.ins().load(I64, MemFlagsData::trusted(), address, offset)
    }

    fn store(&mut self, word: Value, address: Value, offset: i32) {
        self.cursor.ins().store(MemFlagsData::trusted(), word, address, offset);
    }

    /// The address of the word of this index in an array.
    fn element(&mut self, array: Value, index: Value) -> Value {
        let offset = self.cursor.ins().ishl_imm_u(index, i64::from(WORD_BYTES.ilog2()));
        self.cursor.ins().iadd(array, offset)
    }

    /// The address of the context, and the offset of one of its slots.
    fn slot(&mut self, slot: Slot) -> (Value, i32) {
        (self.constant(self.context.address()), self.context.index(slot) as i32 * WORD_BYTES)
    }

    fn read(&mut self, slot: Slot) -> Value {
        let (context, offset) = self.slot(slot);
        self.load(context, offset)
    }

    /// An entry of the table that starts at a slot.
    fn look_up(&mut self, table: Slot, index: Value) -> Value {
        let (context, offset) = self.slot(table);
        let address = self.element(context, index);
        self.load(address, offset)
    }
}
