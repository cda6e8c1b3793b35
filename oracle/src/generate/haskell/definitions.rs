//! Definitions of values: plain ones, pattern bindings and knots.

use super::Generator;
use super::data::Shape;
use super::patterns::{Refutable, Row};
use super::scope::Entry;
use super::types::{Head, INT, Type};
use crate::Feature;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    Top,
    Local,
}

type Definer<G> = fn(&mut G, usize, Level) -> Vec<String>;

impl Generator<'_, '_, '_> {
    /// Declarations that can stand in any order. What they define stays in scope.
    pub(super) fn definition(&mut self, size: usize, level: Level) -> Vec<String> {
        let values = if level == Level::Top { self.weight(Feature::Globals, 1) } else { 3 };
        let knots = values.min(1) * usize::from(self.ties_knots() && size > 0);
        let lists = self.weight(Feature::Lists, knots);
        let functions = usize::from(self.profile.max_order != Some(0) || values == 0);
        let options: [(usize, Definer<Self>); 7] = [
            (5 * values, Self::variable),
            (functions * if level == Level::Top { 24 } else { 10 }, Self::function),
            (2 * values, Self::pattern_binding),
            (2 * lists, Self::stream),
            (lists, Self::table),
            (2 * knots, Self::circle),
            (knots, Self::cycle),
        ];
        self.choices.weighted(&options)(self, size, level)
    }

    fn variable(&mut self, size: usize, level: Level) -> Vec<String> {
        let (name, t) = (self.fresh('v'), self.any_type(2));
        let mut all = Vec::new();
        if level == Level::Local && self.choices.chance(1, 8) {
            all.push(format!("!{name} = {}", self.expression(&t, size)));
        } else {
            let right =
                self.scoped(|this, mark| this.right_side(mark, &t, size, Refutable::No, "="));
            all.push(format!("{name} {right}"));
            if t.is_closed() && self.choices.chance(1, 2) {
                all.push(format!("{name} :: {t}"));
            }
        }
        self.scope.push(Entry::defined(name, t));
        all
    }

    fn pattern_binding(&mut self, size: usize, _: Level) -> Vec<String> {
        let t = Type::tuple(vec![self.any_type(1), self.any_type(1)]);
        let (e, mark) = (self.expression(&t, size), self.scope.len());
        // The binding is recursive, so it must hide nothing.
        let row = Row { outer: 0, refutable: Refutable::No };
        let pattern = self.opened(&self.constructors(&t)[0], row, 1);
        for entry in &mut self.scope[mark..] {
            (entry.is_defined, entry.can_be_hidden) = (true, false);
        }
        vec![format!("{pattern} = {e}")]
    }

    /// An infinite list whose later elements are made from its earlier ones.
    fn stream(&mut self, size: usize, _: Level) -> Vec<String> {
        let (s, other, t) = (self.fresh('s'), self.fresh('s'), self.any_type(1));
        let step = |this: &mut Self, arity| {
            this.expression(&Type::function(&vec![t.clone(); arity], t.clone()), size / 2)
        };
        let first = self.leaf(&t);
        let all = match self.choices.below(4) {
            0 => vec![format!("{s} = {first} : map {} {s}", step(self, 1))],
            1 => {
                let (second, f) = (self.leaf(&t), step(self, 2));
                vec![format!("{s} = {first} : {second} : zipWith {f} {s} (tail {s})")]
            }
            2 => vec![format!("{s} = scanl {} {first} {s}", step(self, 2))],
            _ => vec![
                format!("{s} = {first} : map {} {other}", step(self, 1)),
                format!("{other} = map {} {s}", step(self, 1)),
            ],
        };
        self.scope.push(Entry::defined(s, Type::of(Head::Stream, [t])));
        all
    }

    /// A function and the list of its values, each defined by the other.
    fn table(&mut self, size: usize, _: Level) -> Vec<String> {
        let ([table, f, i], t) = (['s', 'f', 'n'].map(|c| self.fresh(c)), self.any_type(1));
        let first = self.leaf(&t);
        let step = self.scoped(|this, mark| {
            this.scope.push(Entry::owed(&i, INT));
            this.scope.push(Entry::defined(format!("({table} !! ({i} - 1))"), t.clone()));
            this.body(mark, &t, size)
        });
        self.scope.push(Entry::defined(&table, Type::of(Head::Stream, [t])));
        vec![format!("{table} = map {f} [0 ..]"), format!("{f} 0 = {first}; {f} {i} = {step}")]
    }

    /// A circular program: a function is given one part of its own result.
    fn circle(&mut self, size: usize, _: Level) -> Vec<String> {
        let [a, b, f, x] = ['v', 'v', 'f', 'x'].map(|c| self.fresh(c));
        let (s, t) = (self.any_type(1), self.any_type(1));
        let first = self.expression(&s, size / 2);
        let second = self.scoped(|this, mark| {
            this.scope.push(Entry::defined(&x, s.clone()));
            this.body(mark, &t, size / 2)
        });
        self.scope.extend([Entry::defined(&a, s), Entry::defined(&b, t)]);
        vec![format!("({a}, {b}) = {f} {a}"), format!("{f} {x} = ({first}, {second})")]
    }

    fn cycle(&mut self, size: usize, level: Level) -> Vec<String> {
        let cyclic = (0..self.data.len()).find(|&i| self.data[i].shape == Shape::Cyclic);
        let t = match cyclic {
            Some(i) => Type::of(Head::Data(i), vec![INT; self.data[i].parameters]),
            None if self.has(Feature::Lists) => Type::of(Head::Stream, [self.any_type(1)]),
            None => return self.circle(size, level),
        };
        let (name, all) = self.ring(&t, size);
        self.scope.push(Entry::defined(name, t));
        all
    }
}
