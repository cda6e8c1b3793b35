//! Types, classes and data declarations.

use super::layered::Layered;
use super::syntax::{Node, Notation, is_operator, prefix};
use crate::names::Name;
use crate::syntax::Term;
use crate::tree::Operands;
use recursive::recursive;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ops::Index;

/// A type constructor: an index into [`DataTypes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeCon(pub u32);

/// A data constructor: an index into [`DataTypes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Con(pub u32);

/// A type variable. It is unique within one top-level definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeVar(pub u32);

/// The most components of a tuple, which is as far as GHC has instances.
pub const LARGEST_TUPLE: usize = 15;

#[expect(missing_docs, reason = "each is the type that it is named for")]
impl TypeCon {
    pub const FUNCTION: Self = Self(0);
    pub const INT: Self = Self(1);
    pub const INTEGER: Self = Self(2);
    pub const CHAR: Self = Self(3);
    pub const LIST: Self = Self(4);
    pub const UNIT: Self = Self(5);
    pub const BOOL: Self = Self(Self::UNIT.0 + LARGEST_TUPLE as u32);

    pub fn is_tuple(self) -> bool {
        (Self::UNIT..Self::BOOL).contains(&self)
    }
}

#[expect(missing_docs, reason = "each is the constructor that it is named for")]
impl Con {
    pub const NIL: Self = Self(0);
    pub const CONS: Self = Self(1);
    pub const UNIT: Self = Self(2);
    pub const FALSE: Self = Self(Self::UNIT.0 + LARGEST_TUPLE as u32);
    pub const TRUE: Self = Self(Self::FALSE.0 + 1);
    pub const EQ: Self = Self(Self::FALSE.0 + 3);

    pub fn truth(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }
}

/// A type, with synonyms expanded.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// The n-th variable of the data declaration or the [`Scheme`] that the type stands in.
    Parameter(u32),
    /// A variable of an enclosing definition. If no definition is passed it, no value depends on it.
    Var(TypeVar),
    /// A constructor and all its arguments.
    Con(TypeCon, Operands<Type>),
    /// A constructor, its first arguments, and how many more it takes.
    Partial(TypeCon, Operands<Type>, usize),
    /// `f a`, where `f` starts with a variable. Neither this nor a `Partial` is in any class, so no
    /// value depends on them.
    Apply(Operands<Type>),
}

impl Type {
    /// A type with no arguments.
    pub fn bare(con: TypeCon) -> Self {
        Self::Con(con, Operands::default())
    }

    /// A constructor with these arguments, which takes `missing` more.
    pub(super) fn lacking(con: TypeCon, arguments: Operands<Self>, missing: usize) -> Self {
        if missing == 0 {
            Self::Con(con, arguments)
        } else {
            Self::Partial(con, arguments, missing)
        }
    }

    pub(super) fn apply(self, argument: Self) -> Self {
        match self {
            Self::Partial(con, mut arguments, missing) => {
                arguments.push(argument);
                Self::lacking(con, arguments, missing - 1)
            }
            f => Self::Apply([f, argument].into()),
        }
    }

    /// The same with `arguments` for its parameters.
    #[recursive]
    pub fn substitute(&self, arguments: &[Self]) -> Self {
        let each = |parts: &[Self]| parts.iter().map(|t| t.substitute(arguments)).collect();
        match self {
            Self::Parameter(i) => arguments[*i as usize].clone(),
            Self::Var(_) => self.clone(),
            Self::Con(con, parts) => Self::Con(*con, each(parts)),
            Self::Partial(con, parts, missing) => Self::Partial(*con, each(parts), *missing),
            Self::Apply(parts) => {
                parts[0].substitute(arguments).apply(parts[1].substitute(arguments))
            }
        }
    }

    /// This type and all inside it.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let t = pending.pop()?;
            if let Self::Con(_, parts) | Self::Partial(_, parts, _) | Self::Apply(parts) = t {
                pending.extend(parts);
            }
            Some(t)
        })
    }

    /// The type as it is written, given the names of its constructors and variables.
    #[recursive]
    pub fn to_term(&self, con: &dyn Fn(TypeCon) -> Name, variable: &dyn Fn(u32) -> Name) -> Term {
        let (c, arguments) = match self {
            Self::Parameter(i) | Self::Var(TypeVar(i)) => return Node::Var(variable(*i)).of([]),
            Self::Apply(parts) => {
                return Node::Apply.of([0, 1].map(|i| parts[i].to_term(con, variable)));
            }
            Self::Con(c, arguments) | Self::Partial(c, arguments, _) => (*c, arguments),
        };
        let mut parts: Vec<_> = arguments.iter().map(|t| t.to_term(con, variable)).collect();
        let is_whole = matches!(self, Self::Con(..));
        match c {
            _ if parts.is_empty() => Node::Con(con(c)).of([]),
            TypeCon::FUNCTION if is_whole => Node::Infix("->".into()).of(parts),
            TypeCon::LIST => Node::List.of(parts),
            _ if c.is_tuple() && is_whole => Node::Tuple.of(parts),
            _ => {
                parts.insert(0, Node::Con(con(c)).of([]));
                Node::Apply.of(parts)
            }
        }
    }
}

/// The classes. No program can add one, or an instance that is not derived.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "each is the class that it is named for")]
pub enum Class {
    Eq,
    Ord,
    Show,
    Enum,
    Bounded,
    Num,
    Real,
    Integral,
}

impl Class {
    const NAMED: [(&str, Self); 8] = [
        ("Eq", Self::Eq),
        ("Ord", Self::Ord),
        ("Show", Self::Show),
        ("Enum", Self::Enum),
        ("Bounded", Self::Bounded),
        ("Num", Self::Num),
        ("Real", Self::Real),
        ("Integral", Self::Integral),
    ];

    pub(super) fn named(name: &str) -> Option<Self> {
        let name = name.strip_prefix("Prelude.").unwrap_or(name);
        Self::NAMED.into_iter().find_map(|(known, class)| (known == name).then_some(class))
    }
}

/// A set of classes that holds the superclasses of each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Classes(u8);

impl Classes {
    /// The same with `class`.
    pub fn with(self, class: Class) -> Self {
        let above = match class {
            Class::Ord => self.with(Class::Eq),
            Class::Real => self.with(Class::Num).with(Class::Ord),
            Class::Integral => self.with(Class::Real).with(Class::Enum),
            _ => self,
        };
        Self(above.0 | 1 << class as u8)
    }

    /// Whether it has `class`.
    pub fn has(self, class: Class) -> bool {
        self.0 >> class as u8 & 1 == 1
    }

    /// Its classes, each before its superclasses.
    pub fn iter(self) -> impl Iterator<Item = Class> {
        Class::NAMED.into_iter().rev().map(|(_, class)| class).filter(move |&class| self.has(class))
    }
}

/// A polymorphic type.
#[derive(Clone, Debug)]
pub struct Scheme {
    /// What each [`Type::Parameter`] stands for.
    pub quantifiers: Vec<Quantifier>,
    /// The type.
    pub body: Type,
}

/// A variable of a [`Scheme`].
#[derive(Clone, Debug)]
pub struct Quantifier {
    /// Its name.
    pub name: Name,
    /// The classes that it must be in.
    pub classes: Classes,
    /// Whether each use passes its type, as it does if it has a class or belongs to an instance.
    pub is_passed: bool,
}

/// A type constructor's declaration.
#[derive(Clone, Debug)]
pub struct DataType {
    /// Its name.
    pub name: Name,
    /// How many arguments it takes.
    pub arity: usize,
    /// Its constructors in order. `Int`, `Integer`, `Char` and `->` have none.
    pub constructors: Vec<Con>,
    /// Whether it is a `newtype`, whose values are those of its one field.
    pub is_newtype: bool,
    /// For each class that it is in, the arguments that must be in that class too.
    pub instances: FxHashMap<Class, Vec<usize>>,
}

/// A data constructor's declaration.
#[derive(Clone, Debug)]
pub struct Constructor {
    /// Its name.
    pub name: Name,
    /// The type that it builds.
    pub data: TypeCon,
    /// Its fields.
    pub fields: Vec<Field>,
    /// How it is declared.
    pub notation: Notation,
    /// Its precedence as an operator.
    pub precedence: u8,
}

/// A field of a [`Constructor`].
#[derive(Clone, Debug)]
pub struct Field {
    /// Its label, in a record.
    pub label: Option<Name>,
    /// Whether the constructor evaluates it.
    pub is_strict: bool,
    /// Its type.
    pub of: Type,
}

/// How a derived `show` writes a constructor (Haskell 2010, §11.4).
pub(super) struct Shape {
    /// It needs brackets where the precedence is higher.
    pub(super) precedence: u8,
    /// The precedence at which its fields are written.
    pub(super) inner: u8,
    /// The text before each field, and then the text after the last.
    pub(super) texts: Vec<String>,
}

impl Constructor {
    pub(super) fn shape(&self) -> Shape {
        let (name, count) = (prefix(&self.name), self.fields.len());
        let label = |i: usize| prefix(self.fields[i].label.as_deref().unwrap_or(""));
        let (precedence, inner, between): (_, _, &dyn Fn(usize) -> String) = match self.notation {
            _ if count == 0 => (11, 0, &|_| name.clone()),
            _ if self.data.is_tuple() => (11, 0, &|i| {
                if i == 0 {
                    "("
                } else if i < count {
                    ","
                } else {
                    ")"
                }
                .into()
            }),
            Notation::Prefix => (10, 11, &|i| {
                if i == 0 { format!("{name} ") } else { " ".repeat((i < count).into()) }
            }),
            Notation::Infix => (self.precedence, self.precedence + 1, &|i| match i {
                1 if is_operator(&self.name) => format!(" {} ", self.name),
                1 => format!(" `{}` ", self.name),
                _ => String::new(),
            }),
            Notation::Record => (10, 0, &|i| match i {
                0 => format!("{name} {{{} = ", label(i)),
                _ if i < count => format!(", {} = ", label(i)),
                _ => "}".into(),
            }),
        };
        Shape { precedence, inner, texts: (0..=count).map(between).collect() }
    }
}

/// The data types of a program, after those of the Prelude.
#[derive(Clone, Debug, Default)]
pub struct DataTypes {
    pub(super) types: Layered<DataType>,
    pub(super) constructors: Layered<Constructor>,
}

impl DataTypes {
    /// The constructor `con`, if there is one.
    pub fn get(&self, con: Con) -> Option<&Constructor> {
        (con.0 < self.constructors.end()).then(|| &self[con])
    }

    /// Adds a type that has no constructors yet.
    pub fn add_type(&mut self, name: Name, arity: usize) -> TypeCon {
        let (constructors, instances) = Default::default();
        TypeCon(self.types.push(DataType {
            name,
            arity,
            constructors,
            is_newtype: false,
            instances,
        }))
    }

    /// Adds a prefix constructor with lazy fields to a type that is not the Prelude's.
    pub fn add_constructor(
        &mut self,
        data: TypeCon,
        name: Name,
        fields: impl IntoIterator<Item = Type>,
    ) -> Con {
        let fields =
            fields.into_iter().map(|of| Field { label: None, is_strict: false, of }).collect();
        let constructor =
            Constructor { name, data, fields, notation: Notation::Prefix, precedence: 9 };
        let con = Con(self.constructors.push(constructor));
        self.types[data.0].constructors.push(con);
        con
    }

    /// The types that are not the Prelude's.
    pub fn own_types(&self) -> impl Iterator<Item = TypeCon> + use<> {
        (self.types.start()..self.types.end()).map(TypeCon)
    }

    /// The declaration of the type that `con` builds.
    pub fn type_of(&self, con: Con) -> &DataType {
        &self[self[con].data]
    }
}

impl Index<TypeCon> for DataTypes {
    type Output = DataType;
    fn index(&self, con: TypeCon) -> &DataType {
        &self.types[con.0]
    }
}

impl Index<Con> for DataTypes {
    type Output = Constructor;
    fn index(&self, con: Con) -> &Constructor {
        &self.constructors[con.0]
    }
}

/// A type with no variables: a constructor, and its arguments' place in [`Grounds`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ground(pub(super) TypeCon, pub(super) Option<u32>);

impl Ground {
    pub(super) const UNIT: Self = Self(TypeCon::UNIT, None);
}

pub(super) type GroundList = SmallVec<[Ground; 2]>;

/// Lists of ground types, each stored once. Polymorphic recursion can double a type at each call.
#[derive(Default)]
pub(super) struct Grounds {
    lists: Vec<GroundList>,
    places: FxHashMap<GroundList, u32>,
}

impl Grounds {
    /// The type `t`, where `variable` gives each of its variables and parameters.
    #[recursive]
    pub(super) fn of(&mut self, t: &Type, variable: &dyn Fn(u32) -> Ground) -> Ground {
        match t {
            Type::Parameter(i) | Type::Var(TypeVar(i)) => variable(*i),
            Type::Partial(..) | Type::Apply(_) => Ground::UNIT,
            Type::Con(con, arguments) if arguments.is_empty() => Ground(*con, None),
            Type::Con(con, arguments) => {
                let list = arguments.iter().map(|t| self.of(t, variable)).collect();
                let place = self.places.entry(list).or_insert_with_key(|list| {
                    self.lists.push(list.clone());
                    self.lists.len() as u32 - 1
                });
                Ground(*con, Some(*place))
            }
        }
    }

    pub(super) fn arguments(&self, Ground(_, place): Ground) -> GroundList {
        place.map(|place| self.lists[place as usize].clone()).unwrap_or_default()
    }
}
