//! What in a program is needed for it to fail.

mod analysis;
mod need;
mod probe;

pub(super) use analysis::Analysis;
pub(super) use need::Need;
pub(super) use probe::probes;

use crate::{Profile, Program};
use educt_semantics::op::Op;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The things that a failure needs, all together. It is empty if none was found.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Cause(Vec<Need>);

impl Cause {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The needs that say most about the fault.
    pub(super) fn essentials(&self) -> Vec<Need> {
        let essentials: Vec<_> = self.0.iter().copied().filter(|n| !n.is_scaffolding()).collect();
        if essentials.is_empty() { self.0.clone() } else { essentials }
    }

    fn is_only_scaffolding(&self) -> bool {
        self.0.iter().all(|need| need.is_scaffolding())
    }

    /// Whether `other` needs all that this does.
    pub(super) fn is_within(&self, other: &Self) -> bool {
        let has = |need: &Need| other.essentials().iter().any(|theirs| need.is_like(*theirs));
        !self.is_empty() && self.essentials().iter().all(has)
    }

    /// Whether `other` is the same, or has only more scaffolding.
    pub(super) fn covers(&self, other: &Self) -> bool {
        self.is_within(other) && (other.is_only_scaffolding() || other.is_within(self))
    }

    pub(super) fn is_in(&self, program: &Program) -> bool {
        !self.is_empty() && self.essentials().iter().all(|need| need.is_in(program))
    }

    /// Whether it cannot be avoided at a small cost.
    pub(super) fn is_dear(&self) -> bool {
        self.essentials().iter().all(|need| need.is_dear() || *need == Need::Sign)
    }

    /// `profile`, less one of the needs. Each has its `turn`, so a fault that shares one can still show.
    pub(super) fn avoided(&self, profile: Profile, turn: u64) -> Profile {
        let mut needs = self.essentials();
        needs.retain(|need| *need != Need::Sign);
        if !self.is_dear() {
            needs.retain(|need| !need.is_dear());
        }
        let need = needs.get(turn as usize % needs.len().max(1));
        need.map_or(profile, |need| need.avoided(profile))
    }

    /// `profile`, less a need that any program can be rewritten without, if there is one.
    pub(super) fn respelled(&self, profile: Profile) -> Option<Profile> {
        let spellings = self.0.iter().filter(|need| need.is_spelling());
        let need = spellings.min_by_key(|need| **need == Need::Operator(Op::If))?;
        Some(need.avoided(profile))
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self.essentials().iter().map(Need::to_string).collect::<Vec<_>>().join(", and "),
        )
    }
}
