//! `data`, `newtype` and `type` declarations.

use super::build::{clause, function};
use super::groups::components;
use super::kinds::Kind;
use super::scope::distinct;
use super::{Checker, misplaced};
use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::haskell::syntax::{DataHead, Node, node, tuple_name};
use crate::haskell::types::{Class, Field, LARGEST_TUPLE, Type, TypeCon};
use crate::haskell::{Binding, Generality};
use crate::names::Name;
use crate::syntax::Term;
use rustc_hash::FxHashMap;

/// A class that a type derives, and where it says so.
pub(in crate::haskell) type Derivation = (TypeCon, Class, Span);

fn data_declarations<'a>(declarations: &[&'a Term]) -> Vec<(&'a DataHead, &'a Term)> {
    let data = |&d: &&'a Term| match node(d)? {
        (Node::Data(head), _) => Some((&**head, d)),
        _ => None,
    };
    declarations.iter().filter_map(data).collect()
}

/// The name that a declaration, a constructor or a field introduces.
fn introduced(term: &Term) -> Option<(&Name, Span)> {
    match node(term)?.0 {
        Node::Data(head) => Some((&head.name, term.span)),
        Node::Synonym(name) | Node::Constructor(name, _) | Node::Field(Some(name)) => {
            Some((name, term.span))
        }
        _ => None,
    }
}

impl Checker<'_> {
    fn add_type(&mut self, name: Name, arity: usize) -> (TypeCon, Type) {
        let con = self.program.data.add_type(name.clone(), arity);
        let t = Type::Con(con, (0..arity as u32).map(Type::Parameter).collect());
        self.scope.types.insert(name, (0, Type::lacking(con, Default::default(), arity)));
        (con, t)
    }

    fn add_constructor(
        &mut self,
        data: TypeCon,
        name: Name,
        fields: impl IntoIterator<Item = Type>,
    ) -> u32 {
        let con = self.program.data.add_constructor(data, name.clone(), fields);
        self.scope.constructors.insert(name, con);
        con.0
    }

    /// The types that have syntax of their own, in the order of [`TypeCon`]'s constants.
    fn built_in_types(&mut self) -> Vec<Derivation> {
        use Class::{Bounded, Enum, Eq, Ord, Show};
        for (name, arity) in [("(->)", 2), ("Int", 0), ("Integer", 0), ("Char", 0)] {
            self.add_type(name.into(), arity);
        }
        let (list, whole) = self.add_type("[]".into(), 1);
        self.add_constructor(list, "[]".into(), []);
        self.add_constructor(list, ":".into(), [Type::Parameter(0), whole]);
        let mut derived = vec![(list, Eq), (list, Ord), (TypeCon::UNIT, Enum)];
        for size in (0..=LARGEST_TUPLE).filter(|&size| size != 1) {
            let (tuple, _) = self.add_type(tuple_name(size), size);
            self.add_constructor(tuple, tuple_name(size), (0..size as u32).map(Type::Parameter));
            derived.extend([Eq, Ord, Show, Bounded].map(|class| (tuple, class)));
        }
        derived.into_iter().map(|(con, class)| (con, class, Span::default())).collect()
    }

    /// Declares a module's types and constructors, and says what they derive.
    pub(in crate::haskell) fn data_types(
        &mut self,
        declarations: &[&Term],
    ) -> Checked<Vec<Derivation>> {
        let mut derivations =
            if self.program.prelude.is_none() { self.built_in_types() } else { Vec::new() };
        let data = data_declarations(declarations);
        distinct(declarations.iter().copied().filter_map(introduced))?;
        distinct(data.iter().flat_map(|(_, d)| &d.operands).filter_map(introduced))?;
        let cons: Vec<_> = data
            .iter()
            .map(|(head, _)| self.add_type(head.name.clone(), head.parameters.len()).0)
            .collect();
        self.synonyms(declarations)?;
        for (con, (head, declaration)) in cons.into_iter().zip(data) {
            distinct(head.parameters.iter().map(|a| (a, declaration.span)))?;
            for constructor in &declaration.operands {
                self.data_constructor(con, constructor, &head.parameters)?;
            }
            let data = &mut self.program.data;
            let is_one_lazy_field =
                |fields: &[Field]| matches!(fields, [Field { is_strict: false, .. }]);
            if head.is_newtype
                && !matches!(data[con].constructors[..], [k] if is_one_lazy_field(&data[k].fields))
            {
                return Err(Diagnostic::at(
                    declaration.span,
                    "a `newtype` has one constructor with one lazy field",
                ));
            }
            data.types[con.0].is_newtype = head.is_newtype;
            // Nothing in the subset can use `Read`, so deriving it does no harm.
            for class in head.deriving.iter().filter(|class| *class != "Read") {
                derivations.push((con, self.class(class, declaration.span)?, declaration.span));
            }
        }
        for declaration in declarations.iter().copied().filter_map(node) {
            if let (Node::Fixity(name, fixity), _) = declaration
                && let Some(k) = self.scope.constructors.get(name)
            {
                self.program.data.constructors[k.0].precedence = fixity.precedence;
            }
        }
        Ok(derivations)
    }

    fn data_constructor(&mut self, data: TypeCon, term: &Term, parameters: &[Name]) -> Checked<()> {
        let Some((Node::Constructor(name, notation), fields)) = node(term) else {
            return Err(misplaced(term, "a constructor"));
        };
        distinct(fields.iter().filter_map(introduced))?;
        let field = |term| {
            let Some((Node::Field(label), [t])) = node(term) else {
                return Err(misplaced(term, "a field"));
            };
            let (is_strict, t) =
                if let Some((Node::Bang, [t])) = node(t) { (true, t) } else { (false, t) };
            Ok(Field { label: label.clone(), is_strict, of: self.type_(t, parameters)? })
        };
        let (written, fields) = (fields, fields.iter().map(field).collect::<Checked<Vec<_>>>()?);
        let kinds = self.kinds.parameters(data, &self.program.data);
        for (field, term) in fields.iter().zip(written) {
            self.check_kind(&field.of, Kind::STAR, &kinds, term.span)?;
        }
        let is_record = *notation == crate::haskell::syntax::Notation::Record;
        let is_infix = *notation == crate::haskell::syntax::Notation::Infix;
        if name == ":"
            || !crate::haskell::syntax::is_constructor(name)
            || is_infix && fields.len() != 2
            || fields.iter().any(|f| f.label.is_some() != is_record)
        {
            return Err(misplaced(term, "a constructor that can be declared"));
        }
        let k = self.add_constructor(data, name.clone(), []);
        let constructor = &mut self.program.data.constructors[k];
        (constructor.fields, constructor.notation) = (fields, *notation);
        Ok(())
    }

    fn synonyms(&mut self, declarations: &[&Term]) -> Checked<()> {
        let synonyms: Vec<_> = (declarations.iter())
            .filter_map(|&d| match node(d)? {
                (Node::Synonym(name), [parameters @ .., t]) => Some((name, parameters, t)),
                _ => None,
            })
            .collect();
        let places: FxHashMap<_, _> =
            synonyms.iter().enumerate().map(|(i, synonym)| (synonym.0, i)).collect();
        let used = |t: &Term| {
            if let (Node::Con(name), _) = node(t)? { places.get(name).copied() } else { None }
        };
        let edges: Vec<Vec<_>> =
            synonyms.iter().map(|(.., t)| t.subterms().filter_map(used).collect()).collect();
        for component in components(&edges) {
            let (name, parameters, t) = synonyms[component[0]];
            if component.len() > 1 || edges[component[0]].contains(&component[0]) {
                return Err(Diagnostic::at(
                    t.span,
                    format!("the synonym `{name}` stands for a type that contains it"),
                )
                .hint("declare a recursive type with `data` or `newtype`"));
            }
            let parameters: Vec<_> =
                parameters.iter().flat_map(crate::haskell::syntax::binders).collect();
            distinct(parameters.iter().copied())?;
            let names: Vec<_> = parameters.into_iter().map(|(a, _)| a.clone()).collect();
            let meaning = self.type_(t, &names)?;
            let (kind, variables) = (self.kinds.unknown(), self.kinds.unknowns(names.len()));
            self.check_kind(&meaning, kind, &variables, t.span)?;
            self.scope.types.insert(name.clone(), (names.len(), meaning));
        }
        Ok(())
    }

    /// A function for each label of a record.
    pub(super) fn selectors(&mut self, declarations: &[&Term]) -> Checked<Vec<Vec<Binding>>> {
        let (mut groups, mut all) = (Vec::new(), Vec::new());
        let own = self.program.data.types.end() - data_declarations(declarations).len() as u32..;
        for (con, (_, declaration)) in own.map(TypeCon).zip(data_declarations(declarations)) {
            let first = all.len();
            for (label, span) in
                declaration.operands.iter().flat_map(|k| &k.operands).filter_map(introduced)
            {
                if all[first..].iter().any(|(known, _)| *known == label) {
                    continue;
                }
                all.push((label, span));
                let mut clauses = Vec::new();
                for k in self.program.data[con].constructors.clone() {
                    if let Some(i) = self.field(k, label) {
                        let (pattern, fields) = self.opened(k, span);
                        clauses.push(clause([pattern], self.mention(fields[i], span)));
                    }
                }
                let (var, body) = (self.bind(label), function(clauses, span));
                groups.push(vec![Binding { var, body, generality: Generality::Inferred }]);
            }
        }
        let defined = declarations.iter().flat_map(|d| super::bindings::defined_by(d));
        let labels = all.clone();
        distinct(
            all.into_iter()
                .chain(defined.filter(|(x, _)| labels.iter().any(|(label, _)| label == x))),
        )?;
        Ok(groups)
    }
}
