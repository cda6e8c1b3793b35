//! Computations under a random schedule, with every configuration kept.

use super::budget;
use crate::generate::Choices;
use educt_semantics::budget::Meter;
use educt_semantics::cid::closure::{Image, Point};
use educt_semantics::cid::operational::{Configuration, Halt, Transition};
use educt_semantics::cid::{self, Expr, Kind};
use educt_semantics::names::Var;
use educt_semantics::outcome::Reason;

/// The transition relation.
pub(super) type Take = fn(&mut Configuration<'_>, &Transition, &Meter) -> Result<bool, Halt>;

/// Figure 2.
pub(super) fn take(
    configuration: &mut Configuration<'_>,
    transition: &Transition,
    meter: &Meter,
) -> Result<bool, Halt> {
    configuration.take(transition, meter)
}

pub(super) struct Step<'p> {
    pub(super) before: Configuration<'p>,
    pub(super) transition: Transition,
    /// `None` for Error.
    pub(super) after: Option<Configuration<'p>>,
}

pub(super) struct Walk<'p> {
    pub(super) steps: Vec<Step<'p>>,
    /// The main body's variables and the result at the end; `None` if a budget ran out.
    pub(super) end: Option<Image>,
}

impl<'p> Walk<'p> {
    pub(super) fn new(
        take: Take,
        program: &'p cid::Program,
        choices: &mut Choices<'_, '_>,
    ) -> Self {
        let mut random = fastrand::Rng::with_seed(choices.below(1 << 16) as u64);
        let (meter, mut steps) = (Meter::new(budget().with_fuel(100_000)), Vec::new());
        let mut go = || {
            let mut here = Configuration::initial(program, &meter).ok()?;
            while let Some(transition) = random.choice(here.enabled(&meter).ok()?) {
                let before = here.clone();
                match take(&mut here, &transition, &meter) {
                    Ok(_) => steps.push(Step { before, transition, after: Some(here.clone()) }),
                    Err(Halt::Exhausted(_)) => return None,
                    Err(Halt::Error(_)) => {
                        steps.push(Step { before, transition, after: None });
                        return Some(top());
                    }
                }
            }
            observations(&here, program.main.names.vars())
        };
        let end = go();
        Self { steps, end }
    }
}

pub(super) fn top() -> Image {
    Image::Top(Reason::default())
}

/// What can be observed of these variables and of the expression (Definition 5).
pub(super) fn observations(
    configuration: &Configuration<'_>,
    variables: impl Iterator<Item = Var>,
) -> Option<Image> {
    let observe = |e: &Expr| configuration.observe(e, &budget()).ok();
    let env = variables.map(|x| observe(&Kind::Var(x).into())).collect::<Option<_>>()?;
    Some(Image::Exact(Point { env, value: observe(&configuration.expression)? }))
}
