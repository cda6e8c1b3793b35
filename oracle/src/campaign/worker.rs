//! What each job of a campaign does.

use super::hangs::HangFilter;
use super::harness::{Harness, Selection};
use super::record::{Origin, Record};
use super::tally::Tally;
use super::triage::{Audit, Triage};
use super::verdict::Verdict;
use super::{Campaign, Evidence, Finding, Progress, Report, Shrinking, jobs};
use crate::generate::exhaustive::Enumeration;
use crate::generate::stretch::Stretch;
use crate::generate::variants::Original;
use crate::generate::{numbered, round};
use crate::{Profile, Program};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A campaign's first programs are not steered round its own findings, so a short one depends on
/// neither its jobs nor its shards.
const WARM_UP: u64 = 16;

struct Shared<'c> {
    campaign: &'c Campaign,
    harness: &'c Harness,
    profile: &'c Profile,
    hangs: HangFilter<'c>,
    triage: Triage,
    watcher: &'c (dyn Fn(Progress<'_>) + Sync),
    started: Instant,
    next: AtomicU64,
    /// The longest that a program without a disagreement has taken, in milliseconds.
    slowest: AtomicU64,
    /// Set when there are findings enough, or one could not be saved.
    enough: AtomicBool,
    record: Mutex<Record<'c>>,
}

pub(super) fn run(
    campaign: &Campaign,
    harness: &Harness,
    watcher: &(dyn Fn(Progress<'_>) + Sync),
) -> Report {
    let (started, profile) = (Instant::now(), &campaign.profile.within(harness.profile()));
    let deadline = campaign.time.and_then(|time| started.checked_add(time));
    let harness = &deadline.map_or(harness.clone(), |end| harness.until(end));
    let shared = Shared {
        campaign,
        harness,
        profile,
        hangs: HangFilter::new(harness),
        triage: Triage::new(&campaign.known, harness, *profile, &|| {
            campaign.is_interrupted() || campaign.is_over(started)
        }),
        watcher,
        started,
        next: AtomicU64::new(0),
        slowest: AtomicU64::new(0),
        enough: AtomicBool::new(false),
        record: Mutex::new(Record::new(campaign)),
    };
    jobs::share(campaign.jobs, || shared.work());
    let mut report = shared.record().report.clone();
    report.seconds = shared.started.elapsed().as_secs_f64();
    report.interrupted = campaign.is_interrupted();
    if !report.interrupted {
        report.trouble = report.trouble.take().or(harness.trouble().map(Into::into));
    }
    report.sort_findings();
    report
}

impl Campaign {
    fn is_interrupted(&self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(Relaxed))
    }

    fn is_over(&self, started: Instant) -> bool {
        self.time.is_some_and(|time| started.elapsed() >= time)
    }
}

impl<'c> Shared<'c> {
    fn record(&self) -> MutexGuard<'_, Record<'c>> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn must_stop(&self) -> bool {
        self.enough.load(Relaxed) || self.is_cut_short() || self.campaign.is_over(self.started)
    }

    /// Whether subjects may have been ended or not started, which is no fault of theirs.
    fn is_cut_short(&self) -> bool {
        self.campaign.is_interrupted() || self.harness.trouble().is_some()
    }

    fn is_warm(&self, index: u64) -> bool {
        index - self.campaign.plan.start >= WARM_UP
    }

    fn work(&self) {
        let Campaign { plan, shard, search_time, steering, .. } = self.campaign;
        let round = round(plan.languages());
        let mut enumeration =
            plan.exhaustive.map(|size| Enumeration::new(plan.languages(), self.profile, size));
        let mut tally = Tally::default();
        while !self.must_stop()
            && search_time.is_none_or(|time| self.started.elapsed() < time)
            && let Some(index) = plan.index(*shard, self.next.fetch_add(1, Relaxed))
        {
            if let Some(originals) = &self.campaign.originals {
                let Some((original, number)) = originals.at(index) else { break };
                self.check_variant(original, number, index, &mut tally);
                continue;
            }
            let Some(enumeration) = &mut enumeration else {
                let language = round[(index % round.len() as u64) as usize];
                let (profile, avoided) = match steering {
                    true => self.triage.steer(language, index, self.is_warm(index)),
                    false => (*self.profile, Vec::new()),
                };
                let (program, stretches) = numbered(language, &profile, plan.seed, index);
                let origin = Origin { index, profiles: [self.profile, &profile] };
                if self.check(&program, &stretches, origin, Selection::Share(index), &mut tally) {
                    avoided.into_iter().for_each(|cause| {
                        *self.record().report.avoided.entry(cause).or_default() += 1
                    });
                }
                continue;
            };
            let Some(program) = enumeration.program(index) else { break };
            if self.profile.admits(&program) {
                self.check(
                    &program,
                    &[],
                    Origin { index, profiles: [self.profile; 2] },
                    Selection::All,
                    &mut tally,
                );
            }
        }
        tally.add_to(&mut self.record().report, self.harness);
    }

    /// A variant is steered like any program, unless its original has what is to be avoided.
    fn check_variant(&self, original: &Original, number: u64, index: u64, tally: &mut Tally) {
        let steered = (self.campaign.steering && number > 0)
            .then(|| self.triage.steer(original.program.language(), index, self.is_warm(index)))
            .filter(|(profile, _)| profile.admits(&original.program));
        let (profile, avoided) = steered.unwrap_or((*self.profile, Vec::new()));
        let selection = if number == 0 { Selection::All } else { Selection::Share(number) };
        let origin = Origin { index, profiles: [self.profile, &profile] };
        if let Some(program) = original.variant(&profile, self.campaign.plan.seed, number)
            && self.check(&program, &[], origin, selection, tally)
        {
            for cause in avoided {
                *self.record().report.avoided.entry(cause).or_default() += 1;
            }
        }
    }

    /// Says whether the program was counted.
    fn check(
        &self,
        program: &Program,
        stretches: &[Stretch],
        origin: Origin<'_>,
        selection: Selection,
        tally: &mut Tally,
    ) -> bool {
        const LONG_RUN: Duration = Duration::from_secs(2);
        let Campaign { jobs, time, shrink_time, .. } = *self.campaign;
        // One finding must not take all of a campaign's time.
        let time = shrink_time.or(time.map(|time| time / 2));
        let shrinking = Shrinking { profile: self.profile, jobs, time, stop: &|| self.must_stop() };
        let (began, compare) =
            (Instant::now(), || self.hangs.compare(program, selection, shrinking));
        let (mut comparison, mut proof) = compare();
        if comparison.timed_out() && !self.triage.has_seen_a_hang() {
            let second = compare();
            // A second run that the deadline ended does not clear the first.
            if !self.campaign.is_over(self.started) {
                (comparison, proof) = second;
                self.record().report.stalls +=
                    u64::from(!comparison.timed_out() && !self.is_cut_short());
            }
        }
        if self.is_cut_short() {
            return false;
        }
        match comparison.verdict {
            Verdict::Disagreed(disagreement) => {
                let (program, runs) = match &proof {
                    Some((small, runs)) => (small, runs),
                    None => (program, &comparison.runs),
                };
                let evidence = Evidence { harness: self.harness, program, runs, disagreement };
                if !self.investigate(evidence, origin, shrinking) {
                    return false;
                }
            }
            Verdict::Inconclusive if self.campaign.is_over(self.started) => {
                let usual = Duration::from_millis(self.slowest.load(Relaxed));
                self.record().report.overdue += u64::from(began.elapsed() >= LONG_RUN + 4 * usual);
            }
            _ => _ = self.slowest.fetch_max(began.elapsed().as_millis() as u64, Relaxed),
        }
        tally.count(program, stretches, &comparison);
        (self.watcher)(Progress::Checked);
        true
    }

    /// Explains or shrinks a failure, and records it. Says whether the campaign still wanted it.
    fn investigate(
        &self,
        evidence: Evidence<'_>,
        origin: Origin<'_>,
        shrinking: Shrinking<'_>,
    ) -> bool {
        let audit = if self.is_warm(origin.index) && self.campaign.steering {
            Audit::Sometimes
        } else {
            Audit::Never
        };
        let mut backup = None;
        let mut back_up = || backup = self.record().back_up(Finding::new(evidence), origin);
        let finding = self.triage.finding(evidence, shrinking, audit, &mut back_up);
        let mut record = self.record();
        // One that the end of the campaign left unshrunk adds nothing to those that have failed it.
        let is_late = finding.interrupted
            && self.must_stop()
            && record.report.new_findings().any(|f| f.is_alike(&finding));
        let wanted = !self.enough.load(Relaxed) && !is_late;
        if let Some(finding) = wanted.then(|| record.add(finding, origin)).flatten() {
            (self.watcher)(Progress::Found(&finding));
        }
        backup.iter().for_each(|backup| record.release(backup));
        self.enough.store(record.is_closed(), Relaxed);
        wanted
    }
}
