//! Definitions of functions: by clauses, polymorphic, and recursive on a counter or on data.

use super::Generator;
use super::data::Shape;
use super::definitions::Level;
use super::patterns::{Refutable, Row};
use super::scope::Entry;
use super::types::{Class, Head, INT, STANDARD, Type, TypeVariable};
use crate::Feature;

/// A function that is being written.
struct Function {
    name: String,
    /// The formals that come with its type variables, and that a recursive call passes on.
    witnesses: Vec<(String, Type)>,
    parameters: Vec<Type>,
    /// It may be a function too.
    result: Type,
}

impl Function {
    /// The start of a clause, or of a recursive call.
    fn head(&self) -> String {
        self.witnesses.iter().fold(self.name.clone(), |head, (x, _)| format!("{head} {x}"))
    }

    fn rest(&self) -> Type {
        Type::function(&self.parameters, self.result.clone())
    }
}

impl Generator<'_, '_, '_> {
    pub(super) fn function(&mut self, size: usize, level: Level) -> Vec<String> {
        let (outer, mark) = (self.variables.len(), self.scope.len());
        let count = if outer < 2 { self.choices.pick(&[0, 0, 0, 0, 1, 1, 2]) } else { 0 };
        let witnesses: Vec<_> = (0..count).flat_map(|_| self.type_variable()).collect();
        let recursive =
            self.weight(Feature::Recursion, usize::from(size > 0 || level == Level::Top));
        // The number of functions that call each other on a counter, or none for recursion on data.
        let recursion = self.choices.weighted(&[
            (6, Some(0)),
            (3 * recursive, Some(1)),
            (recursive * usize::from(count == 0), Some(2)),
            (3 * recursive, None),
        ]);
        let followed = recursion.is_none().then(|| self.finite_type()).flatten();
        let counters = if followed.is_none() { recursion.unwrap_or(1) } else { 0 };
        let first = followed.clone().or((counters > 0).then_some(INT));
        let group: Vec<_> =
            (0..counters.max(1)).map(|_| self.outline(&witnesses, first.is_some())).collect();
        let size = size / group.len();
        let clauses = |f: &Function| match &followed {
            Some(data) => self.structural(f, data, size),
            None if counters > 0 => self.counted(f, &group, size),
            None => self.clauses(&f.parameters, &f.result, size, "="),
        };
        let clauses: Vec<_> = group.iter().map(clauses).collect();
        let classes: Vec<_> =
            self.variables.drain(outer..).map(|variable| variable.class).collect();
        self.scope.truncate(mark);

        let mut declarations = Vec::new();
        for (f, clauses) in group.iter().zip(clauses) {
            let clauses: Vec<_> = clauses.iter().map(|c| format!("{} {c}", f.head())).collect();
            declarations.push(clauses.join("; "));
            let quantified = |t: Type| {
                t.replaced(&|head| match head {
                    Head::Rigid(i) if i >= outer => Some(Type::bare(Head::Any(i - outer))),
                    _ => None,
                })
            };
            let given: Vec<_> = witnesses.iter().map(|(_, t)| t.clone()).collect();
            let whole = Type::function(&given, Type::function(first.as_slice(), f.rest()));
            let whole = quantified(whole);
            if whole.is_closed() && self.choices.chance(1, 2) {
                declarations.push(format!("{} :: {}{whole}", f.name, context(&classes)));
            }
            let entry = match counters {
                0 => Entry::defined(call(f, &classes, ""), whole),
                _ => {
                    let t = quantified(Type::function(&given, f.rest()));
                    Entry::defined(call(f, &classes, " ?"), t)
                }
            };
            self.scope.push(entry.for_all(classes.clone()).at_most(3));
        }
        declarations
    }

    /// Adds a type variable, and gives the formals that come with it.
    fn type_variable(&mut self) -> Vec<(String, Type)> {
        let t = Type::bare(Head::Rigid(self.variables.len()));
        let class = self.choices.pick(&[Class::Any, Class::Integral, Class::Ord, Class::Any]);
        let witness = self.fresh('w');
        let observer = (class == Class::Any && self.is_higher_order()).then(|| self.fresh('g'));
        let mut formals = vec![(witness.clone(), t.clone())];
        self.scope.push(Entry::new(&witness, t.clone()));
        formals.extend(observer.clone().map(|g| (g, Type::function(&[t], INT))));
        self.variables.push(TypeVariable { class, witness, observer });
        formals
    }

    fn outline(&mut self, witnesses: &[(String, Type)], is_recursive: bool) -> Function {
        let count = self.choices.pick(&[1, 2, 1, 2, 3, 4]) - usize::from(is_recursive);
        let parameters: Vec<_> =
            (0..count).map(|i| self.any_type(if i < 2 { 2 } else { 0 })).collect();
        // A result of a parameter's type makes that an accumulator.
        let same = self.choices.pick_from(parameters.iter()).filter(|_| self.choices.chance(1, 3));
        let result = same.cloned().unwrap_or_else(|| self.any_type(2));
        Function { name: self.fresh('f'), witnesses: witnesses.into(), parameters, result }
    }

    fn finite_type(&mut self) -> Option<Type> {
        let own =
            (STANDARD.len()..self.data.len()).filter(|&i| self.data[i].shape == Shape::Finite);
        let lists = self.has(Feature::Lists).then_some((Head::List, 1));
        let options = own.map(|i| (Head::Data(i), self.data[i].parameters)).chain(lists);
        let (head, count) = self.choices.pick_from(options)?;
        Some(Type::of(head, Vec::from_iter((0..count).map(|_| self.any_type(1)))))
    }

    fn counted(&mut self, f: &Function, group: &[Function], size: usize) -> Vec<String> {
        let n = self.fresh('n');
        let base = self.scoped(|this, mark| {
            let patterns = this.patterns(&f.parameters, Refutable::No).join(" ");
            let body = this.body(mark, &f.result, size / 3);
            match this.choices.chance(1, 2) {
                true => format!("0 {patterns} = {body}"),
                false => format!("{n} {patterns} | {n} <= 0 = {body}"),
            }
        });
        let step = self.scoped(|this, mark| {
            let patterns = this.patterns(&f.parameters, Refutable::No).join(" ");
            this.scope.push(Entry::owed(&n, INT));
            let callee = group.iter().find(|other| other.name != f.name).unwrap_or(f);
            let call = Entry::defined(format!("({} ({n} - 1))", callee.head()), callee.rest());
            this.scope.push(call.at_most(this.choices.pick(&[1, 1, 2])));
            format!("{n} {patterns} {}", this.step(mark, &f.result, size - size / 3))
        });
        vec![base, step]
    }

    /// A clause for each constructor, which may call the function on the recursive fields.
    fn structural(&mut self, f: &Function, data: &Type, size: usize) -> Vec<String> {
        let mut all = self.constructors(data);
        self.choices.shuffle(&mut all);
        let clause = |k: &super::data::Constructor| {
            self.scoped(|this, outer| {
                let (row, mut calls) = (Row { outer, refutable: Refutable::No }, Vec::new());
                let field = |field: &super::data::Field| {
                    if field.of != *data {
                        return this.pattern(&field.of, row, 1);
                    }
                    let part = this.fresh('x');
                    calls.push(
                        Entry::defined(format!("({} {part})", f.head()), f.rest()).at_most(1),
                    );
                    this.scope.push(Entry::new(&part, data.clone()));
                    part
                };
                let mut patterns = vec![k.of(&Vec::from_iter(k.fields.iter().map(field)))];
                patterns.extend(f.parameters.iter().map(|t| this.pattern(t, row, 1)));
                let (size, recurs) = (size / all.len(), !calls.is_empty());
                this.scope.extend(calls);
                let right = match recurs {
                    true => this.step(outer, &f.result, size + 1),
                    false => this.right_side(outer, &f.result, size, Refutable::No, "="),
                };
                format!("{} {right}", patterns.join(" "))
            })
        };
        all.iter().map(clause).collect()
    }

    /// The right side of a recursive clause. The last entry is the recursive call, which may be a tail call.
    fn step(&mut self, mark: usize, t: &Type, size: usize) -> String {
        let is_tail = self.choices.chance(1, 3);
        match is_tail.then(|| self.use_as(self.scope.len() - 1, t, size + 2)).flatten() {
            Some(call) => format!("= {call}"),
            None => self.right_side(mark, t, size, Refutable::No, "="),
        }
    }
}

fn context(classes: &[Class]) -> String {
    let constraints = classes.iter().enumerate().filter(|(_, class)| **class != Class::Any);
    let all: Vec<_> = constraints.map(|(i, class)| format!("{class:?} a{i}, Show a{i}")).collect();
    if all.is_empty() { String::new() } else { format!("({}) => ", all.join(", ")) }
}

/// The text of an entry for `f`. The witness of an overloaded function says which instance is meant.
fn call(f: &Function, classes: &[Class], counter: &str) -> String {
    if counter.is_empty() && classes.iter().all(|&class| class == Class::Any) {
        return f.name.clone();
    }
    let mut classes = classes.iter();
    let hole = |(i, (_, t)): (usize, &(String, Type))| {
        let is_overloaded = t.head != Head::Function && classes.next() != Some(&Class::Any);
        format!(" {}{i}", if is_overloaded { '@' } else { '#' })
    };
    let holes: String = f.witnesses.iter().enumerate().map(hole).collect();
    format!("({}{holes}{counter})", f.name)
}
