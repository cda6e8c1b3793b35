//! §8's claim that each of its two methods finds the value of a DE program.

use super::{meter, run, same};
use crate::Program;
use crate::papers::laws::HangFilter;
use educt_semantics::budget::Meter;
use educt_semantics::chain::Approximant::Limit;
use educt_semantics::de::denotational::meaning;
use educt_semantics::flo::{self, BList, Flo};
use educt_semantics::outcome::Outcome;

pub(super) fn finds_the_value(
    program: &Program,
    method: fn(&flo::Program, &Meter) -> Outcome,
) -> HangFilter {
    let Some(target) = program.de() else { return HangFilter::Vacuous };
    let value = run(|meter| meaning::<Flo>(target, &BList::default(), Limit, meter));
    let found = method(target, &meter());
    same(&value, &found, || format!("the program means {value} and the method gives {found}"))
}
