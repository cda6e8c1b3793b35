//! The expressions that all the languages share.

use super::Parser;
use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::language::Language;
use crate::limits::exceeded;
use crate::op::Op;
use crate::syntax::lexer::{Token, unquote};
use crate::syntax::precedence::{Level, infix};
use crate::syntax::words::is_keyword;
use crate::syntax::{Form, Term};
use crate::value::{Number, Value};
use recursive::recursive;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Checked<Term> {
        self.operand(Level::Open)
    }

    /// An expression whose infix operators all bind at least as tightly as `least`.
    #[recursive]
    pub(super) fn operand(&mut self, least: Level) -> Checked<Term> {
        self.nested(|parser| {
            let start = parser.span();
            let mut left = parser.prefixed()?;
            let mut last = Level::Atom;
            while let Some((op, [level, left_level, right_level])) = parser.infix_operator() {
                if level < least {
                    break;
                }
                if last < left_level {
                    return Err(Diagnostic::at(parser.span(), "comparisons do not chain")
                        .hint("write `a < b and b < c`, or add parentheses"));
                }
                parser.advance();
                let right = parser.operand(right_level)?;
                parser.descend()?;
                left = parser.node(start, Form::Op(op), [left, right]);
                last = level;
            }
            Ok(left)
        })
    }

    fn infix_operator(&self) -> Option<(Op, [Level; 3])> {
        let op = match self.peek() {
            Token::Infix(op) => *op,
            Token::Word(word) => match word.as_str() {
                "or" => Op::Or,
                "and" => Op::And,
                "eq" => Op::Eq,
                "ne" => Op::Ne,
                "lt" => Op::Lt,
                "le" => Op::Le,
                "gt" => Op::Gt,
                "ge" => Op::Ge,
                "div" => Op::Div,
                "mod" => Op::Mod,
                _ => return None,
            },
            _ => return None,
        };
        Some((op, infix(op)?))
    }

    fn prefixed(&mut self) -> Checked<Term> {
        let start = self.span();
        if self.eat_keyword("not") {
            let operand = self.operand(Level::Not)?;
            return Ok(self.node(start, Form::Op(Op::Not), [operand]));
        }
        if self.eat(Token::Infix(Op::Sub)) {
            let literal = *self.peek() == Token::Number;
            let operand = self.operand(Level::Prefix)?;
            return Ok(match &operand.form {
                Form::Const(Value::Number(n)) if literal && n.as_i64() != Some(0) => {
                    self.node(start, Form::Const((-n).into()), [])
                }
                _ => self.node(start, Form::Op(Op::Neg), [operand]),
            });
        }
        let mut term = self.primary()?;
        while self.language == Language::Cid && self.at_suffix('[') {
            let opener = self.span();
            self.advance();
            let index = self.expression()?;
            self.close("]", opener)?;
            self.descend()?;
            term = self.node(start, Form::Select, [term, index]);
        }
        if self.at_suffix('(') && matches!(term.form, Form::Call(_) | Form::SwitchedCall(_)) {
            return Err(returns_a_function(start.to(self.span())));
        }
        Ok(term)
    }

    /// Whether `bracket` comes next and continues the expression before it. In Cid, one that starts
    /// a line outside all brackets starts the main expression instead.
    pub(super) fn at_suffix(&self, bracket: char) -> bool {
        let gap = || &self.source[self.previous_span().end as usize..self.span().start as usize];
        self.at_mark(bracket)
            && !(self.language == Language::Cid
                && self.brackets == 0
                && gap().contains(['\n', '\r']))
    }

    fn primary(&mut self) -> Checked<Term> {
        let start = self.span();
        if let Some(value) = self.literal()? {
            return Ok(self.node(start, Form::Const(value), []));
        }
        let (form, operands) = match self.peek().clone() {
            Token::Mark('(') => return self.parenthesised(),
            Token::Mark('[') => (Form::Op(Op::List), self.list(['[', ']'], Self::expression)?),
            Token::Word(word) if !is_keyword(&word, self.language) => {
                self.advance();
                let is_call = self.at_suffix('(');
                let arguments = if is_call { self.arguments()? } else { Vec::new() };
                if is_call && arguments.is_empty() && self.language == Language::Cid {
                    return Err(Diagnostic::at(
                        start.to(self.previous_span()),
                        "a call has no argument",
                    )
                    .hint("a function of Cid takes one or more"));
                }
                (if arguments.is_empty() { Form::Name(word) } else { Form::Call(word) }, arguments)
            }
            _ if self.eat_keyword("if") => (Form::Op(Op::If), self.conditional(start)?),
            _ if self.eat_keyword("hd") => (Form::Op(Op::Hd), vec![self.parenthesised()?]),
            _ if self.eat_keyword("tl") => (Form::Op(Op::Tl), vec![self.parenthesised()?]),
            _ if self.eat_keyword("array") => (Form::Array, vec![self.parenthesised()?]),
            _ => self.intensional()?.ok_or_else(|| self.expected("an expression"))?,
        };
        Ok(self.node(start, form, operands))
    }

    fn conditional(&mut self, start: Span) -> Checked<Vec<Term>> {
        let condition = self.expression()?;
        self.close("then", start)?;
        let consequent = self.expression()?;
        self.close("else", start)?;
        let alternative = self.expression()?;
        self.eat_keyword("fi");
        Ok(vec![condition, consequent, alternative])
    }

    pub(super) fn parenthesised(&mut self) -> Checked<Term> {
        let opener = self.span();
        self.expect_mark('(')?;
        let inner = self.expression_with_clauses()?;
        self.close(")", opener)?;
        Ok(inner)
    }

    pub(super) fn arguments(&mut self) -> Checked<Vec<Term>> {
        self.list(['(', ')'], Self::expression)
    }

    /// A number without a sign, a string or a truth value, if one comes next.
    pub(super) fn literal(&mut self) -> Checked<Option<Value>> {
        let value = match self.peek() {
            Token::Number => self.number()?.into(),
            Token::Text => unquote(self.written(), self.span())?.as_str().into(),
            Token::Word(word) if word == "true" || word == "false" => (word == "true").into(),
            _ => return Ok(None),
        };
        self.advance();
        Ok(Some(value))
    }

    fn number(&self) -> Checked<Number> {
        let (written, most) = (self.written(), self.limits.number_bits);
        let digits = if written.contains('.') { written.trim_end_matches('0') } else { written };
        let zeros = digits.bytes().take_while(|&digit| digit == b'0').count();
        let digits = &digits[zeros.saturating_sub(1)..];
        // A digit is over three bits, so a far longer literal is refused without being read.
        let plausible = digits.len() as u64 <= most / 3 + 20;
        let number = plausible.then(|| Number::from_decimal(digits)).flatten();
        number.filter(|n| n.bits() <= most.max(64)).ok_or_else(|| {
            exceeded(self.span(), "this number's size", format!("{most} bits"), "--max-number-bits")
        })
    }
}

pub(super) fn returns_a_function(span: Span) -> Diagnostic {
    Diagnostic::at(span, "partial application: a function cannot return a function").hint(
        "give a function all its arguments in one list, as in `add(a, b)` \
         (Rondogiannis and Wadge 1999, §3.1 and §12)",
    )
}
