//! Renames a program whose names are all distinct so that many shadow others, and none captures.

use crate::generate::Choices;
use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Term};
use rustc_hash::FxHashMap;

/// Among them are names that DE reserves, and names that renaming apart might choose.
const COMMON: [&str; 10] = ["x", "A", "a", "F", "x_1", "result", "act", "gamma", "G", "call_0"];

pub(super) fn reuse_names(main: &mut Term, choices: &mut Choices<'_, '_>) {
    rename(main, &mut FxHashMap::default(), choices);
}

/// `chosen` has the index in [`COMMON`] of each variable renamed so far.
fn rename(term: &mut Term, chosen: &mut FxHashMap<Name, usize>, choices: &mut Choices<'_, '_>) {
    let binders: Vec<&Name> = match &term.form {
        Form::Define(head) => head.formals.iter().map(|x| &x.text).collect(),
        _ => term.operands.iter().filter_map(|d| Some(&d.as_definition()?.0.name.text)).collect(),
    };
    if !binders.is_empty() {
        // A variable that is used inside and has its new name already is bound further out.
        let outer = term.subterms().filter_map(|t| chosen.get(t.form.variable()?));
        let mut taken = outer.fold(0u32, |taken, i| taken | 1 << i);
        for binder in binders {
            // An expression that was copied binds its variables twice, and each copy chooses afresh.
            chosen.remove(binder);
            let mut free = (0..COMMON.len()).filter(|i| taken >> i & 1 == 0);
            if let Some(i) = free.nth(choices.weighted(&[(5, 0), (2, 1), (1, 3), (1, 6), (1, 10)]))
            {
                taken |= 1 << i;
                chosen.insert(binder.clone(), i);
            }
        }
    }
    let apply = |name: &mut Name| {
        if let Some(&i) = chosen.get(name) {
            *name = Name::new_static(COMMON[i]);
        }
    };
    match &mut term.form {
        Form::Name(name) | Form::Call(name) => apply(name),
        Form::Define(head) => {
            head.formals.iter_mut().chain([&mut head.name]).for_each(|x| apply(&mut x.text));
        }
        _ => {}
    }
    term.operands.iter_mut().for_each(|operand| rename(operand, chosen, choices));
}

#[cfg(test)]
mod tests {
    use crate::generate::{Choices, Entropy};
    use crate::{Language, Program};

    #[test]
    fn a_copied_clause_stays_well_formed() {
        let clause = "(f1(1, 2, 3) where f1(x2, x3, x4) = x2 + x3 + x4; end)";
        let program = Program::parse(&[clause; 8].join(" + "), Language::Iswum).unwrap();
        for seed in 0..200 {
            let mut term = program.syntax().clone();
            super::reuse_names(
                &mut term,
                &mut Choices::new(&mut Entropy::new(&[seed]).unstructured()),
            );
            Program::from_syntax(term, Language::Iswum).unwrap();
        }
    }
}
