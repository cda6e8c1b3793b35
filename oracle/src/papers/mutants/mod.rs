//! Planted faults, which measure how quickly the ordinary campaign finds a real one. Each is a
//! wrapper or a replacement part around product code, and is tested like a user's subject.

pub(crate) mod chart;
mod cid;
mod eduction;
mod engine;
mod folding;
mod optimiser;
mod parts;
pub(crate) mod translation;
mod yaghi;

use crate::campaign::Progress;
use crate::evaluate::Policy;
use crate::{Answer, Campaign, Evaluator, Program};
use educt_semantics::budget::Meter;
use educt_semantics::language::Language;
use serde::Serialize;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub(crate) struct Mutant {
    /// Such as `translation/no-inverse`: the part that is broken, then how.
    pub(crate) name: &'static str,
    pub(crate) description: &'static str,
    pub(crate) language: Language,
    /// A program that shows the fault. The campaign never sees it.
    pub(crate) witness: &'static str,
    /// The faulty implementation.
    pub(crate) evaluate: fn(&Program, &Meter) -> Answer,
}

pub(crate) fn all() -> Vec<Mutant> {
    let areas: Vec<Vec<Mutant>> = vec![
        translation::mutants(),
        eduction::mutants(),
        yaghi::mutants(),
        cid::mutants(),
        folding::mutants(),
        optimiser::mutants(),
        engine::mutants(),
    ];
    areas.concat()
}

impl Evaluator for Mutant {
    fn name(&self) -> &str {
        self.name
    }

    fn languages(&self) -> &[Language] {
        std::slice::from_ref(&self.language)
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        Some(crate::evaluate::builtin::on_translation(program))
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        (self.evaluate)(program, meter)
    }
}

/// One campaign's first finding.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Catch {
    pub(crate) seed: u64,
    /// The programs checked, the failing one included.
    pub(crate) programs: u64,
    /// From the start to the shrunk finding, on one core.
    pub(crate) seconds: f64,
    /// The size of the shrunk program.
    pub(crate) nodes: usize,
    pub(crate) program: String,
}

impl Mutant {
    /// Runs the ordinary campaign against this fault for up to `patience`.
    pub(crate) fn hunt(self, seed: u64, patience: Duration) -> Option<Catch> {
        let campaign = Campaign::new(self.language)
            .against(self)
            .seed(seed)
            .time(patience)
            .jobs(1)
            .max_findings(1);
        let (started, caught) = (Instant::now(), OnceLock::new());
        _ = campaign.watch(&|progress| {
            if let Progress::Found(finding) = progress {
                let (seconds, program) = (started.elapsed().as_secs_f64(), finding.program.clone());
                _ = caught.set(Catch {
                    seed,
                    programs: finding.index + 1,
                    seconds,
                    nodes: finding.nodes,
                    program,
                });
            }
        });
        caught.into_inner()
    }
}

#[cfg(test)]
mod tests {
    use crate::campaign::harness::{Harness, Selection};
    use crate::campaign::verdict::Verdict;
    use crate::evaluate::Budgets;
    use crate::{Program, generate};
    use std::sync::Arc;

    #[test]
    fn each_witness_shows_its_fault_and_a_trivial_program_does_not() {
        let is_amiss = |&mutant: &super::Mutant| {
            let harness = Harness::references(&[mutant.language], Budgets::campaign())
                .testing(Arc::new(mutant));
            let verdict =
                |program: &Program| harness.compare(program, Selection::All, None).verdict;
            let witness = Program::parse(mutant.witness, mutant.language).unwrap();
            !matches!(verdict(&witness), Verdict::Disagreed(_))
                || !matches!(verdict(&generate::trivial(mutant.language)), Verdict::Agreed)
        };
        let amiss: Vec<_> = super::all().into_iter().filter(is_amiss).map(|m| m.name).collect();
        assert!(amiss.is_empty(), "{amiss:?}");
    }
}
