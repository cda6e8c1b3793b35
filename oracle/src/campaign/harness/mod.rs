//! Runs several evaluators on one program, and compares their answers.

mod load;
mod runner;

use crate::campaign::verdict::{self, Disagreement, Kind, Run, Verdict};
use crate::evaluate::builtin;
use crate::evaluate::{Budgets, EarlyTimeout, Exhibit, Fuel, Policy, Role, policy};
use crate::{Evaluator, Profile, Program};
use educt_semantics::coverage::Coverage;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use runner::Runner;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

/// The evaluators that are compared, and their budgets.
#[derive(Clone)]
pub(crate) struct Harness {
    members: Vec<Arc<dyn Evaluator>>,
    /// The members from here on are what the user is testing: only their agreement counts.
    first_tested: Option<usize>,
    /// Whether a campaign gives each slow member only its share of the programs.
    pub(crate) by_shares: bool,
    pub(crate) budgets: Budgets,
    hang_limit: HangLimit,
    /// When the campaign that it serves must end.
    deadline: Option<Instant>,
    /// Whether the programs are a campaign's, so that the user has not chosen how heavy they are.
    pub(crate) is_generated: bool,
    stand_in: StandIn,
    /// Why a member first could not be run. Copies share it, so that it is seen even if it comes
    /// while shrinking.
    trouble: Arc<OnceLock<String>>,
}

/// Each round of Cid's reference searches its whole configuration, which is too slow for a heavy
/// program. There `direct` stands in for it.
#[derive(Clone, Copy)]
struct StandIn {
    member: usize,
    /// Whether it is a member only for this.
    is_extra: bool,
    /// Whether it stands in on every program, as it must while a heavy one shrinks.
    is_always: bool,
}

/// The steps after which a subject is said to hang.
#[derive(Clone, Copy)]
enum HangLimit {
    /// The multiple of the reference's steps that its policy allows.
    Full,
    /// A tenth of that multiple, which is enough to suspect a hang.
    Brief,
    Fixed(u64),
}

/// What a harness made of a program.
pub(crate) struct Comparison {
    pub(crate) runs: Vec<Run>,
    pub(crate) verdict: Verdict,
    pub(crate) coverage: Coverage,
    /// Whether the user's subject ran out of time, stack or memory on a program that excuses that.
    pub(crate) overwhelmed: bool,
}

impl Comparison {
    /// Whether the only evidence of a fault is a time-out.
    pub(crate) fn timed_out(&self) -> bool {
        let Verdict::Disagreed(disagreement) = self.verdict else { return false };
        self.runs.iter().any(|t| t.member == disagreement.member && t.timed_out())
    }
}

/// Which members take part.
#[derive(Clone, Copy)]
pub(crate) enum Selection {
    All,
    /// Those whose share of a campaign includes the program with this index.
    Share(u64),
    /// The references, and the member at this place.
    Only(usize),
    /// The same on a generated program whose run is long, and all on any other.
    Beside(usize),
}

impl Harness {
    pub(crate) fn new(mut members: Vec<Arc<dyn Evaluator>>, budgets: Budgets) -> Self {
        let direct = members.iter().position(|member| member.name() == builtin::Direct.name());
        let (member, is_extra) = (direct.unwrap_or(members.len()), direct.is_none());
        if is_extra {
            members.push(Arc::new(builtin::Direct));
        }
        Self {
            members,
            first_tested: None,
            by_shares: true,
            budgets,
            hang_limit: HangLimit::Full,
            deadline: None,
            is_generated: false,
            stand_in: StandIn { member, is_extra, is_always: false },
            trouble: Arc::default(),
        }
    }

    /// The same harness, with no trouble so far.
    pub(crate) fn afresh(&self) -> Self {
        Self { trouble: Arc::default(), ..self.clone() }
    }

    /// Once there is any, no verdict of this harness counts.
    pub(crate) fn trouble(&self) -> Option<&str> {
        self.trouble.get().map(String::as_str)
    }

    /// The reference of each of `languages`, to test something against.
    pub(crate) fn references(languages: &[Language], budgets: Budgets) -> Self {
        let mut members: Vec<Arc<dyn Evaluator>> = Vec::new();
        for reference in languages.iter().map(|&language| builtin::reference(language)) {
            if members.iter().all(|member| member.name() != reference.name()) {
                members.push(reference);
            }
        }
        Self::new(members, budgets)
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

    /// All that a member prints on `program`, if it is a command.
    pub(crate) fn transcript(&self, member: usize, program: &Program) -> Option<String> {
        self.members[member].transcript(program)
    }

    /// The same harness, whose commands are given up on earlier.
    pub(crate) fn timed_early(&self, cause: EarlyTimeout) -> Self {
        let early =
            |member: &Arc<dyn Evaluator>| member.timed_early(cause).unwrap_or(member.clone());
        Self { members: self.members.iter().map(early).collect(), ..self.clone() }
    }

    /// The same harness, whose members are all given up on at `end`.
    pub(crate) fn until(&self, end: Instant) -> Self {
        Self { deadline: Some(end), ..self.timed_early(EarlyTimeout::Deadline(end)) }
    }

    /// The option that would have kept a campaign from giving a user's subject `program`, if that
    /// is past an ordinary size.
    pub(crate) fn bound_below(&self, member: usize, program: &Program) -> Option<String> {
        let is_users = self.first_tested.is_some_and(|first| member >= first);
        (self.is_generated && is_users).then(|| load::bound_below(program))?
    }

    /// The features that all members take.
    pub(crate) fn profile(&self) -> Profile {
        self.members.iter().map(|member| member.profile()).fold(Profile::default(), Profile::within)
    }

    /// The same harness, whose hangs are only suspicions.
    pub(crate) fn suspecting(&self) -> Self {
        Self { hang_limit: HangLimit::Brief, ..self.clone() }
    }

    /// The same harness, quicker to give up. Many of the shrinker's edits make a program run for ever,
    /// and one that takes far longer than the program of `runs` is of no use anyway.
    pub(crate) fn for_shrinking(&self, disagreement: Disagreement, runs: &[Run]) -> Self {
        const LEAST_FUEL: u64 = 3000;
        let stands_in = |t: &Run| t.member == self.stand_in.member && t.role == Role::Reference;
        let stand_in = StandIn { is_always: runs.iter().any(stands_in), ..self.stand_in };
        let sets_outcome =
            |t: &Run| if stand_in.is_always { stands_in(t) } else { t.role == Role::Reference };
        let ran = |t: &&Run| sets_outcome(t) || t.member == disagreement.member;
        let finished = |t: &&Run| {
            t.definite().is_some()
                || (t.member == disagreement.member && disagreement.kind != Kind::Hang)
        };
        let longest = runs.iter().filter(ran).filter(finished).map(|t| t.steps).max().unwrap_or(0);
        let fuel = longest
            .saturating_mul(if disagreement.kind == Kind::Hang { 20 } else { 2 })
            .max(LEAST_FUEL);
        let budgets = Budgets { fuel: Fuel::Fixed(fuel), ..self.budgets };
        let mut harness =
            Self { budgets, hang_limit: HangLimit::Fixed(fuel), stand_in, ..self.clone() };
        if let Some(timed_early) =
            self.members[disagreement.member].timed_early(EarlyTimeout::Shrinking)
        {
            harness.members[disagreement.member] = timed_early;
        }
        harness
    }

    /// Whether `program` shows the same fault.
    pub(crate) fn reproduces(&self, program: &Program, disagreement: Disagreement) -> bool {
        // With no reference, a member is at fault only beside the other subjects.
        let alone = self.entrants(program, Selection::All).any(|(_, s)| s.role == Role::Reference);
        let selection = if alone { Selection::Only(disagreement.member) } else { Selection::All };
        matches!(self.compare(program, selection, None).verdict, Verdict::Disagreed(d) if d == disagreement)
    }

    fn entrants(
        &self,
        program: &Program,
        selection: Selection,
    ) -> impl Iterator<Item = (usize, Policy)> {
        let StandIn { member: stand_in, is_extra, .. } = self.stand_in;
        let entrants =
            self.members.iter().enumerate().filter(move |(i, _)| !is_extra || *i != stand_in);
        entrants.filter_map(|(i, member)| Some((i, policy(&**member, program)?))).filter(
            move |(i, s)| {
                match selection {
                    Selection::All | Selection::Beside(_) => true,
                    Selection::Share(_) if !self.by_shares => true,
                    // Mixed, so that a share does not fall in step with the languages or the shards.
                    Selection::Share(index) => crate::generate::mix(index).is_multiple_of(s.one_in),
                    Selection::Only(member) => *i == member || s.role == Role::Reference,
                }
            },
        )
    }

    /// Compares a user's own program, whose file may state its outcome. A time-out must repeat.
    pub(crate) fn compare_file(&self, program: &Program, stated: Option<&Outcome>) -> Comparison {
        let compare = |harness: &Self| match harness.compare(program, Selection::All, stated) {
            first if first.timed_out() => harness.compare(program, Selection::All, stated),
            first => first,
        };
        if stated.is_some_and(Outcome::is_definite)
            && self.budgets.fuel == Fuel::Ample
            && self.by_shares
        {
            let budgets = Budgets { fuel: Fuel::Stated, ..self.budgets };
            let brief = compare(&Self { budgets, ..self.clone() });
            let has_reference = verdict::expected(&brief.runs, None).is_some();
            if has_reference || matches!(brief.verdict, Verdict::Agreed) {
                return brief;
            }
        }
        compare(self)
    }

    /// `stated` is the outcome that the program's file expects.
    pub(crate) fn compare(
        &self,
        program: &Program,
        selection: Selection,
        stated: Option<&Outcome>,
    ) -> Comparison {
        Runner::new(self, program, selection).conclude(stated)
    }
}
