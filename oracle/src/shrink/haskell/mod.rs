//! The shrinker's moves for Haskell and ZOIL, whose trees share no form with the other languages.
//! The search is the same: `cuts` that try many edits together, and then `steps` at single nodes.

mod cuts;
mod edit;
mod normal;
mod steps;

pub(super) use normal::{canonical, pruned, weight};
pub(super) use steps::at;

use super::normal::Pruning;
use super::search::{Admit, Search};
use super::steps::{Reach, SMALL};
use crate::program::haskell::reread;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::haskell;
use educt_semantics::haskell::denotational::{Demand, demand};
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::syntax::Term;

pub(super) fn shrink(search: &mut Search<'_>) {
    if search.adopt(pruned(search.best().syntax())) {
        search.pruning = Pruning::Definitions;
    }
    while !search.is_stopped() {
        let before = search.measure();
        cuts::ALL.iter().for_each(|cut| cut(search));
        if search.measure().nodes > SMALL && 4 * search.measure().nodes <= 3 * before.nodes {
            continue;
        }
        sweep(search, Reach::Quick);
        sweep(search, Reach::Thorough);
        let after = search.measure();
        // A program that stays large needs its size, so another round must promise much.
        if after == before || after.nodes > SMALL && 8 * after.nodes > 7 * before.nodes {
            break;
        }
    }
    search.adopt(canonical(search.best().syntax()));
}

/// The best program so far, and what its run demands if that is known.
fn studied(search: &Search<'_>) -> (Term, Option<Demand>) {
    let program = search.best();
    let study = || {
        let term = reread(&program)?;
        let checked = haskell::check(&term, Strictness::Lenient, &Limits::default()).ok()?;
        let demand = demand(&checked, &Meter::new(Budget::default().with_fuel(search.fuel())));
        Some((term, demand))
    };
    study().unwrap_or_else(|| (program.syntax().clone(), None))
}

/// Tries the steps at each node from the top down, and stays at a node for as long as they help.
fn sweep(search: &mut Search<'_>, reach: Reach) {
    let mut start = 0;
    while !search.is_stopped() {
        let (program, demand) = &studied(search);
        let runs = if program.size() <= SMALL { 400 } else { 60 };
        let candidates = program.subterms().enumerate().skip(start).flat_map(|(place, term)| {
            let value = demand.as_ref().and_then(|demand| demand.constant(term.span));
            let folded = value.map(|value| super::replace_nth(program, place, value.clone()));
            let steps = std::iter::once_with(move || at(program, place, reach)).flatten();
            folded.map(|term| pruned(&term)).into_iter().chain(steps).map(move |term| (place, term))
        });
        let Some(place) = search.first(Admit::Alike, runs, candidates) else { return };
        start = place;
    }
}
