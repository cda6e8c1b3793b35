//! Which semantics is the reference of each language.

use super::Program;
use super::profile::spelling::operator;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::chain::Approximant::Limit;
use educt_semantics::cid::operational::{self, Schedule};
use educt_semantics::haskell;
use educt_semantics::language::Language;
use educt_semantics::op::Op;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use educt_semantics::{de, fl, flo, il, iswum, nvil};

impl Program {
    /// What the reference semantics of its language says that it means.
    pub fn meaning(&self, meter: &Meter) -> Outcome {
        self.reference(meter).expect("a program has the tree of its own language")
    }

    /// The same, but for Cid by `direct`, since its reference takes quadratic time.
    pub(crate) fn quick_meaning(&self, meter: &Meter) -> Outcome {
        match self.language() {
            Language::Cid => educt_semantics::cid::direct::evaluate(self.syntax(), meter),
            _ => self.meaning(meter),
        }
    }

    fn reference(&self, meter: &Meter) -> Option<Outcome> {
        use de::denotational::meaning as standard;
        let element = match self.language() {
            Language::Fl => fl::denotational::meaning(self.fl()?, Limit, meter),
            Language::Il => il::synchronic::meaning(self.il()?, &Default::default(), Limit, meter),
            Language::Nvil => {
                standard::<nvil::Standard>(self.nvil()?, &Default::default(), Limit, meter)
            }
            Language::Iswum => iswum::denotational::meaning(self.iswum()?, Limit, meter),
            Language::De => standard::<flo::Flo>(self.de()?, &Default::default(), Limit, meter),
            Language::Haskell => {
                return Some(haskell::denotational::meaning(self.haskell()?, meter));
            }
            Language::Zoil => return Some(haskell::zoil::synchronic::meaning(self.zoil()?, meter)),
            _ => return Some(operational::evaluate(self.cid()?, Schedule::Fair, meter)),
        };
        Some(Outcome::of(element, meter))
    }
}

impl Program {
    /// The fuel that the reference may spend on this program, if it is generated, beyond
    /// [`generated_budget`]. A run that ends is long only if the text is, or has a large counter. So
    /// the many small programs that never end are still given up on early.
    pub(crate) fn allowance(&self) -> u64 {
        const SMALL_TEXT: u64 = 200;
        const COUNTERS: std::ops::RangeInclusive<i64> = 100..=100_000;
        let (mut text, mut counter) = (0, 0);
        for term in self.syntax().subterms() {
            text += match &term.form {
                Form::Const(Value::Str(string)) => 1 + string.len() as u64 / 16,
                Form::Const(Value::Number(n)) => 1 + n.bits() / 64,
                Form::Haskell(haskell::syntax::Node::Text(codes)) => 1 + codes.len() as u64,
                _ => 1,
            };
            if !matches!(operator(term), Some(Op::Add | Op::Sub | Op::Mul | Op::Mod)) {
                let literal = |operand: &Term| match &operand.form {
                    Form::Const(value) => value.as_i64(),
                    Form::Haskell(haskell::syntax::Node::Integer(n)) => n.as_i64(),
                    _ => None,
                };
                let literals = term.operands.iter().filter_map(literal);
                counter = literals.filter(|n| COUNTERS.contains(n)).fold(counter, i64::max);
            }
        }
        let steps = 250 * counter.unsigned_abs() + 100 * text.saturating_sub(SMALL_TEXT);
        // Cid and the intensional languages take several steps for each of a functional program's.
        if matches!(self.language(), Language::Fl | Language::Iswum) { steps } else { 2 * steps }
    }
}

/// What the reference may first spend on a small generated program.
pub(crate) fn generated_budget() -> Budget {
    let mut budget = Budget::default().with_fuel(20_000);
    budget.memory = 512 << 20;
    budget.number_bits = 1 << 14;
    budget
}
