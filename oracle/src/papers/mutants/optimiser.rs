//! Faults in the optimiser's passes and analyses.

use super::Mutant;
use super::parts::{checked, fault, in_iswum, sweep_once, whole};
use crate::evaluate::builtin::Part;
use educt_semantics::op::Op;
use educt_transform::optimise::{Depths, Kind, Optimiser, Pass, Step};

const SWAPPING: &str = "result = s(inc, dbl, 1)\ns(g, h, n) = if n < 1 then g(h(5)) else s(h, g, n - 1)\ninc(x) = x + 1\ndbl(x) = x * 2";

pub(super) fn mutants() -> Vec<Mutant> {
    vec![
        fault(
            "cancel/ignores-dimensions",
            "A `case` is resolved by the nearest call, in whatever dimension",
            "result = a(inc, 8) + a(dec, 5)\na(f, x) = f(x)\ninc(y) = y + 1\ndec(z) = z - 1",
            |p, m| {
                checked(Part::Alone(Pass::Cancel), p, m, |o| {
                    o.cancel.latest = |steps, _| steps.len().checked_sub(1)
                })
            },
        ),
        fault(
            "cancel/outermost-call",
            "A `case` is resolved by the outermost call in its dimension, not the innermost",
            "result = g(1) + f(2)\nf(x) = g(x)\ng(y) = y",
            |p, m| {
                checked(Part::Alone(Pass::Cancel), p, m, |o| {
                    o.cancel.latest = |steps, m| steps.iter().position(|step| step.dimension() == m)
                })
            },
        ),
        fault(
            "dimensions/call-closes",
            "An expression under `call` is taken not to depend on that dimension",
            "result = f(1) + f(2)\nf(x) = g(x)\ng(y) = y",
            |p, m| {
                checked(Part::Alone(Pass::Dimensions), p, m, |o| {
                    o.dimensions.under = |depths, step| match step {
                        Step::Call { .. } => Depths::default(),
                        _ => depths.under(step),
                    };
                })
            },
        ),
        fault(
            "dimensions/call-and-actuals-balance",
            "A higher dimension is taken to be read no deeper than its first label",
            "result = a(inc) + a(dbl)\na(f) = c(f)\nc(g) = b(g) + 0\nb(h) = h(5)\ninc(x) = x + 1\ndbl(x) = x * 2",
            |p, m| {
                checked(Part::Dimensionality, p, m, |o| {
                    o.dimensions.under = |depths, step| match step {
                        Step::Actuals(_, m @ 1..) => depths.under(Step::Case(m)),
                        _ => depths.under(step),
                    };
                })
            },
        ),
        fault(
            "dimensions/one-sweep",
            "The analysis stops before it has gone round a recursion",
            "result = g(g(0))\nf(x) = x\ng(y) = f(y)",
            |p, m| checked(Part::Dimensionality, p, m, |o| o.dimensions.settle = sweep_once),
        ),
        fault(
            "prune/one-dimension",
            "Calls above dimension 1 keep no arm alive",
            "result = t(a)\nt(k) = k(inc)\na(f) = f(1)\ninc(x) = x + 1",
            |p, m| {
                checked(Part::Alone(Pass::Prune), p, m, |o| {
                    o.prune.opens =
                        |step| (Optimiser::SOUND.prune.opens)(step).filter(|&(_, m)| m < 2);
                })
            },
        ),
        in_iswum(fault(
            "prune/forgets-ggcall",
            "A call two or more levels out keeps no arm alive",
            "F(1) where F(x) = G(x) where G(y) = H(y) + H(2); end; H(z) = z; end",
            |p, m| {
                checked(Part::Alone(Pass::Prune), p, m, |o| {
                    o.prune.opens = |step| match step {
                        Step::Call { g: 2.., .. } => None,
                        _ => (Optimiser::SOUND.prune.opens)(step),
                    };
                })
            },
        )),
        fault(
            "shape/functions-not-aligned",
            "A formal that is a function is not matched with the one handed to it (order 3)",
            "result = t(a)\nt(k) = k(inc) + k(dbl)\na(f) = f(5)\ninc(x) = x + 1\ndbl(x) = x * 2",
            |p, m| {
                whole(p, m, |o| {
                    o.shape.align = |positions, formal, handed, dimension| {
                        if dimension == 0 {
                            positions.join(formal, handed)
                        }
                    };
                })
            },
        ),
        in_iswum(fault(
            "shape/lifts-too-little",
            "A variable of an enclosing function is handed down two calls at most",
            "F(1, 2) where F(w, x) = w + A(5) where A(a) = a * B(6); B(b) = b + C(7); C(c) = c + x; end; end",
            |p, m| whole(p, m, |o| o.shape.hands_on = |distance| distance < 2),
        )),
        fault(
            "specialise/unordered-key",
            "Calls that pass the same functions in another order share a copy",
            SWAPPING,
            |p, m| {
                whole(p, m, |o| {
                    o.specialise.key = |choice| {
                        let mut key = choice.clone();
                        key.iter_mut().for_each(|(formal, _)| *formal = 0);
                        key.sort_unstable();
                        key
                    };
                })
            },
        ),
        fault(
            "specialise/first-function-only",
            "A copy is looked up by the first function passed alone",
            "result = s(inc, inc) + s(inc, dbl)\ns(g, h) = g(h(5))\ninc(x) = x + 1\ndbl(x) = x * 2",
            |p, m| whole(p, m, |o| o.specialise.key = |choice| choice[..1].into()),
        ),
        fault(
            "shortcut/off-by-one",
            "The search for a function by its number takes the wrong half at the boundary",
            SWAPPING,
            |p, m| checked(Part::Alone(Pass::Shortcut), p, m, |o| o.shortcut.lower_half = Op::Le),
        ),
        fault(
            "inline/captures-a-name",
            "An inlined formal is renamed apart from the caller's formals, but not from its locals",
            "result = f(1 + 1, g(2 + 3))\nf(x, y) = x * y\ng(z) = z * z",
            |p, m| whole(p, m, |o| o.inline.first_free = |formals, _| formals),
        ),
        fault(
            "usage/first-branch-only",
            "A formal that only the else-branch reads counts as unused",
            "result = f(0, 1)\nf(x, y) = if y == 0 then 0 else f(0, 0) + x",
            |p, m| whole(p, m, |o| o.usage.branches = |yes, _| yes),
        ),
        fault(
            "usage/one-sweep",
            "A formal that is used only after a recursive call counts as unused",
            "result = f(1, 2, 3)\nf(n, a, b) = if n < 1 then a else f(n - 1, b, a)",
            |p, m| whole(p, m, |o| o.usage.settle = sweep_once),
        ),
        fault(
            "sink/past-a-use",
            "A local moves into the body of another whose equation reads it",
            "result = f(0)\nf(x) = if true then g(x + 0) else f(0)\ng(y) = h(0 + y)\nh(z) = z + z",
            |p, m| {
                whole(p, m, |o| {
                    o.sink.scope =
                        |kind, operands| usize::from(matches!(kind, Kind::Let(..)))..operands;
                })
            },
        ),
        fault(
            "sink/loses-sharing",
            "A local is copied to each of its uses, so its work is done again",
            "result = f(40)\nf(n) = if n < 1 then 1 else twice(f(n - 1))\ntwice(x) = x + x",
            |p, m| checked(Part::Pipeline, p, m, |o| o.sink.exclusive = |_, _| true),
        ),
    ]
}
