//! Types and their declarations (Haskell 2010, §4.1 and §4.2).

use super::layout::Parser;
use super::lexer::Token;
use super::node::{is_constructor, is_operator, node, outside};
use super::{DataHead, Node, Notation};
use crate::diagnostic::Checked;
use crate::names::Name;
use crate::syntax::{Form, Term};

impl Parser<'_> {
    /// A type, then its constraints.
    pub(super) fn qualified_type(&mut self) -> Checked<Vec<Term>> {
        if self.eat("forall") {
            self.type_variables();
            self.expect(".")?;
        }
        let mut parts = vec![self.type_()?];
        while self.eat("=>") {
            let context = std::mem::replace(&mut parts[0], self.type_()?);
            match node(&context) {
                Some((Node::Tuple, _)) => parts.extend(context.operands),
                Some((Node::Con(unit), _)) if unit == "()" => {}
                _ => parts.push(context),
            }
        }
        Ok(parts)
    }

    fn type_(&mut self) -> Checked<Term> {
        let (start, atoms) = (self.span(), self.type_atoms()?);
        let left = self.applied(atoms)?;
        if !self.eat("->") {
            return Ok(left);
        }
        let parts = [left, self.nested(Self::type_)?];
        Ok(self.finish(start, Node::Infix("->".into()), parts))
    }

    fn applied(&self, mut atoms: Vec<Term>) -> Checked<Term> {
        match atoms.as_slice() {
            [] => Err(self.expected("a type")),
            [_] => Ok(atoms.remove(0)),
            [first, ..] => Ok(self.finish(first.span, Node::Apply, atoms)),
        }
    }

    fn type_atoms(&mut self) -> Checked<Vec<Term>> {
        std::iter::from_fn(|| self.nested(Self::type_atom).transpose()).collect()
    }

    fn type_atom(&mut self) -> Checked<Option<Term>> {
        let start = self.span();
        let (form, parts) = match self.peek().clone() {
            Token::Atom(Node::Var(word)) if word == "forall" => {
                return Err(outside(start, "a `forall` inside a type"));
            }
            Token::Atom(name @ (Node::Var(_) | Node::Con(_))) => {
                self.advance();
                (name, Vec::new())
            }
            _ if self.eat("!") => {
                let strict =
                    self.nested(Self::type_atom)?.ok_or_else(|| self.expected("a type"))?;
                (Node::Bang, vec![strict])
            }
            _ if self.eat("[") => {
                let element = if self.at("]") { None } else { Some(self.type_()?) };
                self.expect("]")?;
                element.map_or((Node::Con("[]".into()), Vec::new()), |t| (Node::List, vec![t]))
            }
            _ if self.eat("(") => {
                let mut parts = match self.tuple_constructor() {
                    Some(constructor) => vec![constructor],
                    None => self.separated(",", Self::type_)?,
                };
                if self.at("::") {
                    return Err(outside(self.span(), "a kind signature"));
                }
                self.expect(")")?;
                if parts.len() == 1 {
                    return Ok(parts.pop());
                }
                (Node::Tuple, parts)
            }
            _ => return Ok(None),
        };
        Ok(Some(self.finish(start, form, parts)))
    }

    fn type_variables(&mut self) -> Vec<Name> {
        std::iter::from_fn(|| self.variable().ok()).collect()
    }

    pub(super) fn synonym(&mut self) -> Checked<(Node, Vec<Term>)> {
        let (start, name) = (self.span(), self.type_name()?);
        let mut parts: Vec<_> =
            self.type_variables().into_iter().map(|a| Node::Var(a).at(start, [])).collect();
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
            Token::Mark("(") => Err(outside(self.span(), "a context on a data type")),
            _ => self.constructor(),
        }
    }

    pub(super) fn data(&mut self, is_newtype: bool) -> Checked<(Node, Vec<Term>)> {
        let (name, mut parameters) = (self.type_name()?, self.type_variables());
        if self.at("=>") {
            return Err(outside(self.span(), "a context on a data type"));
        }
        if self.eat("::") {
            while (self.eat("*") || self.constructor().is_ok()) && self.eat("->") {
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
        let mut signature = self.qualified_type()?;
        let (mut result, mut fields) = (signature.remove(0), Vec::new());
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
            && signature.is_empty()
            && !names.iter().any(|name| is_operator(name));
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
        let declare =
            |name| self.finish(start, Node::Constructor(name, Notation::Prefix), fields.clone());
        all.extend(names.into_iter().map(declare));
        if is_ordinary { Ok(()) } else { Err(refusal) }
    }
}
