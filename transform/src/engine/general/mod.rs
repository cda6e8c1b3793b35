//! Programs without activation records: eduction, with each value stored under only the lists that
//! it can depend on.

mod effort;

pub(super) use effort::{Settled, settle};

use crate::educe::eduction::{BListStore, ListStore, Store, educe_keyed};
use crate::optimise::{Dimensionality, Operator};
use educt_semantics::budget::Meter;
use educt_semantics::de::Program;
use educt_semantics::il::Dimension;
use educt_semantics::outcome::Outcome;
use educt_semantics::{flo, nvil};

/// The operators of a language that the engine runs.
pub trait Tagged: Operator {
    /// The tags of its worlds.
    type Store: Store<Operator = Self>;

    /// Empties each list of a tag whose dimension is not to be kept.
    fn restrict(tag: &mut <Self::Store as Store>::Tag, keep: impl Fn(Dimension) -> bool);
}

impl Tagged for nvil::Operator {
    type Store = ListStore;

    fn restrict(tag: &mut <ListStore as Store>::Tag, keep: impl Fn(Dimension) -> bool) {
        (0..)
            .zip(tag.iter_mut())
            .filter(|&(m, _)| !keep(m))
            .for_each(|(_, list)| *list = Default::default());
    }
}

impl Tagged for flo::Operator {
    type Store = BListStore;

    fn restrict(tag: &mut <BListStore as Store>::Tag, keep: impl Fn(Dimension) -> bool) {
        if !keep(0) {
            *tag = Default::default();
        }
    }
}

/// Demands `result`, with the keys of the warehouse cut down to the dimensions that are `known`.
pub fn educe_by_dimensions<O: Tagged>(
    program: &Program<O>,
    known: &Dimensionality,
    meter: &Meter,
) -> Outcome {
    educe_keyed::<O::Store>(program, meter, &|var, tag| O::restrict(tag, |m| known.depends(var, m)))
}
