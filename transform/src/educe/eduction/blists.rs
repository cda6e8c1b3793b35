//! The tags of `Dem` (Yaghi 1983, §8.2): hash-consed lists with back pointers.

use super::Store;
use crate::educe::codes::{Code, Codes, EMPTY};
use educt_semantics::budget::Meter;
use educt_semantics::flo::{Operator, Program};
use educt_semantics::il::Label;
use educt_semantics::outcome::Bottom;

educt_semantics::rules! {
    /// The directed equations of §8.2.
    pub enum BListRule in "Dem" {
        Gamma = "gamma",
        Act = "act",
        Call = "call",
        Gcall = "gcall",
        Ggcall = "ggcall or longer",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Link {
    hd: Label,
    dtl: Code,
    stl: Code,
}

/// The b-lists made so far.
#[derive(Debug, Default)]
pub struct BListStore(Codes<Link>);

impl Store for BListStore {
    type Operator = Operator;
    type Tag = Code;
    const EVALUATOR: &'static str = "Dem";

    fn new(_: &Program) -> (Self, Code) {
        (Self::default(), EMPTY)
    }

    #[inline]
    fn forward<'e, E>(
        &mut self,
        operator: Operator,
        operands: &'e [E],
        alpha: &mut Code,
        meter: &Meter,
    ) -> Result<&'e E, Bottom> {
        let split = |list| self.0.cell(list).ok_or_else(|| operator.undefined(None));
        match operator {
            Operator::Gamma => {
                meter.fire(BListRule::Gamma);
                *alpha = split(*alpha)?.stl;
                Ok(&operands[0])
            }
            Operator::Act => {
                meter.fire(BListRule::Act);
                let Link { hd, dtl, .. } = split(*alpha)?;
                *alpha = dtl;
                operands.get(hd as usize).ok_or_else(|| operator.undefined(Some(hd)))
            }
            Operator::Call { g, label } => {
                meter.fire(
                    [BListRule::Call, BListRule::Gcall, BListRule::Ggcall][g.min(2) as usize],
                );
                meter.spend(g.into())?;
                let stl = (0..g).try_fold(*alpha, |list, _| split(list).map(|link| link.stl))?;
                *alpha = self.0.code(Link { hd: label, dtl: *alpha, stl }, meter)?;
                Ok(&operands[0])
            }
        }
    }

    /// The tails go by name: in full, a b-list can be exponentially long.
    fn show(&self, &alpha: &Code) -> String {
        let name = |list| if list == EMPTY { "Λ".to_owned() } else { format!("β{list}") };
        match self.0.cell(alpha) {
            Some(Link { hd, dtl, stl }) => format!("link({hd}, {}, {})", name(dtl), name(stl)),
            None => name(alpha),
        }
    }

    fn legend(&self) -> Vec<String> {
        let lists = (1..=self.size() as Code).filter_map(|list| self.0.cell(list));
        let named: std::collections::BTreeSet<_> = lists.map(|link| link.dtl).collect();
        let define = |list: &Code| format!("where β{list} = {}", self.show(list));
        named.iter().filter(|&&list| list != EMPTY).map(define).collect()
    }

    fn size(&self) -> usize {
        self.0.len()
    }
}
