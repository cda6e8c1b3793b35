//! Inlines a call, or turns it to a copy of its function that knows the closures among the
//! arguments. A copy of `apply` is one arm of it, which is how a call becomes known.

use super::super::{Optimisation, Pass};
use super::locals::Lets;
use super::{Fact, Job, Rewriter};
use crate::translate::generalised::core::{Definition, Expr};
use educt_semantics::diagnostic::Origin;
use educt_semantics::haskell::types::Con;
use educt_semantics::names::Var;

/// The most nodes of a function that is inlined at every call.
const SMALL: usize = 40;

/// A copy knows at most this many closures of one argument. A continuation can grow without end.
const MOST_CLOSURES: usize = 4;

/// What a copy knows of an argument. It has a formal for each `Any`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    Any,
    Closure(Con, Vec<Pattern>),
}

impl<'p> Rewriter<'p> {
    pub(super) fn definition(&mut self, Job { name, place, patterns }: Job) -> Definition {
        let (old, mut formals, mut lets) =
            (&self.program.definitions[place], Vec::new(), Lets::default());
        for (&x, pattern) in old.formals.iter().zip(&patterns) {
            let value = self.rebuilt(x, pattern, &mut formals);
            self.bind(x, value, &mut lets);
        }
        if formals.is_empty() && !old.formals.is_empty() {
            formals.push(self.names.fresh("unit"));
        }
        Definition { name, formals, body: lets.around(self.expression(&old.body)) }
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
            let patterns = Vec::from_iter(arguments.iter().map(|e| self.pattern(e, &mut 0)));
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
    fn closure<'a>(&'a self, e: &'a Expr) -> Option<(Con, &'a [Expr])> {
        let (k, fields) = match e {
            Expr::Construct(k, fields) => (*k, fields.as_slice()),
            Expr::Var(x) if let Some(Fact::Data(k, fields)) = self.facts.get(x) => {
                (*k, fields.as_slice())
            }
            _ => return None,
        };
        self.is_closure(k).then_some((k, fields))
    }

    fn pattern(&self, e: &Expr, closures: &mut usize) -> Pattern {
        let Some((k, fields)) = self.closure(e).filter(|_| *closures < MOST_CLOSURES) else {
            return Pattern::Any;
        };
        *closures += 1;
        if *closures > 1 {
            self.meter.fire(Optimisation::NestedClosure);
        }
        Pattern::Closure(k, fields.iter().map(|e| self.pattern(e, closures)).collect())
    }

    /// The copy for these patterns, if they say anything and it can be afforded.
    fn copy(&mut self, place: usize, patterns: &[Pattern]) -> Option<Var> {
        patterns.iter().find(|&pattern| *pattern != Pattern::Any)?;
        let key = (place, patterns.to_vec());
        if let Some(&copy) = self.copies.get(&key) {
            return Some(copy);
        }
        let Definition { name, formals, body } = &self.program.definitions[place];
        // A copy of `apply` has only one of its arms.
        let size = match (body, &patterns[0]) {
            (Expr::Case(e, arms), Pattern::Closure(k, _))
                if matches!(**e, Expr::Var(x) if x == formals[0])
                    && let Some(arm) = arms.iter().find(|arm| arm.constructor == Some(*k)) =>
            {
                arm.body.parts().count()
            }
            _ => self.sizes[place],
        };
        self.allowance = self.allowance.checked_sub(size)?;
        self.meter.fire(Optimisation::CopyFunction);
        let name = self.fresh(*name);
        self.jobs.push_back(Job { name, place, patterns: key.1.clone() });
        self.copies.insert(key, name);
        Some(name)
    }

    /// Appends what `e` has for each `Any`.
    fn take_apart(&self, e: Expr, pattern: &Pattern, parts: &mut Vec<Expr>) {
        let Pattern::Closure(_, patterns) = pattern else { return parts.push(e) };
        let fields = match e {
            Expr::Construct(_, fields) => Vec::from_iter(fields),
            e => self.closure(&e).expect("the pattern was made from it").1.to_vec(),
        };
        fields.into_iter().zip(patterns).for_each(|(e, p)| self.take_apart(e, p, parts));
    }

    /// The argument again, from a new formal for each `Any`.
    fn rebuilt(&mut self, like: Var, pattern: &Pattern, formals: &mut Vec<Var>) -> Expr {
        let Pattern::Closure(k, patterns) = pattern else {
            let x = self.fresh(like);
            formals.push(x);
            return Expr::Var(x);
        };
        Expr::Construct(*k, patterns.iter().map(|p| self.rebuilt(like, p, formals)).collect())
    }
}
