//! Compares one program of a campaign. Waiting out a hang can take seconds and a gigabyte, and the
//! wait grows with the program, so the longest suspected hangs are shrunk first and then waited out.

use super::{Evidence, Shrinking};
use crate::Program;
use crate::campaign::harness::{Comparison, Harness, Selection};
use crate::campaign::verdict::{Disagreement, Kind, Run, Verdict};

/// A hang that is suspected within so many steps takes less time to wait out than to shrink.
const SHORT_RUN: u64 = 25_000_000;

pub(super) struct HangFilter<'a> {
    harness: &'a Harness,
    suspecting: Harness,
    short_run: u64,
}

/// A smaller program that shows the same hang, and what the whole harness said of it.
pub(super) type Proof = (Program, Vec<Run>);

impl<'a> HangFilter<'a> {
    pub(super) fn new(harness: &'a Harness) -> Self {
        Self { harness, suspecting: harness.suspecting(), short_run: SHORT_RUN }
    }

    pub(super) fn compare(
        &self,
        program: &Program,
        selection: Selection,
        shrinking: Shrinking<'_>,
    ) -> (Comparison, Option<Proof>) {
        let first = self.suspecting.compare(program, selection, None);
        let Some(disagreement) = suspicion(&first) else { return (first, None) };
        if first
            .runs
            .iter()
            .all(|run| run.member != disagreement.member || run.steps < self.short_run)
        {
            return (self.harness.compare(program, selection, None), None);
        }
        let fault = Evidence { harness: self.harness, program, runs: &first.runs, disagreement };
        let (small, _) = fault.shrink(shrinking);
        let second = self.harness.compare(&small, Selection::Beside(disagreement.member), None);
        match second.verdict {
            Verdict::Disagreed(d) if d == disagreement => (first, Some((small, second.runs))),
            _ => (self.harness.compare(program, selection, None), None),
        }
    }
}

/// A hang that is counted in steps. One that is counted in seconds has had its whole time-out.
fn suspicion(comparison: &Comparison) -> Option<Disagreement> {
    let Verdict::Disagreed(disagreement) = comparison.verdict else { return None };
    let spent = comparison.runs.iter().any(|t| t.member == disagreement.member && t.steps > 0);
    (disagreement.kind == Kind::Hang && spent).then_some(disagreement)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::Budgets;
    use crate::{Answer, Budget, Evaluator, Language, Meter, Profile};
    use std::sync::Arc;

    /// Takes this many times the reference's steps.
    struct Slower(u64);

    impl Evaluator for Slower {
        fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
            let own = Meter::new(Budget::default().with_fuel(100_000));
            let outcome = program.meaning(&own);
            meter.spend(own.steps() * self.0)?;
            Ok(outcome)
        }
    }

    #[test]
    fn a_suspicion_becomes_a_hang_only_at_the_full_limit() {
        let text = "result = f(500); f(n) = if n == 0 then 0 else 1 + f(n - 1)";
        let (program, profile) = (Program::parse(text, Language::Fl).unwrap(), Profile::default());
        let verdict = |times, short_run| {
            let harness = Harness::references(&[Language::Fl], Budgets::campaign())
                .testing(Arc::new(Slower(times)));
            let hangs = HangFilter { short_run, ..HangFilter::new(&harness) };
            assert!(suspicion(&hangs.suspecting.compare(&program, Selection::All, None)).is_some());
            hangs.compare(&program, Selection::All, Shrinking::new(&profile, &|| false)).0.verdict
        };
        for short_run in [0, SHORT_RUN] {
            assert!(matches!(verdict(900, short_run), Verdict::Agreed));
            assert!(
                matches!(verdict(1100, short_run), Verdict::Disagreed(d) if d.kind == Kind::Hang)
            );
        }
    }
}
