//! Finds a failure's cause by experiment: a thing is needed if the program passes without it.

use super::{Cause, Need};
use crate::program::generated_budget;
use crate::program::profile::spelling::{equivalents, operator, operators, substitutes};
use crate::shrink::rebuilt;
use crate::{Feature, Language, Meter, Outcome, Profile, Program};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;

pub(in crate::campaign) struct Analysis<'a> {
    pub(in crate::campaign) program: &'a Program,
    /// What the subject takes.
    pub(in crate::campaign) profile: &'a Profile,
    /// Whether a program fails in the same way.
    pub(in crate::campaign) fails: &'a dyn Fn(&Program) -> bool,
}

impl Analysis<'_> {
    /// The cause in a program that has been shrunk, and any other program that shows it.
    pub(in crate::campaign) fn of_small(&self) -> (Cause, Option<Program>) {
        // Past a threshold, it hardly matters which operators led there.
        if let Some(need) = self.threshold() {
            return (Cause(vec![need]), None);
        }
        let (core, has_sign) = self.core();
        let is_needed = |&need: &Need| {
            let place = if need == Need::Feature(Feature::NegativeLiterals) {
                self.program.syntax()
            } else {
                &core
            };
            let has_equivalent =
                place.subterms().any(|t| need.is_at(t) && !equivalents(t).is_empty());
            place.subterms().any(|term| need.is_at(term))
                && self.passes(need, if has_equivalent { equivalents } else { substitutes })
        };
        let mut needs: Vec<_> = spellings().filter(is_needed).collect();
        if needs.contains(&Need::Feature(Feature::NegativeLiterals)) {
            needs.retain(|need| *need != Need::Operator(Op::Neg));
        } else if has_sign {
            needs.push(Need::Sign);
        }
        let twin = self.with_other_division(&needs);
        if twin.is_some() {
            needs.retain(|need| !matches!(need, Need::Operator(Op::Div | Op::Mod)));
            needs.insert(0, Need::Feature(Feature::Div));
        }
        needs.extend(self.features(core, &needs));
        (Cause(needs), twin)
    }

    /// The cause in any program. Only a change that keeps its meaning shows anything there.
    pub(in crate::campaign) fn of_large(&self) -> Cause {
        let has = |need: Need| self.program.syntax().subterms().any(|term| need.is_at(term));
        Cause(
            spellings()
                .find(|&need| has(need) && self.passes(need, equivalents))
                .into_iter()
                .collect(),
        )
    }

    /// Whether the program passes with `need` put in one of the `ways`. Another way may have a fault of its own.
    fn passes(&self, need: Need, ways: fn(&Term) -> Vec<Term>) -> bool {
        const MOST_WAYS: usize = 3;
        let variant = |way| {
            self.changed(|term| match need.is_at(&term) {
                true => ways(&term).into_iter().nth(way).unwrap_or(term),
                false => term,
            })
        };
        (0..MOST_WAYS).filter_map(variant).any(|variant| !(self.fails)(&variant))
    }

    /// The program with `change` made at each node, if that gives another that the subject takes.
    fn changed(&self, mut change: impl FnMut(Term) -> Term) -> Option<Program> {
        let term = rebuilt(self.program.syntax(), &mut change);
        let program = Program::closed(term, self.program.language()).ok()?;
        (program.syntax() != self.program.syntax() && self.profile.admits(&program))
            .then_some(program)
    }

    fn threshold(&self) -> Option<Need> {
        let has = |need: Need| need.is_in(self.program);
        // The strongest need of one kind that the program has, unless the bound says nothing about it.
        let strongest = |need: fn(u32) -> Need, mut least: u32, mut beyond: u32| {
            (has(need(least)) && !has(need(beyond))).then(|| {
                while least + 1 < beyond {
                    let middle = least.midpoint(beyond);
                    *if has(need(middle)) { &mut least } else { &mut beyond } = middle;
                }
                need(least)
            })
        };
        // A deep run has a large counter too, and many formals take many nodes.
        strongest(Need::Formals, 3, 1 << 16)
            .or_else(|| strongest(Need::Depth, 16, 1 << 20))
            .or_else(|| Some(Need::Feature(Feature::Laziness)).filter(|&need| has(need)))
            .or_else(|| strongest(Need::Nodes, 200, 1 << 24))
            .or_else(|| strongest(Need::Bits, 8, 4096))
    }

    /// `div` and `mod` are one algorithm, so a fault that shows in both is taken to be one.
    fn with_other_division(&self, needs: &[Need]) -> Option<Program> {
        let (from, to) = [(Op::Div, Op::Mod), (Op::Mod, Op::Div)]
            .into_iter()
            .find(|&(from, _)| needs.contains(&Need::Operator(from)))?;
        let swap = |term: Term| match operator(&term) == Some(from) {
            true => Term::op(to, term.operands),
            false => term,
        };
        self.changed(swap).filter(|twin| (self.fails)(twin))
    }

    /// The tree with a constant for each operand that is there only to be undefined or negative, since
    /// any other would do; and whether a negative one is needed.
    fn core(&self) -> (Term, bool) {
        let constant = |term: &Term| {
            let alone = Program::closed(Term::new(Form::Program, [term.clone()]), Language::Iswum);
            Some(alone.ok()?.meaning(&Meter::new(generated_budget())))
        };
        let is_stuck = |term: &Term| {
            operator(term).is_some_and(Op::is_strict)
                && matches!(constant(term), Some(Outcome::Undefined(_)))
        };
        let magnitude = |term: &Term| match (operator(term), constant(term)?) {
            (None | Some(Op::Sub | Op::Neg), Outcome::Value(seen)) => match seen.to_value()? {
                Value::Number(n) if n.is_negative() => Some(Term::constant(-&n)),
                _ => None,
            },
            _ => None,
        };
        let in_operands = |mut term: Term, change: &dyn Fn(&Term) -> Option<Term>| {
            if matches!(term.form, Form::Op(_) | Form::Call(_)) {
                for operand in term.operands.iter_mut() {
                    change(operand).into_iter().for_each(|changed| *operand = changed);
                }
            }
            term
        };
        let otherwise_stuck = |term: &Term| {
            let (op, operand) = if operator(term) == Some(Op::Not) {
                (Op::Neg, Value::from(true))
            } else {
                (Op::Not, Value::from(0))
            };
            is_stuck(term).then(|| Term::op(op, [Term::constant(operand)]))
        };
        let fails_with = |change| {
            self.changed(|term| in_operands(term, change)).map(|other| (self.fails)(&other))
        };
        let has_value =
            matches!(self.program.meaning(&Meter::new(generated_budget())), Outcome::Value(_));
        // A subject may not take the other way of being undefined.
        let any_will_do = has_value && fails_with(&otherwise_stuck) != Some(false);
        // A constant in place of a difference also takes away a `-`, which may be what is needed.
        let turned_round = |term: &Term| match (magnitude(term)?, &term.operands[..]) {
            (_, [a, b]) => Some(Term::op(Op::Sub, [b.clone(), a.clone()])),
            (constant, _) => Some(constant),
        };
        let has_sign =
            fails_with(&magnitude) == Some(false) && fails_with(&turned_round) != Some(true);
        let mask = |term: &Term| match any_will_do && is_stuck(term) {
            true => Some(Term::constant(1)),
            false => magnitude(term).filter(|_| has_sign),
        };
        (rebuilt(self.program.syntax(), &mut |term| in_operands(term, &mask)), has_sign)
    }

    /// What cannot be put another way. The shrinker could not take it out, so it counts as needed.
    fn features(&self, core: Term, spellings: &[Need]) -> Vec<Need> {
        use Feature::*;
        let core = Program::closed(core, self.program.language()).unwrap_or(self.program.clone());
        let is_implied = |feature| {
            let ops: &[Op] = match feature {
                Lists => &[Op::List, Op::Cons, Op::Hd, Op::Tl],
                Rationals => &[Op::Divide],
                _ => &[],
            };
            ops.iter().any(|&op| spellings.contains(&Need::Operator(op)))
        };
        let features = [
            Lists,
            Strings,
            Rationals,
            Undefined,
            MixedSorts,
            Recursion,
            ReusedNames,
            LooseClauses,
            Globals,
        ];
        let features = features.into_iter().filter(|&f| !is_implied(f)).map(Need::Feature);
        let mut needs: Vec<_> = features.filter(|need| need.is_in(&core)).collect();
        needs.extend(Some(Need::Formals(2)).filter(|need| need.is_in(&core)));
        needs.extend((1..).map(Need::Order).take_while(|need| need.is_in(&core)).last());
        needs
    }
}

fn spellings() -> impl Iterator<Item = Need> {
    let operators = operators().map(|(op, _)| Need::Operator(op));
    [Need::Feature(Feature::NegativeLiterals)].into_iter().chain(operators)
}
