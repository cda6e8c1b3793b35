//! Our own evaluators, behind the same trait as a user's.

mod cid;
mod denotational;
mod direct;
mod eduction;
mod embedded;
mod engine;
mod haskell;
mod lazy_passes;
mod passes;
mod synchronic;
mod text;
pub(crate) mod yaghi;

pub(crate) use cid::{Closure, Operational};
pub(crate) use denotational::Denotational;
pub(crate) use direct::Direct;
pub(crate) use eduction::Eduction;
pub(crate) use engine::Engine;
pub(crate) use passes::Part;
pub(crate) use passes::Passes;
pub(crate) use synchronic::Synchronic;

use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Failure, Program};
use educt_semantics::cid::direct::explain_clash;
use educt_semantics::cid::operational::Schedule;
use educt_semantics::language::Language;
use educt_semantics::outcome::{Cause, Outcome};
use std::sync::Arc;

/// Every evaluator that `--with` can name. `interpreter` runs only if named, since on most programs
/// it would repeat `engine`.
pub(crate) fn named() -> Vec<Arc<dyn Evaluator>> {
    let mut named = all();
    let engine = named.iter().position(|evaluator| evaluator.name() == Engine.name());
    named.insert(engine.unwrap_or(named.len()), Arc::new(engine::Interpreter));
    named
}

/// The evaluators that run unless some are named. A finding blames the first that disagrees, so each comes after those it builds on.
pub(crate) fn all() -> Vec<Arc<dyn Evaluator>> {
    vec![
        Arc::new(Denotational),
        Arc::new(Synchronic),
        Arc::new(yaghi::Flo),
        Arc::new(yaghi::Fun0),
        Arc::new(Eduction),
        Arc::new(yaghi::Rewrite),
        Arc::new(yaghi::Lifted),
        Arc::new(Operational(Schedule::Fair)),
        Arc::new(Operational(Schedule::Random(0))),
        Arc::new(Closure),
        Arc::new(Direct),
        Arc::new(Passes),
        Arc::new(Engine),
        Arc::new(engine::Native),
        Arc::new(embedded::Embedded),
        Arc::new(text::Text),
    ]
}

/// The evaluator that defines what a program of `language` means.
pub(crate) fn reference(language: Language) -> Arc<dyn Evaluator> {
    match language {
        Language::Il | Language::Zoil => Arc::new(Synchronic),
        Language::Cid => Arc::new(Operational(Schedule::Fair)),
        _ => Arc::new(Denotational),
    }
}

/// The failure of an evaluator that was given a program that it does not take.
pub(crate) fn unsupported(program: &Program) -> Failure {
    Failure::Broken(format!("it does not run this {} program", program.language()))
}

/// An outcome of `program`, with what only its surface syntax can say about a clash.
fn explained(program: &Program, outcome: Outcome) -> Outcome {
    match outcome {
        Outcome::Error(reason) => Outcome::Error(explain_clash(program.syntax(), reason)),
        outcome => outcome,
    }
}

/// The policy of a subject that runs a paper's translation as it is. The 1999 translation
/// recomputes a nullary global in every context, so a chain of them takes exponential time.
pub(crate) fn on_translation(program: &Program) -> Policy {
    const LONGEST_HARMLESS_CHAIN: usize = 4;
    let definitions = program.syntax().operands.iter().filter_map(|term| term.as_definition());
    let nullary = definitions.filter(|(head, _)| head.formals.is_empty()).count();
    let bounded = program.language() != Language::Fl || nullary <= 1 + LONGEST_HARMLESS_CHAIN;
    let slowdown = Policy::SUBJECT.slowdown.filter(|_| bounded);
    // It spends no steps on starting, so a hang on a tiny program is plain early.
    let least_retry_fuel = 100_000;
    Policy {
        slowdown,
        campaign_fuel: 50_000,
        least_retry_fuel,
        pace: 20,
        capacity: 500,
        ..Policy::SUBJECT
    }
}

/// `policy`, for an evaluator that takes only a share of the tiny programs of FL and Iswum. Most of
/// those differ only in an operator or two, and it would take longer over them than all the others.
fn sparing(program: &Program, policy: Policy) -> Policy {
    let is_source = matches!(program.language(), Language::Fl | Language::Iswum);
    if is_source && is_tiny(program) { Policy { one_in: 3, ..policy } } else { policy }
}

fn is_tiny(program: &Program) -> bool {
    program.size() <= 64
}

/// The outcome of running the translation of `source`, in which no intensional operator may fail.
pub(crate) fn translated(source: &Program, outcome: Outcome) -> Answer {
    let extensional = matches!(source.language(), Language::Fl | Language::Iswum);
    match outcome {
        Outcome::Undefined(reason) if extensional && reason.cause == Cause::World => {
            Err(Failure::Broken(format!("in the translated program, {}", reason.message)))
        }
        outcome => Ok(outcome),
    }
}
