//! Faults in Rondogiannis and Wadge's translation.

use super::Mutant;
use crate::evaluate::builtin::{translated, unsupported};
use crate::shrink::rebuilt;
use crate::{Answer, Language, Meter, Program};
use educt_semantics::coverage::Coverage;
use educt_semantics::il::{self, Definition, Expr, ISeq, Label, Switch, inverse};
use educt_semantics::names::Var;
use educt_semantics::nvil;
use educt_semantics::syntax::{Form, Term};
use educt_transform::educe::eduction::{ListStore, educe};
use educt_transform::translate::intensionalise::{Scheme, step};
use recursive::recursive;

/// `Step_m`, or something in its place.
pub(crate) type Step = fn(&il::Program, u32) -> il::Program;

const SECOND_ORDER: &str = "result = f(g, 1)\nf(h, x) = h(x)\ng(y) = y";
const THIRD_ORDER: &str = "result = f(g, k, 1)\nf(p, h, x) = p(h, x)\ng(q, y) = q(y)\nk(z) = z";
const FOURTH_ORDER: &str = "result = e(f, g, k, 1)\ne(r, s, t, u) = r(s, t, u)\nf(p, h, x) = p(h, x)\ng(q, y) = q(y)\nk(z) = z";

pub(super) fn mutants() -> Vec<Mutant> {
    let mutant = |name, description, witness, evaluate| Mutant {
        name,
        description,
        language: Language::Fl,
        witness,
        evaluate,
    };
    vec![
        mutant(
            "translation/no-inverse",
            "An argument is not moved back through the inverse of Q",
            "result = f(g)\nf(h) = h(h(0))\ng(y) = y",
            |p, meter| run(p, meter, without_inverse),
        ),
        mutant(
            "translation/not-inverted",
            "An argument gets Q itself in place of its inverse",
            SECOND_ORDER,
            |p, meter| {
                run(p, meter, |p, m| with_inv(p, m, |actuals, q| after(actuals, q.iter().copied())))
            },
        ),
        mutant(
            "translation/inverts-only-calls",
            "The inverse undoes each `call` of Q and forgets each `actuals`",
            SECOND_ORDER,
            |p, meter| {
                run(p, meter, |p, m| {
                    with_inv(p, m, |actuals, q| {
                        after(actuals, inverse(q).filter(|q| matches!(q, Switch::Actuals(..))))
                    })
                })
            },
        ),
        mutant(
            "translation/inverts-one",
            "Only the last operator of Q is inverted, which is enough below order 3",
            THIRD_ORDER,
            |p, meter| {
                run(p, meter, |p, m| {
                    with_inv(p, m, |actuals, q| after(actuals, inverse(q).take(1)))
                })
            },
        ),
        mutant(
            "translation/inverts-two",
            "Only the last two operators of Q are inverted, which is enough below order 4",
            FOURTH_ORDER,
            |p, meter| {
                run(p, meter, |p, m| {
                    with_inv(p, m, |actuals, q| after(actuals, inverse(q).take(2)))
                })
            },
        ),
        mutant(
            "translation/no-actuals",
            "An argument is evaluated in the callee's context",
            "result = f(1)\nf(x) = g(2) + g(x)\ng(y) = y",
            |p, meter| {
                run(p, meter, |p, m| {
                    with_inv(p, m, |actuals, q| {
                        after(actuals, [actuals.inverse()].into_iter().chain(inverse(q)))
                    })
                })
            },
        ),
        mutant(
            "translation/three-dimensions",
            "Steps above the third reuse dimension 2, which shows from order 4",
            "f(x) = 0\ng(y) = y(0, 0, 0)\nh(z) = 0\nk(u) = u(f)\np(v) = v(g)\nresult = k(p) + k(h)",
            |p, meter| {
                run(p, meter, |p, m| {
                    step(
                        p,
                        m,
                        Scheme { dimension: (m - 1).min(2), ..Scheme::of(m) },
                        &mut Coverage::default(),
                    )
                })
            },
        ),
        mutant(
            "translation/label-gaps",
            "A call is labelled by its first occurrence, as §7.1 prints it, and the gaps misalign `case`",
            "result = f(1) + f(1) + f(2)\nf(x) = x",
            |p, meter| run(p, meter, with_label_gaps),
        ),
        mutant(
            "translation/labels-by-first-argument",
            "Two calls share a label if only their first arguments are identical",
            "result = f(1, 2) + f(1, 3)\nf(x, y) = y",
            |p, meter| run(p, meter, |p, m| sound(&merging_similar_calls(p, m), m)),
        ),
        mutant(
            "translation/fresh-formals-swapped",
            "The first two fresh formals of a new definition change places if they have one type",
            "result = f(g)\nf(h) = h(1, 2)\ng(x, y) = x",
            |p, meter| run(p, meter, with_fresh_formals_swapped),
        ),
        mutant(
            "translation/formal-not-renamed",
            "A formal with the name of a global is not renamed apart, so the global captures its uses",
            "result = f(1) + a\nf(a) = a\na = 2",
            |p, meter| run(&capturing(p), meter, sound),
        ),
    ]
}

/// Eduction on the translation that `step` makes.
fn run(program: &Program, meter: &Meter, step: Step) -> Answer {
    let source = program.il().ok_or_else(|| unsupported(program))?;
    let last = (1..=source.order()).rev().fold(source.clone(), |stage, m| step(&stage, m));
    let target = nvil::Program::from_il(&last).ok_or_else(|| unsupported(program))?;
    translated(program, educe::<ListStore>(&target, meter))
}

pub(crate) fn sound(program: &il::Program, m: u32) -> il::Program {
    step(program, m, Scheme::of(m), &mut Coverage::default())
}

fn with_inv(program: &il::Program, m: u32, inv: fn(Switch, &[Switch]) -> ISeq) -> il::Program {
    step(program, m, Scheme { inv, ..Scheme::of(m) }, &mut Coverage::default())
}

fn after(first: Switch, rest: impl Iterator<Item = Switch>) -> ISeq {
    [first].into_iter().chain(rest).collect()
}

pub(crate) fn without_inverse(program: &il::Program, m: u32) -> il::Program {
    with_inv(program, m, |actuals, _| ISeq::from_elem(actuals, 1))
}

fn edited(program: &il::Program, mut edit: impl FnMut(usize, &mut Definition)) -> il::Program {
    let mut definitions = program.definitions().to_vec();
    definitions.iter_mut().enumerate().for_each(|(index, definition)| edit(index, definition));
    il::Program::new(program.signature().clone(), definitions, program.result())
}

/// Visits `e` and then each expression inside it.
#[recursive]
fn each(e: &mut Expr, visit: &mut dyn FnMut(&mut Expr)) {
    visit(e);
    match e {
        Expr::Op(_, operands, _) | Expr::Call(_, _, operands) | Expr::Case(_, operands) => {
            operands.iter_mut().for_each(|operand| each(operand, visit));
        }
        Expr::Switch(_, operand) => each(operand, visit),
        Expr::Var(_) | Expr::Const(_) => {}
    }
}

/// The step with `label` exactly as §7.1 defines it.
pub(crate) fn with_label_gaps(program: &il::Program, m: u32) -> il::Program {
    let mut calls = vec![Vec::new(); program.signature().names.len()];
    edited(program, |_, definition| {
        each(&mut definition.body, &mut |e| {
            if let Expr::Call(_, f, _) = e {
                calls[f.index()].push(e.clone());
            }
        });
    });
    let gapped = |f: Var, dense: &mut Label| {
        let calls = &calls[f.index()];
        let mut firsts = (0..calls.len()).filter(|&j| !calls[..j].contains(&calls[j]));
        *dense = firsts.nth(*dense as usize).map_or(*dense, |j| j as Label);
    };
    edited(&sound(program, m), |_, Definition { f: x, body, .. }| {
        let owner = program.definitions().iter().find(|definition| definition.formals.contains(x));
        each(body, &mut |e| {
            let (q, callee) = match e {
                Expr::Call(q, f, _) => (q, Some(*f)),
                Expr::Switch(q, inner) => {
                    (q, if let Expr::Var(f) = **inner { Some(f) } else { None })
                }
                _ => return,
            };
            for switch in q.iter_mut().filter(|switch| switch.dimension() == m - 1) {
                match (switch, callee, owner) {
                    (Switch::Call(i, _), Some(f), _) => gapped(f, i),
                    (Switch::Actuals(i, _), _, Some(owner)) => gapped(owner.f, i),
                    _ => {}
                }
            }
        });
    })
}

fn merging_similar_calls(program: &il::Program, m: u32) -> il::Program {
    edited(program, |_, definition| {
        let mut earlier: Vec<Expr> = Vec::new();
        each(&mut definition.body, &mut |e| {
            let Expr::Call(q, f, arguments) = &*e else { return };
            let similar = |other: &&Expr| matches!(other, Expr::Call(r, g, others) if (r, g, &others[0]) == (q, f, &arguments[0]));
            match earlier.iter().find(similar).filter(|_| program.type_of(*f).order() == m) {
                // A call that holds others is left alone, so that none is copied into itself.
                Some(first) if first.operands().iter().all(|a| a.operands().is_empty()) => {
                    *e = first.clone()
                }
                _ => earlier.push(e.clone()),
            }
        });
    })
}

pub(crate) fn with_fresh_formals_swapped(program: &il::Program, m: u32) -> il::Program {
    let lowered = sound(program, m);
    edited(&lowered, |index, definition| {
        if let [a, b, ..] = definition.formals.as_mut_slice()
            && index >= program.definitions().len()
            && lowered.type_of(*a) == lowered.type_of(*b)
        {
            std::mem::swap(a, b);
        }
    })
}

/// `program` with each formal that shadows a global made useless, where that is well-typed.
fn capturing(program: &Program) -> Program {
    let globals: Vec<_> = program
        .syntax()
        .operands
        .iter()
        .filter_map(Term::as_definition)
        .map(|(head, _)| &head.name)
        .collect();
    let term = rebuilt(program.syntax(), &mut |mut term| {
        if let Form::Define(head) = &mut term.form {
            head.formals
                .iter_mut()
                .filter(|x| globals.contains(&&**x))
                .for_each(|x| x.text = format!("_{}", x.text).into());
        }
        term
    });
    Program::from_syntax(term, Language::Fl).unwrap_or_else(|_| program.clone())
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    #[test]
    fn a_translation_without_the_inverse_is_caught_and_shrunk_to_a_few_lines() {
        let catch = super::mutants()[0].hunt(0, Duration::MAX).unwrap();
        assert!(catch.program.lines().count() <= 3 && catch.nodes <= 12, "{}", catch.program);
    }
}
