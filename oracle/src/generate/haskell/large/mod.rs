//! Parts that stretch one [`Quantity`] each. A part is a function from a number to a number, and
//! evaluates its guest, which is the other part or any expression, where most is live.

mod runs;
mod texts;

use super::Generator;
use super::types::INT;
use crate::generate::Choices;
use crate::generate::stretch::{Growth, Quantity, Stretch, position};
use crate::{Feature, Profile};

/// What one program stretches, unless `profile` allows nothing.
pub(super) fn stretches(
    profile: &Profile,
    growth: Growth,
    choices: &mut Choices<'_, '_>,
) -> Option<Vec<Stretch>> {
    let has = |feature| usize::from(profile.has(feature));
    let (recursion, lists) = (has(Feature::Recursion), has(Feature::Lists));
    let closures = usize::from(profile.max_order.is_none_or(|most| most > 1));
    let mut all = vec![
        (4, Quantity::Formals),
        (4, Quantity::Fields),
        (4, Quantity::Constructors),
        (3, Quantity::Arms),
        (4 * closures, Quantity::Captured),
        (2, Quantity::Locals),
        (2, Quantity::CallSites),
        (3 * closures, Quantity::Functions),
        (2, Quantity::Definitions),
        (closures, Quantity::Order),
        (5, Quantity::Nesting),
        (2, Quantity::Scopes),
        (3, Quantity::Instances),
        (2 * lists, Quantity::Literal),
        (2 * has(Feature::Div) * usize::from(profile.int_bits.is_none()), Quantity::Bits),
        (4 * recursion, Quantity::Depth),
        (4 * recursion, Quantity::Turns),
        (2 * recursion, Quantity::Calls),
        (5 * recursion * lists * closures, Quantity::Length),
        (3 * recursion, Quantity::Layers),
    ];
    all.retain(|&(weight, quantity)| weight > 0 && quantity.fits(profile));
    let both = growth.min(Growth::MODERATE);
    let second = choices.weighted(&[(3, None), (3, Some(Growth::SLIGHT)), (1, Some(both))]);
    let stretch = |growth: Growth| growth.stretch(choices.weighted(&all), profile, choices);
    (!all.is_empty()).then(|| [growth].into_iter().chain(second).map(stretch).collect())
}

/// What a part is made from.
struct Part {
    /// How far it stretches.
    n: usize,
    /// Its formal, a small number.
    y: String,
    guest: String,
    /// A function that is the identity, and that an optimiser cannot easily see through.
    hide: String,
}

impl Generator<'_, '_, '_> {
    /// An `Int` whose computation stretches each of `stretches`.
    pub(super) fn stretched(&mut self, stretches: &[Stretch]) -> String {
        let mut hide = "id".to_owned();
        if self.has(Feature::Recursion) {
            let o = self.fresh('o');
            self.declarations.push(format!("{o} 0 x = x; {o} n x = {o} (n - 1) x"));
            hide = format!("{o} 2");
        }
        let innermost = self.expression(&INT, 4);
        stretches.iter().rfold(innermost, |guest, stretch| {
            let (f, y) = (self.fresh('f'), self.fresh('y'));
            let part = Part { n: stretch.amount, y: y.clone(), guest, hide: hide.clone() };
            let body = self.part(stretch.quantity, &part);
            self.declarations.extend([format!("{f} :: Int -> Int"), format!("{f} {y} = {body}")]);
            format!("({f} ({hide} {}))", self.choices.between(1, 9))
        })
    }

    fn part(&mut self, quantity: Quantity, part: &Part) -> String {
        match quantity {
            Quantity::Formals => self.many_formals(part),
            Quantity::Fields => self.many_fields(part),
            Quantity::Constructors => self.many_constructors(part),
            Quantity::Arms => self.many_arms(part),
            Quantity::Captured => self.wide_closure(part),
            Quantity::Locals => self.many_locals(part),
            Quantity::CallSites => self.many_calls(part),
            Quantity::Functions => self.many_closures(part),
            Quantity::Definitions => self.long_chain(part),
            Quantity::Order => self.tower(part),
            Quantity::Nesting => self.nest(part),
            Quantity::Scopes => self.scopes(part),
            Quantity::Instances => self.many_instances(part),
            Quantity::Literal => self.long_literal(part),
            Quantity::Bits => self.long_numbers(part),
            Quantity::Depth => self.deep_recursion(part),
            Quantity::Turns => self.long_loop(part),
            Quantity::Calls => self.tree(part),
            Quantity::Length => self.long_list(part),
            _ => self.deep_data(part),
        }
    }

    /// `n` new names.
    fn family(&mut self, initial: char, n: usize) -> Vec<String> {
        let stem = self.fresh(initial);
        (1..=n).map(|i| format!("{stem}x{i}")).collect()
    }

    /// Some of `0..n`: all if they are at most `few`, and otherwise those near the likely thresholds.
    fn samples(&mut self, n: usize, few: usize) -> Vec<usize> {
        match n <= few {
            true => (0..n).collect(),
            false => (0..12).map(|_| position(n, self.choices) - 1).chain([0, n - 1]).collect(),
        }
    }

    /// A number that depends on both, and on which is which.
    fn mixed(&self, a: &str, b: &str) -> String {
        self.mixed_by(3, a, b)
    }

    fn mixed_by(&self, factor: usize, a: &str, b: &str) -> String {
        match self.profile.int_bits {
            None => format!("(({factor} * {a}) + {b})"),
            Some(_) => format!("({b} - {a})"),
        }
    }

    /// The same for any number of them, in a tree that stays shallow.
    fn folded(&self, terms: impl IntoIterator<Item = String>) -> String {
        let (mut terms, mut factor) = (Vec::from_iter(terms), 3);
        while terms.len() > 1 {
            let group = |group: &[String]| {
                group[1..].iter().fold(group[0].clone(), |a, b| self.mixed_by(factor, &a, b))
            };
            terms = terms.chunks(8).map(group).collect();
            factor += 2;
        }
        terms.pop().unwrap_or_else(|| "0".into())
    }
}
