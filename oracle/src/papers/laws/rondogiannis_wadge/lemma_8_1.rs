//! Lemma 8.1, which relates the operators of Definition 6.7 to the ⇓ of Definition 8.1.
//!
//! Both semantics compute Q(a)(w) by way of ⇓, so they cannot witness the lemma. Definition 6.7 is
//! written out here as the paper has it: an operator takes an intension to an intension.

use super::semantics::standard;
use super::{equal, lists};
use crate::Program;
use crate::generate::Choices;
use crate::papers::laws::HangFilter;
use educt_semantics::il::{ISeq, Label, Switch, World};
use educt_semantics::nvil;
use educt_semantics::outcome::Bottom;

/// w ⇓ Q
pub(super) type Down = fn(&World, &[Switch]) -> Option<World>;

/// A function on worlds, which are plain lists here. `None` is the paper's "undefined".
type Intension<'a, T> = Box<dyn Fn(&[Vec<Label>]) -> Option<T> + 'a>;

/// q(a), by Definition 6.7.
fn operator<'a, T: 'a>(q: Switch, a: Intension<'a, T>) -> Intension<'a, T> {
    let perturbed = move |w: &[Vec<Label>], list: Vec<Label>| {
        let mut w = w.to_vec();
        w[q.dimension() as usize] = list;
        w
    };
    Box::new(move |w| match q {
        Switch::Call(i, m) => a(&perturbed(w, [&[i], &w[m as usize][..]].concat())),
        Switch::Actuals(i, m) => match w[m as usize].split_first() {
            Some((&head, tail)) if head == i => a(&perturbed(w, tail.to_vec())),
            _ => None,
        },
    })
}

/// Q(a), the composition of Q's operators.
fn composed<'a, T: 'a>(q: &[Switch], a: Intension<'a, T>) -> Intension<'a, T> {
    q.iter().rfold(a, |a, &q| operator(q, a))
}

/// A sequence that is more often defined at `w` than not.
fn sequence(w: &[Vec<Label>], choices: &mut Choices<'_, '_>) -> ISeq {
    let mut q = ISeq::new();
    for _ in 0..choices.between(1, 6) {
        let (i, m) = (choices.below(3) as Label, choices.below(3));
        let head = composed(&q, Box::new(|w| w[m].first().copied()))(w);
        q.push(match (choices.below(16), head) {
            (0, _) => Switch::Actuals(i, m as u32),
            (1..8, Some(head)) => Switch::Actuals(head, m as u32),
            _ => Switch::Call(i, m as u32),
        });
    }
    q
}

pub(super) fn check(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    down: Down,
    invert: fn(&[Switch]) -> ISeq,
) -> HangFilter {
    let Some(nvil) = program.nvil() else { return HangFilter::Vacuous };
    let lists = lists(choices);
    let (w, q) = (World::of(&lists), sequence(&lists, choices));
    let place = || format!("for w = {w} and Q = {q:?}");

    // The identity tells all worlds apart, so the equation holds for every a if it does for this one.
    let reached = composed(&q, Box::new(|w| Some(World::of(w))))(&lists);
    let moved = match down(&w, &q) {
        moved if moved != reached => {
            return HangFilter::Broken(format!(
                "Q(a)(w) is not a(w ⇓ Q) for the identity, {}",
                place()
            ));
        }
        Some(moved) => moved,
        None => return HangFilter::Vacuous,
    };
    let returns = HangFilter::of(down(&moved, &invert(&q)).as_ref() == Some(&w), || {
        format!("Q⁻¹ does not lead back, {}", place())
    });
    let evaluated = nvil.equations().map(|(f, _)| {
        let a = move |w: &[Vec<Label>]| Some(standard(nvil, &nvil::Expr::Var(f), &World::of(w)));
        let by_definition = composed(&q, Box::new(a))(&lists).unwrap_or(Err(Bottom::Approximant));
        let applied = q.iter().rfold(nvil::Expr::Var(f), |e, &q| {
            nvil::Expr::Intensional(nvil::Operator::Switch(q), [e].into())
        });
        equal(&by_definition, &standard(nvil, &applied, &w), place)
    });
    HangFilter::all(evaluated.chain([returns]))
}
