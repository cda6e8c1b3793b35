//! Runs a panel of evaluators on one program.

use crate::evaluator::{Allowance, Fuel, Role, Standing, standing};
use crate::verdict::{self, Dissent, Kind, Testimony, Verdict};
use crate::{Answer, Evaluator, Failure, Profile, Program, evaluators};
use educt_semantics::budget::{Budget, Limit, Meter};
use educt_semantics::coverage::Coverage;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Once};

/// The evaluators that are compared, and their budgets.
#[derive(Clone)]
pub(crate) struct Panel {
    members: Vec<Arc<dyn Evaluator>>,
    /// The members from here on are what the user is testing: only their agreement counts.
    first_tested: Option<usize>,
    /// Whether a campaign gives each slow member only its share of the programs.
    pub(crate) by_shares: bool,
    pub(crate) allowance: Allowance,
    /// The steps after which any subject is said to hang, if not the usual multiple of the reference's.
    patience: Option<u64>,
}

/// What a panel made of a program.
pub(crate) struct Examination {
    pub(crate) testimonies: Vec<Testimony>,
    pub(crate) verdict: Verdict,
    pub(crate) coverage: Coverage,
}

/// Which members take part.
#[derive(Clone, Copy)]
pub(crate) enum Attendance {
    All,
    /// Those whose share of a campaign includes the program with this index.
    Share(u64),
    /// The references, and the member at this place.
    Only(usize),
}

/// A subject always gets this many steps before it is said to hang.
const LEAST_PATIENCE: u64 = 1_000_000;

/// How much more fuel a campaign gives a reference that ran out where a subject found a value.
const REFERENCE_RETRY: u64 = 50;

/// How much less fuel a campaign gives a subject once the references have run out. It can then only
/// crash, or find a value where there may be none, and either shows early.
const ENDLESS_SAVING: u64 = 10;

impl Panel {
    pub(crate) fn new(members: Vec<Arc<dyn Evaluator>>, allowance: Allowance) -> Self {
        Self { members, first_tested: None, by_shares: true, allowance, patience: None }
    }

    /// The reference of each of `languages`, to test something against.
    pub(crate) fn references(languages: &[Language], allowance: Allowance) -> Self {
        let mut members: Vec<Arc<dyn Evaluator>> = Vec::new();
        for reference in languages.iter().map(|&language| evaluators::reference(language)) {
            if members.iter().all(|member| member.name() != reference.name()) {
                members.push(reference);
            }
        }
        Self::new(members, allowance)
    }

    /// Adds a subject without whose agreement no program counts as agreed.
    pub(crate) fn testing(mut self, subject: Arc<dyn Evaluator>) -> Self {
        self.first_tested.get_or_insert(self.members.len());
        self.members.push(subject);
        self
    }

    pub(crate) fn name(&self, member: usize) -> &str {
        self.members[member].name()
    }

    /// The features that all members take.
    pub(crate) fn profile(&self) -> Profile {
        self.members.iter().map(|member| member.profile()).fold(Profile::default(), Profile::within)
    }

    /// The same panel, quicker to give up. Many of the shrinker's edits make a program run for ever,
    /// and one that takes far longer than the program of `testimonies` is of no use anyway.
    pub(crate) fn hurried(&self, dissent: Dissent, testimonies: &[Testimony]) -> Self {
        const LEAST_FUEL: u64 = 3000;
        let heard = |t: &&Testimony| t.role == Role::Reference || t.member == dissent.member;
        let finished = |t: &&Testimony| {
            t.definite().is_some() || (t.member == dissent.member && dissent.kind != Kind::Hang)
        };
        let longest =
            testimonies.iter().filter(heard).filter(finished).map(|t| t.steps).max().unwrap_or(0);
        let fuel =
            longest.saturating_mul(if dissent.kind == Kind::Hang { 20 } else { 2 }).max(LEAST_FUEL);
        let allowance = Allowance { fuel: Fuel::Fixed(fuel), ..self.allowance };
        let mut panel = Self { allowance, patience: Some(fuel), ..self.clone() };
        if let Some(hurried) = self.members[dissent.member].hurried() {
            panel.members[dissent.member] = hurried;
        }
        panel
    }

    /// Whether `program` shows the same fault.
    pub(crate) fn reproduces(&self, program: &Program, dissent: Dissent) -> bool {
        // With no reference, a member is at fault only beside the other subjects.
        let alone = self.seats(program, Attendance::All).any(|(_, s)| s.role == Role::Reference);
        let attendance = if alone { Attendance::Only(dissent.member) } else { Attendance::All };
        matches!(self.examine(program, attendance, None).verdict, Verdict::Disagreed(d) if d == dissent)
    }

    fn seats(
        &self,
        program: &Program,
        attendance: Attendance,
    ) -> impl Iterator<Item = (usize, Standing)> {
        let seats = self.members.iter().enumerate();
        seats.filter_map(|(i, member)| Some((i, standing(&**member, program)?))).filter(
            move |(i, s)| {
                match attendance {
                    Attendance::All => true,
                    Attendance::Share(_) if !self.by_shares => true,
                    // Mixed, so that a share does not fall in step with the languages or the shards.
                    Attendance::Share(index) => {
                        crate::generate::mix(index).is_multiple_of(s.one_in)
                    }
                    Attendance::Only(member) => *i == member || s.role == Role::Reference,
                }
            },
        )
    }

    /// `stated` is the outcome that the program's file expects.
    pub(crate) fn examine(
        &self,
        program: &Program,
        attendance: Attendance,
        stated: Option<&Outcome>,
    ) -> Examination {
        let seats: Vec<_> = self.seats(program, attendance).collect();
        let has_subject = seats.iter().any(|(_, standing)| standing.role == Role::Subject);
        let mut coverage = Coverage::default();
        let mut hear = |&(member, standing): &(usize, Standing), budget| {
            let meter = Meter::new(budget);
            let answer = evaluate(&*self.members[member], program, &meter);
            coverage.extend(&meter.coverage());
            let decisive = match self.first_tested {
                Some(first) => member >= first,
                None => standing.role == Role::Subject || !has_subject,
            };
            Testimony { member, role: standing.role, decisive, answer, steps: meter.steps() }
        };
        let budget = |seat: &(usize, Standing)| self.allowance.budget_for(seat.1);
        let mut testimonies: Vec<Testimony> = Vec::with_capacity(seats.len());
        for seat @ (_, standing) in &seats {
            let mut references =
                testimonies.iter().filter(|t| t.role == Role::Reference).peekable();
            let is_endless =
                references.peek().is_some() && references.all(|t| t.definite().is_none());
            let mut budget = budget(seat);
            if is_endless && standing.role == Role::Subject && self.allowance.fuel == Fuel::Campaign
            {
                budget.fuel /= ENDLESS_SAVING;
            }
            testimonies.push(hear(seat, budget));
        }

        let has_value =
            |t: &Testimony| t.definite().is_some_and(|o| !matches!(o, Outcome::Undefined(_)));
        if self.allowance.fuel == Fuel::Campaign
            && verdict::expected(&testimonies, None).is_none()
            && testimonies.iter().any(has_value)
            && let Some(i) = testimonies.iter().position(|t| t.role == Role::Reference)
        {
            let first = budget(&seats[i]);
            testimonies[i] = hear(&seats[i], first.with_fuel(first.fuel * REFERENCE_RETRY));
        }

        let finished = testimonies.iter().filter(|t| t.role == Role::Reference && has_value(t));
        if let Some(reference_steps) = finished.map(|t| t.steps).max() {
            for (testimony, seat) in testimonies.iter_mut().zip(&seats) {
                if let Some(slowdown) = seat.1.slowdown {
                    let usual = reference_steps.saturating_mul(slowdown).max(LEAST_PATIENCE);
                    let patience = self.patience.unwrap_or(usual);
                    insist(testimony, budget(seat), patience, |budget| hear(seat, budget));
                }
            }
        }
        Examination { verdict: verdict::judge(&testimonies, stated), testimonies, coverage }
    }
}

/// Retries a subject that ran out where the reference finished, and then calls it a hang. One that
/// meets another limit first, or gives up with fuel left, stays `unknown`.
fn insist(
    testimony: &mut Testimony,
    first: Budget,
    patience: u64,
    retry: impl FnOnce(Budget) -> Testimony,
) {
    let ran_out = |t: &Testimony| matches!(t.answer, Ok(Outcome::Unknown(..)));
    let out_of_fuel = matches!(testimony.answer, Ok(Outcome::Unknown(Limit::Fuel, _)));
    if out_of_fuel && testimony.steps > 0 && first.fuel < patience {
        let mut more = first.with_fuel(patience);
        more.memory = more.memory.max(1 << 30);
        *testimony = retry(more);
    }
    if ran_out(testimony) && testimony.steps >= patience {
        testimony.answer = Err(Failure::Hang(format!("no outcome in {patience} steps")));
    }
}

thread_local! {
    /// Whether this thread's panics are caught, and the report of the last one.
    static CAUGHT: (Cell<bool>, Cell<Option<String>>) = const { (Cell::new(false), Cell::new(None)) };
}

/// Runs an evaluator. A panic becomes a failure, and is not printed.
pub(crate) fn evaluate(evaluator: &dyn Evaluator, program: &Program, meter: &Meter) -> Answer {
    static QUIETEN: Once = Once::new();
    QUIETEN.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| match CAUGHT.with(|(caught, _)| caught.get()) {
            true => {
                CAUGHT.with(|(_, report)| report.set(Some(info.to_string().replace('\n', " "))))
            }
            false => usual(info),
        }));
    });
    let outer = CAUGHT.with(|(caught, _)| caught.replace(true));
    let answer = panic::catch_unwind(AssertUnwindSafe(|| evaluator.evaluate(program, meter)));
    CAUGHT.with(|(caught, _)| caught.set(outer));
    match answer {
        Ok(Err(Failure::Exhausted(limit))) => Ok(limit.into()),
        Ok(answer) => answer,
        Err(_) => {
            let report = CAUGHT.with(|(_, report)| report.take()).unwrap_or_default();
            Err(Failure::Panic(report.trim_start_matches("panicked ").to_owned()))
        }
    }
}
