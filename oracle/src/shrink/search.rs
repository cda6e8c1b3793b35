//! The best program so far, and the testing of candidates against it.

use super::Effort;
use super::measure::{Measure, shape};
use super::normal::{self, Pruning};
use crate::message::panics::caught;
use crate::{Profile, Program};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::Term;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::BuildHasher;
use std::mem::{Discriminant, discriminant};
use std::sync::Mutex;
use std::thread;

/// What the reference may spend on the program that is given.
const FIRST_FUEL: u64 = 4_000_000;
/// What it may spend on a candidate, beyond twice its steps on the best program.
const SPARE_FUEL: u64 = 3000;
/// A run of the subject is taken to cost as much as building this many nodes of candidates.
const NODES_PER_RUN: usize = 4000;
/// A cut that has failed twice seldom succeeds with other constants or operators.
const TRIES_PER_SHAPE: u8 = 2;
/// A job runs the user's evaluator, which may recurse as deeply as the program does.
const STACK_BYTES: usize = 256 << 20;

pub(super) struct Search<'a> {
    best: Program,
    measure: Measure,
    meaning: Meaning,
    /// What the bold cuts may drop unasked.
    pub(super) pruning: Pruning,
    profile: &'a Profile,
    effort: &'a Effort<'a>,
    fails: &'a (dyn Fn(&Program) -> bool + Sync),
    /// Hashes of the candidates so far, since many edits lead to the same one.
    tried: FxHashSet<u64>,
}

/// What the reference makes of a program.
#[derive(Clone, Copy)]
struct Meaning {
    /// The kind of its outcome, if that is definite.
    kind: Option<Discriminant<Outcome>>,
    steps: u64,
}

impl Meaning {
    fn of(program: &Program, fuel: u64) -> Self {
        let meter = Meter::new(Budget::default().with_fuel(fuel));
        let outcome = program.quick_meaning(&meter);
        let kind = outcome.is_definite().then(|| discriminant(&outcome));
        Self { kind, steps: kind.map_or(0, |_| meter.steps()) }
    }
}

/// Which candidates are worth a run of the subject.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Admit {
    /// Smaller ones with the same kind of outcome. A fault seldom outlives a change of kind, and
    /// the reference tells that far more cheaply than the subject.
    Alike,
    /// Smaller ones with another definite kind of outcome.
    Unlike,
    /// Those of any size.
    Tidied,
}

/// A candidate that is worth a run.
struct Trial<T> {
    /// Its place among the new candidates.
    turn: usize,
    tag: T,
    program: Program,
    meaning: Meaning,
}

/// The candidates of one call of [`Search::first`], which the jobs take in turn.
struct Queue<I, T> {
    candidates: I,
    /// The nodes that may still be spent on candidates.
    patience: usize,
    digests: Vec<u64>,
    tried: FxHashSet<u64>,
    winner: Option<Trial<T>>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        program: &Program,
        profile: &'a Profile,
        effort: &'a Effort<'a>,
        fails: &'a (dyn Fn(&Program) -> bool + Sync),
    ) -> Self {
        Self {
            best: program.clone(),
            measure: Measure::of(program.syntax()),
            meaning: Meaning::of(program, FIRST_FUEL),
            pruning: Pruning::Nothing,
            profile,
            effort,
            fails,
            tried: FxHashSet::default(),
        }
    }

    pub(super) fn best(&self) -> Program {
        self.best.clone()
    }

    pub(super) fn measure(&self) -> Measure {
        self.measure.clone()
    }

    /// Enough for the reference to finish the best program, and a candidate like it.
    pub(super) fn fuel(&self) -> u64 {
        2 * self.meaning.steps + SPARE_FUEL
    }

    pub(super) fn is_stopped(&self) -> bool {
        (self.effort.stop)()
    }

    /// Whether the best program is now `term`, which need be no smaller.
    pub(super) fn adopt(&mut self, term: Term) -> bool {
        term == *self.best.syntax()
            || self.first(Admit::Tidied, 1, [((), term)].into_iter()).is_some()
    }

    /// [`Search::first`] for bold cuts, which leave unused definitions behind them.
    pub(super) fn first_cut<T: Send>(
        &mut self,
        runs: usize,
        candidates: impl Iterator<Item = (T, Term)> + Send,
    ) -> Option<T> {
        let pruning = self.pruning;
        let pruned = candidates.map(|(tag, term)| (tag, normal::pruned_of(term, pruning)));
        self.first(Admit::Alike, runs, pruned)
    }

    /// Takes the first of `candidates` that fails as the new best, and gives its tag. It gives up
    /// after about `runs` runs. Further jobs only run ahead, and what they did past the first
    /// success is forgotten, so their number changes nothing.
    pub(super) fn first<T: Send>(
        &mut self,
        admit: Admit,
        runs: usize,
        candidates: impl Iterator<Item = (T, Term)> + Send,
    ) -> Option<T> {
        let (tried, patience) = (std::mem::take(&mut self.tried), runs * NODES_PER_RUN);
        let queue =
            Mutex::new(Queue { candidates, patience, digests: Vec::new(), tried, winner: None });
        // A lock is poisoned only by a panic, which the scope passes on.
        let next = || self.next(&mut *queue.lock().ok()?, admit);
        let run = |trial: Trial<T>| {
            if (self.fails)(&trial.program)
                && let Ok(mut queue) = queue.lock()
                && queue.winner.as_ref().is_none_or(|winner| trial.turn < winner.turn)
            {
                queue.winner = Some(trial);
            }
        };
        let work = || std::iter::from_fn(&next).for_each(&run);
        if let Some(trial) = next() {
            thread::scope(|scope| {
                for _ in 1..self.effort.jobs.min(runs) {
                    // If no thread can be had, the others do its share.
                    _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
                }
                run(trial);
                work();
            });
        }
        let Queue { digests, tried, winner, .. } = queue.into_inner().ok()?;
        self.tried = tried;
        let Trial { turn, tag, program, meaning } = winner?;
        digests[turn..].iter().for_each(|digest| _ = self.tried.remove(digest));
        (self.measure, self.best, self.meaning) = (Measure::of(program.syntax()), program, meaning);
        Some(tag)
    }

    fn next<T>(
        &self,
        queue: &mut Queue<impl Iterator<Item = (T, Term)>, T>,
        admit: Admit,
    ) -> Option<Trial<T>> {
        while queue.winner.is_none() && queue.patience > 0 && !self.is_stopped() {
            let (tag, term) = queue.candidates.next()?;
            let building = self.measure.nodes.min(NODES_PER_RUN / 4);
            queue.patience = queue.patience.saturating_sub(building);
            let measure = Measure::of(&term);
            if admit != Admit::Tidied && measure >= self.measure {
                continue;
            }
            let digest = FxBuildHasher.hash_one((&term, admit == Admit::Unlike));
            let is_cut = admit == Admit::Alike && measure.nodes < self.measure.nodes;
            let shape = if is_cut { shape(&term) } else { digest };
            let mut tries = (1..=TRIES_PER_SHAPE).map(|n| FxBuildHasher.hash_one((shape, n)));
            let Some(slot) = tries.find(|slot| !queue.tried.contains(slot)) else { continue };
            let turn = queue.digests.len();
            if !queue.tried.insert(digest) {
                continue;
            }
            queue.digests.push(digest);
            if let Some((program, meaning)) = self.vetted(term, admit) {
                queue.tried.insert(slot);
                queue.digests.push(slot);
                queue.patience = queue.patience.saturating_sub(NODES_PER_RUN - building);
                return Some(Trial { turn, tag, program, meaning });
            }
        }
        None
    }

    fn vetted(&self, term: Term, admit: Admit) -> Option<(Program, Meaning)> {
        let program = Program::closed(term, self.best.language()).ok()?;
        let meaning = Meaning::of(&program, self.fuel());
        let is_alike = self.meaning.kind.is_none() || meaning.kind == self.meaning.kind;
        let is_wanted = match admit {
            Admit::Alike | Admit::Tidied => is_alike,
            Admit::Unlike => !is_alike && meaning.kind.is_some(),
        };
        // Admission may use a translation, which may be what is at fault.
        let is_admitted = || caught(|| self.profile.admits(&program)).unwrap_or(false);
        (is_wanted && is_admitted() && !self.is_stopped()).then_some((program, meaning))
    }
}
