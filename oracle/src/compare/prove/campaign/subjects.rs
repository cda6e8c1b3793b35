//! The pairs of programs that a campaign proves equal.

use super::Attempt;
use crate::compare::prove::Settings;
use crate::evaluate::caught;
use crate::{Error, Failure, Pass, Program};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::de;
use educt_semantics::limits::{Limits, Strictness};
use educt_transform::optimise::{self, Operator, Optimiser};

#[derive(Clone, Copy)]
pub(super) enum Subject<'p> {
    /// The program and the paper's translation of it.
    Translation,
    /// The translation before and after this pass alone.
    Alone(optimise::Pass),
    /// The program and its optimised translation.
    Pipeline,
    /// The translation before and after a user's pass.
    Theirs(&'p dyn Pass),
}

impl Subject<'_> {
    pub(super) fn ours() -> impl Iterator<Item = Self> {
        let passes = optimise::Pass::all().map(Self::Alone);
        [Self::Translation].into_iter().chain(passes).chain([Self::Pipeline])
    }

    pub(super) fn name(&self) -> &str {
        match self {
            Self::Translation => "translation",
            Self::Alone(pass) => pass.name(),
            Self::Pipeline => "pipeline",
            Self::Theirs(pass) => pass.name(),
        }
    }

    /// What it is given of `program`.
    pub(super) fn source(self, program: &Program) -> Result<Program, Failure> {
        match self {
            Self::Translation | Self::Pipeline => Ok(program.clone()),
            Self::Alone(_) | Self::Theirs(_) => Self::Translation.target(program),
        }
    }

    /// What it makes of `source`.
    pub(super) fn target(self, source: &Program) -> Result<Program, Failure> {
        caught(|| match (self, source.de(), source.nvil()) {
            (Self::Theirs(pass), ..) => pass.optimise(source),
            (_, Some(equations), _) => self.of_equations(equations),
            (.., Some(equations)) => self.of_equations(equations),
            _ => Err(Error::plain("it has no intensional form").into()),
        })?
    }

    fn of_equations<O: Operator>(self, equations: &de::Program<O>) -> Result<Program, Failure> {
        let meter = &Meter::new(Budget::default());
        let term = match self {
            Self::Alone(pass) => Optimiser::SOUND.run_alone(pass, equations, meter).to_term(),
            Self::Pipeline => Optimiser::SOUND.optimise(equations, meter).to_term(),
            Self::Translation | Self::Theirs(_) => equations.to_term(),
        };
        let checked = Program::check(term, O::LANGUAGE, Strictness::Lenient, &Limits::default());
        Ok(checked.map_err(Error::from)?)
    }
}

/// Each of `subjects` on `program`.
pub(super) fn attempts<'p>(
    program: &Program,
    subjects: &[Subject<'p>],
    settings: &Settings<'_>,
) -> Vec<Attempt<'p>> {
    let translation = Subject::Translation.target(program);
    let is_same =
        |a: &Program, b: &Program| a.language() == b.language() && a.syntax() == b.syntax();
    // Many passes make the same of a program as another did.
    let mut known: Vec<([Program; 2], crate::Proof)> = Vec::new();
    let attempt = |subject: Subject<'p>| {
        let source = match subject {
            Subject::Translation | Subject::Pipeline => Ok(program.clone()),
            _ => translation.clone(),
        };
        let pair = source.and_then(|source| Ok([source.clone(), subject.target(&source)?]));
        let is_unchanged = pair.as_ref().is_ok_and(|[source, target]| is_same(source, target));
        let result = pair.map(|pair| {
            let earlier =
                known.iter().find(|(other, _)| (0..2).all(|i| is_same(&other[i], &pair[i])));
            let proof = earlier.map_or_else(|| settings.prove(&pair), |(_, proof)| proof.clone());
            known.push((pair, proof.clone()));
            proof
        });
        Attempt { subject, is_unchanged, result }
    };
    subjects.iter().copied().take_while(|_| !settings.is_over()).map(attempt).collect()
}
