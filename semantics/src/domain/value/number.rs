//! Exact numbers: unbounded integers and rationals.

use super::fraction::{decimal, reduced};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;
use std::{fmt, ops};

/// An exact number. Each has one representation, so `4/2` is the integer `2`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Arc<BigInt>),
    Ratio(Arc<BigRational>),
}

impl Number {
    /// The number as a machine integer, if it is one.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(n) => Some(n),
            _ => None,
        }
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        !matches!(self.0, Repr::Ratio(_))
    }

    /// Whether it is below zero.
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(n) => *n < 0,
            Repr::Big(n) => n.is_negative(),
            Repr::Ratio(q) => q.is_negative(),
        }
    }

    /// The bits that it needs besides a sign bit: 31 for both ends of the 32-bit integers. For a
    /// fraction, those of the numerator and the denominator together.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(n) => u64::from(u64::BITS - (*n).max(!n).leading_zeros()),
            Repr::Big(n) => n.bits(),
            Repr::Ratio(q) => q.numer().bits() + q.denom().bits(),
        }
    }

    /// The number as an unbounded integer, if it is an integer.
    #[doc(hidden)]
    pub fn to_integer(&self) -> Option<BigInt> {
        self.integer().map(Cow::into_owned)
    }

    /// The same, with no copy of a large one.
    fn integer(&self) -> Option<Cow<'_, BigInt>> {
        match &self.0 {
            Repr::Small(n) => Some(Cow::Owned((*n).into())),
            Repr::Big(n) => Some(Cow::Borrowed(n)),
            Repr::Ratio(_) => None,
        }
    }

    /// The number as a fraction in lowest terms.
    #[doc(hidden)]
    pub fn to_ratio(&self) -> BigRational {
        match &self.0 {
            Repr::Small(n) => BigInt::from(*n).into(),
            Repr::Big(n) => (**n).clone().into(),
            Repr::Ratio(q) => (**q).clone(),
        }
    }

    pub(crate) fn words(&self) -> u64 {
        if self.as_i64().is_some() { 1 } else { 1 + self.bits() / 64 }
    }

    /// The exact quotient, unless `divisor` is zero.
    pub(crate) fn divide(&self, divisor: &Self) -> Option<Self> {
        (divisor.as_i64() != Some(0))
            .then(|| self.as_fractions(divisor, |a, b, c, d| (a * d, b * c)))
    }

    /// The fraction that `rule` makes of a/b and c/d, which are this number and `other`.
    fn as_fractions(
        &self,
        other: &Self,
        rule: fn(&BigInt, &BigInt, &BigInt, &BigInt) -> (BigInt, BigInt),
    ) -> Self {
        let (x, y) = (self.to_ratio(), other.to_ratio());
        let (numerator, denominator) = rule(x.numer(), x.denom(), y.numer(), y.denom());
        reduced(numerator, denominator).into()
    }

    /// `div` and `mod`, which round down, if both are integers and `divisor` is not zero.
    pub(crate) fn div_mod(&self, divisor: &Self) -> Option<(Self, Self)> {
        Some(match (self.as_i64(), divisor.as_i64()) {
            (_, Some(0)) => return None,
            (Some(a), Some(b)) if a != i64::MIN => {
                let (quotient, remainder) = a.div_mod_floor(&b);
                (quotient.into(), remainder.into())
            }
            _ => {
                let (quotient, remainder) = self.integer()?.div_mod_floor(&*divisor.integer()?);
                (quotient.into(), remainder.into())
            }
        })
    }

    /// Reads digits with an optional fractional part, such as `12` or `0.5`.
    pub(crate) fn from_decimal(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        decimal(whole, fraction).map(Self::from)
    }
}

macro_rules! arithmetic {
    ($trait:ident, $method:ident, $checked:ident, $fractions:expr) => {
        impl ops::$trait for &Number {
            type Output = Number;
            #[inline]
            fn $method(self, other: Self) -> Number {
                match (&self.0, &other.0) {
                    (Repr::Small(a), Repr::Small(b)) => match a.$checked(*b) {
                        Some(n) => n.into(),
                        None => BigInt::from(i128::from(*a).$method(i128::from(*b))).into(),
                    },
                    (Repr::Big(a), Repr::Small(b)) => (&**a).$method(b).into(),
                    (Repr::Small(a), Repr::Big(b)) => a.$method(&**b).into(),
                    (Repr::Big(a), Repr::Big(b)) => (&**a).$method(&**b).into(),
                    _ => self.as_fractions(other, $fractions),
                }
            }
        }
    };
}
arithmetic!(Add, add, checked_add, |a, b, c, d| (a * d + c * b, b * d));
arithmetic!(Sub, sub, checked_sub, |a, b, c, d| (a * d - c * b, b * d));
arithmetic!(Mul, mul, checked_mul, |a, b, c, d| (a * c, b * d));

impl ops::Neg for &Number {
    type Output = Number;
    fn neg(self) -> Number {
        &Number::from(0) - self
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            (Repr::Big(a), Repr::Big(b)) => a.cmp(b),
            // A large integer is further from zero than any small one.
            (Repr::Big(a), Repr::Small(_)) => a.sign().cmp(&Sign::NoSign),
            (Repr::Small(_), Repr::Big(b)) => Sign::NoSign.cmp(&b.sign()),
            // Cross-multiplying avoids `Ratio::cmp`, which recurses once per partial quotient.
            _ => {
                let (a, b) = (self.to_ratio(), other.to_ratio());
                (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
            }
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(n: i64) -> Self {
        Self(Repr::Small(n))
    }
}

#[doc(hidden)]
impl From<BigInt> for Number {
    fn from(n: BigInt) -> Self {
        Self(n.to_i64().map_or_else(|| Repr::Big(Arc::new(n)), Repr::Small))
    }
}

#[doc(hidden)]
impl From<BigRational> for Number {
    fn from(q: BigRational) -> Self {
        if q.is_integer() { q.into_raw().0.into() } else { Self(Repr::Ratio(Arc::new(q))) }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(n) => n.fmt(f),
            Repr::Big(n) => n.fmt(f),
            Repr::Ratio(q) => q.fmt(f),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
