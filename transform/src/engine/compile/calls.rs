//! Code that makes records: calls, tail calls and suspensions.

use super::{Assembly, Routine, Target};
use crate::engine::Event;
use crate::engine::code::{Instruction as I, Register, Static};
use crate::optimise::{Fun, Kind, Node};
use smallvec::{SmallVec, smallvec};

impl Assembly<'_> {
    pub(super) fn call(&mut self, f: Fun, arguments: &[Node], to: Register) {
        let record = self.reserve();
        for (position, &argument) in arguments.iter().enumerate() {
            self.argument(argument, self.strict.formal(f, position), self.top);
            self.reserve();
        }
        self.emit(I::Call(record, f));
        self.deliver(record, Target::Register(to));
    }

    /// The arguments replace the current record's values. One whose place a later argument still
    /// reads waits in a free register.
    pub(super) fn tail_call(&mut self, f: Fun, arguments: &[Node]) {
        self.note(Event::TailCall);
        let mut last_reader: SmallVec<[usize; 8]> = smallvec![0; arguments.len() + 1];
        for (position, &argument) in arguments.iter().enumerate().skip(1) {
            for local in self.free.of(self.records, argument) {
                if let Some(last) = last_reader.get_mut(self.registers[local as usize] as usize) {
                    *last = position;
                }
            }
        }
        while self.top as usize <= arguments.len() {
            self.reserve();
        }
        let mut waiting = SmallVec::<[I; 4]>::new();
        for (position, &argument) in arguments.iter().enumerate() {
            let (place, strict) = (position as Register + 1, self.strict.formal(f, position));
            let stays = matches!(argument.kind, Kind::Local(local) if self.registers[local as usize] == place);
            if stays || (self.compiler.may_overwrite)(position, last_reader[place as usize]) {
                self.argument(argument, strict, place);
            } else {
                self.argument(argument, strict, self.top);
                waiting.push(I::Move(place, self.reserve()));
            }
        }
        self.code.instructions.extend(waiting);
        self.emit(I::TailCall(f));
    }

    /// Puts the value of `node` in a register if it is `needed`, and otherwise perhaps a suspension.
    /// Returns whether it is sure to be the value.
    pub(super) fn argument(&mut self, node: Node, needed: bool, to: Register) -> bool {
        let operands = self.records.operands(node);
        if needed || (self.compiler.is_total)(node.kind, operands) {
            self.note(Event::Strict);
            self.expression(node, Target::Register(to));
            return true;
        }
        match (node.kind, operands) {
            (Kind::Local(local), _) => {
                self.deliver(self.registers[local as usize], Target::Register(to))
            }
            (Kind::Call(global), []) => self.global(global, to),
            _ if self.is_cheap(node) => self.speculate(node, to),
            _ => self.suspend(node, to),
        }
        false
    }

    /// Loads a global, which is a suspension until it is first needed.
    pub(super) fn global(&mut self, global: Fun, to: Register) {
        let index = self.globals[global as usize].unwrap_or_else(|| {
            let thunk = self.add_thunk(global, &[], self.records.function(global).name);
            self.add_static(Static::Global(thunk))
        });
        self.globals[global as usize] = Some(index);
        self.emit(I::Static(to, index));
    }

    /// A suspension takes a copy of the values that it reads, so it does not keep its record alive.
    pub(super) fn suspend(&mut self, body: Node, to: Register) {
        self.note(Event::Suspend);
        let (label, formals) = (self.label(), self.free.of(self.records, body));
        let thunk = self.add_thunk(label, &formals, self.name);
        self.thunks.push(Routine::new(label, formals, self.evaluated.clone(), body));
        self.emit(I::Suspend(to, thunk));
    }
}
