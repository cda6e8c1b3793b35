//! Iswum as it is written. Its clauses become Haskell's `where` and `let`, and a name is spelt the
//! same wherever it stands, so it is the Haskell compiler that decides what each name means.

use super::{Style, types, writer};
use educt_semantics::fl::sorts::Sort;
use educt_semantics::fl::{Definition, Program};
use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Term};
use recursive::recursive;

/// A module whose `result` is the value of the Iswum `program`. `lifted` is the same program
/// lambda-lifted, which serves only to find the types of a plain module.
pub fn export_iswum(program: &Term, lifted: Option<&Program>, style: Style) -> String {
    let result = Term::define("result", [], respelt(&program.operands[0]));
    let arities = result.subterms().filter_map(Term::as_definition).map(|d| d.0.formals.len());
    let equations = std::slice::from_ref(&result);
    let Some((lifted, sorts)) = lifted.and_then(|p| Some((p, types::plain_sorts(p)?))) else {
        let signatures = arities.map(|n| types::arrow((0..=n).map(|_| "V".into())));
        return writer::module(equations, signatures, None, style);
    };
    // Lifting keeps the definitions in the order of the text, and adds formals after their own.
    let signature = |(d, arity): (&Definition, usize)| {
        let parts = match &sorts[d.f.index()] {
            Sort::Function(parts) => parts.as_slice(),
            ground => std::slice::from_ref(ground),
        };
        types::arrow(
            parts[..arity].iter().chain(parts.last()).map(|s| types::plain(s, style.integers)),
        )
    };
    let signatures = lifted.definitions().iter().zip(arities).map(signature);
    writer::module(equations, signatures, Some(&sorts[lifted.result().index()]), style)
}

#[recursive]
fn respelt(term: &Term) -> Term {
    let mut form = term.form.clone();
    match &mut form {
        Form::Name(x) | Form::Call(x) => *x = spelling(x),
        Form::Define(head) => {
            head.formals
                .iter_mut()
                .chain([&mut head.name])
                .for_each(|x| x.text = spelling(&x.text));
        }
        _ => {}
    }
    Term::new(form, term.operands.iter().map(respelt).collect::<Vec<_>>())
}

/// A variable of Haskell that is no keyword, no name of the Prelude, and the spelling of no other name.
fn spelling(name: &str) -> Name {
    let is_kept = |c: char| c.is_ascii_alphanumeric() || c == '_';
    match name.as_bytes() {
        [b'a'..=b'z', digits @ ..] if digits.iter().all(u8::is_ascii_digit) => name.into(),
        [b'a'..=b'z', ..] if name.chars().all(is_kept) => format!("{name}_").into(),
        _ => {
            let escape = |c| if is_kept(c) { c.into() } else { format!("'{:x}'", u32::from(c)) };
            format!("v{}'", name.chars().map(escape).collect::<String>()).into()
        }
    }
}
