//! The kinds of program that a campaign mixes, and how the languages take turns. The cheap kinds
//! are the common ones, so that each gets a like share of the time though no clock is read.

use super::Choices;
use educt_semantics::language::Language;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Ordinary,
    Large,
    /// Dense, with one quantity stretched.
    LargeTangle,
    /// Small, and full of calls, or in Haskell of some other one thing.
    Dense,
    Misfit,
    /// A few operators on many numbers.
    Table,
    /// Many operators on constants.
    Sums,
    /// Intensional operators in any arrangement.
    Direct,
    NearMiss,
}

/// The turns of a language in a round: those for any kind, and those for the cheap kinds alone.
fn turns(language: Language) -> (usize, usize) {
    match language {
        Language::Fl | Language::Iswum => (3, 7),
        Language::Cid => (2, 5),
        Language::Nvil => (1, 7),
        Language::Il => (1, 4),
        Language::De => (1, 6),
        Language::Haskell => (4, 0),
        _ => (1, 0),
    }
}

/// Each turn's language, and whether it is for the cheap kinds.
static ROUND: LazyLock<Vec<(Language, bool)>> = LazyLock::new(|| {
    let lap = |lap: usize| {
        Language::ALL.iter().filter_map(move |&language| {
            let (any, cheap) = turns(language);
            (lap < any + cheap).then_some((language, lap >= any))
        })
    };
    (0..).map(|n| Vec::from_iter(lap(n))).take_while(|lap| !lap.is_empty()).flatten().collect()
});

/// In a campaign on `languages`, program i is in language number i modulo the length of this.
///
/// One in all languages runs in educt's own process, where a tiny program costs next to nothing, so
/// it has many more of those. Any other may start a command for each program, and takes equal turns.
pub(crate) fn round(languages: Vec<Language>) -> Vec<Language> {
    match Language::ALL.iter().all(|language| languages.contains(language)) {
        true => ROUND.iter().map(|&(language, _)| language).collect(),
        false => languages,
    }
}

impl Kind {
    /// The kind of program number `index`, which is the same in any campaign that has it.
    pub(super) fn draw(language: Language, index: u64, choices: &mut Choices<'_, '_>) -> Self {
        use Kind::*;
        use Language::*;
        let is_cheap = ROUND[(index % ROUND.len() as u64) as usize] == (language, true);
        // A translation mostly repeats what its source shows, so few of those are ordinary or large.
        choices.weighted(match (language, is_cheap) {
            (Fl | Iswum, false) => &[
                (28, Ordinary),
                (20, Large),
                (14, LargeTangle),
                (23, Dense),
                (9, Misfit),
                (5, Table),
                (1, Sums),
            ],
            (Fl | Iswum, true) => &[(20, Dense), (78, Misfit), (2, Sums)],
            (Cid, false) => &[(50, Ordinary), (30, Large), (18, Misfit), (2, Sums)],
            (Cid, true) => &[(25, Ordinary), (72, Misfit), (3, Sums)],
            (Il, false) => &[(25, Ordinary), (3, Large), (17, Dense), (55, Direct)],
            (Il, true) => &[(100, Direct)],
            (Nvil | De, false) => {
                &[(25, Ordinary), (4, Large), (10, Dense), (36, Direct), (25, NearMiss)]
            }
            (Nvil | De, true) => &[(58, Direct), (42, NearMiss)],
            (Haskell, _) => {
                &[(35, Ordinary), (11, Large), (2, LargeTangle), (47, Dense), (5, Table)]
            }
            _ => &[(8, Ordinary), (2, Large), (90, Dense)],
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::stretch::{Growth, Quantity, Stretch};
    use crate::generate::{large_tangle, small};
    use crate::{Budget, Meter, Outcome, Profile};
    use std::collections::BTreeSet;

    #[test]
    fn a_round_begins_with_each_language_once() {
        assert_eq!(round(Language::ALL.into())[..Language::ALL.len()], *Language::ALL);
        assert_eq!(round(vec![Language::Fl, Language::Cid]), [Language::Fl, Language::Cid]);
    }

    fn outcomes(kind: Kind, language: Language, count: u64) -> Vec<Outcome> {
        let outcome = |seed| {
            let choices = &mut Choices::endless(&[seed]);
            let made = small(kind, language, &Profile::default(), Growth::FULL, choices);
            made.unwrap().0.meaning(&Meter::new(crate::program::generated_budget()))
        };
        (0..count).map(outcome).collect()
    }

    #[test]
    fn a_tangle_keeps_its_value_beside_what_is_undefined() {
        for language in [Language::Fl, Language::Iswum] {
            let outcomes = outcomes(Kind::Dense, language, 200);
            assert!(!outcomes.iter().any(|o| matches!(o, Outcome::Undefined(_))), "{language}");
            assert!(outcomes.iter().filter(|o| o.is_definite()).count() >= 190, "{language}");
        }
    }

    #[test]
    fn a_table_has_a_value_in_every_cell() {
        for language in [Language::Fl, Language::Iswum] {
            let is_value = |outcome: &Outcome| matches!(outcome, Outcome::Value(_));
            assert!(outcomes(Kind::Table, language, 30).iter().all(is_value), "{language}");
        }
        assert!(outcomes(Kind::Table, Language::Haskell, 30).iter().all(Outcome::is_definite));
    }

    #[test]
    fn every_sum_has_a_value() {
        for language in [Language::Fl, Language::Iswum, Language::Cid] {
            let is_value = |outcome: &Outcome| matches!(outcome, Outcome::Value(_));
            assert!(outcomes(Kind::Sums, language, 200).iter().all(is_value), "{language}");
        }
    }

    #[test]
    fn a_large_tangle_stretches_each_quantity_and_mostly_has_a_value() {
        for language in [Language::Fl, Language::Iswum, Language::Haskell] {
            let (mut quantities, mut values) = (BTreeSet::new(), 0);
            for seed in 0..60 {
                let (choices, growth) = (&mut Choices::endless(&[seed]), Growth::at(100).unwrap());
                let (program, stretches) =
                    large_tangle(language, &Profile::default(), growth, choices).unwrap();
                for Stretch { quantity, amount } in stretches {
                    assert!(quantity == Quantity::Turns || program.size() > amount, "{program}");
                    quantities.insert(quantity);
                }
                let outcome = program.meaning(&Meter::new(Budget::default().with_fuel(1_000_000)));
                values += usize::from(matches!(outcome, Outcome::Value(_)));
            }
            assert!(quantities.len() == 6 && values >= 55, "{language}: {quantities:?}, {values}");
        }
    }

    #[test]
    fn misfits_are_often_undefined_and_often_not() {
        for language in [Language::Fl, Language::Iswum, Language::Cid] {
            let outcomes = outcomes(Kind::Misfit, language, 200);
            let values = outcomes.iter().filter(|o| matches!(o, Outcome::Value(_))).count();
            assert!((40..160).contains(&values), "{language}: {values}");
        }
    }
}
