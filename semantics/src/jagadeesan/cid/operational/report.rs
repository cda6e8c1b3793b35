//! Configurations in words: whole for a trace, and the cause of `undefined` or `error`.

use super::rules::congruences;
use super::{Binding, Clash, Configuration};
use crate::budget::Meter;
use crate::cid::{Expr, Kind};
use crate::diagnostic::abridge;
use crate::language::Language;
use crate::names::Var;
use crate::outcome::{Bottom, Cause, Reason};
use crate::syntax::print;
use rustc_hash::FxHashMap;
use std::fmt;

/// The characters of an expression that a message quotes.
const QUOTED: usize = 60;

impl Configuration<'_> {
    /// An expression over this configuration's identifiers, as text.
    pub fn show(&self, e: &Expr) -> String {
        let term =
            e.to_term(&|x| self.name(x), &|f| self.program.functions[f.index()].name.clone());
        print(&term, Language::Cid)
    }

    /// Each definition of D, as text.
    pub fn show_definitions(&self) -> Vec<String> {
        let all = self.definitions.values();
        all.map(|d| format!("{} = {}", self.name(d.variable), self.show(&d.expression))).collect()
    }

    /// Each alias set of ρ, as text.
    pub fn show_alias_sets(&self) -> Vec<String> {
        let sets = self.environment.alias_sets().map(|set| {
            let mut identifiers = set.identifiers.clone();
            identifiers.sort_unstable();
            let names = identifiers.into_iter().map(|x| self.name(x).to_string());
            let bases = set.bindings.iter().map(|b| self.show(&Kind::from(&b.base).into()));
            format!("{{{}}}", names.chain(bases).collect::<Vec<_>>().join(", "))
        });
        sets.collect()
    }

    fn quote(&self, e: &Expr) -> String {
        abridge(&self.show(e), QUOTED).into_owned()
    }

    pub(super) fn why_error(&self, clash: &Clash) -> Reason {
        let [first, second] = &clash.bindings;
        let quote = |b: &Binding| {
            format!("`{} = {}`", self.name(b.variable), self.quote(&Kind::from(&b.base).into()))
        };
        let message = format!("{} clashes with {}", quote(second), quote(first));
        Reason::new(Cause::Clash, message)
            .at(second.origin)
            .and_at(first.origin)
            .and_at(clash.occasion)
    }

    /// Why the result is unbound. If nothing binds it, a definition that is stuck may have been meant to.
    pub(super) fn why_stuck(&self, meter: &Meter) -> Reason {
        let set = |x| self.environment.name_of_set(x);
        let mut binders: Binders =
            self.definitions.values().map(|d| (set(d.variable), Some(&d.expression))).collect();
        let mut all = binders.clone();
        let (awaited, mut reason) = self.first_cause(&self.expression, &mut binders, meter);
        if let Some(x) = awaited {
            let x = self.name(x);
            reason.message = format!("the result waits for `{x}`, and {}", reason.message).into();
        }
        let mut others = self.definitions.values().filter(|d| binders[&set(d.variable)].is_some());
        match others.next().filter(|_| reason.cause == Cause::Unbound) {
            Some(d) => reason.beside(self.first_cause(&d.expression, &mut all, meter).1),
            None => reason,
        }
    }

    /// Follows `e` from what it waits for to the definition that would bind that, and so on. Also
    /// gives the first identifier on the way, if the cause lies further.
    fn first_cause<'c>(
        &self,
        mut e: &'c Expr,
        binders: &mut Binders<'c>,
        meter: &Meter,
    ) -> (Option<Var>, Reason) {
        let set = |x| self.environment.name_of_set(x);
        let mut awaited = None;
        let (cause, fault) = loop {
            let (waiter, blocker) = blocked(e);
            let Kind::Var(x) = blocker.kind else {
                e = blocker;
                break (
                    Cause::Operator,
                    format!("`{}` is stuck: {}", self.quote(e), no_rule(e, meter)),
                );
            };
            awaited.get_or_insert(x);
            let waits = || match waiter {
                Some(waiter) => format!("`{}` waits for `{}`", self.quote(waiter), self.name(x)),
                None => format!("the result is `{}`", self.name(x)),
            };
            match binders.get_mut(&set(x)).map(Option::take) {
                Some(Some(binder)) => e = binder,
                unbound => {
                    e = waiter.unwrap_or(blocker);
                    awaited.take_if(|first| *first == x);
                    break match unbound {
                        Some(_) => (Cause::Cycle, format!("{}, which needs itself", waits())),
                        None => (Cause::Unbound, format!("{}, which nothing binds", waits())),
                    };
                }
            }
        };
        (awaited, Reason::new(cause, fault).at(e.origin))
    }
}

/// For each alias set, the right side of a definition that would bind it, until that is followed.
type Binders<'c> = FxHashMap<Var, Option<&'c Expr>>;

/// The innermost part of a stuck expression that is in the way, and the expression just around it.
fn blocked(mut e: &Expr) -> (Option<&Expr>, &Expr) {
    let unfinished = |e: &&Expr| !matches!(e.kind, Kind::Const(_) | Kind::Elements(_));
    let mut around = None;
    while let Some(operand) = e.operands()[..congruences(e).len()].iter().find(unfinished) {
        (around, e) = (Some(e), operand);
    }
    (around, e)
}

/// Why no rule applies to `e`, whose operands are constants and arrays.
fn no_rule(e: &Expr, meter: &Meter) -> String {
    let operand = |i: usize| e.operands().get(i).map(|operand| &operand.kind);
    match (&e.kind, operand(0), operand(1)) {
        (Kind::Op(op, _), Some(Kind::Const(m)), Some(Kind::Const(n))) => {
            match op.apply(&[m.clone(), n.clone()], meter) {
                Err(Bottom::Certain(reason)) => reason.message.into(),
                _ => format!("`{}` has no value there", op.symbol()),
            }
        }
        (Kind::Op(op, _), ..) => format!("`{}` does not take arrays", op.symbol()),
        (Kind::Cond(_), ..) => "a condition is true or false".into(),
        (Kind::Array(_), ..) => "the length of an array is a positive integer".into(),
        (_, Some(Kind::Elements(all)), _) => format!("the index is not one of 1 to {}", all.len()),
        _ => "only an array has elements".into(),
    }
}

impl fmt::Display for Configuration<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (d, rho) = (self.show_definitions().join("; "), self.show_alias_sets().join(", "));
        write!(f, "⟨{{{d}}}, {}, {{{rho}}}, FL⟩", self.show(&self.expression))
    }
}
