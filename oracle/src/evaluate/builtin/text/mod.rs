//! A program that travels as text. Generators build trees, so without this a campaign would never
//! meet the parser.
//!
//! The parser and the printer read one table of precedence, and a fault in it cancels out between
//! them. So the text also comes from a second printer, which knows only what the manual says.

mod writer;

use super::Engine;
use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Failure, Program};
use educt_semantics::budget::Meter;
use educt_semantics::diagnostic::abridge;
use educt_semantics::language::Language;
use educt_semantics::limits::Limits;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term, parse, print};
use educt_semantics::value::Value;
use recursive::recursive;

/// A campaign sends one in this many of its programs through text.
const ONE_IN: u64 = 8;

/// Both printers' texts must parse to the program's own tree, which then runs on the engine.
pub(crate) struct Text;

impl Evaluator for Text {
    fn name(&self) -> &str {
        "text"
    }

    fn languages(&self) -> &[crate::Language] {
        Language::OF_THE_PAPERS
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        // A hang would be the engine's, which answers for it.
        Some(Policy { one_in: ONE_IN, slowdown: None, capacity: 20_000, ..Engine.policy(program)? })
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        let (tree, language) = (spelt_out(program.syntax()), program.language());
        read_back(&writer::write(&tree, language), &tree, language)?;
        read_back(&print(program.syntax(), language), &tree, language)?;
        Engine.evaluate(program, meter)
    }
}

/// `term` without the constants that have no literal: a fraction is a division, and a list is built.
/// The negation of a positive literal is a negative literal, since the two print alike.
#[recursive]
fn spelt_out(term: &Term) -> Term {
    match &term.form {
        Form::Const(Value::Number(n)) if !n.is_integer() => {
            let (above, below) = n.to_ratio().into_raw();
            Term::op(Op::Divide, [above, below].map(|n| Term::constant(Value::Number(n.into()))))
        }
        Form::Const(Value::List(list)) => {
            let elements = list.iter().map(|element| spelt_out(&Term::constant(element.clone())));
            Term::op(Op::List, elements.collect::<Vec<_>>())
        }
        Form::Op(Op::Neg) => match spelt_out(&term.operands[0]) {
            Term { form: Form::Const(Value::Number(n)), .. } if n > 0.into() => Term::constant(-&n),
            operand => Term::op(Op::Neg, [operand]),
        },
        form => Term::new(form.clone(), term.operands.iter().map(spelt_out).collect::<Vec<_>>()),
    }
}

fn read_back(text: &str, tree: &Term, language: Language) -> Result<(), Failure> {
    // The program has been admitted, perhaps under raised limits.
    let mut limits = Limits::default();
    (limits.file_size, limits.number_bits) = (u64::MAX, u32::MAX.into());
    (limits.nesting, limits.dimensions) = (usize::MAX, u32::MAX);
    let quote = |text: &str| {
        abridge(&text.split_whitespace().collect::<Vec<_>>().join(" "), 200).into_owned()
    };
    let fault = match parse(text, language, &limits) {
        Ok(read) if spelt_out(&read) == *tree => return Ok(()),
        Ok(read) => {
            format!("reads `{}` as `{}`", quote(text), quote(&writer::write(&read, language)))
        }
        Err(refusal) => format!("refuses `{}`: {}", quote(text), refusal.message),
    };
    Err(Failure::Broken(format!("the parser {fault}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Generated programs are mostly well sorted, so some operators seldom meet in them.
    #[test]
    fn each_operator_is_read_back_in_each_place_of_each_other() {
        use Op::*;
        let ops =
            [If, Or, And, Not, Eq, Ne, Lt, Le, Gt, Ge, Cons, Add, Sub, Mul, Divide, Div, Mod, Neg];
        let around = |inner: Term| {
            ops.into_iter().flat_map(move |op| {
                let (arity, inner) = (op.arity().unwrap(), inner.clone());
                (0..arity).map(move |place| {
                    let operand = |i| if i == place { inner.clone() } else { Term::name("x") };
                    Term::op(op, (0..arity).map(operand).collect::<Vec<_>>())
                })
            })
        };
        let leaves = [Term::constant(2), Term::constant(-2)];
        for body in leaves.into_iter().flat_map(around).flat_map(around).flat_map(around) {
            let tree = Term::new(Form::Program, [Term::define("result", [], spelt_out(&body))]);
            for text in [writer::write(&tree, Language::Fl), print(&tree, Language::Fl)] {
                read_back(&text, &tree, Language::Fl).unwrap();
            }
        }
    }

    #[test]
    fn the_second_printer_leaves_the_grouping_to_the_parser() {
        let text = "result = 1 - 2 - 3 * 4 : 5 : (6 - (7 - 8)) * 9;";
        let tree = parse(text, Language::Fl, &Limits::default()).unwrap();
        let written = writer::write(&tree, Language::Fl);
        assert_eq!(written.replace('×', "*").replace('−', "-").trim(), text);
        let other = "result = 1 - (2 - 3 * 4) : 5 : (6 - (7 - 8)) * 9";
        assert!(matches!(read_back(other, &tree, Language::Fl), Err(Failure::Broken(_))));
    }
}
