//! Runs a panel of evaluators on one program.

mod hearing;
mod panics;

pub(crate) use panics::{caught, evaluate};

use crate::evaluator::{Allowance, Exhibit, Fuel, Haste, Role, Standing, standing};
use crate::verdict::{self, Dissent, Kind, Testimony, Verdict};
use crate::{Evaluator, Profile, Program, evaluators};
use educt_semantics::coverage::Coverage;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use hearing::Hearing;
use std::sync::{Arc, OnceLock};

/// The evaluators that are compared, and their budgets.
#[derive(Clone)]
pub(crate) struct Panel {
    members: Vec<Arc<dyn Evaluator>>,
    /// The members from here on are what the user is testing: only their agreement counts.
    first_tested: Option<usize>,
    /// Whether a campaign gives each slow member only its share of the programs.
    pub(crate) by_shares: bool,
    pub(crate) allowance: Allowance,
    patience: Patience,
    /// Why a member first could not be run. Copies share it, so that it is seen even if it comes
    /// while shrinking.
    trouble: Arc<OnceLock<String>>,
}

/// The steps after which a subject is said to hang.
#[derive(Clone, Copy)]
enum Patience {
    /// The multiple of the reference's steps that its standing allows.
    Full,
    /// A tenth of that multiple, which is enough to suspect a hang.
    Brief,
    Fixed(u64),
}

/// What a panel made of a program.
pub(crate) struct Examination {
    pub(crate) testimonies: Vec<Testimony>,
    pub(crate) verdict: Verdict,
    pub(crate) coverage: Coverage,
}

impl Examination {
    /// Whether the only evidence of a fault is a time-out.
    pub(crate) fn timed_out(&self) -> bool {
        let Verdict::Disagreed(dissent) = self.verdict else { return false };
        self.testimonies.iter().any(|t| t.member == dissent.member && t.timed_out())
    }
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

impl Panel {
    pub(crate) fn new(members: Vec<Arc<dyn Evaluator>>, allowance: Allowance) -> Self {
        let (patience, trouble) = (Patience::Full, Arc::default());
        Self { members, first_tested: None, by_shares: true, allowance, patience, trouble }
    }

    /// The same panel, with no trouble so far.
    pub(crate) fn afresh(&self) -> Self {
        Self { trouble: Arc::default(), ..self.clone() }
    }

    /// Once there is any, no verdict of this panel counts.
    pub(crate) fn trouble(&self) -> Option<&str> {
        self.trouble.get().map(String::as_str)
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

    /// The texts that show what a member made of `program`.
    pub(crate) fn exhibits(&self, member: usize, program: &Program) -> Vec<Exhibit> {
        self.members[member].exhibits(program)
    }

    /// The features that all members take.
    pub(crate) fn profile(&self) -> Profile {
        self.members.iter().map(|member| member.profile()).fold(Profile::default(), Profile::within)
    }

    /// The same panel, whose hangs are only suspicions.
    pub(crate) fn wary(&self) -> Self {
        Self { patience: Patience::Brief, ..self.clone() }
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
        let mut panel = Self { allowance, patience: Patience::Fixed(fuel), ..self.clone() };
        if let Some(hurried) = self.members[dissent.member].hurried(Haste::Shrinking) {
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

    /// Examines a user's own program, whose file may state its outcome. A time-out must repeat.
    pub(crate) fn examine_file(&self, program: &Program, stated: Option<&Outcome>) -> Examination {
        let examine = |panel: &Self| match panel.examine(program, Attendance::All, stated) {
            first if first.timed_out() => panel.examine(program, Attendance::All, stated),
            first => first,
        };
        if stated.is_some_and(Outcome::is_definite)
            && self.allowance.fuel == Fuel::Ample
            && self.by_shares
        {
            let allowance = Allowance { fuel: Fuel::Stated, ..self.allowance };
            let brief = examine(&Self { allowance, ..self.clone() });
            let has_reference = verdict::expected(&brief.testimonies, None).is_some();
            if has_reference || matches!(brief.verdict, Verdict::Agreed) {
                return brief;
            }
        }
        examine(self)
    }

    /// `stated` is the outcome that the program's file expects.
    pub(crate) fn examine(
        &self,
        program: &Program,
        attendance: Attendance,
        stated: Option<&Outcome>,
    ) -> Examination {
        Hearing::new(self, program, self.seats(program, attendance).collect()).conclude(stated)
    }
}
