//! The threads of a campaign.

use super::hangs::HangFilter;
use super::tally::Tally;
use super::{Campaign, Evidence, Finding, Progress, Report, store};
use crate::campaign::harness::{Harness, Selection};
use crate::campaign::verdict::Verdict;
use crate::generate::exhaustive::Enumeration;
use crate::{Profile, Program};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// Only reserved: recursion that outgrows it moves to the heap, which is slower at the border.
const STACK_BYTES: usize = 32 << 20;

struct Shared<'c> {
    campaign: &'c Campaign,
    harness: &'c Harness,
    profile: &'c Profile,
    hangs: HangFilter<'c>,
    watcher: &'c (dyn Fn(Progress<'_>) + Sync),
    started: Instant,
    next: AtomicU64,
    /// Set when there are findings enough, or one could not be saved.
    enough: AtomicBool,
    report: Mutex<Report>,
}

pub(super) fn run(
    campaign: &Campaign,
    harness: &Harness,
    watcher: &(dyn Fn(Progress<'_>) + Sync),
) -> Report {
    let profile = &campaign.profile.within(harness.profile());
    let shared = Shared {
        campaign,
        harness,
        profile,
        hangs: HangFilter::new(harness, profile),
        watcher,
        started: Instant::now(),
        next: AtomicU64::new(0),
        enough: AtomicBool::new(false),
        report: Mutex::new(Report::new(campaign.plan.clone(), campaign.shard)),
    };
    std::thread::scope(|scope| {
        for _ in 1..campaign.jobs {
            // If the system has no more threads to give, the others do this one's share.
            _ = std::thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, || shared.work());
        }
        shared.work();
    });
    let mut report = shared.report().clone();
    report.seconds = shared.started.elapsed().as_secs_f64();
    report.interrupted = shared.is_interrupted();
    if !report.interrupted {
        report.trouble = report.trouble.take().or(harness.trouble().map(Into::into));
    }
    report.sort_findings();
    report
}

impl Shared<'_> {
    fn report(&self) -> MutexGuard<'_, Report> {
        self.report.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_interrupted(&self) -> bool {
        self.campaign.interrupt.is_some_and(|flag| flag.load(Relaxed))
    }

    fn must_stop(&self) -> bool {
        self.enough.load(Relaxed) || self.is_cut_short()
    }

    /// Whether subjects may have been ended or not started, which is no fault of theirs.
    fn is_cut_short(&self) -> bool {
        self.is_interrupted() || self.harness.trouble().is_some()
    }

    fn work(&self) {
        let Campaign { plan, shard, time, .. } = self.campaign;
        let languages = plan.languages();
        let mut enumeration =
            plan.exhaustive.map(|size| Enumeration::new(languages.clone(), self.profile, size));
        let mut tally = Tally::default();
        while !self.must_stop()
            && time.is_none_or(|time| self.started.elapsed() < time)
            && let Some(index) = plan.index(*shard, self.next.fetch_add(1, Relaxed))
        {
            let Some(enumeration) = &mut enumeration else {
                let language = languages[(index % languages.len() as u64) as usize];
                let program = Program::generate(language, self.profile, plan.seed, index);
                self.check(&program, index, Selection::Share(index), &mut tally);
                continue;
            };
            let Some(program) = enumeration.program(index) else { break };
            if self.profile.admits(&program) {
                self.check(&program, index, Selection::All, &mut tally);
            }
        }
        tally.add_to(&mut self.report(), self.harness);
    }

    fn check(&self, program: &Program, index: u64, selection: Selection, tally: &mut Tally) {
        let compare = || self.hangs.compare(program, selection, || self.must_stop());
        let (mut comparison, mut proof) = compare();
        if comparison.timed_out() {
            (comparison, proof) = compare();
            let recovered = !matches!(comparison.verdict, Verdict::Disagreed(_));
            self.report().stalls += u64::from(recovered && !self.is_cut_short());
        }
        if self.is_cut_short() {
            return;
        }
        if let Verdict::Disagreed(disagreement) = comparison.verdict {
            let (program, runs) = match &proof {
                Some((small, runs)) => (small, runs),
                None => (program, &comparison.runs),
            };
            if !self
                .investigate(Evidence { harness: self.harness, program, runs, disagreement }, index)
            {
                return;
            }
        }
        tally.count(program, &comparison);
        (self.watcher)(Progress::Checked);
    }

    /// Shrinks, saves and records a finding. Says whether the campaign still wanted it.
    fn investigate(&self, fault: Evidence<'_>, index: u64) -> bool {
        let mut unshrunk = Finding::new(fault);
        self.place(&mut unshrunk, index);
        // Shrinking can take a while, and a kill meanwhile must not lose the program.
        let stem = format!("unshrunk-{}-{index}", unshrunk.seed);
        let backed_up = self.save(&mut unshrunk, &stem);
        let backup = unshrunk.file.take();
        let mut finding = Finding::shrunk(fault, self.profile, || self.must_stop());
        self.place(&mut finding, index);
        finding.known = self.campaign.known.has(&finding.id, finding.kind);

        let is_wanted = |report: &Report| {
            self.campaign.max_findings.is_none_or(|most| report.new_findings().count() < most)
        };
        let mut report = self.report();
        let wanted = is_wanted(&report);
        let mut saved = Ok(());
        if wanted {
            if !finding.known
                && report
                    .findings
                    .iter()
                    .all(|other| other.id != finding.id || other.kind != finding.kind)
            {
                let stem = finding.stem();
                saved = self.save(&mut finding, &stem);
                (self.watcher)(Progress::Found(&finding));
            }
            report.known += u64::from(finding.known);
            report.add_finding(finding);
        }
        if let (Some(backup), Ok(())) = (backup, &saved) {
            _ = std::fs::remove_file(backup);
        }
        report.trouble = report.trouble.take().or(saved.and(backed_up).err());
        self.enough.store(report.trouble.is_some() || !is_wanted(&report), Relaxed);
        wanted
    }

    fn place(&self, finding: &mut Finding, index: u64) {
        (finding.seed, finding.index, finding.replay) = (self.campaign.plan.seed, index, None);
        let plan = &self.campaign.plan;
        finding.regenerate = self.campaign.is_replayable.then(|| {
            let programs = match plan.exhaustive {
                Some(size) => format!("{} --exhaustive {size}", plan.languages.join(",")),
                None => format!("{} --seed {}", finding.language, plan.seed),
            };
            let options = &plan.options;
            format!("educt fuzz --lang {programs} --start {index} --count 1 {options}")
                .trim_end()
                .into()
        });
    }

    fn save(&self, finding: &mut Finding, stem: &str) -> Result<(), String> {
        let Some(folder) = &self.campaign.out else { return Ok(()) };
        let options = self.campaign.is_replayable.then_some(&*self.campaign.plan.options);
        store::save(finding, folder, stem, options)
    }
}
