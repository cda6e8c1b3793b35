//! What a program of FL or IL may say, though it is likely a mistake.

use super::Program;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Form, Term, empty_parentheses};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each `f()` that stands for the function `f` itself. `program` is `term` checked, and `term` was
/// read from `source`, which alone keeps the parentheses.
pub fn warnings(source: &str, term: &Term, program: &Program) -> Vec<Diagnostic> {
    let pairs = empty_parentheses(source);
    if pairs.is_empty() {
        return Vec::new();
    }
    let written = || term.operands.iter().filter_map(Term::as_definition);
    let functions = written().filter(|(head, _)| !head.formals.is_empty());
    let functions: FxHashSet<_> = functions.map(|(head, _)| &head.name.text).collect();
    let mut warnings = Vec::new();
    for ((head, body), definition) in written().zip(program.definitions()) {
        let formals: FxHashMap<_, _> =
            head.formals.iter().map(|x| &x.text).zip(&definition.formals).collect();
        let is_function = |f| match formals.get(f) {
            Some(&&x) => !program.type_of(x).parameters().is_empty(),
            None => functions.contains(f),
        };
        for e in body.subterms() {
            // Where the part that names a function ends.
            let end = match (&e.form, e.operands.first()) {
                (Form::Name(_) | Form::Switch(_), _) => e.span.end,
                (Form::SwitchedCall(_), Some(argument)) => argument.span.start,
                _ => continue,
            };
            let last = pairs[..pairs.partition_point(|pair| pair.end <= end)].last();
            let is_own = |pair_end| pair_end == end || !matches!(e.form, Form::Switch(_));
            if let Some(&pair) = last.filter(|pair| pair.start > e.span.start && is_own(pair.end))
                && let Some(f) = named(e).filter(|&f| is_function(f))
            {
                let message = format!("`{f}` is a function, and this call gives it no argument");
                let hint = format!("to mean the function itself, write `{f}` without the `()`");
                warnings.push(Diagnostic::at(e.span.to(pair), message).hint(hint));
            }
        }
    }
    warnings
}

/// The variable that `e` is, under any intensional operators, or that it calls through them.
fn named(mut e: &Term) -> Option<&crate::names::Name> {
    while let Form::Switch(_) = e.form {
        e = e.operands.first()?;
    }
    e.form.variable().filter(|_| !matches!(e.form, Form::Call(_)))
}
