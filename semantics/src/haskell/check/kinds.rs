//! Kind inference (Haskell 2010, §4.6). A kind that no declaration decides is left to its first use.

use crate::diagnostic::{Checked, Diagnostic, Span, counted};
use crate::haskell::types::{DataTypes, Type, TypeCon};
use recursive::recursive;
use rustc_hash::FxHashMap;

/// An index into the table of entries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Kind(usize);

#[derive(Clone, Copy)]
enum Entry {
    Unknown,
    Star,
    Arrow(Kind, Kind),
    Same(Kind),
}

pub(super) struct Kinds {
    entries: Vec<Entry>,
    /// The kinds of the parameters of the program's own types. The Prelude's are all `*`.
    parameters: FxHashMap<TypeCon, Vec<Kind>>,
}

/// Where a type is written, and the kinds of its variables.
pub(super) struct Place<'a> {
    pub(super) data: &'a DataTypes,
    pub(super) variables: &'a [Kind],
    pub(super) span: Span,
}

impl Kind {
    /// The kind of the types that have values.
    pub(super) const STAR: Self = Self(0);
}

pub(super) fn wrong_count(name: &str, arity: usize, given: usize, span: Span) -> Diagnostic {
    let wanted = counted(arity, "type argument");
    Diagnostic::at(span, format!("`{name}` takes {wanted}, and has {given}"))
}

impl Kinds {
    pub(super) fn new() -> Self {
        Self { entries: vec![Entry::Star], parameters: FxHashMap::default() }
    }

    fn add(&mut self, entry: Entry) -> Kind {
        self.entries.push(entry);
        Kind(self.entries.len() - 1)
    }

    pub(super) fn unknown(&mut self) -> Kind {
        self.add(Entry::Unknown)
    }

    pub(super) fn unknowns(&mut self, count: usize) -> Vec<Kind> {
        (0..count).map(|_| self.unknown()).collect()
    }

    pub(super) fn parameters(&mut self, con: TypeCon, data: &DataTypes) -> Vec<Kind> {
        if con.0 < data.types.start() {
            return vec![Kind::STAR; data[con].arity];
        }
        let kinds =
            self.parameters.get(&con).cloned().unwrap_or_else(|| self.unknowns(data[con].arity));
        self.parameters.insert(con, kinds.clone());
        kinds
    }

    fn root(&self, mut kind: Kind) -> Kind {
        while let Entry::Same(parent) = self.entries[kind.0] {
            kind = parent;
        }
        kind
    }

    /// Two arrows are joined before their parts, so that no pair is compared twice.
    #[recursive]
    fn equate(&mut self, a: Kind, b: Kind) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        match (self.entries[a.0], self.entries[b.0]) {
            _ if a == b => {}
            (_, Entry::Unknown) => self.entries[b.0] = Entry::Same(a),
            (Entry::Unknown, _) => self.entries[a.0] = Entry::Same(b),
            (Entry::Arrow(p, q), Entry::Arrow(r, s)) => {
                self.entries[b.0] = Entry::Same(a);
                return self.equate(p, r) && self.equate(q, s);
            }
            _ => return false,
        }
        true
    }

    /// Checks that `t` has the kind `expected`.
    #[recursive]
    pub(super) fn check(&mut self, t: &Type, expected: Kind, place: &Place<'_>) -> Checked<()> {
        let (con, arguments) = match t {
            Type::Con(con, arguments) | Type::Partial(con, arguments, _) => (*con, arguments),
            Type::Apply(parts) => {
                let argument = self.unknown();
                let arrow = self.add(Entry::Arrow(argument, expected));
                self.check(&parts[0], arrow, place)?;
                return self.check(&parts[1], argument, place);
            }
            Type::Parameter(i) if !self.equate(place.variables[*i as usize], expected) => {
                return Err(Diagnostic::at(
                    place.span,
                    "a type variable here is used with different numbers of arguments",
                ));
            }
            Type::Parameter(_) | Type::Var(_) => return Ok(()),
        };
        let kinds = self.parameters(con, place.data);
        let found = kinds[arguments.len()..]
            .iter()
            .rfold(Kind::STAR, |result, &argument| self.add(Entry::Arrow(argument, result)));
        if !self.equate(expected, found) {
            let name = &place.data[con].name;
            return Err(match self.root(expected) {
                Kind::STAR => wrong_count(name, kinds.len(), arguments.len(), place.span),
                _ => Diagnostic::at(
                    place.span,
                    format!("`{name}` stands where a type that takes other arguments belongs"),
                ),
            });
        }
        arguments.iter().zip(kinds).try_for_each(|(t, kind)| self.check(t, kind, place))
    }
}
