//! The generator's types. They are finer than Haskell's, since they tell infinite lists from finite ones.

use super::Generator;
use crate::Feature;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Type {
    pub(super) head: Head,
    pub(super) parts: Vec<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Head {
    Int,
    Integer,
    Char,
    List,
    /// An infinite list.
    Stream,
    Tuple,
    Function,
    /// An index into [`Generator::data`].
    Data(usize),
    /// An index into [`Generator::variables`]: one unknown type.
    Rigid(usize),
    /// A quantified variable, or a parameter of a data type.
    Any(usize),
}

/// The Prelude's data types, which come first.
pub(super) const STANDARD: [&str; 4] = ["Bool", "Ordering", "Maybe", "Either"];

pub(super) const INT: Type = Type::bare(Head::Int);
pub(super) const INTEGER: Type = Type::bare(Head::Integer);
pub(super) const CHAR: Type = Type::bare(Head::Char);
pub(super) const BOOL: Type = Type::bare(Head::Data(0));

/// What is asked of a type. Each includes the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    Any,
    /// `Eq`, `Ord` and `Show`.
    Ord,
    Integral,
}

/// A type variable, inside the function that is polymorphic in it.
pub(super) struct TypeVariable {
    pub(super) class: Class,
    /// A formal of that type, so that the type has a value.
    pub(super) witness: String,
    /// A formal that takes it to an `Int`.
    pub(super) observer: Option<String>,
}

impl Type {
    pub(super) const fn bare(head: Head) -> Self {
        Self { head, parts: Vec::new() }
    }

    pub(super) fn of(head: Head, parts: impl Into<Vec<Self>>) -> Self {
        Self { head, parts: parts.into() }
    }

    pub(super) fn list(self) -> Self {
        Self::of(Head::List, [self])
    }

    pub(super) fn tuple(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::of(Head::Tuple, parts) }
    }

    pub(super) fn function(parameters: &[Self], result: Self) -> Self {
        parameters.iter().rfold(result, |result, a| Self::of(Head::Function, [a.clone(), result]))
    }

    /// Itself, and what is left of it after one argument, two, and so on.
    pub(super) fn results(&self) -> impl Iterator<Item = &Self> + Clone {
        std::iter::successors(Some(self), |t| (t.head == Head::Function).then(|| &t.parts[1]))
    }

    pub(super) fn parameters(&self) -> impl Iterator<Item = &Self> {
        self.results().filter(|t| t.head == Head::Function).map(|t| &t.parts[0])
    }

    pub(super) fn has(&self, is_it: &dyn Fn(Head) -> bool) -> bool {
        is_it(self.head) || self.parts.iter().any(|part| part.has(is_it))
    }

    /// Whether it can be written in an annotation.
    pub(super) fn is_closed(&self) -> bool {
        !self.has(&|head| matches!(head, Head::Rigid(_)))
    }

    pub(super) fn order(&self) -> u32 {
        let step = |i| u32::from(self.head == Head::Function && i == 0);
        self.parts.iter().enumerate().map(|(i, part)| part.order() + step(i)).max().unwrap_or(0)
    }

    pub(super) fn replaced(&self, by: &dyn Fn(Head) -> Option<Self>) -> Self {
        let parts = || self.parts.iter().map(|part| part.replaced(by)).collect::<Vec<_>>();
        by(self.head).unwrap_or_else(|| Self::of(self.head, parts()))
    }

    pub(super) fn at(&self, arguments: &[Self]) -> Self {
        self.replaced(&|head| match head {
            Head::Any(i) => Some(arguments[i].clone()),
            _ => None,
        })
    }

    /// Whether `found` can be filled in so that this becomes `t`.
    pub(super) fn matches<'t>(&self, t: &'t Self, found: &mut [Option<&'t Self>]) -> bool {
        match self.head {
            Head::Any(i) => *found[i].get_or_insert(t) == t,
            head => {
                (head, self.parts.len()) == (t.head, t.parts.len())
                    && self.parts.iter().zip(&t.parts).all(|(a, b)| a.matches(b, found))
            }
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = |between| Vec::from_iter(self.parts.iter().map(Self::to_string)).join(between);
        match self.head {
            Head::Int | Head::Integer | Head::Char => write!(f, "{:?}", self.head),
            Head::List | Head::Stream => write!(f, "[{}]", parts("")),
            Head::Tuple => write!(f, "({})", parts(", ")),
            Head::Function => write!(f, "({})", parts(" -> ")),
            Head::Data(i) => match STANDARD.get(i) {
                Some(name) => write!(f, "({name} {})", parts(" ")),
                None => write!(f, "(T{} {})", i + 1 - STANDARD.len(), parts(" ")),
            },
            Head::Rigid(i) => write!(f, "t{i}"),
            Head::Any(i) => write!(f, "a{i}"),
        }
    }
}

impl Generator<'_, '_, '_> {
    /// Whether a function may be an argument.
    pub(super) fn is_higher_order(&self) -> bool {
        self.profile.max_order.is_none_or(|most| most > 1)
    }

    pub(super) fn is_in(&self, t: &Type, class: Class) -> bool {
        let parts = || t.parts.iter().all(|part| self.is_in(part, class));
        match (t.head, class) {
            (Head::Rigid(i), _) => self.variables[i].class >= class,
            (Head::Int | Head::Integer, _) => true,
            (_, Class::Any) => self.profile.max_order.is_none_or(|most| t.order() < most.max(1)),
            (_, Class::Integral) | (Head::Function | Head::Stream, _) => false,
            // With a variable in it, nothing could say which instance is meant.
            (Head::Data(i), _) => self.data[i].derives && t.is_closed() && parts(),
            _ => parts(),
        }
    }

    /// A type that an argument may have.
    pub(super) fn any_type(&mut self, depth: usize) -> Type {
        self.type_in(Class::Any, depth)
    }

    pub(super) fn type_in(&mut self, class: Class, depth: usize) -> Type {
        for _ in 0..4 {
            let t = self.some_type(depth.min(self.depth));
            if self.is_in(&t, class) {
                return t;
            }
        }
        if class == Class::Integral && self.choices.chance(1, 3) { INTEGER } else { INT }
    }

    fn some_type(&mut self, depth: usize) -> Type {
        let (own, deep) = (self.data.len() - STANDARD.len(), usize::from(depth > 0));
        let lists = deep * self.weight(Feature::Lists, 1);
        let streams = lists * self.weight(Feature::Laziness, 1);
        let own_data = Head::Data(STANDARD.len() + self.choices.below(own));
        let standard_data = Head::Data(self.choices.between(1, 3));
        let rigid = Head::Rigid(self.choices.below(self.variables.len()));
        let head = self.choices.weighted(&[
            (12, Head::Int),
            (2, Head::Integer),
            (2, BOOL.head),
            (self.weight(Feature::Strings, 3), Head::Char),
            (5 * lists, Head::List),
            (streams, Head::Stream),
            (2 * deep, Head::Tuple),
            (6 * deep, Head::Function),
            (2 * deep, standard_data),
            (own.min(1) * (1 + 6 * deep), own_data),
            (self.variables.len().min(1) * 12, rigid),
        ]);
        let count = match head {
            Head::List | Head::Stream => 1,
            Head::Tuple => self.choices.pick(&[2, 2, 2, 2, 3, 3, 0]),
            Head::Function => {
                let arity = self.choices.pick(&[1, 1, 1, 2, 2, 3]);
                let all: Vec<_> =
                    (0..=arity).map(|_| self.some_type((depth - 1) / arity)).collect();
                return Type::function(&all[1..], all[0].clone());
            }
            Head::Data(i) => self.data[i].parameters,
            _ => 0,
        };
        let part = |_| if depth == 0 { INT } else { self.some_type(depth - 1) };
        Type::of(head, (0..count).map(part).collect::<Vec<_>>())
    }

    /// `e`, with its type stated. An argument of an overloaded function would be ambiguous if it were ⊥.
    pub(super) fn anchored(&self, e: &str, t: &Type) -> String {
        match t.is_closed() {
            true => format!("({e} :: {t})"),
            false => format!("(asTypeOf {e} {})", self.sample(t)),
        }
    }

    /// An expression that is there only for its type.
    fn sample(&self, t: &Type) -> String {
        let parts = || Vec::from_iter(t.parts.iter().map(|part| self.sample(part))).join(", ");
        match t.head {
            Head::Rigid(i) => self.variables[i].witness.clone(),
            Head::List | Head::Stream => format!("[{}]", parts()),
            Head::Tuple => format!("({})", parts()),
            _ if t.is_closed() => format!("(undefined :: {t})"),
            _ => "undefined".into(),
        }
    }
}
