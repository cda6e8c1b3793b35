//! Which semantics is the reference of each language.

use super::Program;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::chain::Approximant::Limit;
use educt_semantics::cid::operational::{self, Schedule};
use educt_semantics::haskell;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use educt_semantics::{de, fl, flo, il, iswum, nvil};

impl Program {
    /// What the reference semantics of its language says that it means.
    pub fn meaning(&self, meter: &Meter) -> Outcome {
        self.reference(meter).expect("a program has the tree of its own language")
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

/// What the reference may first spend on a generated program.
pub(crate) fn generated_budget() -> Budget {
    let mut budget = Budget::default().with_fuel(20_000);
    budget.memory = 256 << 20;
    budget.number_bits = 1 << 14;
    budget
}
