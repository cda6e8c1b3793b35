//! Gets each evaluator's answer on one program, and a second one where the first was cut short.

use super::load::Load;
use super::{Comparison, HangLimit, Harness, Selection, StandIn};
use crate::campaign::verdict::{self, Run};
use crate::evaluate::external::is_interrupted;
use crate::evaluate::{EarlyTimeout, Fuel, Policy, Role, evaluate, on_deep_stack};
use crate::{Evaluator, Failure, Program};
use educt_semantics::budget::{Budget, Limit, Meter};
use educt_semantics::coverage::Coverage;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use std::cell::Cell;
use std::rc::Rc;
use std::time::Instant;

/// How much more fuel a campaign gives a reference that ran out where a subject found a value.
const REFERENCE_RETRY: u64 = 50;

/// How much less fuel a campaign gives a subject once the references have run out. It can then only
/// crash, or find a value where there may be none, and either shows early.
const ENDLESS_SAVING: u64 = 10;

/// How much less fuel the slow evaluators get on a user's program that the reference did not finish.
const HOPELESS_SAVING: u64 = 200;

/// Sharing can make a value far larger than its run. One of so few characters fits any retry.
const SHORT_VALUE: usize = 10_000;

pub(super) struct Runner<'a> {
    harness: &'a Harness,
    program: &'a Program,
    selection: Selection,
    /// Each member that takes part, by its place on the harness.
    entrants: Vec<(usize, Policy)>,
    /// One for each entrant that has run.
    runs: Vec<Run>,
    /// Known once a reference has reached an outcome on a generated program.
    load: Option<Load>,
    /// The entrants that were not given their whole time-out.
    timed_early: Vec<usize>,
    coverage: Coverage,
}

impl<'a> Runner<'a> {
    pub(super) fn new(harness: &'a Harness, program: &'a Program, selection: Selection) -> Self {
        Self {
            harness,
            program,
            selection,
            entrants: Vec::new(),
            runs: Vec::new(),
            load: None,
            timed_early: Vec::new(),
            coverage: Coverage::default(),
        }
    }

    pub(super) fn conclude(mut self, stated: Option<&Outcome>) -> Comparison {
        let entrants: Vec<_> = self.harness.entrants(self.program, self.selection).collect();
        if entrants.iter().any(|(_, policy)| policy.role == Role::Reference) {
            self.try_stand_in();
        }
        for &(member, policy) in &entrants {
            if self.takes_part(member, policy) {
                self.entrants.push((member, policy));
                let run = self.first_answer(self.runs.len());
                self.note_load(&run);
                self.runs.push(run);
            }
        }
        self.retry_reference();
        if let Some(steps) = self.references().filter(|t| has_value(t)).map(|t| t.steps).max() {
            (0..self.entrants.len()).for_each(|place| self.retry_subject(place, steps));
        }
        let overwhelmed = self.excuse();
        let Self { harness, mut runs, coverage, .. } = self;
        let is_alone = |role| entrants.iter().all(|(_, policy)| policy.role == role);
        for run in &mut runs {
            run.decisive = match harness.first_tested {
                Some(first) => run.member >= first,
                None if harness.stand_in.is_extra && run.member == harness.stand_in.member => false,
                None => run.role == Role::Subject || is_alone(run.role),
            };
        }
        // A true reference that has finished sets the outcome, and not its stand-in.
        runs.sort_by_key(|run| run.member);
        Comparison { verdict: verdict::judge(&runs, stated), runs, coverage, overwhelmed }
    }

    /// Measures a generated Cid program, and keeps the outcome if it is too heavy for the reference.
    fn try_stand_in(&mut self) {
        let StandIn { member, is_always, .. } = self.harness.stand_in;
        if self.program.language() != Language::Cid || !self.is_generated() {
            return;
        }
        self.entrants.push((member, Policy::REFERENCE));
        let run = self.run(0, self.budget(0));
        self.note_load(&run);
        if is_always || self.is_heavy() {
            self.runs.push(run);
        } else {
            self.entrants.clear();
        }
    }

    fn note_load(&mut self, run: &Run) {
        let is_measure = run.role == Role::Reference && run.definite().is_some();
        if self.load.is_none() && is_measure && self.is_generated() {
            self.load = Some(Load::of(self.program, run.steps));
        }
    }

    fn takes_part(&self, member: usize, policy: Policy) -> bool {
        let is_replaced = policy.role == Role::Reference
            && self.runs.iter().any(|run| {
                run.member == self.harness.stand_in.member && run.role == Role::Reference
            });
        match (self.selection, self.load) {
            _ if self.runs.iter().any(|run| run.member == member) => false,
            _ if policy.is_unguarded && self.has_disagreed() => false,
            (Selection::Only(wanted), _) => member == wanted || !is_replaced,
            (Selection::Beside(wanted), Some(load)) if load.is_long() => {
                member == wanted || policy.role == Role::Reference && self.references().count() == 0
            }
            (Selection::Share(index), Some(load)) if self.harness.by_shares => {
                self.is_tested(member) || load.is_shared_with(member, policy, index)
            }
            _ => true,
        }
    }

    fn has_disagreed(&self) -> bool {
        matches!(verdict::judge(&self.runs, None), verdict::Verdict::Disagreed(_))
    }

    /// Turns a failure of the user's subject into `unknown` where the program excuses it.
    fn excuse(&mut self) -> bool {
        let Some(load) = self.load.filter(|_| self.harness.is_generated) else { return false };
        let (first, mut any) = (self.harness.first_tested.unwrap_or(usize::MAX), false);
        for run in self.runs.iter_mut().filter(|run| run.member >= first) {
            if run.answer.as_ref().is_err_and(|failure| load.excuses(failure, self.program)) {
                (run.answer, any) = (Ok(Limit::Memory.into()), true);
            }
        }
        any
    }

    fn first_answer(&mut self, place: usize) -> Run {
        let ((member, policy), mut budget) = (self.entrants[place], self.budget(place));
        if self.is_hopeless(policy) {
            budget.fuel /= HOPELESS_SAVING;
        }
        let follows_references = policy.role == Role::Subject && self.references().count() > 0;
        let lacks_value =
            self.is_campaign() && follows_references && !self.references().any(has_value);
        if lacks_value && self.references().all(|t| t.definite().is_none()) {
            budget.fuel /= ENDLESS_SAVING;
        }
        if (lacks_value || self.is_spared())
            && let Some(timed_early) =
                self.harness.members[member].timed_early(EarlyTimeout::NoValue)
        {
            self.timed_early.push(place);
            return self.run_as(place, &*timed_early, budget);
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
            let more = self.entrants[place].1.campaign_fuel * REFERENCE_RETRY;
            let run = self.run(place, first.with_fuel(more.max(2 * first.fuel)));
            self.note_load(&run);
            self.runs[place] = run;
        }
    }

    /// Retries a subject that ran out where the reference found a value, and then calls it a hang.
    /// One that meets another limit first, or gives up with fuel left, mostly stays `unknown`.
    fn retry_subject(&mut self, place: usize, reference_steps: u64) {
        if self.is_spared() && !self.entrants[place].1.is_linear {
            return;
        }
        let first = self.budget(place);
        let timed_out = matches!(self.runs[place].answer, Err(Failure::Hang(_)));
        if timed_out && self.timed_early.contains(&place) {
            self.runs[place] = self.run(place, first);
        }
        let Policy { slowdown: Some(slowdown), least_retry_fuel, .. } = self.entrants[place].1
        else {
            return;
        };
        if let Some(bytes) = self.memory_bound(place)
            && matches!(self.runs[place].answer, Ok(Outcome::Unknown(Limit::Memory, _)))
            && self.references().any(|t| matches!(t.answer, Ok(Outcome::Value(_))))
        {
            self.runs[place].answer = Err(Failure::Hang(format!("no outcome in {bytes} bytes")));
            return;
        }
        let times = |multiple| reference_steps.saturating_mul(multiple).max(least_retry_fuel);
        let hang_limit = match self.harness.hang_limit {
            HangLimit::Full => times(slowdown),
            HangLimit::Brief => times(slowdown / 10),
            HangLimit::Fixed(steps) => steps,
        };
        let Run { answer, steps, .. } = &self.runs[place];
        let out_of_fuel = matches!(answer, Ok(Outcome::Unknown(Limit::Fuel, _)));
        if out_of_fuel && *steps > 0 && *steps < hang_limit {
            let mut more = first.with_fuel(hang_limit);
            more.memory = more.memory.max(1 << 30);
            self.runs[place] = self.run(place, more);
        }
        let run = &mut self.runs[place];
        if matches!(run.answer, Ok(Outcome::Unknown(..))) && run.steps >= hang_limit {
            run.answer = Err(Failure::Hang(format!("no outcome in {hang_limit} steps")));
        } else if self.gave_up_idly(place, reference_steps) {
            self.runs[place].answer = Err(Failure::Hang("it gave up on a short run".into()));
        }
    }

    /// Whether a linear evaluator says that it ran out, on a light program with a short value.
    fn gave_up_idly(&self, place: usize, reference_steps: u64) -> bool {
        let run = &self.runs[place];
        let ran_out = matches!(run.answer, Ok(Outcome::Unknown(Limit::Fuel | Limit::Memory, _)));
        if !(ran_out && run.steps > 0 && self.entrants[place].1.is_linear) {
            return false;
        }
        let load = Load::of(self.program, reference_steps);
        let is_short = |t: &Run| match &t.answer {
            Ok(Outcome::Value(value)) => value.to_string().len() < SHORT_VALUE,
            _ => false,
        };
        !load.is_heavy()
            && load.memory() <= self.budget(place).memory
            && self.references().any(is_short)
    }

    fn run(&mut self, place: usize, budget: Budget) -> Run {
        self.run_as(place, &*self.harness.members[self.entrants[place].0], budget)
    }

    fn run_as(&mut self, place: usize, evaluator: &dyn Evaluator, budget: Budget) -> Run {
        let (member, Policy { role, .. }) = self.entrants[place];
        let (program, deadline) = (self.program, self.harness.deadline);
        let work = || {
            let is_called_off = Rc::new(Cell::new(false));
            let note = is_called_off.clone();
            let meter = Meter::new(budget).until(move || {
                note.set(is_interrupted() || deadline.is_some_and(|end| Instant::now() >= end));
                note.get()
            });
            let answer = evaluate(evaluator, program, &meter);
            // With no steps to its name, a run that was called off is never taken for a hang.
            match is_called_off.get() {
                true => (Ok(Limit::Fuel.into()), 0, Coverage::default()),
                false => (answer, meter.steps(), meter.coverage()),
            }
        };
        // Our own evaluators grow their stacks, and a user's may not.
        let may_go_deep = self.is_tested(member) && self.load.is_some_and(Load::is_heavy);
        let (answer, steps, coverage) = match may_go_deep {
            true => {
                on_deep_stack(work).unwrap_or((Ok(Limit::Memory.into()), 0, Coverage::default()))
            }
            false => work(),
        };
        if let Err(Failure::Trouble(why)) = &answer {
            self.harness.trouble.get_or_init(|| why.clone());
        }
        self.coverage.extend(&coverage);
        Run { member, role, decisive: false, answer, steps }
    }

    fn is_tested(&self, member: usize) -> bool {
        self.harness.first_tested.is_some_and(|first| member >= first)
    }

    fn references(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|t| t.role == Role::Reference)
    }

    fn budget(&self, place: usize) -> Budget {
        let policy = self.entrants[place].1;
        let mut usual = self.harness.budgets.budget_for(policy);
        usual.memory = self.memory_bound(place).unwrap_or(usual.memory);
        usual.with_fuel(match self.load {
            _ if !self.is_campaign() => usual.fuel,
            Some(load) if load.is_heavy() => load.fuel(policy),
            Some(load) if policy.role == Role::Reference => usual.fuel.max(load.fuel(policy)),
            None if place == 0 => usual.fuel + self.program.allowance(),
            _ => usual.fuel,
        })
    }

    /// The memory past which a linear evaluator has run away on a heavy program, as it does on a
    /// heap that it has damaged, unless the budget ends first.
    fn memory_bound(&self, place: usize) -> Option<u64> {
        // A Cid value can be far larger than its store, and observing it takes memory for all of it.
        if self.program.language() == Language::Cid {
            return None;
        }
        let policy = self.entrants[place].1;
        let load = self
            .load
            .filter(|load| load.is_heavy() && policy.is_linear && policy.slowdown.is_some())?;
        Some(load.memory()).filter(|&bytes| bytes < self.harness.budgets.budget.memory)
    }

    fn is_heavy(&self) -> bool {
        self.load.is_some_and(Load::is_heavy)
    }

    /// Whether a subject may be as slow as it likes here.
    fn is_spared(&self) -> bool {
        self.harness.is_generated && self.is_heavy()
    }

    fn is_generated(&self) -> bool {
        self.harness.is_generated || self.is_campaign()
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

    /// A linear evaluator that holds so many bytes, and then gives 2000.
    struct Hoarding(u64);

    impl Evaluator for Hoarding {
        fn policy(&self, _: &Program) -> Option<Policy> {
            Some(crate::evaluate::builtin::Engine::POLICY)
        }

        fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
            meter.spend(1)?;
            meter.allocate(self.0)?;
            Always(2000).evaluate(program, meter)
        }
    }

    #[test]
    fn a_linear_evaluator_that_runs_away_with_memory_is_at_fault() {
        let text = "result = f(2000); f(n) = if n == 0 then 0 else 1 + f(n - 1)";
        let deep = Program::parse(text, Language::Fl).unwrap();
        let verdict = |bytes| {
            let reference = crate::evaluate::builtin::reference(Language::Fl);
            let harness =
                Harness::new(vec![reference, Arc::new(Hoarding(bytes))], Budgets::campaign());
            harness.compare(&deep, Selection::All, None).verdict
        };
        assert!(matches!(verdict(16 << 20), Verdict::Agreed));
        assert!(matches!(verdict(256 << 20), Verdict::Disagreed(_)));
    }

    #[test]
    fn a_linear_evaluator_may_run_out_on_a_light_program_only_if_its_budget_is_small() {
        let light = Program::parse("result = 2000", Language::Fl).unwrap();
        let verdict = |memory| {
            let (reference, mut budgets) =
                (crate::evaluate::builtin::reference(Language::Fl), Budgets::campaign());
            budgets.budget.memory = memory;
            let harness = Harness::new(vec![reference, Arc::new(Hoarding(1 << 40))], budgets);
            harness.compare(&light, Selection::All, None).verdict
        };
        assert!(matches!(verdict(512 << 20), Verdict::Disagreed(_)));
        assert!(matches!(verdict(1 << 20), Verdict::Inconclusive));
    }

    #[test]
    fn machine_code_is_not_run_once_another_evaluator_has_disagreed() {
        let program = Program::parse("result = 1", Language::Fl).unwrap();
        let runs = |answer| {
            let mut members = crate::evaluate::builtin::all();
            members.retain(|member| ["denotational", "native"].contains(&member.name()));
            members.insert(1, Arc::new(Always(answer)));
            Harness::new(members, Budgets::campaign()).compare(&program, Selection::All, None).runs
        };
        assert_eq!([runs(1).len(), runs(2).len()], [3, 2]);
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
