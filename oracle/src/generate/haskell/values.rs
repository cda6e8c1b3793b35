//! The forms that make a value of a type: literals, constructors, lambdas and knots.

use super::Generator;
use super::data::{Constructor, Shape};
use super::patterns::Refutable;
use super::types::{CHAR, Class, Head, Type};
use crate::Feature;
use educt_semantics::haskell::syntax::Notation;
use educt_semantics::op::Op;

impl Generator<'_, '_, '_> {
    pub(super) fn value(&mut self, t: &Type, size: usize) -> String {
        match t.head {
            Head::Int | Head::Integer => self.integer(),
            Head::Char => self.character(),
            Head::Rigid(_) if self.is_in(t, Class::Integral) => self.integer(),
            Head::Rigid(i) => self.variables[i].witness.clone(),
            Head::Function => self.lambda(t, size),
            Head::List if t.parts[0] == CHAR && self.choices.chance(2, 3) => self.string(),
            Head::List if size == 0 || self.choices.chance(1, 2) => {
                let length = self.choices.pick(&[2, 1, 3, 0, 2, 3, 4]);
                let length = if t.parts[0].parts.is_empty() { length } else { length.min(2) };
                let sizes = self.shares(size, length).into_iter();
                let all: Vec<_> = sizes.map(|size| self.expression(&t.parts[0], size)).collect();
                match self.profile.has_operator(Op::List) {
                    true => format!("[{}]", all.join(", ")),
                    false => all.iter().rfold("[]".into(), |rest, e| format!("({e} : {rest})")),
                }
            }
            Head::Stream if size == 0 => format!("(repeat {})", self.leaf(&t.parts[0])),
            _ if self.shape(t) == Shape::Cyclic && size == 0 => {
                let (name, knot) = self.ring(t, 0);
                format!("(let {{ {} }} in {name})", knot.join("; "))
            }
            _ => self.constructed(t, size, 2),
        }
    }

    pub(super) fn integer(&mut self) -> String {
        let n: i128 = match self.choices.below(8) {
            0 | 1 => self.choices.pick(&[1, 0, -1, 2]),
            2 => -(self.choices.between(1, 9) as i128),
            3 => self.choices.between(10, 99) as i128,
            4 | 5 if self.edges => {
                let bits = self.choices.pick(&[63, 31, 62, 32, 61, 64, 60, 15]);
                let edge = (1 << bits) + self.choices.pick(&[-1, 0, -1, 0, 1, -2]);
                let fits = self.profile.int_bits.is_none_or(|most| bits < most - 1);
                if fits { edge * self.choices.pick(&[1, -1]) } else { 1 }
            }
            _ => self.choices.between(1, 9) as i128,
        };
        if n < 0 { format!("({n})") } else { n.to_string() }
    }

    pub(super) fn character(&mut self) -> String {
        let all =
            ["a", "b", "a", "b", "z", " ", "0", "\\n", "\\'", "\\\\", "\\233", "\\0", "\\70000"];
        format!("'{}'", self.choices.pick(&all))
    }

    pub(super) fn string(&mut self) -> String {
        let all = ["a", "", "ab", "a", "b a", "x\\ny", "\\\"q\\\"", "\\955\\&1", "--"];
        format!("\"{}\"", self.choices.pick(&all))
    }

    /// It may take only some of its arguments, and then work before it takes the rest.
    fn lambda(&mut self, t: &Type, size: usize) -> String {
        let all = t.parameters().count();
        let count = if self.choices.chance(1, 3) { self.choices.between(1, all) } else { all };
        let parameters: Vec<_> = t.parameters().take(count).cloned().collect();
        let result = t.results().nth(count).expect("it has so many parameters");
        self.scoped(|this, mark| {
            let patterns = this.patterns(&parameters, Refutable::No).join(" ");
            format!("(\\ {patterns} -> {})", this.body(mark, result, size.saturating_sub(1)))
        })
    }

    /// With no size left, a recursive type still goes on for `depth` levels.
    fn constructed(&mut self, t: &Type, size: usize, depth: usize) -> String {
        let (all, is_finite) = (self.constructors(t), self.shape(t) == Shape::Finite);
        let first = usize::from(is_finite && (depth == 2 || size > 0) && self.choices.chance(3, 4));
        let last = if is_finite && depth == 0 { 0 } else { all.len() - 1 };
        let k = &all[self.choices.between(first.min(last), last)];
        let sizes = self.shares(size, k.fields.len());
        let field = |(field, size): (&super::data::Field, usize)| {
            if size > 0 || !is_finite {
                self.expression(&field.of, size)
            } else if field.of == *t {
                let known = self.choose(|_, entry| usize::from(entry.is_plain() && entry.of == *t));
                let known = known.filter(|&i| self.scope[i].is_owed);
                let known = known.and_then(|place| self.use_as(place, t, 0));
                known.unwrap_or_else(|| self.constructed(t, 0, depth - 1))
            } else if field.of == t.clone().list() {
                format!("[{}]", self.constructed(t, 0, depth - 1))
            } else {
                self.leaf(&field.of)
            }
        };
        let fields: Vec<_> = k.fields.iter().zip(sizes).map(field).collect();
        self.written(k, fields)
    }

    /// A constructor with its fields, which a record may name in any order.
    pub(super) fn written(&mut self, k: &Constructor, fields: Vec<String>) -> String {
        if k.notation != Notation::Record || self.choices.chance(1, 2) {
            return k.of(&fields);
        }
        let named = fields.iter().enumerate().filter(|(_, field)| *field != "_");
        let mut named: Vec<_> = named.map(|(i, e)| format!("{} = {e}", k.label(i))).collect();
        self.choices.shuffle(&mut named);
        format!("({} {{ {} }})", k.name, named.join(", "))
    }

    /// Values of a cyclic type that point to each other: the first one's name, and their definitions.
    pub(super) fn ring(&mut self, t: &Type, size: usize) -> (String, Vec<String>) {
        let count = if size == 0 { 1 } else { self.choices.between(1, 3) };
        let (names, all) =
            (Vec::from_iter((0..count).map(|_| self.fresh('r'))), self.constructors(t));
        let define = |i: usize| {
            let k = self.choices.pick(&all);
            let field = |field: &super::data::Field| match field.of == *t {
                true => names[(i + self.choices.pick(&[1, 1, 2, 0])) % count].clone(),
                false => self.expression(&field.of, size / count / k.fields.len()),
            };
            let fields = k.fields.iter().map(field).collect();
            format!("{} = {}", names[i], self.written(&k, fields))
        };
        let definitions = (0..count).map(define).collect();
        (names[0].clone(), definitions)
    }

    /// Whether values may be defined in terms of themselves.
    pub(super) fn ties_knots(&self) -> bool {
        self.has(Feature::Recursion) && self.has(Feature::Laziness)
    }
}
