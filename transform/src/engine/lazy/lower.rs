//! Each instruction as operations of the native tier.

use super::code::{Address, Code, Comparison, Instruction as I, List, Register, Static};
use super::word::Word;
use crate::engine::native::{
    Arithmetic, Layout, Miss, Need, Op, Operand, Program, Relation, Routine, Sorts, Test, Thunk,
};
use educt_semantics::haskell::primitive::Operator;
use rustc_hash::FxHashSet;
use std::cmp::Ordering;

/// The first unit only forces the result, and is no routine.
pub(super) fn lower(code: &Code) -> Program {
    let (mut thunks, mut updates) = (FxHashSet::default(), Vec::new());
    for (address, instruction) in (0..).zip(&code.instructions) {
        match *instruction {
            I::Suspend { entry, .. } => _ = thunks.insert(entry),
            I::Update { value, at } => updates.push((address, at - value)),
            _ => {}
        }
    }
    let globals = FxHashSet::from_iter(code.statics.iter().filter_map(|object| match *object {
        Static::Global(entry) => Some(entry),
        _ => None,
    }));
    let ends = code.units.iter().skip(2).map(|unit| unit.entry);
    let ends = ends.chain([code.instructions.len() as Address]);
    let routines = code.units[1..].iter().zip(ends).map(|(unit, end)| {
        let lower = |address, ops: &mut _| instruction(code, address, ops);
        let mut routine = Routine::new(unit.entry..end, unit.inputs, lower);
        routine.is_global = globals.contains(&unit.entry);
        if routine.is_global || thunks.contains(&unit.entry) {
            routine.suspend(Thunk(unit.entry));
        }
        routine
    });
    let addresses = code.instructions.len();
    Program { layout: Layout::Lazy, routines: routines.collect(), addresses, updates }
}

fn arithmetic(op: Operator) -> Arithmetic {
    match op {
        Operator::Add => Arithmetic::Add,
        Operator::Sub => Arithmetic::Sub,
        Operator::Mul => Arithmetic::Mul,
        Operator::Div => Arithmetic::Div,
        Operator::Mod => Arithmetic::Mod,
        Operator::Quot => Arithmetic::Quot,
        Operator::Rem => Arithmetic::Rem,
        _ => unreachable!("a comparison is compiled to a test"),
    }
}

/// The relation that holds where a comparison fails.
fn opposite(test: Comparison) -> Relation {
    match [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| test.holds(order)) {
        [true, false, true] => Relation::Eq,
        [false, true, false] => Relation::Ne,
        [false, true, _] => Relation::Lt,
        [false, false, _] => Relation::Le,
        [true, true, _] => Relation::Gt,
        [true, false, _] => Relation::Ge,
    }
}

fn instruction(code: &Code, address: Address, ops: &mut Vec<Op>) {
    use Operand::Register as R;
    let list = |list: List| Vec::from_iter(code.lists[list.range()].iter().copied().map(R));
    let link = |at| Word::link(at, address as usize + 1).0;
    let routine = |entry: Address| code.unit(entry as usize) - 1;
    let small = |ops: &mut Vec<Op>, registers: &[Register], miss| {
        ops.extend(registers.iter().map(|&register| Op::Require(register, Need::Small, miss)))
    };
    let op = match code.instructions[address as usize] {
        I::Move { to, from } => Op::Set(to, R(from)),
        I::Load { to, word } => Op::Set(to, Operand::Word(word.0)),
        I::Static { to, index } => Op::Static(to, index, Sorts::ANY),
        I::Construct { to, k, fields } => Op::Allocate(to, Word::data(k, 0).0, list(fields)),
        I::Suspend { to, entry, captures } => {
            let head = Operand::Word(Word::pending(entry, captures.length as usize).0);
            Op::Allocate(to, Word::suspension(0).0, [vec![head], list(captures)].concat())
        }
        I::Tie { suspension, captures } => Op::Overwrite(suspension, 1, list(captures)),

        I::Add { to, a, b } => {
            small(ops, &[a, b], Miss::Exit);
            Op::compute(to, Arithmetic::Add, [R(a), R(b)], Miss::Exit)
        }
        I::AddSmall { to, a, b } => {
            small(ops, &[a], Miss::Exit);
            Op::compute(to, Arithmetic::Add, [R(a), Operand::Word(b.into())], Miss::Exit)
        }
        I::Compute { op, to, a, b } => {
            small(ops, &[a, b], Miss::Exit);
            Op::compute(to, arithmetic(op), [R(a), R(b)], Miss::Exit)
        }
        I::Narrow { to, a } => {
            small(ops, &[a], Miss::Exit);
            Op::Set(to, R(a))
        }
        I::Try { op, to, a, b, otherwise } => {
            ops.extend([Op::Peek(a), Op::Peek(b)]);
            small(ops, &[a, b], Miss::Jump(otherwise));
            Op::compute(
                to,
                arithmetic(op),
                [R(a), R(b)],
                arithmetic(op).miss(Miss::Jump(otherwise)),
            )
        }

        I::Jump { to } => Op::Jump(to),
        I::Test { test, a, b, otherwise } => {
            match opposite(test) {
                Relation::Eq | Relation::Ne => ops.push(Op::Comparable(a, b, Miss::Exit)),
                _ => small(ops, &[a, b], Miss::Exit),
            }
            Op::Branch(Test(a, opposite(test), R(b)), otherwise)
        }
        I::TestSmall { test, a, b, otherwise } => {
            // A large integer equals no small one, and its word says as much.
            if !matches!(opposite(test), Relation::Eq | Relation::Ne) {
                small(ops, &[a], Miss::Exit);
            }
            Op::Branch(Test(a, opposite(test), Operand::Word(b.into())), otherwise)
        }
        I::Match { data, k, to, fields, otherwise } => {
            let test = Test(data, Relation::OtherConstructor, Operand::Word(Word::data(k, 0).0));
            ops.push(Op::Branch(test, otherwise));
            return ops.extend((0..fields).map(|i| Op::Field(to + i, data, i, Sorts::ANY)));
        }
        I::Switch { data, first, table } => {
            Op::Switch(data, first.0, code.lists[table.range()].to_vec())
        }

        I::Call { at, entry, arguments } => Op::Call(at, link(at), routine(entry), list(arguments)),
        I::TailCall { entry, arguments } => Op::TailCall(routine(entry), list(arguments)),
        I::Return { from } => Op::Return(R(from)),
        I::Force { value, at } => Op::Force(value, at, link(at)),
        I::Update { .. } => return,
        I::Enter { value } => Op::Enter(value),
        I::Fail { message } => return ops.extend(Op::stop(message)),
        I::Halt { .. } => unreachable!("the code that halts is in no routine"),
    };
    ops.push(op);
}
