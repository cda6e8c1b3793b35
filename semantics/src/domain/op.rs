//! The constant symbols Σ and their interpretation 𝒞, which all the languages share.

use crate::budget::{Limit, Meter};
use crate::diagnostic::Origin;
use crate::outcome::{Bottom, Cause, Element, Reason};
use crate::value::{List, Number, Value};

/// An operator on ground values. The set is closed, so that a match on it can be exhaustive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Op {
    /// `if a then b else c`
    If,
    /// `a or b`, which is `if a then true else b`
    Or,
    /// `a and b`, which is `if a then b else false`
    And,
    /// `not a`
    Not,
    /// `a == b`
    Eq,
    /// `a != b`
    Ne,
    /// `a < b`
    Lt,
    /// `a <= b`
    Le,
    /// `a > b`
    Gt,
    /// `a >= b`
    Ge,
    /// `a : b`
    Cons,
    /// `a + b`
    Add,
    /// `a - b`
    Sub,
    /// `a * b`
    Mul,
    /// `a / b`, exactly
    Divide,
    /// `a div b`, rounded down
    Div,
    /// `a mod b`, with the sign of `b`
    Mod,
    /// `-a`
    Neg,
    /// `hd(a)`
    Hd,
    /// `tl(a)`
    Tl,
    /// `[a, b, …]`
    List,
}

impl Op {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::If => "if",
            Self::Or => "or",
            Self::And => "and",
            Self::Not => "not",
            Self::Eq => "==",
            Self::Ne => "!=",
            Self::Lt => "<",
            Self::Le => "<=",
            Self::Gt => ">",
            Self::Ge => ">=",
            Self::Cons => ":",
            Self::Add => "+",
            Self::Sub | Self::Neg => "-",
            Self::Mul => "*",
            Self::Divide => "/",
            Self::Div => "div",
            Self::Mod => "mod",
            Self::Hd => "hd",
            Self::Tl => "tl",
            Self::List => "[]",
        }
    }

    /// How many operands it takes; `None` for any number.
    pub fn arity(self) -> Option<usize> {
        match self {
            Self::List => None,
            Self::If => Some(3),
            Self::Not | Self::Neg | Self::Hd | Self::Tl => Some(1),
            _ => Some(2),
        }
    }

    /// Whether it needs every operand. The others need only their first.
    pub fn is_strict(self) -> bool {
        !matches!(self, Self::If | Self::And | Self::Or)
    }

    /// 𝒞(c) on operands that may be ⊥: it asks `meaning` only for those it needs.
    #[doc(hidden)]
    #[inline]
    pub fn interpret<E>(
        self,
        operands: &[E],
        origin: Origin,
        meter: &Meter,
        meaning: impl Fn(&E) -> Element,
    ) -> Element {
        let here = |bottom: Bottom| bottom.at(origin);
        let test = |e| self.truth(&meaning(e)?).map_err(here);
        let strictly = |values: &[Value]| self.apply(values, meter).map_err(here);
        match (self, operands) {
            (Self::If, [a, b, c]) => meaning(if test(a)? { b } else { c }),
            (Self::Or, [a, b]) => {
                if test(a)? {
                    Ok(true.into())
                } else {
                    meaning(b)
                }
            }
            (Self::And, [a, b]) => {
                if test(a)? {
                    meaning(b)
                } else {
                    Ok(false.into())
                }
            }
            (_, [a]) => strictly(&[meaning(a)?]),
            (_, [a, b]) => strictly(&[meaning(a)?, meaning(b)?]),
            _ => strictly(&operands.iter().map(&meaning).collect::<Result<Vec<_>, _>>()?),
        }
    }

    /// The first operand of this operator as a condition.
    #[doc(hidden)]
    #[inline]
    pub fn truth(self, value: &Value) -> Result<bool, Bottom> {
        match value {
            Value::Bool(truth) => Ok(*truth),
            _ => Err(self.stuck("needs true or false")),
        }
    }

    /// 𝒞(c) on defined operands. It charges `meter` for big numbers and for list cells.
    #[doc(hidden)]
    pub fn apply(self, operands: &[Value], meter: &Meter) -> Element {
        use Value::{List as L, Number as N};
        let list = |l: &List| L(l.clone());
        let split = |l| List::split(l).ok_or_else(|| self.stuck("has an empty list"));
        Ok(match (self, operands) {
            (Self::If, [a, b, c]) => if self.truth(a)? { b } else { c }.clone(),
            (Self::Or, [a, b]) => if self.truth(a)? { a } else { b }.clone(),
            (Self::And, [a, b]) => if self.truth(a)? { b } else { a }.clone(),
            (Self::Not, [a]) => (!self.truth(a)?).into(),
            (Self::Eq | Self::Ne, [a, b]) => {
                meter.spend(a.words().min(b.words()) - 1)?;
                ((a == b) == (self == Self::Eq)).into()
            }
            (Self::Cons, [a, L(b)]) => {
                meter.allocate(List::CELL_BYTES)?;
                L(List::cons(a.clone(), b.clone()))
            }
            (Self::Hd, [L(a)]) => split(a)?.0.clone(),
            (Self::Tl, [L(a)]) => list(split(a)?.1),
            (Self::Cons | Self::Hd | Self::Tl, _) => return Err(self.stuck("needs a list")),
            (Self::List, _) => {
                meter.allocate(List::CELL_BYTES * operands.len() as u64)?;
                operands.iter().cloned().collect()
            }
            (Self::Neg, [N(a)]) => Self::Sub.arithmetic(&0.into(), a, meter)?,
            (_, [N(a), N(b)]) => self.arithmetic(a, b, meter)?,
            _ => return Err(self.stuck("needs numbers")),
        })
    }

    fn arithmetic(self, a: &Number, b: &Number, meter: &Meter) -> Element {
        if a.as_i64().is_none() || b.as_i64().is_none() {
            meter.spend(self.cost(a, b))?;
        }
        let whole = || a.div_mod(b).ok_or_else(|| self.stuck(NO_QUOTIENT));
        let number = match self {
            Self::Lt => return Ok((a < b).into()),
            Self::Le => return Ok((a <= b).into()),
            Self::Gt => return Ok((a > b).into()),
            Self::Ge => return Ok((a >= b).into()),
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Divide => a.divide(b).ok_or_else(|| self.stuck("divides by zero"))?,
            Self::Div => whole()?.0,
            Self::Mod => whole()?.1,
            _ => return Err(self.stuck("has the wrong number of operands")),
        };
        if number.bits() > meter.budget().number_bits {
            return Err(Limit::NumberSize.into());
        }
        if number.as_i64().is_none() {
            meter.allocate(64 + 8 * number.words())?;
        }
        Ok(number.into())
    }

    /// Fuel in rough proportion to the time that big operands take.
    fn cost(self, a: &Number, b: &Number) -> u64 {
        let (m, n) = (a.words(), b.words());
        match self {
            _ if self == Self::Divide || !a.is_integer() || !b.is_integer() => {
                (m + n).saturating_pow(2).saturating_mul(8)
            }
            Self::Mul | Self::Div | Self::Mod => m.saturating_mul(n) / 16 + (m + n) / 4,
            _ => (m + n) / 4,
        }
    }

    #[cold]
    fn stuck(self, why: &str) -> Bottom {
        Reason::new(Cause::Operator, ["`", self.symbol(), "` ", why].concat()).into()
    }
}

const NO_QUOTIENT: &str = "needs two integers, the second not zero";
