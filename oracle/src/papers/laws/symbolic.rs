//! That the prover's symbolic semantics is the reference's, at concrete inputs.

use super::{HangFilter, Law, Status};
use crate::compare::prove::{mirrors_reference, opened};
use crate::generate::Choices;
use crate::{Language, Program, Value};

pub(super) fn laws() -> Vec<Law> {
    let law = |(name, language)| Law {
        name,
        citation: "educt's prover",
        statement: "With values put for its inputs, a program's symbolic meaning is its meaning",
        status: Status::Holds,
        language,
        check,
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

/// Most inputs keep the value that they had as constants, so that many cases are defined.
fn check(program: &Program, choices: &mut Choices<'_, '_>) -> HangFilter {
    let (open, mut inputs) = opened(program, choices);
    let list = Value::from_iter([2.into()]);
    let others = [0.into(), 1.into(), 3.into(), (-2).into(), true.into(), "a".into(), list];
    for (_, value) in &mut inputs {
        if choices.chance(1, 4) {
            *value = choices.pick(&others);
        }
    }
    mirrors_reference(&open, &inputs).map_or(HangFilter::Vacuous, |(agrees, outcome)| {
        HangFilter::of(agrees, || {
            let given: Vec<_> = inputs.iter().map(|(x, value)| format!("{x}={value}")).collect();
            format!(
                "with {}, the symbolic meaning of `{open}` is not {outcome}",
                given.join(" and ")
            )
        })
    })
}
