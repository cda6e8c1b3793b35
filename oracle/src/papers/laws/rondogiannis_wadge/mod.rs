//! The claims of Rondogiannis and Wadge 1999. Each check takes the part that the claim is about as
//! an argument, so that a test can put a broken one in its place.

mod lemma_8_1;
mod monotonicity;
mod semantics;
mod theorem_8_3;
mod translation;

use super::chains::equal;
use super::{Law, Status};
use crate::Language::{Fl, Il, Nvil};
use crate::generate::Choices;
use crate::papers::mutants::translation::{sound, with_label_gaps};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::chain::Approximant::Limit;
use educt_semantics::il::{Label, World, inverse};
use educt_transform::translate::intensionalise::{Numbering, translate};
use semantics::{denotational, standard, synchronic};
use translation::target;

pub(super) fn laws() -> Vec<Law> {
    let law = |name, citation, language, statement, check| Law {
        name,
        citation,
        statement,
        status: Status::Holds,
        language,
        check,
    };
    vec![
        law(
            "1999-theorem-5.2",
            "Rondogiannis and Wadge 1999, Theorem 5.2",
            Fl,
            "ũ₀ ⊑ ũ₁ ⊑ … at `result`, and the limit is the least fixpoint of the definitions",
            |p, _| semantics::theorem_5_2(p, denotational),
        ),
        law(
            "1999-theorem-6.1",
            "Rondogiannis and Wadge 1999, Theorem 6.1",
            Il,
            "At every world, the synchronic chain rises to the least fixpoint of the definitions",
            |p, choices| semantics::theorem_6_1(p, &world(choices), synchronic),
        ),
        law(
            "1999-theorem-5.1",
            "Rondogiannis and Wadge 1999, Theorem 5.1",
            Fl,
            "The meaning is monotonic: with ⊥ for a variable, it stays or becomes ⊥",
            |p, choices| monotonicity::check(p, choices, |p| denotational(p, Limit)),
        ),
        law(
            "1999-theorem-6.2",
            "Rondogiannis and Wadge 1999, Theorem 6.2",
            Il,
            "The synchronic meaning is monotonic in the same way, at every world",
            |p, choices| {
                let w = world(choices);
                monotonicity::check(p, choices, |p| synchronic(p, &w, Limit))
            },
        ),
        law(
            "1999-theorem-6.3",
            "Rondogiannis and Wadge 1999, Theorem 6.3",
            Fl,
            "Without intensional operators, the synchronic meaning at every world is the standard one",
            |p, choices| semantics::theorem_6_3(p, choices, synchronic),
        ),
        law(
            "1999-theorem-6.4",
            "Rondogiannis and Wadge 1999, Theorem 6.4",
            Nvil,
            "Each NVIL variable has the same synchronic and standard intension",
            |p, choices| semantics::theorem_6_4(p, choices, standard),
        ),
        law(
            "1999-lemma-8.1",
            "Rondogiannis and Wadge 1999, Lemma 8.1",
            Nvil,
            "Where w ⇓ Q is defined, (w ⇓ Q) ⇓ Q⁻¹ = w and Q(a)(w) = a(w ⇓ Q)",
            |p, choices| {
                lemma_8_1::check(p, choices, |w, q| w.switch(q).ok(), |q| inverse(q).collect())
            },
        ),
        law(
            "1999-theorem-8.3-calls",
            "Rondogiannis and Wadge 1999, Theorem 8.3, first statement",
            Fl,
            "After a step, call_i of an m-order function is the old function at the i-th call's arguments",
            |p, choices| theorem_8_3::calls(p, choices, sound),
        ),
        law(
            "1999-theorem-8.3-lower",
            "Rondogiannis and Wadge 1999, Theorem 8.3, second statement",
            Fl,
            "A step leaves the meaning of each function of lower order as it was",
            |p, choices| theorem_8_3::lower(p, choices, sound),
        ),
        law(
            "1999-theorem-8.4",
            "Rondogiannis and Wadge 1999, Theorem 8.4",
            Fl,
            "Each step keeps the synchronic meaning, at every world",
            |p, choices| translation::theorem_8_4(p, choices, sound),
        ),
        law(
            "1999-theorem-8.5",
            "Rondogiannis and Wadge 1999, Theorem 8.5",
            Fl,
            "At every world, the NVIL program's standard meaning is the FL program's",
            |p, choices| translation::theorem_8_5(p, choices, p.nvil()),
        ),
        law(
            "1999-occurrences",
            "Rondogiannis and Wadge 1999, §2 and §3",
            Fl,
            "Theorem 8.5, with a label for each occurrence of a call",
            |p, choices| {
                let translation = p.il().map(|source| translate(source, Numbering::Occurrences));
                translation::theorem_8_5(p, choices, translation.as_ref().map(|t| &t.target))
            },
        ),
        law(
            "1999-order",
            "Rondogiannis and Wadge 1999, §7",
            Fl,
            "Each step gives a well-typed IL program whose order is lower by one",
            |p, _| translation::order_falls(p, sound),
        ),
        law(
            "1999-actuals",
            "Rondogiannis and Wadge 1999, §3.2",
            Fl,
            "The check of `actuals` never fails in a translated program",
            |p, _| translation::actuals_never_fails(p, sound),
        ),
        Law {
            status: Status::FailsAsPrinted,
            ..law(
                "1999-labels-as-printed",
                "Rondogiannis and Wadge 1999, §7.1 and §7.4",
                Fl,
                "Theorem 8.5, with each call labelled by the position of its first occurrence",
                |p, choices| {
                    translation::theorem_8_5(p, choices, target(p, with_label_gaps).as_ref())
                },
            )
        },
    ]
}

fn meter() -> Meter {
    let mut budget = Budget::default().with_fuel(50_000);
    budget.number_bits = 1 << 12;
    Meter::new(budget)
}

fn world(choices: &mut Choices<'_, '_>) -> World {
    World::of(&lists(choices))
}

/// An arbitrary world. Its labels are mostly low, so that a `case` often has the arm that it selects.
fn lists(choices: &mut Choices<'_, '_>) -> [Vec<Label>; 6] {
    let mut list = || {
        (0..choices.below(4))
            .map(|_| choices.pick(&[0, 0, 0, 0, 1, 1, 2, 7]))
            .collect::<Vec<Label>>()
    };
    [(); 6].map(|()| list())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::papers::laws::HangFilter;
    use crate::papers::laws::chains::rises_from_bottom;
    use crate::papers::mutants::translation::{with_fresh_formals_swapped, without_inverse};
    use crate::{Language, Program};
    use educt_semantics::chain::Approximant;
    use educt_semantics::il::Switch;
    use educt_semantics::outcome::{Bottom, Element};

    #[track_caller]
    fn is_refuted(language: Language, check: fn(&Program, &mut Choices<'_, '_>) -> HangFilter) {
        let record = Law { language, check, ..laws()[0] }.run(0, 300);
        assert!(record.counterexample.is_some(), "{record:?}");
    }

    /// A chain whose ũ₀ is a guess, not ⊥.
    fn guessing(element: Element) -> Element {
        if element == Err(Bottom::Approximant) { Ok(12345.into()) } else { element }
    }

    #[test]
    fn the_laws_of_the_semantics_fail_for_broken_ones() {
        is_refuted(Fl, |p, _| rises_from_bottom(|wanted| guessing(denotational(p, wanted))));
        is_refuted(Fl, |p, _| rises_from_bottom(|_| denotational(p, Approximant::Limit)));
        is_refuted(Fl, |p, _| {
            rises_from_bottom(|wanted| match wanted {
                Approximant::Finite(_) => Err(Bottom::Approximant),
                Approximant::Limit => denotational(p, wanted),
            })
        });
        is_refuted(Il, |p, _| {
            rises_from_bottom(|wanted| guessing(synchronic(p, &World::default(), wanted)))
        });
        // These rise, but to something other than the least fixpoint.
        is_refuted(Fl, |p, _| {
            semantics::theorem_5_2(p, |p, wanted| denotational(p, wanted).map(|_| 12345.into()))
        });
        is_refuted(Il, |p, _| {
            semantics::theorem_6_1(p, &World::default(), |p, w, wanted| {
                synchronic(p, w, wanted).map(|_| 12345.into())
            })
        });
        is_refuted(Fl, |p, choices| {
            semantics::theorem_6_3(p, choices, |p, w, _| synchronic(p, w, Approximant::Finite(2)))
        });
        is_refuted(Nvil, |p, choices| {
            semantics::theorem_6_4(p, choices, |p, e, _| standard(p, e, &World::default()))
        });
    }

    #[test]
    fn monotonicity_fails_for_a_semantics_that_can_see_bottom() {
        is_refuted(Fl, |p, choices| {
            monotonicity::check(p, choices, |p| denotational(p, Limit).or(Ok(0.into())))
        });
        is_refuted(Il, |p, choices| {
            let w = world(choices);
            monotonicity::check(p, choices, |p| synchronic(p, &w, Limit).or(Ok(0.into())))
        });
    }

    #[test]
    fn each_equation_of_lemma_8_1_can_fail_alone() {
        is_refuted(Nvil, |p, choices| {
            let unreversed = |q: &[Switch]| q.iter().map(|q| q.inverse()).collect();
            lemma_8_1::check(p, choices, |w, q| w.switch(q).ok(), unreversed)
        });
        // Each of these still leads back by Q⁻¹ wherever it is defined.
        is_refuted(Nvil, |p, choices| {
            lemma_8_1::check(p, choices, in_one_dimension, |q| inverse(q).collect())
        });
        is_refuted(Nvil, |p, choices| {
            lemma_8_1::check(p, choices, |w, _| Some(w.clone()), |q| inverse(q).collect())
        });
    }

    fn in_one_dimension(w: &World, q: &[Switch]) -> Option<World> {
        let flattened = q.iter().map(|&q| match q {
            Switch::Call(i, _) => Switch::Call(i, 0),
            Switch::Actuals(i, _) => Switch::Actuals(i, 0),
        });
        w.switch(&flattened.collect::<Vec<_>>()).ok()
    }

    #[test]
    fn each_approximant_unfolds_the_definitions_once_more() {
        let p = &Program::parse("result = f(1); f(x) = g(x); g(y) = y", Fl).unwrap();
        for (k, expected) in [(2, Err(Bottom::Approximant)), (3, Ok(1.into()))] {
            assert_eq!(denotational(p, Approximant::Finite(k)), expected);
            assert_eq!(synchronic(p, &World::default(), Approximant::Finite(k)), expected);
        }
    }

    #[test]
    fn the_laws_of_the_translation_fail_for_broken_ones() {
        is_refuted(Fl, |p, choices| theorem_8_3::calls(p, choices, without_inverse));
        is_refuted(Fl, |p, choices| theorem_8_3::lower(p, choices, without_inverse));
        is_refuted(Fl, |p, choices| {
            translation::theorem_8_4(p, choices, with_fresh_formals_swapped)
        });
        is_refuted(Fl, |p, choices| {
            translation::theorem_8_5(p, choices, target(p, with_fresh_formals_swapped).as_ref())
        });
        is_refuted(Fl, |p, _| {
            translation::order_falls(p, |p, m| if m == 2 { p.clone() } else { sound(p, m) })
        });
        is_refuted(Fl, |p, _| translation::actuals_never_fails(p, without_inverse));
    }
}
