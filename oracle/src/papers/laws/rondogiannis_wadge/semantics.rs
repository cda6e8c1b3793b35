//! What §5 and §6 claim of the semantics.

use super::{equal, meter, world};
use crate::Program;
use crate::generate::Choices;
use crate::papers::laws::HangFilter;
use crate::papers::laws::chains::{Functional, is_least_fixpoint, rises_from_bottom};
use educt_semantics::chain::Approximant::{self, Limit};
use educt_semantics::il::{self, World};
use educt_semantics::outcome::Element;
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

pub(super) fn theorem_5_2(
    program: &Program,
    denotational: fn(&Program, Approximant) -> Element,
) -> HangFilter {
    let Some(p) = program.fl() else { return HangFilter::Vacuous };
    let chain = |wanted| denotational(program, wanted);
    let least = is_least_fixpoint(
        &Functional::Il(&p.to_il(), &World::default()),
        chain,
        &|f, _, d, meter| fl::denotational::apply(p, f, d, Limit, meter),
    );
    HangFilter::all([rises_from_bottom(chain), least])
}

pub(super) fn theorem_6_1(
    program: &Program,
    w: &World,
    synchronic: fn(&Program, &World, Approximant) -> Element,
) -> HangFilter {
    let Some(p) = program.il() else { return HangFilter::Vacuous };
    let chain = |wanted| synchronic(program, w, wanted);
    let least = is_least_fixpoint(&Functional::Il(p, w), chain, &|f, w, d, meter| {
        il::synchronic::apply(p, &il::Expr::Var(f), w, d, Limit, meter)
    });
    HangFilter::all([rises_from_bottom(chain), least])
}

pub(super) fn theorem_6_3(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    synchronic: fn(&Program, &World, Approximant) -> Element,
) -> HangFilter {
    let w = world(choices);
    equal(&synchronic(program, &w, Limit), &denotational(program, Limit), || format!("at {w}"))
}

pub(super) fn theorem_6_4(
    program: &Program,
    choices: &mut Choices<'_, '_>,
    standard: fn(&nvil::Program, &nvil::Expr, &World) -> Element,
) -> HangFilter {
    let Some((il, nvil)) = program.il().zip(program.nvil()) else { return HangFilter::Vacuous };
    let w = world(choices);
    HangFilter::all(nvil.equations().map(|(f, _)| {
        let left = il::synchronic::apply(il, &il::Expr::Var(f), &w, &[], Limit, &meter());
        equal(&left, &standard(nvil, &nvil::Expr::Var(f), &w), || {
            format!("for `{}` at {w}", nvil.names[f])
        })
    }))
}
