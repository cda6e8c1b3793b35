//! Gets each evaluator's answer on one program, and a second one where the first was cut short.

use super::{Examination, Panel, Patience, evaluate};
use crate::evaluator::{Fuel, Haste, Role, Standing};
use crate::verdict::{self, Testimony};
use crate::{Evaluator, Failure, Program};
use educt_semantics::budget::{Budget, Limit, Meter};
use educt_semantics::coverage::Coverage;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;

/// How much more fuel a campaign gives a reference that ran out where a subject found a value.
const REFERENCE_RETRY: u64 = 50;

/// How much less fuel a campaign gives a subject once the references have run out. It can then only
/// crash, or find a value where there may be none, and either shows early.
const ENDLESS_SAVING: u64 = 10;

/// How much less fuel the slow evaluators get on a user's program that the reference did not finish.
const HOPELESS_SAVING: u64 = 200;

/// The memory that a campaign first gives FL's reference beside our own subjects: some 1,500 levels of
/// recursion. Nearly every generated program that goes deeper never ends, and following those out of
/// the processor's cache would take a tenth of the campaign's time.
const SHALLOW_BYTES: u64 = 1 << 20;

pub(super) struct Hearing<'a> {
    panel: &'a Panel,
    program: &'a Program,
    /// Each member that takes part, by its place on the panel.
    seats: Vec<(usize, Standing)>,
    /// One for each seat that has been heard.
    testimonies: Vec<Testimony>,
    /// The seats that were not given their whole time-out.
    in_haste: Vec<usize>,
    coverage: Coverage,
}

impl<'a> Hearing<'a> {
    pub(super) fn new(
        panel: &'a Panel,
        program: &'a Program,
        seats: Vec<(usize, Standing)>,
    ) -> Self {
        let testimonies = Vec::with_capacity(seats.len());
        Self {
            panel,
            program,
            seats,
            testimonies,
            in_haste: Vec::new(),
            coverage: Coverage::default(),
        }
    }

    pub(super) fn conclude(mut self, stated: Option<&Outcome>) -> Examination {
        for seat in 0..self.seats.len() {
            let testimony = self.first_answer(seat);
            self.testimonies.push(testimony);
        }
        self.retry_reference();
        if let Some(steps) = self.references().filter(|t| has_value(t)).map(|t| t.steps).max() {
            (0..self.seats.len()).for_each(|seat| self.insist(seat, steps));
        }
        let Self { testimonies, coverage, .. } = self;
        Examination { verdict: verdict::judge(&testimonies, stated), testimonies, coverage }
    }

    fn first_answer(&mut self, seat: usize) -> Testimony {
        let ((member, standing), mut budget) = (self.seats[seat], self.budget(seat));
        if standing.role == Role::Reference && self.starts_shallow() {
            budget.memory = budget.memory.min(SHALLOW_BYTES);
        }
        if self.is_hopeless(standing) {
            budget.fuel /= HOPELESS_SAVING;
        }
        let follows_references = standing.role == Role::Subject && self.references().count() > 0;
        if self.is_campaign() && follows_references && !self.references().any(has_value) {
            if self.references().all(|t| t.definite().is_none()) {
                budget.fuel /= ENDLESS_SAVING;
            }
            if let Some(hurried) = self.panel.members[member].hurried(Haste::NoValue) {
                self.in_haste.push(seat);
                return self.hear_as(seat, &*hurried, budget);
            }
        }
        self.hear(seat, budget)
    }

    /// Whether a user's program has proved too long for the reference, and this evaluator is neither
    /// faster nor asked for by name.
    fn is_hopeless(&self, standing: Standing) -> bool {
        let ran_out = |t: &Testimony| {
            matches!(t.answer, Ok(Outcome::Unknown(Limit::Fuel | Limit::Memory, _)))
        };
        matches!(self.panel.allowance.fuel, Fuel::Ample | Fuel::Stated)
            && self.panel.by_shares
            && standing.fuel <= Standing::REFERENCE.fuel
            && self.references().count() > 0
            && self.references().all(ran_out)
    }

    /// Only a subject's value wins the reference its whole budget, so there must be a subject.
    fn starts_shallow(&self) -> bool {
        self.is_campaign()
            && self.program.language() == Language::Fl
            && self.panel.first_tested.is_none()
            && self.seats.iter().any(|(_, standing)| standing.role == Role::Subject)
    }

    /// A value that only subjects found may be wrong, so the reference tries harder.
    fn retry_reference(&mut self) {
        if self.is_campaign()
            && verdict::expected(&self.testimonies, None).is_none()
            && self.testimonies.iter().any(has_value)
            && let Some(seat) = self.testimonies.iter().position(|t| t.role == Role::Reference)
        {
            let first = self.budget(seat);
            self.testimonies[seat] = self.hear(seat, first.with_fuel(first.fuel * REFERENCE_RETRY));
        }
    }

    /// Retries a subject that ran out where the reference found a value, and then calls it a hang.
    /// One that meets another limit first, or gives up with fuel left, stays `unknown`.
    fn insist(&mut self, seat: usize, reference_steps: u64) {
        let first = self.budget(seat);
        let timed_out = matches!(self.testimonies[seat].answer, Err(Failure::Hang(_)));
        if timed_out && self.in_haste.contains(&seat) {
            self.testimonies[seat] = self.hear(seat, first);
        }
        let Standing { slowdown: Some(slowdown), least_patience, .. } = self.seats[seat].1 else {
            return;
        };
        let times = |multiple| reference_steps.saturating_mul(multiple).max(least_patience);
        let patience = match self.panel.patience {
            Patience::Full => times(slowdown),
            Patience::Brief => times(slowdown / 10),
            Patience::Fixed(steps) => steps,
        };
        let Testimony { answer, steps, .. } = &self.testimonies[seat];
        let out_of_fuel = matches!(answer, Ok(Outcome::Unknown(Limit::Fuel, _)));
        if out_of_fuel && *steps > 0 && first.fuel < patience {
            let mut more = first.with_fuel(patience);
            more.memory = more.memory.max(1 << 30);
            self.testimonies[seat] = self.hear(seat, more);
        }
        let testimony = &mut self.testimonies[seat];
        if matches!(testimony.answer, Ok(Outcome::Unknown(..))) && testimony.steps >= patience {
            testimony.answer = Err(Failure::Hang(format!("no outcome in {patience} steps")));
        }
    }

    fn hear(&mut self, seat: usize, budget: Budget) -> Testimony {
        self.hear_as(seat, &*self.panel.members[self.seats[seat].0], budget)
    }

    fn hear_as(&mut self, seat: usize, evaluator: &dyn Evaluator, budget: Budget) -> Testimony {
        let (member, Standing { role, .. }) = self.seats[seat];
        let meter = Meter::new(budget);
        let answer = evaluate(evaluator, self.program, &meter);
        if let Err(Failure::Trouble(why)) = &answer {
            self.panel.trouble.get_or_init(|| why.clone());
        }
        self.coverage.extend(&meter.coverage());
        let decisive = match self.panel.first_tested {
            Some(first) => member >= first,
            None => role == Role::Subject || self.seats.iter().all(|(_, s)| s.role == role),
        };
        Testimony { member, role, decisive, answer, steps: meter.steps() }
    }

    fn references(&self) -> impl Iterator<Item = &Testimony> {
        self.testimonies.iter().filter(|t| t.role == Role::Reference)
    }

    fn budget(&self, seat: usize) -> Budget {
        self.panel.allowance.budget_for(self.seats[seat].1)
    }

    fn is_campaign(&self) -> bool {
        self.panel.allowance.fuel == Fuel::Campaign
    }
}

fn has_value(testimony: &Testimony) -> bool {
    testimony.definite().is_some_and(|outcome| !matches!(outcome, Outcome::Undefined(_)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Answer;
    use crate::cross_check::Attendance;
    use crate::evaluator::Allowance;
    use crate::verdict::Verdict;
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
        let mut shallow = Allowance::campaign().budget;
        shallow.memory = SHALLOW_BYTES;
        assert!(!deep.meaning(&Meter::new(shallow)).is_definite());

        let verdict = |answer| {
            let reference = crate::evaluators::reference(Language::Fl);
            let panel =
                Panel::new(vec![reference, Arc::new(Always(answer))], Allowance::campaign());
            panel.examine(&deep, Attendance::All, None).verdict
        };
        assert!(matches!(verdict(2000), Verdict::Agreed));
        assert!(matches!(verdict(1999), Verdict::Disagreed(_)));
    }
}
