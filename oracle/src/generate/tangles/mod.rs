//! Small programs that are nearly all variables, conditions and calls. Their functions call one
//! another, hand their formals round and read those of the functions around them. An analysis of
//! what is needed, captured or passed has to follow all of that, and no arithmetic is in the way.

pub(super) mod haskell;
mod names;
mod poison;
mod stretched;

use super::Choices;
use super::ground::{binary, conditional, has_run_down, one_less};
use super::stretch::{Growth, Quantity, Stretch};
use crate::{Feature, Profile};
use educt_semantics::language::Language;
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use names::Family;

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    /// A function of these to an integer.
    Function(Vec<Type>),
    /// So many integers that are defined, passed and mentioned together.
    Row(usize),
}

#[derive(Clone)]
struct Entry {
    name: Name,
    of: Type,
    /// The first argument of a function that counts down. Its type leaves that out.
    counter: Option<Counter>,
    is_used: bool,
}

#[derive(Clone)]
enum Counter {
    /// Any small number, since its ring is finished.
    Free,
    /// One less than this formal, since the call is inside its ring.
    Below(Name),
}

struct Writer<'c, 'u, 'b> {
    choices: &'c mut Choices<'u, 'b>,
    profile: Profile,
    has_clauses: bool,
    /// How many more levels of clauses there may be.
    levels: usize,
    passes_functions: bool,
    /// Whether the formals of all functions have the same names.
    reuses_names: bool,
    /// Whether functions have more formals than registers or inline buffers commonly hold.
    is_wide: bool,
    /// About the nodes of one body.
    size: usize,
    /// How many integers there are. With few, comparisons often find two equal.
    numbers: usize,
    /// How many more functions may be begun.
    functions: usize,
    scope: Vec<Entry>,
    /// For functions, formals and values.
    names: [Family; 3],
    /// What has yet to be stretched.
    due: Option<Stretch>,
    /// The width of the row of formals, once a function has one.
    row: Option<usize>,
    /// Functions that see nothing around them, and so go to the top.
    closed: Vec<Term>,
}

/// A program of FL or Iswum, with about so many functions.
pub(super) fn program(
    language: Language,
    profile: &Profile,
    functions: usize,
    choices: &mut Choices<'_, '_>,
) -> Term {
    write(language, profile, functions, None, choices).0
}

/// A program of FL or Iswum and what it stretches, unless `profile` has room for nothing.
pub(super) fn large(
    language: Language,
    profile: &Profile,
    growth: Growth,
    choices: &mut Choices<'_, '_>,
) -> Option<(Term, Vec<Stretch>)> {
    let stretch = stretched::draw(profile, growth, choices)?;
    let (program, placed) = write(language, profile, choices.between(1, 3), Some(stretch), choices);
    Some((program, Vec::from_iter(placed)))
}

/// A program, and the stretch that was `due` if a place was found for it.
fn write(
    language: Language,
    profile: &Profile,
    functions: usize,
    due: Option<Stretch>,
    choices: &mut Choices<'_, '_>,
) -> (Term, Option<Stretch>) {
    let is_fl = language == Language::Fl;
    let mut writer = Writer {
        has_clauses: !is_fl,
        levels: if is_fl { 0 } else { choices.pick(&[1, 1, 2, 3]) },
        passes_functions: language != Language::Iswum
            && profile.max_order != Some(1)
            && choices.chance(1, 2),
        reuses_names: is_fl && profile.has(Feature::ReusedNames) && choices.chance(1, 2),
        is_wide: profile.has(Feature::Large)
            && profile.max_arity.is_none()
            && due.is_none()
            && choices.chance(1, 5),
        size: choices.pick(&[3, 5, 5, 8]),
        numbers: choices.pick(&[3, 30, 30]),
        functions,
        scope: Vec::new(),
        names: Family::draw(profile.has(Feature::ReusedNames), choices),
        due,
        row: None,
        closed: Vec::new(),
        profile: *profile,
        choices,
    };
    let mut items = Vec::new();
    while writer.functions > 0 {
        items.extend(writer.definitions());
    }
    // A second call shows whether the two are kept apart.
    let last = writer.scope.len() - 1;
    let (mut first, turns) = (writer.mention(last, 2), writer.take_due(Quantity::Turns, 1));
    turns.into_iter().for_each(|turns| first.operands[0] = Term::constant(turns as i64));
    let calls = binary(Op::Sub, first, writer.mention(last, 2));
    let calls = writer.beside_bulk(calls, 1);
    let main = writer.with_unused(0, calls);
    items.append(&mut writer.closed);
    let placed = due.filter(|_| writer.due.is_none());
    choices.shuffle(&mut items);
    match is_fl {
        true => items.push(Term::define("result", [], main)),
        false => items = vec![Term::new(Form::Where, [vec![main], items].concat())],
    }
    let program = Term::new(Form::Program, items);
    let is_lazy = profile.has(Feature::Laziness) && profile.has(Feature::Div);
    // A long run would take as long again to trace.
    let is_poisoned = is_lazy && turns.is_none() && choices.chance(3, 4);
    let spared = placed.map_or(usize::MAX, |stretch| stretch.amount);
    (if is_poisoned { poison::poisoned(&program, spared, choices) } else { program }, placed)
}

impl Writer<'_, '_, '_> {
    /// Some values, and then a function or a ring of them, if there is room. They stay in scope.
    fn definitions(&mut self) -> Vec<Term> {
        let mut items = Vec::new();
        let is_outermost = self.scope.is_empty();
        let values = self.choices.pick(if is_outermost { &[0, 0, 1] } else { &[0, 1, 2] });
        for _ in 0..if self.profile.has(Feature::Globals) { values } else { 0 } {
            let (name, of) =
                (self.names[2].name(), self.choices.pick(&[Type::Int, Type::Int, Type::Bool]));
            let size = self.choices.pick(&[2, 3, self.size]);
            items.push(Term::define(name.clone(), [], self.term(&of, size)));
            self.scope.push(Entry { name, of, counter: None, is_used: false });
        }
        let one_in = if is_outermost && self.levels > 0 { 5 } else { 1 };
        if let Some(width) = self.take_due(Quantity::Locals, one_in) {
            items.extend(self.define_row(width));
        }
        let needs = [Feature::Globals, Feature::Recursion, Feature::Laziness];
        let one_in = if self.sees_row(0) { 2 } else { 8 };
        if needs.iter().all(|&feature| self.profile.has(feature)) && self.choices.chance(1, one_in)
        {
            let is_long = self.profile.has(Feature::Large) && self.choices.chance(1, 3);
            items.extend(if is_long { self.long_knot() } else { self.knot() });
        }
        let recurs = self.is_due(Quantity::Turns)
            || self.profile.has(Feature::Recursion) && self.choices.chance(3, 5);
        let count = if recurs { self.choices.pick(&[1, 1, 2, 2, 3]) } else { 1 };
        let count = count.min(self.functions);
        self.functions -= count;
        let ring: Vec<_> = (0..count).map(|_| self.outline(recurs)).collect();
        for (at, function) in ring.iter().enumerate() {
            items.push(self.function(function, recurs.then(|| &ring[(at + 1) % count])));
        }
        // The rest of a ring is reached through any one of them.
        let entry = |(i, function): (usize, Entry)| Entry { is_used: i + 1 < count, ..function };
        self.scope.extend(ring.into_iter().enumerate().map(entry));
        items
    }

    /// Values that mention one another. One test says whether each needs those before it or those
    /// after it, so none needs itself.
    fn knot(&mut self) -> Vec<Term> {
        let (test, mark) = (self.term(&Type::Bool, 1), self.scope.len());
        let names: Vec<_> = (0..self.choices.between(1, 3)).map(|_| self.names[2].name()).collect();
        let [forwards, mut backwards] = [true, false].map(|is_forwards| {
            self.scope.truncate(mark);
            let branch = |i: usize| {
                let name = &names[if is_forwards { i } else { names.len() - 1 - i }];
                let body = self.term(&Type::Int, 2);
                let body = self.with_unused(mark, body);
                self.scope.push(Entry {
                    name: name.clone(),
                    of: Type::Int,
                    counter: None,
                    is_used: false,
                });
                body
            };
            Vec::from_iter((0..names.len()).map(branch))
        });
        backwards.reverse();
        let define = |((name, mut forwards), backwards): ((&Name, Term), Term)| {
            if names.len() == 1 || self.choices.chance(1, 4) {
                forwards = conditional(test.clone(), forwards, Term::name(name.clone()));
            }
            Term::define(name.clone(), [], conditional(test.clone(), forwards, backwards))
        };
        names.iter().zip(forwards).zip(backwards).map(define).collect()
    }

    fn outline(&mut self, recurs: bool) -> Entry {
        let is_passable =
            |entry: &&Entry| entry.counter.is_none() && matches!(entry.of, Type::Function(_));
        let formal = |_| {
            let passed = self.choices.pick_from(self.scope.iter().filter(is_passable));
            match passed.filter(|_| self.passes_functions && self.choices.chance(1, 2)) {
                Some(function) => function.of.clone(),
                None => self.choices.pick(&[Type::Int, Type::Int, Type::Int, Type::Bool]),
            }
        };
        let mut formals: Vec<_> = (0..if self.is_wide { 12 } else { 4 }).map(formal).collect();
        formals.truncate(self.choices.pick(match recurs {
            _ if self.is_wide => &[1, 1, 5, 7, 9, 12],
            true => &[0, 1, 2, 3, 3, 4],
            false => &[1, 1, 1, 2, 2, 3],
        }));
        self.widen(&mut formals);
        let (name, counter) = (self.names[0].name(), recurs.then_some(Counter::Free));
        Entry { name, of: Type::Function(formals), counter, is_used: false }
    }

    /// The definition of `function`. In a ring it counts down, and calls the `next`.
    fn function(&mut self, function: &Entry, next: Option<&Entry>) -> Term {
        let Type::Function(types) = &function.of else { unreachable!("it was outlined") };
        let mark = self.scope.len();
        if self.reuses_names {
            self.names[1].next = 1;
        }
        for of in next.map(|_| &Type::Int).into_iter().chain(types) {
            let name = self.names[1].name();
            self.scope.push(Entry { name, of: of.clone(), counter: None, is_used: false });
        }
        let formals: Vec<_> = self.scope[mark..].iter().flat_map(Entry::members).collect();
        self.scope[mark].is_used = next.is_some();
        let (locals, mut items) = (self.scope.len(), Vec::new());
        if self.levels > 0 && (self.is_due(Quantity::Locals) || self.choices.chance(2, 3)) {
            self.levels -= 1;
            items = self.definitions();
            self.levels += 1;
        }
        let size = if next.is_some() { self.choices.pick(&[1, 3, self.size]) } else { self.size };
        let body = self.term(&Type::Int, size);
        let body = self.beside_bulk(body, 4);
        let owed = if self.is_wide || self.sees_row(mark) { mark } else { locals };
        let mut body = self.with_unused(owed, body);
        if let Some(next) = next {
            let (counter, due) = (Some(Counter::Below(formals[0].clone())), self.due);
            let mut again = self.call(&Entry { counter, ..next.clone() }, 1);
            // Such a loop needs just what its end needs, and yet cannot be inlined.
            if next.name == function.name && self.choices.chance(1, 2) {
                // The stretch may have been in one of these arguments.
                self.due = due;
                again.operands.truncate(1);
                again.operands.extend(formals[1..].iter().cloned().map(Term::name));
            }
            let step = match self.choices.below(6) {
                0 => binary(Op::Sub, self.term(&Type::Int, 2), again),
                1 => conditional(self.term(&Type::Bool, 2), again, self.term(&Type::Int, 2)),
                _ => again,
            };
            body = conditional(has_run_down(Term::name(formals[0].clone())), body, step);
        }
        self.scope.truncate(mark);
        if !items.is_empty() {
            self.choices.shuffle(&mut items);
            body = Term::new(Form::Where, [vec![body], items].concat());
        }
        Term::define(function.name.clone(), formals, body)
    }

    /// `integer`, made to mention each entry from `mark` on that nothing has.
    fn with_unused(&mut self, mark: usize, mut integer: Term) -> Term {
        for place in (mark..self.scope.len()).rev() {
            if !self.scope[place].is_used {
                let mention = self.mention(place, 1);
                let other = self.term(&Type::Int, 1);
                integer = match self.scope[place].of {
                    Type::Bool => conditional(mention, integer, other),
                    _ if self.choices.chance(1, 3) => {
                        conditional(self.term(&Type::Bool, 1), integer, mention)
                    }
                    _ => binary(Op::Sub, mention, integer),
                };
            }
        }
        integer
    }

    /// The place of a wanted entry. Those that nothing has used yet are the likeliest.
    fn choose(&mut self, is_wanted: impl Fn(&Entry) -> bool) -> Option<usize> {
        let wanted = self.scope.iter().enumerate().filter(|(_, entry)| is_wanted(entry));
        let weighted: Vec<_> =
            wanted.map(|(i, entry)| (if entry.is_used { 1 } else { 2 }, i)).collect();
        let place = (!weighted.is_empty()).then(|| self.choices.weighted(&weighted))?;
        self.scope[place].is_used = true;
        Some(place)
    }

    /// The value of an entry, or a call of it with arguments of up to `size` nodes.
    fn mention(&mut self, place: usize, size: usize) -> Term {
        self.scope[place].is_used = true;
        self.call(&self.scope[place].clone(), size)
    }

    fn call(&mut self, entry: &Entry, size: usize) -> Term {
        let types = match &entry.of {
            Type::Function(types) => types,
            Type::Row(_) => return self.whole_row(entry),
            _ => return Term::name(entry.name.clone()),
        };
        let mut arguments = Vec::from_iter(entry.counter.as_ref().map(|counter| match counter {
            Counter::Free => Term::constant(self.choices.pick(&[0, 1, 2, 2, 3, 4])),
            Counter::Below(formal) => one_less(Term::name(formal.clone())),
        }));
        for of in types {
            let size = self.choices.pick(&[1, 1, size, size + 1]);
            match *of {
                Type::Row(width) => arguments.extend(self.actuals(width)),
                Type::Int => {
                    let integer = self.term(of, size);
                    arguments.push(self.beside_bulk(integer, 4))
                }
                _ => arguments.push(self.term(of, size)),
            }
        }
        Term::call(entry.name.clone(), arguments)
    }

    fn term(&mut self, of: &Type, size: usize) -> Term {
        if size <= 1 || matches!(of, Type::Function(_)) {
            return self.leaf(of);
        }
        let (int, truth, half) = (&Type::Int, &Type::Bool, size / 2);
        if of == truth {
            return match self.choices.pick(&[Op::Not, Op::And, Op::Or, Op::Eq, Op::Lt, Op::Ge]) {
                Op::Not => Term::op(Op::Not, [self.term(truth, size - 1)]),
                op @ (Op::And | Op::Or) => {
                    binary(op, self.term(truth, half), self.term(truth, half))
                }
                op => binary(op, self.term(int, half), self.term(int, half)),
            };
        }
        match self.choices.below(8) {
            0..=2 if let Some(f) = self.choose(|entry| matches!(entry.of, Type::Function(_))) => {
                self.mention(f, half.min(size - 2))
            }
            0..=5 => {
                conditional(self.term(truth, half), self.term(int, half), self.term(int, half))
            }
            _ => {
                let op = self.choices.pick(&[Op::Sub, Op::Add]);
                binary(op, self.term(int, half), self.term(int, half))
            }
        }
    }

    fn leaf(&mut self, of: &Type) -> Term {
        if let Some(member) = (*of == Type::Int).then(|| self.member()).flatten() {
            return member;
        }
        let is_variable = matches!(of, Type::Function(_)) || self.choices.chance(5, 6);
        let fits = |entry: &Entry| entry.of == *of && entry.counter.is_none();
        match is_variable.then(|| self.choose(fits)).flatten() {
            Some(place) => Term::name(self.scope[place].name.clone()),
            None if *of == Type::Int => Term::constant(self.choices.below(self.numbers) as i64),
            None => match self.choose(|entry| entry.of == Type::Int) {
                Some(x) => binary(
                    Op::Lt,
                    self.mention(x, 1),
                    Term::constant(self.choices.below(self.numbers) as i64),
                ),
                None => Term::constant(self.choices.chance(1, 2)),
            },
        }
    }
}
