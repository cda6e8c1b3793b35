use super::{Choices, Entropy, Original, admitted, dead, equivalent};
use crate::shrink::view::View;
use crate::{Budget, Feature, Language, Meter, Outcome, Profile, Program};
use std::collections::BTreeSet;

fn outcome(program: &Program) -> Outcome {
    program.meaning(&Meter::new(Budget::default().with_fuel(50_000)))
}

fn originals(language: Language, profile: Profile) -> impl Iterator<Item = Original> {
    let programs = (0..).map(move |index| Program::generate(language, &profile, 3, index));
    let small = programs.filter(|program| program.size() < 300 && outcome(program).is_definite());
    small.map(|program| Original::new(program, None))
}

#[test]
fn each_change_that_should_keep_the_meaning_does() {
    for &language in Language::OF_THE_PAPERS {
        let mut made = vec![0; equivalent::CHANGES.len() + 1];
        for (original, index) in originals(language, Profile::default()).zip(0..40) {
            let (program, expected) = (&original.program, outcome(&original.program));
            let (view, entropy) = (View::of(program.syntax()), Entropy::new(&[index]));
            let bytes = &mut entropy.unstructured();
            let choices = &mut Choices::new(bytes);
            for (kind, made) in made.iter_mut().enumerate() {
                let term = match equivalent::CHANGES.get(kind) {
                    Some((_, change)) => change(&view, language, choices),
                    None => dead::rewritten(&view, &original.study().dead, language, choices),
                };
                let Some(variant) = term.and_then(|t| admitted(t, language, &Profile::default()))
                else {
                    continue;
                };
                let got = outcome(&Program::parse(&variant.to_string(), language).unwrap());
                // Of two operands without a value, one may be stuck and the other never end.
                let is_bottom =
                    matches!(expected, Outcome::Undefined(_)) && !got.contradicts(&expected);
                assert!(got.agrees_with(&expected) || is_bottom, "{program}\n{variant}\n{got}");
                *made += usize::from(variant.syntax() != program.syntax());
            }
        }
        // NVIL and DE have no formals to reorder.
        let idle = usize::from(matches!(language, Language::Nvil | Language::De));
        assert!(made.iter().filter(|&&n| n < 3).count() <= idle, "{language}: {made:?}");
    }
}

#[test]
fn only_what_the_run_leaves_out_is_dead() {
    let dead = |text, language| {
        let original = Original::new(Program::parse(text, language).unwrap(), None);
        let terms: Vec<_> = original.program.syntax().subterms().collect();
        let print =
            |&i: &usize| educt_semantics::syntax::print(terms[i], language).trim().to_owned();
        original.study().dead.iter().map(print).collect::<Vec<_>>()
    };
    assert_eq!(
        dead("result = f(1, 7); f(x, y) = if x > 0 then 2 else y", Language::Fl),
        ["7", "y"]
    );
    // Only the middle turn takes the first branch, and none takes the last.
    let turns = "{a = array(3); for i from 1 to 3 do \
        a[i] = if i == 2 then 5 else if i < 9 then 6 else 7 od; in a}";
    assert_eq!(dead(turns, Language::Cid), ["7"]);
}

#[test]
fn variants_are_many_reproducible_and_within_the_profile() {
    let profile = Profile::integers().max_order(1).int_bits(32).without(Feature::Undefined);
    for &language in Language::OF_THE_PAPERS {
        let original = originals(language, profile).find(|one| one.program.size() > 30).unwrap();
        let again = Original::new(original.program.clone(), None);
        let variants: Vec<_> = (0..30).map(|n| original.variant(&profile, 1, n).unwrap()).collect();
        assert!(variants.iter().all(|variant| profile.admits(variant)));
        assert_eq!(variants[0].syntax(), original.program.syntax());
        assert_eq!(variants[29].syntax(), again.variant(&profile, 1, 29).unwrap().syntax());
        assert!(BTreeSet::from_iter(variants.iter().map(Program::to_string)).len() > 24);
    }
}

#[test]
fn mutants_have_other_values() {
    let text = "result = f(4) * 3; f(n) = if n < 1 then 2 else n + f(n - 1)";
    let original = Original::new(Program::parse(text, Language::Fl).unwrap(), None);
    let variants = (0..100).map(|n| original.variant(&Profile::default(), 1, n).unwrap());
    let outcomes: Vec<_> = variants.map(|variant| outcome(&variant)).collect();
    assert!(outcomes.iter().all(|outcome| matches!(outcome, Outcome::Value(_))));
    let others = outcomes.iter().filter(|outcome| outcome.to_string() != "36").count();
    assert!((10..50).contains(&others), "{others}");
}
