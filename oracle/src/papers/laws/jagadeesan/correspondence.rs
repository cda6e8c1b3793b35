//! The theorems that relate the two semantics (§6 and the appendices).

use super::operators::{below, input, same};
use super::walk::{Step, Take, Walk, top};
use super::{HangFilter, budget};
use crate::Program;
use crate::compare::equivalence::{Context, Meaning, Pair, Search, core, is_whole, meaning};
use crate::generate::Choices;
use crate::shrink::replace_nth;
use educt_semantics::cid::closure::{Image, Point};
use educt_semantics::cid::{self, Body, Expr};
use educt_semantics::coverage::Rule as _;
use educt_semantics::language::Language;
use educt_semantics::syntax::{Form, Term};

/// At some steps of a computation and at its last, on the identifiers in use before the step.
pub(super) fn theorem_4(
    take: Take,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    const STEPS_TRIED: usize = 4;
    let program = core(program);
    let walk = Walk::new(take, program, choices);
    let mut tried: Vec<_> =
        (0..STEPS_TRIED).filter_map(|_| choices.pick_from(walk.steps.iter())).collect();
    tried.extend(walk.steps.last());
    HangFilter::all(tried.into_iter().map(|Step { before, transition, after }| {
        let body = before.to_body();
        let point = input(program, &body, choices);
        let m = |body: &Body| meaning(&program.functions, body, &point, budget());
        let afterwards = after.as_ref().map_or_else(top, |after| m(&after.to_body()));
        same(&m(&body), &afterwards, || format!("{} changes M", transition.rule.name()))
    }))
}

/// Where a budget leaves only a lower bound, that must be attained too.
pub(super) fn adequacy(take: Take, program: &Program, choices: &mut Choices<'_, '_>) -> HangFilter {
    let program @ cid::Program { functions, main } = core(program);
    let Some(attained) = Walk::new(take, program, choices).end else { return HangFilter::Vacuous };
    match meaning(functions, main, &Point::bottom(main.names.len()), budget()) {
        Image::Exact(_) if matches!(attained, Image::Top(_)) => {
            HangFilter::Broken("an error was not predicted".into())
        }
        predicted => below(&predicted, &attained, || "the prediction is not attained".into()),
    }
}

/// The context is the program, with a hole for the right side e2 of one definition.
///
/// No test can establish ℰ⟦e1⟧ ⊑ ℰ⟦e2⟧ at every point, so this asks for it at one: the program's least
/// solution, which is where the proof uses it. That makes the premise weaker and the law stronger.
pub(super) fn theorem_2(
    meaning: Meaning,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    const CANDIDATES: usize = 8;
    let program @ cid::Program { functions, main } = core(program);
    let bottom = Point::bottom(main.names.len());
    let (Image::Exact(solution), Some(more)) =
        (meaning(functions, main, &bottom, budget()), Walk::new(super::take, program, choices).end)
    else {
        return HangFilter::Vacuous;
    };
    if !is_whole(&solution) {
        return HangFilter::Vacuous;
    }
    let mut expressions: Vec<&Expr> = main.definitions.iter().map(|d| &d.expression).collect();
    for i in 0.. {
        let Some(&e) = expressions.get(i) else { break };
        expressions.extend(e.operands());
    }
    HangFilter::all((0..CANDIDATES).map(|_| {
        let hole = choices.below(main.definitions.len());
        let Some(definition) = main.definitions.get(hole) else { return HangFilter::Vacuous };
        let e1 = choices.pick(&expressions);
        let point = Point {
            value: solution.env[definition.variable.index()].clone(),
            env: solution.env.clone(),
        };
        let alone = Body { names: main.names.clone(), definitions: Vec::new(), result: e1.clone() };
        if *e1 == definition.expression
            || meaning(functions, &alone, &point, budget()) != Image::Exact(point)
        {
            return HangFilter::Vacuous;
        }
        let mut filled = program.clone();
        filled.main.definitions[hole].expression = e1.clone();
        let less = Walk::new(super::take, &filled, choices).end;
        less.map_or(HangFilter::Vacuous, |less| {
            below(&less, &more, || "the lesser expression gives more".into())
        })
    }))
}

/// The two expressions are the main one, and the same with one part replaced by a variable.
pub(super) fn theorem_3(
    meaning: Meaning,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    const INPUTS: u64 = 12;
    let terms: Vec<&Term> = program.syntax().subterms().collect();
    let is_operand = |i: &usize| {
        matches!(terms[*i].form, Form::Const(_) | Form::Name(_) | Form::Array | Form::Op(_))
    };
    let Some(place) = choices.pick_from((0..terms.len()).filter(is_operand)) else {
        return HangFilter::Vacuous;
    };
    let changed = Program::from_syntax(
        replace_nth(program.syntax(), place, Term::name("other")),
        Language::Cid,
    );
    let Ok(changed) = &changed else { return HangFilter::Vacuous };
    let pair = Pair::new([program, changed], Pair::free_variables([program, changed]));
    let Some(difference) = Search::run(&pair, meaning, INPUTS, budget()).difference else {
        return HangFilter::Vacuous;
    };
    let context = Context::new(&pair, &difference, budget());
    let finished = context.outcomes.iter().all(|outcome| outcome.is_definite());
    if !finished && !context.distinguishes() {
        return HangFilter::Vacuous;
    }
    HangFilter::of(context.distinguishes(), || {
        format!("both run to {} in\n{}", context.outcomes[0], context.programs[1])
    })
}
