//! What both functional papers claim of a chain ũ₀, ũ₁, … in the flat domain: it rises, and its limit
//! is the least fixpoint of the functional τ that the definitions are.

mod functional;
#[cfg(test)]
mod tests;

pub(super) use functional::Functional;

use super::HangFilter;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::chain::Approximant::{self, Finite, Limit};
use educt_semantics::denotation::Denotation;
use educt_semantics::il::World;
use educt_semantics::names::Var;
use educt_semantics::outcome::{Bottom, Element};
use std::cell::{Cell, RefCell};

type Arguments<'s, 'd> = &'s [&'d dyn Denotation];

/// u(f)(w)(d), for each defined variable f.
type Environment<'u> = &'u dyn Fn(Var, &World, Arguments<'_, '_>) -> Element;

/// ũ(f)(w)(d), by the semantics that a law is about.
pub(super) type Solution<'u> = &'u dyn Fn(Var, &World, Arguments<'_, '_>, &Meter) -> Element;

/// No run within a law's fuel unfolds definitions this often, so this approximant must be the limit.
const FAR: u64 = 1 << 20;

/// That two elements of D are equal. Only a defined one counts as a case: ⊥ = ⊥ is too easy.
pub(super) fn equal(left: &Element, right: &Element, place: impl FnOnce() -> String) -> HangFilter {
    let show = |element: &Element| element.as_ref().map_or("⊥".into(), ToString::to_string);
    match (left, right) {
        (Err(Bottom::Exhausted(_)), _) | (_, Err(Bottom::Exhausted(_))) | (Err(_), Err(_)) => {
            HangFilter::Vacuous
        }
        _ => HangFilter::of(left == right, || {
            format!("{} ≠ {} {}", show(left), show(right), place())
        }),
    }
}

/// That a chain rises, and reaches its limit. A case counts if it leaves ⊥.
pub(super) fn rises(chain: impl Fn(Approximant) -> Element) -> HangFilter {
    let limit = chain(Limit);
    let elements = (0..24).chain([32, 64, 128, 1024, FAR]).map(|k| (k, chain(Finite(k))));
    // D is flat: from its first defined element on, a rising chain is its limit.
    let defined = elements.skip_while(|(k, element)| element.is_err() && *k < FAR);
    HangFilter::all(defined.map(|(k, element)| {
        equal(&element, &limit, || format!("for the approximant {k} and the limit"))
    }))
}

/// The same for the chain of a defined variable, which starts at ⊥.
pub(super) fn rises_from_bottom(chain: impl Fn(Approximant) -> Element) -> HangFilter {
    match chain(Finite(0)) {
        Ok(value) => HangFilter::Broken(format!("the approximant 0 is {value}, not ⊥")),
        Err(_) => rises(chain),
    }
}

fn meter() -> Meter {
    let mut budget = Budget::default().with_fuel(50_000);
    budget.number_bits = 1 << 12;
    Meter::new(budget)
}

/// That `limit` is τ's least fixpoint. `chain` is the program's meaning under each approximant of it.
pub(super) fn is_least_fixpoint(
    tau: &Functional<'_>,
    chain: impl Fn(Approximant) -> Element,
    limit: Solution<'_>,
) -> HangFilter {
    HangFilter::all([is_fixpoint(tau, limit), is_least(tau, chain)])
}

/// That τ(ũ) = ũ, at the first variables, worlds and arguments that the program's meaning needs.
fn is_fixpoint(tau: &Functional<'_>, limit: Solution<'_>) -> HangFilter {
    const PLACES: u32 = 24;
    let audit =
        Audit { tau, limit, meter: meter(), left: PLACES.into(), trials: RefCell::default() };
    _ = tau.main(&|f, w, d| audit.at(f, w, d), &audit.meter);
    HangFilter::all(audit.trials.take())
}

/// ũ, compared with τ(ũ) where it is used.
struct Audit<'a> {
    tau: &'a Functional<'a>,
    limit: Solution<'a>,
    meter: Meter,
    left: Cell<u32>,
    trials: RefCell<Vec<HangFilter>>,
}

impl Audit<'_> {
    fn at(&self, f: Var, w: &World, d: Arguments<'_, '_>) -> Element {
        let claimed = (self.limit)(f, w, d, &self.meter);
        if let Some(left) = self.left.get().checked_sub(1) {
            self.left.set(left);
            let unfolded = self.tau.apply(&|f, w, d| self.at(f, w, d), f, w, d, &self.meter);
            let place = || format!("for `{}` in the limit and in τ of the limit", self.tau.name(f));
            self.trials.borrow_mut().push(equal(&claimed, &unfolded, place));
        }
        claimed
    }
}

/// That the limit is no more than τᵏ(⊥), which lies below every fixpoint. The chain says which k.
fn is_least(tau: &Functional<'_>, chain: impl Fn(Approximant) -> Element) -> HangFilter {
    fn iterate(
        tau: &Functional<'_>,
        k: u64,
        f: Var,
        w: &World,
        d: Arguments<'_, '_>,
        meter: &Meter,
    ) -> Element {
        let below = k.checked_sub(1).ok_or(Bottom::Approximant)?;
        tau.apply(&|f, w, d| iterate(tau, below, f, w, d, meter), f, w, d, meter)
    }
    let limit = chain(Limit);
    let mut indices = (0..=FAR.ilog2()).map(|power| 1 << power).take_while(|_| limit.is_ok());
    let Some(k) = indices.find(|&k| chain(Finite(k)).is_ok()) else { return HangFilter::Vacuous };
    let meter = meter();
    let least = tau.main(&|f, w, d| iterate(tau, k, f, w, d, &meter), &meter);
    equal(&limit, &least, || format!("for the limit and τ applied {k} times to ⊥"))
}
