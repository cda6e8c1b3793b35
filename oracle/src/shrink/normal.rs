//! Standard forms: without unused definitions, in order of use, and with standard names.

use super::edit::rebuilt;
use super::haskell;
use crate::program::haskell::is_haskell;
use educt_semantics::names::{Name, numbered};
use educt_semantics::syntax::{Form, Term};
use recursive::recursive;
use rustc_hash::FxHashMap;

/// The same for all programs that differ only in their names and the order of their definitions.
pub(crate) fn canonical(program: &Term) -> Term {
    if is_haskell(program) { haskell::canonical(program) } else { renamed(&ordered(program)) }
}

/// `program` without the definitions that its result does not mention, directly or not.
pub(super) fn pruned(program: &Term) -> Term {
    if is_haskell(program) {
        return haskell::pruned(program);
    }
    let ranks = ranks(program);
    rebuilt(program, &mut |mut term| {
        term.operands.retain(|item| {
            item.as_definition().is_none_or(|(head, _)| ranks.contains_key(&head.name.text))
        });
        if term.form == Form::Where && term.operands.len() == 1 {
            term.operands.remove(0)
        } else {
            term
        }
    })
}

/// What is dropped from a program if nothing uses it.
#[derive(Clone, Copy)]
pub(super) enum Pruning {
    Nothing,
    Definitions,
    /// Definitions, and Cid's equations for variables that nothing else mentions.
    Equations,
}

pub(super) fn pruned_of(program: Term, pruning: Pruning) -> Term {
    match pruning {
        Pruning::Nothing => program,
        Pruning::Definitions => pruned(&program),
        Pruning::Equations => pruned(&sliced(program)),
    }
}

fn sliced(mut program: Term) -> Term {
    for item in program.operands.iter_mut() {
        let formals = item.as_definition().map(|(head, _)| head.formals.clone());
        let block = if formals.is_some() { &mut item.operands[0] } else { item };
        if block.form != Form::Block {
            continue;
        }
        let mut mentions = FxHashMap::<Name, usize>::default();
        let names = block.subterms().filter_map(|term| term.form.variable());
        for name in names.chain(formals.iter().flatten().map(|x| &x.text)) {
            *mentions.entry(name.clone()).or_default() += 1;
        }
        // Backwards, since an equation mostly uses those before it.
        block.operands.reverse();
        block.operands.retain(|statement| {
            let is_unused = statement.form == Form::Equation
                && matches!(&statement.operands[0].form, Form::Name(x) if mentions[x] == 1);
            for name in statement.subterms().filter_map(|term| term.form.variable()) {
                mentions.entry(name.clone()).and_modify(|n| *n -= usize::from(is_unused));
            }
            !is_unused
        });
        block.operands.reverse();
    }
    program
}

/// `program` with the definitions of each scope in the order of their first use.
pub(super) fn ordered(program: &Term) -> Term {
    let ranks = ranks(program);
    let rank = |item: &Term| {
        Some(ranks.get(&item.as_definition()?.0.name.text).copied().unwrap_or(usize::MAX))
    };
    rebuilt(program, &mut |mut term| {
        match term.form {
            Form::Where => term.operands.sort_by_key(rank),
            // Cid's main expression goes last.
            Form::Program => term.operands.sort_by_key(|item| (rank(item).is_none(), rank(item))),
            _ => {}
        }
        term
    })
}

/// The order in which a search from the result meets each name. It goes by names alone.
fn ranks(program: &Term) -> FxHashMap<&Name, usize> {
    let mut bodies = FxHashMap::<&Name, Vec<&Term>>::default();
    let mut ranks = FxHashMap::default();
    let mut pending: Vec<&Term> =
        program.operands.iter().filter(|item| item.as_definition().is_none()).collect();
    for (head, body) in program.subterms().filter_map(Term::as_definition) {
        bodies.entry(&head.name.text).or_default().push(body);
    }
    for (head, body) in program.operands.iter().filter_map(Term::as_definition) {
        if head.name.text == "result" {
            ranks.insert(&head.name.text, 0);
            pending.push(body);
        }
    }
    while let Some(term) = pending.pop() {
        if let Some(name) = term.form.variable().filter(|name| !ranks.contains_key(name)) {
            ranks.insert(name, ranks.len());
            pending.extend(bodies.get(name).into_iter().flatten());
        }
        pending
            .extend(term.operands.iter().rev().filter(|operand| operand.as_definition().is_none()));
    }
    ranks
}

/// `program` with a different short name for each variable.
pub(super) fn renamed(program: &Term) -> Term {
    let mut term = program.clone();
    Renaming::default().visit(&mut term);
    term
}

#[derive(Default)]
struct Renaming {
    /// The new names of each old one, innermost last.
    scopes: FxHashMap<Name, Vec<Name>>,
    /// How many names each supply has given.
    used: [usize; 3],
}

#[derive(Clone, Copy)]
enum Supply {
    Function,
    Nullary,
    Formal,
}

impl Renaming {
    fn bind(&mut self, old: &Name, supply: Supply) {
        let letters = ["fghk", "abcd", "xyzuvw"][supply as usize];
        let n = self.used[supply as usize];
        self.used[supply as usize] += 1;
        let new = letters.get(n..=n).map_or_else(|| numbered(&letters[..1], n), Name::from);
        self.scopes.entry(old.clone()).or_default().push(new);
    }

    /// A name that nothing binds is one of Cid's logic variables.
    fn rename(&mut self, name: &mut Name) {
        if self.scopes.get(name).is_none_or(Vec::is_empty) {
            self.bind(name, Supply::Nullary);
        }
        *name = self.scopes[name].last().expect("it has just been bound").clone();
    }

    #[recursive]
    fn visit(&mut self, term: &mut Term) {
        let heads = term.operands.iter().filter_map(|item| Some(item.as_definition()?.0));
        let supply = |nullary| if nullary { Supply::Nullary } else { Supply::Function };
        let mut binders: Vec<_> =
            heads.map(|h| (h.name.text.clone(), supply(h.formals.is_empty()))).collect();
        if let Form::Define(head) = &mut term.form {
            self.rename(&mut head.name.text);
            binders.extend(head.formals.iter().map(|x| (x.text.clone(), Supply::Formal)));
        }
        // Inside an Iswum program it is a name like any other.
        if term.form == Form::Program {
            let is_result = |(name, _): &mut (Name, Supply)| name == "result";
            for (result, _) in binders.extract_if(.., is_result) {
                self.scopes.insert(result.clone(), vec![result]);
            }
        }
        binders.iter().for_each(|(name, supply)| self.bind(name, *supply));
        match &mut term.form {
            Form::Define(head) => head.formals.iter_mut().for_each(|x| self.rename(&mut x.text)),
            Form::Name(name) | Form::Call(name) | Form::For(name) => self.rename(name),
            Form::SwitchedCall(callee) => self.rename(&mut callee.1),
            _ => {}
        }
        term.operands.iter_mut().for_each(|operand| self.visit(operand));
        for (name, _) in &binders {
            self.scopes.get_mut(name).and_then(Vec::pop);
        }
    }
}
