//! What can be seen of a value: the part of an outcome that is printed and compared.

use crate::tree::Operands;
use crate::value::{Value, write_sequence};
use recursive::recursive;
use std::fmt;

/// A value as it prints. A list and a Cid array with the same elements look alike.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Observation {
    /// `_`: nothing is known, as of an unbound element of a Cid array.
    Unbound,
    /// A number, a truth value or a string. Never a list.
    Atom(Value),
    /// `[a, b]`: a list or an array.
    Sequence(Operands<Observation>),
    /// `...`: an array below the depth of the observation.
    Elided,
    /// A Haskell value, as `main` prints it.
    Shown(Box<Shown>),
}

/// The text of a Haskell value, with `_` for a part that is ⊥ and `...` for one that was not observed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Shown {
    /// The text, without a last newline.
    pub text: String,
    /// Where the first `...` stands, if there is one. What follows it is not compared.
    pub elided_from: Option<usize>,
    /// Why the first part that is ⊥ is so, where that is known.
    pub flaw: Option<String>,
}

impl Shown {
    /// Reads a printed value. Three dots outside quotes stand for a part that was not observed.
    pub fn read(text: &str) -> Self {
        let before = text.find("...").filter(|&place| !text[..place].contains('"'));
        Self { text: text.into(), elided_from: before, flaw: None }
    }

    pub(crate) fn elide(&mut self) {
        self.elided_from.get_or_insert(self.text.len());
        self.text.push_str("...");
    }

    fn matches(&self, other: &Self) -> bool {
        let covers = |a: &Self, b: &Self| {
            a.elided_from.is_some_and(|end| b.text.starts_with(&a.text[..end]))
        };
        self.text == other.text || covers(self, other) || covers(other, self)
    }
}

impl Observation {
    /// Whether `self ⊑ other`, as far as both were observed.
    pub fn approximates(&self, other: &Self) -> bool {
        self.relates(other, &|left, _| matches!(left, Self::Unbound))
    }

    /// Whether some value lies above both.
    #[doc(hidden)]
    pub fn is_compatible_with(&self, other: &Self) -> bool {
        self.relates(other, &|_, _| true)
    }

    /// Whether they are the same, as far as both were observed.
    #[doc(hidden)]
    pub fn matches(&self, other: &Self) -> bool {
        self.relates(other, &|_, _| false)
    }

    /// Compares the two, asking `unbound` where exactly one has `_`.
    #[recursive]
    fn relates(&self, other: &Self, unbound: &dyn Fn(&Self, &Self) -> bool) -> bool {
        match (self, other) {
            (Self::Unbound, Self::Unbound) => true,
            (Self::Unbound, _) | (_, Self::Unbound) => unbound(self, other),
            (Self::Shown(a), Self::Shown(b)) => a.matches(b),
            (Self::Shown(_), _) | (_, Self::Shown(_)) => false,
            (Self::Atom(a), Self::Atom(b)) => a == b,
            (Self::Atom(_), _) | (_, Self::Atom(_)) => false,
            (Self::Elided, _) | (_, Self::Elided) => true,
            (Self::Sequence(a), Self::Sequence(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.relates(b, unbound))
            }
        }
    }

    /// The same, with each sequence inside `depth` others elided.
    #[recursive]
    pub fn to_depth(&self, depth: usize) -> Self {
        match self {
            Self::Sequence(_) if depth == 0 => Self::Elided,
            Self::Sequence(all) => {
                Self::Sequence(all.iter().map(|e| e.to_depth(depth - 1)).collect())
            }
            _ => self.clone(),
        }
    }

    /// The depth of the shallowest `...`, if there is one.
    #[recursive]
    #[doc(hidden)]
    pub fn elided_at(&self) -> Option<usize> {
        match self {
            Self::Elided => Some(0),
            Self::Sequence(all) => all.iter().filter_map(Self::elided_at).min().map(|d| d + 1),
            _ => None,
        }
    }

    /// The value observed, if no part of it is unbound or elided.
    #[recursive]
    pub fn to_value(&self) -> Option<Value> {
        match self {
            Self::Atom(value) => Some(value.clone()),
            Self::Sequence(elements) => elements.iter().map(Self::to_value).collect(),
            Self::Unbound | Self::Elided | Self::Shown(_) => None,
        }
    }
}

impl From<&Value> for Observation {
    #[recursive]
    fn from(value: &Value) -> Self {
        match value {
            Value::List(list) => Self::Sequence(list.iter().map(Self::from).collect()),
            atom => Self::Atom(atom.clone()),
        }
    }
}

impl fmt::Display for Observation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unbound => f.write_str("_"),
            Self::Atom(value) => value.fmt(f),
            Self::Sequence(elements) => write_sequence(f, elements.iter()),
            Self::Elided => f.write_str("..."),
            Self::Shown(shown) => f.write_str(&shown.text),
        }
    }
}
