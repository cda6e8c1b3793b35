//! What programs denote: values, the operators on them, outcomes, and least fixpoints.

pub mod chain;
pub mod denotation;
pub mod observation;
pub mod op;
pub mod outcome;
pub mod value;
