//! Hints for what people write out of habit from other languages.

use super::Parser;
use crate::diagnostic::Diagnostic;
use crate::language::Language;
use crate::op::Op;
use crate::syntax::lexer::Token;

/// How far before the token that the parser stopped at a habit is looked for.
const REACH: usize = 12;

impl Parser<'_> {
    /// `error` with the hint for the nearest habit on the line that the parser stopped on, if any.
    pub(super) fn with_habit_hint(&self, error: Diagnostic) -> Diagnostic {
        let is_on_the_line = |&i: &usize| {
            let (start, stop) = (self.tokens[i].1.end as usize, self.span().start as usize);
            // A misreading often shows only at the first token of the next line.
            let stop = stop.min(self.previous_span().end as usize).max(start);
            !self.source[start..stop].contains(['\n', '\r'])
        };
        let near = (self.position.saturating_sub(REACH)..=self.position).rev();
        match near.take_while(is_on_the_line).find_map(|i| self.habit(i)) {
            Some(hint) => error.hint(hint),
            None => error,
        }
    }

    /// The hint for the habit that starts at token `i`.
    fn habit(&self, i: usize) -> Option<&'static str> {
        let [(first, left), (second, right), ..] = &self.tokens[i..] else { return None };
        let touch = left.end == right.start;
        let starts_a_line = || {
            let before = self.source[..left.start as usize].trim_end_matches([' ', '\t']);
            before.is_empty() || before.ends_with(['\n', '\r'])
        };
        let lacks_a_bracket = || i + 2 >= self.position && matches!(self.peek(), Token::Word(_));
        let stopped_here = i == self.position || i + 1 == self.position;
        Some(match (first, second) {
            (Token::Infix(Op::Divide), Token::Infix(Op::Mul)) if touch => COMMENTS,
            (Token::Infix(Op::Sub), Token::Infix(Op::Sub))
                if touch && (starts_a_line() || !stopped_here) =>
            {
                COMMENTS
            }
            (Token::Infix(Op::Divide), Token::Equals)
            | (Token::Infix(Op::Lt), Token::Infix(Op::Gt))
                if touch =>
            {
                "inequality is `!=`"
            }
            (Token::Number, Token::Word(word))
                if touch && word.starts_with(['e', 'E', 'x', '_']) =>
            {
                "a number is decimal digits with an optional point, such as `1000` or `0.5`"
            }
            (Token::Word(word), Token::Word(_))
                if self.language == Language::De && word.ends_with("call") =>
            {
                "a call has a label, as in `call_0 F`"
            }
            (Token::Word(word), _)
                if (word == "hd" || word == "tl") && *second != Token::Mark('(') =>
            {
                "`hd` and `tl` are operators; to pass one, define a function such as `first(x) = hd(x)`"
            }
            (Token::Word(word), _)
                if (word == "hd" || word == "tl") && *self.peek() == Token::Mark(',') =>
            {
                "`hd` and `tl` take one list"
            }
            (Token::Word(word), Token::Word(_) | Token::Superscript(_))
                if word.starts_with("call_")
                    && self.language != Language::De
                    && lacks_a_bracket() =>
            {
                "the operand is in parentheses, as in `call_0(f)`"
            }
            _ => return None,
        })
    }
}

const COMMENTS: &str = "a comment starts with `//` or `#`, and ends with its line";
