//! The parser's cursor, and the layout rule (Haskell 2010, §10.3).
//!
//! The parser drives the rule: a block ends at the first token that cannot continue it, which is
//! the Report's `parse-error(t)`.

use super::lexer::{Lexeme, Token};
use super::{Dialect, Node};
use crate::diagnostic::{Checked, Diagnostic, Span, abridge};
use crate::limits::{Limits, exceeded};
use crate::syntax::Term;
use crate::tree::Operands;
use recursive::recursive;

pub(super) struct Parser<'s> {
    pub(super) dialect: Dialect,
    source: &'s str,
    limits: &'s Limits,
    lexemes: Vec<Lexeme>,
    position: usize,
    /// The column of the innermost block, or 0 between braces.
    margin: usize,
    nesting: usize,
    /// Where each type that follows a `forall` starts.
    pub(super) quantified: Vec<u32>,
}

impl<'s> Parser<'s> {
    pub(super) fn new(
        source: &'s str,
        lexemes: Vec<Lexeme>,
        dialect: Dialect,
        limits: &'s Limits,
    ) -> Self {
        let (position, margin, nesting, quantified) = Default::default();
        Self { dialect, source, limits, lexemes, position, margin, nesting, quantified }
    }

    /// Replaces the qualifier `from` in the names that are still to come.
    pub(super) fn requalify(&mut self, from: &str, to: &str) {
        for lexeme in &mut self.lexemes[self.position..] {
            if let Token::Symbol(name) | Token::Atom(Node::Var(name) | Node::Con(name)) =
                &mut lexeme.token
                && let Some(rest) = name.strip_prefix(from).filter(|rest| rest.starts_with('.'))
            {
                *name = format!("{to}{rest}").into();
            }
        }
    }

    /// Whether a fixity declaration anywhere names the symbol.
    pub(super) fn has_fixity(&self, symbol: &str) -> bool {
        let mut is_inside = false;
        self.lexemes.iter().any(|lexeme| {
            match &lexeme.token {
                Token::Symbol(name) => return is_inside && name == symbol,
                Token::Mark("infix" | "infixl" | "infixr") => is_inside = true,
                Token::Mark(mark) => is_inside &= matches!(*mark, "," | "`") && !lexeme.starts_line,
                _ => is_inside &= !lexeme.starts_line,
            }
            false
        })
    }

    pub(super) fn peek(&self) -> &Token {
        match &self.lexemes[self.position] {
            Lexeme { starts_line: true, column, .. } if *column < self.margin => &Token::Outdent,
            Lexeme { starts_line: true, column: column @ 1.., .. } if *column == self.margin => {
                &Token::NextLine
            }
            lexeme => &lexeme.token,
        }
    }

    /// The token so many further on, layout aside.
    pub(super) fn ahead(&self, count: usize) -> &Token {
        self.lexemes.get(self.position + count).map_or(&Token::End, |lexeme| &lexeme.token)
    }

    pub(super) fn span(&self) -> Span {
        self.lexemes[self.position].span
    }

    pub(super) fn advance(&mut self) {
        match self.peek() {
            Token::NextLine => self.lexemes[self.position].starts_line = false,
            Token::Outdent | Token::End => {}
            _ => self.position += 1,
        }
    }

    pub(super) fn at(&self, mark: &str) -> bool {
        matches!(self.peek(), Token::Mark(found) if *found == mark)
    }

    /// Passes a mark, an operator or a word that is a keyword only here, if it is next.
    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = match self.peek() {
            Token::Mark(mark) => *mark == text,
            Token::Symbol(name) | Token::Atom(Node::Var(name)) => name == text,
            _ => false,
        };
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, mark: &str) -> Checked<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.ahead(0) {
            Token::End => "the end of the file".into(),
            _ => format!("`{}`", abridge(&self.source[self.span().range()], 40)),
        };
        let error = Diagnostic::at(self.span(), format!("expected {what}, found {found}"));
        match self.peek() {
            Token::NextLine | Token::Outdent if *self.ahead(0) != Token::End => error.hint(
                "a line that continues the one above must start further right than its block",
            ),
            _ if self.lexemes[self.position].starts_line && *self.ahead(0) != Token::End => {
                error.hint("the lines of a block must start in one column; a tab stop is 8 wide")
            }
            _ => error,
        }
    }

    /// The term that starts at `start` and ends with the token just passed.
    pub(super) fn finish(
        &self,
        start: Span,
        node: Node,
        operands: impl Into<Operands<Term>>,
    ) -> Term {
        node.at(start.to(self.lexemes[self.position.saturating_sub(1)].span), operands)
    }

    #[recursive]
    pub(super) fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        if self.nesting >= self.limits.nesting {
            return Err(exceeded(self.span(), "the nesting", self.limits.nesting, "--max-nesting"));
        }
        self.nesting += 1;
        let part = part(self);
        self.nesting -= 1;
        part
    }

    /// One or more items with `separator` between them.
    pub(super) fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Checked<T>,
    ) -> Checked<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// What stands between braces, where there is no layout.
    pub(super) fn braced<T>(&mut self, inside: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let outer = std::mem::replace(&mut self.margin, 0);
        self.expect("{")?;
        let inside = self.nested(inside)?;
        self.expect("}")?;
        self.margin = outer;
        Ok(inside)
    }

    /// A block, in braces or laid out. `item` adds what it reads to the list.
    pub(super) fn block(
        &mut self,
        item: impl FnMut(&mut Self, &mut Vec<Term>) -> Checked<()>,
    ) -> Checked<Vec<Term>> {
        if *self.ahead(0) == Token::Mark("{") {
            return self.braced(|parser| parser.items(item));
        }
        let first = &mut self.lexemes[self.position];
        if first.column <= self.margin {
            return Ok(Vec::new());
        }
        let outer = std::mem::replace(&mut self.margin, first.column);
        let items = self.nested(|parser| parser.items(item));
        self.margin = outer;
        items
    }

    fn items(
        &mut self,
        mut item: impl FnMut(&mut Self, &mut Vec<Term>) -> Checked<()>,
    ) -> Checked<Vec<Term>> {
        let (mut items, mut separated) = (Vec::new(), true);
        loop {
            match self.peek() {
                Token::NextLine | Token::Mark(";") => {
                    self.advance();
                    separated = true;
                }
                Token::Outdent
                | Token::End
                | Token::Mark("}" | ")" | "]" | "," | "in" | "where" | "then" | "else" | "of")
                | Token::Mark("deriving" | "|" | "`") => return Ok(items),
                Token::Symbol(symbol) if symbol != "-" => return Ok(items),
                _ if !separated => return Ok(items),
                _ => {
                    item(self, &mut items)?;
                    separated = false;
                }
            }
        }
    }
}
