//! Puts a campaign's findings in its report and on the disk.

use super::{Campaign, Finding, Report, store};
use crate::Profile;
use crate::message::escape;
use std::path::PathBuf;

/// Which program of a campaign failed.
#[derive(Clone, Copy)]
pub(super) struct Origin<'a> {
    pub(super) index: u64,
    /// The campaign's own profile, and the narrower one that the program was steered into.
    pub(super) profiles: [&'a Profile; 2],
}

/// The report so far.
pub(super) struct Record<'c> {
    campaign: &'c Campaign,
    pub(super) report: Report,
    /// The files that this run made, and so may take away again.
    written: Vec<PathBuf>,
}

impl<'c> Record<'c> {
    pub(super) fn new(campaign: &'c Campaign) -> Self {
        Self {
            campaign,
            report: Report::new(campaign.plan.clone(), campaign.shard),
            written: Vec::new(),
        }
    }

    /// Whether there are findings enough, or one could not be saved.
    pub(super) fn is_closed(&self) -> bool {
        let has = |most| self.report.new_findings().count() >= most;
        self.report.trouble.is_some() || self.campaign.max_findings.is_some_and(has)
    }

    /// Saves a program before it is shrunk. That can take a while, and a kill meanwhile must not lose it.
    pub(super) fn back_up(&mut self, unshrunk: Finding, origin: Origin<'_>) -> Option<PathBuf> {
        let mut unshrunk = self.placed(unshrunk, origin);
        let stem = format!("unshrunk-{}-{}", unshrunk.seed, origin.index);
        self.save(&mut unshrunk, &stem);
        unshrunk.file
    }

    /// Adds a failure, and gives its finding if that has a program which the report lacked.
    pub(super) fn add(&mut self, finding: Finding, origin: Origin<'_>) -> Option<Finding> {
        let mut finding = self.placed(finding, origin);
        let same: Vec<_> =
            self.report.findings.iter().filter(|other| other.joins(&finding)).cloned().collect();
        let leader = same.iter().cloned().fold(finding.clone(), |all, other| other.joined(all));
        let is_new = !finding.known
            && leader.id == finding.id
            && same.iter().all(|other| other.id != finding.id);
        if is_new {
            let stem = finding.stem();
            self.save(&mut finding, &stem);
            // One file stands for a cause, and the report keeps the programs that this one replaces.
            for old in same.iter().filter_map(|other| other.file.as_ref()) {
                if finding.file.is_some() && self.written.contains(old) {
                    _ = std::fs::remove_file(old);
                }
            }
        }
        self.report.known += u64::from(finding.known);
        self.report.add_finding(finding.clone());
        is_new.then_some(finding)
    }

    fn placed(
        &self,
        finding: Finding,
        Origin { index, profiles: [own, steered] }: Origin<'_>,
    ) -> Finding {
        let plan = &self.campaign.plan;
        let regenerate = self.campaign.is_replayable.then(|| {
            let programs = match plan.exhaustive {
                Some(size) => format!("{} --exhaustive {size}", plan.languages.join(",")),
                None => format!("{} --seed {}", finding.language, plan.seed),
            };
            // A variant depends on its original alone, so the line outlives changes to the folder.
            let variant = self.campaign.originals.as_ref().and_then(|all| all.at(index));
            let (programs, index) = match variant.and_then(|(one, n)| Some((one.file.as_ref()?, n)))
            {
                Some((file, number)) => {
                    (format!("{programs} --from={}", escape::shell(file)), number)
                }
                None => (programs, index),
            };
            let options = format!("{}{}", plan.options, steered.options_beyond(own));
            format!("educt fuzz --lang {programs} --start {index} --count 1 {}", options.trim())
                .trim_end()
                .into()
        });
        Finding { seed: plan.seed, index, regenerate, ..finding }
    }

    fn save(&mut self, finding: &mut Finding, stem: &str) {
        let Some(folder) = &self.campaign.out else { return };
        let options = self.campaign.is_replayable.then_some(&*self.campaign.plan.options);
        match store::save(finding, folder, stem, options) {
            Ok(is_new) => self.written.extend(finding.file.clone().filter(|_| is_new)),
            Err(why) => _ = self.report.trouble.get_or_insert(why),
        }
    }

    /// Takes away a backup, unless the finding that it stood for could not be saved.
    pub(super) fn release(&mut self, backup: &PathBuf) {
        if self.report.trouble.is_none() {
            self.written.retain(|file| file != backup);
            _ = std::fs::remove_file(backup);
        }
    }
}
