//! Gets a campaign past the faults that it has found: later programs are steered round their causes,
//! and a failure that one of them explains is not shrunk again.

use super::harness::{Harness, Selection};
use super::known::Known;
use super::{Evidence, Finding, Shrinking};
use crate::generate::mix;
use crate::{Kind, Language, Profile, Program};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// One program in this many is not steered, since another fault may need the same things.
const UNSTEERED_ONE_IN: u64 = 8;

/// Programs give up something as basic as `if` only for a fault that shows in one of this many.
const COMMON_ONE_IN: u64 = 3;

/// A cause that no experiment can confirm in a large program must first be the result of this many shrinks.
const SHRINKS_TO_TRUST: u64 = 3;

/// After this many findings with one message, it is taken to be one fault that shows in many ways.
const MOST_WITH_ONE_MESSAGE: usize = 3;

/// Explained failures are shrunk all the same, to check, while shrinking has had under this part of the time.
const AUDIT_ONE_IN: u32 = 5;

pub(crate) struct Triage {
    known: Known,
    /// All that the subject takes.
    taken: Profile,
    started: Instant,
    faults: Mutex<Vec<Fault>>,
    /// The time spent on shrinking. It is held meanwhile, so that two threads never shrink one fault.
    shrinking: Mutex<Duration>,
}

/// A finding that stands for all with its cause.
#[derive(Clone)]
struct Fault {
    finding: Finding,
    occurrences: u64,
    /// How many of those were shrunk.
    shrinks: u64,
    /// How many programs since it was found were not steered round it.
    chances: u64,
}

/// What the faults so far say of a failure.
enum Explanation {
    /// Its message is that of this finding.
    Certain(Finding),
    /// It has this finding's cause, and passes without it if that can be tried.
    Likely(Finding),
    /// It still fails, as this program, without the causes that it has.
    Another(Program),
    None,
}

/// Whether a failure that seems explained may be shrunk to check.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Audit {
    Sometimes,
    Never,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Triage {
    /// Starts from the known failures, which it runs to find their causes.
    pub(crate) fn new(
        known: &Known,
        harness: &Harness,
        taken: Profile,
        stop: &dyn Fn() -> bool,
    ) -> Self {
        let fault = |finding| Fault { finding, occurrences: 0, shrinks: 0, chances: 0 };
        let faults = known.findings(harness, &taken, stop).into_iter().map(fault).collect();
        let (started, shrinking) = (Instant::now(), Mutex::default());
        Self { known: known.clone(), taken, started, faults: Mutex::new(faults), shrinking }
    }

    /// The profile for program `index`, and the causes that it avoids. Until `is_warm`, only known ones are.
    pub(super) fn steer(
        &self,
        language: Language,
        index: u64,
        is_warm: bool,
    ) -> (Profile, Vec<String>) {
        let (mut profile, mut avoided) = (self.taken, Vec::new());
        let is_steered = !mix(!index).is_multiple_of(UNSTEERED_ONE_IN);
        for (fault, turn) in lock(&self.faults).iter_mut().zip(0..) {
            let Fault { finding, occurrences, chances, .. } = fault;
            // A fault that has shown only once is in nobody's way, and each hang costs a time-out.
            let is_in_the_way = finding.kind == Kind::Hang
                || is_steered && (finding.known || is_warm && *occurrences > 1);
            let is_worth_it = !finding.needs.is_dear() || *occurrences * COMMON_ONE_IN >= *chances;
            if finding.language != language.extension() {
                continue;
            }
            if is_in_the_way && is_worth_it && finding.needs.avoided(self.taken, 0) != self.taken {
                profile = finding.needs.avoided(profile, mix(index ^ mix(turn)));
                avoided.extend(finding.cause.clone().filter(|cause| !avoided.contains(cause)));
            } else {
                *chances += 1;
            }
        }
        (profile, avoided)
    }

    pub(super) fn has_seen_a_hang(&self) -> bool {
        lock(&self.faults).iter().any(|fault| fault.finding.kind == Kind::Hang)
    }

    /// The finding for a failure, which is an earlier one if that explains it. `before_shrinking` is
    /// called just before any shrinking.
    pub(crate) fn finding(
        &self,
        evidence: Evidence<'_>,
        shrinking: Shrinking<'_>,
        audit: Audit,
        before_shrinking: &mut dyn FnMut(),
    ) -> Finding {
        if let Some(pattern) = self.known.ignoring(evidence) {
            return Finding::ignored(evidence, pattern);
        }
        let seen = lock(&self.faults).len();
        let mut explanation = self.explain(evidence);
        if let Some(finding) = self.settled(&explanation, audit) {
            return finding;
        }
        let mut spent = lock(&self.shrinking);
        if lock(&self.faults).len() > seen {
            explanation = self.explain(evidence);
            if let Some(finding) = self.settled(&explanation, Audit::Never) {
                return finding;
            }
        }
        before_shrinking();
        let started = Instant::now();
        let finding = self.investigate(evidence, &explanation, shrinking);
        *spent += started.elapsed();
        match explanation {
            // An audit that did not finish shows nothing new.
            Explanation::Likely(earlier) if finding.interrupted || finding.flaky => {
                self.count(earlier, 0)
            }
            _ => self.count(finding, 1),
        }
    }

    fn settled(&self, explanation: &Explanation, audit: Audit) -> Option<Finding> {
        let has_time = || {
            self.shrinking
                .try_lock()
                .is_ok_and(|spent| *spent * AUDIT_ONE_IN < self.started.elapsed())
        };
        match explanation {
            Explanation::Likely(finding)
                if audit == Audit::Sometimes && finding.kind != Kind::Hang && has_time() =>
            {
                None
            }
            Explanation::Certain(finding) | Explanation::Likely(finding) => {
                Some(self.count(finding.clone(), 0))
            }
            _ => None,
        }
    }

    fn investigate(
        &self,
        evidence: Evidence<'_>,
        explanation: &Explanation,
        shrinking: Shrinking<'_>,
    ) -> Finding {
        let investigate = |evidence: Evidence<'_>| {
            // The shrinker must not bring in an earlier cause, or it could slip to that fault.
            let narrower = |profile, fault: &Fault| {
                let narrower = fault.finding.needs.respelled(profile);
                narrower.filter(|narrower| narrower.admits(evidence.program)).unwrap_or(profile)
            };
            let profile = &lock(&self.faults).iter().fold(self.taken, narrower);
            evidence.investigate(Shrinking { profile, ..shrinking }, &self.taken)
        };
        let Explanation::Another(program) = explanation else { return investigate(evidence) };
        let comparison = evidence.harness.compare(program, Selection::All, None);
        investigate(Evidence::of(evidence.harness, program, &comparison).unwrap_or(evidence))
    }

    fn explain(&self, evidence: Evidence<'_>) -> Explanation {
        if !self.known.has_files() && lock(&self.faults).is_empty() {
            return Explanation::None;
        }
        let (new, mut faults) = (Finding::new(evidence), lock(&self.faults).clone());
        faults.retain(|fault| fault.finding.is_alike(&new));
        faults.sort_by_key(|fault| std::cmp::Reverse(fault.occurrences));
        let mut by_message =
            faults.iter().filter(|f| f.finding.signature.identifies(&new.signature));
        let has_many = by_message.clone().count() >= MOST_WITH_ONE_MESSAGE;
        let is_it = |f: &&Fault| {
            f.finding.known
                || has_many
                || f.finding.needs.is_empty()
                || f.finding.needs.is_in(evidence.program)
        };
        if let Some(fault) = by_message.find(is_it) {
            return Explanation::Certain(fault.finding.clone());
        }
        if self.known.has(&new) {
            return Explanation::Certain(Finding { known: true, ..new });
        }
        // One fault gives wrong values of several kinds.
        let is_same = |f: &Fault| {
            new.kind == Kind::WrongValue || f.finding.signature.digest() == new.signature.digest()
        };
        faults.retain(|fault| is_same(fault) && fault.finding.needs.is_in(evidence.program));
        self.experiment(evidence, &faults)
    }

    /// Takes each suspect's cause out of the program in turn, until it passes.
    fn experiment(&self, evidence: Evidence<'_>, suspects: &[Fault]) -> Explanation {
        let harness = if evidence.at_fault().timed_out() {
            evidence.quick()
        } else {
            evidence.harness.suspecting()
        };
        let (mut profile, mut rest) = (self.taken, None);
        for Fault { finding, .. } in suspects {
            let Some(narrower) = finding.needs.respelled(profile) else { continue };
            profile = narrower;
            let term = profile.respell(evidence.program.syntax().clone());
            let Ok(program) = Program::closed(term, evidence.program.language()) else { continue };
            let comparison =
                harness.compare(&program, Selection::Only(evidence.disagreement.member), None);
            if Evidence::of(&harness, &program, &comparison).is_none() {
                return Explanation::Likely(finding.clone());
            }
            rest = Some(program).filter(|program| self.taken.admits(program));
        }
        let is_trusted = |f: &&Fault| {
            f.finding.needs.respelled(self.taken).is_none()
                && (f.shrinks >= SHRINKS_TO_TRUST || f.finding.kind == Kind::Hang)
        };
        match suspects.iter().find(is_trusted) {
            Some(fault) => Explanation::Likely(fault.finding.clone()),
            None => rest.map_or(Explanation::None, Explanation::Another),
        }
    }

    /// Counts `finding` with the fault that it belongs to, and marks it if that is a known one.
    fn count(&self, mut finding: Finding, shrinks: u64) -> Finding {
        finding.known |= self.known.has(&finding);
        let mut faults = lock(&self.faults);
        match faults.iter_mut().find(|fault| fault.finding.covers(&finding)) {
            Some(fault) => {
                fault.occurrences += 1;
                fault.shrinks += shrinks;
                finding.known |= fault.finding.known;
            }
            None => {
                faults.push(Fault { finding: finding.clone(), occurrences: 1, shrinks, chances: 1 })
            }
        }
        finding
    }
}
