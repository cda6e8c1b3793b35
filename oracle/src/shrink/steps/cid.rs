//! The edits that only Cid needs, because its variables are bound by statements.

use crate::shrink::edit::{replace_nth, substituted, without_operand};
use educt_semantics::syntax::{Form, Term};

/// Replacements for a block or a loop.
pub(super) fn statements(program: &Term, scope: &Term) -> Vec<Term> {
    let mut edits = Vec::new();
    if !matches!(scope.form, Form::Block | Form::For(_)) {
        return edits;
    }
    for (i, statement) in scope.operands.iter().enumerate() {
        let spliced = |parts: Vec<Term>| {
            let mut rest = without_operand(scope, i);
            rest.operands.splice(i..i, parts);
            rest
        };
        match (&statement.form, statement.operands.as_slice()) {
            (Form::Equation, [left, right]) => {
                for (x, e) in [(left, right), (right, left)] {
                    if let Form::Name(x) = &x.form {
                        edits.push(substituted(&spliced(Vec::new()), |name| {
                            (name == x).then_some(e)
                        }));
                    }
                }
                if scope.form == Form::Block {
                    // The fault may show in this variable, and not only in the result.
                    edits.extend([left, right].map(|e| with_result(scope, e)));
                    edits.push(with_result(&spliced(Vec::new()), right));
                }
            }
            (Form::For(index), [from, to, body @ ..]) => edits.extend([from, to].map(|bound| {
                spliced(
                    body.iter()
                        .map(|s| substituted(s, |name| (name == index).then_some(bound)))
                        .collect(),
                )
            })),
            _ => {}
        }
        edits.extend(opened(program, statement).map(spliced));
    }
    edits
}

fn with_result(block: &Term, result: &Term) -> Term {
    let mut block = block.clone();
    block.operands.pop();
    block.operands.push(result.clone());
    block
}

/// `part` with its first call of a block replaced by that block's result, after its statements.
fn opened(program: &Term, part: &Term) -> Option<Vec<Term>> {
    let (place, call, (head, body)) = part.subterms().enumerate().find_map(|(place, call)| {
        let mut definitions = program.operands.iter().filter_map(Term::as_definition);
        let is_callee = |name: &_| matches!(&call.form, Form::Call(f) if f == name);
        Some((
            place,
            call,
            definitions
                .find(|(head, body)| is_callee(&head.name.text) && body.form == Form::Block)?,
        ))
    })?;
    let locals =
        body.subterms().filter_map(|t| if let Form::Name(x) = &t.form { Some(x) } else { None });
    let apart: Vec<_> =
        locals.map(|x| (x, Term::name(format!("{x}_{}", program.size())))).collect();
    let formals = head.formals.iter().map(|x| &x.text).zip(call.operands.iter().cloned());
    let renaming: Vec<_> = formals.chain(apart).collect();
    let body = substituted(body, |name| renaming.iter().find(|(x, _)| *x == name).map(|(_, e)| e));
    let mut parts: Vec<_> = body.operands.into_iter().collect();
    let rest = replace_nth(part, place, parts.pop()?);
    // A call that was a statement leaves a result that is none.
    parts.extend(Some(rest).filter(|rest| place > 0 || matches!(rest.form, Form::Call(_))));
    Some(parts)
}

/// Programs in which a function's body is the main expression, with its formals unbound or 1.
pub(super) fn promotions(program: &Term, definition: &Term) -> Vec<Term> {
    let is_function = program.operands.iter().any(|item| std::ptr::eq(item, definition));
    let main =
        program.operands.iter().position(|item| is_function && item.as_definition().is_none());
    let (Some(main), Some((head, body))) = (main, definition.as_definition()) else {
        return Vec::new();
    };
    let one = Term::constant(1);
    let closed =
        substituted(body, |x| head.formals.iter().any(|formal| formal.text == *x).then_some(&one));
    let with_main = |body| {
        let mut program = program.clone();
        program.operands[main] = body;
        program
    };
    vec![with_main(body.clone()), with_main(closed)]
}

/// The variables of the body that `node` is in, to put in its place.
pub(super) fn variables(program: &Term, node: &Term) -> Vec<Term> {
    let item = program.operands.iter().find(|item| item.subterms().any(|t| std::ptr::eq(t, node)));
    let has_statements = |item: &&Term| item.subterms().any(|t| t.form == Form::Block);
    let mut names: Vec<Term> = Vec::new();
    for name in item.filter(has_statements).into_iter().flat_map(Term::subterms) {
        if matches!(name.form, Form::Name(_)) && !names.contains(name) {
            names.push(name.clone());
        }
    }
    names
}
