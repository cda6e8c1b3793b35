//! The routes from Iswum other than eduction: the meaning of each of Yaghi's translations, his
//! reduction method, and Rondogiannis and Wadge's translation after lambda lifting.

use super::{on_translation, sparing, translated, unsupported};
use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Program, Target};
use educt_semantics::budget::Meter;
use educt_semantics::chain::Approximant;
use educt_semantics::de::denotational::{Algebra, meaning};
use educt_semantics::flo::{self, Operator};
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use educt_transform::educe::eduction::{ListStore, educe};
use educt_transform::educe::rewrite;
use educt_transform::translate::yaghi;

/// The least-environment semantics of §7's translation.
pub(crate) struct Flo;

/// The same over FUN0, of §5's translation or of a DE program within FUN0's signature.
pub(crate) struct Fun0;

pub(crate) struct Rewrite;

/// Eduction of the NVIL that the lambda-lifted program translates to.
pub(crate) struct Lifted;

/// What `target` means at the origin of the algebra `A`.
pub(crate) fn at_origin<A: Algebra<Operator = Operator>>(
    target: &flo::Program,
    meter: &Meter,
) -> Outcome {
    Outcome::of(meaning::<A>(target, &A::World::default(), Approximant::Limit, meter), meter)
}

/// The program in DE, with the rules of its translation noted.
pub(crate) fn equations<'p>(
    program: &'p Program,
    meter: &Meter,
) -> Result<&'p flo::Program, crate::Failure> {
    program.compiled().inspect(|translation| meter.fire_all(&translation.rules));
    program.de().ok_or_else(|| unsupported(program))
}

impl Evaluator for Flo {
    fn name(&self) -> &str {
        "flo"
    }

    fn languages(&self) -> &[Language] {
        &[Language::Iswum]
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        Some(sparing(program, on_translation(program)))
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        translated(program, at_origin::<flo::Flo>(equations(program, meter)?, meter))
    }
}

impl Evaluator for Fun0 {
    fn name(&self) -> &str {
        "fun0"
    }

    fn languages(&self) -> &[Language] {
        &[Language::Iswum, Language::De]
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        let applies = match program.iswum() {
            Some(source) => yaghi::to_fun0(source).is_ok(),
            None => flo::Fun0::interprets(program.de()?),
        };
        applies.then(|| sparing(program, on_translation(program)))
    }

    fn objection(&self, program: &Program) -> Option<String> {
        Some(match program.iswum() {
            Some(source) => yaghi::to_fun0(source).err()?.message,
            None => "FUN0 has no `gamma` and no `gcall` (Yaghi 1983, §5)".into(),
        })
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        let translation = program.iswum().map(yaghi::to_fun0).transpose();
        let translation = translation.map_err(|_| unsupported(program))?;
        let target = translation.as_ref().map(|t| &t.target).or_else(|| program.de());
        translated(
            program,
            at_origin::<flo::Fun0>(target.ok_or_else(|| unsupported(program))?, meter),
        )
    }
}

impl Evaluator for Rewrite {
    fn name(&self) -> &str {
        "rewrite"
    }

    fn languages(&self) -> &[Language] {
        &[Language::Iswum, Language::De]
    }

    /// It reduces an actual again at each use, which can cost exponential time. So it gets little
    /// fuel and a share of a campaign, or it would hold up all the others.
    fn policy(&self, program: &Program) -> Option<Policy> {
        Some(Policy {
            slowdown: None,
            fuel: 10_000_000,
            one_in: if program.language() == Language::De && super::is_tiny(program) {
                1
            } else {
                4
            },
            capacity: 1500,
            ..on_translation(program)
        })
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        translated(program, rewrite::rewrite(equations(program, meter)?, meter))
    }
}

impl Evaluator for Lifted {
    fn name(&self) -> &str {
        "lifted"
    }

    fn languages(&self) -> &[Language] {
        &[Language::Iswum]
    }

    /// Lifting loses the sharing of locals, which can cost exponential time.
    fn policy(&self, program: &Program) -> Option<Policy> {
        let policy = Policy { slowdown: None, capacity: 3000, ..on_translation(program) };
        program.fl().map(|_| sparing(program, policy))
    }

    fn objection(&self, program: &Program) -> Option<String> {
        program.obstacle(Target::Fl)
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        if let Some(Ok(lifted)) = program.lifted() {
            meter.fire_all(&lifted.rules);
        }
        let target = program.nvil().ok_or_else(|| unsupported(program))?;
        translated(program, educe::<ListStore>(target, meter))
    }
}
