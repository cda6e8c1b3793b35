//! Outcomes as they are printed: in `// expect:` lines, and by other implementations.

use super::Parser;
use crate::budget::Limit;
use crate::diagnostic::{Checked, Diagnostic};
use crate::language::Language;
use crate::limits::Limits;
use crate::observation::Observation;
use crate::op::Op;
use crate::outcome::Outcome;
use crate::syntax::lexer::Token;
use crate::value::{Number, Value};
use recursive::recursive;

/// Reads a printed outcome.
pub fn parse_outcome(text: &str, limits: &Limits) -> Checked<Outcome> {
    let mut parser = Parser::new(text, Language::Fl, limits)?;
    let outcome = match parser.written() {
        "undefined" => parser.passing(Outcome::undefined()),
        "error" => parser.passing(Outcome::error()),
        "unknown" => parser.passing(Limit::Fuel.into()),
        _ => match parser.observation()? {
            Observation::Unbound => Outcome::undefined(),
            value => Outcome::Value(value),
        },
    };
    if parser.at_end() { Ok(outcome) } else { Err(parser.expected("nothing more")) }
}

impl Parser<'_> {
    fn passing(&mut self, outcome: Outcome) -> Outcome {
        self.advance();
        outcome
    }

    #[recursive]
    fn observation(&mut self) -> Checked<Observation> {
        if self.eat(Token::Ellipsis) {
            return Ok(Observation::Elided);
        }
        if self.advance_if(self.written() == "_") {
            return Ok(Observation::Unbound);
        }
        if self.at_mark('[') {
            let elements = self.nested(|parser| parser.list(['[', ']'], Self::observation))?;
            return Ok(Observation::Sequence(elements.into()));
        }
        if matches!(self.peek(), Token::Number | Token::Infix(Op::Sub)) {
            return Ok(Observation::Atom(self.fraction()?.into()));
        }
        self.literal()?.map(Observation::Atom).ok_or_else(|| self.expected("a value"))
    }

    fn fraction(&mut self) -> Checked<Number> {
        let negative = self.eat(Token::Infix(Op::Sub));
        let mut number = self.unsigned()?;
        if self.eat(Token::Infix(Op::Divide)) {
            let quotient = number.divide(&self.unsigned()?);
            let zero = || Diagnostic::at(self.previous_span(), "the denominator is zero");
            number = quotient.ok_or_else(zero)?;
        }
        Ok(if negative { -&number } else { number })
    }

    fn unsigned(&mut self) -> Checked<Number> {
        let error = self.expected("a number");
        match self.literal()? {
            Some(Value::Number(number)) => Ok(number),
            _ => Err(error),
        }
    }
}
