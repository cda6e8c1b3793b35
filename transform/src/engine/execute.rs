//! The inner loop. It stops for anything rare, so that its own state stays in registers.

use super::Arithmetic;
use super::code::Instruction as I;
use super::machine::{Machine, Stop, Then};
use super::word::{Object, Word};
use educt_semantics::op::Op;

/// The instructions after which the loop stops at the next call, so that fuel can be charged.
const STRETCH: u64 = 1 << 12;

impl Machine<'_> {
    /// Runs until something stops it, and says how many instructions that took.
    #[inline(never)]
    pub(super) fn execute(&mut self, arithmetic: impl Arithmetic) -> (Stop, u64) {
        let Self { code, stack, heap, statics, .. } = self;
        let (instructions, record_size) = (code.instructions.as_slice(), code.record_size);
        let (mut next, mut base, mut steps) = (self.next, self.base, 0);
        let stack = stack.as_mut_slice();
        let last_base = stack.len() - record_size;

        macro_rules! r {
            ($register:expr) => {
                stack[base + $register as usize]
            };
        }
        let stop = loop {
            macro_rules! compute {
                ($op:expr, $to:expr, $a:expr, $b:expr) => {{
                    let (a, b) = ($a, $b);
                    let Some(word) = arithmetic.apply($op, a, b) else {
                        break Stop::Slow($op, [a, b], Then::Store($to));
                    };
                    r!($to) = word;
                }};
            }
            macro_rules! jump_if {
                ($op:expr, $a:expr, $b:expr, $address:expr) => {{
                    let (a, b) = ($a, $b);
                    match arithmetic.apply($op, a, b) {
                        Some(Word::TRUE) => {
                            // Without this the jump becomes a conditional move, which the processor
                            // cannot run ahead of.
                            std::hint::black_box(());
                            next = $address as usize;
                        }
                        Some(_) => {}
                        None => break Stop::Slow($op, [a, b], Then::Jump($address)),
                    }
                }};
            }
            macro_rules! part {
                ($op:expr, $to:expr, $list:expr) => {{
                    let list = r!($list);
                    let Some(cell) = list.index(Object::Cell) else {
                        break Stop::Slow($op, [list; 2], Then::Store($to));
                    };
                    r!($to) = heap.words[cell + usize::from($op == Op::Tl)];
                }};
            }
            macro_rules! enter {
                ($at:expr, $address:expr) => {{
                    r!($at) = Word::pair($at, next as u32);
                    (base, next) = (base + $at as usize, $address as usize);
                }};
            }
            let word = |immediate: i32| Word(immediate.into());

            let instruction = &instructions[next];
            (next, steps) = (next + 1, steps + 1);
            match *instruction {
                I::Move(to, from) => r!(to) = r!(from),
                I::Load(to, word) => r!(to) = word,
                I::Static(to, index) => r!(to) = statics[index as usize],

                I::Add(to, a, b) => compute!(Op::Add, to, r!(a), r!(b)),
                I::Sub(to, a, b) => compute!(Op::Sub, to, r!(a), r!(b)),
                I::Mul(to, a, b) => compute!(Op::Mul, to, r!(a), r!(b)),
                I::Div(to, a, b) => compute!(Op::Div, to, r!(a), r!(b)),
                I::Mod(to, a, b) => compute!(Op::Mod, to, r!(a), r!(b)),
                I::AddImmediate(to, a, b) => compute!(Op::Add, to, r!(a), word(b)),
                I::SubImmediate(to, a, b) => compute!(Op::Sub, to, r!(a), word(b)),
                I::MulImmediate(to, a, b) => compute!(Op::Mul, to, r!(a), word(b)),
                I::DivImmediate(to, a, b) => compute!(Op::Div, to, r!(a), word(b)),
                I::ModImmediate(to, a, b) => compute!(Op::Mod, to, r!(a), word(b)),
                I::Binary(op, to, a, b) => compute!(op, to, r!(a), r!(b)),
                I::Neg(to, a) => compute!(Op::Sub, to, word(0), r!(a)),
                I::Not(to, a) => match r!(a) {
                    truth @ (Word::FALSE | Word::TRUE) => {
                        r!(to) = Word::truth(truth == Word::FALSE)
                    }
                    other => break Stop::Condition(other),
                },
                I::Hd(to, list) => part!(Op::Hd, to, list),
                I::Tl(to, list) => part!(Op::Tl, to, list),
                I::Cons(to, head, tail) => {
                    let (cell, index) = ([r!(head), r!(tail)], heap.words.len());
                    if !cell[1].is_list() {
                        break Stop::Slow(Op::Cons, cell, Then::Store(to));
                    }
                    if index + cell.len() > heap.limit {
                        break Stop::Full(cell.len());
                    }
                    heap.words.extend_from_slice(&cell);
                    r!(to) = Word::reference(Object::Cell, index);
                }

                I::Jump(address) => next = address as usize,
                I::JumpIf(truth, a, address) => match r!(a) {
                    a if a == Word::truth(truth) => next = address as usize,
                    Word::FALSE | Word::TRUE => {}
                    other => break Stop::Condition(other),
                },
                I::JumpEq(a, b, address) => jump_if!(Op::Eq, r!(a), r!(b), address),
                I::JumpNe(a, b, address) => jump_if!(Op::Ne, r!(a), r!(b), address),
                I::JumpLt(a, b, address) => jump_if!(Op::Lt, r!(a), r!(b), address),
                I::JumpLe(a, b, address) => jump_if!(Op::Le, r!(a), r!(b), address),
                I::JumpEqImmediate(a, b, address) => jump_if!(Op::Eq, r!(a), word(b), address),
                I::JumpNeImmediate(a, b, address) => jump_if!(Op::Ne, r!(a), word(b), address),
                I::JumpLtImmediate(a, b, address) => jump_if!(Op::Lt, r!(a), word(b), address),
                I::JumpLeImmediate(a, b, address) => jump_if!(Op::Le, r!(a), word(b), address),
                I::JumpGtImmediate(a, b, address) => jump_if!(Op::Gt, r!(a), word(b), address),
                I::JumpGeImmediate(a, b, address) => jump_if!(Op::Ge, r!(a), word(b), address),

                I::Call(at, address) => {
                    enter!(at, address);
                    if base > last_base || steps > STRETCH {
                        break Stop::Pause;
                    }
                }
                I::TailCall(address) => {
                    next = address as usize;
                    if steps > STRETCH {
                        break Stop::Pause;
                    }
                }
                I::Return(from) => {
                    let value = r!(from);
                    let (at, address) = std::mem::replace(&mut r!(0), value).as_pair();
                    (base, next) = (base - at, address);
                }
                I::Suspend(to, thunk) => {
                    let captures = &code.captures[code.thunks[thunk as usize].captures.clone()];
                    let (index, size) = (heap.words.len(), 1 + captures.len().max(1));
                    if index + size > heap.limit {
                        break Stop::Full(size);
                    }
                    heap.words.push(Word::pair(thunk, 0));
                    heap.words.extend(captures.iter().map(|&register| r!(register)));
                    heap.words.resize(index + size, Word::default());
                    r!(to) = Word::reference(Object::Suspension, index);
                }
                I::Speculate(op, to, a, b) => {
                    let (a, b) = (r!(a), r!(b));
                    let value = match a.index(Object::Cell) {
                        Some(cell) if matches!(op, Op::Hd | Op::Tl) => {
                            Some(heap.words[cell + usize::from(op == Op::Tl)])
                        }
                        _ => a
                            .as_integer()
                            .and(b.as_integer())
                            .and_then(|_| arithmetic.apply(op, a, b)),
                    };
                    if let Some(value) = value {
                        (r!(to), next) = (value, next + 1);
                    }
                }
                I::Force(register, at) => {
                    let Some(index) = r!(register).index(Object::Suspension) else {
                        next += 1;
                        continue;
                    };
                    match heap.words[index] {
                        Word::DONE => (r!(register), next) = (heap.words[index + 1], next + 1),
                        Word::BUSY => break Stop::Cycle(heap.words[index + 1].as_pair().0),
                        header => {
                            let thunk = &code.thunks[header.as_pair().0];
                            for i in 1..=thunk.captures.len() {
                                r!(at as usize + i) = heap.words[index + i];
                            }
                            (heap.words[index], heap.words[index + 1]) = (Word::BUSY, header);
                            enter!(at, thunk.entry);
                            if base > last_base || steps > STRETCH {
                                break Stop::Pause;
                            }
                        }
                    }
                }
                I::Update(register, from) => {
                    let value = r!(from);
                    if let Some(index) =
                        std::mem::replace(&mut r!(register), value).index(Object::Suspension)
                    {
                        (heap.words[index], heap.words[index + 1]) = (Word::DONE, value);
                    }
                }
                I::Unbound(input) => break Stop::Unbound(input),
                I::Halt(from) => break Stop::Halt(r!(from)),
            }
        };
        (self.next, self.base) = (next, base);
        (stop, steps)
    }
}
