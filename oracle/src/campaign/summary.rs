//! A report for people.

use super::report::Population;
use super::{Counts, Report};
use educt_semantics::diagnostic::counted;
use std::collections::BTreeMap;
use std::fmt::{self, Formatter};

const MOST_FINDINGS_SHOWN: usize = 10;
const MOST_IDLE_RULES_SHOWN: usize = 6;

fn percent(part: u64, whole: u64) -> String {
    // Rounded down, so that 100% means all.
    format!("{:.1}%", (1000.0 * part as f64 / whole.max(1) as f64).floor() / 10.0)
}

fn table<'a>(
    f: &mut Formatter<'_>,
    title: &str,
    rows: impl Iterator<Item = (&'a String, &'a Counts)> + Clone,
) -> fmt::Result {
    let width = rows.clone().map(|(name, _)| name.chars().count()).fold(12, usize::max);
    writeln!(f, "{title:width$}   programs             agreed  inconclusive  disagreed")?;
    for (name, &Counts { programs, agreed, inconclusive, disagreed }) in rows {
        let share = percent(agreed, programs);
        writeln!(
            f,
            "{name:width$} {programs:>10} {agreed:>10} {share:>7} {inconclusive:>13} {disagreed:>10}"
        )?;
    }
    writeln!(f)
}

/// How far each quantity went in any language. The JSON report has each language's own.
fn reach(f: &mut Formatter<'_>, languages: &BTreeMap<String, Population>) -> fmt::Result {
    let mut farthest = BTreeMap::<&str, u64>::new();
    for (quantity, &amount) in languages.values().flat_map(|population| &population.reach) {
        let most = farthest.entry(quantity).or_default();
        *most = amount.max(*most);
    }
    let each: Vec<_> = farthest.iter().map(|(name, amount)| format!("{name} {amount}")).collect();
    if each.is_empty() { Ok(()) } else { writeln!(f, "reached: {}", each.join(", ")) }
}

fn median(histogram: &BTreeMap<usize, u64>) -> usize {
    let mut above = histogram.values().fold(0u64, |sum, &count| sum.saturating_add(count)) / 2;
    let reached = |(_, count): &(&usize, &u64)| {
        above.checked_sub(**count).inspect(|rest| above = *rest).is_none()
    };
    histogram.iter().find(reached).map_or(0, |(size, _)| *size)
}

impl Report {
    /// The rules that never fired, as "family: rule".
    fn idle_rules(&self) -> Vec<String> {
        let rules = self
            .rules
            .iter()
            .flat_map(|(family, rules)| rules.iter().map(move |rule| (family, rule)));
        rules
            .filter(|(_, (_, count))| **count == 0)
            .map(|(family, (rule, _))| format!("{family}: {rule}"))
            .collect()
    }

    /// The last line of the summary.
    pub(crate) fn verdict(&self) -> String {
        let Counts { programs, agreed, disagreed, .. } = self.counts;
        let known =
            if self.known > 0 { format!("; {} known to fail", self.known) } else { String::new() };
        let known = match self.avoided.len() {
            0 => known,
            causes => format!("{known}; steered round {}", counted(causes, "cause")),
        };
        let programs = counted(programs as usize, "program");
        let is_part = self.campaign.count.is_some() || self.campaign.start > 0 || self.is_part();
        let run = match self.campaign.exhaustive {
            Some(size) if is_part => {
                format!("{programs}, a part of those up to size {size}, in {:.1} s", self.seconds)
            }
            Some(size) => format!("{programs} up to size {size} in {:.1} s", self.seconds),
            None => format!("{programs} in {:.1} s from seed {}", self.seconds, self.seed),
        };
        if self.failed() {
            let findings = counted(self.new_findings().count(), "finding");
            format!("disagreed: {findings} from {disagreed} of {run}{known}")
        } else if self.trouble.is_some() {
            format!("error: educt could not finish, after {run}{known}")
        } else if self.interrupted {
            format!("inconclusive: interrupted after {run}{known}")
        } else if self.overdue > 0 {
            format!(
                "inconclusive: the subject seemed to hang as the time ran out, after {run}{known}; give more `--time` or less `--timeout`"
            )
        } else if agreed == 0 {
            format!("inconclusive: nothing was really compared on {run}{known}")
        } else {
            format!(
                "agreed: {agreed} of {run}, and {}{known}",
                if !known.is_empty() { "no new disagreement" } else { "none disagreed" }
            )
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        table(
            f,
            "language",
            self.languages.iter().map(|(name, population)| (name, &population.counts)),
        )?;
        table(f, "evaluator", self.evaluators.iter())?;
        for (language, Population { counts, marks, sizes, .. }) in &self.languages {
            write!(f, "{language}: median size {}+ nodes", median(sizes))?;
            marks.iter().try_for_each(|(mark, &count)| {
                write!(f, "; {} {mark}", percent(count, counts.programs))
            })?;
            writeln!(f)?;
        }
        reach(f, &self.languages)?;
        let (all, idle) =
            (self.rules.values().map(BTreeMap::len).sum::<usize>(), self.idle_rules());
        write!(f, "rules: {} of {all} fired", all - idle.len())?;
        for (i, rule) in idle.iter().take(MOST_IDLE_RULES_SHOWN).enumerate() {
            write!(f, "{} [{rule}]", if i == 0 { "; never" } else { "," })?;
        }
        writeln!(f, "{}\n", if idle.len() > MOST_IDLE_RULES_SHOWN { ", …" } else { "" })?;

        let mut findings: Vec<_> = self.new_findings().collect();
        findings.sort_by_key(|finding| finding.nodes);
        for finding in findings.iter().take(MOST_FINDINGS_SHOWN) {
            writeln!(f, "{finding}")?;
        }
        if findings.len() > MOST_FINDINGS_SHOWN {
            writeln!(f, "… and {} larger findings\n", findings.len() - MOST_FINDINGS_SHOWN)?;
        }
        for (cause, &programs) in &self.avoided {
            writeln!(f, "avoided in {}: {cause}", counted(programs as usize, "program"))?;
        }
        if self.overwhelmed > 0 {
            writeln!(
                f,
                "warning: the subject ran out of time, stack or memory on {}, which is inconclusive; \
                 `--max-depth N`, `--max-nodes N` or `--without large` keeps to smaller ones",
                counted(self.overwhelmed as usize, "large program")
            )?;
        }
        if self.stalls > 0 {
            let stalls = counted(self.stalls as usize, "time-out");
            writeln!(f, "warning: {stalls} did not repeat; the second run counts")?;
        }
        self.trouble.iter().try_for_each(|trouble| writeln!(f, "{trouble}"))?;
        f.write_str(&self.verdict())
    }
}
