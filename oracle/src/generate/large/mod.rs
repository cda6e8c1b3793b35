//! Large programs and long runs, in FL, Iswum and Cid.
//!
//! A program has one or two parts, each of which stretches one [`Quantity`] and keeps the rest small.
//! The second is a guest of the first, which calls it where most is live. Every value that a part
//! makes is folded into its result, so a fault anywhere changes the outcome. A part gets its input
//! through a recursion, which no optimiser here sees through, so its code reaches the engine.

mod calls;
mod data;
mod folds;
mod lists;
mod operators;
mod recursion;
mod store;
#[cfg(test)]
mod tests;
mod text;
mod writer;

use super::Choices;
use super::ground::Ground;
use super::stretch::{Growth, Quantity, Stretch};
use super::swarm::Sort;
use crate::{Feature, Profile};
use data::Kind;
use educt_semantics::language::Language;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use writer::{Writer, int};

/// A run of more turns than this does little on each, so that all the fast evaluators can take it.
const LONG: usize = 2000;

/// Each quantity that `language` and `profile` allow, with how often it is stretched.
fn quantities(language: Language, profile: &Profile) -> Vec<(usize, Quantity)> {
    let is = |wanted| usize::from(language == wanted);
    let has = |feature| usize::from(profile.has(feature));
    let (fl, cid, recursion) = (is(Language::Fl), is(Language::Cid), has(Feature::Recursion));
    let lists = cid.max(has(Feature::Lists));
    let mut all = vec![
        (6 - 3 * cid, Quantity::Formals),
        (3 * cid.max(has(Feature::Globals)), Quantity::Locals),
        (3 - 2 * cid, Quantity::CallSites),
        (3 * fl * usize::from(profile.max_order != Some(1)), Quantity::Functions),
        (3 - cid, Quantity::Definitions),
        (2 * fl, Quantity::Order),
        (3 * (1 - cid) * recursion * usize::from(profile.max_arity.is_none()), Quantity::Captured),
        (3 - cid, Quantity::Nesting),
        (4 * is(Language::Iswum), Quantity::Scopes),
        (2, Quantity::Terms),
        (2 * lists, Quantity::Literal),
        (2 * has(Feature::Strings), Quantity::Prefix),
        (4, Quantity::Bits),
        (3 * recursion, Quantity::Depth),
        (3 * recursion, Quantity::Turns),
        (recursion, Quantity::Calls),
        ((4 - 2 * cid) * lists * recursion, Quantity::Length),
        ((1 + 2 * cid) * lists * recursion * has(Feature::MixedSorts), Quantity::Layers),
        (6 * cid, Quantity::Elements),
        (4 * cid, Quantity::Waiters),
        (3 * cid, Quantity::Aliases),
    ];
    all.retain(|&(weight, quantity)| weight > 0 && quantity.fits(profile));
    all
}

/// A large program and what it stretches, unless `profile` allows none.
pub(super) fn program(
    language: Language,
    profile: &Profile,
    growth: Growth,
    choices: &mut Choices<'_, '_>,
) -> Option<(Term, Vec<Stretch>)> {
    let quantities = quantities(language, profile);
    if quantities.is_empty() || profile.max_order == Some(0) {
        return None;
    }
    let both = growth.min(Growth::MODERATE);
    let second = choices.weighted(&[(3, None), (3, Some(Growth::SLIGHT)), (1, Some(both))]);
    let stretch = |growth: Growth| growth.stretch(choices.weighted(&quantities), profile, choices);
    let mut stretches: Vec<_> = [growth].into_iter().chain(second).map(stretch).collect();
    // Cid spells a list as arrays, at several times the steps.
    if (language, stretches[0].quantity) != (Language::Cid, Quantity::Length) {
        stretches[0] = stretches[0].or_farthest(growth, profile, choices);
    }

    let names = choices.chance(1, 6).then(|| growth.stretch(Quantity::Names, profile, choices));
    let mut writer = Writer::new(language, profile, &stretches, choices);
    writer.prefix = "n".repeat(names.map_or(0, |names| names.amount));
    let (main, definitions) = (writer.main(&stretches), writer.finish());
    stretches.extend(names);
    let can_pair = language == Language::Cid || profile.has(Feature::Lists);
    let host = (can_pair && profile.has(Feature::MixedSorts) && choices.chance(1, 8))
        .then(|| super::ordinary(language, &profile.without(Feature::Undefined), choices))
        .flatten();
    Some((assemble(language, main, definitions, host), stretches))
}

/// The program of `main` and `definitions`. Beside an ordinary one, it gives a pair of their results.
fn assemble(language: Language, main: Term, mut items: Vec<Term>, host: Option<Term>) -> Term {
    let mut others = host.map(|host| host.operands.to_vec()).unwrap_or_default();
    let is_main =
        |item: &Term| item.as_definition().is_none_or(|(head, _)| head.name.text == "result");
    let pair = |other: &Term| Term::op(Op::List, [main.clone(), other.clone()]);
    let main = match others.iter().position(is_main).map(|at| others.remove(at)) {
        None => main,
        Some(mut other) => match (&other.form, other.operands.as_slice()) {
            (Form::Define(_) | Form::Where, [subject, definitions @ ..]) => {
                others.extend_from_slice(definitions);
                pair(subject)
            }
            (Form::Block, [statements @ .., result]) => {
                let (last, both) = (statements.len(), pair(result));
                other.operands[last] = both;
                other
            }
            _ => pair(&other),
        },
    };
    items.extend(others);
    match language {
        Language::Iswum => {
            items.insert(0, main);
            items = vec![Term::new(Form::Where, items)];
        }
        Language::Cid => items.push(main),
        _ => items.insert(0, Term::define("result", [], main)),
    }
    Term::new(Form::Program, items)
}

impl Writer<'_, '_, '_> {
    /// The first stretch, with the other as its guest.
    fn main(&mut self, stretches: &[Stretch]) -> Term {
        let mut shown = Vec::new();
        self.guest = match stretches.get(1).map(|&second| self.stage(second)) {
            Some((call, Kind::ANY)) => {
                shown.push(call);
                None
            }
            Some((call, kind)) => Some(self.digest(call, kind)),
            // A fault may also give a value where there is none.
            None if self.allows(Feature::Undefined) && self.choices.chance(1, 8) => self.stuck(),
            // Garbage, so that there is a collection while most is live.
            None if self.has(Feature::Recursion) && self.choices.chance(1, 2) => {
                Some(self.stage(Stretch { quantity: Quantity::Captured, amount: 1 }).0)
            }
            None => None,
        };
        let (call, kind) = self.stage(stretches[0]);
        let value = self.in_context(call, kind);
        match self.guest.take() {
            None if self.choices.chance(1, 2) => shown.push(value),
            guest if kind == Kind::ANY => shown.extend([value].into_iter().chain(guest)),
            guest => {
                let digest = self.digest(value, kind);
                shown.push(self.fold([digest].into_iter().chain(guest).collect()));
            }
        }
        if shown.len() == 1 { shown.remove(0) } else { Term::op(Op::List, shown) }
    }

    /// A call of a new function that holds a part, and the kind of its result.
    fn stage(&mut self, stretch: Stretch) -> (Term, Kind) {
        let (input, mut kind) = (self.choices.between(1, 9), Kind::INT);
        let name = self.function(1, |this, _, [y]| {
            this.known = Some((y, input));
            let part;
            (part, kind) = this.part(stretch);
            this.perhaps_beside_a_cycle(part, kind)
        });
        let input = match self.choices.below(5) {
            0 => int(input),
            _ => self.opaque(int(input), Kind::INT),
        };
        (Term::call(name, [input]), kind)
    }

    fn part(&mut self, Stretch { quantity, amount: n }: Stretch) -> (Term, Kind) {
        let integer = match quantity {
            Quantity::Formals => self.wide_function(n),
            Quantity::Locals => self.locals(n),
            Quantity::CallSites => self.call_sites(n),
            Quantity::Functions => self.functions_passed(n),
            Quantity::Definitions => self.long_chain(n),
            Quantity::Captured => self.wide_suspensions(n),
            Quantity::Order => self.tower(n),
            Quantity::Nesting => self.nest(n),
            Quantity::Scopes => self.scopes(n),
            Quantity::Terms => self.long_body(n),
            Quantity::Literal if self.is_cid() => return self.array_literals(n),
            Quantity::Literal => self.list_literals(n),
            Quantity::Prefix => self.long_strings(n),
            Quantity::Bits => self.long_numbers(n),
            Quantity::Depth => self.deep_recursion(n),
            Quantity::Turns => self.long_loop(n),
            Quantity::Calls => self.call_tree(n),
            Quantity::Length => return self.long_list(n),
            Quantity::Layers if self.is_cid() => return self.nested_arrays(n),
            Quantity::Layers => return self.nested_lists(n),
            Quantity::Elements => return self.long_array(n),
            Quantity::Waiters => self.waiters(n),
            Quantity::Aliases => self.aliases(n),
            _ => unreachable!("{quantity:?} is no part of a program in these languages"),
        };
        (integer, Kind::INT)
    }

    /// An integer that is ⊥, and soon known to be. In Cid it may be ⊤ instead.
    fn stuck(&mut self) -> Option<Term> {
        if self.is_cid() && self.choices.chance(1, 2) {
            let clash = self.function(1, |this, _, [y]| {
                this.equate(y.clone(), int(1));
                y
            });
            return Some(Term::call(clash, [int(2)]));
        }
        let dividend = self.term(Sort::Int, 1);
        self.allows(Feature::Div).then(|| Term::op(Op::Div, [dividend, int(0)]))
    }

    /// A local that mentions itself leaves a translation without activation records.
    fn perhaps_beside_a_cycle(&mut self, value: Term, kind: Kind) -> Term {
        let needs = [Feature::Globals, Feature::Laziness, Feature::Recursion];
        let may = self.language == Language::Iswum && needs.iter().all(|&f| self.has(f));
        if !(may && self.choices.chance(1, 8)) {
            return value;
        }
        let name = self.name("b");
        let body = self.passed_over(value, Term::name(name.clone()), kind);
        self.bind(name, body)
    }
}
