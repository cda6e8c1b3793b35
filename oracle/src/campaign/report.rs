//! What a campaign found. Its JSON form is a stored format: fields may be added, never changed.

use super::{Finding, Plan, Shard};
use crate::campaign::verdict::Status;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::AddAssign;

/// The version of the JSON form.
pub(crate) const FORMAT: u32 = 1;

/// A report holds no more findings than this, so that its size does not grow with the campaign.
const MOST_FINDINGS: usize = 1000;

/// Programs by verdict. The last three add up to the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counts {
    /// All of them.
    pub programs: u64,
    /// A reference and a subject reached the same definite outcome, and nothing contradicts it.
    pub agreed: u64,
    /// Nothing was at fault, but nothing was confirmed either.
    pub inconclusive: u64,
    /// Some evaluator was at fault.
    pub disagreed: u64,
}

impl Counts {
    pub(crate) fn count(&mut self, agreed: bool, disagreed: bool) {
        self.programs += 1;
        *match (agreed, disagreed) {
            (_, true) => &mut self.disagreed,
            (true, false) => &mut self.agreed,
            (false, false) => &mut self.inconclusive,
        } += 1;
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.programs = self.programs.saturating_add(other.programs);
        self.agreed = self.agreed.saturating_add(other.agreed);
        self.inconclusive = self.inconclusive.saturating_add(other.inconclusive);
        self.disagreed = self.disagreed.saturating_add(other.disagreed);
    }
}

/// The programs of one language.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Population {
    #[serde(flatten)]
    pub(crate) counts: Counts,
    /// How many have each trait.
    pub(crate) marks: BTreeMap<String, u64>,
    /// How many have each size.
    pub(crate) sizes: BTreeMap<usize, u64>,
    /// How far each quantity was stretched in a program whose value was agreed.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) reach: BTreeMap<String, u64>,
}

/// What a [`Campaign`](super::Campaign) found. It displays as a summary, then the findings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    pub(crate) format: u32,
    /// The programs by verdict.
    #[serde(flatten)]
    pub counts: Counts,
    /// How many of the disagreements were known failures.
    pub known: u64,
    /// The seed.
    pub seed: u64,
    /// The time taken, added up over shards.
    pub seconds: f64,
    /// Whether a signal ended it early.
    pub(crate) interrupted: bool,
    /// What went wrong on educt's own side, such as a finding that could not be saved.
    pub trouble: Option<String>,
    /// The time-outs that did not repeat.
    #[serde(default)]
    pub(crate) stalls: u64,
    /// The programs that a subject had been at for far longer than usual when the campaign's time ran out.
    #[serde(default)]
    pub(crate) overdue: u64,
    /// The large programs on which the subject ran out of time, stack or memory. They are inconclusive.
    #[serde(default)]
    pub overwhelmed: u64,
    /// For each cause of a finding, how many programs were steered round it. A fault that needs the
    /// same things had less chance to show.
    #[serde(default)]
    pub avoided: BTreeMap<String, u64>,
    pub(crate) campaign: Plan,
    pub(crate) shards: Vec<Shard>,
    pub(crate) languages: BTreeMap<String, Population>,
    /// For each evaluator, the programs that it ran, by how it compares with the reference.
    pub evaluators: BTreeMap<String, Counts>,
    /// For each family and rule, the programs in which the rule fired.
    pub(crate) rules: BTreeMap<String, BTreeMap<String, u64>>,
    /// The different findings, in the order of their first programs.
    pub findings: Vec<Finding>,
}

impl Report {
    pub(crate) fn new(campaign: Plan, shard: Shard) -> Self {
        Self {
            format: FORMAT,
            counts: Counts::default(),
            known: 0,
            seed: campaign.seed,
            seconds: 0.0,
            interrupted: false,
            trouble: None,
            stalls: 0,
            overdue: 0,
            overwhelmed: 0,
            avoided: BTreeMap::new(),
            campaign,
            shards: vec![shard],
            languages: BTreeMap::new(),
            evaluators: BTreeMap::new(),
            rules: BTreeMap::new(),
            findings: Vec::new(),
        }
    }

    /// Whether it ran to its end with no disagreement but known ones, and some program really agreed.
    pub fn passed(&self) -> bool {
        self.status() == Status::Success
    }

    pub(crate) fn status(&self) -> Status {
        match self {
            _ if self.failed() => Status::Disagreed,
            Self { trouble: Some(_), .. } => Status::Refused,
            _ if self.interrupted || self.overdue > 0 || self.counts.agreed == 0 => {
                Status::Inconclusive
            }
            _ => Status::Success,
        }
    }

    /// In words, a language in which less than `least` per cent of the programs agreed.
    pub(crate) fn shortfall(&self, least: f64) -> Option<String> {
        self.languages.iter().find_map(|(language, population)| {
            let Counts { programs, agreed, .. } = population.counts;
            (100.0 * (agreed as f64) < least * programs as f64)
                .then(|| format!("only {agreed} of {programs} {language} programs agreed"))
        })
    }

    pub(crate) fn failed(&self) -> bool {
        self.counts.disagreed > self.known
    }

    pub(crate) fn new_findings(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| !finding.known)
    }

    pub(super) fn add_population(&mut self, language: &str, more: Population) {
        self.counts += more.counts;
        let population = self.languages.entry(language.into()).or_default();
        population.counts += more.counts;
        add_all(&mut population.marks, more.marks);
        add_all(&mut population.sizes, more.sizes);
        for (quantity, amount) in more.reach {
            let farthest = population.reach.entry(quantity).or_default();
            *farthest = amount.max(*farthest);
        }
    }

    /// Which findings are kept, and which program stands for each, does not depend on the order of
    /// arrival.
    pub(super) fn add_finding(&mut self, finding: Finding) {
        let same: Vec<_> = self.findings.extract_if(.., |other| other.joins(&finding)).collect();
        self.findings.push(same.into_iter().fold(finding, |all, other| other.joined(all)));
        if self.findings.len() > MOST_FINDINGS {
            self.findings.sort_by(|a, b| (a.known, a.nodes, &a.id).cmp(&(b.known, b.nodes, &b.id)));
            self.findings.pop();
        }
    }

    pub(super) fn sort_findings(&mut self) {
        self.findings.sort_by_key(|finding| finding.index);
    }

    /// Adds the report of another shard of the same campaign.
    pub(super) fn absorb(&mut self, other: Self) {
        self.known = self.known.saturating_add(other.known);
        self.seconds += other.seconds;
        self.interrupted |= other.interrupted;
        self.trouble = self.trouble.take().or(other.trouble);
        self.stalls = self.stalls.saturating_add(other.stalls);
        self.overdue = self.overdue.saturating_add(other.overdue);
        self.overwhelmed = self.overwhelmed.saturating_add(other.overwhelmed);
        add_all(&mut self.avoided, other.avoided);
        self.shards.extend(other.shards);
        self.shards.sort();
        other
            .languages
            .into_iter()
            .for_each(|(language, more)| self.add_population(&language, more));
        for (evaluator, counts) in other.evaluators {
            *self.evaluators.entry(evaluator).or_default() += counts;
        }
        for (family, rules) in other.rules {
            add_all(self.rules.entry(family).or_default(), rules);
        }
        other.findings.into_iter().for_each(|finding| self.add_finding(finding));
        self.sort_findings();
    }
}

fn add_all<K: Ord>(totals: &mut BTreeMap<K, u64>, more: BTreeMap<K, u64>) {
    for (key, count) in more {
        let total = totals.entry(key).or_default();
        *total = total.saturating_add(count);
    }
}
