//! What an operator of Σ demands of its operands.

use educt_semantics::budget::Meter;
use educt_semantics::op::Op;
use educt_semantics::outcome::Element;

/// Applies `op`, and asks `value` for only the operands that it needs.
#[inline]
pub(crate) fn operate<E>(
    op: Op,
    operands: &[E],
    meter: &Meter,
    mut value: impl FnMut(&E) -> Element,
) -> Element {
    if op.is_strict() {
        return match operands {
            [a, b] => op.apply(&[value(a)?, value(b)?], meter),
            _ => op.apply(&operands.iter().map(value).collect::<Result<Vec<_>, _>>()?, meter),
        };
    }
    match (op, op.truth(&value(&operands[0])?)?) {
        (Op::If, false) => value(&operands[2]),
        (Op::And, decided @ false) | (Op::Or, decided @ true) => Ok(decided.into()),
        _ => value(&operands[1]),
    }
}
