//! Integers at the edges of a machine word, where a fast path ends.

use super::Choices;
use educt_semantics::value::Number;

pub(super) fn power_of_two(bits: usize) -> Number {
    let word = Number::from(1 << 32);
    (0..bits / 32).fold(Number::from(1 << (bits % 32)), |n, _| &n * &word)
}

/// The integers from -2^bits to just below 2^bits.
#[derive(Clone, Copy)]
pub(super) struct Width {
    bits: usize,
}

impl Width {
    /// That of a register or a double, less a bit for the sign and up to three for a tag.
    pub(super) fn draw(choices: &mut Choices<'_, '_>) -> Self {
        let others = choices.pick(&[7, 15, 29, 30, 32, 53, 60, 61, 64]);
        Self { bits: choices.weighted(&[(4, 62), (2, 63), (1, 31), (2, others)]) }
    }

    /// Left operands: the least, the greatest and some others.
    pub(super) fn lefts(self, choices: &mut Choices<'_, '_>) -> [Number; 6] {
        let power = power_of_two(self.bits);
        let [a, b, c] = [(); 3].map(|()| self.any(choices));
        [-&power, &power - &1.into(), a, b, c, 0.into()]
    }

    /// Right operands, none of which is zero.
    pub(super) fn rights(self, choices: &mut Choices<'_, '_>) -> [Number; 4] {
        [(-1).into(), choices.pick(&[1, 2, 3, 7]).into(), self.any(choices), self.any(choices)]
    }

    /// A constant operand, which a compiler may put in an instruction or divide by in its own way.
    pub(super) fn constant(self, choices: &mut Choices<'_, '_>) -> Number {
        match choices.below(4) {
            0 => self.any(choices),
            1 => choices.pick(&[-1, 1, -1, 1, 2, -2]).into(),
            _ => choices.pick(&[2, 3, 5, 7, 8, 10, 1000, 65_536, 1_000_003, -3, -8]).into(),
        }
    }

    /// Two factors whose product is just inside or just outside.
    pub(super) fn factors(self, choices: &mut Choices<'_, '_>) -> [Number; 2] {
        let bits = self.bits + choices.below(2);
        let low = if choices.chance(2, 3) { bits / 2 } else { choices.between(2, bits / 2) };
        let offset = choices.pick(&[0, 1, -1, -1]);
        [low, bits - low].map(|power| signed(&power_of_two(power) + &offset.into(), choices))
    }

    /// A number at an edge or just past it.
    pub(super) fn edge(self, choices: &mut Choices<'_, '_>) -> Number {
        signed(&power_of_two(self.bits) + &choices.pick(&[0, 0, -1, 1]).into(), choices)
    }

    /// Not zero. It is near an edge, near the root of one, of any length or small.
    pub(super) fn any(self, choices: &mut Choices<'_, '_>) -> Number {
        let bits = self.bits;
        let (power, offset) = match choices.below(6) {
            0 | 1 => (bits - choices.pick(&[0, 0, 1]), choices.pick(&[0, 1, -1, -2])),
            2 => (bits.div_ceil(2), choices.pick(&[0, 1, -1])),
            3 | 4 => (choices.between(bits / 2, bits - 1), choices.below(60_000) as i64),
            _ => (0, choices.below(12) as i64),
        };
        signed(&power_of_two(power) + &offset.into(), choices)
    }
}

fn signed(magnitude: Number, choices: &mut Choices<'_, '_>) -> Number {
    if choices.chance(1, 2) { -&magnitude } else { magnitude }
}
