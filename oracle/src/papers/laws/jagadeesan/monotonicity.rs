//! More information never disables a transition (§6, and Lemma 6).

use super::operators::{below, same};
use super::walk::{Step, Take, Walk, observations, top};
use super::{HangFilter, budget};
use crate::Program;
use crate::compare::equivalence::core;
use crate::generate::Choices;
use educt_semantics::budget::Meter;
use educt_semantics::cid::closure::Image;
use educt_semantics::cid::operational::{Base, Binding, Configuration, Environment, Halt, Site};
use educt_semantics::cid::{self, Definition};
use educt_semantics::coverage::Rule as _;

fn meter() -> Meter {
    Meter::new(budget().with_fuel(100_000))
}

/// §6: a transition is still enabled in a ρ′ that dominates ρ. It is "essentially the same" in that it
/// has the same rule and redex, leaves the same definitions in D, and gives at least as much.
pub(super) fn operational(
    take: Take,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    const STEPS_TRIED: usize = 6;
    let steps = Walk::new(take, core(program), choices).steps;
    HangFilter::all((0..STEPS_TRIED.min(steps.len())).map(|_| {
        let from_here = &steps[choices.below(steps.len())..];
        let step @ Step { before, transition, after } = &from_here[0];
        let later = &from_here[choices.below(from_here.len())].before.environment;
        let (mut more, meter, rule) = (before.clone(), meter(), transition.rule.name());
        more.environment = dominating(step, later, choices);
        let Ok(enabled) = more.enabled(&meter) else { return HangFilter::Vacuous };
        let seen = |c: &Configuration<'_>| observations(c, before.environment.identifiers());
        match (enabled.contains(transition).then(|| take(&mut more, transition, &meter)), after) {
            (None | Some(Ok(false)), _) => {
                HangFilter::Broken(format!("a greater ρ disables {rule}"))
            }
            (Some(Err(Halt::Exhausted(_))), _) => HangFilter::Vacuous,
            (Some(Err(Halt::Error(_))), _) => HangFilter::Held,
            (_, None) => HangFilter::Broken(format!("a greater ρ saves {rule} from Error")),
            (_, Some(after)) if !after.definitions.keys().eq(more.definitions.keys()) => {
                HangFilter::Broken(format!("in a greater ρ, {rule} leaves other definitions"))
            }
            (_, Some(after)) => {
                seen(after).zip(seen(&more)).map_or(HangFilter::Vacuous, |(less, more)| {
                    below(&less, &more, || format!("in a greater ρ, {rule} gives less"))
                })
            }
        }
    }))
}

/// `later`, with one constraint more if that is consistent. It is on the variable being defined, if any.
fn dominating(step: &Step<'_>, later: &Environment, choices: &mut Choices<'_, '_>) -> Environment {
    let identifiers: Vec<_> = later.identifiers().collect();
    let mut any = || choices.pick_from(identifiers.iter().copied());
    let (Some(x), Some(y)) = (any(), any()) else { return later.clone() };
    let variable = match step.transition.site {
        Site::Definition(key) => step.before.definitions[&key].variable,
        Site::Expression => x,
    };
    let mut rho = later.clone();
    let added = if choices.chance(1, 2) {
        rho.alias(variable, y, &meter())
    } else {
        let base = Base::Const((choices.below(4) as i64).into());
        rho.bind(Binding { variable, base, origin: Default::default() }, &meter())
    };
    if added.is_ok() { rho } else { later.clone() }
}

/// Lemma 6, up to observations, as for Lemma 1. conf lacks some of the program's definitions. They are
/// added on the way to conf₁, and not on the way to conf₂. Then conf₂ is given them, and both run on.
pub(super) fn lemma_6(take: Take, program: &Program, choices: &mut Choices<'_, '_>) -> HangFilter {
    let cid::Program { functions, main } = core(program);
    let (added, definitions): (Vec<_>, Vec<_>) =
        main.definitions.iter().cloned().partition(|_| choices.chance(1, 4));
    if added.is_empty() {
        return HangFilter::Vacuous;
    }
    let fewer = cid::Program {
        functions: functions.clone(),
        main: cid::Body { definitions, ..main.clone() },
    };
    let mut random = fastrand::Rng::with_seed(choices.below(1 << 16) as u64);
    let on_the_way = added.iter().map(|definition| (random.usize(..20), definition)).collect();
    let first = if random.bool() { usize::MAX } else { random.usize(..100) };
    let afterwards = added.iter().zip([first].into_iter().chain(std::iter::repeat(0)));
    let afterwards = afterwards.map(|(definition, steps)| (steps, definition)).collect();
    match [on_the_way, afterwards].map(|additions| end(take, &fewer, additions, &mut random)) {
        [Some(one), Some(other)] => same(&one, &other, || "conf₁ and conf₂ do not meet".into()),
        _ => HangFilter::Vacuous,
    }
}

/// The end of a ↦ₛ computation that adds each definition after at most so many more transitions.
fn end(
    take: Take,
    program: &cid::Program,
    additions: Vec<(usize, &Definition)>,
    random: &mut fastrand::Rng,
) -> Option<Image> {
    let meter = meter();
    let mut here = Configuration::initial(program, &meter).ok()?;
    let additions = additions.into_iter().map(|(steps, definition)| (steps, Some(definition)));
    for (steps, definition) in additions.chain([(usize::MAX, None)]) {
        for _ in 0..steps {
            let Some(transition) = random.choice(here.enabled(&meter).ok()?) else { break };
            match take(&mut here, &transition, &meter) {
                Ok(_) => {}
                Err(Halt::Error(_)) => return Some(top()),
                Err(Halt::Exhausted(_)) => return None,
            }
        }
        definition.into_iter().for_each(|definition| here.add(definition.clone()));
    }
    observations(&here, program.main.names.vars())
}
