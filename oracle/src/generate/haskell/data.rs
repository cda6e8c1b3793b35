//! Data types: the program's own, the Prelude's, lists and tuples, all seen as constructors with fields.

use super::Generator;
use super::scope::Entry;
use super::types::{Class, Head, INT, STANDARD, Type};
use crate::Feature;
use educt_semantics::haskell::syntax::Notation;

pub(super) struct Data {
    pub(super) parameters: usize,
    pub(super) shape: Shape,
    /// Whether it is in `Eq`, `Ord` and `Show`.
    pub(super) derives: bool,
    constructors: Vec<Constructor>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Flat,
    /// Recursive, but not in its first constructor.
    Finite,
    /// Recursive in every constructor, so that each value is a knot.
    Cyclic,
}

#[derive(Clone)]
pub(super) struct Constructor {
    /// It is empty for a tuple.
    pub(super) name: String,
    pub(super) notation: Notation,
    pub(super) fields: Vec<Field>,
}

#[derive(Clone)]
pub(super) struct Field {
    pub(super) of: Type,
    pub(super) is_strict: bool,
    /// Whether digests pass it over, so that it can hold ⊥.
    pub(super) is_ignored: bool,
}

impl Constructor {
    fn new(name: &str, fields: &[Type]) -> Self {
        let field = |of: &Type| Field { of: of.clone(), is_strict: false, is_ignored: false };
        let notation = if name == ":" { Notation::Infix } else { Notation::Prefix };
        Self { name: name.into(), notation, fields: fields.iter().map(field).collect() }
    }

    /// The expression or the pattern with these fields.
    pub(super) fn of(&self, fields: &[String]) -> String {
        match (self.notation, fields) {
            _ if self.name.is_empty() => format!("({})", fields.join(", ")),
            (Notation::Infix, [a, b]) => format!("({a} {} {b})", self.name),
            _ => format!("({} {})", self.name, fields.join(" ")),
        }
    }

    pub(super) fn label(&self, field: usize) -> String {
        format!("{}f{field}", self.name.to_lowercase())
    }

    fn declaration(&self) -> String {
        let field = |(i, field): (usize, &Field)| {
            let t = format!("{}{}", if field.is_strict { "!" } else { "" }, field.of);
            if self.notation == Notation::Record { format!("{} :: {t}", self.label(i)) } else { t }
        };
        let fields: Vec<_> = self.fields.iter().enumerate().map(field).collect();
        match self.notation {
            Notation::Record => format!("{} {{ {} }}", self.name, fields.join(", ")),
            Notation::Infix => fields.join(&format!(" {} ", self.name)),
            Notation::Prefix => format!("{} {}", self.name, fields.join(" ")),
        }
    }
}

/// The types of [`STANDARD`].
pub(super) fn standard() -> Vec<Data> {
    let [a, b] = [0, 1].map(|i| [Type::bare(Head::Any(i))]);
    let data = |parameters, constructors: &[(&str, &[Type])]| Data {
        parameters,
        shape: Shape::Flat,
        derives: true,
        constructors: constructors.iter().map(|(name, all)| Constructor::new(name, all)).collect(),
    };
    vec![
        data(0, &[("False", &[]), ("True", &[])]),
        data(0, &[("LT", &[]), ("EQ", &[]), ("GT", &[])]),
        data(1, &[("Nothing", &[]), ("Just", &a)]),
        data(2, &[("Left", &a), ("Right", &b)]),
    ]
}

impl Generator<'_, '_, '_> {
    /// Those of `t`, with the types of their fields filled in.
    pub(super) fn constructors(&self, t: &Type) -> Vec<Constructor> {
        let cons = || Constructor::new(":", &[t.parts[0].clone(), t.clone()]);
        match t.head {
            Head::List => vec![Constructor::new("[]", &[]), cons()],
            Head::Stream => vec![cons()],
            Head::Tuple => vec![Constructor::new("", &t.parts)],
            Head::Data(i) => {
                let mut all = self.data[i].constructors.clone();
                let fields = all.iter_mut().flat_map(|k| &mut k.fields);
                fields.for_each(|field| field.of = field.of.at(&t.parts));
                all
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn shape(&self, t: &Type) -> Shape {
        match t.head {
            Head::List => Shape::Finite,
            Head::Stream => Shape::Cyclic,
            Head::Data(i) => self.data[i].shape,
            _ => Shape::Flat,
        }
    }

    pub(super) fn declare_data(&mut self) {
        let parameters = self.choices.pick(&[0, 0, 0, 1, 1, 2]);
        let any: Vec<_> = (0..parameters).map(|i| Type::bare(Head::Any(i))).collect();
        let own = Type::of(Head::Data(self.data.len()), any);
        let recursive = self.weight(Feature::Recursion, 1);
        let shape = self.choices.weighted(&[
            (5, Shape::Flat),
            (4 * recursive, Shape::Finite),
            (self.weight(Feature::Laziness, recursive), Shape::Cyclic),
        ]);
        let is_newtype = shape == Shape::Flat && self.choices.chance(1, 4);
        let least = if shape == Shape::Finite { 2 } else { 1 };
        let count = if is_newtype { 1 } else { self.choices.between(least, 4) };
        let is_enumeration = shape == Shape::Flat && count > 1 && self.choices.chance(1, 5);
        let constructor = |i| match is_enumeration {
            true => Constructor::new(&self.fresh('K'), &[]),
            false => self.constructor(&own, shape, i, is_newtype),
        };
        let constructors: Vec<_> = (0..count).map(constructor).collect();
        let is_plain = |field: &Field| {
            let plain = |head| (head == own.head || matches!(head, Head::Any(_))).then_some(INT);
            self.is_in(&field.of.replaced(&plain), Class::Ord)
        };
        let derives =
            shape != Shape::Cyclic && constructors.iter().flat_map(|k| &k.fields).all(is_plain);
        let is_enumeration = is_enumeration && parameters == 0;
        let declared: Vec<_> = constructors.iter().map(Constructor::declaration).collect();
        self.declarations.push(format!(
            "{} {} = {}{}",
            if is_newtype { "newtype" } else { "data" },
            own.to_string().trim_matches(['(', ')']),
            declared.join(" | "),
            match (derives, is_enumeration) {
                (_, true) => " deriving (Eq, Ord, Show, Enum, Bounded)",
                (true, _) => " deriving (Eq, Ord, Show)",
                _ => "",
            }
        ));
        self.offer(&own, &constructors, is_enumeration);
        self.data.push(Data { parameters, shape, derives, constructors });
    }

    fn constructor(&mut self, own: &Type, shape: Shape, i: usize, is_newtype: bool) -> Constructor {
        let count = if is_newtype { 1 } else { self.choices.pick(&[1, 2, 0, 1, 2, 3]) };
        let field = |_| match self.choices.pick_from(own.parts.iter()) {
            Some(parameter) if self.choices.chance(1, 2) => parameter.clone(),
            _ if self.choices.chance(1, 3) => INT,
            _ => self.any_type(1),
        };
        let mut fields: Vec<_> = (0..count).map(field).collect();
        let recurs = match shape {
            Shape::Flat => false,
            Shape::Finite => i == 1 || i > 1 && self.choices.chance(1, 2),
            Shape::Cyclic => true,
        };
        for _ in 0..if recurs { self.choices.between(1, 2) } else { 0 } {
            let lists = self.weight(Feature::Lists, usize::from(shape == Shape::Finite));
            let is_rose = self.choices.chance(lists, 6);
            fields.push(if is_rose { own.clone().list() } else { own.clone() });
        }
        self.choices.shuffle(&mut fields);
        let mut k = Constructor::new(&self.fresh('K'), &fields);
        for field in k.fields.iter_mut().filter(|_| !is_newtype) {
            let is_knot = shape == Shape::Cyclic && field.of == *own;
            field.is_strict = !is_knot && self.choices.chance(1, 4);
            field.is_ignored = field.of != *own && self.choices.chance(1, 8);
        }
        if !fields.is_empty() && self.choices.chance(1, 4) {
            k.notation = Notation::Record;
        } else if fields.len() == 2 && self.choices.chance(1, 4) {
            let sign = ["+", "*", "%", "^"][i];
            k.name = format!(":{}", sign.repeat(self.data.len() + 1 - STANDARD.len()));
            k.notation = Notation::Infix;
            let (way, level) = (self.choices.pick(&["l", "r", ""]), self.choices.between(3, 9));
            self.declarations.push(format!("infix{way} {level} {}", k.name));
        }
        k
    }

    /// Brings into scope the functions that come with a type.
    fn offer(&mut self, own: &Type, constructors: &[Constructor], is_enumeration: bool) {
        let mut offer = |text: String, parameters: &[Type], result: &Type| {
            let t = Type::function(parameters, result.clone());
            self.scope.push(Entry::new(text, t).for_all(vec![Class::Any; own.parts.len()]));
        };
        for k in constructors.iter().filter(|k| !k.fields.is_empty()) {
            let fields: Vec<_> = k.fields.iter().map(|field| field.of.clone()).collect();
            offer(format!("({})", k.name), &fields, own);
            if constructors.len() == 1 && k.notation == Notation::Record {
                for (i, t) in fields.iter().enumerate() {
                    offer(k.label(i), std::slice::from_ref(own), t);
                    let update = format!("((#0) {{ {} = #1 }})", k.label(i));
                    offer(update, &[own.clone(), t.clone()], own);
                }
            }
        }
        if is_enumeration {
            let own = || own.clone();
            offer("(fromEnum @0)".into(), &[own()], &INT);
            offer(format!("(maxBound :: {})", own()), &[], &own());
            if self.profile.has(Feature::Lists) {
                offer("[@0 ..]".into(), &[own()], &own().list());
                offer("[minBound .. @0]".into(), &[own()], &own().list());
            }
        }
    }
}
