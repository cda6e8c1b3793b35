//! How a value of any type becomes a number, and how a number changes a value of any type. Between
//! them they make the result depend on everything that is in scope.

use super::Generator;
use super::data::{Field, Shape};
use super::types::{BOOL, CHAR, Class, Head, INT, Type};
use crate::Feature;

impl Generator<'_, '_, '_> {
    /// The digest of the entry at `place`, unless the program is large enough already.
    pub(super) fn pay(&mut self, place: usize) -> Option<String> {
        self.credit = self.credit.checked_sub(1)?;
        let (e, t) = self.saturated(place, 0);
        Some(self.digest(&e, &t))
    }

    /// An `Int` that depends on all of `e`, or on a finite part if it has no end.
    pub(super) fn digest(&mut self, e: &str, t: &Type) -> String {
        match t.head {
            Head::Int => e.into(),
            Head::Integer => format!("(fromInteger {e})"),
            Head::Char => format!("(fromEnum {})", self.anchored(e, t)),
            Head::Rigid(i) => match (self.variables[i].class, &self.variables[i].observer) {
                (Class::Integral, _) => format!("(fromIntegral {e})"),
                (Class::Ord, _) if self.profile.has(Feature::Strings) => {
                    let shown = format!("(show {})", self.anchored(e, t));
                    self.digest(&shown, &CHAR.list())
                }
                (Class::Ord, _) => {
                    format!("(fromEnum (compare {e} {}))", self.variables[i].witness)
                }
                (_, Some(observer)) => format!("({observer} {e})"),
                _ => format!("({e} `seq` 1)"),
            },
            Head::Function => {
                let argument = self.leaf(&t.parts[0]);
                self.digest(&format!("({e} {argument})"), &t.parts[1])
            }
            Head::Stream => self.digest(&format!("(take 4 {e})"), &t.parts[0].clone().list()),
            Head::List if !self.has(Feature::Recursion) || !t.is_closed() => {
                let (x, rest) = (self.fresh('x'), self.fresh('x'));
                let step = format!("{} + (3 * {rest})", self.digest(&x, &t.parts[0]));
                format!("(foldr (\\{x} {rest} -> {step}) 1 {})", self.anchored(e, t))
            }
            _ if *t == BOOL => format!("(if {e} then 1 else 2)"),
            _ if self.shape(t) == Shape::Flat && (t.head == Head::Tuple || !t.is_closed()) => {
                format!("(case {e} of {{ {} }})", self.arms(t, "->").join("; "))
            }
            _ => self.fold(e, t),
        }
    }

    fn arms(&mut self, t: &Type, equals: &str) -> Vec<String> {
        let all = self.constructors(t);
        let arm = |(i, k): (usize, &super::data::Constructor)| {
            let name = |field: &Field| if field.is_ignored { "_".into() } else { self.fresh('x') };
            let names: Vec<_> = k.fields.iter().map(name).collect();
            let read = names.iter().zip(&k.fields).filter(|(_, field)| !field.is_ignored);
            let digests: Vec<_> = read.map(|(x, field)| self.digest(x, &field.of)).collect();
            let tag = (!k.name.is_empty() || digests.is_empty()).then(|| (i + 1).to_string());
            let sum =
                digests.into_iter().chain(tag).reduce(|sum, d| format!("((3 * {sum}) + {d})"));
            format!("{} {equals} {}", k.of(&names), sum.unwrap_or_default())
        };
        all.iter().enumerate().map(arm).collect()
    }

    /// A call of the function that digests `t`. That is at the top level unless `t` has a variable.
    fn fold(&mut self, e: &str, t: &Type) -> String {
        if let Some((_, call)) = self.folds.iter().find(|(known, _)| known == t) {
            return format!("({call} {e})");
        }
        let (name, n, is_cyclic) =
            (self.fresh('d'), self.fresh('n'), self.shape(t) == Shape::Cyclic);
        let with = |depth: &str| if is_cyclic { format!("{name} {depth}") } else { name.clone() };
        let place = self.folds.len();
        self.folds.push((t.clone(), with(&format!("({n} - 1)"))));
        let (scope, risk) = (std::mem::take(&mut self.scope), std::mem::take(&mut self.risk));
        let arms = self.arms(t, "=").into_iter().map(|arm| format!("{} {arm}", with(&n)));
        let end = is_cyclic.then(|| format!("{name} 0 _ = 0"));
        let clauses = Vec::from_iter(end.into_iter().chain(arms)).join("; ");
        (self.scope, self.risk) = (scope, risk);
        if !t.is_closed() {
            self.folds.remove(place);
            return format!("(let {{ {clauses} }} in {} {e})", with("3"));
        }
        self.folds[place].1 = with("3");
        self.declarations.push(clauses);
        if !is_cyclic && self.choices.chance(1, 2) {
            self.declarations.push(format!("{name} :: {t} -> {INT}"));
        }
        format!("({} {e})", with("3"))
    }

    /// A value like `e` that also depends on the number `d`.
    pub(super) fn blend(&mut self, e: &str, t: &Type, d: &str) -> String {
        match t.head {
            Head::Int => match self.choices.below(4) {
                0 => format!("({e} + {d})"),
                1 => format!("({d} - {e})"),
                2 => format!("({e} - {d})"),
                _ => format!("({d} + (2 * {e}))"),
            },
            _ if self.is_in(t, Class::Integral) => format!("({e} - (fromIntegral {d}))"),
            _ if *t == BOOL => format!("({e} /= (odd {d}))"),
            Head::List | Head::Stream => {
                let first = self.leaf(&t.parts[0]);
                format!("({} : {e})", self.blend(&first, &t.parts[0], d))
            }
            Head::Function => {
                let x = self.fresh('x');
                match self.is_higher_order() && self.choices.chance(1, 2) {
                    true => format!("((\\{x} -> {}) . {e})", self.blend(&x, &t.parts[1], d)),
                    false => {
                        format!("(\\{x} -> {})", self.blend(&format!("({e} {x})"), &t.parts[1], d))
                    }
                }
            }
            _ => self
                .blend_into_field(e, t, d)
                .unwrap_or_else(|| format!("(if {d} == 2 then {} else {e})", self.leaf(t))),
        }
    }

    fn blend_into_field(&mut self, e: &str, t: &Type, d: &str) -> Option<String> {
        let all = self.constructors(t);
        let is_apt = |field: &Field| !field.is_ignored && !field.of.has(&|head| head == t.head);
        let apt = |k: &super::data::Constructor| k.fields.iter().position(is_apt);
        let (k, i) = self.choices.pick_from(all.iter().filter_map(|k| Some((k, apt(k)?))))?;
        let mut names: Vec<_> = k.fields.iter().map(|_| self.fresh('x')).collect();
        let (pattern, other) = (k.of(&names), self.fresh('x'));
        names[i] = self.blend(&names[i].clone(), &k.fields[i].of, d);
        let rest = if all.len() > 1 { format!("; {other} -> {other}") } else { String::new() };
        Some(format!("(case {e} of {{ {pattern} -> {}{rest} }})", k.of(&names)))
    }
}
