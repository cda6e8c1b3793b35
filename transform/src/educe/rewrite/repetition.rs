//! Notices a term whose reduction needs that same term, which is then ⊥.

use educt_semantics::flo::Operator;
use educt_semantics::names::Var;
use std::rc::Rc;

/// Brent's cycle detection, over the terms that wait for the value of the present one. It keeps one
/// of them, and moves on to a later one each time their number doubles.
#[derive(Clone, Default)]
pub(super) struct Repetition {
    waiting: u64,
    kept: Option<(Rc<[Operator]>, Var)>,
}

impl Repetition {
    /// Whether the term `calls v` is the one kept. From here on it waits too.
    pub(super) fn meets_again(&mut self, calls: &[Operator], v: Var) -> bool {
        if self.kept.as_ref().is_some_and(|(around, kept)| *kept == v && **around == *calls) {
            return true;
        }
        self.waiting += 1;
        if self.waiting.is_power_of_two() {
            self.kept = Some((calls.into(), v));
        }
        false
    }
}
