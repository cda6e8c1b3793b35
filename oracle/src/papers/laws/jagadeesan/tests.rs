//! Each law holds of our semantics, and fails of a faulty one.

use super::*;
use crate::compare::equivalence::core;
use educt_semantics::budget::Meter;
use educt_semantics::chain::Approximant;
use educt_semantics::cid::closure::{self, Image, Point};
use educt_semantics::cid::operational::{Configuration, Halt, Rule, Site, Transition};
use educt_semantics::cid::{Body, Definition, Function};
use educt_semantics::observation::Observation;

#[test]
fn every_law_has_its_status() {
    for law in laws() {
        let record = law.run(0, 40);
        match law.status {
            Status::Holds => {
                assert!(record.counterexample.is_none() && record.held >= 5, "{record:?}")
            }
            Status::FailsAsPrinted | Status::LeftOpen => {
                assert!(record.counterexample.is_some(), "{record:?}")
            }
        }
    }
}

#[track_caller]
fn breaks(check: fn(&Program, &mut Choices<'_, '_>) -> HangFilter) {
    let broken = (0..300).any(|index| {
        let program = Program::generate(Language::Cid, &Default::default(), 0, index);
        let entropy = crate::generate::Entropy::new(&[index]);
        matches!(
            check(&program, &mut Choices::new(&mut entropy.unstructured())),
            HangFilter::Broken(_)
        )
    });
    assert!(broken);
}

/// A definition of a variable that is bound already is dropped.
fn first_wins(
    c: &mut Configuration<'_>,
    transition: &Transition,
    meter: &Meter,
) -> Result<bool, Halt> {
    let unifies = matches!(
        transition.rule,
        Rule::DefineIdentifier | Rule::DefineConstant | Rule::DefineArray
    );
    match transition.site {
        Site::Definition(key)
            if unifies && c.environment.get(c.definitions[&key].variable).is_some() =>
        {
            Ok(c.definitions.remove(&key).is_some())
        }
        _ => c.take(transition, meter),
    }
}

/// A definition stays in D after it has been unified.
fn never_removes(
    c: &mut Configuration<'_>,
    transition: &Transition,
    meter: &Meter,
) -> Result<bool, Halt> {
    if let (Rule::DefineConstant, Site::Definition(key)) = (transition.rule, transition.site) {
        c.add(Definition::clone(&c.definitions[&key]));
    }
    c.take(transition, meter)
}

/// Definitions that are stuck are dropped, as if nothing could be added later.
fn closed_world(
    c: &mut Configuration<'_>,
    transition: &Transition,
    meter: &Meter,
) -> Result<bool, Halt> {
    let taken = c.take(transition, meter)?;
    if c.enabled(meter)?.is_empty() {
        c.definitions.clear();
    }
    Ok(taken)
}

/// A ⇝ that also merges sets that have nothing in common.
fn merges_strangers(rho: &[unification::AliasSet]) -> unification::Reductions {
    let mut all = unification::reductions(rho);
    all.extend((rho.len() > 1).then(|| (vec![1, 0], vec![&rho[0] | &rho[1]])));
    all
}

#[test]
fn faulty_transitions_break_their_laws() {
    breaks(|p, c| unification::theorem_1(first_wins, p, c));
    breaks(|p, c| confluence::interleavings(first_wins, p, c));
    breaks(|p, c| confluence::schedules(first_wins, p, c));
    breaks(|p, c| confluence::lemma_2(never_removes, p, c));
    breaks(|p, c| monotonicity::operational(first_wins, p, c));
    breaks(|p, c| monotonicity::lemma_6(closed_world, p, c));
    breaks(|p, c| equations::lemma_5(merges_strangers, take, p, c));
    breaks(|p, c| equations::lemma_5(unification::reductions, first_wins, p, c));
    breaks(|p, c| correspondence::theorem_4(first_wins, p, c));
    breaks(|p, c| correspondence::adequacy(first_wins, p, c));
}

/// What the context knows of the result is ignored.
fn one_way(functions: &[Function], body: &Body, point: &Point, budget: Budget) -> Image {
    meaning(functions, body, &Point { value: Observation::Unbound, ..point.clone() }, budget)
}

/// What the context knows of the result replaces it, and does not flow in.
fn overwriting(functions: &[Function], body: &Body, point: &Point, budget: Budget) -> Image {
    match one_way(functions, body, point, budget) {
        Image::Exact(image) if point.value != Observation::Unbound => {
            Image::Exact(Point { value: point.value.clone(), ..image })
        }
        image => image,
    }
}

/// Each definition is imposed once, in order.
fn one_pass(functions: &[Function], body: &Body, point: &Point, budget: Budget) -> Image {
    let alone = |d: &Definition| Body { definitions: vec![d.clone()], ..body.clone() };
    body.definitions.iter().fold(Image::Exact(point.clone()), |image, d| match image {
        Image::Exact(point) => meaning(functions, &alone(d), &point, budget),
        other => other,
    })
}

/// A function is unfolded twice and no more.
fn shallow(functions: &[Function], body: &Body, point: &Point, budget: Budget) -> Image {
    closure::meaning(functions, body, Approximant::Finite(2), point, &Meter::new(budget))
}

#[test]
fn faulty_denotations_break_their_laws() {
    breaks(|p, c| operators::extensive(one_way, p, c));
    breaks(|p, c| operators::monotone(overwriting, p, c));
    breaks(|p, c| operators::idempotent(one_pass, p, c));
    breaks(|p, c| operators::lemma_4(one_pass, p, c));
    breaks(|p, _| approximants::rises(shallow, core(p)));
    breaks(|p, c| approximants::is_fixpoint(shallow, core(p), c));
    breaks(|p, c| approximants::is_least(guessing, core(p), c));
    breaks(|p, c| correspondence::theorem_2(overwriting, p, c));
    breaks(|p, c| correspondence::theorem_3(stuck_is_top, p, c));
}

/// A result that stays unbound is taken for an error.
fn stuck_is_top(functions: &[Function], body: &Body, point: &Point, budget: Budget) -> Image {
    match meaning(functions, body, point, budget) {
        Image::Exact(Point { value: Observation::Unbound, .. }) => walk::top(),
        image => image,
    }
}

/// A result that stays unbound is taken to be 0, which is above every approximant.
fn guessing(functions: &[Function], body: &Body, point: &Point, budget: Budget) -> Image {
    match meaning(functions, body, point, budget) {
        Image::Exact(Point { value: Observation::Unbound, env }) => {
            Image::Exact(Point { value: Observation::Atom(0.into()), env })
        }
        image => image,
    }
}
