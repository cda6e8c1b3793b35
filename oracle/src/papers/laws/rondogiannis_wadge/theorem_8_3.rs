//! Theorem 8.3, which relates the functions of P_m, in the environment u, to those of P_m−1, in û.

use super::translation::stages;
use super::{equal, meter, world};
use crate::Program;
use crate::generate::{Choices, mix};
use crate::papers::laws::HangFilter;
use crate::papers::mutants::translation::{Step, sound};
use educt_semantics::budget::Meter;
use educt_semantics::chain::Approximant::Limit;
use educt_semantics::denotation::{Denotation, Lazy};
use educt_semantics::il::synchronic::apply;
use educt_semantics::il::{self, Binding, Definition, Expr, ISeq, Switch, Type};
use educt_semantics::outcome::Element;
use std::hash::BuildHasher;

/// An arbitrary element of ⟦σ⟧. A function's value depends on each of its arguments.
struct Arbitrary<'t> {
    sigma: &'t Type,
    seed: u64,
}

impl Denotation for Arbitrary<'_> {
    fn apply(&self, d: &[&dyn Denotation]) -> Element {
        let mut state = self.seed;
        for (argument, sigma) in d.iter().zip(self.sigma.parameters()) {
            let probes = arbitrary(sigma.parameters().iter(), mix(state));
            state = mix(
                rustc_hash::FxBuildHasher.hash_one((state, argument.apply(&objects(&probes))?))
            );
        }
        Ok(((state % 5) as i64).into())
    }
}

fn arbitrary<'t>(types: impl Iterator<Item = &'t Type>, seed: u64) -> Vec<Arbitrary<'t>> {
    types.zip(0..).map(|(sigma, i)| Arbitrary { sigma, seed: mix(seed ^ i) }).collect()
}

fn objects<D: Denotation>(elements: &[D]) -> Vec<&dyn Denotation> {
    elements.iter().map(|element| element as &dyn Denotation).collect()
}

/// Each P_m of the sound translation, with what `step` makes of it.
fn steps(program: &Program, step: Step) -> impl Iterator<Item = (il::Program, u32, il::Program)> {
    stages(program, sound).into_iter().filter(|p| p.order() > 0).map(move |p| {
        let (m, lowered) = (p.order(), step(&p, p.order()));
        (p, m, lowered)
    })
}

pub(super) fn lower(program: &Program, choices: &mut Choices<'_, '_>, step: Step) -> HangFilter {
    let (w, seed) = (world(choices), choices.below(1 << 16) as u64);
    HangFilter::all(steps(program, step).map(|(u, m, u_hat)| {
        HangFilter::all(u.definitions().iter().filter(|d| u.type_of(d.f).order() < m).map(
            |Definition { f, .. }| {
                let d = arbitrary(u.type_of(*f).parameters().iter(), seed);
                let [after, before] = [&u_hat, &u]
                    .map(|p| apply(p, &Expr::Var(*f), &w, &objects(&d), Limit, &meter()));
                equal(&after, &before, || format!("for `{}` across Step {m} at {w}", u.name(*f)))
            },
        ))
    }))
}

pub(super) fn calls(program: &Program, choices: &mut Choices<'_, '_>, step: Step) -> HangFilter {
    let (w, seed) = (world(choices), choices.below(1 << 16) as u64);
    HangFilter::all(steps(program, step).map(|(u, m, u_hat)| {
        HangFilter::all(labelled_calls(&u, m).into_iter().map(|Call { q, callee, label, high }| {
            let (meter, f) = (&meter(), Expr::Var(callee.f));
            let low = callee
                .formals
                .iter()
                .zip(&high)
                .filter(|(_, e)| e.is_none())
                .map(|(&x, _)| u.type_of(x));
            let d = arbitrary(low, seed);
            let called = Expr::switched(q.iter().copied().chain([label]).collect(), f.clone());
            let left = apply(&u_hat, &called, &w, &objects(&d), Limit, meter);

            let sampled: Vec<_> =
                high.iter().flatten().map(|e| sample(&u_hat, e, &w, meter)).collect();
            let (mut sampled, mut given) = (objects(&sampled).into_iter(), objects(&d).into_iter());
            let all: Vec<_> = high
                .iter()
                .filter_map(|e| if e.is_some() { sampled.next() } else { given.next() })
                .collect();
            let right = apply(&u, &Expr::switched(q.clone(), f), &w, &all, Limit, meter);
            equal(&left, &right, || format!("for {label:?} of `{}` at {w}", u.name(callee.f)))
        }))
    }))
}

/// ⟦e⟧*(û)(w)
fn sample<'a>(
    u_hat: &'a il::Program,
    e: &'a Expr,
    w: &'a il::World,
    meter: &'a Meter,
) -> impl Denotation + 'a {
    Lazy::new(move |d: &[&dyn Denotation]| apply(u_hat, e, w, d, Limit, meter))
}

/// A call Q(f)(E₀, …) of an m-order function.
struct Call<'p> {
    q: &'p ISeq,
    callee: &'p Definition,
    label: Switch,
    /// ℰ(Eⱼ) for each argument that the step removes.
    high: Vec<Option<Expr>>,
}

/// Finds the labels and ℰ(Eⱼ) by reading P_m beside the sound P_m−1.
fn labelled_calls(before: &il::Program, m: u32) -> Vec<Call<'_>> {
    let after = sound(before, m);
    let definition = |program: &il::Program, f| {
        if let Binding::Defined(index) = program.binding(f) { Some(index) } else { None }
    };
    let bodies = before.definitions().iter().zip(after.definitions());
    let mut pending: Vec<(&Expr, Expr)> =
        bodies.map(|(old, new)| (&old.body, new.body.clone())).collect();
    let mut calls = Vec::new();
    while let Some((old, new)) = pending.pop() {
        match (old, &new) {
            (Expr::Call(q, f, arguments), Expr::Call(longer, ..) | Expr::Switch(longer, _))
                if before.type_of(*f).order() == m =>
            {
                let (Some(index), Some(&label @ Switch::Call(i, _))) =
                    (definition(before, *f), longer.last())
                else {
                    continue;
                };
                let callee = &before.definitions()[index];
                let removed = |&x| {
                    Some(argument_of(
                        &after.definitions()[definition(&after, x)?].body.operands()[i as usize],
                        q,
                    ))
                };
                let high: Vec<_> = callee.formals.iter().map(removed).collect();
                let mut kept = new.operands().iter().cloned();
                pending.extend(
                    arguments
                        .iter()
                        .zip(high.iter().filter_map(|e| e.clone().or_else(|| kept.next()))),
                );
                calls.push(Call { q, callee, label, high });
            }
            _ => pending.extend(old.operands().iter().zip(new.operands().iter().cloned())),
        }
    }
    calls
}

/// ℰ(Eⱼ) from the arm `actuals_i·Q⁻¹(ℰ(Eⱼ))(z⃗)`.
fn argument_of(arm: &Expr, q: &ISeq) -> Expr {
    match arm {
        Expr::Call(_, f, _) => Expr::Var(*f),
        Expr::Switch(back, e) => Expr::switched(back[1 + q.len()..].into(), (**e).clone()),
        other => other.clone(),
    }
}
