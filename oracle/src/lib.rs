//! Executable reference semantics and a verification suite for intensional compilation.
//!
//! Implement [`Evaluator`] for your interpreter or compiler, or [`Pass`] for your optimiser. A
//! [`Campaign`] checks it against the reference on generated programs and shrinks what it finds.
//!
//! ```
//! use educt::{Answer, Campaign, Evaluator, Language, Meter, Program};
//!
//! /// Means what the reference means, but misreads `<=` as `<`.
//! struct Careless;
//!
//! impl Evaluator for Careless {
//!     fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
//!         let misread = program.to_string().replace("<=", "<");
//!         Ok(Program::parse(&misread, program.language())?.meaning(meter))
//!     }
//! }
//!
//! let report = Campaign::new(Language::Fl).against(Careless).seed(1).max_findings(1).jobs(1).run();
//! assert!(!report.passed());
//! assert_eq!(report.findings[0].program, "result = 0 <= 0\n");
//! ```

#![forbid(unsafe_code)]
// Some of the library serves only the command. The build that has the command finds what is dead.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod campaign;
mod compare;
mod evaluate;
mod generate;
mod message;
mod program;
mod shrink;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod explain;
#[cfg(feature = "cli")]
mod papers;

pub use campaign::verdict::Kind;
pub use campaign::{Campaign, Counts, Finding, Report};
pub use compare::prove::{
    Conclusion, Doubt, Method, Proof, ProofCampaign, ProofCounts, ProofFinding, ProofReport, Prover,
};
pub use compare::validate::{Case, Domain, Validation, Validator};
pub use educt_semantics::budget::{Budget, Limit, Meter};
pub use educt_semantics::language::{Language, UnknownLanguage};
pub use educt_semantics::observation::{Observation, Shown};
pub use educt_semantics::outcome::{Cause, Outcome, Reason};
pub use educt_semantics::value::{List, Number, Value};
pub use educt_transform::export::spelling::Spelling;
pub use evaluate::external::Command;
pub use evaluate::pass::Pass;
pub use evaluate::{Answer, Evaluator, Failure, parse_outcome};
#[cfg(feature = "proptest")]
pub use generate::strategies::programs;
pub use generate::strategies::{
    CidProgram, DeProgram, FlProgram, HsProgram, IlProgram, IswumProgram, NvilProgram,
};
pub use message::error::Error;
pub use program::profile::{Feature, Profile};
pub use program::{Dialect, Program, Target};

/// Programs as trees, for evaluators and passes that would rather not parse text.
pub mod syntax {
    pub use educt_semantics::diagnostic::Span;
    pub use educt_semantics::il::Switch;
    pub use educt_semantics::names::Name;
    pub use educt_semantics::op::Op;
    pub use educt_semantics::syntax::{Form, Head, Ident, Term};
    pub use educt_semantics::tree::Operands;
}
