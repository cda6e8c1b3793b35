//! One shrinker for all the languages. It edits the surface tree and lets each language's check
//! refuse what is ill-formed or ill-typed, so every program that it proposes is a proper one.
//!
//! The bold `cuts` bring a program of any size down in few runs, and the `steps` at single nodes
//! finish what is left.

mod cuts;
mod edit;
mod halving;
mod haskell;
mod measure;
mod normal;
mod search;
mod steps;
#[cfg(test)]
mod tests;
pub(crate) mod view;

pub(crate) use edit::rebuilt;
pub(crate) use edit::replace_nth;
pub(crate) use normal::canonical;

use crate::{Profile, Program};
use normal::Pruning;
use search::{Admit, Search};
use steps::Reach;

/// What the shrinker may spend.
pub(crate) struct Effort<'a> {
    /// How many candidates may be tested at once. The result does not depend on it.
    pub(crate) jobs: usize,
    /// Once this holds, the best program so far is the result.
    pub(crate) stop: &'a (dyn Fn() -> bool + Sync),
}

impl Effort<'_> {
    /// One job, for as long as it takes.
    pub(crate) const UNHURRIED: Self = Self { jobs: 1, stop: &|| false };
}

/// How many runs in a row the steps may take in vain, on a small program and on a large one.
const PATIENCE: (usize, usize) = (100, 16);

/// The smallest program found, within `profile`, for which `fails` still holds.
pub(crate) fn shrink(
    program: &Program,
    profile: &Profile,
    effort: &Effort<'_>,
    fails: impl Fn(&Program) -> bool + Sync,
) -> Program {
    if (effort.stop)() {
        return program.clone();
    }
    let search = &mut Search::new(program, profile, effort, &fails);
    if program.language().has_haskell_syntax() {
        haskell::shrink(search);
        return search.best();
    }
    let mut last = None;
    // A round is repeated only after one that paid well.
    while !search.is_stopped() {
        tidy(search);
        let before = search.measure();
        cuts::STRUCTURE.iter().for_each(|&cut| cuts::apply(search, cut));
        if 4 * search.measure().nodes <= 3 * before.nodes && search.measure().nodes > steps::TINY {
            continue;
        }
        cuts::SIZES.iter().for_each(|&cut| cuts::apply(search, cut));
        let cut = search.measure();
        if last.as_ref() == Some(&cut) {
            break;
        }
        sweep(search, Reach::Quick);
        sweep(search, Reach::Thorough);
        let swept = search.measure();
        let is_settled = swept.nodes <= steps::TINY && swept.weight < 64
            || swept == cut && 8 * cut.weight >= 7 * before.weight;
        if is_settled && !change_outcome(search) {
            break;
        }
        last = Some(swept);
    }
    tidy(search);
    search.best()
}

/// The programs one step smaller than `program`, the boldest steps first.
#[cfg(any(feature = "proptest", feature = "quickcheck"))]
pub(crate) fn smaller(program: Program, profile: Profile) -> impl Iterator<Item = Program> {
    let (language, bound) = (program.language(), measure::Measure::of(program.syntax()));
    let nodes = bound.nodes;
    let places = [Reach::Quick, Reach::Thorough]
        .into_iter()
        .flat_map(move |reach| (0..nodes).map(move |i| (reach, i)));
    places
        .flat_map(move |(reach, place)| steps::at(program.syntax(), place, reach))
        .filter(move |term| measure::Measure::of(term) < bound)
        .filter_map(move |term| {
            Program::closed(canonical(&term), language)
                .or_else(|_| Program::closed(term, language))
                .ok()
        })
        .filter(move |candidate| profile.admits(candidate))
}

/// Drops what nothing uses, and learns whether the fault depends on it.
fn prune(search: &mut Search<'_>) {
    let program = search.best();
    let is_harmless = |&pruning: &Pruning| {
        !search.is_stopped() && search.adopt(normal::pruned_of(program.syntax().clone(), pruning))
    };
    let harmless = [Pruning::Equations, Pruning::Definitions].into_iter().find(is_harmless);
    search.pruning = harmless.unwrap_or(Pruning::Nothing);
}

/// Standard names and order make equal findings look equal, unless the fault depends on them.
fn tidy(search: &mut Search<'_>) {
    prune(search);
    for tidy in [canonical, normal::ordered, normal::renamed] {
        if search.is_stopped() || search.adopt(tidy(search.best().syntax())) {
            break;
        }
    }
}

/// Tries the steps at each node in turn, round and round, until none helps or patience runs out.
fn sweep(search: &mut Search<'_>, reach: Reach) {
    let mut start = 0;
    loop {
        let (program, nodes) = (search.best(), search.measure().nodes);
        let runs = if nodes <= steps::SMALL { PATIENCE.0 } else { PATIENCE.1 };
        let places = (0..nodes).map(|i| (start + i) % nodes);
        let at = |i| steps::at(program.syntax(), i, reach).into_iter().map(move |term| (i, term));
        match search.first(Admit::Alike, runs, places.flat_map(at)) {
            Some(place) => start = place,
            None => return,
        }
    }
}

/// Whether the fault outlives a step that changes the kind of outcome, as one of a parser may.
fn change_outcome(search: &mut Search<'_>) -> bool {
    let (program, nodes) = (search.best(), search.measure().nodes);
    let steps = (0..nodes).flat_map(|i| steps::at(program.syntax(), i, Reach::Quick));
    search.first(Admit::Unlike, 3, steps.map(|term| ((), term))).is_some()
}
