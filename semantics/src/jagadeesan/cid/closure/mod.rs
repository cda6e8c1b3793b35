//! The denotational semantics of §5: expressions and definitions mean closure operators, and
//! definitions side by side mean their least common solution.
//!
//! A meaning is the limit of a chain in which functions are unfolded ever more often and arrays may
//! nest ever deeper. An element of the chain that met neither bound is the limit. One that met only the
//! second may show the limit as a rational tree, which is how a cyclic array gets its meaning. The
//! others are lower bounds, and ⊤ may lie above any of them.

mod chain;
mod clauses;
mod domain;
mod equations;
mod lcs;
mod operations;
mod rational;

pub use clauses::Clause;

use super::{Body, Function, Program};
use crate::budget::{Budget, Limit, Meter};
use crate::chain::Approximant;
use crate::observation::Observation;
use crate::outcome::{Cause, Outcome, Reason};
use chain::{Chain, Iterate};

/// A finite element of ENV × V other than ⊤.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    /// The values of the first variables. The others are ⊥ going in, and not looked at coming out.
    pub env: Vec<Observation>,
    /// The value of the expression.
    pub value: Observation,
}

/// What a closure operator makes of a [`Point`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Image {
    /// Exactly this, as far as it is observed: an infinite array is elided below a depth.
    Exact(Point),
    /// ⊤
    Top(Reason),
    /// This or more, ⊤ included.
    AtLeast(Limit, Point),
}

impl Point {
    /// ⊥, with this many variables looked at.
    pub fn bottom(variables: usize) -> Self {
        Self { env: vec![Observation::Unbound; variables], value: Observation::Unbound }
    }

    /// The variables' values, then the expression's.
    pub fn components(&self) -> impl Iterator<Item = &Observation> {
        self.env.iter().chain([&self.value])
    }

    /// The same, to change.
    pub fn components_mut(&mut self) -> impl Iterator<Item = &mut Observation> {
        self.env.iter_mut().chain([&mut self.value])
    }

    /// Whether `self ⊑ other`, as far as both were observed.
    pub fn approximates(&self, other: &Self) -> bool {
        self.components().zip(other.components()).all(|(a, b)| a.approximates(b))
    }
}

impl Image {
    /// What is known of it, unless it is ⊤.
    pub fn point(&self) -> Option<&Point> {
        match self {
            Self::Exact(point) | Self::AtLeast(_, point) => Some(point),
            Self::Top(_) => None,
        }
    }
}

/// The meaning of a program at ⊥.
pub fn evaluate(program: &Program, meter: &Meter) -> Outcome {
    match meaning(&program.functions, &program.main, Approximant::Limit, &Point::bottom(0), meter) {
        Image::Exact(Point { value: Observation::Unbound, .. }) => Outcome::Undefined(Reason::new(
            Cause::Unbound,
            "the least solution leaves the result ⊥",
        )),
        Image::Exact(point) => Outcome::Value(point.value),
        Image::Top(reason) => Outcome::Error(reason),
        Image::AtLeast(limit, point) => Outcome::Unknown(limit, point.value),
    }
}

/// ℰ⟦body⟧ at `point`, with each function taken as its least fixpoint or as an approximant τᵏ(⊥).
///
/// For the meaning M of a configuration (§6.1), `body` is `D ∪ ρ in e`.
pub fn meaning(
    functions: &[Function],
    body: &Body,
    wanted: Approximant,
    point: &Point,
    meter: &Meter,
) -> Image {
    Chain::new(functions, body, meter).climb(wanted, point, &mut |_| {})
}

/// The environments that Lemma 4's iteration goes through for the main body, from env_⊥ on, as in
/// §5.1. They are those of the last element of the chain that was reached. If arrays had to be cut, it
/// resumes from the element before.
pub fn iterates(program: &Program, meter: &Meter) -> Vec<Vec<Observation>> {
    const ROOM: u64 = 10_000;
    let mut all = Vec::new();
    let mut record = |Iterate { round, domain, env }: Iterate| {
        all.truncate(round);
        let observe = |&w| domain.observe(w, Budget::INFINITE_DEPTH, &mut { ROOM });
        all.push(env.values().iter().map(observe).collect());
    };
    Chain::new(&program.functions, &program.main, meter).climb(
        Approximant::Limit,
        &Point::bottom(0),
        &mut record,
    );
    all
}
