//! Each instruction as operations of the native tier.

use super::code::{Address, Code, Instruction as I, Register, Static};
use super::heap::suspension_size;
use super::native::{
    Arithmetic, Layout, Miss, Need, Op, Operand, Program, Relation, Routine, Sorts, Test, Thunk,
};
use super::word::{Object, Word};
use educt_semantics::op::Op as Operator;
use educt_semantics::value::Value;

pub(super) fn lower(code: &Code) -> Program {
    let ends = code.routines.iter().skip(1).map(|&(entry, _)| entry);
    let ends = ends.chain([code.instructions.len() as Address]);
    let routines = code.routines.iter().zip(ends).map(|(&(entry, formals), end)| {
        Routine::new(entry..end, formals as usize, |address, ops| {
            Lowering { code, address, ops }.instruction()
        })
    });
    let mut routines = Vec::from_iter(routines);
    for (number, thunk) in (0..).zip(&code.thunks) {
        routines[routine_at(code, thunk.entry)].suspend(Thunk(number));
    }
    for object in &code.statics {
        if let Static::Global(thunk) = *object {
            routines[routine_at(code, code.thunks[thunk as usize].entry)].is_global = true;
        }
    }
    Program {
        layout: Layout::Flat,
        routines,
        addresses: code.instructions.len(),
        updates: Vec::new(),
    }
}

fn routine_at(code: &Code, entry: Address) -> usize {
    let found = code.routines.binary_search_by_key(&entry, |routine| routine.0);
    found.expect("every function and thunk has been compiled")
}

struct Lowering<'a> {
    code: &'a Code,
    address: Address,
    ops: &'a mut Vec<Op>,
}

fn immediate(word: i32) -> Operand {
    Operand::Word(word.into())
}

impl Lowering<'_> {
    fn instruction(&mut self) {
        use Operand::Register as R;
        use Operator::{Add, Div, Eq, Ge, Gt, Le, Lt, Mod, Mul, Ne, Sub};
        let (code, next, exit) = (self.code, self.address + 1, Miss::Exit);
        let op = match code.instructions[self.address as usize] {
            I::Move(to, from) => Op::Set(to, R(from)),
            I::Load(to, Word(word)) => Op::Set(to, Operand::Word(word)),
            I::Static(to, index) => {
                let sorts = match code.statics[index as usize] {
                    Static::Global(_) => Sorts::ANY,
                    Static::Constant(Value::List(_)) => Sorts::DATA,
                    Static::Constant(_) => Sorts::BOXED,
                };
                Op::Static(to, index, sorts)
            }

            I::Add(to, a, b) => self.operator(Add, to, a, R(b), exit),
            I::Sub(to, a, b) => self.operator(Sub, to, a, R(b), exit),
            I::Mul(to, a, b) => self.operator(Mul, to, a, R(b), exit),
            I::Div(to, a, b) => self.operator(Div, to, a, R(b), exit),
            I::Mod(to, a, b) => self.operator(Mod, to, a, R(b), exit),
            I::AddImmediate(to, a, b) => self.operator(Add, to, a, immediate(b), exit),
            I::SubImmediate(to, a, b) => self.operator(Sub, to, a, immediate(b), exit),
            I::MulImmediate(to, a, b) => self.operator(Mul, to, a, immediate(b), exit),
            I::DivImmediate(to, a, b) => self.operator(Div, to, a, immediate(b), exit),
            I::ModImmediate(to, a, b) => self.operator(Mod, to, a, immediate(b), exit),
            I::Binary(op, to, a, b) => self.operator(op, to, a, R(b), exit),
            I::Neg(to, a) => self.operator(Operator::Neg, to, a, R(a), exit),
            I::Not(to, a) => self.operator(Operator::Not, to, a, R(a), exit),
            I::Hd(to, a) => self.operator(Operator::Hd, to, a, R(a), exit),
            I::Tl(to, a) => self.operator(Operator::Tl, to, a, R(a), exit),
            I::Cons(to, a, b) => self.operator(Operator::Cons, to, a, R(b), exit),

            I::Jump(to) => Op::Jump(to),
            I::JumpIf(truth, a, to) => {
                self.ops.push(Op::Require(a, Need::Truth, exit));
                Op::Branch(Test(a, Relation::Eq, Operand::Word(Word::truth(truth).0)), to)
            }
            I::JumpEq(a, b, to) => Op::Branch(self.test(Eq, a, R(b), exit), to),
            I::JumpNe(a, b, to) => Op::Branch(self.test(Ne, a, R(b), exit), to),
            I::JumpLt(a, b, to) => Op::Branch(self.test(Lt, a, R(b), exit), to),
            I::JumpLe(a, b, to) => Op::Branch(self.test(Le, a, R(b), exit), to),
            I::JumpEqImmediate(a, b, to) => Op::Branch(self.test(Eq, a, immediate(b), exit), to),
            I::JumpNeImmediate(a, b, to) => Op::Branch(self.test(Ne, a, immediate(b), exit), to),
            I::JumpLtImmediate(a, b, to) => Op::Branch(self.test(Lt, a, immediate(b), exit), to),
            I::JumpLeImmediate(a, b, to) => Op::Branch(self.test(Le, a, immediate(b), exit), to),
            I::JumpGtImmediate(a, b, to) => Op::Branch(self.test(Gt, a, immediate(b), exit), to),
            I::JumpGeImmediate(a, b, to) => Op::Branch(self.test(Ge, a, immediate(b), exit), to),

            I::Call(at, entry) => {
                let (callee, arguments) = self.callee(entry, at);
                Op::Call(at, Word::pair(at, next).0, callee, arguments)
            }
            I::TailCall(entry) => {
                let (callee, arguments) = self.callee(entry, 0);
                Op::TailCall(callee, arguments)
            }
            I::Return(from) => Op::Return(R(from)),
            I::Suspend(to, thunk) => {
                let captures = &code.captures[code.thunks[thunk as usize].captures.clone()];
                let mut words = vec![Operand::Word(Word::pair(thunk, 0).0)];
                words.extend(captures.iter().copied().map(R));
                words.resize(suspension_size(captures.len()), Operand::Word(0));
                Op::Allocate(to, Object::Suspension as i64, words)
            }
            I::Speculate(op, to, a, b) => {
                self.ops.extend([Op::Peek(a)].into_iter().chain((a != b).then_some(Op::Peek(b))));
                if matches!(op, Eq | Ne | Operator::Cons) {
                    self.ops.extend([a, b].map(|r| Op::Require(r, Need::Value, Miss::Jump(next))));
                }
                let op = self.operator(op, to, a, R(b), Miss::Jump(next));
                self.ops.push(op);
                Op::Jump(next + 1)
            }
            I::Force(register, at) => Op::Force(register, at, Word::pair(at, next).0),
            I::Update(..) => return,
            I::Fulfil(promise, cell) => {
                self.ops.push(Op::Overwrite(
                    promise,
                    0,
                    vec![Operand::Word(Word::DONE.0), R(cell)],
                ));
                Op::Set(promise, R(cell))
            }
            I::Redeem(cell) => Op::Field(cell, cell, 0, Sorts::ANY),
            I::Unbound(_) => return self.ops.extend(Op::stop(None)),
            I::Halt(_) => unreachable!("the code that halts is in no routine"),
        };
        self.ops.push(op);
    }

    /// The routine at `entry`, and its arguments in a record at `at`.
    fn callee(&self, entry: Address, at: Register) -> (usize, Vec<Operand>) {
        let callee = routine_at(self.code, entry);
        (callee, (at + 1..=at + self.code.routines[callee].1).map(Operand::Register).collect())
    }

    fn require_small(&mut self, a: Register, b: Operand, miss: Miss) {
        self.ops.push(Op::Require(a, Need::Small, miss));
        match b {
            Operand::Register(b) => self.ops.push(Op::Require(b, Need::Small, miss)),
            Operand::Word(word) if Word(word).as_integer().is_none() => {
                self.ops.push(Op::Exit(Vec::new()))
            }
            Operand::Word(_) => {}
        }
    }

    /// Checks the operands of a comparison, and returns it.
    fn test(&mut self, op: Operator, a: Register, b: Operand, miss: Miss) -> Test {
        match (op, b) {
            (Operator::Eq | Operator::Ne, Operand::Register(b)) => {
                self.ops.push(Op::Comparable(a, b, miss))
            }
            (Operator::Eq | Operator::Ne, _) => {}
            _ => self.require_small(a, b, miss),
        }
        let relation = match op {
            Operator::Eq => Relation::Eq,
            Operator::Ne => Relation::Ne,
            Operator::Lt => Relation::Lt,
            Operator::Le => Relation::Le,
            Operator::Gt => Relation::Gt,
            _ => Relation::Ge,
        };
        Test(a, relation, b)
    }

    /// Checks the operands of an operator, and returns its fast path.
    fn operator(&mut self, op: Operator, to: Register, a: Register, b: Operand, miss: Miss) -> Op {
        use Operator::{Eq, Ge, Gt, Le, Lt, Ne};
        let (left, [yes, no]) = (Operand::Register(a), [Word::TRUE.0, Word::FALSE.0]);
        let arithmetic = match (op, b) {
            (Operator::Add, _) => Arithmetic::Add,
            (Operator::Sub, _) => Arithmetic::Sub,
            (Operator::Mul, _) => Arithmetic::Mul,
            (Operator::Div, _) => Arithmetic::Div,
            (Operator::Mod, _) => Arithmetic::Mod,
            (Operator::Neg, _) => {
                self.ops.push(Op::Require(a, Need::Small, miss));
                return Op::compute(to, Arithmetic::Sub, [Operand::Word(0), left], miss);
            }
            (Eq | Ne | Lt | Le | Gt | Ge, _) => {
                return Op::Choose(to, self.test(op, a, b, miss), [yes, no]);
            }
            (Operator::Not, _) => {
                self.ops.push(Op::Require(a, Need::Truth, miss));
                return Op::Choose(to, Test(a, Relation::Eq, Operand::Word(no)), [yes, no]);
            }
            (Operator::Hd | Operator::Tl, _) => {
                self.ops.push(Op::Require(a, Need::Cell, miss));
                let (index, sorts) =
                    if op == Operator::Hd { (0, Sorts::VALUE) } else { (1, Sorts::LIST) };
                return Op::Field(to, a, index, sorts);
            }
            (Operator::Cons, Operand::Register(tail)) => {
                self.ops.push(Op::Require(tail, Need::List, miss));
                return Op::Allocate(to, Object::Cell as i64, vec![left, b]);
            }
            _ => {
                self.ops.push(Op::Exit(vec![left, b]));
                return Op::Unknown(to);
            }
        };
        self.require_small(a, b, miss);
        Op::compute(to, arithmetic, [left, b], arithmetic.miss(miss))
    }
}
