//! Cid's two semantics, which also take FL and Iswum through the embedding.

use super::{explained, unsupported};
use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Failure, Program, Target};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::cid::operational::Schedule;
use educt_semantics::cid::{self, closure, operational};
use educt_semantics::language::Language;
use educt_semantics::limits;
use educt_transform::translate::embed::refuse_lists;

const LANGUAGES: &[Language] = &[Language::Cid, Language::Fl, Language::Iswum];

/// A campaign embeds one in this many of its FL and Iswum programs, if it has no lists.
const EMBEDDED_ONE_IN: u64 = 8;

/// Figure 2, under one scheduler.
pub(crate) struct Operational(pub(crate) Schedule);

/// Figure 4.
pub(crate) struct Closure;

/// On an embedded program it is the embedding that is under test.
fn policy(program: &Program) -> Option<Policy> {
    if program.language() == Language::Cid {
        return Some(Policy { campaign_fuel: 50_000, capacity: 100, ..Policy::REFERENCE });
    }
    refuse_lists(program.fl()?).ok()?;
    Some(Policy {
        campaign_fuel: 1_000_000,
        one_in: EMBEDDED_ONE_IN,
        slowdown: None,
        capacity: 100,
        ..Policy::SUBJECT
    })
}

/// A program without lists has an embedding, unless that is over a limit or the embedder is at fault.
pub(super) fn core<'p>(program: &'p Program, meter: &Meter) -> Result<&'p cid::Program, Failure> {
    program.cid_on(meter).ok_or_else(|| match (policy(program), program.refusal(Target::Cid)) {
        (None, _) => unsupported(program),
        (_, refusal) if limits::is_exceeded(&refusal) => Limit::Memory.into(),
        (_, refusal) => Failure::Broken(format!("the embedding is ill-formed: {refusal}")),
    })
}

impl Evaluator for Operational {
    fn name(&self) -> &str {
        match self.0 {
            Schedule::Random(_) => "operational-random",
            Schedule::All => "operational-all",
            _ => "operational",
        }
    }

    fn languages(&self) -> &[Language] {
        LANGUAGES
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        policy(program)
    }

    fn objection(&self, program: &Program) -> Option<String> {
        program.obstacle(Target::Cid)
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        Ok(explained(program, operational::evaluate(core(program, meter)?, self.0, meter)))
    }
}

impl Evaluator for Closure {
    fn name(&self) -> &str {
        "closure"
    }

    fn languages(&self) -> &[Language] {
        LANGUAGES
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        policy(program)
    }

    fn objection(&self, program: &Program) -> Option<String> {
        program.obstacle(Target::Cid)
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        Ok(explained(program, closure::evaluate(core(program, meter)?, meter)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Campaign;
    use educt_semantics::cid::Kind;
    use educt_semantics::cid::operational::{Base, Configuration, Halt, Site};

    /// Takes two arrays to be unified as soon as their lengths are equal.
    struct Shallow;

    impl Shallow {
        fn run(c: &mut Configuration<'_>, meter: &Meter) -> Result<(), Halt> {
            while let Some(transition) = c.enabled(meter)?.pop() {
                if let Site::Definition(key) = transition.site
                    && let Kind::Elements(new) = &c.definitions[&key].expression.kind
                    && let Some(Base::Array(old)) = c.environment.get(c.definitions[&key].variable)
                    && old.len() == new.len()
                {
                    c.definitions.remove(&key);
                }
                c.take(&transition, meter)?;
            }
            Ok(())
        }
    }

    impl Evaluator for Shallow {
        fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
            let mut c = Configuration::initial(program.cid().unwrap(), meter)?;
            Ok(match Self::run(&mut c, meter) {
                Ok(()) => c.outcome(meter),
                Err(halt) => c.halted(halt, meter),
            })
        }
    }

    #[test]
    fn a_broken_unifier_is_caught_and_shrunk() {
        for seed in 0..3 {
            let report = Campaign::new(Language::Cid)
                .against(Shallow)
                .seed(seed)
                .max_findings(1)
                .jobs(1)
                .run();
            let finding = &report.findings[0];
            assert_eq!(finding.kind, crate::Kind::WrongValue);
            assert!(finding.nodes <= 20, "{}", finding.program);
        }
    }
}
