//! The flat domain D that all the languages share, less its ⊥.

mod fraction;
mod list;
mod number;

pub use list::List;
pub use number::Number;

use std::fmt::{self, Write};
use std::sync::Arc;

/// A defined value. Cloning one is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// An exact number.
    Number(Number),
    /// `true` or `false`.
    Bool(bool),
    /// A string.
    Str(Arc<String>),
    /// A finite list of defined values.
    List(List),
}

impl Value {
    /// The value as a machine integer, if it is one.
    pub fn as_i64(&self) -> Option<i64> {
        match self {
            Self::Number(number) => number.as_i64(),
            _ => None,
        }
    }

    /// The start of its text. Sharing can make the whole of a list far too long to print.
    #[doc(hidden)]
    pub fn abridged(&self, bytes: usize) -> String {
        struct Bounded(String, usize);
        impl Write for Bounded {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0.push_str(&text[..text.floor_char_boundary(self.1 - self.0.len())]);
                if self.0.len() + 4 < self.1 { Ok(()) } else { Err(fmt::Error) }
            }
        }
        let mut text = Bounded(String::new(), bytes);
        if write!(text, "{}", Brief(self)).is_ok() { text.0 } else { text.0 + "…" }
    }

    /// Whether it is too long to print in each line of a trace.
    pub(crate) fn is_long(&self) -> bool {
        self.words() > 256
    }

    /// Its size in machine words, were nothing in it shared.
    pub(crate) fn words(&self) -> u64 {
        match self {
            Self::Number(number) => number.words(),
            Self::Bool(_) => 1,
            Self::Str(text) => 1 + text.len() as u64 / 8,
            Self::List(list) => list.words(),
        }
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(integer: i64) -> Self {
        Self::Number(integer.into())
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Str(Arc::new(text.to_owned()))
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(elements: I) -> Self {
        let elements: Vec<_> = elements.into_iter().collect();
        Self::List(elements.into_iter().rfold(List::default(), |tail, head| List::cons(head, tail)))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Bool(truth) => truth.fmt(f),
            Self::List(list) => write_sequence(f, list.iter()),
            Self::Str(text) => {
                f.write_char('"')?;
                text.chars().try_for_each(|c| match c {
                    '\\' | '"' => write!(f, "\\{c}"),
                    '\n' => f.write_str("\\n"),
                    _ => f.write_char(c),
                })?;
                f.write_char('"')
            }
        }
    }
}

/// A value with the size of each long number for its digits, since even the first are slow to find.
struct Brief<'a>(&'a Value);

impl fmt::Display for Brief<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Number(n) if self.0.is_long() => write!(f, "(a number of {} bits)", n.bits()),
            Value::List(list) => write_sequence(f, list.iter().map(Brief)),
            value => value.fmt(f),
        }
    }
}

/// Writes `[a, b]`.
#[recursive::recursive]
pub(crate) fn write_sequence<T: fmt::Display>(
    f: &mut fmt::Formatter<'_>,
    elements: impl Iterator<Item = T>,
) -> fmt::Result {
    f.write_char('[')?;
    for (i, element) in elements.enumerate() {
        write!(f, "{}{element}", if i == 0 { "" } else { ", " })?;
    }
    f.write_char(']')
}
