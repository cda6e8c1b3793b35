//! The compact form that the machine runs.

use super::Word;
use educt_semantics::diagnostic::Origin;
use educt_semantics::names::Var;
use educt_semantics::op::Op;
use educt_semantics::value::Value;

/// A place in the current record. Register 0 says where to return to; the formals follow it.
pub(super) type Register = u32;

/// A place in the code. While the code is compiled it is a label instead.
pub(super) type Address = u32;

/// A [`Word`] that fits in an instruction.
pub(super) type Immediate = i32;

/// An instruction. A result goes to the first register named.
#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Move(Register, Register),
    Load(Register, Word),
    /// Loads one of [`Code::statics`].
    Static(Register, u32),

    Add(Register, Register, Register),
    Sub(Register, Register, Register),
    Mul(Register, Register, Register),
    Div(Register, Register, Register),
    Mod(Register, Register, Register),
    AddImmediate(Register, Register, Immediate),
    SubImmediate(Register, Register, Immediate),
    MulImmediate(Register, Register, Immediate),
    DivImmediate(Register, Register, Immediate),
    ModImmediate(Register, Register, Immediate),
    /// Any other operator on two values.
    Binary(Op, Register, Register, Register),
    Neg(Register, Register),
    Not(Register, Register),
    Hd(Register, Register),
    Tl(Register, Register),
    Cons(Register, Register, Register),

    Jump(Address),
    /// Jumps if the register holds this truth value.
    JumpIf(bool, Register, Address),
    JumpEq(Register, Register, Address),
    JumpNe(Register, Register, Address),
    JumpLt(Register, Register, Address),
    JumpLe(Register, Register, Address),
    JumpEqImmediate(Register, Immediate, Address),
    JumpNeImmediate(Register, Immediate, Address),
    JumpLtImmediate(Register, Immediate, Address),
    JumpLeImmediate(Register, Immediate, Address),
    JumpGtImmediate(Register, Immediate, Address),
    JumpGeImmediate(Register, Immediate, Address),

    /// Makes a record that starts at this register, which gets the result. The arguments follow it.
    Call(Register, Address),
    /// Goes on in the same record, whose formals have been replaced.
    TailCall(Address),
    Return(Register),
    /// Makes a suspension of one of [`Code::thunks`].
    Suspend(Register, u32),
    /// Skips the next instruction, if the operands have values and the operator's fast path takes them.
    Speculate(Op, Register, Register, Register),
    /// If the first register holds a suspension with no value yet, calls it in a record at the
    /// second. Otherwise it skips the `Update` that follows.
    Force(Register, Register),
    /// Gives the suspension in the first register the value in the second.
    Update(Register, Register),
    /// Gives the promise in the first register its value: a cell whose head is what was promised.
    Fulfil(Register, Register),
    /// Replaces the value of a promise by what was promised, which may be a suspension.
    Redeem(Register),
    /// Is stuck on an input that has no value.
    Unbound(Var),
    /// Ends the run with the value in a register.
    Halt(Register),
}

impl Instruction {
    /// The address in it, if it has one.
    pub fn address_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump(to)
            | Self::JumpIf(.., to)
            | Self::JumpEq(.., to)
            | Self::JumpNe(.., to)
            | Self::JumpLt(.., to)
            | Self::JumpLe(.., to)
            | Self::JumpEqImmediate(.., to)
            | Self::JumpNeImmediate(.., to)
            | Self::JumpLtImmediate(.., to)
            | Self::JumpLeImmediate(.., to)
            | Self::JumpGtImmediate(.., to)
            | Self::JumpGeImmediate(.., to)
            | Self::Call(_, to)
            | Self::TailCall(to) => Some(to),
            _ => None,
        }
    }
}

/// The code of a suspension.
pub(super) struct Thunk {
    pub entry: Address,
    /// The part of [`Code::captures`] that it copies from the record that suspends it. It gets
    /// them back as its formals.
    pub captures: std::ops::Range<usize>,
    /// The function or global that it is in.
    pub name: Var,
}

/// What is in the heap from the start.
pub(super) enum Static {
    Constant(Value),
    /// A suspension of this thunk.
    Global(u32),
}

/// Where the code forces the suspension in register 1, and halts with its value.
pub(super) const FORCE_AND_HALT: usize = 1;

/// A compiled program. It starts at address 0, which loads `result`.
#[derive(Default)]
pub(super) struct Code {
    pub instructions: Vec<Instruction>,
    /// The operator as written, for each address where one can be stuck, in order.
    pub sources: Vec<(Address, Op, Origin)>,
    /// The address of each function and thunk, in order, and how many formals it has.
    pub routines: Vec<(Address, u32)>,
    pub thunks: Vec<Thunk>,
    pub captures: Vec<Register>,
    pub statics: Vec<Static>,
    /// The most registers that any record has.
    pub record_size: usize,
}
