//! The List Store (§10): hash-consing codes each list as a number, so a tag is M numbers.

use super::Store;
use crate::educe::codes::{Code, Codes};
use educt_semantics::budget::Meter;
use educt_semantics::de::Expr;
use educt_semantics::il::{Label, Switch};
use educt_semantics::nvil::{Operator, Program};
use educt_semantics::outcome::{Bottom, Cause, Reason};
use std::ops::{Deref, DerefMut};

educt_semantics::rules! {
    /// The equations of §3.2.
    pub enum ListRule in "EVAL" { Call = "call", Actuals = "actuals", Case = "case" }
}

/// The code of a list for each dimension. Every demand copies one, so a short one is not on the heap.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tag(Lists);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Lists {
    Few(u8, [Code; 6]),
    Many(Box<[Code]>),
}

impl Tag {
    fn empty(dimensions: usize) -> Self {
        Self(if dimensions <= 6 {
            Lists::Few(dimensions as u8, [0; 6])
        } else {
            Lists::Many(vec![0; dimensions].into())
        })
    }
}

impl Deref for Tag {
    type Target = [Code];
    fn deref(&self) -> &[Code] {
        match &self.0 {
            Lists::Few(dimensions, lists) => &lists[..usize::from(*dimensions)],
            Lists::Many(lists) => lists,
        }
    }
}

impl DerefMut for Tag {
    fn deref_mut(&mut self) -> &mut [Code] {
        match &mut self.0 {
            Lists::Few(dimensions, lists) => &mut lists[..usize::from(*dimensions)],
            Lists::Many(lists) => lists,
        }
    }
}

/// The lists made so far.
#[derive(Debug, Default)]
pub struct ListStore(Codes<(Label, Code)>);

impl ListStore {
    /// The elements of the list with this code, head first.
    pub fn labels(&self, list: Code) -> impl Iterator<Item = Label> {
        std::iter::successors(self.split(list), |&(_, tail)| self.split(tail)).map(|(head, _)| head)
    }

    fn split(&self, list: Code) -> Option<(Label, Code)> {
        self.0.cell(list)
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
    type Tag = Tag;
    const EVALUATOR: &'static str = "EVAL";

    fn new(program: &Program) -> (Self, Tag) {
        let dimensions = |e: &Expr<Operator>| match e {
            Expr::Intensional(operator, _) => operator.dimension() + 1,
            _ => 0,
        };
        let all = program.equations().flat_map(|(_, body)| body.subexpressions());
        (Self::default(), Tag::empty(all.map(dimensions).max().unwrap_or(0) as usize))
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
                *list = self.0.code((i, *list), meter)?;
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

    #[inline]
    fn bytes(tag: &Tag) -> u64 {
        match &tag.0 {
            Lists::Few(..) => 0,
            Lists::Many(lists) => size_of_val(&**lists) as u64,
        }
    }

    /// A list is as long as the recursion is deep, so only its start is shown.
    fn show(&self, tag: &Self::Tag) -> String {
        const MOST_LABELS: usize = 100;
        let labels = |&list: &Code| {
            let mut labels = self.labels(list);
            let start = format!("{:?}", labels.by_ref().take(MOST_LABELS).collect::<Vec<_>>());
            if labels.next().is_some() { start.replace(']', ", …]") } else { start }
        };
        format!("⟨{}⟩", tag.iter().map(labels).collect::<Vec<_>>().join(", "))
    }

    fn size(&self) -> usize {
        self.0.len()
    }
}
