//! Prints terms so that they parse again, with no needless parentheses.

use super::precedence::{Level, infix};
use super::{Form, Head, Term};
use crate::language::Language;
use crate::op::Op;
use crate::syntax::{Dimension, Switch};
use crate::value::Value;
use recursive::recursive;
use std::fmt::{Display, Write};

/// The text of a term. A whole program ends with a newline.
pub fn print(term: &Term, language: Language) -> String {
    if language.has_haskell_syntax() {
        return crate::syntax::haskell::print(term);
    }
    let first_order = term.subterms().any(|t| matches!(t.form, Form::Actuals(0)));
    let mut printer = Printer { text: String::new(), language, first_order, indent: 0 };
    printer.bare(term);
    printer.text
}

struct Printer {
    text: String,
    language: Language,
    /// Whether to leave `^0` out, as the first-order form does.
    first_order: bool,
    indent: usize,
}

/// Past this depth lines start no further right, which keeps the text linear in the term.
const DEEPEST_INDENT: usize = 32;

fn level(term: &Term) -> Level {
    match &term.form {
        Form::Op(Op::If) | Form::Where => Level::Open,
        Form::Op(Op::Not) => Level::Not,
        Form::Op(Op::Neg) | Form::Gamma | Form::Gcall { .. } => Level::Prefix,
        Form::Op(op) => infix(*op).map_or(Level::Atom, |[level, ..]| level),
        Form::Const(Value::Number(n)) if !n.is_integer() => Level::Product,
        Form::Const(Value::Number(n)) if n.is_negative() => Level::Prefix,
        _ => Level::Atom,
    }
}

impl Printer {
    fn put(&mut self, text: impl Display) -> &mut Self {
        write!(self.text, "{text}").expect("writing to a string cannot fail");
        self
    }

    fn newline(&mut self) -> &mut Self {
        let margin = "  ".repeat(self.indent.min(DEEPEST_INDENT));
        self.put('\n').put(margin)
    }

    fn operand(&mut self, term: &Term, least: Level) -> &mut Self {
        if level(term) < least || term.form == Form::Where {
            self.put('(').bare(term).put(')')
        } else {
            self.bare(term)
        }
    }

    fn expression(&mut self, term: &Term) -> &mut Self {
        self.operand(term, Level::Open)
    }

    fn list(&mut self, [open, close]: [char; 2], terms: &[Term]) -> &mut Self {
        self.put(open);
        for (i, term) in terms.iter().enumerate() {
            self.put(if i == 0 { "" } else { ", " }).expression(term);
        }
        self.put(close)
    }

    fn arguments(&mut self, terms: &[Term]) -> &mut Self {
        self.list(['(', ')'], terms)
    }

    /// Each term on a line of its own, indented and closed by `;`, then a new line.
    fn lines(&mut self, terms: &[Term]) -> &mut Self {
        self.indent += 1;
        for term in terms {
            self.newline().bare(term).put(';');
        }
        self.indent -= 1;
        self.newline()
    }

    #[recursive]
    fn bare(&mut self, term: &Term) -> &mut Self {
        match (&term.form, term.operands.as_slice()) {
            (Form::Program, items) => {
                items.iter().for_each(|item| self.item(item));
                self
            }
            (Form::Define(head), [body]) => self.head(head).bare(body),
            (Form::Const(value), _) => self.constant(value),
            (Form::Name(name), _) => self.put(name),
            (Form::Op(op), operands) => self.operator(*op, operands),
            (Form::Call(f), arguments) => self.put(f).arguments(arguments),
            (Form::Switch(q), operand) => self.switches(q).arguments(operand),
            (Form::SwitchedCall(callee), arguments) => {
                self.switches(&callee.0).put('(').put(&callee.1).put(')').arguments(arguments)
            }
            (Form::Case(m), arms) => self.put("case").dimension(*m).arguments(arms),
            (Form::Actuals(m), arms) => self.put("actuals").dimension(*m).arguments(arms),
            (Form::Where, [subject, definitions @ ..]) => {
                self.bare(subject).put(" where").lines(definitions).put("end")
            }
            (Form::Gamma, [a]) => self.put("gamma ").operand(a, Level::Prefix),
            (Form::Act, arms) => self.put("act").arguments(arms),
            (Form::Gcall { g, label }, [a]) => {
                let gs = "g".repeat(*g as usize);
                self.put(format_args!("{gs}call_{label} ")).operand(a, Level::Prefix)
            }
            (Form::Array, size) => self.put("array").arguments(size),
            (Form::Select, [a, index @ ..]) => self.operand(a, Level::Atom).list(['[', ']'], index),
            (Form::Block, [statements @ .., result]) => {
                self.put('{').lines(statements).put("  in ").expression(result).newline().put('}')
            }
            (Form::Equation, [left, right]) => self.bare(left).put(" = ").expression(right),
            (Form::For(i), [from, to, statements @ ..]) => {
                self.put(format_args!("for {i} from ")).expression(from).put(" to ").expression(to);
                self.put(" do").lines(statements).put("od")
            }
            // A malformed term, which no `check` accepts.
            (form, operands) => self.put(format_args!("{form:?}")).arguments(operands),
        }
    }

    fn item(&mut self, item: &Term) {
        self.bare(item);
        let terminated = match (self.language, item.as_definition()) {
            (Language::De, _) => true,
            (Language::Cid, Some((_, body))) => body.form != Form::Block,
            _ => false,
        };
        self.put(if terminated { ";\n" } else { "\n" });
    }

    fn head(&mut self, head: &Head) -> &mut Self {
        self.put(if self.language == Language::Cid { "def " } else { "" }).put(&head.name.text);
        for (i, formal) in head.formals.iter().enumerate() {
            self.put(if i == 0 { "(" } else { ", " }).put(&formal.text);
        }
        self.put(if head.formals.is_empty() { " = " } else { ") = " })
    }

    fn constant(&mut self, value: &Value) -> &mut Self {
        match value {
            // A fraction parses as a division, so it prints as one.
            Value::Number(n) => self.put(n.to_string().replace('/', " / ")),
            Value::List(list) => {
                let elements: Vec<_> = list.iter().cloned().map(Term::constant).collect();
                self.list(['[', ']'], &elements)
            }
            _ => self.put(value),
        }
    }

    fn operator(&mut self, op: Op, operands: &[Term]) -> &mut Self {
        match (op, infix(op), operands) {
            (_, Some([_, left, right]), [a, b]) => {
                self.operand(a, left).put(' ').put(op.symbol()).put(' ').operand(b, right)
            }
            (Op::If, _, [a, b, c]) => {
                self.put("if ").operand(a, Level::Or).put(" then ").operand(b, Level::Or);
                self.put(" else ").expression(c)
            }
            (Op::Not, _, [a]) => self.put("not ").operand(a, Level::Not),
            (Op::Neg, _, [a]) => self.put('-').operand(a, Level::Atom),
            (Op::List, ..) => self.list(['[', ']'], operands),
            _ => self.put(op.symbol()).arguments(operands),
        }
    }

    fn switches(&mut self, q: &[Switch]) -> &mut Self {
        for (i, switch) in q.iter().enumerate() {
            self.put(if i == 0 { "" } else { "." });
            match *switch {
                Switch::Call(label, m) => self.put("call_").put(label).dimension(m),
                Switch::Actuals(label, m) => self.put("actuals_").put(label).dimension(m),
            };
        }
        self
    }

    fn dimension(&mut self, m: Dimension) -> &mut Self {
        if self.first_order && m == 0 { self } else { self.put('^').put(m) }
    }
}
