//! One shrinker for all the languages. It edits the surface tree and lets each language's check
//! refuse what is ill-formed or ill-typed, so every program that it proposes is a proper one.

mod cid;
mod clauses;
mod edit;
mod formals;
mod moves;
mod normal;

pub(crate) use edit::rebuilt;
pub(crate) use edit::replace_nth;
pub(crate) use normal::canonical;

use crate::{Profile, Program};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use moves::Effort;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::BuildHasher;

/// The smallest program found, within `profile`, for which `fails` still holds.
pub(crate) fn shrink(
    program: &Program,
    profile: &Profile,
    fails: impl FnMut(&Program) -> bool,
) -> Program {
    let mut shrinker =
        Shrinker { best: program.clone(), profile, fails, tried: FxHashSet::default() };
    for effort in [Effort::Quick, Effort::Thorough] {
        shrinker.tidy();
        while shrinker.sweep(effort) {
            shrinker.tidy();
        }
    }
    shrinker.best
}

/// The programs one step smaller than `program`, the boldest steps first.
#[cfg(any(feature = "proptest", feature = "quickcheck"))]
pub(crate) fn smaller(program: Program, profile: Profile) -> impl Iterator<Item = Program> {
    let (language, nodes, bound) =
        (program.language(), program.syntax().subterms().count(), measure(program.syntax()));
    let places = [Effort::Quick, Effort::Thorough]
        .into_iter()
        .flat_map(move |e| (0..nodes).map(move |i| (e, i)));
    places
        .flat_map(move |(effort, place)| moves::at(program.syntax(), place, effort))
        .filter(move |term| measure(term) < bound)
        .filter_map(move |term| {
            Program::closed(canonical(&term), language)
                .or_else(|_| Program::closed(term, language))
                .ok()
        })
        .filter(move |candidate| profile.admits(candidate))
}

struct Shrinker<'p, F> {
    best: Program,
    profile: &'p Profile,
    fails: F,
    /// Hashes of the programs that were refused, since many edits lead to the same one.
    tried: FxHashSet<u64>,
}

impl<F: FnMut(&Program) -> bool> Shrinker<'_, F> {
    /// Takes `term` as the new best if it is a program that fails.
    fn attempt(&mut self, term: Term) -> bool {
        let digest = FxBuildHasher.hash_one(&term);
        if self.tried.contains(&digest) {
            return false;
        }
        match Program::closed(term, self.best.language()) {
            Ok(program) if self.profile.admits(&program) && (self.fails)(&program) => {
                self.best = program;
                true
            }
            _ => !self.tried.insert(digest),
        }
    }

    /// Standard names and order make equal findings look equal, unless the fault depends on them.
    fn tidy(&mut self) {
        for tidy in [normal::pruned, normal::ordered, normal::renamed] {
            let term = tidy(self.best.syntax());
            if term != *self.best.syntax() {
                self.attempt(term);
            }
        }
    }

    /// Tries the moves at each node from the top, and says whether any helped.
    fn sweep(&mut self, effort: Effort) -> bool {
        let (mut place, mut shrunk) = (0, false);
        while place < self.best.syntax().subterms().count() {
            let current = self.best.clone();
            let bound = measure(current.syntax());
            let mut candidates = moves::at(current.syntax(), place, effort).into_iter();
            if candidates.any(|term| measure(&term) < bound && self.attempt(term)) {
                shrunk = true;
            } else {
                place += 1;
            }
        }
        shrunk
    }
}

/// What each step must lower: the nodes, then how exotic they are.
fn measure(term: &Term) -> (usize, u64) {
    let weight = |term: &Term| match &term.form {
        Form::Const(Value::Number(n)) => match n.as_i64() {
            Some(small @ (0 | 1)) => small as u64,
            Some(small @ -9..=9) => 3 + 2 * small.unsigned_abs() + u64::from(small < 0),
            _ => 24 + 2 * n.bits() + u64::from(n.is_negative()),
        },
        Form::Const(Value::Str(text)) => 5 + text.len() as u64,
        Form::Const(Value::Bool(truth)) => 3 + u64::from(*truth),
        Form::Define(head) => 8 * head.formals.len() as u64,
        Form::Switch(q) => 8 * q.len() as u64,
        Form::Op(Op::Add) => 0,
        Form::Op(Op::Sub | Op::Eq) => 1,
        _ => 2,
    };
    term.subterms().fold((0, 0), |(nodes, total), term| (nodes + 1, total + weight(term)))
}
