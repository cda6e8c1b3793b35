//! The properties of the rewrite rules (§4.4).

use super::operators::same;
use super::walk::{Step, Take, Walk, observations, top};
use super::{HangFilter, budget};
use crate::Program;
use crate::compare::equivalence::core;
use crate::generate::Choices;
use educt_semantics::budget::Meter;
use educt_semantics::cid::operational::{Configuration, Interleavings, Rule, Transition};
use educt_semantics::cid::{Expr, Kind};
use educt_semantics::coverage::Rule as _;
use educt_semantics::names::Var;
use recursive::recursive;
use std::collections::BTreeSet;
use std::rc::Rc;

/// Lemma 1 as printed, for transitions that take no identifiers, so that no renaming comes into it.
pub(super) fn diamond(take: Take, program: &Program, choices: &mut Choices<'_, '_>) -> HangFilter {
    const MOST_STEPS: usize = 40;
    let meter = Meter::new(budget().with_fuel(u64::MAX));
    let enabled = |c: &Configuration<'_>| {
        let all = c.enabled(&meter).unwrap_or_default().into_iter();
        all.filter(|t| !matches!(t.rule, Rule::Application | Rule::Array)).collect::<Vec<_>>()
    };
    let after = |c: &Configuration<'_>, t: &Transition| {
        let mut next = c.clone();
        take(&mut next, t, &meter).ok().map(|_| {
            (
                next.show_definitions(),
                next.show(&next.expression),
                BTreeSet::from_iter(next.show_alias_sets()),
            )
        })
    };
    // What the configuration after `t` is, or becomes in one more step. `None` is Error.
    let soon = |c: &Configuration<'_>, t: &Transition| {
        let (mut next, mut all) = (c.clone(), BTreeSet::from([after(c, t)]));
        if take(&mut next, t, &meter).is_ok() {
            all.extend(enabled(&next).iter().map(|u| after(&next, u)));
        }
        all
    };
    let walk = Walk::new(take, core(program), choices);
    HangFilter::all(walk.steps.iter().take(MOST_STEPS).map(|Step { before, .. }| {
        let all = enabled(before);
        // Transitions at one site are the likeliest to interfere.
        let pairs = all.windows(2).min_by_key(|two| two[0].site != two[1].site);
        let Some([t, u]) = pairs else { return HangFilter::Vacuous };
        HangFilter::of(!soon(before, t).is_disjoint(&soon(before, u)), || {
            format!("from {before}, {} and {} do not meet", t.rule.name(), u.rule.name())
        })
    }))
}

fn identifiers(e: &Expr) -> Vec<Var> {
    let mut all = Vec::new();
    e.renamed(&mut |x| {
        all.push(x);
        x
    });
    all
}

/// A whole program has too many interleavings. So this stops one somewhere, and keeps ρ and a few
/// definitions that have alias sets in common.
pub(super) fn interleavings(
    take: Take,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    const MOST_DEFINITIONS: usize = 5;
    let walk = Walk::new(take, core(program), choices);
    let Some(Step { before, .. }) = choices.pick_from(walk.steps.iter()) else {
        return HangFilter::Vacuous;
    };
    let mut start = before.clone();
    let mut others: Vec<_> =
        std::mem::take(&mut start.definitions).into_iter().map(|(_, d)| d).collect();
    choices.shuffle(&mut others);
    let mut sets = BTreeSet::new();
    for _ in 0..MOST_DEFINITIONS.min(others.len()) {
        let touched = |i: usize| {
            let all = identifiers(&others[i].expression).into_iter().chain([others[i].variable]);
            all.map(|x| before.environment.name_of_set(x))
        };
        let next =
            (0..others.len()).find(|&i| touched(i).any(|set| sets.contains(&set))).unwrap_or(0);
        sets.extend(touched(next));
        start.add(Rc::unwrap_or_clone(others.swap_remove(next)));
    }
    if sets.is_empty() {
        return HangFilter::Vacuous;
    }
    start.expression = Rc::new(Kind::Elements(sets.into_iter().collect()).into());
    let graph = Interleavings::under(take, start.clone(), &Meter::new(budget().with_fuel(100_000)));
    if graph.limit.is_some() || graph.edges.iter().all(|edges| edges.len() < 2) {
        return HangFilter::Vacuous;
    }
    let ends = graph.terminals().filter_map(|end| observations(end, [].into_iter()));
    let ends: Vec<_> = ends.chain(graph.reaches_error().then(top)).collect();
    HangFilter::all(
        ends.iter()
            .map(|end| same(&ends[0], end, || format!("the interleavings from {start} differ"))),
    )
}

pub(super) fn schedules(
    take: Take,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    let ends: Vec<_> = (0..3).filter_map(|_| Walk::new(take, core(program), choices).end).collect();
    HangFilter::all(
        ends.windows(2).map(|two| same(&two[0], &two[1], || "two schedules differ".into())),
    )
}

/// One for each identifier outside array brackets, and two for each operator.
fn weight(configuration: &Configuration<'_>) -> usize {
    #[recursive]
    fn of(e: &Expr) -> usize {
        match e.kind {
            Kind::Const(_) | Kind::Elements(_) => 0,
            Kind::Var(_) => 1,
            _ => 2 + e.operands().iter().map(of).sum::<usize>(),
        }
    }
    configuration.definitions.values().map(|d| 1 + of(&d.expression)).sum::<usize>()
        + of(&configuration.expression)
}

pub(super) fn lemma_2(take: Take, program: &Program, choices: &mut Choices<'_, '_>) -> HangFilter {
    let walk = Walk::new(take, core(program), choices);
    HangFilter::all(walk.steps.iter().map(|Step { before, transition, after }| match after {
        Some(after) if transition.rule != Rule::Application => {
            let (old, new) = (weight(before), weight(after));
            HangFilter::of(new < old, || {
                format!("{} takes the weight from {old} to {new}", transition.rule.name())
            })
        }
        _ => HangFilter::Vacuous,
    }))
}
