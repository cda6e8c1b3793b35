//! The List Store (§10): hash-consing codes each list as a number, so a tag is M numbers.

use super::Store;
use educt_semantics::budget::Meter;
use educt_semantics::de::Expr;
use educt_semantics::il::{Label, Switch};
use educt_semantics::nvil::{Operator, Program};
use educt_semantics::outcome::{Bottom, Cause, Reason};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

educt_semantics::rules! {
    /// The equations of §3.2.
    pub enum ListRule in "EVAL" { Call = "call", Actuals = "actuals", Case = "case" }
}

/// The code of a list. The empty list is 0.
type Code = u32;

/// A cell, and its share of a table that may be doubling.
const CELL_BYTES: u64 = 64;

/// The lists made so far.
#[derive(Debug, Default)]
pub struct ListStore {
    /// The head and tail of the list with code n, at n − 1.
    cells: Vec<(Label, Code)>,
    codes: FxHashMap<(Label, Code), Code>,
}

impl ListStore {
    fn cons(&mut self, head: Label, tail: Code, meter: &Meter) -> Result<Code, Bottom> {
        let next = self.cells.len() as Code + 1;
        let code = *self.codes.entry((head, tail)).or_insert(next);
        if code == next {
            self.cells.push((head, tail));
            meter.allocate(CELL_BYTES)?;
        }
        Ok(code)
    }

    fn split(&self, list: Code) -> Option<(Label, Code)> {
        Some(self.cells[list.checked_sub(1)? as usize])
    }

    #[cold]
    fn undefined(&self, what: String, list: Code) -> Bottom {
        let found =
            self.split(list).map_or("an empty list".into(), |(i, _)| format!("the label {i}"));
        Reason::new(Cause::World, format!("{what}: it found {found}")).into()
    }
}

impl Store for ListStore {
    type Operator = Operator;
    type Tag = SmallVec<[Code; 6]>;
    const EVALUATOR: &'static str = "EVAL";

    fn new(program: &Program) -> (Self, Self::Tag) {
        let dimensions = |e: &Expr<Operator>| match e {
            Expr::Intensional(operator, _) => operator.dimension() + 1,
            _ => 0,
        };
        let all = program.equations().flat_map(|(_, body)| body.subexpressions());
        (Self::default(), SmallVec::from_elem(0, all.map(dimensions).max().unwrap_or(0) as usize))
    }

    #[inline]
    fn forward<'e, E>(
        &mut self,
        operator: Operator,
        operands: &'e [E],
        tag: &mut Self::Tag,
        meter: &Meter,
    ) -> Result<&'e E, Bottom> {
        let list = &mut tag[operator.dimension() as usize];
        match operator {
            Operator::Switch(Switch::Call(i, _)) => {
                meter.fire(ListRule::Call);
                *list = self.cons(i, *list, meter)?;
                Ok(&operands[0])
            }
            Operator::Switch(Switch::Actuals(i, m)) => {
                meter.fire(ListRule::Actuals);
                let failed =
                    || self.undefined(format!("the check of `actuals_{i}^{m}` failed"), *list);
                *list = self.split(*list).filter(|&(head, _)| head == i).ok_or_else(failed)?.1;
                Ok(&operands[0])
            }
            Operator::Case(m) => {
                meter.fire(ListRule::Case);
                let arm = self.split(*list).and_then(|(head, _)| operands.get(head as usize));
                arm.ok_or_else(|| self.undefined(format!("`case^{m}` has no arm to select"), *list))
            }
        }
    }

    fn show(&self, tag: &Self::Tag) -> String {
        let labels = |&list: &Code| {
            let cells = std::iter::successors(self.split(list), |&(_, tail)| self.split(tail));
            format!("{:?}", cells.map(|(head, _)| head).collect::<Vec<_>>())
        };
        format!("⟨{}⟩", tag.iter().map(labels).collect::<Vec<_>>().join(", "))
    }

    fn size(&self) -> usize {
        self.cells.len()
    }
}
