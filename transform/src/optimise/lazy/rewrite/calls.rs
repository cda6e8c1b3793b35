//! Inlines a call, or turns it to a copy of its function that knows the closures among the
//! arguments. A copy of `apply` is one arm of it, which is how a call becomes known.

use super::super::{Optimisation, Pass};
use super::locals::Lets;
use super::{Fact, Job, Rewriter};
use crate::translate::generalised::core::{Arm, Definition, Expr, innermost};
use educt_semantics::diagnostic::Origin;
use educt_semantics::haskell::types::Con;
use educt_semantics::names::Var;
use recursive::recursive;
use rustc_hash::FxHashSet;

/// The most nodes of a function that is inlined at every call.
pub(super) const SMALL: usize = 40;

/// A copy knows at most this many closures of one argument. A continuation can grow without end.
const MOST_CLOSURES: usize = 4;

/// The most calls inside one another that are unfolded to find out what function they give.
const DEEPEST_UNFOLDING: usize = 6;

/// What a copy knows of an argument. It has a formal for each `Any`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    Any,
    Closure(Con, Vec<Pattern>),
    /// The global that is this constant closure.
    Constant(Var),
    /// A call of the function at this place, which gives a closure. There is a formal for each argument.
    Call(usize),
}

impl<'p> Rewriter<'p> {
    pub(super) fn definition(&mut self, Job { name, place, patterns }: Job) -> Definition {
        let (old, mut formals, mut lets) =
            (&self.program.definitions[place], Vec::new(), Lets::default());
        if let [Pattern::Call(giver), ref others @ ..] = patterns[..] {
            let body = self.applied_call(place, giver, others, &mut formals);
            return Definition { name, formals, body };
        }
        for (&x, pattern) in old.formals.iter().zip(&patterns) {
            let value = self.rebuilt(x, pattern, &mut formals);
            self.bind(x, value, &mut lets);
        }
        if formals.is_empty() && !old.formals.is_empty() {
            formals.push(self.names.fresh("unit"));
        }
        let body = match &old.body {
            // A global needs no second name.
            Expr::Construct(k, fields) if formals.is_empty() => {
                Expr::Construct(*k, self.all(fields).into())
            }
            body => self.expression(body),
        };
        Definition { name, formals, body: lets.around(body) }
    }

    /// The arms of the definition at `place`, if it is an `apply`.
    pub(super) fn applier(&self, place: usize) -> Option<&'p [Arm]> {
        let Definition { formals, body, .. } = &self.program.definitions[place];
        let Expr::Case(e, arms) = body else { return None };
        let examines_first = matches!(**e, Expr::Var(x) if formals.first() == Some(&x));
        (examines_first && self.is_closure(arms.first()?.constructor?)).then_some(arms)
    }

    /// The new arguments of a call of the definition at `place`.
    pub(super) fn arguments(&mut self, place: usize, old: &'p [Expr], depth: usize) -> Vec<Expr> {
        match old {
            [f, others @ ..] if self.pass == Pass::Specialise && self.applier(place).is_some() => {
                [self.function(f, depth)].into_iter().chain(self.all(others)).collect()
            }
            _ => self.all(old),
        }
    }

    /// An expression that is applied. If it applies a small known closure itself, that is unfolded,
    /// since it often builds the next closure: a chain of binds is then resolved in one pass.
    #[recursive]
    pub(super) fn function(&mut self, e: &'p Expr, depth: usize) -> Expr {
        let Expr::Call(f, arguments, origin) = e else { return self.expression(e) };
        let (place, origin) = (self.places[f], innermost(*origin, self.origin));
        let (mut arguments, mut lets) = (self.arguments(place, arguments, depth), Lets::default());
        arguments[0] = lets.peel(arguments[0].take(), |e| self.builds_closure(e));
        let known = self.closure(&arguments[0]).filter(|_| depth < DEEPEST_UNFOLDING);
        let unfolded = known.and_then(|(k, fields)| {
            let arm = self.applier(place)?.iter().find(|arm| arm.constructor == Some(k))?;
            let size = arm.body.parts().take(SMALL + 1).count();
            let formals = &self.program.definitions[place].formals;
            let fits = size <= SMALL.min(self.allowance) && !arm.body.mentions(formals[0]);
            fits.then(|| (arm, formals, fields.to_vec(), size))
        });
        let Some((arm, formals, fields, size)) = unfolded else {
            return lets.around(self.call(place, arguments, origin));
        };
        self.meter.fire(Optimisation::Unfold);
        self.allowance -= size;
        // This very arm may be the one that is being read.
        let mut bound = FxHashSet::from_iter(formals.iter().chain(&arm.fields).copied());
        arm.body.parts().for_each(|part| part.binders(&mut bound));
        let outer = Vec::from_iter(bound.iter().filter_map(|x| self.values.remove_entry(x)));
        let given = arm.fields.iter().zip(fields).chain(formals.iter().zip(arguments).skip(1));
        given.for_each(|(&x, e)| self.bind(x, e, &mut lets));
        let body = self.function(&arm.body, depth + 1);
        self.values.extend(outer);
        lets.around(body)
    }

    /// A call of the old definition at `place` on new arguments.
    pub(super) fn call(&mut self, place: usize, mut arguments: Vec<Expr>, origin: Origin) -> Expr {
        let (callee, mut lets) = (&self.program.definitions[place], Lets::default());
        if self.pass == Pass::Inline && self.inlines(place) {
            callee.formals.iter().zip(arguments).for_each(|(&x, e)| self.bind(x, e, &mut lets));
            let outer = std::mem::replace(&mut self.origin, origin);
            let body = self.expression(&callee.body);
            self.origin = outer;
            return lets.around(body);
        }
        if self.pass == Pass::Specialise {
            arguments.iter_mut().for_each(|e| *e = lets.peel(e.take(), |e| self.builds_closure(e)));
            let applies = self.applier(place).is_some();
            if applies && let Some(e) = self.applied_case(place, &mut arguments, origin) {
                return lets.around(e);
            }
            let pattern = |(i, e)| self.pattern(e, applies && i == 0, &mut 0);
            let patterns = Vec::from_iter(arguments.iter().enumerate().map(pattern));
            if let Some(copy) = self.copy(place, &patterns) {
                let mut parts = Vec::new();
                arguments
                    .into_iter()
                    .zip(&patterns)
                    .for_each(|(e, p)| self.take_apart(e, p, &mut parts));
                // With no formals it would be a global, and would keep its value for good.
                if parts.is_empty() {
                    parts.push(Expr::Construct(Con::UNIT, [].into()));
                }
                return lets.around(Expr::Call(copy, parts.into(), origin));
            }
        }
        self.want(place);
        lets.around(Expr::Call(callee.name, arguments.into(), origin))
    }

    fn inlines(&mut self, place: usize) -> bool {
        let is_only_call = self.graph.uses(place) == 1;
        let inlines = (is_only_call || self.sizes[place] <= SMALL)
            && !self.graph.closes_cycle(place)
            && self.afford(place);
        if inlines {
            self.meter.fire(if is_only_call {
                Optimisation::InlineOnce
            } else {
                Optimisation::InlineSmall
            });
        }
        inlines
    }

    /// The closure that `e` is known to be.
    pub(super) fn closure<'a>(&'a self, e: &'a Expr) -> Option<(Con, &'a [Expr])> {
        let (k, fields) = match e {
            Expr::Construct(k, fields) => (*k, fields.as_slice()),
            Expr::Var(x) if let Some(Fact::Data(k, fields)) = self.facts.get(x) => {
                (*k, fields.as_slice())
            }
            _ => return None,
        };
        self.is_closure(k).then_some((k, fields))
    }

    /// Only in a function that `is_applied` at once is a call worth knowing.
    fn pattern(&self, e: &Expr, is_applied: bool, closures: &mut usize) -> Pattern {
        if is_applied && let Some(giver) = self.giver(e) {
            return Pattern::Call(giver);
        }
        if let Expr::Var(x) = *e
            && self.constants.has(x)
        {
            return Pattern::Constant(x);
        }
        let Some((k, fields)) = self.closure(e).filter(|_| *closures < MOST_CLOSURES) else {
            return Pattern::Any;
        };
        *closures += 1;
        if *closures > 1 {
            self.meter.fire(Optimisation::NestedClosure);
        }
        Pattern::Closure(k, fields.iter().map(|e| self.pattern(e, is_applied, closures)).collect())
    }

    /// The copy for these patterns, if they say anything and it can be afforded.
    fn copy(&mut self, place: usize, patterns: &[Pattern]) -> Option<Var> {
        patterns.iter().find(|&pattern| *pattern != Pattern::Any)?;
        // It would have every arm of `apply`, for the sake of the few that call their argument.
        if patterns[0] == Pattern::Any && self.applier(place).is_some() {
            return None;
        }
        let key = (place, patterns.to_vec());
        if let Some(&copy) = self.copies.get(&key) {
            return Some(copy);
        }
        let k = match patterns[0] {
            Pattern::Any | Pattern::Call(_) => None,
            Pattern::Closure(k, _) => Some(k),
            Pattern::Constant(x) => self.closure(&Expr::Var(x)).map(|(k, _)| k),
        };
        // A copy of `apply` has only one of its arms.
        let arm = self
            .applier(place)
            .and_then(|arms| arms.iter().find(|arm| k.is_some() && arm.constructor == k));
        let size = match (&patterns[0], arm) {
            (&Pattern::Call(giver), _) => self.sizes[giver],
            (_, Some(arm)) => arm.body.parts().count(),
            (_, None) => self.sizes[place],
        };
        self.allowance = self.allowance.checked_sub(size)?;
        self.meter.fire(Optimisation::CopyFunction);
        let name = self.fresh(self.program.definitions[place].name);
        self.jobs.push_back(Job { name, place, patterns: key.1.clone() });
        self.copies.insert(key, name);
        Some(name)
    }

    /// Appends what `e` has for each `Any`.
    fn take_apart(&self, e: Expr, pattern: &Pattern, parts: &mut Vec<Expr>) {
        let patterns = match pattern {
            Pattern::Any => return parts.push(e),
            Pattern::Constant(_) => return,
            Pattern::Call(_) => {
                let Expr::Call(_, arguments, _) = e else {
                    unreachable!("the pattern was made from it")
                };
                return parts.extend(arguments);
            }
            Pattern::Closure(_, patterns) => patterns,
        };
        let fields = match e {
            Expr::Construct(_, fields) => Vec::from_iter(fields),
            e => self.closure(&e).expect("the pattern was made from it").1.to_vec(),
        };
        fields.into_iter().zip(patterns).for_each(|(e, p)| self.take_apart(e, p, parts));
    }

    /// The argument again, from a new formal for each `Any`.
    pub(super) fn rebuilt(&mut self, like: Var, pattern: &Pattern, formals: &mut Vec<Var>) -> Expr {
        match *pattern {
            Pattern::Any => {
                let x = self.fresh(like);
                formals.push(x);
                Expr::Var(x)
            }
            Pattern::Constant(x) => Expr::Var(x),
            Pattern::Closure(k, ref patterns) => Expr::Construct(
                k,
                patterns.iter().map(|p| self.rebuilt(like, p, formals)).collect(),
            ),
            Pattern::Call(giver) => {
                let Definition { name, formals: own, .. } = &self.program.definitions[giver];
                let arguments = own.iter().map(|&x| self.rebuilt(x, &Pattern::Any, formals));
                Expr::Call(*name, arguments.collect(), Origin::default())
            }
        }
    }
}
