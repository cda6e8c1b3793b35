//! What sort of word each register can hold, and the checks that this makes idle.
//!
//! The analysis covers machine code only, in which arithmetic gives nothing but small integers. So
//! the interpreter checks the arguments of a function against it before it hands over.

use super::Event;
use super::ir::{Arithmetic, Label, Miss, Need, Op, Operand, Program, Relation, Routine, Test};
use crate::engine::Word;
use educt_semantics::budget::Meter;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A set of sorts of word.
#[derive(Clone, Copy, PartialEq)]
pub struct Sorts(u8);

impl Sorts {
    pub const NONE: Self = Self(0);
    const POSITIVE: Self = Self(64);
    pub const SMALL: Self = Self(1 | Self::POSITIVE.0);
    pub const DATA: Self = Self(2);
    pub const SUSPENSION: Self = Self(4);
    pub const BOXED: Self = Self(8);
    pub const TRUTH: Self = Self(16);
    pub const NIL: Self = Self(32);
    pub const ANY: Self = Self(127);
    pub const LIST: Self = Self(Self::DATA.0 | Self::NIL.0);
    pub const VALUE: Self = Self::ANY.without(Self::SUSPENSION);
    const IMMEDIATE: Self = Self(Self::SMALL.0 | Self::TRUTH.0 | Self::NIL.0);

    /// Both machines keep the kind of a word in its low three bits, and number the kinds alike.
    pub fn of(word: i64) -> Self {
        match word & 7 {
            1 => Self::DATA,
            3 => Self::SUSPENSION,
            5 => Self::BOXED,
            7 if Word(word) == Word::NIL => Self::NIL,
            7 => Self::TRUTH,
            _ if word > 0 => Self::POSITIVE,
            _ => Self::SMALL,
        }
    }

    const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn is_within(self, other: Self) -> bool {
        self.without(other) == Self::NONE
    }

    /// Adds sorts, and says whether any was new.
    fn add(&mut self, other: Self) -> bool {
        let is_new = !other.is_within(*self);
        self.0 |= other.0;
        is_new
    }
}

impl From<Need> for Sorts {
    fn from(need: Need) -> Self {
        match need {
            Need::Small => Self::SMALL,
            Need::Truth => Self::TRUTH,
            Need::Cell => Self::DATA,
            Need::List => Self::LIST,
            Need::Value => Self::VALUE,
        }
    }
}

/// Finds the least sorts of every formal and result, and then drops the checks that cannot fail.
pub fn remove_idle_checks(program: &mut Program, meter: &Meter) {
    let routines = &mut program.routines;
    let mut callers = vec![Vec::new(); routines.len()];
    for (caller, routine) in routines.iter().enumerate() {
        let callees = routine.steps.iter().filter_map(|step| step.op.callee());
        callees.for_each(|callee| callers[callee].push(caller));
    }
    let mut analysis = Analysis {
        sizes: routines.iter_mut().map(Routine::size).collect(),
        formals: routines.iter().map(|routine| routine.formals.clone()).collect(),
        results: vec![Sorts::NONE; routines.len()],
        unsettled: (0..routines.len()).collect(),
    };
    let mut idle = vec![Vec::new(); routines.len()];
    while let Some(r) = analysis.unsettled.pop_first() {
        let result;
        (result, idle[r]) = analysis.follow(r, &routines[r]);
        if analysis.results[r].add(result) {
            analysis.unsettled.extend(&callers[r]);
        }
    }
    for ((routine, formals), idle) in routines.iter_mut().zip(analysis.formals).zip(idle) {
        routine.formals = formals;
        for (step, hold) in idle {
            meter.fire(Event::IdleCheck);
            routine.steps[step].op = hold;
        }
    }
}

struct Analysis {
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
        there.iter_mut().zip(known).for_each(|(sorts, &more)| _ = sorts.add(more));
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
    /// What a routine returns, and its idle steps with what is left of each.
    fn follow(&mut self, r: usize, routine: &Routine) -> (Sorts, Vec<(usize, Op)>) {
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
                    _ = result.add(self.call(callee, arguments, &known))
                }
                Op::Return(from) => _ = result.add(sorts(from, &known)),
                ref op => transfer(op, &mut known, &mut landings),
            }
            if !step.op.goes_on() {
                known.fill(Sorts::NONE);
                is_reached = false;
            }
        }
        (result, idle)
    }

    fn call(&mut self, callee: usize, arguments: &[Operand], known: &[Sorts]) -> Sorts {
        for (formal, &argument) in self.formals[callee].iter_mut().zip(arguments) {
            if formal.add(sorts(argument, known)) {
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
            return known.iter_mut().zip(jumped).for_each(|(sorts, more)| _ = sorts.add(more));
        }
        Op::Branch(Test(a, relation @ (Relation::Eq | Relation::Ne), Operand::Word(b)), label) => {
            let (before, equal) = (known[a as usize], Sorts::of(b));
            let unequal = if equal == Sorts::NIL { before.without(equal) } else { before };
            let (taken, other) =
                if relation == Relation::Eq { (equal, unequal) } else { (unequal, equal) };
            known[a as usize] = taken;
            landings.reach(label, known);
            (a, other)
        }
        Op::Jump(label) | Op::Branch(_, label) => return landings.reach(label, known),
        Op::Switch(_, _, ref labels) => {
            return labels.iter().for_each(|&label| landings.reach(label, known));
        }
        Op::Require(a, need, miss) => {
            landings.miss(miss, known);
            (a, Sorts(known[a as usize].0 & Sorts::from(need).0))
        }
        Op::Comparable(.., miss) => return landings.miss(miss, known),
        Op::Compute(to, op, [_, b], miss) => {
            let divides = !matches!(op, Arithmetic::Add | Arithmetic::Sub | Arithmetic::Mul);
            if !(divides && sorts(b, known).is_within(Sorts::POSITIVE)) {
                landings.miss(miss, known);
            }
            (to, Sorts::SMALL)
        }
        Op::Set(to, from) => (to, sorts(from, known)),
        Op::Choose(to, _, [word, _]) | Op::Allocate(to, word, _) => (to, Sorts::of(word)),
        Op::Static(to, _, sorts) | Op::Field(to, .., sorts) => (to, sorts),
        Op::Peek(a) => (a, Sorts::ANY),
        Op::Force(a, ..) | Op::Unknown(a) => (a, Sorts::VALUE),
        Op::Hold(..) | Op::Exit(_) | Op::Overwrite(..) | Op::Enter(_) => return,
        Op::SetAll(..) | Op::Call(..) | Op::TailCall(..) | Op::Return(_) => {
            unreachable!("calls are followed by the analysis, and expanded after it")
        }
    };
    known[to as usize] = sorts;
}
