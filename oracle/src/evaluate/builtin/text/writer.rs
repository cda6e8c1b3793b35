//! A second printer, written from the table of operators in `docs/languages.md`.
//!
//! It writes only the parentheses that the table requires, so that the parser has to do the grouping.
//! It takes each spelling of an operator in turn.

use educt_semantics::il::Switch;
use educt_semantics::language::Language;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use recursive::recursive;

/// The text of a program in which no constant is a fraction or a list.
pub(super) fn write(program: &Term, language: Language) -> String {
    let mut writer = Writer { text: String::new(), language, operators: 0 };
    writer.statements(&program.operands);
    writer.text
}

/// The row of the manual's table: 1 is the loosest. A where-clause is looser than any.
fn row(term: &Term) -> u8 {
    match &term.form {
        Form::Where => 0,
        Form::Op(Op::Or) => 1,
        Form::Op(Op::And) => 2,
        Form::Op(Op::Not) => 3,
        Form::Op(Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge) => 4,
        Form::Op(Op::Cons) => 5,
        Form::Op(Op::Add | Op::Sub) => 6,
        Form::Op(Op::Mul | Op::Divide | Op::Div | Op::Mod) => 7,
        Form::Op(Op::Neg) | Form::Gamma | Form::Gcall { .. } => 8,
        Form::Const(Value::Number(n)) if n.is_negative() => 8,
        _ => 9,
    }
}

fn spellings(op: Op) -> &'static [&'static str] {
    match op {
        Op::Or => &["or", "∨"],
        Op::And => &["and", "∧"],
        Op::Not => &["not", "¬"],
        Op::Eq => &["==", "eq"],
        Op::Ne => &["!=", "ne", "≠"],
        Op::Lt => &["<", "lt"],
        Op::Le => &["<=", "le", "≤"],
        Op::Gt => &[">", "gt"],
        Op::Ge => &[">=", "ge", "≥"],
        Op::Cons => &[":"],
        Op::Add => &["+"],
        Op::Sub | Op::Neg => &["-", "−"],
        Op::Mul => &["*", "×"],
        Op::Divide => &["/"],
        Op::Div => &["div"],
        Op::Mod => &["mod"],
        Op::Hd => &["hd"],
        Op::Tl => &["tl"],
        Op::If => &["if"],
        Op::List => &[""],
    }
}

/// What comes after an expression.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    /// Something that no else-branch can take in, such as `)`, `;` or `then`.
    End,
    /// An operator, or the `fi` of an outer conditional. A conditional before it needs its own `fi`.
    More,
}

struct Writer {
    text: String,
    language: Language,
    /// How many operators have been written.
    operators: usize,
}

impl Writer {
    fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn operator(&mut self, op: Op) -> &mut Self {
        let (spellings, turn) = (spellings(op), self.operators);
        self.operators += 1;
        self.put(spellings[turn % spellings.len()])
    }

    /// `term`, in parentheses if its row is looser than `loosest`.
    fn operand(&mut self, term: &Term, loosest: u8, next: Next) -> &mut Self {
        match row(term) < loosest {
            true => self.put("(").term(term, Next::End).put(")"),
            false => self.term(term, next),
        }
    }

    fn whole(&mut self, term: &Term) -> &mut Self {
        self.operand(term, 1, Next::End)
    }

    fn list(&mut self, open: &str, terms: &[Term], close: &str) -> &mut Self {
        self.put(open);
        for (i, term) in terms.iter().enumerate() {
            self.put(if i == 0 { "" } else { ", " }).whole(term);
        }
        self.put(close)
    }

    fn statements(&mut self, terms: &[Term]) -> &mut Self {
        terms.iter().fold(self, |writer, term| writer.term(term, Next::End).put(";\n"))
    }

    #[recursive]
    fn term(&mut self, term: &Term, next: Next) -> &mut Self {
        match (&term.form, term.operands.as_slice()) {
            (Form::Const(value), _) => self.put(&value.to_string()),
            (Form::Name(x), _) => self.put(x),
            (Form::Call(f), arguments) => self.put(f).list("(", arguments, ")"),
            (Form::Op(op), _) => self.operation(*op, term, next),
            (Form::Define(head), [body]) => {
                self.put(if self.language == Language::Cid { "def " } else { "" });
                self.put(&head.name.text);
                let formals: Vec<_> = head.formals.iter().map(|x| x.text.as_str()).collect();
                if !formals.is_empty() {
                    self.put("(").put(&formals.join(", ")).put(")");
                }
                self.put(" = ").term(body, Next::End)
            }
            (Form::Where, [subject, definitions @ ..]) => {
                self.term(subject, Next::End).put(" where\n").statements(definitions).put("end")
            }
            (Form::Switch(q), operand) => self.put(&switches(q)).list("(", operand, ")"),
            (Form::SwitchedCall(callee), arguments) => self
                .put(&format!("{}({})", switches(&callee.0), callee.1))
                .list("(", arguments, ")"),
            (Form::Case(m), arms) => self.put(&format!("case^{m}")).list("(", arms, ")"),
            (Form::Actuals(m), arms) => self.put(&format!("actuals^{m}")).list("(", arms, ")"),
            (Form::Act, arms) => self.list("act(", arms, ")"),
            (Form::Gamma, [a]) => self.put("gamma ").operand(a, 8, next),
            (Form::Gcall { g, label }, [a]) => {
                self.put(&format!("{}call_{label} ", "g".repeat(*g as usize))).operand(a, 8, next)
            }
            (Form::Array, size) => self.list("array(", size, ")"),
            (Form::Select, [a, index @ ..]) => self.operand(a, 9, Next::More).list("[", index, "]"),
            (Form::Block, [statements @ .., result]) => {
                self.put("{").statements(statements).put("in ").whole(result).put("}")
            }
            (Form::Equation, [left, right]) => self.whole(left).put(" = ").whole(right),
            (Form::For(i), [from, to, body @ ..]) => {
                self.put("for ").put(i).put(" from ").whole(from).put(" to ").whole(to);
                self.put(" do\n").statements(body).put("od")
            }
            (form, _) => unreachable!("a checked program has no such {form:?}"),
        }
    }

    fn operation(&mut self, op: Op, term: &Term, next: Next) -> &mut Self {
        let own = row(term);
        match (op, term.operands.as_slice()) {
            (Op::List, elements) => self.list("[", elements, "]"),
            (Op::If, [a, b, c]) => {
                self.put("if ").whole(a).put(" then ").whole(b).put(" else ").operand(c, 1, next);
                self.put(if next == Next::More { " fi" } else { "" })
            }
            (Op::Neg | Op::Not, [a]) => self.operator(op).put(" ").operand(a, own, next),
            (_, [a, b]) => {
                let (left, right) = match own {
                    4 => (own + 1, own + 1), // Comparisons do not chain.
                    5 => (own + 1, own),     // Cons groups to the right.
                    _ => (own, own + 1),
                };
                self.operand(a, left, Next::More).put(" ").operator(op);
                self.put(" ").operand(b, right, next)
            }
            (_, operands) => self.operator(op).list("(", operands, ")"),
        }
    }
}

fn switches(q: &[Switch]) -> String {
    let each = q.iter().map(|switch| match switch {
        Switch::Call(i, m) => format!("call_{i}^{m}"),
        Switch::Actuals(i, m) => format!("actuals_{i}^{m}"),
    });
    each.collect::<Vec<_>>().join(".")
}
