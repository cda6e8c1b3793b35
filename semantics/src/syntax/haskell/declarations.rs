//! Declarations (Haskell 2010, §4).

use super::layout::Parser;
use super::lexer::{Lexer, Token};
use super::node::{is_constructor, node, outside};
use super::{Associativity, Fixity, Node, fixity};
use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::limits::Limits;
use crate::names::Name;
use crate::syntax::{Form, Term};

/// What a text is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Program,
    /// It also has classes and instances.
    Prelude,
    /// It also has the names `#0`, `#1`, ….
    Zoil,
}

/// Reads a whole module.
pub fn parse(source: &str, limits: &Limits) -> Checked<Term> {
    parse_as(source, Dialect::Program, limits)
}

/// Reads a whole program of ZOIL.
pub fn parse_zoil(source: &str, limits: &Limits) -> Checked<Term> {
    parse_as(source, Dialect::Zoil, limits)
}

pub(crate) fn parse_as(source: &str, dialect: Dialect, limits: &Limits) -> Checked<Term> {
    limits.admit_file(source.len())?;
    let mut lexer = Lexer::new(source);
    let lexed = lexer.read(dialect, limits);
    let extension = |&(name, span): &(&str, Span)| Node::Extension(name.into()).at(span, []);
    let mut declarations: Vec<_> = lexer.extensions.iter().map(extension).collect();
    lexed?;
    let mut parser = Parser::new(source, lexer.lexemes, dialect, limits);
    parser.header()?;
    declarations.extend(parser.block(Parser::top_declaration)?);
    match (parser.peek(), parser.ahead(1)) {
        (Token::End, _) => {}
        (Token::Mark("deriving"), Token::Mark("instance")) => {
            return Err(outside(parser.span(), "a `deriving instance` declaration"));
        }
        (Token::Symbol(hash), _) if hash == "#" => {
            return Err(outside(parser.span(), "a directive of the C preprocessor"));
        }
        _ => return Err(parser.expected("a new declaration")),
    }
    if lexer.extensions.iter().any(|&(name, _)| name == "ScopedTypeVariables") {
        super::types::refuse_scoped_variables(&declarations, &parser.quantified)?;
    }
    let mut program = Term::new(Form::Program, declarations);
    fixity::resolve(&mut program, dialect)?;
    Ok(program)
}

impl Parser<'_> {
    /// A name, or an operator in brackets, if it is of the wanted kind.
    pub(super) fn name(&mut self, wanted: impl Fn(&str) -> bool, what: &str) -> Checked<Name> {
        let (name, tokens) = match (self.peek(), self.ahead(1), self.ahead(2)) {
            (Token::Atom(Node::Var(name) | Node::Con(name)), ..) if wanted(name) => {
                (name.clone(), 1)
            }
            (Token::Mark("("), Token::Symbol(name), Token::Mark(")")) if wanted(name) => {
                (name.clone(), 3)
            }
            _ => return Err(self.expected(what)),
        };
        (0..tokens).for_each(|_| self.advance());
        Ok(name)
    }

    pub(super) fn variable(&mut self) -> Checked<Name> {
        self.name(|name| !is_constructor(name), "a variable")
    }

    pub(super) fn constructor(&mut self) -> Checked<Name> {
        self.name(is_constructor, "a name that starts with a capital")
    }

    fn top_declaration(&mut self, declarations: &mut Vec<Term>) -> Checked<()> {
        let start = self.span();
        let Token::Mark(
            keyword @ ("import" | "data" | "newtype" | "type" | "class" | "instance" | "default"
            | "foreign"),
        ) = *self.peek()
        else {
            return self.declaration(declarations);
        };
        self.advance();
        let (form, parts) = match keyword {
            "import"
                if declarations
                    .iter()
                    .any(|d| !matches!(node(d), Some((Node::Import { .. }, _)))) =>
            {
                return Err(Diagnostic::at(start, "an `import` must come before the declarations"));
            }
            "import" => self.import(start)?,
            "data" | "newtype" => self.data(keyword == "newtype")?,
            "type" => self.synonym()?,
            "class" if self.dialect == Dialect::Prelude => {
                let (name, _) = (self.constructor()?, self.variable()?);
                (Node::Class(name), self.local_declarations()?)
            }
            "instance" if self.dialect == Dialect::Prelude => {
                let mut head = self.qualified_type()?;
                let Some((Node::Apply, [class, t])) = node(&head[0]) else {
                    return Err(self.expected("a class and a type"));
                };
                let Some((Node::Con(class), _)) = node(class) else {
                    return Err(self.expected("a class"));
                };
                let signature = Node::Signature(class.clone());
                head[0] = t.clone();
                let mut parts = vec![self.finish(start, signature, head)];
                parts.extend(self.local_declarations()?);
                (Node::Instance, parts)
            }
            "instance" => {
                return Err(outside(start, "an `instance` declaration")
                    .hint("`deriving` gives Eq, Ord, Show, Enum and Bounded"));
            }
            _ => return Err(outside(start, format_args!("a `{keyword}` declaration"))),
        };
        declarations.push(self.finish(start, form, parts));
        Ok(())
    }

    fn local_declarations(&mut self) -> Checked<Vec<Term>> {
        if self.eat("where") { self.block(Self::declaration) } else { Ok(Vec::new()) }
    }

    pub(super) fn declaration(&mut self, declarations: &mut Vec<Term>) -> Checked<()> {
        use Associativity::{Left, Neither, Right};
        let start = self.span();
        for (keyword, associativity) in [("infixl", Left), ("infixr", Right), ("infix", Neither)] {
            if self.eat(keyword) {
                let fixity = Fixity { associativity, precedence: self.precedence()? };
                let operator = |p: &mut Self| p.operator().ok_or_else(|| p.expected("an operator"));
                let names = self.separated(",", operator)?.into_iter();
                declarations
                    .extend(names.map(|name| self.finish(start, Node::Fixity(name, fixity), [])));
                return Ok(());
            }
        }
        let left = self.operators()?;
        if let Some((Node::Var(name), _)) = node(&left)
            && (self.at(",") || self.at("::"))
        {
            let mut names = vec![(name.clone(), start)];
            while self.eat(",") {
                let place = self.span();
                names.push((self.variable()?, place));
            }
            self.expect("::")?;
            let parts = self.qualified_type()?;
            let signature =
                |(name, place)| self.finish(place, Node::Signature(name), parts.clone());
            declarations.extend(names.into_iter().map(signature));
            if !self.at("=") {
                return Ok(());
            }
        }
        let (form, mut parts) = match function_head(&left) {
            Some((name, patterns)) => (Node::Clause(name), patterns),
            None => (Node::Bind, vec![left]),
        };
        parts.push(self.right_side("=")?);
        declarations.push(self.finish(start, form, parts));
        Ok(())
    }

    fn precedence(&mut self) -> Checked<u8> {
        let Token::Atom(Node::Integer(n)) = self.peek() else { return Ok(9) };
        let Some(precedence @ 0..=9) = n.as_i64() else {
            return Err(Diagnostic::at(self.span(), "a precedence is at most 9"));
        };
        self.advance();
        Ok(precedence as u8)
    }

    /// What follows the patterns of a clause or an alternative, whose sign is `equals`.
    pub(super) fn right_side(&mut self, equals: &str) -> Checked<Term> {
        let (start, mut guards) = (self.span(), Vec::new());
        while let place = self.span()
            && self.eat("|")
        {
            let mut parts = self.separated(",", Self::qualifier)?;
            self.expect(equals)?;
            parts.insert(0, self.expression()?);
            guards.push(self.finish(place, Node::Guarded, parts));
        }
        let body = if guards.is_empty() {
            self.expect(equals)?;
            self.expression()?
        } else {
            self.finish(start, Node::Guards, guards)
        };
        let mut parts = self.local_declarations()?;
        if parts.is_empty() {
            return Ok(body);
        }
        parts.insert(0, body);
        Ok(self.finish(start, Node::Where, parts))
    }
}

/// The function that a left side defines and its patterns, unless the left side is itself a pattern.
#[recursive::recursive]
fn function_head(left: &Term) -> Option<(Name, Vec<Term>)> {
    match node(left)? {
        (Node::Var(name), _) => Some((name.clone(), Vec::new())),
        (Node::Apply, [head, arguments @ ..]) => {
            let (name, mut patterns) = function_head(head)?;
            patterns.extend_from_slice(arguments);
            Some((name, patterns))
        }
        (Node::Operators, row) => row.iter().enumerate().find_map(|(i, part)| match node(part)? {
            (Node::Operator(name), _) if !is_constructor(name) && 0 < i && i + 1 < row.len() => {
                let side = |row: &[Term]| {
                    Node::Operators.at(row[0].span.to(row[row.len() - 1].span), row.to_vec())
                };
                Some((name.clone(), vec![side(&row[..i]), side(&row[i + 1..])]))
            }
            _ => None,
        }),
        _ => None,
    }
}
