//! One thread's counts. They are kept by index, and get their names only when the thread ends.

use super::report::Counts;
use super::{Report, marks, rules};
use crate::Program;
use crate::campaign::harness::{Comparison, Harness};
use crate::campaign::verdict::{self, Verdict};
use crate::evaluate::Role;
use crate::generate::stretch::Stretch;
use educt_semantics::coverage::Family;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Tally {
    languages: BTreeMap<Language, Population>,
    /// By place on the harness.
    members: BTreeMap<usize, Counts>,
    /// For each rule, the programs in which it fired.
    rules: Vec<(&'static Family, Vec<u64>)>,
    overwhelmed: u64,
}

#[derive(Default)]
struct Population {
    counts: Counts,
    marks: BTreeMap<&'static str, u64>,
    sizes: BTreeMap<usize, u64>,
    reach: BTreeMap<String, u64>,
}

/// Larger sizes are rounded down to a multiple of this, which keeps reports short.
const SIZE_STEP: usize = 10;

impl Tally {
    pub(super) fn count(
        &mut self,
        program: &Program,
        stretches: &[Stretch],
        comparison: &Comparison,
    ) {
        let Comparison { runs, verdict, coverage, overwhelmed } = comparison;
        self.overwhelmed += u64::from(*overwhelmed);
        let expected = verdict::expected(runs, None);
        let culprit = if let Verdict::Disagreed(disagreement) = verdict {
            Some(disagreement.member)
        } else {
            None
        };

        let population = self.languages.entry(program.language()).or_default();
        population.counts.count(matches!(verdict, Verdict::Agreed), culprit.is_some());
        let size = program.size();
        *population
            .sizes
            .entry(if size < SIZE_STEP { size } else { size / SIZE_STEP * SIZE_STEP })
            .or_default() += 1;
        // A run that ends in ⊥ or ⊤ may not have gone all the way.
        let went_far = matches!((verdict, expected), (Verdict::Agreed, Some(Outcome::Value(_))));
        for Stretch { quantity, amount } in stretches.iter().filter(|_| went_far) {
            let farthest = population.reach.entry(quantity.name().into()).or_default();
            *farthest = (*amount as u64).max(*farthest);
        }
        if !stretches.is_empty() {
            *population.marks.entry("stretch a quantity").or_default() += 1;
        }
        let has_reference = runs.iter().any(|run| run.role == Role::Reference);
        for (mark, holds) in marks::of(program, expected, coverage) {
            if let Some(holds) = holds.filter(|_| has_reference) {
                *population.marks.entry(mark).or_default() += u64::from(holds);
            }
        }

        for run in runs {
            let agrees =
                run.definite().zip(expected).map(|(found, wanted)| found.agrees_with(wanted));
            let disagrees = culprit == Some(run.member) || agrees == Some(false);
            self.members.entry(run.member).or_default().count(agrees == Some(true), disagrees);
        }

        for (family, rule) in coverage.fired() {
            self.counts_of(family)[rule] += 1;
        }
    }

    fn counts_of(&mut self, family: &'static Family) -> &mut [u64] {
        let known = self.rules.iter().position(|(known, _)| std::ptr::eq(*known, family));
        let place = known.unwrap_or_else(|| {
            self.rules.push((family, vec![0; family.rules.len()]));
            self.rules.len() - 1
        });
        &mut self.rules[place].1
    }

    pub(super) fn add_to(mut self, report: &mut Report, harness: &Harness) {
        report.overwhelmed += self.overwhelmed;
        for (member, counts) in &self.members {
            *report.evaluators.entry(harness.name(*member).into()).or_default() += *counts;
        }
        for (language, population) in std::mem::take(&mut self.languages) {
            let took_part = self.members.keys().map(|&member| harness.name(member));
            let families: Vec<_> =
                took_part.flat_map(|name| rules::families(name, language)).collect();
            families.into_iter().for_each(|family| _ = self.counts_of(family));
            let marks = population.marks.into_iter().map(|(mark, count)| (mark.into(), count));
            let population = super::report::Population {
                counts: population.counts,
                marks: marks.collect(),
                sizes: population.sizes,
                reach: population.reach,
            };
            report.add_population(language.extension(), population);
        }
        for (family, counts) in self.rules {
            let totals = report.rules.entry(family.name.into()).or_default();
            for (rule, count) in family.rules.iter().zip(counts) {
                *totals.entry((*rule).into()).or_default() += count;
            }
        }
    }
}
