//! The intensional operators of IL, NVIL and DE.

use super::Parser;
use crate::diagnostic::{Checked, Diagnostic};
use crate::language::Language;
use crate::limits::exceeded;
use crate::syntax::lexer::Token;
use crate::syntax::precedence::Level;
use crate::syntax::words::{gcall, labelled};
use crate::syntax::{Dimension, ISeq, Label, Switch};
use crate::syntax::{Form, Term};

type Application = Option<(Form, Vec<Term>)>;

impl Parser<'_> {
    /// An intensional operator and its operands, if one comes next.
    pub(super) fn intensional(&mut self) -> Checked<Application> {
        match self.language {
            Language::Il | Language::Nvil => self.il_operator(),
            Language::De => self.flo_operator(),
            _ => Ok(None),
        }
    }

    fn il_operator(&mut self) -> Checked<Application> {
        for (keyword, form) in [("case", Form::Case as fn(_) -> _), ("actuals", Form::Actuals)] {
            if self.eat_keyword(keyword) {
                return Ok(Some((form(self.dimension()?), self.arguments()?)));
            }
        }
        let Some(first) = self.switch()? else { return Ok(None) };
        let mut q = ISeq::from_elem(first, 1);
        while self.eat(Token::Dot) {
            q.push(self.switch()?.ok_or_else(|| self.expected("`call_i` or `actuals_i`"))?);
        }
        let mut operand = self.parenthesised()?;
        let arguments = if self.at_mark('(') { self.arguments()? } else { Vec::new() };
        if arguments.is_empty() {
            return Ok(Some((Form::Switch(q), vec![operand])));
        }
        while let Form::Switch(inner) = &operand.form {
            q.extend_from_slice(inner);
            operand = operand.operands.remove(0);
        }
        match operand.form {
            Form::Name(f) => Ok(Some((Form::SwitchedCall(Box::new((q, f))), arguments))),
            _ => Err(Diagnostic::at(operand.span, "only a function's name can be called")),
        }
    }

    fn switch(&mut self) -> Checked<Option<Switch>> {
        let Token::Word(word) = self.peek() else { return Ok(None) };
        let (switch, label): (fn(_, _) -> _, _) = match labelled(word) {
            Some(("call", label)) => (Switch::Call, label),
            Some(("actuals", label)) => (Switch::Actuals, label),
            _ => return Ok(None),
        };
        Ok(Some(switch(self.label(label)?, self.dimension()?)))
    }

    fn label(&mut self, label: Option<Label>) -> Checked<Label> {
        self.advance();
        let too_large = format!("a label is at most {}", Label::MAX);
        label.ok_or_else(|| Diagnostic::at(self.previous_span(), too_large))
    }

    fn dimension(&mut self) -> Checked<Dimension> {
        let Token::Superscript(m) = *self.peek() else { return Ok(0) };
        self.advance();
        let (span, most) = (self.previous_span(), self.limits.dimensions);
        m.filter(|&m| m < most)
            .ok_or_else(|| exceeded(span, "the number of dimensions", most, "--max-dimensions"))
    }

    fn flo_operator(&mut self) -> Checked<Application> {
        if self.eat_keyword("act") {
            return Ok(Some((Form::Act, self.arguments()?)));
        }
        let Token::Word(word) = self.peek() else { return Ok(None) };
        let form = match gcall(word) {
            Some((g, label)) => Form::Gcall { g, label: self.label(label)? },
            None if self.eat_keyword("gamma") => Form::Gamma,
            None => return Ok(None),
        };
        Ok(Some((form, vec![self.operand(Level::Prefix)?])))
    }
}
