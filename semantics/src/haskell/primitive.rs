//! The strict operations on integers, which every evaluator shares and GHC checks.

use crate::budget::{Limit, Meter};
use crate::outcome::{Bottom, Cause, Reason};
use crate::value::Number;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::fmt;

/// A defined value that has no parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    /// An `Int`, or a `Char` by its code point.
    Int(i64),
    /// An `Integer`.
    Integer(Number),
}

impl Scalar {
    /// The `Int` that `n` wraps to.
    pub fn wrapped(n: &Number) -> Self {
        let low = || (n.to_integer()? & BigInt::from(u64::MAX)).to_u64().map(u64::cast_signed);
        Self::Int(n.as_i64().or_else(low).expect("an integer has a lowest word"))
    }
}

/// An operation on scalars.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// On two `Int`s. It wraps at 64 bits.
    Int(Operator),
    /// On two `Integer`s.
    Integer(Operator),
    /// From `Int` to `Integer`.
    Widen,
    /// From `Integer` to `Int`, wrapping.
    Narrow,
}

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "each is Haskell's operator of that name")]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Quot,
    Rem,
    Div,
    Mod,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// What a primitive gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Computed {
    /// A number.
    Scalar(Scalar),
    /// `True` or `False`.
    Truth(bool),
}

/// The ⊥ of an operation that has no value.
pub fn stuck(message: impl Into<std::borrow::Cow<'static, str>>) -> Bottom {
    Reason::new(Cause::Operator, message).into()
}

impl Primitive {
    /// The primitive that displays as `name`.
    pub fn named(name: &str) -> Option<Self> {
        use Operator::{Add, Div, Eq, Ge, Gt, Le, Lt, Mod, Mul, Ne, Quot, Rem, Sub};
        let operators = [Add, Sub, Mul, Quot, Rem, Div, Mod, Eq, Ne, Lt, Le, Gt, Ge];
        let all = operators.into_iter().flat_map(|op| [Self::Int(op), Self::Integer(op)]);
        name.starts_with("int")
            .then(|| all.chain([Self::Widen, Self::Narrow]).find(|p| p.to_string() == name))?
    }

    /// How many operands it takes.
    pub fn arity(self) -> usize {
        if matches!(self, Self::Widen | Self::Narrow) { 1 } else { 2 }
    }

    /// Its value on defined operands.
    pub fn apply(self, operands: &[Scalar], meter: &Meter) -> Result<Computed, Bottom> {
        let scalar = match (self, operands) {
            (Self::Widen, &[Scalar::Int(n)]) => Scalar::Integer(n.into()),
            (Self::Narrow, [Scalar::Integer(n)]) => Scalar::wrapped(n),
            (Self::Int(op), [Scalar::Int(a), Scalar::Int(b)]) => match op.compare(a, b) {
                Some(truth) => return Ok(Computed::Truth(truth)),
                None if op.outgrows(*a, *b, meter.budget().number_bits) => {
                    return Err(Limit::NumberSize.into());
                }
                None => Scalar::Int(op.on_ints(*a, *b)?),
            },
            (Self::Integer(op), [Scalar::Integer(a), Scalar::Integer(b)]) => {
                let (m, n) = (a.words(), b.words());
                let is_linear = !matches!(
                    op,
                    Operator::Mul | Operator::Quot | Operator::Rem | Operator::Div | Operator::Mod
                );
                meter.spend(if is_linear { m + n } else { m + n + m * n / 8 } / 4)?;
                match op.compare(a, b) {
                    Some(truth) => return Ok(Computed::Truth(truth)),
                    None => Scalar::Integer(op.on_integers(a, b, meter)?),
                }
            }
            _ => return Err(stuck(format!("`{self}` has operands of the wrong type"))),
        };
        Ok(Computed::Scalar(scalar))
    }
}

impl Operator {
    fn compare<T: Ord>(self, a: &T, b: &T) -> Option<bool> {
        Some(match self {
            Self::Eq => a == b,
            Self::Ne => a != b,
            Self::Lt => a < b,
            Self::Le => a <= b,
            Self::Gt => a > b,
            Self::Ge => a >= b,
            _ => return None,
        })
    }

    /// Whether the result passes a limit that is less than a word, before it wraps.
    fn outgrows(self, a: i64, b: i64, bits: u64) -> bool {
        let exact = || match (self, i128::from(a), i128::from(b)) {
            (Self::Add, a, b) => a + b,
            (Self::Sub, a, b) => a - b,
            (Self::Mul, a, b) => a * b,
            _ => 0,
        };
        bits < 64 && exact().unsigned_abs() >> bits != 0
    }

    fn on_ints(self, a: i64, b: i64) -> Result<i64, Bottom> {
        Ok(match self {
            Self::Add => a.wrapping_add(b),
            Self::Sub => a.wrapping_sub(b),
            Self::Mul => a.wrapping_mul(b),
            _ if b == 0 => return Err(stuck("divide by zero")),
            Self::Rem | Self::Mod if b == -1 => 0,
            _ if (a, b) == (i64::MIN, -1) => return Err(stuck("arithmetic overflow")),
            Self::Quot => a / b,
            Self::Rem => a % b,
            Self::Div => num_integer::div_floor(a, b),
            _ => num_integer::mod_floor(a, b),
        })
    }

    fn on_integers(self, a: &Number, b: &Number, meter: &Meter) -> Result<Number, Bottom> {
        let n = match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            _ => {
                let (div, modulus) = a.div_mod(b).ok_or_else(|| stuck("divide by zero"))?;
                let rounds_apart = modulus != 0.into() && a.is_negative() != b.is_negative();
                match self {
                    Self::Quot if rounds_apart => &div + &1.into(),
                    Self::Rem if rounds_apart => &modulus - b,
                    Self::Quot | Self::Div => div,
                    _ => modulus,
                }
            }
        };
        if n.bits() > meter.budget().number_bits {
            return Err(Limit::NumberSize.into());
        }
        if n.as_i64().is_none() {
            meter.allocate(64 + 8 * n.words())?;
        }
        Ok(n)
    }
}

impl fmt::Display for Primitive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(op) => write!(f, "int{op:?}"),
            Self::Integer(op) => write!(f, "integer{op:?}"),
            Self::Widen => f.write_str("intToInteger"),
            Self::Narrow => f.write_str("integerToInt"),
        }
    }
}
