//! Optimisers and engines with one part replaced.

use super::Mutant;
use crate::evaluate::builtin::{Engine, Part, Passes};
use crate::{Answer, Program};
use educt_semantics::budget::Meter;
use educt_semantics::language::Language;
use educt_transform::engine;
use educt_transform::optimise::{Graph, Optimiser};
use std::iter::once;

/// A fault that FL programs show.
pub(super) fn fault(
    name: &'static str,
    description: &'static str,
    witness: &'static str,
    evaluate: fn(&Program, &Meter) -> Answer,
) -> Mutant {
    Mutant { name, description, language: Language::Fl, witness, evaluate }
}

pub(super) fn in_iswum(fault: Mutant) -> Mutant {
    Mutant { language: Language::Iswum, ..fault }
}

fn planted(plant: fn(&mut Optimiser)) -> Optimiser {
    let mut optimiser = Optimiser::SOUND;
    plant(&mut optimiser);
    optimiser
}

/// The check that `passes` makes of one part of a faulty optimiser.
pub(super) fn checked(
    part: Part,
    program: &Program,
    meter: &Meter,
    plant: fn(&mut Optimiser),
) -> Answer {
    Passes::check(&planted(plant), &mut once(part), program, meter)
}

/// The engine with a faulty optimiser.
pub(super) fn whole(program: &Program, meter: &Meter, plant: fn(&mut Optimiser)) -> Answer {
    Engine::run(
        &engine::Engine { optimiser: planted(plant), ..engine::Engine::SOUND },
        program,
        meter,
    )
}

/// Stops an analysis after one visit to each vertex.
pub(super) fn sweep_once(graph: &Graph, update: &mut dyn FnMut(usize) -> bool) {
    graph.order().iter().for_each(|&vertex| _ = update(vertex));
}
