//! The fast paths of the binary operators.

use super::Word;
use educt_semantics::op::Op;

/// Binary operators on words.
pub trait Arithmetic: Copy {
    /// `a op b`, or `None` where it takes the heap, is stuck, or does not fit in a word.
    fn apply(self, op: Op, a: Word, b: Word) -> Option<Word>;
}

/// The sound [`Arithmetic`].
#[derive(Clone, Copy)]
pub struct Exact;

impl Arithmetic for Exact {
    // Nearly every caller has a constant `op`, so that one arm is all that remains.
    #[inline(always)]
    fn apply(self, op: Op, a: Word, b: Word) -> Option<Word> {
        if matches!(op, Op::Eq | Op::Ne) {
            let decided = !b.is_reference() || !a.is_reference() || a == b;
            return decided.then(|| Word::truth((a == b) == (op == Op::Eq)));
        }
        let (Word(a), Word(b)) = (a, b);
        if (a | b) & 1 == 1 {
            return None;
        }
        let rounds_up = |remainder: i64| remainder != 0 && (remainder ^ b) < 0;
        match op {
            Op::Add => a.checked_add(b).map(Word),
            Op::Sub => a.checked_sub(b).map(Word),
            Op::Mul => a.checked_mul(b >> 1).map(Word),
            Op::Div => Word::integer(a.checked_div(b)? - i64::from(rounds_up(a % b))),
            Op::Mod => {
                a.checked_rem(b).map(|rest| Word(if rounds_up(rest) { rest + b } else { rest }))
            }
            Op::Lt => Some(Word::truth(a < b)),
            Op::Le => Some(Word::truth(a <= b)),
            Op::Gt => Some(Word::truth(a > b)),
            Op::Ge => Some(Word::truth(a >= b)),
            _ => None,
        }
    }
}
