//! Names, scopes and definitions, in whichever of the three languages is being written.

use super::data::{Kind, Palette};
use crate::generate::Choices;
use crate::generate::ground::{Ground, binary};
use crate::generate::stretch::{Quantity, Stretch};
use crate::generate::swarm::{Sort, Swarm};
use crate::{Feature, Profile};
use educt_semantics::language::Language;
use educt_semantics::names::{Name, numbered};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use std::mem::{replace, take};

pub(super) struct Writer<'c, 'u, 'b> {
    pub(super) choices: &'c mut Choices<'u, 'b>,
    pub(super) language: Language,
    /// What the subject takes.
    pub(super) profile: Profile,
    /// The part of that which this program uses at will.
    swarm: Swarm,
    pub(super) palette: Palette,
    /// Whether a function is defined inside the one that is being written, as Iswum allows.
    pub(super) nests: bool,
    /// The integer variables that any expression here may read.
    pub(super) integers: Vec<Term>,
    /// One of them whose value is known to us, and not to an optimiser.
    pub(super) known: Option<(Term, usize)>,
    /// A closed integer expression that the result must still be made to depend on.
    pub(super) guest: Option<Term>,
    /// What each name begins with.
    pub(super) prefix: String,
    /// The definitions at the outermost level.
    outermost: Vec<Term>,
    /// The locals or statements of each body that is being written.
    clauses: Vec<Vec<Term>>,
    helpers: Vec<(Helper, Name)>,
    serial: usize,
}

/// A function that a program defines at most once.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Helper {
    Hold(Kind),
    Alternate(Kind),
    Digest(Kind),
    Repeat,
    Mix,
    Spin,
}

pub(super) fn int(n: usize) -> Term {
    Term::constant(n as i64)
}

pub(super) fn add(a: Term, b: Term) -> Term {
    binary(Op::Add, a, b)
}

pub(super) fn sub(a: Term, b: Term) -> Term {
    binary(Op::Sub, a, b)
}

pub(super) fn mul(a: Term, b: Term) -> Term {
    binary(Op::Mul, a, b)
}

impl<'c, 'u, 'b> Writer<'c, 'u, 'b> {
    pub(super) fn new(
        language: Language,
        profile: &Profile,
        stretches: &[Stretch],
        choices: &'c mut Choices<'u, 'b>,
    ) -> Self {
        let mut swarm = Swarm::draw(choices, profile);
        let is_on_lists = |stretch: &Stretch| {
            matches!(stretch.quantity, Quantity::Length | Quantity::Literal | Quantity::Layers)
        };
        for (feature, is_wanted) in [
            (Feature::Recursion, true),
            (Feature::Lists, stretches.iter().any(is_on_lists)),
            (Feature::Laziness, choices.chance(1, 2)),
            (Feature::Strings, choices.chance(1, 3)),
            (Feature::Rationals, choices.chance(1, 4)),
        ] {
            if is_wanted && profile.has(feature) {
                swarm.profile = swarm.profile.with(feature);
            }
        }
        let palette = Palette::draw(&swarm.profile, profile, language, choices);
        if language == Language::Cid {
            swarm.profile = swarm.profile.without(Feature::Lists);
        }
        Self {
            nests: language == Language::Iswum && choices.chance(2, 3),
            choices,
            language,
            profile: *profile,
            swarm,
            palette,
            integers: Vec::new(),
            known: None,
            guest: None,
            prefix: String::new(),
            outermost: Vec::new(),
            clauses: Vec::new(),
            helpers: Vec::new(),
            serial: 0,
        }
    }

    /// The definitions at the outermost level.
    pub(super) fn finish(mut self) -> Vec<Term> {
        let mut definitions = take(&mut self.outermost);
        self.reorder(&mut definitions);
        definitions
    }

    /// Leaves `items` as they are, reverses them or shuffles them.
    pub(super) fn reorder<T>(&mut self, items: &mut [T]) {
        match self.choices.below(3) {
            0 => {}
            1 => items.reverse(),
            _ => self.choices.shuffle(items),
        }
    }

    pub(super) fn has(&self, feature: Feature) -> bool {
        self.swarm.has(feature)
    }

    pub(super) fn allows(&self, feature: Feature) -> bool {
        self.profile.has(feature)
    }

    pub(super) fn is_cid(&self) -> bool {
        self.language == Language::Cid
    }

    pub(super) fn may_pass_functions(&self) -> bool {
        self.language == Language::Fl && self.profile.max_order != Some(1)
    }

    /// Whether a value that is carried along may be read twice on each step. Without `mod` it would
    /// grow exponentially, and so would the time of a subject that does not share arguments.
    pub(super) fn may_entangle(&self) -> bool {
        self.palette.modulus.is_some() && self.allows(Feature::Laziness)
    }

    pub(super) fn name(&mut self, stem: &str) -> Name {
        self.serial += 1;
        numbered(&[&self.prefix, stem].concat(), self.serial)
    }

    pub(super) fn formals(&mut self, count: usize) -> Vec<Name> {
        let reuses = self.has(Feature::ReusedNames) && !self.nests;
        (1..=count).map(|i| if reuses { numbered("z", i) } else { self.name("y") }).collect()
    }

    /// Defines a function. Its body may read `integers` at will.
    pub(super) fn define(
        &mut self,
        name: &Name,
        formals: Vec<Name>,
        integers: Vec<Term>,
        body: impl FnOnce(&mut Self) -> Term,
    ) {
        let is_inner = self.nests && !self.clauses.is_empty();
        let outer = (self.integers.clone(), self.known.clone());
        if !is_inner {
            (self.integers, self.known) = (Vec::new(), None);
        }
        self.integers.extend(integers);
        let (body, mut items) = self.clause(body);
        (self.integers, self.known) = outer;
        let body = if items.is_empty() {
            body
        } else if self.is_cid() {
            items.push(body);
            Term::new(Form::Block, items)
        } else {
            items.insert(0, body);
            Term::new(Form::Where, items)
        };
        let home = self.clauses.last_mut().filter(|_| is_inner).unwrap_or(&mut self.outermost);
        home.push(Term::define(name.clone(), formals, body));
    }

    /// What `write` gives, and the locals or statements that it made.
    pub(super) fn clause<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (T, Vec<Term>) {
        self.clauses.push(Vec::new());
        let written = write(self);
        let mut items = self.clauses.pop().unwrap_or_default();
        self.reorder(&mut items);
        (written, items)
    }

    /// Defines a function whose first `integers` formals may be read at will. `body` gets its name
    /// and its formals.
    pub(super) fn function<const N: usize>(
        &mut self,
        integers: usize,
        body: impl FnOnce(&mut Self, &Name, [Term; N]) -> Term,
    ) -> Name {
        let (name, formals) = (self.name("h"), self.formals(N));
        let terms: [Term; N] = std::array::from_fn(|i| Term::name(formals[i].clone()));
        self.define(&name, formals, terms[..integers].to_vec(), |this| body(this, &name, terms));
        name
    }

    /// Runs `write` at the outermost level, where no variable is in sight.
    pub(super) fn outside<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let inside = (take(&mut self.clauses), take(&mut self.integers), self.known.take());
        let written = write(self);
        (self.clauses, self.integers, self.known) = inside;
        written
    }

    /// The function for `helper`, which `body` defines if this is its first use.
    pub(super) fn helper<const N: usize>(
        &mut self,
        helper: Helper,
        body: impl FnOnce(&mut Self, &Name, [Term; N]) -> Term,
    ) -> Name {
        if let Some((_, name)) = self.helpers.iter().find(|(known, _)| *known == helper) {
            return name.clone();
        }
        let name = self.outside(|this| this.function(0, body));
        self.helpers.push((helper, name.clone()));
        name
    }

    /// Defines `name` in the current body, or as a global outside any. FL has only globals.
    pub(super) fn bind(&mut self, name: Name, value: Term) -> Term {
        match self.is_cid() {
            true => self.equate(Term::name(name.clone()), value),
            false => self.state(Term::define(name.clone(), [], value)),
        }
        Term::name(name)
    }

    /// The same with a new name.
    pub(super) fn local(&mut self, value: Term) -> Term {
        let name = self.name("b");
        self.bind(name, value)
    }

    pub(super) fn equate(&mut self, left: Term, right: Term) {
        self.state(Term::new(Form::Equation, [left, right]));
    }

    pub(super) fn state(&mut self, item: Term) {
        self.clauses.last_mut().unwrap_or(&mut self.outermost).push(item);
    }

    /// Runs `write` with functions defined inside one another.
    pub(super) fn nesting<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let before = replace(&mut self.nests, true);
        let written = write(self);
        self.nests = before;
        written
    }
}

/// Ordinary random expressions, over the integers in sight.
impl<'u, 'b> Ground<'u, 'b> for Writer<'_, 'u, 'b> {
    fn choices(&mut self) -> &mut Choices<'u, 'b> {
        self.choices
    }

    fn swarm(&self) -> Swarm {
        self.swarm
    }

    fn term(&mut self, sort: Sort, size: usize) -> Term {
        if size > 1 {
            return self.operation(sort, size);
        }
        if sort == Sort::Int && !self.integers.is_empty() && self.choices.chance(2, 3) {
            return self.choices.pick(&self.integers);
        }
        self.swarm.constant(sort, self.choices)
    }

    fn divergence(&mut self) -> Term {
        if self.is_cid() {
            // Cid runs every argument, so only one that is stuck can be passed over.
            return Term::name(self.name("b"));
        }
        if !self.has(Feature::Recursion) {
            return int(0);
        }
        let spin = self.helper(Helper::Spin, |_, spin, [y]| Term::call(spin.clone(), [y]));
        Term::call(spin, [int(0)])
    }
}
