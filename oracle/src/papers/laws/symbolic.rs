//! That the prover's symbolic semantics is the reference's, at concrete inputs.

use super::{HangFilter, Law, Status};
use crate::compare::prove::{means_symbolically, opened, outcome_at};
use crate::generate::Choices;
use crate::{Language, Program, Value};

pub(super) fn laws() -> Vec<Law> {
    let law = |(name, language)| Law {
        name,
        citation: "educt's prover",
        statement: "With values put for its inputs, a program's symbolic meaning is its meaning",
        status: Status::Holds,
        language,
        check: |program, choices| check(program, choices, Program::clone),
    };
    let languages = [
        ("symbolic-fl", Language::Fl),
        ("symbolic-il", Language::Il),
        ("symbolic-nvil", Language::Nvil),
        ("symbolic-iswum", Language::Iswum),
        ("symbolic-de", Language::De),
    ];
    languages.map(law).into()
}

/// The symbolic semantics is given `read` of the program. Most inputs keep the value that they had as
/// constants, so that many cases are defined.
fn check(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    read: fn(&Program) -> Program,
) -> HangFilter {
    let (open, mut inputs) = opened(program, choices);
    let list = Value::from_iter([2.into()]);
    let others = [0.into(), 1.into(), 3.into(), (-2).into(), true.into(), "a".into(), list];
    for (_, value) in &mut inputs {
        if choices.chance(1, 4) {
            *value = choices.pick(&others);
        }
    }
    let Some(outcome) = outcome_at(&open, &inputs) else { return HangFilter::Vacuous };
    means_symbolically(&read(&open), &inputs, &outcome).map_or(HangFilter::Vacuous, |agrees| {
        HangFilter::of(agrees, || {
            let given: Vec<_> = inputs.iter().map(|(x, value)| format!("{x}={value}")).collect();
            format!(
                "with {}, the symbolic meaning of `{open}` is not {outcome}",
                given.join(" and ")
            )
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_law_holds_and_a_semantics_that_misreads_an_operator_breaks_it() {
        for law in laws() {
            let record = law.run(1, 8);
            assert!(record.held > 0 && record.counterexample.is_none(), "{record:?}");
        }
        let misread = |p: &Program| p.with_text(&p.to_string().replace(" + ", " - ")).unwrap();
        let program = Program::parse("result = f(3)\nf(n) = n + 2", Language::Fl).unwrap();
        let entropy = crate::generate::Entropy::new(&[0]);
        let mut bytes = entropy.unstructured();
        let choices = &mut Choices::new(&mut bytes);
        assert!(
            (0..20).any(|_| matches!(check(&program, choices, misread), HangFilter::Broken(_)))
        );
    }
}
