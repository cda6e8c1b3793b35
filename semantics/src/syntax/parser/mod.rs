//! A recursive-descent parser. This file is the cursor; each of the others is a part of the grammar.

mod cid;
mod definitions;
mod expression;
mod habits;
mod intensional;
mod outcome;

pub use outcome::parse_outcome;

use super::lexer::{Token, lex};
use super::words::is_keyword;
use super::{Form, Ident, Term};
use crate::diagnostic::{Checked, Diagnostic, Span, abridge};
use crate::language::Language;
use crate::limits::{Limits, exceeded};
use crate::tree::Operands;

/// Reads a whole program.
pub fn parse(source: &str, language: Language, limits: &Limits) -> Checked<Term> {
    match language {
        Language::Haskell => return crate::syntax::haskell::parse(source, limits),
        Language::Zoil => return crate::syntax::haskell::parse_zoil(source, limits),
        _ => {}
    }
    let mut parser = Parser::new(source, language, limits)?;
    let items = match language {
        Language::Cid => parser.cid_program(),
        Language::Iswum => parser.iswum_program(),
        _ => parser.equations(),
    };
    let items = items.map_err(|error| parser.with_habit_hint(error))?;
    Ok(parser.node(Span::default(), Form::Program, items))
}

struct Parser<'s> {
    source: &'s str,
    language: Language,
    limits: &'s Limits,
    tokens: Vec<(Token, Span)>,
    position: usize,
    nesting: usize,
    /// How many brackets of any kind are open.
    brackets: usize,
}

impl<'s> Parser<'s> {
    fn new(source: &'s str, language: Language, limits: &'s Limits) -> Checked<Self> {
        limits.admit_file(source.len())?;
        let tokens = lex(source)?;
        Ok(Self { source, language, limits, tokens, position: 0, nesting: 0, brackets: 0 })
    }

    fn peek(&self) -> &Token {
        &self.tokens[self.position].0
    }

    fn span(&self) -> Span {
        self.tokens[self.position].1
    }

    fn previous_span(&self) -> Span {
        self.tokens[self.position.saturating_sub(1)].1
    }

    fn written(&self) -> &'s str {
        &self.source[self.span().range()]
    }

    fn advance(&mut self) {
        match self.peek() {
            Token::End => return,
            Token::Mark('(' | '[' | '{') => self.brackets += 1,
            Token::Mark(')' | ']' | '}') => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
        self.position += 1;
    }

    fn at_end(&self) -> bool {
        *self.peek() == Token::End
    }

    fn at_mark(&self, mark: char) -> bool {
        *self.peek() == Token::Mark(mark)
    }

    fn at_keyword(&self, keyword: &str) -> bool {
        matches!(self.peek(), Token::Word(w) if w == keyword && is_keyword(w, self.language))
    }

    fn advance_if(&mut self, condition: bool) -> bool {
        if condition {
            self.advance();
        }
        condition
    }

    fn eat(&mut self, token: Token) -> bool {
        self.advance_if(*self.peek() == token)
    }

    fn eat_mark(&mut self, mark: char) -> bool {
        self.eat(Token::Mark(mark))
    }

    fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.advance_if(self.at_keyword(keyword))
    }

    fn expect_mark(&mut self, mark: char) -> Checked<()> {
        if self.eat_mark(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    /// Expects the mark or keyword `closer`, which belongs to the construct that starts at `opener`.
    fn close(&mut self, closer: &str, opener: Span) -> Checked<()> {
        if self.eat_keyword(closer) || self.advance_if(self.written() == closer) {
            return Ok(());
        }
        let error = self.expected(&format!("`{closer}`"));
        let hint = error.hint.clone().unwrap_or_else(|| format!("add the missing `{closer}`"));
        Err(error.label(opener, format!("this needs its `{closer}`")).hint(hint))
    }

    fn ident(&mut self, what: &str) -> Checked<Ident> {
        match self.peek() {
            Token::Word(word) if !is_keyword(word, self.language) => {
                let ident = Ident { text: word.clone(), span: self.span() };
                self.advance();
                Ok(ident)
            }
            Token::Word(word) => {
                Err(self.expected(what).hint(format!("`{word}` is a keyword of {}", self.language)))
            }
            _ => Err(self.expected(what)),
        }
    }

    /// Items separated by commas, between the brackets `open` and `close`.
    fn list<T>(
        &mut self,
        [open, close]: [char; 2],
        mut item: impl FnMut(&mut Self) -> Checked<T>,
    ) -> Checked<Vec<T>> {
        let opener = self.span();
        self.expect_mark(open)?;
        let mut items = Vec::new();
        if !self.at_mark(close) {
            items.push(item(self)?);
            while self.eat_mark(',') {
                items.push(item(self)?);
            }
        }
        self.close(close.encode_utf8(&mut [0; 4]), opener)?;
        Ok(items)
    }

    /// Goes one level deeper. The caller restores [`Parser::nesting`].
    fn descend(&mut self) -> Checked<()> {
        self.nesting += 1;
        if self.nesting > self.limits.nesting {
            return Err(exceeded(self.span(), "the nesting", self.limits.nesting, "--max-nesting"));
        }
        Ok(())
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let outer = self.nesting;
        self.descend()?;
        let parsed = inner(self);
        self.nesting = outer;
        parsed
    }

    /// The term from `start` to the last token read.
    fn node(&self, start: Span, form: Form, operands: impl Into<Operands<Term>>) -> Term {
        Term { form, operands: operands.into(), span: start.to(self.previous_span()) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek() {
            Token::End => "the end of the file".into(),
            _ => format!("`{}`", abridge(self.written(), 40)),
        };
        let error = Diagnostic::at(self.span(), format!("expected {what}, found {found}"));
        match self.peek() {
            Token::Equals if self.language == Language::Cid => {
                error.hint("`=` makes a statement, which cannot be inside an expression; to compare, write `==`")
            }
            Token::Equals => error.hint("`=` defines; to compare, write `==`"),
            _ => error,
        }
    }
}
