//! Faults in eduction over lists: in the list store, the warehouse and EVAL.

use super::Mutant;
use crate::evaluate::builtin::{translated, unsupported};
use crate::shrink::rebuilt;
use crate::{Answer, Language, Meter, Program};
use educt_semantics::il::{Label, Switch};
use educt_semantics::nvil::{self, Operator};
use educt_semantics::op::Op;
use educt_semantics::outcome::Bottom;
use educt_semantics::syntax::{Form, Term};
use educt_transform::educe::eduction::{ListStore, Store, educe};
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

pub(super) fn mutants() -> Vec<Mutant> {
    let mutant = |name, description, witness, evaluate| Mutant {
        name,
        description,
        language: Language::Fl,
        witness,
        evaluate,
    };
    vec![
        mutant(
            "eduction/short-keys",
            "The warehouse tells tags apart by their first three labels only",
            "result = f(4)\nf(n) = if n == 0 then 0 else n + f(n - 1)\n",
            run::<ShortKeys>,
        ),
        mutant(
            "eduction/two-bit-labels",
            "The list store keeps two bits of a label, so the fifth call is taken for the first",
            "result = f(0) + f(1) + f(2) + f(3) + f(4)\nf(x) = x",
            run::<TwoBitLabels>,
        ),
        mutant(
            "eduction/three-lists",
            "A tag has room for three lists, and the dimensions above share the last",
            "f(x) = 0\ng(y) = y(0, 0, 0)\nh(z) = 0\nk(u) = u(f)\np(v) = v(g)\nresult = k(p) + k(h)",
            run::<ThreeLists>,
        ),
        mutant(
            "eduction/strict-and",
            "EVAL demands both operands of `and` and `or`",
            "result = false and 1 div 0 == 0",
            |p, meter| run::<Sound>(&with_strict_connectives(p)?, meter),
        ),
    ]
}

fn run<F: Fault>(program: &Program, meter: &Meter) -> Answer {
    translated(
        program,
        educe::<Faulty<F>>(program.nvil().ok_or_else(|| unsupported(program))?, meter),
    )
}

trait Fault {
    /// How many of the latest labels make a warehouse key, if not the whole tag.
    const KEY_LABELS: Option<usize> = None;

    fn misread(operator: Operator) -> Operator {
        operator
    }
}

struct Sound;
impl Fault for Sound {}

struct ShortKeys;
impl Fault for ShortKeys {
    const KEY_LABELS: Option<usize> = Some(3);
}

struct TwoBitLabels;
impl Fault for TwoBitLabels {
    fn misread(operator: Operator) -> Operator {
        match operator {
            Operator::Switch(Switch::Call(i, m)) => Operator::Switch(Switch::Call(i % 4, m)),
            other => other,
        }
    }
}

struct ThreeLists;
impl Fault for ThreeLists {
    fn misread(operator: Operator) -> Operator {
        match operator {
            Operator::Switch(Switch::Call(i, m)) => Operator::Switch(Switch::Call(i, m.min(2))),
            Operator::Switch(Switch::Actuals(i, m)) => {
                Operator::Switch(Switch::Actuals(i, m.min(2)))
            }
            Operator::Case(m) => Operator::Case(m.min(2)),
        }
    }
}

struct Faulty<F>(ListStore, PhantomData<F>);

#[derive(Clone, Eq)]
struct Tag {
    whole: <ListStore as Store>::Tag,
    /// The latest labels of dimension 0, if they alone are the key.
    key: Option<Vec<Label>>,
}

impl PartialEq for Tag {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && (self.key.is_some() || self.whole == other.whole)
    }
}

impl Hash for Tag {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key.as_deref().unwrap_or(&self.whole).hash(state);
    }
}

impl<F: Fault> Store for Faulty<F> {
    type Operator = Operator;
    type Tag = Tag;
    const EVALUATOR: &'static str = ListStore::EVALUATOR;

    fn new(program: &nvil::Program) -> (Self, Tag) {
        let (store, whole) = ListStore::new(program);
        (Self(store, PhantomData), Tag { whole, key: None })
    }

    fn forward<'e, E>(
        &mut self,
        operator: Operator,
        operands: &'e [E],
        tag: &mut Tag,
        meter: &Meter,
    ) -> Result<&'e E, Bottom> {
        let operand = self.0.forward(F::misread(operator), operands, &mut tag.whole, meter)?;
        tag.key = F::KEY_LABELS.map(|count| self.0.labels(tag.whole[0]).take(count).collect());
        Ok(operand)
    }

    fn show(&self, tag: &Tag) -> String {
        self.0.show(&tag.whole)
    }

    fn size(&self) -> usize {
        self.0.size()
    }
}

/// A list needs all its elements. No operand is copied, since nested copies would multiply.
fn with_strict_connectives(program: &Program) -> Result<Program, crate::Error> {
    let term = rebuilt(program.syntax(), &mut |term| match term.form {
        Form::Op(op @ (Op::And | Op::Or)) => {
            let negated = term.operands.iter().map(|operand| Term::op(Op::Not, [operand.clone()]));
            let both = Term::op(Op::List, [op == Op::Or; 2].map(Term::constant));
            let test = if op == Op::And { Op::Eq } else { Op::Ne };
            Term::op(test, [Term::op(Op::List, Vec::from_iter(negated)), both])
        }
        _ => term,
    });
    Program::from_syntax(term, Language::Fl)
}
