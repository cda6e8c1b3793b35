//! The declarations of types (Haskell 2010, §4.2).

use super::layout::Parser;
use super::lexer::Token;
use super::node::{is_constructor, is_operator, node, outside};
use super::{DataHead, Node, Notation};
use crate::diagnostic::Checked;
use crate::names::Name;
use crate::syntax::{Form, Term};

impl Parser<'_> {
    pub(super) fn synonym(&mut self) -> Checked<(Node, Vec<Term>)> {
        let (start, name) = (self.span(), self.type_name()?);
        let mut parts: Vec<_> =
            self.type_variables()?.into_iter().map(|a| Node::Var(a).at(start, [])).collect();
        self.expect("=")?;
        parts.push(self.type_()?);
        Ok((Node::Synonym(name), parts))
    }

    fn type_name(&mut self) -> Checked<Name> {
        match self.peek() {
            Token::Mark("instance") => Err(outside(self.span(), "a type family")),
            Token::Atom(Node::Var(word)) if word == "family" => {
                Err(outside(self.span(), "a type family"))
            }
            _ if matches!(self.ahead(1), Token::Symbol(_)) => {
                Err(outside(self.span(), "a type operator"))
            }
            Token::Mark("(") => Err(outside(self.span(), "a context on a data type")),
            _ => self.constructor(),
        }
    }

    pub(super) fn data(&mut self, is_newtype: bool) -> Checked<(Node, Vec<Term>)> {
        let (name, mut parameters) = (self.type_name()?, self.type_variables()?);
        if self.at("=>") {
            return Err(outside(self.span(), "a context on a data type"));
        }
        if self.eat("::") {
            for _ in 0..self.kind()? {
                parameters.push(format!("a'{}", parameters.len()).into());
            }
        }
        let constructors = if self.eat("=") {
            self.separated("|", Self::data_constructor)?
        } else if self.eat("where") {
            self.block(|parser, all| parser.constructor_signature(&name, &parameters, all))?
        } else {
            Vec::new()
        };
        let mut deriving = Vec::new();
        while self.eat("deriving") {
            self.eat("stock");
            if !self.eat("(") {
                deriving.push(self.constructor()?);
            } else if !self.eat(")") {
                deriving.extend(self.separated(",", Self::constructor)?);
                self.expect(")")?;
            }
        }
        Ok((
            Node::Data(Box::new(DataHead { name, parameters, is_newtype, deriving })),
            constructors,
        ))
    }

    fn data_constructor(&mut self) -> Checked<Term> {
        let start = self.span();
        if self.eat("forall") {
            return Err(outside(start, "an existential type"));
        }
        let mut atoms = match self.ahead(1) {
            Token::Symbol(name) if self.at("(") && is_constructor(name) => {
                vec![Node::Con(self.constructor()?).at(start, [])]
            }
            _ => Vec::new(),
        };
        atoms.extend(self.type_atoms()?);
        let field = |t: Term| Node::Field(None).at(t.span, [t]);
        if let Some(name) = self.operator() {
            let (left, right) = (self.applied(atoms)?, self.type_atoms()?);
            let fields = [field(left), field(self.applied(right)?)];
            return Ok(self.finish(start, Node::Constructor(name, Notation::Infix), fields));
        }
        let Some((Node::Con(name), _)) = atoms.first().and_then(node) else {
            return Err(crate::diagnostic::Diagnostic::at(
                start,
                "expected a constructor, whose name starts with a capital",
            ));
        };
        let name = name.clone();
        let (notation, fields) = match atoms.len() == 1 && self.at("{") {
            true => (Notation::Record, self.braced(Self::labelled_fields)?),
            false => (Notation::Prefix, atoms.into_iter().skip(1).map(field).collect()),
        };
        Ok(self.finish(start, Node::Constructor(name, notation), fields))
    }

    fn labelled_fields(&mut self) -> Checked<Vec<Term>> {
        let group = |parser: &mut Self| {
            let labels = parser.separated(",", |p| Ok((p.span(), p.variable()?)))?;
            parser.expect("::")?;
            let t = parser.type_()?;
            Ok(Vec::from_iter(
                labels.into_iter().map(|(span, x)| Node::Field(Some(x)).at(span, [t.clone()])),
            ))
        };
        Ok(if self.at("}") { Vec::new() } else { self.separated(",", group)?.concat() })
    }

    /// `K :: a -> T a`, which is an ordinary constructor if it returns `T` at distinct variables.
    fn constructor_signature(
        &mut self,
        data: &Name,
        parameters: &[Name],
        all: &mut Vec<Term>,
    ) -> Checked<()> {
        let (start, names) = (self.span(), self.separated(",", Self::constructor)?);
        self.expect("::")?;
        let (is_record, mut fields) = (self.at("{"), Vec::new());
        if is_record {
            fields = self.braced(Self::labelled_fields)?;
            self.expect("->")?;
        }
        let mut signature = self.qualified_type()?;
        let mut result = signature.remove(0);
        while let Some((Node::Infix(_), _)) = node(&result) {
            fields.push(Node::Field(None).at(result.span, [result.operands.remove(0)]));
            result = result.operands.remove(0);
        }
        let refusal = outside(start.to(result.span), "a generalised algebraic data type");
        let spine = if result.operands.is_empty() {
            std::slice::from_ref(&result)
        } else {
            &result.operands
        };
        let variables: Vec<_> = spine[1..].iter().map(|t| &t.form).collect();
        let is_plain = |(i, form): (usize, &&Form)| {
            matches!(form, Form::Haskell(Node::Var(_))) && !variables[..i].contains(form)
        };
        let is_ordinary = spine[0].form == Form::Haskell(Node::Con(data.clone()))
            && variables.len() == parameters.len()
            && variables.iter().enumerate().all(is_plain)
            && signature.is_empty();
        let mut pending: Vec<_> = fields.iter_mut().collect();
        while let Some(term) = pending.pop() {
            if let Form::Haskell(Node::Var(_)) = term.form {
                let place = variables.iter().position(|form| **form == term.form);
                let Some(parameter) = place.and_then(|i| parameters.get(i)) else {
                    return Err(refusal);
                };
                term.form = Form::Haskell(Node::Var(parameter.clone()));
            }
            pending.extend(term.operands.iter_mut());
        }
        let declare = |name: Name| {
            let notation = match fields.len() {
                _ if is_record => Notation::Record,
                // This is when GHC shows it between its fields.
                2 if is_operator(&name) && self.has_fixity(&name) => Notation::Infix,
                _ => Notation::Prefix,
            };
            self.finish(start, Node::Constructor(name, notation), fields.clone())
        };
        all.extend(names.into_iter().map(declare));
        if is_ordinary { Ok(()) } else { Err(refusal) }
    }
}
