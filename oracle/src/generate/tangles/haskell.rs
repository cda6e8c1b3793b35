//! A tangle as the text of a Haskell program. Every number in it is an `Int`.

use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;

/// `program` is one expression with a clause.
pub(crate) fn text(program: &Term) -> String {
    let (main, definitions) = program.operands[0].operands.split_first().expect("it has a clause");
    let definitions: Vec<_> = definitions.iter().map(written).collect();
    format!("{}\nmain = print ({} :: Int)", definitions.join("\n"), written(main))
}

#[recursive::recursive]
fn written(term: &Term) -> String {
    let parts: Vec<_> = term.operands.iter().map(written).collect();
    match (&term.form, parts.as_slice()) {
        (Form::Const(Value::Bool(truth)), _) => if *truth { "True" } else { "False" }.into(),
        (Form::Const(number), _) => format!("({number} :: Int)"),
        (Form::Name(name), _) => name.to_string(),
        (Form::Call(f), _) => format!("({f} {})", parts.join(" ")),
        (Form::Define(head), [body]) => {
            let formals: String = head.formals.iter().map(|x| format!(" {}", x.text)).collect();
            format!("{}{formals} = {body}", head.name.text)
        }
        (Form::Where, [body, all @ ..]) => format!("(let {{ {} }} in {body})", all.join("; ")),
        (Form::Op(Op::If), [test, a, b]) => format!("(if {test} then {a} else {b})"),
        (Form::Op(Op::Not), [a]) => format!("(not {a})"),
        (Form::Op(op), [a, b]) => {
            let operator = match op {
                Op::Add => "+",
                Op::Sub => "-",
                Op::Mul => "*",
                Op::Div => "`div`",
                Op::Eq => "==",
                Op::Lt => "<",
                Op::Le => "<=",
                Op::Ge => ">=",
                Op::And => "&&",
                _ => "||",
            };
            // Nothing else may say which instance is meant.
            let is_overloaded = matches!(op, Op::Eq | Op::Lt | Op::Le | Op::Ge);
            format!("(({a}{}) {operator} {b})", if is_overloaded { " :: Int" } else { "" })
        }
        (form, _) => unreachable!("a tangle has no {form:?}"),
    }
}
