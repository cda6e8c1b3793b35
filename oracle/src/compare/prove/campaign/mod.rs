//! Proves an optimiser right on generated programs, each for all of its inputs.

mod findings;
mod report;
mod subjects;

pub use report::{ProofCounts, ProofFinding, ProofReport};

use super::open::opened;
use super::{FUEL, Settings, Solver, TIMEOUT, admit};
use crate::campaign::jobs;
use crate::evaluate::external::is_interrupted;
use crate::generate::{Choices, Entropy};
use crate::program::generated_budget;
use crate::{Domain, Error, Failure, Language, Pass, Profile, Program, Proof};
use educt_semantics::budget::Budget;
use educt_semantics::limits::Limits;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use subjects::Subject;

/// Turns constants of generated programs into inputs, and proves an optimiser right on each, as
/// `educt fuzz --prove` does.
///
/// Unless told otherwise it takes educt's own translation and passes, on 100 programs from seed 0.
///
/// ```no_run
/// use educt::{Language, ProofCampaign};
/// let report = ProofCampaign::new(Language::Fl).run()?;
/// assert!(report.passed(), "{report}");
/// # Ok::<(), educt::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "a campaign does nothing until it is run"]
pub struct ProofCampaign {
    /// Program i is in language number i modulo their count.
    pub(crate) languages: Vec<Language>,
    pub(crate) pass: Option<Arc<dyn Pass>>,
    /// The names of those of our own subjects to prove, or none for all.
    pub(crate) only: Vec<String>,
    pub(crate) profile: Profile,
    pub(crate) seed: u64,
    pub(crate) start: u64,
    pub(crate) count: Option<u64>,
    pub(crate) time: Option<Duration>,
    pub(crate) shrink_time: Duration,
    pub(crate) jobs: usize,
    pub(crate) max_findings: Option<usize>,
    pub(crate) out: Option<PathBuf>,
    pub(crate) domain: Domain,
    pub(crate) solver: Option<String>,
    pub(crate) timeout: Duration,
    pub(crate) budget: Budget,
}

/// One subject on one program.
struct Attempt<'c> {
    subject: Subject<'c>,
    /// Whether the subject left its program as it was.
    is_unchanged: bool,
    result: Result<Proof, Failure>,
}

impl ProofCampaign {
    /// A campaign on programs of `language`.
    pub fn new(language: Language) -> Self {
        Self {
            languages: vec![language],
            pass: None,
            only: Vec::new(),
            profile: Profile::default(),
            seed: 0,
            start: 0,
            count: Some(100),
            time: None,
            shrink_time: Duration::from_secs(10),
            jobs: std::thread::available_parallelism().map_or(1, usize::from),
            max_findings: None,
            out: None,
            domain: Domain::Any,
            solver: None,
            timeout: TIMEOUT,
            budget: generated_budget().with_fuel(FUEL / 10),
        }
    }

    /// Proves `pass`, in place of educt's own. It is given programs with inputs, so it must make its
    /// result with [`Program::with_syntax`] or [`Program::with_text`].
    pub fn optimiser(self, pass: impl Pass + 'static) -> Self {
        Self { pass: Some(Arc::new(pass)), ..self }
    }

    /// The names of our own subjects.
    pub(crate) fn subjects() -> Vec<String> {
        Subject::ours().map(|subject| subject.name().into()).collect()
    }

    /// Sets the seed. With a program's index it fixes that program and its inputs.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Takes this many programs.
    pub fn count(self, count: u64) -> Self {
        Self { count: Some(count), time: None, ..self }
    }

    /// Takes programs for this long, in place of a count.
    pub fn time(self, time: Duration) -> Self {
        Self { count: None, time: Some(time), ..self }
    }

    /// Uses this many threads.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs: jobs.max(1), ..self }
    }

    /// Generates only programs within `profile`, and within that of the pass.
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

    /// Gives the inputs only these values.
    pub fn domain(self, domain: Domain) -> Self {
        Self { domain, ..self }
    }

    /// As [`Prover::solver`](crate::Prover::solver).
    pub fn solver(self, command: impl Into<String>) -> Self {
        Self { solver: Some(command.into()), ..self }
    }

    /// Stops the solver after this long on a query, in place of two seconds.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Runs the campaign. An error is for a language that has no symbolic semantics.
    pub fn run(&self) -> Result<ProofReport, Error> {
        self.watch(&|| {})
    }

    /// The same, with a call of `checked` after each program.
    pub(crate) fn watch(&self, checked: &(dyn Fn() + Sync)) -> Result<ProofReport, Error> {
        self.languages.iter().try_for_each(|&language| admit(language))?;
        let solver = Solver::find(self.solver.as_deref(), self.timeout);
        let started = Instant::now();
        let run = Run {
            campaign: self,
            settings: Settings {
                domain: self.domain,
                solver: solver.as_ref(),
                budget: self.budget,
                limits: Limits::default(),
                deadline: self.time.and_then(|time| started.checked_add(time)),
                writes_smt: false,
                samples: true,
            },
            profile: self
                .pass
                .as_ref()
                .map_or(self.profile, |pass| self.profile.within(pass.profile())),
            next: AtomicU64::new(0),
            report: Mutex::new(ProofReport::new(self.seed, solver.is_some())),
        };
        jobs::share(self.jobs, || run.work(checked));
        let mut report = run.report().clone();
        (report.seconds, report.interrupted) = (started.elapsed().as_secs_f64(), is_interrupted());
        report.findings.sort_by_key(|finding| finding.index);
        report.undecided.sort_by_key(|undecided| undecided.index);
        Ok(report)
    }
}

/// What the threads of a campaign share.
struct Run<'c> {
    campaign: &'c ProofCampaign,
    settings: Settings<'c>,
    profile: Profile,
    next: AtomicU64,
    report: Mutex<ProofReport>,
}

impl Run<'_> {
    fn report(&self) -> std::sync::MutexGuard<'_, ProofReport> {
        self.report.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn must_stop(&self) -> bool {
        let report = self.report();
        let has_enough =
            self.campaign.max_findings.is_some_and(|most| report.findings.len() >= most);
        has_enough || report.trouble.is_some() || self.settings.is_over()
    }

    fn work(&self, checked: &dyn Fn()) {
        let ProofCampaign { languages, seed, start, count, pass, only, .. } = self.campaign;
        let ours =
            Subject::ours().filter(|s| only.is_empty() || only.iter().any(|x| x == s.name()));
        let subjects =
            pass.as_deref().map_or_else(|| ours.collect(), |pass| vec![Subject::Theirs(pass)]);
        while !self.must_stop()
            && let offset = self.next.fetch_add(1, Relaxed)
            && count.is_none_or(|count| offset < count)
            && let Some(index) = start.checked_add(offset)
        {
            let language = languages[(index % languages.len() as u64) as usize];
            let entropy = Entropy::new(&[*seed, index]);
            // A solver would only time out on a large one.
            let profile = self.profile.without(crate::Feature::Large);
            let program = Program::generate(language, &profile, *seed, index);
            let (program, _) = opened(&program, &mut Choices::new(&mut entropy.unstructured()));
            let attempts = subjects::attempts(&program, &subjects, &self.settings);
            let fault = attempts.iter().find(|attempt| attempt.is_fault());
            // What was cut short says nothing of the subject.
            if is_interrupted() || (self.settings.is_over() && fault.is_none()) {
                break;
            }
            if let Some(Attempt { result: Err(Failure::Trouble(trouble)), .. }) = fault {
                self.report().trouble.get_or_insert_with(|| trouble.clone());
                break;
            }
            self.report().count(index, language, &attempts);
            fault.into_iter().for_each(|fault| self.investigate(&program, index, fault));
            checked();
        }
    }
}

impl Attempt<'_> {
    fn is_fault(&self) -> bool {
        self.result.as_ref().map_or(true, |proof| proof.counterexample().is_some())
    }
}
