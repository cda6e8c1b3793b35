//! From a disagreement to a finding: run it again, shrink it, confirm it, and find its cause.

use super::Finding;
use super::cause::{Analysis, probes};
use super::harness::{Comparison, Harness, Selection};
use super::verdict::{Disagreement, Kind, Run, Verdict};
use crate::evaluate::caught;
use crate::shrink::{Effort, shrink};
use crate::{Profile, Program};
use std::time::{Duration, Instant};

/// How often a fault must show again to count as steady.
const RERUNS: usize = 3;

/// A disagreement as a harness saw it.
#[derive(Clone, Copy)]
pub(crate) struct Evidence<'a> {
    pub(crate) harness: &'a Harness,
    pub(crate) program: &'a Program,
    pub(crate) runs: &'a [Run],
    pub(crate) disagreement: Disagreement,
}

/// What the shrinking of one finding may use.
#[derive(Clone, Copy)]
pub(crate) struct Shrinking<'a> {
    pub(crate) profile: &'a Profile,
    pub(crate) jobs: usize,
    pub(crate) time: Option<Duration>,
    /// Whether the whole run must end.
    pub(crate) stop: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Shrinking<'a> {
    /// On one thread, for as long as it takes.
    pub(crate) fn new(profile: &'a Profile, stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { profile, jobs: 1, time: None, stop }
    }

    /// The smallest program found that `fails`, and whether the search came to its end.
    pub(crate) fn run(
        self,
        program: &Program,
        fails: impl Fn(&Program) -> bool + Sync,
    ) -> (Program, bool) {
        let started = Instant::now();
        let stop = || (self.stop)() || self.time.is_some_and(|time| started.elapsed() >= time);
        let effort = Effort { jobs: self.jobs, stop: &stop };
        (shrink(program, self.profile, &effort, fails), !stop())
    }
}

impl<'a> Evidence<'a> {
    /// The evidence in `comparison`, if it is a disagreement.
    pub(crate) fn of(
        harness: &'a Harness,
        program: &'a Program,
        comparison: &'a Comparison,
    ) -> Option<Self> {
        let Verdict::Disagreed(disagreement) = comparison.verdict else { return None };
        Some(Self { harness, program, runs: &comparison.runs, disagreement })
    }

    pub(super) fn at_fault(self) -> &'a Run {
        let run = self.runs.iter().find(|run| run.member == self.disagreement.member);
        run.expect("a disagreement is about one of its runs")
    }

    /// A harness that is quicker to give up on programs like this one.
    pub(super) fn quick(self) -> Harness {
        self.harness.for_shrinking(self.disagreement, self.runs)
    }

    /// Whether it shows again. Shrinking one that does not would cost many runs and find nothing.
    fn repeats(self) -> bool {
        // A hang has been waited out twice already, or was counted in steps.
        self.disagreement.kind == Kind::Hang
            || (0..RERUNS).any(|_| self.harness.reproduces(self.program, self.disagreement))
    }

    pub(super) fn shrink(self, shrinking: Shrinking<'_>) -> (Program, bool) {
        let quick = self.quick();
        let fails = |candidate: &Program| quick.reproduces(candidate, self.disagreement);
        let (small, is_finished) = shrinking.run(self.program, fails);
        let mut probes = probes(&small)
            .into_iter()
            .filter(|probe| is_finished && shrinking.profile.admits(probe));
        (probes.find(fails).unwrap_or(small), is_finished)
    }

    /// The finding. `taken` is all that the subject takes, of which the shrinker may keep to a part.
    pub(crate) fn investigate(self, shrinking: Shrinking<'_>, taken: &Profile) -> Finding {
        let stop = shrinking.stop;
        if !self.repeats() {
            return Finding { flaky: !stop(), interrupted: stop(), ..Finding::new(self) };
        }
        let (small, is_finished) = self.shrink(shrinking);
        for (program, is_small) in [(&small, is_finished), (self.program, false)] {
            if let Some(finding) = self.confirmed(program, stop) {
                let finding = Finding { interrupted: !is_finished, ..finding };
                let explain =
                    || Evidence { program, ..self }.explained(finding.clone(), is_small, taken);
                // The experiments use translations, which may be what is at fault.
                let explained = (!stop() && !finding.flaky).then(|| caught(explain).ok()).flatten();
                // An experiment that was cut short looks like a pass.
                return explained.filter(|_| !stop()).unwrap_or(finding);
            }
            if stop() {
                return self.unconfirmed(program);
            }
        }
        Finding { flaky: true, ..Finding::new(self) }
    }

    /// The finding on `program`, if the whole harness sees the same fault there.
    fn confirmed(self, program: &Program, stop: &dyn Fn() -> bool) -> Option<Finding> {
        // A hang takes its whole time-out to show, so it is rerun only once.
        let reruns = if self.disagreement.kind == Kind::Hang { 1 } else { RERUNS };
        let selection = Selection::Beside(self.disagreement.member);
        let again: Vec<_> =
            (0..reruns).map(|_| self.harness.compare(program, selection, None)).collect();
        let all =
            again.iter().filter_map(|comparison| Evidence::of(self.harness, program, comparison));
        // An earlier member that had no share in the first run may show the fault too, and is nearer to it.
        let is_it = |other: &Evidence<'_>| {
            other.disagreement == self.disagreement
                || other.disagreement.member < self.disagreement.member
                    && self.runs.iter().all(|run| run.member != other.disagreement.member)
        };
        let same: Vec<_> = all.filter(is_it).collect();
        let finding = Finding::new(*same.first()?);
        let exhibits = self.harness.exhibits(same[0].disagreement.member, program);
        Some(Finding { flaky: same.len() < reruns && !stop(), exhibits, ..finding })
    }

    /// The finding on the smallest program so far, which the subject can no longer be run on.
    fn unconfirmed(self, program: &Program) -> Finding {
        let runs = self.harness.compare(program, Selection::Only(usize::MAX), None).runs;
        let expected = super::verdict::expected(&runs, None).map(ToString::to_string);
        let finding = Finding::new(Evidence { program, ..self });
        let detail = match program.syntax() == self.program.syntax() {
            true => finding.detail.clone(),
            false => format!("{} before shrinking", finding.detail),
        };
        Finding { expected, detail, interrupted: true, ..finding }
    }

    /// `finding`, which is on this program, with its cause.
    pub(super) fn explained(self, finding: Finding, is_small: bool, taken: &Profile) -> Finding {
        // A respelling may take a few times the steps.
        let harness = match self.at_fault().timed_out() {
            true => self.quick(),
            false => self.harness.suspecting(),
        };
        let fails = |variant: &Program| harness.reproduces(variant, self.disagreement);
        let analysis = Analysis { program: self.program, profile: taken, fails: &fails };
        let (needs, twin) =
            if is_small { analysis.of_small() } else { (analysis.of_large(), None) };
        Finding {
            cause: (!needs.is_empty()).then(|| needs.to_string()),
            needs,
            also: twin.iter().map(Program::to_string).collect(),
            ..finding
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::{Budgets, Policy, builtin};
    use crate::{Answer, Evaluator, Language, Meter};
    use educt_semantics::value::Value;
    use std::sync::Arc;

    /// Gives -7 on each program, of which a campaign hands it one in so many.
    struct Wrong(&'static str, u64);

    impl Evaluator for Wrong {
        fn name(&self) -> &str {
            self.0
        }

        fn policy(&self, _: &Program) -> Option<Policy> {
            Some(Policy { one_in: self.1, ..Policy::SUBJECT })
        }

        fn evaluate(&self, _: &Program, _: &Meter) -> Answer {
            Ok(Value::from(-7).into())
        }
    }

    #[test]
    fn a_fault_that_an_idle_member_shares_is_shrunk_and_steady() {
        let members: Vec<Arc<dyn Evaluator>> = vec![
            builtin::reference(Language::Fl),
            Arc::new(Wrong("idle", u64::MAX)),
            Arc::new(Wrong("busy", 1)),
        ];
        let (harness, profile) = (Harness::new(members, Budgets::campaign()), Profile::default());
        let program = Program::parse("result = f(1) + f(2); f(x) = x * x", Language::Fl).unwrap();
        let comparison = harness.compare(&program, Selection::Share(0), None);
        let evidence = Evidence::of(&harness, &program, &comparison).unwrap();
        assert_eq!(harness.name(evidence.disagreement.member), "busy");
        let finding = evidence.investigate(Shrinking::new(&profile, &|| false), &profile);
        assert_eq!((finding.evaluator.as_str(), finding.flaky), ("idle", false));
        assert!(finding.nodes <= 2, "{}", finding.program);
    }
}
