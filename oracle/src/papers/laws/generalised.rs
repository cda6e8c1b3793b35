//! The correctness of the generalised translation.

use super::{HangFilter, Law, Status};
use crate::Program;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::haskell::zoil;
use educt_semantics::language::Language;

pub(super) fn laws() -> Vec<Law> {
    vec![Law {
        name: "2013-translation",
        citation: "Fourtounis, Papaspyrou and Rondogiannis 2013",
        statement: "a Haskell program and its translation to ZOIL have the same value, with the same parts undefined",
        status: Status::Holds,
        language: Language::Haskell,
        check: |program, _| preserves_meaning(program),
    }]
}

fn preserves_meaning(program: &Program) -> HangFilter {
    let Some(target) = program.zoil() else { return HangFilter::Vacuous };
    let meter = || Meter::new(Budget::default().with_fuel(200_000));
    let (before, after) = (program.meaning(&meter()), zoil::synchronic::meaning(target, &meter()));
    match before.contradicts(&after) {
        true => {
            HangFilter::Broken(format!("the source means {before}, and its translation {after}"))
        }
        false if before.agrees_with(&after) => HangFilter::Held,
        false => HangFilter::Vacuous,
    }
}
