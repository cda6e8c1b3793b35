//! Intensional programs that are written directly, and not translated: any operator may stand
//! anywhere. Random ones would nearly all be ⊥, so the writer follows the worlds at which each
//! expression is evaluated, and chooses what is defined at all of them. Some programs get one slip,
//! and some tiny ones get many, since a fault may also give a value where there is none.

use super::ground::{binary, conditional};
use super::stretch::{Growth, Quantity, Stretch};
use super::{Choices, mix};
use crate::Profile;
use educt_semantics::il::{Dimension, Label, Switch};
use educt_semantics::language::Language;
use educt_semantics::names::{Name, numbered};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use std::rc::Rc;

/// A list with back pointers. NVIL's lists use only the dynamic tail.
type List = Option<Rc<Link>>;

struct Link {
    head: Label,
    dynamic: List,
    lexical: List,
    /// Stands for all three. The tails share their cells, so comparing them would take exponential time.
    digest: u64,
}

impl Link {
    fn new(head: Label, dynamic: List, lexical: List) -> Self {
        let [a, b] = [&dynamic, &lexical].map(|tail| tail.as_ref().map_or(0, |link| link.digest));
        let digest = [a, b].into_iter().fold(mix(head.into()), |digest, tail| mix(digest ^ tail));
        Self { head, dynamic, lexical, digest }
    }
}

impl PartialEq for Link {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest
    }
}

/// A list for each of the program's dimensions.
type World = [List; 3];

/// No expression is evaluated at more worlds than this.
const MOST_WORLDS: usize = 8;

/// The most static tails that a call goes out by.
const MOST_GS: u32 = 70;

/// When the writer chooses what may be undefined.
#[derive(Clone, Copy)]
enum Slips {
    Never,
    /// Once, after so many chances have been passed over.
    After(usize),
    Freely,
}

struct Writer<'c, 'u, 'b> {
    choices: &'c mut Choices<'u, 'b>,
    language: Language,
    dimensions: Vec<Dimension>,
    labels: [Label; 3],
    /// The most calls in one run.
    longest_run: usize,
    slips: Slips,
    definitions: Vec<Term>,
    /// The finished variables, each with the worlds at which it is defined.
    variables: Vec<(Name, Vec<World>)>,
    /// In the body of a function of IL, its formal.
    formal: Option<Name>,
    serial: usize,
}

/// A program of IL, NVIL or DE. With a `growth` it may stretch its dimensions, labels and runs.
pub(super) fn program(
    language: Language,
    profile: &Profile,
    growth: Option<Growth>,
    choices: &mut Choices<'_, '_>,
) -> (Term, Vec<Stretch>) {
    let (wait, fewest) = (choices.below(4), choices.between(1, 3));
    let slips = choices.weighted(&[(6, Slips::Never), (3, Slips::After(wait)), (3, Slips::Freely)]);
    let mut stretches = Vec::new();
    let mut most = |quantity: Quantity, usual, applies: bool| {
        let growth = growth.filter(|_| applies && quantity.fits(profile) && choices.chance(1, 4));
        let stretch = growth.map(|growth| growth.stretch(quantity, profile, choices));
        stretches.extend(stretch);
        stretch.map_or(usual, |stretch| stretch.amount)
    };
    let dimensions = most(Quantity::Dimensions, fewest, language != Language::De);
    let (labels, longest_run) = (most(Quantity::Labels, 3, true), most(Quantity::Run, 3, true));
    let mut dimensions = match language {
        Language::De => vec![0],
        _ => vec![dimensions - 1, congruent(dimensions - 1, choices), choices.below(dimensions)],
    };
    dimensions.truncate(choices.pick(&[1, 2, 2, 3]));
    dimensions.sort_unstable();
    dimensions.dedup();
    let mut writer = Writer {
        language,
        dimensions: dimensions.into_iter().map(|m| m as Dimension).collect(),
        labels: [labels - 1, congruent(labels - 1, choices), choices.between(1, labels - 2)]
            .map(|i| i as Label),
        longest_run,
        slips,
        choices,
        definitions: Vec::new(),
        variables: Vec::new(),
        formal: None,
        serial: 0,
    };
    let size = match slips {
        Slips::Freely => writer.choices.between(1, 3),
        _ => writer.choices.between(3, 14),
    };
    let result = Term::define("result", [], writer.term(&[World::default()], size));
    let Writer { mut definitions, .. } = writer;
    definitions.push(result);
    choices.shuffle(&mut definitions);
    (Term::new(Form::Program, definitions), stretches)
}

/// A number below `n` that a mask or a table of some power of two may confuse with it, or else 0.
fn congruent(n: usize, choices: &mut Choices<'_, '_>) -> usize {
    if n == 0 || choices.chance(1, 4) { 0 } else { n - (1 << n.ilog2()) }
}

fn changed(worlds: &[World], m: usize, change: impl Fn(&List) -> List) -> Vec<World> {
    let mut worlds = worlds.to_vec();
    worlds.iter_mut().for_each(|world| world[m] = change(&world[m]));
    worlds
}

fn heads(worlds: &[World], m: usize) -> Option<Vec<Label>> {
    worlds.iter().map(|world| Some(world[m].as_ref()?.head)).collect()
}

/// The list that is `g` static tails from `list`, if there are so many.
fn outer(list: &List, g: u32) -> Option<List> {
    (0..g).try_fold(list.clone(), |list, _| Some(list?.lexical.clone()))
}

impl Writer<'_, '_, '_> {
    /// Whether to slip here. Only one such place in `one_in` counts as a chance for a single slip.
    fn slips(&mut self, one_in: usize) -> bool {
        match self.slips {
            Slips::Freely => self.choices.chance(1, 2),
            Slips::After(wait) if self.choices.chance(1, one_in) => {
                self.slips = wait.checked_sub(1).map_or(Slips::Never, Slips::After);
                wait == 0
            }
            _ => false,
        }
    }

    fn name(&mut self, stem: &str) -> Name {
        self.serial += 1;
        numbered(stem, self.serial)
    }

    /// An expression that has a value at each of `worlds`.
    fn term(&mut self, worlds: &[World], size: usize) -> Term {
        let m = self.choices.below(self.dimensions.len());
        if size == 0 || worlds.is_empty() {
            // Worlds that nothing tells apart could be confused unnoticed.
            let differs = |&m: &usize| worlds.iter().any(|world| world[m] != worlds[0][m]);
            let telling = self.choices.pick_from((0..self.dimensions.len()).filter(differs));
            return self.leaf(worlds, telling.unwrap_or(m));
        }
        let (forks, calls) = (worlds.len() * 2 <= MOST_WORLDS, self.language == Language::Il);
        let ways = [
            (3, 0),
            (3, 1),
            (4 * usize::from(forks), 2),
            (6, 3),
            (2, 4),
            (3 * usize::from(calls), 5),
        ];
        match self.choices.weighted(&ways) {
            0 => {
                let [a, b] = [(); 2].map(|()| self.term(worlds, size / 2));
                match self.choices.below(5) {
                    0 => {
                        conditional(binary(Op::Lt, self.leaf(worlds, m), Term::constant(50)), a, b)
                    }
                    way => binary(if way < 3 { Op::Sub } else { Op::Add }, a, b),
                }
            }
            1 => {
                let (operators, inner) = self.calls(worlds, m);
                let operand = match self.formal.is_none() && self.choices.chance(1, 4) {
                    true => self.probe(&inner, m),
                    false => self.operand(&inner, size - 1),
                };
                self.under(operators, operand)
            }
            2 => {
                // One variable at two sets of worlds is what a wrong key or a lost label confuses.
                let ((first, a), (second, b)) = (self.call(worlds, m), self.call(worlds, m));
                let shared = self.variable(&[a, b].concat(), size - 1);
                let tripled =
                    binary(Op::Mul, self.under(vec![first], shared.clone()), Term::constant(3));
                binary(Op::Sub, tripled, self.under(vec![second], shared))
            }
            3 => self.reading(worlds, m, size - 1).unwrap_or_else(|| self.term(worlds, size - 1)),
            4 => self.variable(worlds, size - 1),
            _ => self.application(worlds, m, size - 1),
        }
    }

    /// An expression that reads list `m` a few labels deep, and so tells most wrong lists from it.
    fn probe(&mut self, worlds: &[World], m: usize) -> Term {
        let readings = (0..2).filter_map(|_| self.reading(worlds, m, 0));
        readings.reduce(|a, b| binary(Op::Sub, a, b)).unwrap_or_else(|| self.leaf(worlds, m))
    }

    fn leaf(&mut self, worlds: &[World], m: usize) -> Term {
        let fits = |(_, known): &&(Name, Vec<World>)| worlds.iter().all(|w| known.contains(w));
        let known = self.choices.pick_from(self.variables.iter().filter(fits)).map(|v| v.0.clone());
        let any = self.choices.pick_from(self.variables.iter()).map(|v| v.0.clone());
        let name = match self.choices.below(8) {
            0..=3 if self.formal.is_some() => self.formal.clone(),
            0..=3 | 6
                if heads(worlds, m).is_some_and(|heads| heads.iter().any(|&i| i != heads[0])) =>
            {
                return self.selection(worlds, m, 0);
            }
            4 => known,
            5 if any.is_some() && self.slips(1) => any,
            _ => None,
        };
        name.map_or_else(|| Term::constant(self.choices.below(100) as i64), Term::name)
    }

    fn variable(&mut self, worlds: &[World], size: usize) -> Term {
        let formal = self.formal.take();
        let (name, body) = (self.name("v"), self.term(worlds, size));
        self.formal = formal;
        self.definitions.push(Term::define(name.clone(), [], body));
        self.variables.push((name.clone(), worlds.to_vec()));
        Term::name(name)
    }

    /// What an intensional operator may be applied to. In a function's body that is only a variable.
    fn operand(&mut self, worlds: &[World], size: usize) -> Term {
        match self.formal.clone() {
            None if self.choices.chance(1, 2) => self.term(worlds, size),
            Some(formal) if self.choices.chance(1, 3) => Term::name(formal),
            _ => self.variable(worlds, size),
        }
    }

    fn under(&self, operators: Vec<Form>, operand: Term) -> Term {
        operators.into_iter().rfold(operand, |operand, form| Term::new(form, [operand]))
    }

    fn switch(&self, switch: Switch) -> Form {
        Form::Switch([switch].as_slice().into())
    }

    /// A call, and the worlds that it leads to.
    fn call(&mut self, worlds: &[World], m: usize) -> (Form, Vec<World>) {
        let label = self.choices.pick(&self.labels);
        let reaches = |&g: &u32| worlds.iter().all(|world| outer(&world[m], g).is_some());
        let farthest = (1..=MOST_GS).take_while(reaches).last().unwrap_or(0);
        let g = if self.language != Language::De {
            0
        } else if self.slips(2) {
            farthest + self.choices.pick(&[1, 1, 2])
        } else {
            let any = self.choices.between(0, farthest as usize) as u32;
            self.choices.pick(&[0, 0, 0, 0, 1, 2, any, farthest]).min(farthest)
        };
        let inner = changed(worlds, m, |list| {
            let lexical = outer(list, g).flatten();
            Some(Rc::new(Link::new(label, list.clone(), lexical)))
        });
        match self.language {
            Language::De => (Form::Gcall { g, label }, inner),
            _ => (self.switch(Switch::Call(label, self.dimensions[m])), inner),
        }
    }

    /// A run of calls, in one dimension or in any.
    fn calls(&mut self, worlds: &[World], m: usize) -> (Vec<Form>, Vec<World>) {
        let (mut operators, mut worlds) = (Vec::new(), worlds.to_vec());
        let (count, strays) =
            (self.choices.pick(&[1, 2, self.longest_run]), self.choices.chance(1, 2));
        for _ in 0..count {
            let m = if strays { self.choices.below(self.dimensions.len()) } else { m };
            let (call, inner) = self.call(&worlds, m);
            operators.push(call);
            worlds = inner;
        }
        (operators, worlds)
    }

    /// An expression that takes labels off list `m`, as far as the worlds agree, and may then select
    /// by the next.
    fn reading(&mut self, worlds: &[World], m: usize, size: usize) -> Option<Term> {
        let (mut operators, mut worlds) = (Vec::new(), worlds.to_vec());
        for _ in 0..self.choices.pick(&[0, 1, 2, 2 * self.longest_run]) {
            let Some(heads) = heads(&worlds, m).or_else(|| self.slips(3).then(|| vec![0])) else {
                break;
            };
            if heads.iter().any(|&i| i != heads[0]) {
                break;
            }
            let (is_de, is_act) =
                (self.language == Language::De, heads[0] == 0 && self.choices.chance(1, 2));
            let label = heads[0] ^ Label::from(!is_de && self.slips(3));
            operators.push(match (is_de, is_act) {
                (false, _) => self.switch(Switch::Actuals(label, self.dimensions[m])),
                (true, true) => Form::Act,
                (true, false) => Form::Gamma,
            });
            let tail = |link: &Link| {
                if is_de && !is_act { link.lexical.clone() } else { link.dynamic.clone() }
            };
            worlds = changed(&worlds, m, |list| tail(list.as_ref()?));
        }
        let can_select = heads(&worlds, m).is_some() || self.slips(4);
        let operand = match self.formal {
            _ if operators.is_empty() && !can_select => return None,
            None if can_select && self.choices.chance(3, 4) => self.selection(&worlds, m, size),
            Some(_) if operators.is_empty() => self.selection(&worlds, m, size),
            _ => self.operand(&worlds, size),
        };
        Some(self.under(operators, operand))
    }

    /// A `case` or an `act` on list `m`.
    fn selection(&mut self, worlds: &[World], m: usize, size: usize) -> Term {
        let last = heads(worlds, m).into_iter().flatten().max().unwrap_or(0);
        let arms = last + self.choices.pick(&[1, 1, 2]);
        let arms = if last > 0 && self.slips(2) { last } else { arms };
        let is_formal = self.language == Language::De || self.choices.chance(1, 2);
        let arm = |i: Label| {
            let is_chosen = |world: &&World| world[m].as_ref().is_some_and(|link| link.head == i);
            let here: Vec<_> = worlds.iter().filter(is_chosen).cloned().collect();
            let back = changed(&here, m, |list| list.as_ref()?.dynamic.clone());
            match self.language {
                Language::De => self.term(&back, size / 2),
                _ if here.is_empty() || !is_formal => self.term(&here, size / 2),
                _ => {
                    let label = i ^ Label::from(self.slips(3));
                    let operand = self.operand(&back, size / 2);
                    Term::new(self.switch(Switch::Actuals(label, self.dimensions[m])), [operand])
                }
            }
        };
        let arms: Vec<_> = (0..arms).map(arm).collect();
        let is_de = self.language == Language::De;
        Term::new(if is_de { Form::Act } else { Form::Case(self.dimensions[m]) }, arms)
    }

    /// IL's `f(a)` or `Q(f)(a)` of a new function, or a call that passes it.
    fn application(&mut self, worlds: &[World], m: usize, size: usize) -> Term {
        let (name, formal, argument) =
            (self.name("f"), self.name("x"), self.term(worlds, size / 2));
        let mut arguments = vec![argument];
        let (form, inner) = match self.choices.chance(1, 2).then(|| self.calls(worlds, m)) {
            Some((calls, inner)) => {
                let q = calls.into_iter().flat_map(|form| match form {
                    Form::Switch(q) => q,
                    _ => unreachable!("IL has no other calls"),
                });
                (Form::SwitchedCall(Box::new((q.collect(), name.clone()))), inner)
            }
            // Its translation then needs two dimensions that the program does not use.
            None if self.choices.chance(1, 2) => {
                let [relay, g, y] = ["f", "g", "x"].map(|stem| self.name(stem));
                let body = Term::call(g.clone(), [Term::name(y.clone())]);
                self.definitions.push(Term::define(relay.clone(), [y, g], body));
                arguments.push(Term::name(name.clone()));
                (Form::Call(relay), worlds.to_vec())
            }
            None => (Form::Call(name.clone()), worlds.to_vec()),
        };
        let outside = self.formal.replace(formal.clone());
        let body = self.term(&inner, size / 2 + 1);
        self.formal = outside;
        self.definitions.push(Term::define(name, [formal], body));
        Term::new(form, arguments)
    }
}
