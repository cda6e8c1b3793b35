//! From a disagreement to a finding: run it again, shrink it, confirm it, and find its cause.

use super::Finding;
use super::cause::{Analysis, probes};
use super::harness::{Comparison, Harness, Selection};
use super::verdict::{Disagreement, Kind, Run, Verdict};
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
                let explained =
                    Evidence { program, ..self }.explained(finding.clone(), is_small, taken);
                // An experiment that was cut short looks like a pass.
                return if stop() || finding.flaky { finding } else { explained };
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
        let again: Vec<_> =
            (0..reruns).map(|_| self.harness.compare(program, Selection::All, None)).collect();
        let all =
            again.iter().filter_map(|comparison| Evidence::of(self.harness, program, comparison));
        let same: Vec<_> = all.filter(|other| other.disagreement == self.disagreement).collect();
        let finding = Finding::new(*same.first()?);
        let exhibits = self.harness.exhibits(self.disagreement.member, program);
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
