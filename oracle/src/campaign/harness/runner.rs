//! Gets each evaluator's answer on one program, and a second one where the first was cut short.

use super::{Comparison, HangLimit, Harness};
use crate::campaign::verdict::{self, Run};
use crate::evaluate::{EarlyTimeout, Fuel, Policy, Role, evaluate};
use crate::{Evaluator, Failure, Program};
use educt_semantics::budget::{Budget, Limit, Meter};
use educt_semantics::coverage::Coverage;
use educt_semantics::outcome::Outcome;

/// How much more fuel a campaign gives a reference that ran out where a subject found a value.
const REFERENCE_RETRY: u64 = 50;

/// How much less fuel a campaign gives a subject once the references have run out. It can then only
/// crash, or find a value where there may be none, and either shows early.
const ENDLESS_SAVING: u64 = 10;

/// How much less fuel the slow evaluators get on a user's program that the reference did not finish.
const HOPELESS_SAVING: u64 = 200;

pub(super) struct Runner<'a> {
    harness: &'a Harness,
    program: &'a Program,
    /// Each member that takes part, by its place on the harness.
    entrants: Vec<(usize, Policy)>,
    /// One for each entrant that has run.
    runs: Vec<Run>,
    /// The entrants that were not given their whole time-out.
    timed_early: Vec<usize>,
    coverage: Coverage,
}

impl<'a> Runner<'a> {
    pub(super) fn new(
        harness: &'a Harness,
        program: &'a Program,
        entrants: Vec<(usize, Policy)>,
    ) -> Self {
        let runs = Vec::with_capacity(entrants.len());
        Self {
            harness,
            program,
            entrants,
            runs,
            timed_early: Vec::new(),
            coverage: Coverage::default(),
        }
    }

    pub(super) fn conclude(mut self, stated: Option<&Outcome>) -> Comparison {
        for place in 0..self.entrants.len() {
            let run = self.first_answer(place);
            self.runs.push(run);
        }
        self.retry_reference();
        if let Some(steps) = self.references().filter(|t| has_value(t)).map(|t| t.steps).max() {
            (0..self.entrants.len()).for_each(|place| self.retry_subject(place, steps));
        }
        let Self { runs, coverage, .. } = self;
        Comparison { verdict: verdict::judge(&runs, stated), runs, coverage }
    }

    fn first_answer(&mut self, place: usize) -> Run {
        let ((member, policy), mut budget) = (self.entrants[place], self.budget(place));
        if self.is_hopeless(policy) {
            budget.fuel /= HOPELESS_SAVING;
        }
        let follows_references = policy.role == Role::Subject && self.references().count() > 0;
        if self.is_campaign() && follows_references && !self.references().any(has_value) {
            if self.references().all(|t| t.definite().is_none()) {
                budget.fuel /= ENDLESS_SAVING;
            }
            if let Some(timed_early) =
                self.harness.members[member].timed_early(EarlyTimeout::NoValue)
            {
                self.timed_early.push(place);
                return self.run_as(place, &*timed_early, budget);
            }
        }
        self.run(place, budget)
    }

    /// Whether a user's program has proved too long for the reference, and this evaluator is neither
    /// faster nor asked for by name.
    fn is_hopeless(&self, policy: Policy) -> bool {
        let ran_out =
            |t: &Run| matches!(t.answer, Ok(Outcome::Unknown(Limit::Fuel | Limit::Memory, _)));
        matches!(self.harness.budgets.fuel, Fuel::Ample | Fuel::Stated)
            && self.harness.by_shares
            && policy.fuel <= Policy::REFERENCE.fuel
            && self.references().count() > 0
            && self.references().all(ran_out)
    }

    /// A value that only subjects found may be wrong, so the reference tries harder.
    fn retry_reference(&mut self) {
        if self.is_campaign()
            && verdict::expected(&self.runs, None).is_none()
            && self.runs.iter().any(has_value)
            && let Some(place) = self.runs.iter().position(|t| t.role == Role::Reference)
        {
            let first = self.budget(place);
            self.runs[place] = self.run(place, first.with_fuel(first.fuel * REFERENCE_RETRY));
        }
    }

    /// Retries a subject that ran out where the reference found a value, and then calls it a hang.
    /// One that meets another limit first, or gives up with fuel left, stays `unknown`.
    fn retry_subject(&mut self, place: usize, reference_steps: u64) {
        let first = self.budget(place);
        let timed_out = matches!(self.runs[place].answer, Err(Failure::Hang(_)));
        if timed_out && self.timed_early.contains(&place) {
            self.runs[place] = self.run(place, first);
        }
        let Policy { slowdown: Some(slowdown), least_retry_fuel, .. } = self.entrants[place].1
        else {
            return;
        };
        let times = |multiple| reference_steps.saturating_mul(multiple).max(least_retry_fuel);
        let hang_limit = match self.harness.hang_limit {
            HangLimit::Full => times(slowdown),
            HangLimit::Brief => times(slowdown / 10),
            HangLimit::Fixed(steps) => steps,
        };
        let Run { answer, steps, .. } = &self.runs[place];
        let out_of_fuel = matches!(answer, Ok(Outcome::Unknown(Limit::Fuel, _)));
        if out_of_fuel && *steps > 0 && first.fuel < hang_limit {
            let mut more = first.with_fuel(hang_limit);
            more.memory = more.memory.max(1 << 30);
            self.runs[place] = self.run(place, more);
        }
        let run = &mut self.runs[place];
        if matches!(run.answer, Ok(Outcome::Unknown(..))) && run.steps >= hang_limit {
            run.answer = Err(Failure::Hang(format!("no outcome in {hang_limit} steps")));
        }
    }

    fn run(&mut self, place: usize, budget: Budget) -> Run {
        self.run_as(place, &*self.harness.members[self.entrants[place].0], budget)
    }

    fn run_as(&mut self, place: usize, evaluator: &dyn Evaluator, budget: Budget) -> Run {
        let (member, Policy { role, .. }) = self.entrants[place];
        let meter = Meter::new(budget);
        let answer = evaluate(evaluator, self.program, &meter);
        if let Err(Failure::Trouble(why)) = &answer {
            self.harness.trouble.get_or_init(|| why.clone());
        }
        self.coverage.extend(&meter.coverage());
        let decisive = match self.harness.first_tested {
            Some(first) => member >= first,
            None => role == Role::Subject || self.entrants.iter().all(|(_, s)| s.role == role),
        };
        Run { member, role, decisive, answer, steps: meter.steps() }
    }

    fn references(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|t| t.role == Role::Reference)
    }

    fn budget(&self, place: usize) -> Budget {
        self.harness.budgets.budget_for(self.entrants[place].1)
    }

    fn is_campaign(&self) -> bool {
        self.harness.budgets.fuel == Fuel::Campaign
    }
}

fn has_value(run: &Run) -> bool {
    run.definite().is_some_and(|outcome| !matches!(outcome, Outcome::Undefined(_)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::campaign::harness::Selection;
    use crate::campaign::verdict::Verdict;
    use crate::evaluate::Budgets;
    use crate::{Answer, Language};
    use educt_semantics::value::Value;
    use std::sync::Arc;

    struct Always(i64);

    impl Evaluator for Always {
        fn evaluate(&self, _: &Program, _: &Meter) -> Answer {
            Ok(Value::Number(self.0.into()).into())
        }
    }

    #[test]
    fn a_deep_program_is_still_judged() {
        let text = "result = f(2000); f(n) = if n == 0 then 0 else 1 + f(n - 1)";
        let deep = Program::parse(text, Language::Fl).unwrap();
        let verdict = |answer| {
            let reference = crate::evaluate::builtin::reference(Language::Fl);
            let harness =
                Harness::new(vec![reference, Arc::new(Always(answer))], Budgets::campaign());
            harness.compare(&deep, Selection::All, None).verdict
        };
        assert!(matches!(verdict(2000), Verdict::Agreed));
        assert!(matches!(verdict(1999), Verdict::Disagreed(_)));
    }
}
