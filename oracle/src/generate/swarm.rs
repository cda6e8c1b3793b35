//! What one generated program draws from: its features, its sorts and its constants.

use super::Choices;
use crate::{Feature, Profile};
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;
use educt_semantics::value::{Number, Value};

use super::ground::binary;

/// What an expression evaluates to, unless it is ⊥ on purpose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Int,
    /// An integer or a fraction.
    Ratio,
    Bool,
    Str,
    /// A list of integers.
    List,
    /// Any value, such as a list of lists. It can only be compared, stored or returned.
    Any,
}

/// The features that one program uses. Leaving some out at random makes the rest denser.
#[derive(Clone, Copy, Debug)]
pub(super) struct Swarm {
    pub(super) profile: Profile,
    /// Whether integers lie at the edges of 32 and 64 bits.
    pub(super) edges: bool,
}

impl Swarm {
    pub(super) fn draw(choices: &mut Choices<'_, '_>, allowed: &Profile) -> Self {
        let mut profile = *allowed;
        for (feature, percent) in [
            (Feature::Lists, 35),
            (Feature::Strings, 20),
            (Feature::Rationals, 20),
            (Feature::Div, 55),
            (Feature::MixedSorts, 35),
            (Feature::Undefined, 15),
            (Feature::Laziness, 50),
            (Feature::Recursion, 70),
            (Feature::ReusedNames, 50),
            (Feature::Globals, 55),
        ] {
            if !choices.chance(percent, 100) {
                profile = profile.without(feature);
            }
        }
        Self { profile, edges: choices.chance(1, 4) }
    }

    pub(super) fn has(&self, feature: Feature) -> bool {
        self.profile.has(feature)
    }

    /// `weight` if the feature is in, and 0 if not.
    pub(super) fn weight(&self, feature: Feature, weight: usize) -> usize {
        if self.has(feature) { weight } else { 0 }
    }

    pub(super) fn sort(&self, choices: &mut Choices<'_, '_>) -> Sort {
        choices.weighted(&[
            (14, Sort::Int),
            (2, Sort::Bool),
            (self.weight(Feature::Lists, 5), Sort::List),
            (self.weight(Feature::Rationals, 5), Sort::Ratio),
            (self.weight(Feature::Strings, 3), Sort::Str),
            (self.weight(Feature::MixedSorts, 2), Sort::Any),
        ])
    }

    pub(super) fn integer(&self, choices: &mut Choices<'_, '_>) -> Term {
        if self.edges && choices.chance(1, 3) {
            let power = (0..choices.pick(&[63, 31, 63, 62, 32, 64, 15, 7]))
                .fold(Number::from(1), |n, _| &n + &n);
            let edge = &power + &Number::from(choices.pick(&[0, -1, 0, -1, 1]));
            let edge = Value::from(if choices.chance(1, 2) { -&edge } else { edge });
            if self.profile.admits_value(&edge) {
                return Term::constant(edge);
            }
        }
        let small = match choices.below(8) {
            0 | 1 => choices.pick(&[0, 1, -1, 2]),
            2 => -(choices.between(1, 9) as i64),
            3 => choices.between(10, 99) as i64,
            _ => choices.between(1, 9) as i64,
        };
        Term::constant(small)
    }

    pub(super) fn constant(&self, sort: Sort, choices: &mut Choices<'_, '_>) -> Term {
        match sort {
            Sort::Int => self.integer(choices),
            Sort::Ratio => binary(
                Op::Divide,
                self.integer(choices),
                Term::constant(choices.pick(&[2, 3, -4, 10, 1])),
            ),
            Sort::Bool => Term::constant(choices.chance(1, 2)),
            Sort::Str => Term::constant(choices.pick(&[
                "",
                "a",
                "b",
                "1",
                "true",
                "a \"b\" 'c'",
                "\\\n",
                "<é>&# //",
            ])),
            Sort::List => Term::op(
                Op::List,
                (0..choices.below(4)).map(|_| self.integer(choices)).collect::<Vec<_>>(),
            ),
            Sort::Any => self.constant(self.sort(choices), choices),
        }
    }
}
