//! What gives a program an outcome: our own evaluators, and a user's evaluators, passes and commands.

pub(crate) mod builtin;
mod evaluator;
pub(crate) mod external;
mod panics;
pub(crate) mod pass;

pub use evaluator::{Answer, Evaluator, Failure, parse_outcome};
pub(crate) use evaluator::{Budgets, EarlyTimeout, Exhibit, Fuel, Policy, Role, policy};
pub(crate) use panics::{caught, evaluate, on_deep_stack};
