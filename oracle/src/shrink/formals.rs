//! Removing a formal, together with its argument in every call.

use super::edit::{rebuilt, substituted};
use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Head, Term};
use rustc_hash::FxHashMap;

/// Programs in which the function `head` has one formal fewer.
pub(super) fn removals(program: &Term, head: &Head) -> Vec<Term> {
    if head.formals.is_empty() {
        return Vec::new();
    }
    let class = same_type(program, &head.name.text);
    let mut programs = Vec::new();
    for i in 0..head.formals.len() {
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

/// The names that must have the type of `f`, because one is passed where another is the formal.
fn same_type(program: &Term, f: &Name) -> Vec<Name> {
    let mut classes = Classes::default();
    let heads: Vec<&Head> = program.subterms().filter_map(|t| Some(t.as_definition()?.0)).collect();
    let calls: Vec<(&Name, &Term)> = program
        .subterms()
        .filter_map(|t| if let Form::Call(g) = &t.form { Some((g, t)) } else { None })
        .collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (g, call) in &calls {
            for head in &heads {
                if classes.find(&head.name.text) != classes.find(g) {
                    continue;
                }
                for (formal, argument) in head.formals.iter().zip(&call.operands) {
                    if let Form::Name(x) = &argument.form {
                        changed |= classes.join(&formal.text, x);
                    }
                }
            }
        }
    }
    let names = heads.iter().flat_map(|head| head.formals.iter().chain([&head.name]));
    names.map(|x| &x.text).filter(|x| classes.find(x) == classes.find(f)).cloned().collect()
}

#[derive(Default)]
struct Classes<'t>(FxHashMap<&'t Name, &'t Name>);

impl<'t> Classes<'t> {
    fn find(&self, mut name: &'t Name) -> &'t Name {
        while let Some(parent) = self.0.get(name) {
            name = parent;
        }
        name
    }

    fn join(&mut self, a: &'t Name, b: &'t Name) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        a != b && self.0.insert(a, b).is_none()
    }
}
