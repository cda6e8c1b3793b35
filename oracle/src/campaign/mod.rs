//! Campaigns: generate programs, cross-check them on every core, and shrink and save what fails.

mod cause;
mod evidence;
mod finding;
mod hangs;
pub(crate) mod harness;
pub(crate) mod jobs;
pub(crate) mod junit;
mod known;
mod marks;
mod merge;
mod plan;
mod record;
mod reduce;
mod report;
mod rules;
mod signature;
mod store;
pub(crate) mod suite;
mod summary;
mod tally;
mod triage;
pub(crate) mod verdict;
mod worker;

pub use finding::Finding;
pub use report::{Counts, Report};

pub(crate) use evidence::{Evidence, Shrinking};
pub(crate) use known::Known;
pub(crate) use plan::{Plan, Shard};
pub(crate) use report::FORMAT;

use crate::campaign::harness::{Harness, Selection};
use crate::evaluate::builtin;
use crate::evaluate::pass::Optimised;
use crate::evaluate::{Budgets, Fuel};
use crate::generate::variants::Originals;
use crate::{Error, Evaluator, Pass, Profile, Program};
use educt_semantics::language::Language;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// A run of generated programs through several evaluators.
///
/// Unless told otherwise it checks educt's own evaluators against each other on 1,000 programs from
/// seed 0, using every core.
#[derive(Clone)]
#[must_use = "a campaign does nothing until it is run"]
pub struct Campaign {
    pub(crate) plan: Plan,
    /// `None` for all of educt's own evaluators.
    pub(crate) harness: Option<Harness>,
    /// `None` for fresh programs.
    pub(crate) originals: Option<Originals>,
    pub(crate) profile: Profile,
    pub(crate) shard: Shard,
    /// After this long no more programs are started.
    pub(crate) search_time: Option<Duration>,
    /// After this long everything ends.
    pub(crate) time: Option<Duration>,
    pub(crate) shrink_time: Option<Duration>,
    pub(crate) steering: bool,
    pub(crate) jobs: usize,
    pub(crate) max_findings: Option<usize>,
    pub(crate) out: Option<PathBuf>,
    pub(crate) known: Known,
    /// Whether the plan's options are all that a command needs to replay a finding.
    pub(crate) is_replayable: bool,
    /// Set from outside to end the campaign.
    pub(crate) interrupt: Option<&'static AtomicBool>,
}

/// What a running campaign tells whoever watches it.
pub(crate) enum Progress<'a> {
    Checked,
    Found(&'a Finding),
}

impl Campaign {
    /// A campaign on programs of `language`.
    pub fn new(language: Language) -> Self {
        Self {
            plan: Plan::new(vec![language]),
            harness: None,
            originals: None,
            profile: Profile::default(),
            shard: Shard::WHOLE,
            search_time: None,
            time: None,
            shrink_time: None,
            steering: true,
            jobs: std::thread::available_parallelism().map_or(1, usize::from),
            max_findings: None,
            out: None,
            known: Known::default(),
            is_replayable: false,
            interrupt: None,
        }
    }

    /// A campaign on `programs` themselves, and then on variants of each in turn. It passes over a
    /// program that is outside its profile.
    pub fn variants_of(programs: impl IntoIterator<Item = Program>) -> Self {
        let originals = Originals::new(programs);
        let mut campaign = Self::new(Language::Fl);
        if !originals.all().is_empty() {
            campaign.plan = Plan::new(originals.languages());
        }
        campaign.plan.from = Some(originals.digest());
        Self { originals: Some(originals), ..campaign }
    }

    /// Tests `subject` against the reference semantics. A program counts as agreed only if the
    /// subject reached the reference's outcome.
    pub fn against(self, subject: impl Evaluator + 'static) -> Self {
        self.testing(Arc::new(subject))
    }

    /// Tests that `pass` keeps the meaning of translated programs.
    pub fn optimiser(self, pass: impl Pass + 'static) -> Self {
        self.against(Optimised(Arc::new(pass)))
    }

    pub(crate) fn testing(mut self, subject: Arc<dyn Evaluator>) -> Self {
        let references = || Harness::references(&self.plan.languages(), Budgets::campaign());
        self.harness = Some(self.harness.take().unwrap_or_else(references).testing(subject));
        self
    }

    /// Sets the seed. With a program's index it fixes that program, whatever the number of jobs.
    pub fn seed(mut self, seed: u64) -> Self {
        self.plan.seed = seed;
        self
    }

    /// Checks this many programs.
    pub fn count(mut self, count: u64) -> Self {
        self.plan.count = Some(count);
        Self { time: None, ..self }
    }

    /// Runs for this long, shrinking included, in place of a count.
    pub fn time(mut self, time: Duration) -> Self {
        self.plan.count = None;
        Self { time: Some(time), ..self }
    }

    /// Checks every program up to this size over a few constants, in place of generated ones. The
    /// size counts nodes and formals.
    pub fn exhaustive(mut self, size: usize) -> Self {
        (self.plan.count, self.plan.exhaustive) = (None, Some(size));
        Self { time: None, ..self }
    }

    /// Shrinks each finding for at most this long.
    pub fn shrink_time(self, time: Duration) -> Self {
        Self { shrink_time: Some(time), ..self }
    }

    /// Does not steer later programs round the causes of findings, so that the seed alone fixes them.
    pub fn without_steering(self) -> Self {
        Self { steering: false, ..self }
    }

    /// Accepts the finding saved at `path`, or those in that folder, and any failure with the same cause.
    pub fn known(mut self, path: impl Into<PathBuf>) -> Result<Self, Error> {
        self.known.read(&[path.into()]).map(|()| self)
    }

    /// Accepts any failure whose output matches the regular expression `pattern`.
    pub fn ignore(mut self, pattern: &str) -> Result<Self, Error> {
        self.known.ignore(pattern).map(|()| self)
    }

    /// Uses this many threads.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs: jobs.max(1), ..self }
    }

    /// Generates only programs within `profile`, and within that of each subject.
    pub fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Stops after this many different findings.
    pub fn max_findings(self, most: usize) -> Self {
        Self { max_findings: Some(most.max(1)), ..self }
    }

    /// Saves each finding in `folder` the moment it is found.
    pub fn out(self, folder: impl Into<PathBuf>) -> Self {
        Self { out: Some(folder.into()), ..self }
    }

    /// Runs the campaign.
    #[must_use = "a campaign that fails only says so in its report; see `Campaign::assert`"]
    pub fn run(&self) -> Report {
        self.watch(&|_| {})
    }

    /// Runs the campaign up to its first finding, for use in a `#[test]`.
    ///
    /// # Panics
    ///
    /// With the shrunk program if there is a finding, and also if nothing was really compared.
    #[track_caller]
    pub fn assert(self) {
        let report = self.max_findings(1).run();
        assert!(report.passed(), "{report}");
    }

    /// Cross-checks one program of your own as the campaign would, and shrinks it if an evaluator is
    /// at fault. `None` does not mean that anything agreed.
    pub fn check(&self, program: &Program) -> Option<Finding> {
        let harness = &self.harness();
        let comparison = harness.compare(program, Selection::All, None);
        let evidence = Evidence::of(harness, program, &comparison)?;
        let profile = &self.profile.within(harness.profile());
        let shrinking =
            Shrinking { profile, jobs: self.jobs, time: self.shrink_time, stop: &|| false };
        Some(Finding { occurrences: 0, ..evidence.investigate(shrinking, profile) })
    }

    fn harness(&self) -> Harness {
        let own = || Harness::new(builtin::all(), Budgets::campaign());
        self.harness.as_ref().map_or_else(own, Harness::afresh)
    }

    pub(crate) fn watch(&self, watcher: &(dyn Fn(Progress<'_>) + Sync)) -> Report {
        let mut harness = self.harness();
        harness.is_generated = true;
        if self.plan.exhaustive.is_some() && harness.budgets.fuel == Fuel::Campaign {
            harness.budgets.fuel = Fuel::Brief;
        }
        worker::run(self, &harness, watcher)
    }
}
