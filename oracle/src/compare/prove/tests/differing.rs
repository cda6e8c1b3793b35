//! Pairs that the reference tells apart, none of which may be proved equal.

use crate::compare::prove::open::{closed, opened, visit};
use crate::compare::prove::{Solver, inputs_of};
use crate::generate::{Choices, Entropy};
use crate::program::files::Input;
use crate::program::generated_budget;
use crate::{Domain, Language, Meter, Profile, Program, Value};
use educt_semantics::de;
use educt_semantics::il::Switch;
use educt_semantics::limits::Strictness;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_transform::optimise::Operand::{Const, Variable};
use educt_transform::optimise::{Folded, Operand, Operator, Optimiser, Pass, fold};
use std::collections::BTreeMap;

/// Folds `x * 0`, `x + 0`, `x == x` and equal branches whatever x is, and rounds `div` towards zero.
fn careless(op: Op, x: &[Operand<'_>]) -> Option<Folded> {
    let is_zero = |a: &Operand<'_>| matches!(a, Const(c) if c.as_i64() == Some(0));
    match (op, x) {
        (Op::Mul, _) if x.iter().any(is_zero) => Some(Folded::Const(0.into())),
        (Op::Add | Op::Sub, [_, b]) if is_zero(b) => Some(Folded::Operand(0)),
        (Op::Eq | Op::Le, [Variable(a), Variable(b)]) if a == b => Some(Folded::Const(true.into())),
        (Op::Sub, [Variable(a), Variable(b)]) if a == b => Some(Folded::Const(0.into())),
        (Op::If, [_, b @ (Const(_) | Variable(_)), c]) if b == c => Some(Folded::Operand(1)),
        (Op::Div, [Const(a), Const(b)]) => {
            Some(Folded::Const(a.as_i64()?.checked_div(b.as_i64()?)?.into()))
        }
        _ => fold(op, x),
    }
}

/// `equations` after the optimiser, or after a part of it that has a planted fault.
fn optimised<O: Operator>(equations: &de::Program<O>, fault: Option<usize>) -> Option<Program> {
    let (mut optimiser, meter) = (Optimiser::SOUND, &Meter::new(generated_budget()));
    let alone = match fault {
        None => None,
        Some(0) => (optimiser.propagate = careless, None).1,
        Some(1) => (optimiser.usage.branches = |yes, _| yes, None).1,
        Some(2) => (optimiser.prune.opens = |_| None, Some(Pass::Prune)).1,
        Some(3) => (optimiser.fold = careless, Some(Pass::Fold)).1,
        Some(_) => {
            (optimiser.cancel.latest = |steps, _| steps.len().checked_sub(1), Some(Pass::Cancel)).1
        }
    };
    // A planted fault can leave a program that cannot even be printed.
    let after = crate::evaluate::caught(|| match alone {
        Some(pass) => optimiser.run_alone(pass, equations, meter).to_term(),
        None => optimiser.optimise(equations, meter).to_term(),
    });
    checked(after.ok()?, O::LANGUAGE)
}

fn checked(term: Term, language: Language) -> Option<Program> {
    Program::check(term, language, Strictness::Lenient, &Default::default()).ok()
}

/// Changes one node. `input` has the value `rare` on the one choice where some of the changes show.
fn mutate(node: &mut Term, names: &[Form], (input, rare): &Input, choices: &mut Choices<'_, '_>) {
    let binary = [
        Op::Add,
        Op::Sub,
        Op::Mul,
        Op::Div,
        Op::Mod,
        Op::Lt,
        Op::Le,
        Op::Eq,
        Op::Ne,
        Op::And,
        Op::Or,
    ];
    let (old, count) = (node.clone(), node.operands.len());
    match &mut node.form {
        Form::Program | Form::Define(_) | Form::Where => {}
        _ if choices.chance(1, 4) => {
            let test = Term::op(Op::Eq, [Term::name(input.clone()), Term::constant(rare.clone())]);
            let wrong = choices.pick(&[Term::constant(1), Term::op(Op::Hd, [Term::constant(0)])]);
            *node = Term::op(Op::If, [test, wrong, old]);
        }
        Form::Const(c) => *c = c.as_i64().map_or(0, |n| n.wrapping_add(1)).into(),
        Form::Name(_) => node.form = choices.pick(names),
        Form::Switch(q) if !q.is_empty() => {
            let position = choices.below(q.len());
            q[position] = match (q[position], choices.below(3)) {
                (Switch::Call(i, m), 0) => Switch::Call(i ^ 1, m),
                (Switch::Call(i, m), 1) => Switch::Call(i, m ^ 1),
                (Switch::Actuals(i, m), 0) => Switch::Actuals(i ^ 1, m),
                (switch, _) => switch.inverse(),
            };
        }
        Form::Gcall { g, label } => *(if choices.chance(1, 2) { g } else { label }) ^= 1,
        Form::Op(op) if count == 2 && choices.chance(1, 2) => *op = choices.pick(&binary),
        _ if count > 1 && choices.chance(2, 3) => node.operands.swap(count - 2, count - 1),
        _ if count > 0 => *node = old.operands[choices.below(count)].clone(),
        _ => {}
    }
}

fn mutated(program: &Program, rare: &Input, choices: &mut Choices<'_, '_>) -> Option<Program> {
    let mut term = program.syntax().clone();
    let names =
        term.subterms().map(|t| t.form.clone()).filter(|form| matches!(form, Form::Name(_)));
    let (names, mut positions) = (names.collect::<Vec<_>>(), 0..);
    let chosen = choices.below(term.subterms().count());
    visit(&mut term, &mut |node| {
        if positions.next() == Some(chosen) {
            mutate(node, &names, rare, choices);
        }
    });
    checked(term, program.language())
}

/// The pairs made from one generated program, each with how it was made and a domain on which it differs.
fn pairs(seed: u64, index: u64) -> Vec<(&'static str, [Program; 2], Domain)> {
    let languages = [Language::Fl, Language::Iswum, Language::Nvil, Language::De, Language::Il];
    let profile = Profile::default();
    let entropy = Entropy::new(&[seed, index]);
    let mut bytes = entropy.unstructured();
    let choices = &mut Choices::new(&mut bytes);
    let (source, usual) =
        opened(&Program::generate(languages[index as usize % 5], &profile, seed, index), choices);
    let target = |fault| match source.de() {
        Some(equations) => optimised(equations, fault),
        None => optimised(source.nvil()?, fault),
    };
    let (Some(rare), Some(sound)) = (usual.first(), target(None)) else { return Vec::new() };
    let planted = (0..5).map(|fault| ("planted fault", target(Some(fault))));
    let mut targets: Vec<_> = planted.collect();
    for original in [&sound, &sound, &sound, &sound, &source, &source] {
        targets.push(("mutation", mutated(original, rare, choices)));
    }
    let mut others = usual.clone();
    others[0].1 = choices.pick(&[0.into(), 2.into(), true.into(), Value::from_iter([])]);
    let outcome = |program: &Program, inputs: &[Input]| {
        Some(closed(program, inputs, &Default::default())?.meaning(&Meter::new(generated_budget())))
    };
    let expected = [&usual, &others].map(|inputs| (inputs, outcome(&source, inputs)));
    let differing = |(how, target): (&'static str, Option<Program>)| {
        let pair = [source.clone(), target?];
        let differs = |inputs, ours: &crate::Outcome| {
            outcome(&pair[1], inputs).is_some_and(|theirs| ours.contradicts(&theirs))
        };
        let (inputs, _) = expected
            .iter()
            .find(|(inputs, ours)| ours.as_ref().is_some_and(|ours| differs(inputs, ours)))?;
        let are_integers = inputs.iter().all(|(_, value)| Domain::Integers.has(value));
        let domain =
            if are_integers && index.is_multiple_of(2) { Domain::Integers } else { Domain::Any };
        (inputs_of(&pair).len() == usual.len()).then_some((how, pair, domain))
    };
    targets.into_iter().filter_map(differing).collect()
}

/// Without `samples` the prover does not run the programs first, so every pair is the solver's.
fn none_is_proved(count: usize, solver: Option<&Solver>, samples: bool) {
    let mut verdicts = BTreeMap::<_, usize>::new();
    for (how, pair, domain) in (0..).flat_map(|index| pairs(1, index)).take(count) {
        let proof = super::Settings { samples, ..super::settings(solver, domain) }.prove(&pair);
        assert!(!proof.proved(), "{proof}: {pair:?}");
        *verdicts.entry((how, proof.verdict())).or_default() += 1;
        let done = verdicts.values().sum::<usize>();
        if done.is_multiple_of(100) || done == count {
            println!("{done} pairs that differ: {verdicts:?}");
        }
    }
}

/// The number of pairs that `$PAIRS` asks for.
fn wanted() -> usize {
    std::env::var("PAIRS").map_or(10_000, |count| count.parse().unwrap())
}

#[test]
fn a_few_pairs_that_differ_are_not_proved() {
    none_is_proved(20, None, false);
}

#[test]
#[ignore = "takes minutes"]
fn pairs_that_differ_are_not_proved_without_a_solver() {
    none_is_proved(wanted(), None, false);
}

#[test]
#[ignore = "needs a solver, and takes minutes"]
fn pairs_that_differ_are_not_proved_with_a_solver() {
    none_is_proved(wanted(), Some(&super::solver()), false);
}

#[test]
#[ignore = "needs a solver, and takes minutes"]
fn pairs_that_differ_are_not_proved_by_the_whole_prover() {
    none_is_proved(wanted(), Some(&super::solver()), true);
}
