//! `educt fuzz`

mod prove;

use super::options::{self, Accepted, Features, Spending, Subjects};
use super::output::{self, Output};
use super::reports::Reports;
use super::{Ending, signals};
use crate::campaign::{Plan, Progress, Shard};
use crate::evaluate::Budgets;
use crate::evaluate::external;
use crate::generate::variants::Originals;
use crate::{Campaign, Error, Target};
use educt_semantics::language::Language;
use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

/// Generate programs, cross-check them, and shrink and save each finding
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt fuzz
  educt fuzz --lang fl --seed 1 --count 100000
  educt fuzz --lang iswum --exhaustive 8
  educt fuzz --from examples --against './mine {}'
  educt fuzz --against './mine {}' --profile int64 --max-findings 1
  educt fuzz --against 'runghc {}' --emit haskell --time 1min
  educt fuzz --serve 'python3 mine.py' --time 2min --known known
  educt fuzz --optimizer './opt {}' --lang iswum
  educt fuzz --optimizer './opt {}' --prove
  educt fuzz --seed 1 --count 1M --shard 3/8 --report shard-3.json")]
pub(super) struct Fuzz {
    /// The languages to generate [default: all; with an external command, one that suits it]
    #[arg(long, value_name = "L", value_delimiter = ',', value_parser = options::languages(), ignore_case = true)]
    lang: Vec<Language>,

    /// With a program's index, the seed fixes that program [default: random; 0 with --shard]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    /// Check N programs, over all shards together
    #[arg(long, value_name = "N", value_parser = options::count)]
    count: Option<u64>,

    /// End after this long, such as 30s, shrinking included [default: search for 5s, unless there is a count]
    #[arg(long, value_name = "TIME", value_parser = options::duration)]
    time: Option<Duration>,

    /// Check every program up to SIZE nodes and formals, over a few constants [default languages: fl, iswum, cid]
    #[arg(long, value_name = "SIZE", value_parser = clap::value_parser!(u8).range(1..=64), conflicts_with = "time")]
    exhaustive: Option<u8>,

    /// Check these programs, or those in these folders, and then variants of them in place of fresh ones
    #[arg(long, value_name = "PATH", num_args = 1.., conflicts_with = "exhaustive")]
    from: Vec<PathBuf>,

    /// The index of the first program
    #[arg(long, value_name = "I", default_value_t = 0)]
    start: u64,

    /// The number of threads [default: one for each core]
    #[arg(long, short, value_name = "J", value_parser = options::positive)]
    jobs: Option<NonZeroUsize>,

    /// Check only part I of N, counted from 1; `educt merge` joins the parts' reports
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    /// Where findings are saved
    #[arg(long, value_name = "DIR", default_value = "findings")]
    out: PathBuf,

    /// Stop after N different findings
    #[arg(long, value_name = "N", value_parser = options::positive)]
    max_findings: Option<NonZeroUsize>,

    /// Shrink each finding for at most this long; 0s does not shrink [default: half of --time]
    #[arg(long, value_name = "TIME", value_parser = options::duration)]
    shrink_time: Option<Duration>,

    /// Do not steer later programs round the causes of findings
    #[arg(long)]
    no_steering: bool,

    #[command(flatten)]
    reports: Reports,

    #[command(flatten)]
    subjects: Subjects,

    #[command(flatten)]
    proving: prove::Proving,

    #[command(flatten)]
    accepted: Accepted,

    #[command(flatten)]
    features: Features,

    #[command(flatten)]
    spending: Spending,

    /// The most bits in a number [default: 16K]
    #[arg(long, value_name = "N", value_parser = options::bytes, help_heading = "Limits")]
    max_number_bits: Option<u64>,
}

impl Fuzz {
    fn languages(&self) -> Vec<Language> {
        match self.subjects.emit {
            _ if !self.lang.is_empty() => {
                BTreeSet::from_iter(self.lang.iter().copied()).into_iter().collect()
            }
            Some(Target::De | Target::Fl) => vec![Language::Iswum],
            Some(Target::Cid | Target::Prolog) => vec![Language::Cid],
            _ if self.subjects.is_external() => vec![Language::Fl],
            _ if self.exhaustive.is_some() => vec![Language::Fl, Language::Iswum, Language::Cid],
            _ => Language::ALL.into(),
        }
    }

    fn originals(&self) -> Result<Option<Originals>, Error> {
        if self.from.is_empty() {
            return Ok(None);
        }
        Originals::read(&self.from, &self.lang, &self.out).map(Some)
    }

    fn campaign(&self) -> Result<Campaign, Error> {
        const DEFAULT_TIME: Duration = Duration::from_secs(5);
        let (originals, profile) = (self.originals()?, self.features.profile());
        let languages = originals.as_ref().map_or_else(|| self.languages(), Originals::languages);
        options::indices(self.start, self.count.unwrap_or(0))?;
        let replay = self.features.replay()
            + &self.subjects.replay()
            + &self.spending.replay()
            + &options::quoted("max-number-bits", self.max_number_bits);
        let mut budgets = self.spending.apply(Budgets::campaign());
        budgets.budget.number_bits = self.max_number_bits.unwrap_or(budgets.budget.number_bits);
        let jobs = options::jobs(self.jobs);
        let known = self.accepted.read()?;
        let harness = self.subjects.harness(&languages, &profile, budgets, jobs)?;
        if let Some(originals) = &originals {
            output::warn(&originals.outside(&profile.within(harness.profile()))?);
        }
        Ok(Campaign {
            known,
            harness: Some(harness),
            plan: Plan {
                seed: self.seed.unwrap_or_else(|| {
                    if self.shard.is_some() || self.exhaustive.is_some() {
                        0
                    } else {
                        fastrand::u32(..).into()
                    }
                }),
                start: self.start,
                count: self.count,
                exhaustive: self.exhaustive.map(usize::from),
                from: originals.as_ref().map(Originals::digest),
                options: replay.trim().into(),
                ..Plan::new(languages)
            },
            originals,
            profile,
            shard: self.shard.unwrap_or(Shard::WHOLE),
            search_time: (self.time.is_none() && self.count.is_none() && self.exhaustive.is_none())
                .then_some(DEFAULT_TIME),
            time: self.time,
            shrink_time: self.shrink_time,
            steering: !self.no_steering,
            jobs,
            max_findings: self.max_findings.map(usize::from),
            out: Some(self.out.clone()),
            is_replayable: true,
            interrupt: Some(&external::INTERRUPTED),
        })
    }

    pub(super) fn execute(self, output: &Output) -> Ending {
        self.reports.begin(output, |_| false)?;
        signals::watch()?;
        if self.proving.prove {
            return self.prove(output);
        }
        let campaign = self.campaign()?;
        let bar = output::progress_bar(
            self.count.map(|count| count.div_ceil(campaign.shard.of)),
            "programs",
        );
        let is_shown = !bar.is_hidden();
        let report = campaign.watch(&|progress| match progress {
            Progress::Checked if is_shown => bar.inc(1),
            Progress::Checked => {}
            Progress::Found(finding) => {
                let place = finding
                    .file
                    .as_ref()
                    .map(|file| format!(": {}", file.display()))
                    .unwrap_or_default();
                bar.suspend(|| {
                    output::remark(format_args!(
                        "found a {}-node program ({}){place}",
                        finding.nodes, finding.kind
                    ))
                });
            }
        });
        bar.finish_and_clear();
        self.reports.deliver(report, output)
    }
}
