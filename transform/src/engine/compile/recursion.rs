//! Code for locals that refer to one another.
//!
//! A suspension copies what it reads when it is made, so it cannot copy itself or a later one. It
//! copies a promise instead: a suspension that is never run, and is given its value by a `Fulfil`.
//! That value is a list cell whose head is the real suspension, since no value may be a suspension.

use super::{Assembly, Routine};
use crate::engine::Word;
use crate::engine::code::Instruction as I;
use crate::optimise::{Kind, Local, Locals, Member, Node};
use smallvec::SmallVec;

impl Assembly<'_> {
    /// Takes a register for each local of a `Letrec`.
    pub(super) fn bind_group(&mut self, group: Node) {
        let (records, mut promised) = (self.records, self.records.declared(group));
        let label = self.label();
        let promise = self.add_thunk(label, &[], self.name);
        // Stuck, so that no attempt ahead of need can give a promise a value of its own.
        let stuck = Kind::Input(self.name).into();
        self.thunks.push(Routine::new(label, SmallVec::new(), Locals::NONE, stuck));
        for Member { local, .. } in records.members(group) {
            let register = self.reserve();
            self.emit(I::Suspend(register, promise));
            self.registers[local as usize] = register;
            self.evaluated.set(local, false);
        }
        let (suspension, cell) = (self.reserve(), self.reserve());
        for Member { local, name, definition } in records.members(group) {
            let (label, formals) = (self.label(), self.free.of(records, definition));
            let thunk = self.add_thunk(label, &formals, name);
            let routine = Routine::new(label, formals, self.evaluated.clone(), definition);
            self.thunks.push(Routine { promised: promised.clone(), ..routine });
            let register = self.registers[local as usize];
            self.code.instructions.extend([
                I::Suspend(suspension, thunk),
                I::Load(cell, Word::NIL),
                I::Cons(cell, suspension, cell),
                I::Fulfil(register, cell),
                I::Move(register, suspension),
            ]);
            promised.set(local, false);
        }
        self.top = suspension;
    }

    /// Replaces each promise among the `formals` of a suspension by what was promised.
    pub(super) fn redeem(&mut self, formals: &[Local], promised: &Locals) {
        for &local in formals.iter().filter(|&&local| promised.has(local)) {
            let register = self.registers[local as usize];
            self.force(register);
            self.emit(I::Redeem(register));
        }
    }
}
