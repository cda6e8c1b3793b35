//! The claims of Yaghi 1983.

mod blists;
mod methods;
mod rules;
mod translation;

use super::{HangFilter, Law, Status};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::flo::BList;
use educt_semantics::language::Language::{De, Iswum};
use educt_semantics::outcome::{Element, Outcome};
use educt_transform::educe::eduction::{BListStore, educe};
use educt_transform::educe::rewrite::{Paper, distribute, rewrite};
use educt_transform::translate::yaghi::{Kind, Reference, to_fun0};
use rules::Worlds::{All, Defined};

pub(super) fn laws() -> Vec<Law> {
    let law = |name, citation, statement, language, check| Law {
        name,
        citation,
        statement,
        status: Status::Holds,
        language,
        check,
    };
    let erratum = |law| Law { status: Status::FailsAsPrinted, ..law };
    let gap = |law| Law { status: Status::LeftOpen, ..law };
    const RULES: &str = "Yaghi 1983, §6.3";
    const THEOREM: &str = "Yaghi 1983, §7.1 and §7.2";
    vec![
        law(
            "1983-chain",
            "Yaghi 1983, §1",
            "the approximants of an Iswum program rise to the least fixpoint of its definitions",
            Iswum,
            |p, _| translation::chain(p, educt_semantics::iswum::denotational::meaning),
        ),
        law(
            "1983-fun0",
            "Yaghi 1983, §5",
            "where no function uses a nullary global, the translation into FUN0 keeps the meaning",
            Iswum,
            |p, _| translation::fun0(p, |source| to_fun0(source).ok()),
        ),
        law(
            "1983-link",
            "Yaghi 1983, §6.1",
            "link(a, α, β) has the head a and the tails α and β, for each initial segment β of α",
            De,
            |_, choices| blists::link(choices, BList::link),
        ),
        law(
            "1983-rule-0",
            RULES,
            "gamma and the calls distribute over an operator of Σ, wherever they lead to a world",
            De,
            |p, choices| rules::distribution(p, choices, Defined, distribute),
        ),
        gap(law(
            "1983-rule-0-as-printed",
            RULES,
            "gamma and the calls distribute over an operator of Σ even where they lead past Λ, where the paper gives no value and educt gives ⊥",
            De,
            |p, choices| rules::distribution(p, choices, All, distribute),
        )),
        law(
            "1983-rule-1",
            RULES,
            "call_i act(X₀, …, Xₙ₋₁) is Xᵢ, at every world",
            De,
            |p, choices| rules::actual(p, choices, All, 0..=0, &Paper),
        ),
        law(
            "1983-rule-2",
            RULES,
            "gʳcall_i act(X₀, …, Xₙ₋₁) is Xᵢ for every r ≥ 1, wherever the call leads to a world",
            De,
            |p, choices| rules::actual(p, choices, Defined, 1..=4, &Paper),
        ),
        gap(law(
            "1983-rule-2-as-printed",
            RULES,
            "gcall_i act(X₀, …, Xₙ₋₁) is Xᵢ even at Λ, where the paper gives no value and educt gives ⊥",
            De,
            |p, choices| rules::actual(p, choices, All, 1..=1, &Paper),
        )),
        law("1983-rule-3", RULES, "call_i gamma X is X, at every world", De, |p, choices| {
            rules::gamma(p, choices, 0..=0, &Paper)
        }),
        law(
            "1983-rule-4",
            RULES,
            "gʳcall_i gamma X is gammaʳ X, at every world",
            De,
            |p, choices| rules::gamma(p, choices, 1..=4, &Paper),
        ),
        law(
            "1983-derived-rules",
            RULES,
            "r calls around gʳcall_k gamma X give X, at every world",
            De,
            |p, choices| rules::derived(p, choices, 0),
        ),
        law(
            "1983-theorem-7.2",
            THEOREM,
            "a translation means at Λ what its source means, whatever its inputs are at other worlds",
            Iswum,
            |p, _| translation::theorem(p, |_, reference| reference.distance()),
        ),
        erratum(law(
            "1983-formals-as-printed",
            THEOREM,
            "the same, where no formal gets a gamma",
            Iswum,
            |p, _| translation::theorem(p, |_, reference| formals_as_printed(reference)),
        )),
        erratum(law(
            "1983-inputs-as-printed",
            THEOREM,
            "the same, where an input gets a gamma for the program's own where-clause too",
            Iswum,
            |p, _| {
                translation::theorem(p, |source, reference| {
                    reference.distance() + u32::from(source.inputs().any(|v| v == reference.var))
                })
            },
        )),
        law(
            "1983-reduction",
            "Yaghi 1983, §8.1",
            "rewriting `result` gives its value at Λ in the least environment",
            De,
            |p, _| methods::finds_the_value(p, rewrite),
        ),
        law(
            "1983-demands",
            "Yaghi 1983, §8.2",
            "Dem(result, Λ) is the value of `result` at Λ in the least environment",
            De,
            |p, _| methods::finds_the_value(p, educe::<BListStore>),
        ),
    ]
}

/// §7.1: "if ε is a formal then ε".
fn formals_as_printed(reference: Reference<'_>) -> u32 {
    if reference.kind == Kind::Formal { 0 } else { reference.distance() }
}

fn meter() -> Meter {
    Meter::new(Budget::default().with_fuel(20_000))
}

fn run(semantics: impl FnOnce(&Meter) -> Element) -> Outcome {
    let meter = meter();
    Outcome::of(semantics(&meter), &meter)
}

/// That two outcomes are the same. Only a value counts as a case: ⊥ = ⊥ shows little.
fn same(left: &Outcome, right: &Outcome, fault: impl FnOnce() -> String) -> HangFilter {
    match (left, right) {
        _ if left.contradicts(right) => HangFilter::Broken(fault()),
        (Outcome::Value(_), Outcome::Value(_)) => HangFilter::Held,
        _ => HangFilter::Vacuous,
    }
}

#[cfg(test)]
mod tests;
