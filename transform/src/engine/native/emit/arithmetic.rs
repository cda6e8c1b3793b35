//! Arithmetic on small integers. A word is twice its integer, so only a product or a quotient needs a shift.

use super::super::bounds::Bounds;
use super::super::ir::{Arithmetic, Miss, Operand};
use super::Emitter;
use super::record::Held;
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

/// How a sum or a difference that wrapped round compares with its first operand, if the sign of the
/// second is known.
fn direction(op: Arithmetic, b: Bounds) -> Option<IntCC> {
    let rises = match op {
        Arithmetic::Mul => return None,
        _ if b.is_natural() => op == Arithmetic::Add,
        _ if b.is_negative() => op == Arithmetic::Sub,
        _ => return None,
    };
    Some(if rises { IntCC::SignedLessThan } else { IntCC::SignedGreaterThan })
}

impl Emitter<'_> {
    pub(super) fn compute(
        &mut self,
        op: Arithmetic,
        operands: [Operand; 2],
        mut bounds: [Bounds; 2],
        miss: Miss,
    ) -> Value {
        let mut words = operands.map(|operand| self.held(operand));
        for (word, bounds) in words.iter().zip(&mut bounds) {
            // An expanded call may have a constant where the analysis saw a formal.
            if let Held::Constant(word) = word {
                *bounds = Bounds::only(word >> 1);
            }
        }
        // The second operand is the one whose sign or whose being constant is of use.
        let first_tells_more = match op {
            Arithmetic::Add => direction(op, bounds[1]).is_none(),
            Arithmetic::Mul => matches!(words[0], Held::Constant(_)),
            _ => false,
        };
        if first_tells_more {
            words.reverse();
            bounds.reverse();
        }
        let (a, b) = (self.value(words[0]), words[1]);
        if op.divides() {
            return match b {
                Held::Constant(b @ 1..) => self.divide_by_constant(op, a, bounds[0], b),
                _ => self.divide(op, a, bounds[0], b, miss),
            };
        }
        let b = if op == Arithmetic::Mul { self.half(b) } else { self.value(b) };
        if op.fits(bounds) {
            return self.wrapping(op, a, b);
        }
        let (result, overflows) = match (op, direction(op, bounds[1])) {
            // A comparison costs less than Cranelift's flag for an overflow.
            (_, Some(wrapped)) => {
                let result = self.wrapping(op, a, b);
                (result, self.cursor.ins().icmp(wrapped, result, a))
            }
            (Arithmetic::Add, _) => self.cursor.ins().sadd_overflow(a, b),
            (Arithmetic::Sub, _) => self.cursor.ins().ssub_overflow(a, b),
            _ => self.cursor.ins().smul_overflow(a, b),
        };
        self.miss_if(overflows, miss);
        result
    }

    fn wrapping(&mut self, op: Arithmetic, a: Value, b: Value) -> Value {
        match op {
            Arithmetic::Add => self.cursor.ins().iadd(a, b),
            Arithmetic::Sub => self.cursor.ins().isub(a, b),
            _ => self.cursor.ins().imul(a, b),
        }
    }

    /// The integer of a word.
    fn half(&mut self, word: Held) -> Value {
        match word {
            Held::Constant(word) => self.constant(word >> 1),
            Held::Value(word) if let Some(&half) = self.halves.get(&word) => half,
            Held::Value(word) => self.cursor.ins().sshr_imm_u(word, 1),
        }
    }

    /// The word of an integer.
    fn double(&mut self, integer: Value) -> Value {
        let word = self.cursor.ins().iadd(integer, integer);
        self.halves.insert(word, integer);
        word
    }

    fn divide(&mut self, op: Arithmetic, a: Value, bounds: Bounds, b: Held, miss: Miss) -> Value {
        let b = self.value(b);
        let is_unusual = self.cursor.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, b, 0);
        self.miss_if(is_unusual, miss);
        let is_quotient = matches!(op, Arithmetic::Div | Arithmetic::Quot);
        let result = match op {
            _ if bounds.is_natural() && is_quotient => self.cursor.ins().udiv(a, b),
            _ if bounds.is_natural() => self.cursor.ins().urem(a, b),
            Arithmetic::Rem => self.cursor.ins().srem(a, b),
            Arithmetic::Quot => self.cursor.ins().sdiv(a, b),
            _ => self.divide_down(op, a, b),
        };
        if is_quotient { self.double(result) } else { result }
    }

    /// A division is slow enough, so a negative dividend has a path of its own.
    fn divide_down(&mut self, op: Arithmetic, a: Value, b: Value) -> Value {
        let divide = |this: &mut Self, a| match op {
            Arithmetic::Div => this.cursor.ins().udiv(a, b),
            _ => this.cursor.ins().urem(a, b),
        };
        let end = self.block();
        let negative = self.cold_block(|this, _| {
            let flipped = this.cursor.ins().bnot(a);
            let result = divide(this, flipped);
            let result = this.cursor.ins().bnot(result);
            let result =
                if op == Arithmetic::Div { result } else { this.cursor.ins().iadd(result, b) };
            this.cursor.ins().jump(end, &[result.into()]);
        });
        let is_negative = self.cursor.ins().icmp_imm_s(IntCC::SignedLessThan, a, 0);
        self.branch(is_negative, negative, &[]);
        let result = divide(self, a);
        self.cursor.ins().jump(end, &[result.into()]);
        self.cursor.goto_bottom(end);
        self.parameter(end)
    }

    fn divide_by_constant(&mut self, op: Arithmetic, a: Value, bounds: Bounds, b: i64) -> Value {
        let rounds_down = bounds.is_natural() || matches!(op, Arithmetic::Div | Arithmetic::Mod);
        let is_quotient = matches!(op, Arithmetic::Div | Arithmetic::Quot);
        if rounds_down && !is_quotient && b.count_ones() == 1 {
            return self.cursor.ins().band_imm_u(a, b - 1);
        }
        let mut dividend = a;
        if !rounds_down {
            let sign = self.cursor.ins().sshr_imm_u(a, 63);
            let towards_zero = self.cursor.ins().band_imm_u(sign, b - 1);
            dividend = self.cursor.ins().iadd(a, towards_zero);
        }
        let quotient = self.floor(dividend, bounds, b);
        if is_quotient {
            return self.double(quotient);
        }
        let multiple = self.cursor.ins().imul_imm_s(quotient, b);
        self.cursor.ins().isub(a, multiple)
    }

    /// ⌊a / b⌋ by a shift, or by a product with b's reciprocal (Granlund and Montgomery 1994, §4).
    fn floor(&mut self, a: Value, bounds: Bounds, b: i64) -> Value {
        let bits = i64::from(b.ilog2());
        if b.count_ones() == 1 {
            return self.cursor.ins().sshr_imm_u(a, bits);
        }
        let reciprocal = self.constant(((1_u128 << (64 + bits)) / b as u128 + 1) as i64);
        let divide = |this: &mut Self, natural| {
            let product = this.cursor.ins().umulhi(natural, reciprocal);
            this.cursor.ins().ushr_imm_u(product, bits)
        };
        if bounds.is_natural() {
            return divide(self, a);
        }
        // For a negative a, flipping its bits flips those of the result.
        let sign = self.cursor.ins().sshr_imm_u(a, 63);
        let folded = self.cursor.ins().bxor(a, sign);
        let quotient = divide(self, folded);
        self.cursor.ins().bxor(quotient, sign)
    }
}
