//! The form in which both machines hand their code to the native tier.
//!
//! An instruction becomes a few operations on the same registers. Those that can hand over to the
//! interpreter come before any that changes a register's value, and together they read every register
//! that the instruction reads. So the interpreter can always start the instruction again.

use super::Sorts;
use super::bounds::Bounds;

pub type Register = u32;

/// Jumps go only forwards.
pub type Label = u32;

/// How a machine's references and suspensions are laid out.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// For NVIL and DE.
    Flat,
    /// For the Haskell subset.
    Lazy,
}

pub struct Program {
    pub layout: Layout,
    pub routines: Vec<Routine>,
    /// How many instructions the machine's code has.
    pub addresses: usize,
    /// For each address at which a caller updates a suspension, how far before the callee's record
    /// it keeps that suspension. Only [`Op::Enter`] needs it.
    pub updates: Vec<(u32, Register)>,
}

/// The number by which a suspension names its code.
#[derive(Clone, Copy)]
pub struct Thunk(pub u32);

/// The code of a function or a suspension.
pub struct Routine {
    pub entry: u32,
    pub thunk: Option<Thunk>,
    /// Whether it is a global, which runs at most once.
    pub is_global: bool,
    /// What each formal or captured value can be. They are in the registers from 1 on.
    pub formals: Vec<Sorts>,
    pub steps: Vec<Step>,
}

#[derive(Clone)]
pub struct Step {
    pub op: Op,
    /// The instruction that it is part of.
    pub address: u32,
    /// The register at which that instruction's record starts: 0 unless its call was expanded.
    pub frame: Register,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    Register(Register),
    Word(i64),
}

/// What happens off a fast path.
#[derive(Clone, Copy)]
pub enum Miss {
    /// The interpreter takes over.
    Exit,
    Jump(Label),
    /// The interpreter takes over, and may then jump there.
    Rarely(Label),
}

/// What an operation asks of a word.
#[derive(Clone, Copy)]
pub enum Need {
    Small,
    Truth,
    Cell,
    List,
    /// Anything but a suspension.
    Value,
}

/// `Div` and `Mod` round down, and `Quot` and `Rem` towards zero.
#[derive(Clone, Copy, PartialEq)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Quot,
    Rem,
}

impl Arithmetic {
    /// What to do off the fast path when it is tried ahead of need. An overflow is so rare that it
    /// is better left out of the machine code, where the result is then sure to be small.
    pub fn miss(self, miss: Miss) -> Miss {
        match (self, miss) {
            (Self::Add | Self::Sub | Self::Mul, Miss::Jump(label)) => Miss::Rarely(label),
            _ => miss,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    /// The two words are data of different constructors.
    OtherConstructor,
}

impl Relation {
    /// What holds of two integers where this does not.
    pub fn opposite(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne | Self::OtherConstructor => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
        }
    }

    /// The same with its sides swapped.
    pub fn converse(self) -> Self {
        match self {
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            Self::Gt => Self::Lt,
            Self::Ge => Self::Le,
            Self::Eq | Self::Ne | Self::OtherConstructor => self,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Test(pub Register, pub Relation, pub Operand);

/// A result goes to the first register named.
#[derive(Clone)]
pub enum Op {
    Label(Label),
    Jump(Label),
    Branch(Test, Label),
    /// Jumps by the distance of a constructor from this one, or goes on if that is off the table.
    Switch(Register, u32, Vec<Label>),

    Set(Register, Operand),
    /// Sets the registers from this one on, all at once.
    SetAll(Register, Vec<Operand>),
    Static(Register, u32, Sorts),
    /// Does nothing, but here the interpreter would read the register, and might miss.
    Hold(Register, Miss),

    Require(Register, Need, Miss),
    /// Misses unless the words alone tell whether two values are equal.
    Comparable(Register, Register, Miss),
    /// Misses unless the result is small, and the divisor positive. The operands are small,
    /// and within the bounds.
    Compute(Register, Arithmetic, [Operand; 2], [Bounds; 2], Miss),
    /// The first word if the test holds, and otherwise the second.
    Choose(Register, Test, [i64; 2]),

    Field(Register, Register, u32, Sorts),
    /// A new object. Its reference has these low bits.
    Allocate(Register, i64, Vec<Operand>),
    /// Replaces the words of a suspension, from the one of this index on.
    Overwrite(Register, u32, Vec<Operand>),

    /// Replaces a suspension by its value, if it has one.
    Peek(Register),
    /// Replaces a suspension by its value, which is computed in a record at the second register.
    Force(Register, Register, Link),
    /// If the caller is about to update a suspension, a pending one takes over this record.
    Enter(Register),

    /// Calls the routine of this index in a record that starts at the register.
    Call(Register, Link, usize, Vec<Operand>),
    TailCall(usize, Vec<Operand>),
    Return(Operand),
    /// The interpreter takes over, and reads these. What follows is only there for the analyses.
    Exit(Vec<Operand>),
    /// The interpreter gives the register a value.
    Unknown(Register),
}

/// The first word of a record, which says where to return to.
pub type Link = i64;

/// How an operation mentions a register.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
}

impl Op {
    pub fn compute(to: Register, op: Arithmetic, operands: [Operand; 2], miss: Miss) -> Self {
        Self::Compute(to, op, operands, [Bounds::ALL; 2], miss)
    }

    /// Ends the run with ⊥, in the interpreter.
    pub fn stop(reads: Option<Register>) -> [Self; 2] {
        let reads = reads.into_iter().map(Operand::Register).collect();
        [Self::Exit(reads), Self::Return(Operand::Word(0))]
    }

    /// Visits each register that it names. One that is changed in place counts as read.
    pub fn registers(&mut self, mut visit: impl FnMut(Access, &mut Register)) {
        use std::slice::from_mut;
        let (written, read, operands): (_, [Option<&mut Register>; 2], &mut [Operand]) = match self
        {
            Self::Label(_) | Self::Jump(_) => return,
            Self::Branch(Test(a, _, b), _) => (None, [Some(a), None], from_mut(b)),
            Self::Choose(to, Test(a, _, b), _) => (Some(to), [Some(a), None], from_mut(b)),
            Self::Switch(a, ..)
            | Self::Hold(a, _)
            | Self::Require(a, ..)
            | Self::Peek(a)
            | Self::Enter(a) => (None, [Some(a), None], &mut []),
            Self::Comparable(a, b, _) => (None, [Some(a), Some(b)], &mut []),
            Self::Set(to, from) => (Some(to), [None, None], from_mut(from)),
            Self::Static(to, ..) | Self::Unknown(to) => (Some(to), [None, None], &mut []),
            Self::Compute(to, _, operands, ..) => (Some(to), [None, None], operands),
            Self::Field(to, a, ..) | Self::Force(a, to, _) => (Some(to), [Some(a), None], &mut []),
            Self::SetAll(to, operands)
            | Self::Allocate(to, _, operands)
            | Self::Call(to, .., operands) => (Some(to), [None, None], operands),
            Self::Overwrite(a, _, operands) => (None, [Some(a), None], operands),
            Self::TailCall(_, operands) | Self::Exit(operands) => (None, [None, None], operands),
            Self::Return(from) => (None, [None, None], from_mut(from)),
        };
        written.into_iter().for_each(|to| visit(Access::Write, to));
        read.into_iter().flatten().for_each(|from| visit(Access::Read, from));
        for operand in operands {
            if let Operand::Register(from) = operand {
                visit(Access::Read, from);
            }
        }
    }

    /// The labels that it places or jumps to.
    pub fn labels(&mut self) -> &mut [Label] {
        match self {
            Self::Label(label)
            | Self::Jump(label)
            | Self::Branch(_, label)
            | Self::Hold(_, Miss::Jump(label))
            | Self::Require(.., Miss::Jump(label))
            | Self::Comparable(.., Miss::Jump(label))
            | Self::Compute(.., Miss::Jump(label) | Miss::Rarely(label)) => {
                std::slice::from_mut(label)
            }
            Self::Switch(.., labels) => labels,
            _ => &mut [],
        }
    }

    /// Whether the next operation can follow it, in one tier or the other.
    pub fn goes_on(&self) -> bool {
        !matches!(self, Self::Jump(_) | Self::TailCall(..) | Self::Return(_))
    }

    /// The routine that it calls.
    pub fn callee(&self) -> Option<usize> {
        match *self {
            Self::Call(_, _, callee, _) | Self::TailCall(callee, _) => Some(callee),
            _ => None,
        }
    }
}

impl Routine {
    /// A routine from the operations of each instruction, in which a label is an address.
    pub fn new(
        addresses: std::ops::Range<u32>,
        formals: usize,
        mut lower: impl FnMut(u32, &mut Vec<Op>),
    ) -> Self {
        let (entry, mut ops, mut steps) = (addresses.start, Vec::new(), Vec::new());
        let mut targets = rustc_hash::FxHashSet::default();
        for address in addresses {
            ops.extend(targets.remove(&address).then_some(Op::Label(address)));
            let first = ops.len();
            lower(address, &mut ops);
            ops[first..].iter_mut().for_each(|op| targets.extend(op.labels().iter().copied()));
            steps.extend(ops.drain(..).map(|op| Step { op, address, frame: 0 }));
        }
        Self { entry, thunk: None, is_global: false, formals: vec![Sorts::NONE; formals], steps }
    }

    /// Makes it the code of a suspension. The interpreter makes those too, so they can hold anything.
    pub fn suspend(&mut self, thunk: Thunk) {
        self.thunk = Some(thunk);
        self.formals.fill(Sorts::ANY);
    }

    /// The size of its record, with those of the calls that were expanded.
    pub fn size(&mut self) -> usize {
        let mut size = 1 + self.formals.len();
        for Step { op, .. } in &mut self.steps {
            op.registers(|_, &mut register| size = size.max(register as usize + 1));
            if let Op::SetAll(first, operands) = op {
                size = size.max(*first as usize + operands.len());
            }
        }
        size
    }
}
