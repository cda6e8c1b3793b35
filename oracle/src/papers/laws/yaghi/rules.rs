//! The rewrite rules of §6.3, judged by the semantics of Flo at random worlds.

use super::{run, same};
use crate::Program;
use crate::generate::Choices;
use crate::papers::laws::HangFilter;
use educt_semantics::chain::Approximant;
use educt_semantics::de::denotational::intension;
use educt_semantics::diagnostic::Origin;
use educt_semantics::flo::{self, BList, Expr, Flo, Operator};
use educt_semantics::il::Label;
use educt_semantics::language::Language;
use educt_semantics::op::Op;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::print;
use educt_transform::educe::rewrite::{Rules, contract};
use std::ops::RangeInclusive;

/// Where a rule is claimed to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Worlds {
    All,
    /// Those from which the outer operator leads to a world. They include all where both sides are defined.
    Defined,
}

const LABELS: usize = 3;
const INSTANCES: usize = 8;

/// Rule 0, with the right side that `distribute` builds.
pub(super) fn distribution(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    worlds: Worlds,
    distribute: fn(Operator, Expr) -> Expr,
) -> HangFilter {
    instances(program, choices, worlds, |target, choices| {
        let theta = if choices.chance(1, 3) { Operator::Gamma } else { call(choices, 0..=3) };
        let is_pointwise = |e: &&Expr| matches!(e, Expr::Op(..) | Expr::Const(_));
        let written = pieces(target).filter(is_pointwise).collect::<Vec<_>>();
        let left = match choices.pick_from(written.into_iter()).filter(|_| choices.chance(1, 2)) {
            Some(e) => e.clone(),
            None => Expr::Op(Op::Sub, [probe(choices), probe(choices)].into(), Origin::default()),
        };
        Some([theta.of(left.clone()), distribute(theta, left)])
    })
}

/// Rules 1 and 2, as the rewriter applies them.
pub(super) fn actual(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    worlds: Worlds,
    gs: RangeInclusive<usize>,
    rules: &impl Rules,
) -> HangFilter {
    instances(program, choices, worlds, |target, choices| {
        let theta = call(choices, gs.clone());
        let x = (0..LABELS).map(|_| term(target, choices)).collect();
        Some(step(rules, theta, Expr::Intensional(Operator::Act, x)))
    })
}

/// Rules 3 and 4, as the rewriter applies them.
pub(super) fn gamma(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    gs: RangeInclusive<usize>,
    rules: &impl Rules,
) -> HangFilter {
    instances(program, choices, Worlds::All, |target, choices| {
        let theta = call(choices, gs.clone());
        Some(step(rules, theta, Operator::Gamma.of(term(target, choices))))
    })
}

/// The rules that §6.3 derives: r calls around gʳcall γX give X. `surplus` is how many calls too
/// many there are, which in truth is none.
pub(super) fn derived(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    surplus: usize,
) -> HangFilter {
    instances(program, choices, Worlds::All, |target, choices| {
        let (r, x) = (choices.between(1, 3), term(target, choices));
        let inner = call(choices, r..=r).of(Operator::Gamma.of(x.clone()));
        Some([(0..r + surplus).fold(inner, |e, _| call(choices, 0..=0).of(e)), x])
    })
}

/// A redex and what the rewriter makes of it. If it is stuck, that is a term with no value.
fn step(rules: &impl Rules, theta: Operator, operand: Expr) -> [Expr; 2] {
    let stuck = Expr::Intensional(Operator::Act, Default::default());
    [theta.of(operand.clone()), contract(rules, theta, operand).map_or(stuck, |(_, right)| right)]
}

/// Compares the two sides of several instances of a rule, each at a world of its own.
fn instances(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    worlds: Worlds,
    instance: impl Fn(&flo::Program, &mut Choices<'_, '_>) -> Option<[Expr; 2]>,
) -> HangFilter {
    let Some(target) = program.de() else { return HangFilter::Vacuous };
    HangFilter::all((0..INSTANCES).filter_map(|i| {
        // Λ makes the plainest counterexample.
        let u = if i < INSTANCES / 4 { BList::default() } else { world(choices) };
        let sides = instance(target, choices)?;
        let value =
            |e: &Expr| run(|meter| intension::<Flo>(target, e, &u, Approximant::Limit, meter));
        let [left, right] = sides.each_ref().map(value);
        let Expr::Intensional(theta, _) = sides[0] else { return None };
        let defined = matches!(value(&theta.of(Expr::Const(0.into()))), Outcome::Value(_));
        (defined || worlds == Worlds::All).then(|| {
            same(&left, &right, || {
                let [a, b] =
                    sides.each_ref().map(|e| print(&e.to_term(&target.names), Language::De));
                format!("at the world {u}, `{a}` is {left} but `{b}` is {right}")
            })
        })
    }))
}

pub(super) fn world(choices: &mut Choices<'_, '_>) -> BList {
    (0..choices.below(9)).fold(BList::default(), |u, _| {
        let (label, g) = (choices.below(LABELS) as Label, choices.pick(&[0, 0, 0, 0, 1, 1, 2]));
        BList::link(label, &u, g).unwrap_or(u)
    })
}

fn call(choices: &mut Choices<'_, '_>, gs: RangeInclusive<usize>) -> Operator {
    let g = choices.between(*gs.start(), *gs.end()) as u32;
    Operator::Call { g, label: choices.below(LABELS) as Label }
}

fn pieces(target: &flo::Program) -> impl Iterator<Item = &Expr> {
    target.equations().flat_map(|(_, body)| body.subexpressions())
}

/// A piece of the program, or a probe.
fn term(target: &flo::Program, choices: &mut Choices<'_, '_>) -> Expr {
    let piece = pieces(target).nth(choices.below(pieces(target).count()));
    piece.filter(|_| choices.chance(1, 2)).cloned().unwrap_or_else(|| probe(choices))
}

/// A term whose value shows a label in the world or in one of its tails. A piece of a program is ⊥
/// at most random worlds, and a probe is not.
fn probe(choices: &mut Choices<'_, '_>) -> Expr {
    let act = |arms: Vec<Expr>| Expr::Intensional(Operator::Act, arms.into());
    let base = 10 * choices.below(10) as i64;
    let head = act((base..).take(LABELS).map(|c| Expr::Const(c.into())).collect());
    match choices.below(4) {
        0 => Operator::Gamma.of(head),
        1 => act(vec![head; LABELS]),
        _ => head,
    }
}
