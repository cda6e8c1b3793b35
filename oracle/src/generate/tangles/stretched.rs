//! Tangles with one quantity stretched. The other large programs do plain things at scale, and the
//! small tangles do subtle things near zero. Here the subtle part lies among the first few of a
//! hundred variables, among the last few, or on both sides, so an analysis must be right everywhere.

use super::{Entry, Type, Writer};
use crate::generate::Choices;
use crate::generate::ground::{binary, conditional};
use crate::generate::stretch::{Growth, Quantity, Stretch, position};
use crate::{Feature, Profile};
use educt_semantics::names::{Name, numbered};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};

/// What to stretch, unless `profile` has room for nothing.
pub(super) fn draw(
    profile: &Profile,
    growth: Growth,
    choices: &mut Choices<'_, '_>,
) -> Option<Stretch> {
    let has = |feature| usize::from(profile.has(feature));
    let mut all = vec![
        (6, Quantity::Formals),
        (3 * has(Feature::Globals), Quantity::Locals),
        (2, Quantity::Terms),
        (1, Quantity::CallSites),
        (2, Quantity::Arms),
        (2 * has(Feature::Recursion), Quantity::Turns),
    ];
    all.retain(|&(weight, quantity)| weight > 0 && quantity.fits(profile));
    let quantity = (!all.is_empty()).then(|| choices.weighted(&all))?;
    let growth = if quantity == Quantity::Formals { growth } else { growth.min(Growth::MODERATE) };
    let Stretch { amount, .. } = growth.stretch(quantity, profile, choices);
    // With the variables on either side of it, a row then puts some two a power of two apart.
    let slack = if quantity == Quantity::Formals { choices.below(3) } else { 0 };
    Some(Stretch { quantity, amount: amount - slack })
}

fn difference(terms: impl IntoIterator<Item = Term>) -> Term {
    terms.into_iter().reduce(|a, b| binary(Op::Sub, a, b)).expect("a stretch is not empty")
}

impl Entry {
    /// The names that it stands for.
    pub(super) fn members(&self) -> Vec<Name> {
        match self.of {
            Type::Row(width) => row_names(&self.name, width),
            _ => vec![self.name.clone()],
        }
    }
}

fn row_names(row: &Name, width: usize) -> Vec<Name> {
    let stem = format!("{row}r");
    (0..width).map(|i| numbered(&stem, i)).collect()
}

impl Writer<'_, '_, '_> {
    pub(super) fn is_due(&self, quantity: Quantity) -> bool {
        self.due.is_some_and(|due| due.quantity == quantity)
    }

    /// The amount of `quantity`, if that is still to be stretched and this is the place.
    pub(super) fn take_due(&mut self, quantity: Quantity, one_in: usize) -> Option<usize> {
        let is_here = self.is_due(quantity) && self.choices.chance(1, one_in);
        self.due.take_if(|_| is_here).map(|due| due.amount)
    }

    /// Gives a function a row of formals if that is due, and now and then the row of one before it.
    pub(super) fn widen(&mut self, formals: &mut Vec<Type>) {
        let due = self.take_due(Quantity::Formals, self.functions + 1);
        let is_shared = self.row.is_some() && self.choices.chance(1, 4);
        self.row = self.row.or(due);
        if let Some(width) = self.row.filter(|_| due.is_some() || is_shared) {
            formals.insert(self.choices.between(0, formals.len()), Type::Row(width));
        }
    }

    /// The definitions of a row of values. Each is made from an earlier one or from a variable.
    pub(super) fn define_row(&mut self, width: usize) -> Vec<Term> {
        let name = self.names[2].name();
        let row = Entry { name, of: Type::Row(width), counter: None, is_used: false };
        let members = row.members();
        let define = |(i, name): (usize, &Name)| {
            let from = match i {
                0 => self.term(&Type::Int, 3),
                _ if self.choices.chance(1, 8) => self.leaf(&Type::Int),
                _ => Term::name(members[i - position(i, self.choices).min(3)].clone()),
            };
            Term::define(name.clone(), [], binary(Op::Sub, from, Term::constant(i as i64 % 7 + 1)))
        };
        let definitions = members.iter().enumerate().map(define).collect();
        self.scope.push(row);
        definitions
    }

    /// Values that all mention one another, in a ring or through a hub. The way back lies in a
    /// branch that is never taken.
    pub(super) fn long_knot(&mut self) -> Vec<Term> {
        let (count, has_hub) =
            (self.choices.pick(&[5, 7, 9, 10, 17, 34]), self.choices.chance(1, 2));
        let (name, test) = (self.names[2].name(), self.term(&Type::Bool, 1));
        let names = row_names(&name, count);
        let value = |i: usize| Term::name(names[i].clone());
        let define = |i: usize| {
            let own = self.leaf(&Type::Int);
            let body = match (i, has_hub) {
                (_, true) if i + 1 == count => difference((0..i).map(value)),
                (0, _) | (_, true) => {
                    let inner = conditional(test.clone(), own.clone(), value(count - 1));
                    conditional(test.clone(), inner, own)
                }
                _ => binary(Op::Sub, value(i - 1), own),
            };
            Term::define(names[i].clone(), [], body)
        };
        let definitions = (0..count).map(define).collect();
        for i in [self.choices.below(count - 1), count - 1] {
            self.scope.push(Entry {
                name: names[i].clone(),
                of: Type::Int,
                counter: None,
                is_used: false,
            });
        }
        definitions
    }

    /// A choice among `count` arms, most of which use the same long local, or in FL the same argument.
    /// To copy that to each use takes more than an optimiser allows itself.
    fn choice(&mut self, count: usize) -> Term {
        let [n, x] = [(); 2].map(|()| self.names[2].name());
        let arm = |rest, i: usize| {
            let [n, x] = [&n, &x].map(|name| Term::name(name.clone()));
            let (i, used) = (Term::constant(i as i64), self.choices.weighted(&[(7, &x), (1, &n)]));
            let value = binary(Op::Sub, used.clone(), i.clone());
            conditional(binary(Op::Eq, n, i), value, rest)
        };
        let body = (1..count).rfold(Term::name(x.clone()), arm);
        let (unknown, taken) = (self.leaf(&Type::Int), position(count, self.choices));
        let zero = difference([unknown.clone(), unknown]);
        let selector = difference([Term::constant(taken as i64), zero]);
        let terms = self.choices.pick(&[2, 8, 20, 20]);
        let long = difference(Vec::from_iter((0..terms).map(|_| self.leaf(&Type::Int))));
        if self.has_clauses {
            let locals = [(n, selector), (x, long)].map(|(name, e)| Term::define(name, [], e));
            return Term::new(Form::Where, [vec![body], locals.into()].concat());
        }
        let name = self.names[0].name();
        self.closed.push(Term::define(name.clone(), [n, x], body));
        Term::call(name, [selector, long])
    }

    /// Whether there is a row in scope from `mark` on.
    pub(super) fn sees_row(&self, mark: usize) -> bool {
        self.scope[mark..].iter().any(|entry| matches!(entry.of, Type::Row(_)))
    }

    fn row_in_scope(&mut self) -> Option<Entry> {
        self.choices.pick_from(self.scope.iter().filter(|e| matches!(e.of, Type::Row(_)))).cloned()
    }

    /// The actuals for a row of formals: those of the caller, perhaps moved along, or else numbers.
    pub(super) fn actuals(&mut self, width: usize) -> Vec<Term> {
        let mut actuals = match self.row_in_scope().filter(|_| self.choices.chance(7, 8)) {
            Some(row) => Vec::from_iter(row.members().into_iter().map(Term::name)),
            None => {
                let first = self.choices.below(9);
                (0..width).map(|i| Term::constant(((first + i * i) % 97) as i64)).collect()
            }
        };
        actuals.rotate_left(self.choices.pick(&[0, 0, 1, width - 1]));
        for _ in 0..self.choices.below(3) {
            actuals[position(width, self.choices) - 1] = self.term(&Type::Int, 2);
        }
        actuals
    }

    /// An integer that mentions all of a row. It may need only those on one side of some member.
    pub(super) fn whole_row(&mut self, row: &Entry) -> Term {
        let mut first = Vec::from_iter(row.members().into_iter().map(Term::name));
        if self.choices.chance(1, 2) {
            return difference(first);
        }
        let rest = first.split_off(position(first.len() - 1, self.choices));
        let mut branches = [difference(first), difference(rest)];
        self.choices.shuffle(&mut branches);
        let [yes, no] = branches;
        conditional(self.term(&Type::Bool, 1), yes, no)
    }

    /// Now and then, one member of a row in scope.
    pub(super) fn member(&mut self) -> Option<Term> {
        let members = self.row_in_scope().filter(|_| self.choices.chance(1, 4))?.members();
        Some(Term::name(members[position(members.len(), self.choices) - 1].clone()))
    }

    /// `integer`, beside many terms, arms or calls if those are due and this is the place.
    pub(super) fn beside_bulk(&mut self, integer: Term, one_in: usize) -> Term {
        let is_function = |entry: &Entry| matches!(entry.of, Type::Function(_));
        let bulk = if let Some(count) = self.take_due(Quantity::Terms, one_in) {
            difference(Vec::from_iter((0..count).map(|_| self.leaf(&Type::Int))))
        } else if let Some(count) = self.take_due(Quantity::Arms, one_in) {
            self.choice(count)
        } else if self.scope.iter().any(is_function)
            && let Some(count) = self.take_due(Quantity::CallSites, one_in)
            && let Some(function) = self.choose(is_function)
        {
            difference(Vec::from_iter((0..count).map(|_| self.mention(function, 1))))
        } else {
            return integer;
        };
        let mut both = [integer, bulk];
        self.choices.shuffle(&mut both);
        let [a, b] = both;
        match self.choices.chance(2, 3) {
            true => conditional(self.term(&Type::Bool, 1), a, b),
            false => binary(Op::Sub, a, b),
        }
    }
}
