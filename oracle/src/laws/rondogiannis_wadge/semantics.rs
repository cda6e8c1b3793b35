//! What §5, §6 and Lemma 8.1 claim of the semantics.

use super::{equal, meter, world};
use crate::Program;
use crate::generate::Choices;
use crate::laws::Trial;
use educt_semantics::chain::Approximant::{self, Limit};
use educt_semantics::il::{self, ISeq, Switch, World};
use educt_semantics::outcome::{Bottom, Element};
use educt_semantics::{de, fl, nvil};

pub(super) fn denotational(program: &Program, wanted: Approximant) -> Element {
    fl::denotational::meaning(program.fl().expect("the law is about FL"), wanted, &meter())
}

pub(super) fn synchronic(program: &Program, w: &World, wanted: Approximant) -> Element {
    il::synchronic::meaning(program.il().expect("the law is about IL"), w, wanted, &meter())
}

pub(super) fn standard(program: &nvil::Program, e: &nvil::Expr, w: &World) -> Element {
    de::denotational::intension::<nvil::Standard>(program, e, w, Limit, &meter())
}

pub(super) fn theorem_6_3(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    synchronic: fn(&Program, &World, Approximant) -> Element,
) -> Trial {
    let w = world(choices);
    equal(&synchronic(program, &w, Limit), &denotational(program, Limit), || format!("at {w}"))
}

pub(super) fn theorem_6_4(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    standard: fn(&nvil::Program, &nvil::Expr, &World) -> Element,
) -> Trial {
    let Some((il, nvil)) = program.il().zip(program.nvil()) else { return Trial::Vacuous };
    let w = world(choices);
    Trial::all(nvil.equations().map(|(f, _)| {
        let left = il::synchronic::apply(il, &il::Expr::Var(f), &w, &[], Limit, &meter());
        equal(&left, &standard(nvil, &nvil::Expr::Var(f), &w), || {
            format!("for `{}` at {w}", nvil.names[f])
        })
    }))
}

pub(super) fn lemma_8_1(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    invert: fn(&[Switch]) -> ISeq,
) -> Trial {
    let Some(nvil) = program.nvil() else { return Trial::Vacuous };
    let w = world(choices);
    let switch = |_| {
        choices.pick(&[Switch::Call, Switch::Call, Switch::Actuals])(
            choices.below(2) as u32,
            choices.below(3) as u32,
        )
    };
    let q: ISeq = (0..3).map(switch).collect();
    let Ok(moved) = w.switch(&q) else { return Trial::Vacuous };
    let place = || format!("for w = {w} and Q = {q:?}");
    let returns = Trial::of(moved.switch(&invert(&q)) == Ok::<_, Bottom>(w.clone()), || {
        format!("Q⁻¹ does not lead back, {}", place())
    });
    let compositions = nvil.equations().map(|(a, _)| {
        let applied = q.iter().rfold(nvil::Expr::Var(a), |e, &q| {
            nvil::Expr::Intensional(nvil::Operator::Switch(q), [e].into())
        });
        equal(&standard(nvil, &applied, &w), &standard(nvil, &nvil::Expr::Var(a), &moved), place)
    });
    Trial::all(compositions.chain([returns]))
}
