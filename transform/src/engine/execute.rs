//! What each instruction does.

use super::Arithmetic;
use super::code::{Immediate, Instruction as I, Register};
use super::machine::{Stop, Then};
use super::threaded::{Flow, Frame, Threaded};
use super::word::{Object, Word};
use educt_semantics::names::Var;
use educt_semantics::op::Op;

/// An instruction with these operands that does `$work` to the current frame `$f`.
macro_rules! threaded {
    ($([$op:ident])? $($operand:ident),* => |$f:ident| $work:expr) => {
        Threaded::new(&[$($operand as u32),*], [$($op,)? Op::If][0], |core, record, this, next, left| {
            let [$($operand,)* ..] = this.operands;
            $(let $op = this.op;)?
            let mut $f = Frame { core, record, next };
            let flow = $work;
            $f.proceed(flow, left)
        })
    };
}

macro_rules! compute {
    ($op:ident, $to:ident, $a:ident, $b:ident: $operand:ident) => {
        threaded!($to, $a, $b => |f| f.compute(Op::$op, $to, f.get($a), f.$operand($b)))
    };
}

macro_rules! jump_if {
    ($op:ident, $a:ident, $b:ident: $operand:ident, $address:ident) => {
        threaded!($a, $b, $address => |f| f.jump_if(Op::$op, f.get($a), f.$operand($b), $address))
    };
}

/// An instruction as a function that does it and goes on to the next.
pub(super) fn thread<A: Arithmetic>(instruction: I) -> Threaded<A> {
    match instruction {
        I::Move(to, from) => threaded!(to, from => |f| f.set(to, f.get(from))),
        I::Load(to, Word(low)) => {
            let high = low >> 32;
            threaded!(to, low, high => |f| f.set(to, Word(i64::from(high) << 32 | i64::from(low))))
        }
        I::Static(to, index) => {
            threaded!(to, index => |f| f.set(to, f.core.statics[index as usize]))
        }

        I::Add(to, a, b) => compute!(Add, to, a, b: get),
        I::Sub(to, a, b) => compute!(Sub, to, a, b: get),
        I::Mul(to, a, b) => compute!(Mul, to, a, b: get),
        I::Div(to, a, b) => compute!(Div, to, a, b: get),
        I::Mod(to, a, b) => compute!(Mod, to, a, b: get),
        I::AddImmediate(to, a, b) => compute!(Add, to, a, b: immediate),
        I::SubImmediate(to, a, b) => compute!(Sub, to, a, b: immediate),
        I::MulImmediate(to, a, b) => compute!(Mul, to, a, b: immediate),
        I::DivImmediate(to, a, b) => compute!(Div, to, a, b: immediate),
        I::ModImmediate(to, a, b) => compute!(Mod, to, a, b: immediate),
        I::Binary(op, to, a, b) => {
            threaded!([op] to, a, b => |f| f.compute(op, to, f.get(a), f.get(b)))
        }
        I::Neg(to, a) => threaded!(to, a => |f| f.compute(Op::Sub, to, Word(0), f.get(a))),
        I::Not(to, a) => {
            threaded!(to, a => |f| f.truth(a).and_then(|a| f.set(to, Word::truth(!a))))
        }
        I::Hd(to, list) => threaded!(to, list => |f| f.take_apart(Op::Hd, to, f.get(list))),
        I::Tl(to, list) => threaded!(to, list => |f| f.take_apart(Op::Tl, to, f.get(list))),
        I::Cons(to, head, tail) => {
            threaded!(to, head, tail => |f| f.cons(to, [f.get(head), f.get(tail)]))
        }

        I::Jump(to) | I::TailCall(to) => threaded!(to => |f| f.jump(true, to)),
        I::JumpIf(truth, a, to) => {
            threaded!(truth, a, to => |f| f.truth(a).and_then(|a| f.jump(u32::from(a) == truth, to)))
        }
        I::JumpEq(a, b, to) => jump_if!(Eq, a, b: get, to),
        I::JumpNe(a, b, to) => jump_if!(Ne, a, b: get, to),
        I::JumpLt(a, b, to) => jump_if!(Lt, a, b: get, to),
        I::JumpLe(a, b, to) => jump_if!(Le, a, b: get, to),
        I::JumpEqImmediate(a, b, to) => jump_if!(Eq, a, b: immediate, to),
        I::JumpNeImmediate(a, b, to) => jump_if!(Ne, a, b: immediate, to),
        I::JumpLtImmediate(a, b, to) => jump_if!(Lt, a, b: immediate, to),
        I::JumpLeImmediate(a, b, to) => jump_if!(Le, a, b: immediate, to),
        I::JumpGtImmediate(a, b, to) => jump_if!(Gt, a, b: immediate, to),
        I::JumpGeImmediate(a, b, to) => jump_if!(Ge, a, b: immediate, to),

        I::Call(at, address) => threaded!(at, address => |f| f.enter(at, address)),
        I::Return(from) => threaded!(from => |f| f.leave(f.get(from))),
        I::Suspend(to, thunk) => threaded!(to, thunk => |f| f.suspend(to, thunk)),
        I::Speculate(op, to, a, b) => {
            threaded!([op] to, a, b => |f| f.speculate(op, to, f.get(a), f.get(b)))
        }
        I::Force(register, at) => threaded!(register, at => |f| f.force(register, at)),
        I::Redeem(cell) => threaded!(cell => |f| f.take_apart(Op::Hd, cell, f.get(cell))),
        I::Update(register, from) | I::Fulfil(register, from) => {
            threaded!(register, from => |f| f.update(register, f.get(from)))
        }
        I::Unbound(Var(input)) => threaded!(input => |f| f.stop(Stop::Unbound(Var(input)))),
        I::Halt(from) => threaded!(from => |f| f.stop(Stop::Halt(f.get(from)))),
    }
}

/// Stands in for the first instruction of a routine that has machine code.
pub(super) fn gate<A>() -> Threaded<A> {
    Threaded::new(&[], Op::If, |core, record, _, next, left| {
        Frame { core, record, next: next - 1 }.stop(Stop::Pause).unwrap_or(left + 1)
    })
}

/// Stops a branch from becoming a conditional move, which a processor cannot run ahead of.
#[cold]
#[inline]
fn keep_branch() {}

impl<A: Arithmetic> Frame<'_, '_, A> {
    #[inline(always)]
    fn get(&self, register: Register) -> Word {
        self.record[register as usize].get()
    }

    #[inline(always)]
    fn immediate(&self, bits: u32) -> Word {
        Word((bits as Immediate).into())
    }

    #[inline(always)]
    fn set(&mut self, register: Register, word: Word) -> Flow {
        self.record[register as usize].set(word);
        Some(())
    }

    #[inline(always)]
    fn truth(&mut self, register: Register) -> Option<bool> {
        match self.get(register) {
            truth @ (Word::FALSE | Word::TRUE) => Some(truth == Word::TRUE),
            other => self.stop(Stop::Condition(other)),
        }
    }

    #[inline(always)]
    fn compute(&mut self, op: Op, to: Register, a: Word, b: Word) -> Flow {
        match self.core.arithmetic.apply(op, a, b) {
            Some(word) => self.set(to, word),
            None => self.stop(Stop::Slow(op, [a, b], Then::Store(to))),
        }
    }

    #[inline(always)]
    fn jump(&mut self, taken: bool, address: u32) -> Flow {
        if taken {
            self.next = address as usize;
        } else {
            keep_branch();
        }
        Some(())
    }

    #[inline(always)]
    fn jump_if(&mut self, op: Op, a: Word, b: Word, address: u32) -> Flow {
        match self.core.arithmetic.apply(op, a, b) {
            Some(truth) => self.jump(truth == Word::TRUE, address),
            None => self.stop(Stop::Slow(op, [a, b], Then::Jump(address))),
        }
    }

    /// The head or the tail of a list that has elements.
    #[inline(always)]
    fn part(&self, op: Op, list: Word) -> Option<Word> {
        Some(self.core.heap.words[list.index(Object::Cell)? + usize::from(op == Op::Tl)])
    }

    #[inline(always)]
    fn take_apart(&mut self, op: Op, to: Register, list: Word) -> Flow {
        match self.part(op, list) {
            Some(part) => self.set(to, part),
            None => self.stop(Stop::Slow(op, [list; 2], Then::Store(to))),
        }
    }

    #[inline(always)]
    fn cons(&mut self, to: Register, cell: [Word; 2]) -> Flow {
        if !cell[1].is_list() {
            return self.stop(Stop::Slow(Op::Cons, cell, Then::Store(to)));
        }
        match self.core.heap.cons(cell) {
            Some(list) => self.set(to, list),
            None => self.stop(Stop::Full(cell.len())),
        }
    }

    #[inline(always)]
    fn enter(&mut self, at: Register, address: u32) -> Flow {
        self.set(at, Word::pair(at, self.next as u32));
        (self.record, self.next) = (&self.record[at as usize..], address as usize);
        if self.record.len() < self.core.record_size { self.stop(Stop::Pause) } else { Some(()) }
    }

    #[inline(always)]
    fn leave(&mut self, value: Word) -> Flow {
        let (at, address) = self.record[0].replace(value).as_pair();
        (self.record, self.next) = (&self.core.stack[self.base() - at..], address);
        Some(())
    }

    #[inline(always)]
    fn suspend(&mut self, to: Register, thunk: u32) -> Flow {
        match self.core.heap.suspend(thunk, self.record, self.core.code) {
            Ok(suspension) => self.set(to, suspension),
            Err(size) => self.stop(Stop::Full(size)),
        }
    }

    /// The value of a word, unless it is a suspension that has none yet.
    #[inline(always)]
    fn known(&self, word: Word) -> Option<Word> {
        let Some(index) = word.index(Object::Suspension) else { return Some(word) };
        let words = &self.core.heap.words;
        (words[index] == Word::DONE).then(|| words[index + 1])
    }

    #[inline(always)]
    fn speculate(&mut self, op: Op, to: Register, a: Word, b: Word) -> Flow {
        let (Some(a), Some(b)) = (self.known(a), self.known(b)) else { return Some(()) };
        let value = match op {
            Op::Hd | Op::Tl => self.part(op, a),
            Op::Cons if b.is_list() => {
                self.cons(to, [a, b])?;
                Some(self.get(to))
            }
            Op::Not => matches!(a, Word::FALSE | Word::TRUE).then(|| Word::truth(a == Word::FALSE)),
            Op::Neg => self.core.arithmetic.apply(Op::Sub, Word(0), a),
            _ => self.core.arithmetic.apply(op, a, b),
        };
        let Some(value) = value else { return Some(()) };
        self.next += 1;
        self.set(to, value)
    }

    #[inline(always)]
    fn force(&mut self, register: Register, at: Register) -> Flow {
        let heap = &mut *self.core.heap;
        let Some(index) = self.record[register as usize].get().index(Object::Suspension) else {
            self.next += 1;
            return Some(());
        };
        match (heap.words[index], heap.words[index + 1]) {
            (Word::DONE, value) => {
                self.next += 1;
                self.set(register, value)
            }
            (Word::BUSY, thunk) => self.stop(Stop::Cycle(thunk.as_pair().0)),
            _ => {
                let entry = heap.resume(index, &self.record[at as usize..], self.core.code);
                self.enter(at, entry)
            }
        }
    }

    #[inline(always)]
    fn update(&mut self, register: Register, value: Word) -> Flow {
        if let Some(index) = self.get(register).index(Object::Suspension) {
            self.core.heap.words[index..index + 2].copy_from_slice(&[Word::DONE, value]);
        }
        self.set(register, value)
    }
}
