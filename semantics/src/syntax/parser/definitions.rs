//! Equations, and Iswum's where-clauses.

use super::Parser;
use super::expression::returns_a_function;
use crate::diagnostic::{Checked, Diagnostic};
use crate::op::Op;
use crate::syntax::lexer::Token;
use crate::syntax::{Form, Head, Term};
use recursive::recursive;

impl Parser<'_> {
    /// Definitions up to the end of the file.
    pub(super) fn equations(&mut self) -> Checked<Vec<Term>> {
        let mut definitions = Vec::new();
        while !self.at_end() {
            definitions.push(self.definition()?);
        }
        Ok(definitions)
    }

    pub(super) fn iswum_program(&mut self) -> Checked<Vec<Term>> {
        let main = self.expression_with_clauses()?;
        self.eat_mark(';');
        if !self.at_end() {
            let hint = "an Iswum program is one expression, with no `result =`; its definitions follow `where`";
            return Err(self.expected("`where` or the end of the program").hint(hint));
        }
        Ok(vec![main])
    }

    /// An expression, and in Iswum any where-clauses after it.
    #[recursive]
    pub(super) fn expression_with_clauses(&mut self) -> Checked<Term> {
        let (start, outer) = (self.span(), self.nesting);
        let mut term = self.expression()?;
        while self.eat_keyword("where") {
            let opener = self.previous_span();
            self.descend()?;
            let mut operands = vec![term];
            while !self.at_keyword("end") && !self.at_end() {
                operands.push(self.definition()?);
            }
            self.close("end", opener)?;
            term = self.node(start, Form::Where, operands);
        }
        self.nesting = outer;
        Ok(term)
    }

    fn definition(&mut self) -> Checked<Term> {
        let start = self.span();
        let head = self.head()?;
        let body = self.expression_with_clauses()?;
        let definition = self.node(start, Form::Define(Box::new(head)), [body]);
        while self.eat_mark(';') {}
        Ok(definition)
    }

    /// `f(x, y) =`
    pub(super) fn head(&mut self) -> Checked<Head> {
        let name = self.ident("a definition").map_err(|error| match self.peek() {
            Token::Number | Token::Text => {
                error.hint("an operator is missing, or the parentheses of a call: `f(3)`")
            }
            _ => error,
        })?;
        let mut formals = Vec::new();
        if self.at_mark('(') {
            formals = self.list(['(', ')'], |parser| {
                let formal = parser.ident("the name of a formal")?;
                if *parser.peek() == Token::Infix(Op::Cons) {
                    return Err(Diagnostic::at(parser.span(), "a formal is a name, not a pattern")
                        .hint("take a list apart with `hd` and `tl`"));
                }
                Ok(formal)
            })?;
        }
        if self.at_mark('(') {
            return Err(returns_a_function(name.span.to(self.span())));
        }
        if !self.eat(Token::Equals) {
            let hint = match self.peek() {
                _ if name.text == "where" => {
                    "only Iswum has where-clauses; here all definitions stand side by side"
                }
                Token::Infix(Op::Eq) => "`==` compares; to define, write `=`",
                _ => {
                    "a definition is `name = body` or `name(x, y) = body`, and a call is `f(a, b)`"
                }
            };
            let error = self.expected("`=`").label(name.span, "this starts a definition");
            return Err(error.hint(hint));
        }
        Ok(Head { name, formals })
    }
}
