//! Types and kinds (Haskell 2010, §4.1).

use super::Node;
use super::layout::Parser;
use super::lexer::Token;
use super::node::{is_constructor, node, outside};
use crate::diagnostic::Checked;
use crate::names::Name;
use crate::syntax::Term;

impl Parser<'_> {
    /// A type, then its constraints.
    pub(super) fn qualified_type(&mut self) -> Checked<Vec<Term>> {
        let is_quantified = self.eat("forall");
        if is_quantified {
            self.type_variables()?;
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
        self.quantified.extend(is_quantified.then_some(parts[0].span.start));
        Ok(parts)
    }

    pub(super) fn type_(&mut self) -> Checked<Term> {
        let (start, atoms) = (self.span(), self.type_atoms()?);
        let left = self.applied(atoms)?;
        if matches!(self.peek(), Token::Symbol(name) if is_constructor(name)) {
            return Err(outside(self.span(), "a type operator"));
        }
        if !self.eat("->") {
            return Ok(left);
        }
        let parts = [left, self.nested(Self::type_)?];
        Ok(self.finish(start, Node::Infix("->".into()), parts))
    }

    pub(super) fn applied(&self, mut atoms: Vec<Term>) -> Checked<Term> {
        match atoms.as_slice() {
            [] => Err(self.expected("a type")),
            [_] => Ok(atoms.remove(0)),
            [first, ..] => Ok(self.finish(first.span, Node::Apply, atoms)),
        }
    }

    pub(super) fn type_atoms(&mut self) -> Checked<Vec<Term>> {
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
                    None if self.eat("->") => vec![Node::Con("(->)".into()).at(start, [])],
                    None => self.separated(",", Self::type_)?,
                };
                if self.eat("::") {
                    self.kind()?;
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

    /// Variables that are being bound. The check infers their kinds, whatever is written.
    pub(super) fn type_variables(&mut self) -> Checked<Vec<Name>> {
        let mut names = Vec::new();
        loop {
            if *self.ahead(2) == Token::Mark("::") && self.eat("(") {
                names.push(self.variable()?);
                self.expect("::")?;
                self.kind()?;
                self.expect(")")?;
            } else if let Ok(name) = self.variable() {
                names.push(name);
            } else {
                return Ok(names);
            }
        }
    }

    /// Passes a kind, and says how many arguments a type of that kind takes.
    pub(super) fn kind(&mut self) -> Checked<usize> {
        let parts = self.separated("->", |parser| {
            if parser.eat("(") {
                let arguments = parser.nested(Self::kind)?;
                parser.expect(")").map(|()| arguments)
            } else if parser.eat("*") || parser.constructor().is_ok() {
                Ok(0)
            } else {
                Err(parser.expected("a kind"))
            }
        })?;
        Ok(parts.len() - 1 + parts[parts.len() - 1])
    }
}

/// The variables of a type or a constraint.
fn variables(t: &Term) -> impl Iterator<Item = (&Name, &Term)> {
    t.subterms().filter_map(|t| if let (Node::Var(a), _) = node(t)? { Some((a, t)) } else { None })
}

/// Under `ScopedTypeVariables`, a `forall` binds its variables in the definition too. Taking such a
/// variable for a new one can change a value only if it has a class, so that case is refused.
pub(super) fn refuse_scoped_variables(top: &[Term], quantified: &[u32]) -> Checked<()> {
    let inner = top.iter().flat_map(Term::subterms).map(|term| term.operands.as_slice());
    for block in inner.chain([top]) {
        for declaration in block.iter().filter_map(node) {
            let (Node::Signature(f), [t, context @ ..]) = declaration else { continue };
            if !quantified.contains(&t.span.start) {
                continue;
            }
            let is_scoped = |a| context.iter().flat_map(variables).any(|(b, _)| a == b);
            let clauses =
                block.iter().filter(|d| matches!(node(d), Some((Node::Clause(g), _)) if f == g));
            for part in clauses.flat_map(Term::subterms).filter_map(node) {
                if let (Node::Signature(_), [t]) | (Node::Typed, [_, t]) = part
                    && !quantified.contains(&t.span.start)
                    && let Some((_, used)) = variables(t).find(|&(a, _)| is_scoped(a))
                {
                    return Err(outside(used.span, "a scoped type variable"));
                }
            }
        }
    }
    Ok(())
}
