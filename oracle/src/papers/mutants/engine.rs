//! Faults in the engine's analyses, its compiler and its fast paths.

use super::Mutant;
use super::parts::{fault, sweep_once};
use crate::evaluate::builtin::Engine;
use crate::{Answer, Failure, Observation, Outcome, Program};
use educt_semantics::budget::Meter;
use educt_semantics::op::Op;
use educt_transform::engine::{self, Arithmetic, Compiler, Exact, Word};
use educt_transform::optimise::Kind;

/// The engine with a faulty compiler.
fn compiled(program: &Program, meter: &Meter, plant: fn(&mut Compiler)) -> Answer {
    let mut parts = engine::Engine::SOUND;
    plant(&mut parts.compiler);
    Engine::run(&parts, program, meter)
}

/// A fast path that is tried before the sound ones.
#[derive(Clone, Copy)]
struct Shortcut(fn(Op, Word, Word) -> Option<Word>);

impl Arithmetic for Shortcut {
    fn apply(self, op: Op, a: Word, b: Word) -> Option<Word> {
        self.0(op, a, b).or_else(|| Exact.apply(op, a, b))
    }
}

fn computed(program: &Program, meter: &Meter, wrong: fn(Op, Word, Word) -> Option<Word>) -> Answer {
    let engine::Engine { optimiser, compiler, tier, .. } = engine::Engine::SOUND;
    Engine::run(
        &engine::Engine { optimiser, compiler, arithmetic: Shortcut(wrong), tier },
        program,
        meter,
    )
}

fn integers(a: Word, b: Word) -> Option<(i64, i64)> {
    a.as_integer().zip(b.as_integer())
}

/// Frees the result with a call for each cell. A real overflow would end the campaign too, so the
/// stack is a model, and a small one.
fn free_recursively(program: &Program, meter: &Meter) -> Answer {
    const FRAMES: usize = 100;
    match Engine::run(&engine::Engine::SOUND, program, meter)? {
        Outcome::Value(Observation::Sequence(cells)) if cells.len() > FRAMES => Err(
            Failure::Crash(format!("a stack of {FRAMES} frames overflowed while a list was freed")),
        ),
        outcome => Ok(outcome),
    }
}

pub(super) fn mutants() -> Vec<Mutant> {
    vec![
        fault(
            "strictness/either-branch",
            "An argument that one branch needs is computed at the call",
            "result = f(1, hd([]))\nf(n, x) = if n > 5 then x else if n < 1 then 0 else f(n - 1, x)",
            |p, m| compiled(p, m, |c| c.strictness.branches = |yes, no| yes | no),
        ),
        fault(
            "strictness/one-sweep",
            "A recursive call is assumed to need every argument, and that is never revised",
            "result = f(1, hd([]), 2)\nf(n, a, b) = if n < 1 then a else f(n - 1, b, a)",
            |p, m| compiled(p, m, |c| c.strictness.settle = sweep_once),
        ),
        fault(
            "compiler/eager-operator",
            "One operator on constants is computed at the call, though it may be stuck",
            "result = f(1, 1 div 0, 2)\nf(n, a, b) = if n < 1 then a else f(n - 1, b, a)",
            |p, m| {
                compiled(p, m, |c| {
                    c.is_total = |kind, operands| {
                        matches!(kind, Kind::Const(_) | Kind::Op(..))
                            && operands.iter().all(|operand| matches!(operand.kind, Kind::Const(_)))
                    };
                })
            },
        ),
        fault(
            "compiler/false-black-hole",
            "A global is read at the call that passes it, even while it is being computed",
            "result = g\ng = f(1, g, 2)\nf(n, a, b) = if n < 1 then a else f(n - 1, b, a)",
            |p, m| {
                compiled(p, m, |c| {
                    c.is_total = |kind, operands| {
                        matches!(kind, Kind::Const(_) | Kind::Call(_)) && operands.is_empty()
                    };
                })
            },
        ),
        fault(
            "compiler/either-path-forces",
            "A suspension that one path has forced counts as a value where paths meet",
            "result = f(1, g(1))\nf(n, x) = if n < 0 then f(0, x) else if n > 9 then 0 else (if n > 5 then x else 1) + x\ng(n) = if n < 1 then 4 else g(n - 1)",
            |p, m| compiled(p, m, |c| c.meet = |a, b| a | b),
        ),
        fault(
            "compiler/tail-call-overwrites",
            "A tail call stores an argument over a value that the next one still reads",
            "result = f(3, 0)\nf(n, a) = if n < 1 then a else f(n - 1, a + n)",
            |p, m| {
                compiled(p, m, |c| {
                    c.may_overwrite = |position, last_reader| last_reader <= position + 1
                })
            },
        ),
        fault(
            "compiler/negated-comparison",
            "The opposite of `a >= b` is taken to be `a <= b`",
            "result = f(3)\nf(n) = if n >= 1 then 1 + f(n - 1) else 0",
            |p, m| {
                compiled(p, m, |c| {
                    c.negation = |op| {
                        if op == Op::Ge {
                            Op::Le
                        } else {
                            (engine::Engine::SOUND.compiler.negation)(op)
                        }
                    };
                })
            },
        ),
        fault(
            "compiler/immediate-loses-a-bit",
            "A 32-bit constant is put in an instruction, with no room for its tag",
            "result = f(1)\nf(n) = if n < 1 then 0 else f(n - 1) + 2147483647",
            |p, m| {
                compiled(p, m, |c| {
                    c.immediate = |Word(bits)| i32::try_from(bits >> 1).ok().map(|_| bits as i32)
                })
            },
        ),
        fault(
            "machine/sum-wraps",
            "A sum of small integers is not checked for overflow",
            "result = f(2)\nf(n) = if n < 1 then 0 else f(n - 1) + 4611686018427387903",
            |p, m| {
                computed(p, m, |op, a, b| {
                    integers(a, b).filter(|_| op == Op::Add).map(|_| Word(a.0.wrapping_add(b.0)))
                })
            },
        ),
        fault(
            "machine/div-truncates",
            "The fast path of `div` rounds towards zero",
            "result = f(1)\nf(n) = if n < 1 then -7 else f(n - 1) div 2",
            |p, m| {
                computed(p, m, |op, a, b| {
                    integers(a, b)
                        .filter(|_| op == Op::Div)
                        .and_then(|(a, b)| Word::integer(a.checked_div(b)?))
                })
            },
        ),
        fault(
            "machine/smallest-quotient",
            "The smallest small integer `div` -1 stays a small integer",
            "result = f(1)\nf(n) = if n < 1 then -4611686018427387904 else f(n - 1) div -1",
            |p, m| {
                computed(p, m, |op, a, b| {
                    integers(a, b)
                        .filter(|&(_, b)| op == Op::Div && b == -1)
                        .map(|_| Word(a.0.wrapping_neg()))
                })
            },
        ),
        fault(
            "machine/equality-by-address",
            "Two lists, strings or big numbers are equal only if they are one object",
            "result = f(1) == [1]\nf(n) = if n < 1 then [] else n : f(n - 1)",
            |p, m| computed(p, m, |op, a, b| (op == Op::Eq).then(|| Word::truth(a == b))),
        ),
        fault(
            "machine/frees-recursively",
            "A list is freed by recursion, so a long one overflows the stack",
            "result = f(150)\nf(n) = if n < 1 then [] else n : f(n - 1)",
            free_recursively,
        ),
    ]
}
