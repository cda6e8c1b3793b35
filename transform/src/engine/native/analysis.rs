//! What sort of word each register can hold, within what bounds, and the checks that this makes idle.
//!
//! The analysis covers machine code only, in which arithmetic gives nothing but small integers. So
//! the interpreter checks the arguments of a function against it before it hands over.

use super::Event;
use super::Sorts;
use super::bounds::Bounds;
use super::ir::{
    Arithmetic, Label, Layout, Miss, Op, Operand, Program, Register, Relation, Routine, Test,
};
use educt_semantics::budget::Meter;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// After a routine has been followed so often, its formals lose their bounds. They could otherwise
/// grow one at a time, each by several rungs.
const PATIENCE: u32 = 48;

/// Finds the least sorts of every formal and result, and then drops the checks that cannot fail.
pub fn remove_idle_checks(program: &mut Program, meter: &Meter) {
    let routines = &mut program.routines;
    let mut callers = vec![Vec::new(); routines.len()];
    for (caller, routine) in routines.iter().enumerate() {
        let callees = routine.steps.iter().filter_map(|step| step.op.callee());
        callees.for_each(|callee| callers[callee].push(caller));
    }
    let mut analysis = Analysis {
        layout: program.layout,
        visits: vec![0; routines.len()],
        sizes: routines.iter_mut().map(Routine::size).collect(),
        formals: routines.iter().map(|routine| routine.formals.clone()).collect(),
        results: vec![Sorts::NONE; routines.len()],
        unsettled: (0..routines.len()).collect(),
    };
    let mut idle = vec![Vec::new(); routines.len()];
    while let Some(r) = analysis.unsettled.pop_first() {
        let result;
        (result, idle[r]) = analysis.follow(r, &routines[r]);
        if analysis.results[r].widen(result) {
            analysis.unsettled.extend(&callers[r]);
        }
    }
    for ((routine, formals), idle) in routines.iter_mut().zip(analysis.formals).zip(idle) {
        routine.formals = formals;
        for (step, op) in idle {
            match op {
                Op::Compute(_, op, _, bounds, _) if op.divides() || !op.fits(bounds) => {}
                Op::Compute(..) => meter.fire(Event::IdleOverflow),
                _ => meter.fire(Event::IdleCheck),
            }
            routine.steps[step].op = op;
        }
    }
}

struct Analysis {
    layout: Layout,
    visits: Vec<u32>,
    sizes: Vec<usize>,
    formals: Vec<Vec<Sorts>>,
    results: Vec<Sorts>,
    unsettled: BTreeSet<usize>,
}

/// The sorts of all registers at each label that is still to come.
#[derive(Default)]
struct Landings(FxHashMap<Label, Vec<Sorts>>);

impl Landings {
    fn reach(&mut self, label: Label, known: &[Sorts]) {
        let there = self.0.entry(label).or_insert_with(|| known.to_vec());
        there.iter_mut().zip(known).for_each(|(sorts, &more)| sorts.add(more));
    }

    fn miss(&mut self, miss: Miss, known: &[Sorts]) {
        if let Miss::Jump(label) = miss {
            self.reach(label, known);
        }
    }
}

fn sorts(operand: Operand, known: &[Sorts]) -> Sorts {
    match operand {
        Operand::Register(register) => known[register as usize],
        Operand::Word(word) => Sorts::of(word),
    }
}

impl Analysis {
    /// What a routine returns, and the steps that can do less, with what is left of each.
    fn follow(&mut self, r: usize, routine: &Routine) -> (Sorts, Vec<(usize, Op)>) {
        self.visits[r] += 1;
        if self.visits[r] > PATIENCE {
            self.formals[r].iter_mut().for_each(|formal| *formal = formal.unbounded());
        }
        let mut known = vec![Sorts::NONE; self.sizes[r]];
        known[1..=self.formals[r].len()].copy_from_slice(&self.formals[r]);
        let (mut result, mut idle, mut landings) = (Sorts::NONE, Vec::new(), Landings::default());
        let mut is_reached = true;
        for (i, step) in routine.steps.iter().enumerate() {
            // Above all this passes over the suspension of an argument that never needs one.
            is_reached |= matches!(step.op, Op::Label(label) if landings.0.contains_key(&label));
            if !is_reached {
                continue;
            }
            let is = |register: u32, sorts| known[register as usize].is_within(sorts);
            let hold = match step.op {
                Op::Require(a, need, miss) if is(a, need.into()) => Some(Op::Hold(a, miss)),
                Op::Peek(a) | Op::Force(a, ..) | Op::Enter(a) if is(a, Sorts::VALUE) => {
                    Some(Op::Hold(a, Miss::Exit))
                }
                Op::Comparable(a, b, miss)
                    if is(a, Sorts::IMMEDIATE) || is(b, Sorts::IMMEDIATE) =>
                {
                    Some(Op::Hold(a, miss))
                }
                _ => None,
            };
            match step.op {
                _ if let Some(hold) = hold => idle.push((i, hold)),
                Op::Call(at, _, callee, ref arguments) => {
                    known[at as usize] = self.call(callee, arguments, &known)
                }
                Op::TailCall(callee, ref arguments) => {
                    result.add(self.call(callee, arguments, &known))
                }
                Op::Return(from) => result.add(sorts(from, &known)),
                Op::Compute(to, op, operands, _, miss) => {
                    let bounds = operands.map(|operand| sorts(operand, &known).bounds());
                    if !(op.divides() && bounds[1].is_positive()) {
                        landings.miss(miss, &known);
                    }
                    known[to as usize] = self.compute(op, bounds).into();
                    idle.push((i, Op::Compute(to, op, operands, bounds, miss)));
                }
                ref op => transfer(op, &mut known, &mut landings),
            }
            if !step.op.goes_on() {
                known.fill(Sorts::NONE);
                is_reached = false;
            }
        }
        (result, idle)
    }

    fn compute(&self, op: Arithmetic, operands: [Bounds; 2]) -> Bounds {
        let bounds = op.bounds(operands);
        // A product of `Int`s is often meant to wrap round, and its sign is then anyone's guess.
        let wraps = self.layout == Layout::Lazy && op == Arithmetic::Mul && !op.fits(operands);
        if wraps && !bounds.is_empty() { Bounds::ALL } else { bounds }
    }

    fn call(&mut self, callee: usize, arguments: &[Operand], known: &[Sorts]) -> Sorts {
        for (formal, &argument) in self.formals[callee].iter_mut().zip(arguments) {
            if formal.widen(sorts(argument, known)) {
                self.unsettled.insert(callee);
            }
        }
        self.results[callee]
    }
}

/// What an operation within one routine does to the sorts of the registers.
fn transfer(op: &Op, known: &mut [Sorts], landings: &mut Landings) {
    let (to, sorts) = match *op {
        Op::Label(label) => {
            let jumped = landings.0.remove(&label).unwrap_or_default();
            return known.iter_mut().zip(jumped).for_each(|(sorts, more)| sorts.add(more));
        }
        Op::Jump(label) | Op::Branch(Test(_, Relation::OtherConstructor, _), label) => {
            return landings.reach(label, known);
        }
        Op::Branch(Test(a, relation, b), label) => {
            let before = [known[a as usize], sorts(b, known)];
            assume(a, relation, b, before, known);
            landings.reach(label, known);
            return assume(a, relation.opposite(), b, before, known);
        }
        Op::Switch(_, _, ref labels) => {
            return labels.iter().for_each(|&label| landings.reach(label, known));
        }
        Op::Require(a, need, miss) => {
            landings.miss(miss, known);
            (a, known[a as usize].meeting(need))
        }
        Op::Comparable(.., miss) => return landings.miss(miss, known),
        Op::Set(to, from) => (to, sorts(from, known)),
        Op::Choose(to, _, [word, _]) | Op::Allocate(to, word, _) => (to, Sorts::of(word)),
        Op::Static(to, _, sorts) | Op::Field(to, .., sorts) => (to, sorts),
        Op::Peek(a) => (a, Sorts::ANY),
        Op::Force(a, ..) | Op::Unknown(a) => (a, Sorts::VALUE),
        Op::Hold(..) | Op::Exit(_) | Op::Overwrite(..) | Op::Enter(_) => return,
        Op::SetAll(..) | Op::Compute(..) | Op::Call(..) | Op::TailCall(..) | Op::Return(_) => {
            unreachable!("`follow` takes these, and calls are expanded after it")
        }
    };
    known[to as usize] = sorts;
}

/// Narrows the sorts that `a` and `b` had `before` to those that can stand in the relation.
fn assume(a: Register, relation: Relation, b: Operand, before: [Sorts; 2], known: &mut [Sorts]) {
    let [left, right] = before;
    known[a as usize] = match (relation, b) {
        (Relation::Eq, Operand::Word(_)) => right,
        (Relation::Ne, Operand::Word(_)) if right == Sorts::NIL => left.without(right),
        _ => left.such_that(relation, right),
    };
    if let Operand::Register(b) = b {
        known[b as usize] = right.such_that(relation.converse(), left);
    }
}
