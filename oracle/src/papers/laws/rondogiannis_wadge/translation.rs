//! What §3.2, §7 and §8 claim of whole translations.

use super::semantics::{denotational, standard};
use super::{equal, meter, world};
use crate::generate::Choices;
use crate::papers::laws::HangFilter;
use crate::papers::mutants::translation::Step;
use crate::{Language, Program};
use educt_semantics::chain::Approximant::Limit;
use educt_semantics::il;
use educt_semantics::nvil;
use educt_semantics::outcome::{Cause, Outcome};
use educt_transform::educe::eduction::{ListRule, ListStore, educe};

/// P_M, …, P_0.
pub(super) fn stages(program: &Program, step: Step) -> Vec<il::Program> {
    let mut stages = vec![program.il().expect("the law is about FL").clone()];
    for m in (1..=stages[0].order()).rev() {
        stages.push(step(&stages[stages.len() - 1], m));
    }
    stages
}

pub(super) fn target(program: &Program, step: Step) -> Option<nvil::Program> {
    nvil::Program::from_il(stages(program, step).last()?)
}

pub(super) fn theorem_8_4(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    step: Step,
) -> HangFilter {
    let w = world(choices);
    let meanings: Vec<_> = stages(program, step)
        .iter()
        .map(|p| (p.order(), il::synchronic::meaning(p, &w, Limit, &meter())))
        .collect();
    HangFilter::all(
        meanings.windows(2).map(|pair| {
            equal(&pair[0].1, &pair[1].1, || format!("across Step {} at {w}", pair[0].0))
        }),
    )
}

pub(super) fn theorem_8_5(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    target: Option<&nvil::Program>,
) -> HangFilter {
    let (w, Some(target)) = (world(choices), target) else {
        return HangFilter::Broken("the result is not NVIL".into());
    };
    let translated = standard(target, &nvil::Expr::Var(target.result), &w);
    equal(&denotational(program, Limit), &translated, || {
        format!("for the source and its translation at {w}")
    })
}

pub(super) fn order_falls(program: &Program, step: Step) -> HangFilter {
    HangFilter::all(stages(program, step).windows(2).map(|pair| {
        let [before, after] = [pair[0].order(), pair[1].order()];
        // Inferring the types again does not trust those that the step wrote down. It may find a
        // lower order, where a formal's only constraint was an argument that is now gone.
        match Program::from_syntax(pair[1].to_term(), Language::Il) {
            Err(error) => HangFilter::Broken(format!(
                "Step {before} gives no IL program: {}",
                error.message()
            )),
            Ok(checked) => {
                let is_lower =
                    after + 1 == before && checked.il().is_some_and(|p| p.order() <= after);
                HangFilter::of(is_lower, || format!("Step {before} gives order {after}"))
            }
        }
    }))
}

pub(super) fn actuals_never_fails(program: &Program, step: Step) -> HangFilter {
    let (meter, Some(target)) = (meter(), target(program, step)) else {
        return HangFilter::Vacuous;
    };
    match (educe::<ListStore>(&target, &meter), meter.coverage()) {
        (Outcome::Undefined(reason), _) if reason.cause == Cause::World => {
            HangFilter::Broken(reason.message.into())
        }
        (_, fired) if fired.contains(ListRule::Actuals) => HangFilter::Held,
        _ => HangFilter::Vacuous,
    }
}
