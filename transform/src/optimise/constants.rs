//! Constant folding of one operator, for equations and records alike.

use super::Optimisation;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::op::Op;
use educt_semantics::value::Value;
use smallvec::SmallVec;

/// A larger number is left to be computed when it is needed.
const LARGEST_NUMBER_BITS: u64 = 256;

/// What is known of an operand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand<'a> {
    /// It is this constant.
    Const(&'a Value),
    /// It is the variable with this index.
    Variable(u32),
    /// It is a number or ⊥.
    Number,
    /// Nothing.
    Unknown,
}

/// What an operator with its operands is equal to.
pub enum Folded {
    /// A constant.
    Const(Value),
    /// The operand at this position.
    Operand(usize),
}

/// Simplifies an operator, where that keeps its meaning.
pub type Folder = fn(Op, &[Operand<'_>]) -> Option<Folded>;

impl Operand<'_> {
    /// What is known of any result of `op`.
    pub(super) fn result_of(op: Op) -> Self {
        match op {
            Op::Add | Op::Sub | Op::Mul | Op::Divide | Op::Div | Op::Mod | Op::Neg => Self::Number,
            _ => Self::Unknown,
        }
    }
}

impl Folded {
    pub(super) fn rewrite(&self, op: Op) -> Optimisation {
        match self {
            _ if !op.is_strict() => Optimisation::FoldCondition,
            Self::Const(_) => Optimisation::FoldOperator,
            Self::Operand(_) => Optimisation::FoldUnit,
        }
    }
}

/// The sound [`Folder`]. It never drops an operand that may be ⊥, and it leaves an operator that
/// is stuck in place, so that a run can say why.
pub fn fold(op: Op, operands: &[Operand<'_>]) -> Option<Folded> {
    use Operand::{Const, Number};
    let unit = |value: &Value| value.as_i64() == Some(i64::from(op == Op::Mul));
    match (op, operands) {
        (Op::If, [Const(Value::Bool(truth)), ..]) => {
            Some(Folded::Operand(if *truth { 1 } else { 2 }))
        }
        (Op::And, [Const(Value::Bool(truth)), _]) => Some(Folded::Operand(usize::from(*truth))),
        (Op::Or, [Const(Value::Bool(truth)), _]) => Some(Folded::Operand(usize::from(!truth))),
        (Op::Add | Op::Sub | Op::Mul, [Number, Const(b)]) if unit(b) => Some(Folded::Operand(0)),
        (Op::Add | Op::Mul, [Const(a), Number]) if unit(a) => Some(Folded::Operand(1)),
        _ => {
            let constant = |operand: &Operand<'_>| match operand {
                Const(value) => Some(Value::clone(value)),
                _ => None,
            };
            let values: SmallVec<[Value; 3]> =
                operands.iter().map(constant).collect::<Option<_>>()?;
            evaluate(op, &values).map(Folded::Const)
        }
    }
}

fn evaluate(op: Op, values: &[Value]) -> Option<Value> {
    let mut budget = Budget::default().with_fuel(1000);
    budget.number_bits = LARGEST_NUMBER_BITS;
    op.apply(values, &Meter::new(budget)).ok()
}

/// Whether copies of a constant leave the text of a program small.
pub(super) fn is_small(value: &Value) -> bool {
    match value {
        Value::Number(number) => number.bits() <= LARGEST_NUMBER_BITS,
        Value::Str(text) => text.len() <= 32,
        Value::List(list) => list.split().is_none(),
        _ => true,
    }
}
