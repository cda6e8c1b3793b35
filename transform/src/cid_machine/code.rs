//! The instructions of the machine.

use super::store::{Address, Cell, Task};
use educt_semantics::cid::{Body, Func, Program};
use educt_semantics::diagnostic::Origin;
use educt_semantics::op::Op;
use educt_semantics::value::Value;

/// The position of an instruction in [`Code::instructions`].
pub(super) type Pc = u32;

/// A cell of a frame. A frame is its body's variables, then the result, then temporaries.
pub(super) type Slot = u32;

#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    Slot(Slot),
    /// One of the cells at the bottom of the store, which never move.
    Constant(Address),
}

impl Operand {
    #[inline]
    pub fn address(self, frame: Address) -> Address {
        match self {
            Self::Slot(slot) => frame + slot,
            Self::Constant(address) => address,
        }
    }
}

/// Unifies the slot `to` with what `action` gives.
#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub to: Slot,
    pub action: Action,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Take(Operand),
    /// An array of the slots at this range of [`Code::elements`].
    Elements {
        start: u32,
        length: u32,
    },
    Op(Op, [Operand; 2]),
    Array(Operand),
    Select([Operand; 2]),
    Call(Func, Operand),
    /// The first branch follows, and ends in a jump to `end`. Each gives its value to the same slot.
    Branch {
        test: Operand,
        otherwise: Pc,
        end: Pc,
    },
    /// Gives nothing.
    Jump(Pc),
}

/// A compiled body.
#[derive(Clone, Copy, Debug)]
pub(super) struct Routine<'p> {
    pub body: &'p Body,
    pub start: Pc,
    pub end: Pc,
    pub frame_size: u32,
}

impl Routine<'_> {
    pub fn result(&self) -> Slot {
        self.body.names.len() as Slot
    }
}

pub(super) struct Code<'p> {
    pub program: &'p Program,
    pub instructions: Vec<Instruction>,
    /// Where each instruction is written.
    pub origins: Vec<Origin>,
    pub elements: Vec<Slot>,
    pub constants: Vec<Cell>,
    /// The constants that do not fit in a cell.
    pub boxed: Vec<Value>,
    /// The functions in order, then the main body.
    pub routines: Vec<Routine<'p>>,
}

impl<'p> Code<'p> {
    pub fn main(&self) -> Routine<'p> {
        self.routines[self.program.functions.len()]
    }

    pub fn routine_at(&self, pc: Pc) -> &Routine<'p> {
        &self.routines[self.routines.partition_point(|routine| routine.end <= pc)]
    }

    /// The frame of a task that is a conditional. Its branches may use any slot.
    #[inline]
    pub fn frame_of(&self, task: Task) -> Option<Address> {
        let Instruction { to, action } = self.instructions[task.pc as usize];
        matches!(action, Action::Branch { .. }).then(|| task.to - to)
    }
}
