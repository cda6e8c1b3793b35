//! One thread's counts. They are kept by index, and get their names only when the thread ends.

use super::report::Counts;
use super::{Report, marks, rules};
use crate::Program;
use crate::cross_check::{Examination, Panel};
use crate::evaluator::Role;
use crate::verdict::{self, Verdict};
use educt_semantics::coverage::Family;
use educt_semantics::language::Language;
use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Tally {
    languages: BTreeMap<Language, Population>,
    /// By place on the panel.
    members: BTreeMap<usize, Counts>,
    /// For each rule, the programs in which it fired.
    rules: Vec<(&'static Family, Vec<u64>)>,
}

#[derive(Default)]
struct Population {
    counts: Counts,
    marks: BTreeMap<&'static str, u64>,
    sizes: BTreeMap<usize, u64>,
}

/// Larger sizes are rounded down to a multiple of this, which keeps reports short.
const SIZE_STEP: usize = 10;

impl Tally {
    pub(super) fn count(&mut self, program: &Program, examination: &Examination) {
        let Examination { testimonies, verdict, coverage } = examination;
        let expected = verdict::expected(testimonies, None);
        let culprit =
            if let Verdict::Disagreed(dissent) = verdict { Some(dissent.member) } else { None };

        let population = self.languages.entry(program.language()).or_default();
        population.counts.count(matches!(verdict, Verdict::Agreed), culprit.is_some());
        let size = program.size();
        *population
            .sizes
            .entry(if size < SIZE_STEP { size } else { size / SIZE_STEP * SIZE_STEP })
            .or_default() += 1;
        let has_reference = testimonies.iter().any(|testimony| testimony.role == Role::Reference);
        for (mark, holds) in marks::of(program, expected, coverage) {
            if let Some(holds) = holds.filter(|_| has_reference) {
                *population.marks.entry(mark).or_default() += u64::from(holds);
            }
        }

        for testimony in testimonies {
            let agrees =
                testimony.definite().zip(expected).map(|(found, wanted)| found.agrees_with(wanted));
            let dissents = culprit == Some(testimony.member) || agrees == Some(false);
            self.members.entry(testimony.member).or_default().count(agrees == Some(true), dissents);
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

    pub(super) fn add_to(mut self, report: &mut Report, panel: &Panel) {
        for (member, counts) in &self.members {
            *report.evaluators.entry(panel.name(*member).into()).or_default() += *counts;
        }
        for (language, population) in std::mem::take(&mut self.languages) {
            let took_part = self.members.keys().map(|&member| panel.name(member));
            let families: Vec<_> =
                took_part.flat_map(|name| rules::families(name, language)).collect();
            families.into_iter().for_each(|family| _ = self.counts_of(family));
            let marks = population.marks.into_iter().map(|(mark, count)| (mark.into(), count));
            let population = super::report::Population {
                counts: population.counts,
                marks: marks.collect(),
                sizes: population.sizes,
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
