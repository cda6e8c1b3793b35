//! Expressions and patterns (Haskell 2010, §3). A pattern is read as an expression, and the check
//! refuses what is out of place.

use super::Node;
use super::layout::Parser;
use super::lexer::Token;
use super::node::{node, outside, tuple_name};
use crate::diagnostic::Checked;
use crate::names::Name;
use crate::syntax::Term;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Checked<Term> {
        let row = self.operators()?;
        self.annotated(row)
    }

    fn annotated(&mut self, e: Term) -> Checked<Term> {
        if !self.eat("::") {
            return Ok(e);
        }
        let (start, mut parts) = (e.span, vec![e]);
        parts.extend(self.qualified_type()?);
        Ok(self.finish(start, Node::Typed, parts))
    }

    /// An operator, or a name in backquotes, if one is next.
    pub(super) fn operator(&mut self) -> Option<Name> {
        let (name, tokens) = match (self.peek(), self.ahead(1), self.ahead(2)) {
            (Token::Symbol(name), ..) => (name.clone(), 1),
            (
                Token::Mark("`"),
                Token::Atom(Node::Var(name) | Node::Con(name)),
                Token::Mark("`"),
            ) => (name.clone(), 3),
            _ => return None,
        };
        (0..tokens).for_each(|_| self.advance());
        Some(name)
    }

    /// Operands with operators between them. Before `)`, the row may end in an operator.
    pub(super) fn operators(&mut self) -> Checked<Term> {
        let (start, mut row) = (self.span(), Vec::new());
        loop {
            let sign = self.span();
            if self.eat("-") {
                row.push(Node::Negate.at(sign, []));
            }
            row.push(self.nested(Self::operand)?);
            let place = self.span();
            let Some(name) = self.operator() else { break };
            row.push(self.finish(place, Node::Operator(name), []));
            if self.at(")") {
                break;
            }
        }
        Ok(if row.len() == 1 { row.remove(0) } else { self.finish(start, Node::Operators, row) })
    }

    fn operand(&mut self) -> Checked<Term> {
        let start = self.span();
        let (form, parts) = if self.eat("\\") {
            if self.at("case") {
                return Err(outside(start.to(self.span()), "`\\case`"));
            }
            let mut parts = self.atoms("a pattern")?;
            self.expect("->")?;
            parts.push(self.expression()?);
            (Node::Lambda, parts)
        } else if self.eat("let") {
            let declarations = self.block(Self::declaration)?;
            return self.let_body(Node::Locals.at(start, declarations));
        } else if self.eat("if") {
            if self.at("|") {
                return Err(outside(start.to(self.span()), "a multi-way `if`"));
            }
            (Node::If, vec![self.expression()?, self.branch("then")?, self.branch("else")?])
        } else if self.eat("case") {
            let mut parts = vec![self.expression()?];
            self.expect("of")?;
            parts.extend(self.block(|parser, alternatives| {
                let (start, parts) =
                    (parser.span(), [parser.operators()?, parser.right_side("->")?]);
                alternatives.push(parser.finish(start, Node::Alternative, parts));
                Ok(())
            })?);
            (Node::Case, parts)
        } else if self.eat("do") {
            return self.statements();
        } else {
            match self.atoms("an expression")? {
                mut one if one.len() == 1 => return Ok(one.remove(0)),
                parts => (Node::Apply, parts),
            }
        };
        Ok(self.finish(start, form, parts))
    }

    fn branch(&mut self, keyword: &'static str) -> Checked<Term> {
        let semicolon = usize::from(self.at(";"));
        if !self.at(keyword) && *self.ahead(semicolon) == Token::Mark(keyword) {
            self.advance();
        }
        self.expect(keyword)?;
        self.expression()
    }

    fn let_body(&mut self, mut locals: Term) -> Checked<Term> {
        self.expect("in")?;
        locals.operands.insert(0, self.expression()?);
        Ok(self.finish(locals.span, Node::Let, locals.operands))
    }

    /// A `do` block of `let`s and one last expression means that expression, in any monad.
    fn statements(&mut self) -> Checked<Term> {
        let mut statements = self.block(|parser, all| parser.qualifier().map(|q| all.push(q)))?;
        let last = statements.pop().ok_or_else(|| self.expected("a statement"))?;
        statements.into_iter().try_rfold(last, |body, mut statement| match node(&statement) {
            Some((Node::Locals, _)) => {
                let span = statement.span.to(body.span);
                statement.operands.insert(0, body);
                Ok(Node::Let.at(span, statement.operands))
            }
            _ => Err(outside(statement.span, "a `do` block with more than one action")),
        })
    }

    pub(super) fn qualifier(&mut self) -> Checked<Term> {
        let start = self.span();
        if self.eat("let") {
            let declarations = self.block(Self::declaration)?;
            let locals = self.finish(start, Node::Locals, declarations);
            if *self.peek() == Token::NextLine && *self.ahead(0) == Token::Mark("in") {
                self.advance();
            }
            return if self.at("in") { self.let_body(locals) } else { Ok(locals) };
        }
        let left = self.expression()?;
        if !self.eat("<-") {
            return Ok(left);
        }
        let parts = [left, self.expression()?];
        Ok(self.finish(start, Node::Generator, parts))
    }

    fn atoms(&mut self, what: &str) -> Checked<Vec<Term>> {
        let mut atoms = Vec::new();
        while matches!(self.peek(), Token::Atom(_) | Token::Mark("(" | "[" | "_" | "~" | "!")) {
            atoms.push(self.atom()?);
        }
        match self.peek() {
            _ if atoms.is_empty() => Err(self.expected(what)),
            Token::Mark("@") => Err(outside(self.span(), "a type application")),
            _ => Ok(atoms),
        }
    }

    fn atom(&mut self) -> Checked<Term> {
        let (start, token) = (self.span(), self.peek().clone());
        if !matches!(token, Token::Atom(_) | Token::Mark("(" | "[" | "_" | "~" | "!")) {
            return Err(self.expected("a pattern"));
        }
        self.advance();
        let wrapper = match &token {
            Token::Atom(Node::Var(x)) if self.eat("@") => Some(Node::As(x.clone())),
            Token::Mark("~") => Some(Node::Lazy),
            Token::Mark("!") => Some(Node::Bang),
            _ => None,
        };
        if let Some(wrapper) = wrapper {
            let pattern = self.nested(Self::atom)?;
            return Ok(self.finish(start, wrapper, [pattern]));
        }
        let mut atom = match token {
            Token::Atom(atom) => atom.at(start, []),
            Token::Mark("_") => Node::Wildcard.at(start, []),
            _ => {
                let is_round = token == Token::Mark("(");
                let mut inside = if is_round { self.parenthesised() } else { self.bracketed() }?;
                let end = self.span();
                self.expect(if is_round { ")" } else { "]" })?;
                inside.span = start.to(end);
                inside
            }
        };
        while self.at("{") {
            let mut parts = vec![atom];
            parts.extend(self.braced(|parser| match parser.at("}") {
                true => Ok(Vec::new()),
                false => parser.separated(",", Self::assignment),
            })?);
            atom = self.finish(start, Node::Record, parts);
        }
        Ok(atom)
    }

    fn assignment(&mut self) -> Checked<Term> {
        let start = self.span();
        if self.at("..") {
            return Err(outside(start, "a record wildcard"));
        }
        let label = self.variable()?;
        let value = if self.at(",") || self.at("}") {
            self.finish(start, Node::Var(label.clone()), [])
        } else {
            self.expect("=").and_then(|()| self.expression())?
        };
        Ok(self.finish(start, Node::Assign(label), [value]))
    }

    /// `()` or `(,,)` without its brackets, if that is next.
    pub(super) fn tuple_constructor(&mut self) -> Option<Term> {
        let commas = std::iter::from_fn(|| self.eat(",").then_some(())).count();
        (commas > 0 || self.at(")")).then(|| Node::Con(tuple_name(commas + 1)).at(self.span(), []))
    }

    fn parenthesised(&mut self) -> Checked<Term> {
        if let Some(constructor) = self.tuple_constructor() {
            return if self.at(")") {
                Ok(constructor)
            } else {
                Err(outside(self.span(), "a tuple section"))
            };
        }
        let start = self.span();
        let is_sign =
            *self.peek() == Token::Symbol("-".into()) && *self.ahead(1) != Token::Mark(")");
        if !is_sign && let Some(name) = self.operator() {
            if self.at(")") {
                let form = if super::is_constructor(&name) { Node::Con } else { Node::Var };
                return Ok(form(name).of([]));
            }
            let operator = self.finish(start, Node::Operator(name), []);
            let is_bare = !self.at("(");
            let operand = self.operators()?;
            let mut row = vec![operator];
            // A row that starts further left than its first operand has brackets of its own.
            match node(&operand) {
                Some((Node::Operators, parts))
                    if is_bare || parts[0].span.start == operand.span.start =>
                {
                    row.extend(operand.operands);
                }
                _ => row.push(operand),
            }
            return Ok(Node::Operators.of(row));
        }
        let mut parts = self.separated(",", |parser| match parser.at(",") || parser.at(")") {
            true => Err(outside(parser.span(), "a tuple section")),
            false => parser.expression(),
        })?;
        if self.at("->") {
            return Err(outside(self.span(), "a view pattern"));
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Node::Tuple.of(parts) })
    }

    fn bracketed(&mut self) -> Checked<Term> {
        if self.at("]") {
            return Ok(Node::Con("[]".into()).of([]));
        }
        let mut parts = self.separated(",", Self::expression)?;
        let form = if parts.len() <= 2 && self.eat("..") {
            let (then, to) = (parts.len() == 2, !self.at("]"));
            if to {
                parts.push(self.expression()?);
            }
            Node::Range { then, to }
        } else if parts.len() == 1 && self.eat("|") {
            parts.extend(self.separated(",", Self::qualifier)?);
            Node::Comprehension
        } else {
            Node::List
        };
        Ok(form.of(parts))
    }
}
