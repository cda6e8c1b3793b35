//! Which of several equivalent texts a program gets.
//!
//! Each choice depends only on the few nodes around it, and not on their names. So a saved program
//! gets the same bytes again, and a part keeps its spelling while the rest is shrunk away.

use educt_semantics::haskell::syntax::Node;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use recursive::recursive;

/// How a program is spelt in another language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spelling {
    /// The usual spelling of each form, and only the brackets that the language needs.
    #[default]
    Plain,
    /// Here and there, redundant brackets, another spelling of a form, or another layout. It is a
    /// pure function of the program.
    Varied,
}

/// The source of the choices at one node.
#[derive(Clone, Copy, Debug)]
pub struct Dice(Option<u64>);

impl Dice {
    /// The dice of a whole program.
    pub fn new(spelling: Spelling) -> Self {
        Self((spelling == Spelling::Varied).then_some(0))
    }

    /// The dice of `term`, which is operand number `position` of the node that has these.
    pub fn of_operand(self, position: usize, term: &Term) -> Self {
        // A leaf has too little of its own: every variable would be spelt alike.
        Self(self.0.map(|parent| match term.operands.is_empty() {
            true => mix(parent, position as u64),
            false => digest(term, 2),
        }))
    }

    /// Whether the node gets brackets that it does not need.
    pub fn adds_brackets(self) -> bool {
        self.departure(u64::MAX, 8, 2) != 0
    }

    /// Which of the `count` spellings of the node's form it gets. The plain one is 0.
    pub fn spelling(self, count: usize) -> usize {
        self.departure(u64::MAX - 1, 3, count)
    }

    /// Which of `count` kinds of gap stands at this place in the node. The plain one is 0.
    pub fn gap(self, place: usize, count: usize) -> usize {
        self.departure(u64::MAX - 2 - place as u64, 10, count)
    }

    /// One time in `odds`, a number from 1 to below `count`, and otherwise 0.
    fn departure(self, question: u64, odds: u64, count: usize) -> usize {
        match self.0.map(|state| mix(state, question)) {
            Some(roll) if count > 1 && roll % odds == 0 => 1 + (roll >> 32) as usize % (count - 1),
            _ => 0,
        }
    }
}

/// The finaliser of SplitMix64, which is the same on every platform.
fn mix(state: u64, word: u64) -> u64 {
    let z = (state.rotate_left(23) ^ word).wrapping_add(0x9E37_79B9_7F4A_7C15);
    let z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ z >> 31
}

fn digest(term: &Term, depth: u32) -> u64 {
    const WIDEST: usize = 4;
    let own = match &term.form {
        Form::Op(op) => mix(1, *op as u64),
        Form::Const(Value::Bool(truth)) => mix(2, u64::from(*truth)),
        Form::Const(value) => value.as_i64().map_or(3, |n| mix(4, n as u64)),
        Form::Define(head) => mix(5, head.formals.len() as u64),
        Form::Where => 6,
        _ => 7,
    };
    let operands = term.operands.iter().take(if depth == 0 { 0 } else { WIDEST });
    operands.fold(own, |state, operand| mix(state, digest(operand, depth - 1)))
}

/// The tree that printing `term` and reading it again would give, which is all that a saved
/// program keeps: lists and fractions are operators, and a minus is part of its number
/// except in Haskell.
#[recursive]
pub fn as_read(term: &Term) -> Term {
    let operands: Vec<_> = term.operands.iter().map(as_read).collect();
    let whole = |n: &num_bigint::BigInt| Term::constant(Value::Number(n.clone().into()));
    let read = match (&term.form, operands.first().map(|operand| &operand.form)) {
        (Form::Const(Value::List(list)), _) => {
            let elements = list.iter().map(|element| as_read(&Term::constant(element.clone())));
            Term::op(Op::List, elements.collect::<Vec<_>>())
        }
        (Form::Const(Value::Number(n)), _) if !n.is_integer() => {
            let ratio = n.to_ratio();
            Term::op(Op::Divide, [whole(ratio.numer()), whole(ratio.denom())])
        }
        (Form::Op(Op::Neg), Some(Form::Const(Value::Number(n)))) if *n > 0.into() => {
            Term::constant(-n)
        }
        (Form::Haskell(Node::Integer(n)), _) if n.is_negative() => Term::new(
            Form::Haskell(Node::Negate),
            [Term::new(Form::Haskell(Node::Integer(-n)), [])],
        ),
        (form, _) => Term::new(form.clone(), operands),
    };
    Term { span: term.span, ..read }
}
