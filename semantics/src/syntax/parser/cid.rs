//! Cid's definitions, blocks and statements, with Id Nouveau's surface forms.

use super::Parser;
use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::names::Name;
use crate::op::Op;
use crate::syntax::lexer::Token;
use crate::syntax::{Form, Term};
use recursive::recursive;
use rustc_hash::FxHashSet;

impl Parser<'_> {
    pub(super) fn cid_program(&mut self) -> Checked<Vec<Term>> {
        self.join_hyphenated_names();
        let mut items = Vec::new();
        while !self.at_end() {
            let start = self.span();
            items.push(if self.eat_keyword("def") {
                let head = self.head()?;
                let body = self.body()?;
                self.node(start, Form::Define(Box::new(head)), [body])
            } else {
                self.body()?
            });
            while self.eat_mark(';') {}
        }
        Ok(items)
    }

    /// A block, with or without braces, or an expression.
    fn body(&mut self) -> Checked<Term> {
        let start = self.span();
        let braced = self.eat_mark('{');
        let mut operands = Vec::new();
        if !braced && !self.at_keyword("in") {
            let first = self.statement()?;
            if !matches!(first.form, Form::Equation | Form::For(_)) && !self.at_keyword("in") {
                return Ok(first);
            }
            operands.push(first);
        }
        self.statements(&mut operands)?;
        let result = if self.eat_keyword("in") { self.expression()? } else { Term::constant(0) };
        operands.push(result);
        if braced {
            self.eat_mark(';');
            self.close("}", start)?;
        }
        Ok(self.node(start, Form::Block, operands))
    }

    /// Appends statements up to the word or brace that ends them.
    fn statements(&mut self, statements: &mut Vec<Term>) -> Checked<()> {
        loop {
            while self.eat_mark(';') {}
            let closed = ["in", "od", "def"].iter().any(|keyword| self.at_keyword(keyword));
            if closed || self.at_mark('}') || self.at_end() {
                return Ok(());
            }
            let last = &self.source[self.previous_span().range()];
            if !matches!(last, ";" | "{" | "do" | "od") {
                return Err(self.expected("`;` between statements"));
            }
            statements.push(self.statement()?);
        }
    }

    #[recursive]
    fn statement(&mut self) -> Checked<Term> {
        let start = self.span();
        if self.eat_keyword("for") {
            return self.nested(|parser| parser.for_loop(start));
        }
        let left = self.expression()?;
        if !self.eat(Token::Equals) {
            return Ok(left);
        }
        if !matches!(left.form, Form::Name(_) | Form::Select) {
            return Err(Diagnostic::at(left.span, "the left side of `=` is a name or an element")
                .hint("start a function with `def`; to compare, write `==`"));
        }
        let right = self.expression()?;
        Ok(self.node(start, Form::Equation, [left, right]))
    }

    fn for_loop(&mut self, start: Span) -> Checked<Term> {
        let index = self.ident("the loop's index")?;
        self.close("from", start)?;
        let mut operands = vec![self.expression()?];
        self.close("to", start)?;
        operands.push(self.expression()?);
        self.close("do", start)?;
        self.statements(&mut operands)?;
        self.close("od", start)?;
        Ok(self.node(start, Form::For(index.text), operands))
    }

    /// Makes one word of `fill-even` before `(`, where a `def` defines that name.
    fn join_hyphenated_names(&mut self) {
        let is_def = |i: &usize| matches!(&self.tokens[*i].0, Token::Word(word) if word == "def");
        let defined: FxHashSet<Name> = (0..self.tokens.len())
            .filter(is_def)
            .filter_map(|i| Some(self.hyphenated(i + 1)?.0))
            .collect();
        let mut joined = Vec::with_capacity(self.tokens.len());
        let mut i = 0;
        while let Some((token, span)) = self.tokens.get(i) {
            match self.hyphenated(i).filter(|(name, _)| defined.contains(name)) {
                Some((name, last)) => {
                    joined.push((Token::Word(name), span.to(self.tokens[last].1)));
                    i = last;
                }
                None => joined.push((token.clone(), *span)),
            }
            i += 1;
        }
        self.tokens = joined;
    }

    /// The whole hyphenated word that starts at token `first` and stands before `(`, and its last token.
    fn hyphenated(&self, first: usize) -> Option<(Name, usize)> {
        let (Token::Word(word), _) = &self.tokens[first] else { return None };
        if let [.., (Token::Word(_), left), (Token::Infix(Op::Sub), hyphen)] = &self.tokens[..first]
            && (left.end, hyphen.end) == (hyphen.start, self.tokens[first].1.start)
        {
            return None;
        }
        let (mut name, mut last) = (word.to_string(), first);
        while let [(_, left), (Token::Infix(Op::Sub), hyphen), (part, right), ..] =
            &self.tokens[last..]
        {
            if left.end != hyphen.start || hyphen.end != right.start {
                return None;
            }
            name.push('-');
            name.push_str(match part {
                Token::Word(word) => word,
                Token::Number => &self.source[right.range()],
                _ => return None,
            });
            last += 2;
            // The `2d` of `fill-2d` is two tokens.
            if let Some((Token::Word(rest), span)) = self.tokens.get(last + 1)
                && span.start == right.end
            {
                name.push_str(rest);
                last += 1;
            }
        }
        (last > first && self.tokens[last + 1].0 == Token::Mark('(')).then(|| (name.into(), last))
    }
}
