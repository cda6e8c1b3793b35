//! The structural operational semantics of §4: Figure 2's transitions on configurations
//! ⟨D, e, ρ, FL⟩, and schedulers that choose among them.

mod configuration;
mod environment;
mod interleavings;
mod observe;
mod report;
mod rules;
mod schedule;

pub use configuration::Configuration;
pub use environment::{AliasSet, Base, Binding, Clash, Environment, Unification};
pub use interleavings::{Edge, Interleavings};
pub use rules::{Rule, Site, Transition};
pub use schedule::{Schedule, evaluate};

use crate::budget::Limit;

/// Why a transition does not lead to another ⟨D, e, ρ, FL⟩.
#[derive(Clone, Debug)]
pub enum Halt {
    /// It leads to the configuration Error.
    Error(Box<Clash>),
    /// A budget ran out.
    Exhausted(Limit),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Exhausted(limit)
    }
}
