//! Expands the calls of small routines, recursive ones too, so that a base case costs no call.
//!
//! The callee's registers stay where its record would be. So the interpreter can take over inside it.

use super::Event;
use super::ir::{Label, Link, Miss, Op, Operand, Program, Register, Routine, Step};
use educt_semantics::budget::Meter;

/// How deep calls are expanded inside one another.
const DEEPEST: usize = 2;

/// The most weight of a routine that is expanded, and the most that one routine may gain.
const HEAVIEST: usize = 60;
const MOST_GAIN: usize = 300;

/// What a whole program may gain, beside half its own weight.
const ALLOWANCE: usize = 800;

/// The record of an expanded call.
#[derive(Clone, Copy)]
struct Frame {
    at: Register,
    link: Link,
    /// Where its caller goes on.
    back: Label,
}

pub fn expand_calls(program: &mut Program, meter: &Meter) {
    let routines = &program.routines;
    let weights = Vec::from_iter(routines.iter().map(weight));
    // Compiling takes time too, so a larger program gets fewer levels.
    let mut depth = DEEPEST;
    let expanded = loop {
        let mut allowance = ALLOWANCE + weights.iter().sum::<usize>() / 2;
        let expanded = (0..routines.len()).map(|r| {
            let mut expansion = Expansion {
                routines,
                weights: &weights,
                r,
                steps: Vec::new(),
                labels: 0,
                added: 0,
            };
            expansion.body(r, None, if routines[r].is_global { 0 } else { depth });
            allowance = allowance.checked_sub(expansion.added)?;
            Some(expansion.steps)
        });
        match expanded.collect::<Option<Vec<_>>>() {
            Some(expanded) => break expanded,
            None => depth -= 1,
        }
    };
    for (routine, steps) in program.routines.iter_mut().zip(expanded) {
        if steps.len() > routine.steps.len() {
            meter.fire(Event::Inline);
        }
        routine.steps = steps;
    }
}

/// About how much machine code it makes.
fn weight(routine: &Routine) -> usize {
    let weight = |step: &Step| match step.op {
        Op::Label(_) | Op::Hold(..) | Op::Set(..) => 0,
        Op::Force(..) | Op::Enter(_) | Op::Call(..) | Op::Allocate(..) => 3,
        _ => 1,
    };
    routine.steps.iter().map(weight).sum()
}

struct Expansion<'a> {
    routines: &'a [Routine],
    weights: &'a [usize],
    /// The routine whose steps these are.
    r: usize,
    steps: Vec<Step>,
    labels: Label,
    added: usize,
}

impl Expansion<'_> {
    /// Appends the steps of a routine, with calls expanded `depth` deep.
    fn body(&mut self, r: usize, frame: Option<Frame>, depth: usize) {
        let routine = &self.routines[r];
        let (at, first_label) = (frame.map_or(0, |frame| frame.at), self.labels);
        self.labels += routine.steps.last().map_or(0, |last| last.address - routine.entry + 1);
        for Step { op, address, .. } in &routine.steps {
            let mut op = op.clone();
            op.registers(|_, register| *register += at);
            op.labels().iter_mut().for_each(|label| *label = *label - routine.entry + first_label);
            let push = |this: &mut Self, op| {
                this.steps.push(Step { op, address: *address, frame: at });
            };
            let is_loop =
                frame.is_none() && matches!(op, Op::TailCall(callee, _) if callee == self.r);
            let expands = depth > 0 && !is_loop && op.callee().is_some_and(|r| self.affords(r));
            match (op, frame) {
                (Op::Call(at, link, callee, arguments), _) if expands => {
                    let back = self.labels;
                    self.labels += 1;
                    push(self, Op::SetAll(at, [vec![Operand::Word(link)], arguments].concat()));
                    self.body(callee, Some(Frame { at, link, back }), depth - 1);
                    push(self, Op::Label(back));
                }
                (Op::TailCall(callee, arguments), _) if expands => {
                    push(self, Op::SetAll(at + 1, arguments));
                    self.body(callee, frame, depth - 1);
                }
                (Op::TailCall(callee, arguments), Some(Frame { link, back, .. })) => {
                    push(self, Op::Call(at, link, callee, arguments));
                    push(self, Op::Jump(back));
                }
                (Op::Return(value), Some(Frame { back, .. })) => {
                    push(self, Op::Hold(at, Miss::Exit));
                    push(self, Op::Set(at, value));
                    push(self, Op::Jump(back));
                }
                // The caller is a call, which updates nothing.
                (Op::Enter(_), Some(_)) => {}
                (op, _) => push(self, op),
            }
        }
    }

    fn affords(&mut self, callee: usize) -> bool {
        let weight = self.weights[callee];
        let affords = weight <= HEAVIEST && self.added + weight <= MOST_GAIN;
        self.added += if affords { weight } else { 0 };
        affords
    }
}
