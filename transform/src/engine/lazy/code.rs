//! The code of the register machine.
//!
//! Register 0 of a record is the link to its caller, and the formals or the captured values follow.
//! A jump goes only forwards and stays within its unit, so every loop is a tail call.

use super::word::Word;
use educt_semantics::diagnostic::Origin;
use educt_semantics::haskell::primitive::{Operator, Primitive};
use educt_semantics::haskell::types::Con;
use educt_semantics::names::Name;
use educt_semantics::value::Number;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

pub(super) type Register = u32;
pub(super) type Address = u32;

/// A run of [`Code::lists`], which holds registers and addresses.
#[derive(Clone, Copy, Debug)]
pub(super) struct List {
    pub start: u32,
    pub length: u32,
}

/// The orderings that satisfy a comparison, one bit each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Comparison(u8);

impl Comparison {
    pub fn of(op: Operator) -> Option<Self> {
        Some(Self(match op {
            Operator::Lt => 0b001,
            Operator::Eq => 0b010,
            Operator::Le => 0b011,
            Operator::Gt => 0b100,
            Operator::Ne => 0b101,
            Operator::Ge => 0b110,
            _ => return None,
        }))
    }

    #[inline(always)]
    pub fn holds(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }
}

/// An operand of arithmetic, a test or a `Return` has been computed. Any other may be a suspension.
#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Move {
        to: Register,
        from: Register,
    },
    Load {
        to: Register,
        word: Word,
    },
    Static {
        to: Register,
        index: u32,
    },
    Construct {
        to: Register,
        k: Con,
        fields: List,
    },
    Suspend {
        to: Register,
        entry: Address,
        captures: List,
    },
    /// Captures again, once all the suspensions of a recursive `let` exist.
    Tie {
        suspension: Register,
        captures: List,
    },

    Add {
        to: Register,
        a: Register,
        b: Register,
    },
    AddSmall {
        to: Register,
        a: Register,
        b: i32,
    },
    Compute {
        op: Operator,
        to: Register,
        a: Register,
        b: Register,
    },
    Narrow {
        to: Register,
        a: Register,
    },
    /// Computes ahead of need, if the operands are known and they and the result are small.
    Try {
        op: Operator,
        to: Register,
        a: Register,
        b: Register,
        otherwise: Address,
    },

    Jump {
        to: Address,
    },
    Test {
        test: Comparison,
        a: Register,
        b: Register,
        otherwise: Address,
    },
    TestSmall {
        test: Comparison,
        a: Register,
        b: i32,
        otherwise: Address,
    },
    /// If `data` is built by `k`, copies its fields to the registers from `to` on.
    Match {
        data: Register,
        k: Con,
        to: Register,
        fields: u32,
        otherwise: Address,
    },
    /// Jumps by the distance of the constructor from `first`, or goes on if that is off the table.
    Switch {
        data: Register,
        first: Con,
        table: List,
    },

    /// The callee's record starts at the register `at`, which gets the result.
    Call {
        at: Register,
        entry: Address,
        arguments: List,
    },
    /// The arguments can be copied to the formals in order.
    TailCall {
        entry: Address,
        arguments: List,
    },
    Return {
        from: Register,
    },
    /// Calls a suspension's code. If the value is known, it skips the `Update` that comes next.
    Force {
        value: Register,
        at: Register,
    },
    Update {
        value: Register,
        at: Register,
    },
    /// Returns a value that is known. If the caller is about to update a suspension, a pending one
    /// takes over this record and shares that update. Otherwise it goes on.
    Enter {
        value: Register,
    },
    Fail {
        message: Option<Register>,
    },
    Halt {
        from: Register,
    },
}

/// What is in the heap from the start.
pub(super) enum Static {
    Global(Address),
    Number(Number),
    /// Constant data, with the fields of each constructor before it.
    Data(Vec<Piece>),
}

#[derive(Clone, Copy)]
pub(super) enum Piece {
    Word(Word),
    /// The static of this index.
    Global(u32),
    Construct(Con),
}

/// The code of one function, global or suspension.
pub(super) struct Unit {
    pub entry: Address,
    pub name: Name,
    /// How many formals it has, or how many values it captures.
    pub inputs: usize,
}

#[derive(Default)]
pub(super) struct Code {
    /// The first three compute register 1 and halt.
    pub instructions: Vec<Instruction>,
    pub lists: Vec<u32>,
    /// In the order of their addresses.
    pub units: Vec<Unit>,
    /// The first is the result.
    pub statics: Vec<Static>,
    /// The primitive behind each instruction that may leave its fast path.
    pub primitives: FxHashMap<Address, Primitive>,
    /// Where each instruction that may fail was written.
    pub origins: FxHashMap<Address, Origin>,
    /// How many fields each constructor has, if the program builds it.
    pub arities: Vec<u32>,
    /// The registers of the largest record.
    pub record_size: usize,
}

impl Instruction {
    /// The address that it holds, if it has one of its own.
    pub fn address(&mut self) -> Option<&mut Address> {
        match self {
            Self::Suspend { entry, .. }
            | Self::Call { entry, .. }
            | Self::TailCall { entry, .. } => Some(entry),
            Self::Jump { to: otherwise }
            | Self::Try { otherwise, .. }
            | Self::Test { otherwise, .. }
            | Self::TestSmall { otherwise, .. }
            | Self::Match { otherwise, .. } => Some(otherwise),
            _ => None,
        }
    }

    /// Whether the next instruction can follow it.
    pub fn goes_on(self) -> bool {
        !matches!(
            self,
            Self::Jump { .. }
                | Self::TailCall { .. }
                | Self::Return { .. }
                | Self::Fail { .. }
                | Self::Halt { .. }
        )
    }
}

impl List {
    #[inline(always)]
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.length as usize
    }
}

impl Code {
    /// The place among the units of the one that holds `address`.
    pub fn unit(&self, address: usize) -> usize {
        self.units.partition_point(|unit| unit.entry as usize <= address) - 1
    }

    /// The constructor and the field, if the suspension at `entry` only selects that from its one capture.
    pub fn selection(&self, entry: usize) -> Option<(Con, usize)> {
        use Instruction::{Enter, Force, Match};
        let ([Force { value: 1, .. }, _, rest @ ..] | rest) = &self.instructions[entry..];
        match *rest {
            [Match { data: 1, k, to, .. }, Enter { value }, ..] if value >= to => {
                Some((k, (value - to) as usize))
            }
            _ => None,
        }
    }

    pub fn listing(&self) -> impl Iterator<Item = String> {
        self.instructions.iter().enumerate().map(|(address, instruction)| {
            let unit = &self.units[self.unit(address)];
            let name = if unit.entry as usize == address { unit.name.as_str() } else { "" };
            let mut text = format!("{instruction:?}");
            if let Instruction::Construct { fields: list, .. }
            | Instruction::Suspend { captures: list, .. }
            | Instruction::Tie { captures: list, .. }
            | Instruction::Switch { table: list, .. }
            | Instruction::Call { arguments: list, .. }
            | Instruction::TailCall { arguments: list, .. } = instruction
            {
                text =
                    text.replace(&format!("{list:?}"), &format!("{:?}", &self.lists[list.range()]));
            }
            format!("{name:12} {address:5}  {text}")
        })
    }
}
