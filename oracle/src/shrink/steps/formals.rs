//! Removing a formal, together with its argument in every call.

use super::WIDE;
use crate::shrink::edit::{rebuilt, substituted};
use crate::shrink::view::Types;
use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Head, Term};

/// Programs in which the function `head` has one formal fewer.
pub(super) fn removals(program: &Term, head: &Head) -> Vec<Term> {
    if head.formals.is_empty() {
        return Vec::new();
    }
    let class = same_type(program, &head.name.text);
    let mut programs = Vec::new();
    for i in (0..head.formals.len()).rev().take(WIDE) {
        let calls =
            program.subterms().filter(|t| matches!(&t.form, Form::Call(f) if class.contains(f)));
        let mut stand_ins: Vec<&Term> =
            calls.filter_map(|call| call.operands.get(i)).take(3).collect();
        let one = Term::constant(1);
        stand_ins.push(&one);
        stand_ins.dedup();
        programs
            .extend(stand_ins.into_iter().map(|stand_in| without(program, &class, i, stand_in)));
    }
    programs
}

/// `program` with parameter `i` gone from each function in `class`, and `stand_in` for its uses.
fn without(program: &Term, class: &[Name], i: usize, stand_in: &Term) -> Term {
    rebuilt(program, &mut |mut term| match &mut term.form {
        Form::Call(f) if class.contains(f) && i < term.operands.len() => {
            term.operands.remove(i);
            Term::call(f.clone(), term.operands)
        }
        Form::Define(head) if class.contains(&head.name.text) && i < head.formals.len() => {
            let formal = head.formals.remove(i).text;
            term.operands[0] =
                substituted(&term.operands[0], |x| (*x == formal).then_some(stand_in));
            term
        }
        _ => term,
    })
}

/// The names that must have the type of `f`.
fn same_type(program: &Term, f: &Name) -> Vec<Name> {
    let types = Types::of(program);
    let heads = program.subterms().filter_map(|t| Some(t.as_definition()?.0));
    let names = heads.flat_map(|head| head.formals.iter().chain([&head.name]));
    names.map(|x| &x.text).filter(|x| types.class(x) == types.class(f)).cloned().collect()
}
