//! The prover's own checks. Those that need a solver are ignored, and `.ci/proofs` runs them.

mod differing;
mod encoding;

use super::{FUEL, Settings, Solver, TIMEOUT};
use crate::Domain;
use crate::program::generated_budget;

/// The solver that `$SOLVER` names, or else the one on the path.
fn solver() -> Solver {
    Solver::find(std::env::var("SOLVER").ok().as_deref(), TIMEOUT)
        .expect("z3 or cvc5 is on the path")
}

/// With no sampling, so that nothing stands between a wrong argument and its "proved".
fn settings(solver: Option<&Solver>, domain: Domain) -> Settings<'_> {
    Settings {
        domain,
        solver,
        budget: generated_budget().with_fuel(FUEL / 100),
        limits: Default::default(),
        deadline: None,
        writes_smt: false,
        samples: false,
    }
}
