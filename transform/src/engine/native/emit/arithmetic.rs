//! Arithmetic on small integers. A word is twice its integer, so only a product or a quotient needs a shift.

use super::super::ir::{Arithmetic, Miss, Operand};
use super::Emitter;
use super::record::Held;
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

impl Emitter<'_> {
    pub(super) fn compute(&mut self, op: Arithmetic, [a, b]: [Operand; 2], miss: Miss) -> Value {
        let (a, b) = (self.operand(a), self.held(b));
        let (result, overflows) = match (op, b) {
            (Arithmetic::Add, Held::Constant(b)) => self.add_constant(a, b),
            (Arithmetic::Sub, Held::Constant(b)) if b != i64::MIN => self.add_constant(a, -b),
            (Arithmetic::Add, _) => {
                let b = self.value(b);
                self.cursor.ins().sadd_overflow(a, b)
            }
            (Arithmetic::Sub, _) => {
                let b = self.value(b);
                self.cursor.ins().ssub_overflow(a, b)
            }
            (Arithmetic::Mul, _) => {
                let factor = match b {
                    Held::Constant(b) => self.constant(b >> 1),
                    Held::Value(b) => self.cursor.ins().sshr_imm_u(b, 1),
                };
                self.cursor.ins().smul_overflow(a, factor)
            }
            (_, Held::Constant(b @ 1..)) => return self.divide_by_constant(op, a, b),
            _ => return self.divide(op, a, b, miss),
        };
        self.miss_if(overflows, miss);
        result
    }

    /// A comparison costs less than Cranelift's flag for an overflow.
    fn add_constant(&mut self, a: Value, b: i64) -> (Value, Value) {
        let sum = self.cursor.ins().iadd_imm_s(a, b);
        let wrapped = if b < 0 { IntCC::SignedGreaterThan } else { IntCC::SignedLessThan };
        (sum, self.cursor.ins().icmp(wrapped, sum, a))
    }

    fn divide(&mut self, op: Arithmetic, a: Value, b: Held, miss: Miss) -> Value {
        let b = self.value(b);
        let is_unusual = self.cursor.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, b, 0);
        self.miss_if(is_unusual, miss);
        let result = match op {
            Arithmetic::Rem => self.cursor.ins().srem(a, b),
            Arithmetic::Quot => self.cursor.ins().sdiv(a, b),
            _ => self.divide_down(op, a, b),
        };
        let is_quotient = matches!(op, Arithmetic::Div | Arithmetic::Quot);
        if is_quotient { self.cursor.ins().ishl_imm_u(result, 1) } else { result }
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

    fn divide_by_constant(&mut self, op: Arithmetic, a: Value, b: i64) -> Value {
        if op == Arithmetic::Mod && b.count_ones() == 1 {
            return self.cursor.ins().band_imm_u(a, b - 1);
        }
        let mut dividend = a;
        if matches!(op, Arithmetic::Quot | Arithmetic::Rem) {
            let sign = self.cursor.ins().sshr_imm_u(a, 63);
            let towards_zero = self.cursor.ins().band_imm_u(sign, b - 1);
            dividend = self.cursor.ins().iadd(a, towards_zero);
        }
        let quotient = self.floor(dividend, b);
        if matches!(op, Arithmetic::Div | Arithmetic::Quot) {
            return self.cursor.ins().ishl_imm_u(quotient, 1);
        }
        let multiple = self.cursor.ins().imul_imm_s(quotient, b);
        self.cursor.ins().isub(a, multiple)
    }

    /// ⌊a / b⌋ by a shift, or by a product with b's reciprocal (Granlund and Montgomery 1994, §4).
    fn floor(&mut self, a: Value, b: i64) -> Value {
        let bits = i64::from(b.ilog2());
        if b.count_ones() == 1 {
            return self.cursor.ins().sshr_imm_u(a, bits);
        }
        let reciprocal = self.constant(((1_u128 << (64 + bits)) / b as u128 + 1) as i64);
        // For a negative a, flipping its bits flips those of the result.
        let sign = self.cursor.ins().sshr_imm_u(a, 63);
        let folded = self.cursor.ins().bxor(a, sign);
        let product = self.cursor.ins().umulhi(folded, reciprocal);
        let quotient = self.cursor.ins().ushr_imm_u(product, bits);
        self.cursor.ins().bxor(quotient, sign)
    }
}
