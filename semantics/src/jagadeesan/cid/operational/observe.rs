//! What can be observed of a configuration (§6, Definition 5).

use super::{Base, Configuration, Halt};
use crate::budget::{Budget, Limit, Meter};
use crate::cid::{Expr, Kind};
use crate::names::Var;
use crate::observation::Observation;
use crate::outcome::Outcome;
use recursive::recursive;
use rustc_hash::FxHashMap;

impl Configuration<'_> {
    /// The value that ρ gives `e`, to the budget's depth. It is ⊥ unless `e` is a base value. If it is
    /// too large, the error holds a part of it.
    pub fn observe(&self, e: &Expr, budget: &Budget) -> Result<Observation, (Limit, Observation)> {
        let base = match &e.kind {
            Kind::Const(c) => Some(Base::Const(c.clone())),
            Kind::Elements(elements) => Some(Base::Array(elements.clone())),
            Kind::Var(x) => self.environment.get(*x).cloned(),
            _ => None,
        };
        let depth = budget.depth.unwrap_or_else(|| {
            let finite = self.is_finite(base.as_ref(), &mut FxHashMap::default());
            if finite { usize::MAX } else { Budget::INFINITE_DEPTH }
        });
        let (most, limit) = budget.observable_nodes();
        let mut room = Some(most);
        let whole = self.read(base.as_ref(), depth, &mut room);
        let part = || self.read(base.as_ref(), depth, &mut Some(Budget::BOUND_NODES));
        if room.is_some() { Ok(whole) } else { Err((limit, part())) }
    }

    #[recursive]
    fn read(&self, base: Option<&Base>, depth: usize, room: &mut Option<u64>) -> Observation {
        match base {
            None => Observation::Unbound,
            Some(Base::Const(c)) => Observation::Atom(c.clone()),
            Some(Base::Array(_)) if depth == 0 => Observation::Elided,
            Some(Base::Array(elements)) => {
                *room = room.and_then(|room| room.checked_sub(elements.len() as u64));
                if room.is_none() {
                    return Observation::Unbound;
                }
                let read = |&x| self.read(self.environment.get(x), depth - 1, room);
                Observation::Sequence(elements.iter().map(read).collect())
            }
        }
    }

    /// Whether no cycle can be reached. An alias set that is being visited counts as infinite.
    #[recursive]
    fn is_finite(&self, base: Option<&Base>, finite: &mut FxHashMap<Var, bool>) -> bool {
        let Some(Base::Array(elements)) = base else { return true };
        elements.iter().all(|&x| {
            let set = self.environment.name_of_set(x);
            finite.get(&set).copied().unwrap_or_else(|| {
                finite.insert(set, false);
                let verdict = self.is_finite(self.environment.get(x), finite);
                finite.insert(set, verdict);
                verdict
            })
        })
    }

    /// The outcome of a computation that ends here, in a terminal configuration.
    pub fn outcome(&self, meter: &Meter) -> Outcome {
        match self.observe(&self.expression, meter.budget()) {
            Ok(Observation::Unbound) => Outcome::Undefined(self.why_stuck(meter)),
            Ok(value) => Outcome::Value(value),
            Err((limit, part)) => Outcome::Unknown(limit, part),
        }
    }

    /// The outcome of a computation that halted here.
    pub fn halted(&self, halt: Halt, meter: &Meter) -> Outcome {
        match halt {
            Halt::Error(clash) => Outcome::Error(self.why_error(&clash)),
            Halt::Exhausted(limit) => {
                let brief = meter.budget().with_fuel(Budget::BOUND_NODES);
                let so_far = self.observe(&self.expression, &brief);
                Outcome::Unknown(limit, so_far.unwrap_or_else(|(_, part)| part))
            }
        }
    }
}
