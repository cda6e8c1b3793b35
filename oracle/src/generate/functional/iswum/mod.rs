//! A generator of Iswum programs.
//!
//! It works down from the subject, and defines a variable when it first wants one, in any
//! where-clause that is still open. A body sees only finished definitions, so the program ends. The
//! only cycles are the recursions of [`definitions`], which count down.

mod definitions;
mod expressions;
mod shadowing;

use super::supply::Supply;
use super::types::{Signature, Variable};
use crate::generate::Choices;
use crate::generate::ground::Ground;
use crate::generate::swarm::{Sort, Swarm};
use crate::{Feature, Profile};
use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Term};
use std::rc::Rc;

/// How deep definitions are started inside one another.
const MOST_UNFINISHED: usize = 9;

struct Generator<'c, 'u, 'b> {
    choices: &'c mut Choices<'u, 'b>,
    swarm: Swarm,
    /// The scopes around the expression that is being written, outermost first.
    scopes: Vec<Scope>,
    /// The deepest level that a function's body may have.
    deepest: usize,
    /// Whether some function has reached that level.
    reached: bool,
    /// Whether functions may use nullary globals, which FUN0 cannot translate.
    open_functions: bool,
    supply: Supply,
    /// About how many steps the calls in the present definition take so far.
    work: usize,
}

/// A where-clause, with the formals of the function whose body it is.
#[derive(Default)]
struct Scope {
    /// How many functions enclose it.
    level: usize,
    /// The formals and the finished definitions.
    variables: Vec<Variable>,
    definitions: Vec<Term>,
    recursion: Option<Recursion>,
}

/// The call that a recursive function may make, from its own body or from any level inside it.
#[derive(Clone)]
struct Recursion {
    callee: Name,
    signature: Rc<Signature>,
    /// The formal that counts down.
    counter: Name,
    calls_left: usize,
}

pub(in crate::generate) fn program(choices: &mut Choices<'_, '_>, profile: &Profile) -> Term {
    let mut swarm = Swarm::draw(choices, profile);
    // Nullary globals are what this language is about.
    if profile.has(Feature::Globals) && choices.chance(4, 5) {
        swarm.profile = swarm.profile.with(Feature::Globals);
    }
    if choices.chance(1, 2) {
        swarm.profile = swarm.profile.without(Feature::LooseClauses);
    }
    let deepest =
        choices.weighted(&[(2, 0), (8, 1), (18, 2), (22, 3), (16, 4), (16, 5), (11, 6), (7, 7)]);
    let mut generator = Generator {
        deepest: if profile.max_order == Some(0) { 0 } else { deepest },
        reached: false,
        open_functions: choices.chance(7, 8),
        supply: Supply::new(choices.between(20, 130), MOST_UNFINISHED),
        choices,
        swarm,
        scopes: Vec::new(),
        work: 0,
    };
    let mut main = generator.clause(Scope::default(), Generator::subject);
    if swarm.has(Feature::ReusedNames) {
        shadowing::reuse_names(&mut main, choices);
    }
    Term::new(Form::Program, [main])
}

impl Generator<'_, '_, '_> {
    /// An expression whose value depends on each of several calls.
    fn subject(&mut self) -> Term {
        const MOST_PARTS: usize = 6;
        let sort = self.swarm.sort(self.choices);
        let mut subject = self.part(sort);
        for part in 1..MOST_PARTS {
            if !self.supply.has_nodes() && part > 1 {
                break;
            }
            // A second call of a function is what tells its worlds apart.
            let again = self.choices.chance(1, 2) || !self.supply.has_nodes();
            let known = again.then(|| self.variable(|ty| ty.order() > 0)).flatten();
            subject = match known {
                Some(function) => self.needing(subject, sort, function),
                None => {
                    let extra = self.part(Sort::Int);
                    self.depending_on(subject, sort, extra, Sort::Int)
                }
            };
        }
        if self.deepest > 0 && self.choices.chance(1, 8) {
            // Nothing calls this one.
            self.function(sort);
        }
        subject
    }

    fn part(&mut self, sort: Sort) -> Term {
        if self.deepest == 0 {
            return self.term(sort, 16);
        }
        let function = self.function(sort);
        self.usage(function, 6)
    }

    /// `subject` in a new scope, with the definitions that it made there.
    fn clause(&mut self, scope: Scope, subject: impl FnOnce(&mut Self) -> Term) -> Term {
        self.scopes.push(scope);
        let subject = subject(self);
        let mut operands = self.scopes.pop().map(|scope| scope.definitions).unwrap_or_default();
        if operands.is_empty() {
            return subject;
        }
        self.choices.shuffle(&mut operands);
        operands.insert(0, subject);
        Term::new(Form::Where, operands)
    }

    /// The same in a scope that has no formals.
    fn inner_clause(&mut self, subject: impl FnOnce(&mut Self) -> Term) -> Term {
        self.clause(Scope { level: self.level(), ..Scope::default() }, subject)
    }

    fn level(&self) -> usize {
        self.scopes.last().map_or(0, |scope| scope.level)
    }

    fn innermost(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the program's own scope is open")
    }

    /// Whether an expression here may use the nullary variables of `scope`.
    fn sees_values_of(&self, scope: &Scope) -> bool {
        self.open_functions || scope.level == self.level()
    }
}
