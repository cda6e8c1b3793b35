//! Standard forms: without unused declarations, in order of use, and with short names. They go by
//! names alone, and ignore scopes.

use super::edit::edited;
use crate::program::haskell::{Part, bound_by, defined_by, mention, places};
use crate::shrink::edit::rebuilt;
use educt_semantics::haskell::syntax::{Node, Notation, node};
use educt_semantics::names::{Name, numbered};
use educt_semantics::syntax::{Form, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether it is a definition of `main` or `result`.
pub(super) fn is_entry(item: &Term) -> bool {
    defined_by(item).iter().any(|&name| name == "main" || name == "result")
}

/// The names that a declaration defines or describes.
fn subjects(item: &Term) -> Vec<&Name> {
    match node(item) {
        Some((Node::Signature(name) | Node::Fixity(name, _), _)) => vec![name],
        _ => defined_by(item),
    }
}

/// The order in which a search from `main` meets each name.
fn ranks(program: &Term) -> FxHashMap<&Name, usize> {
    let mut declarations = FxHashMap::<&Name, Vec<&Term>>::default();
    for item in program.subterms() {
        subjects(item).into_iter().for_each(|x| declarations.entry(x).or_default().push(item));
    }
    let (mut ranks, mut visited) = (FxHashMap::default(), FxHashSet::default());
    let mut pending: Vec<_> = program.operands.iter().filter(|item| is_entry(item)).collect();
    while let Some(term) = pending.pop() {
        if !visited.insert(std::ptr::from_ref(term)) {
            continue;
        }
        let own = if is_entry(term) { defined_by(term) } else { Vec::new() };
        for name in own.into_iter().chain(mention(term)) {
            if !ranks.contains_key(name) {
                ranks.insert(name, ranks.len());
                pending.extend(declarations.get(name).into_iter().flatten());
            }
        }
        pending.extend(
            term.operands.iter().rev().filter(|item| subjects(item).is_empty() || is_strict(item)),
        );
    }
    ranks
}

/// Whether it is a binding with a bang, which matters even if nothing uses it.
fn is_strict(item: &Term) -> bool {
    matches!(node(item), Some((Node::Bind, [p, _])) if matches!(node(p), Some((Node::Bang, _))))
}

/// `program` without the declarations that `main` does not mention, directly or not.
pub(in crate::shrink) fn pruned(program: &Term) -> Term {
    let (ranks, all) = (ranks(program), places(program));
    let mut kept = edited(program, &|i, term| {
        let (item, names) = (all[i].0, subjects(all[i].0));
        let is_used = names.is_empty() || names.iter().any(|x| ranks.contains_key(x));
        (is_used || is_strict(item)).then_some(term)
    });
    let is_bang = |&(term, part): &(&Term, Part)| {
        part == Part::Pattern && matches!(node(term), Some((Node::Bang, _)))
    };
    if !places(&kept).iter().any(is_bang) {
        kept.operands.retain(
            |item| !matches!(node(item), Some((Node::Extension(x), _)) if x == "BangPatterns"),
        );
    }
    kept
}

/// The same for programs that differ only in their names and the order of their declarations.
pub(in crate::shrink) fn canonical(program: &Term) -> Term {
    let ranks = ranks(program);
    let rank = |item: &Term| {
        let first = subjects(item).into_iter().filter_map(|x| ranks.get(x)).min().copied();
        let kind = match node(item) {
            Some((Node::Extension(_) | Node::Import { .. }, _)) => 0,
            Some((Node::Data(_) | Node::Synonym(_) | Node::Fixity(..), _)) => 1,
            _ => 2,
        };
        // `main` comes last, and a signature before its clauses.
        (kind, std::cmp::Reverse(first), !matches!(node(item), Some((Node::Signature(_), _))))
    };
    let ordered = rebuilt(program, &mut |mut term| {
        match node(&term) {
            None => term.operands.sort_by_cached_key(rank),
            Some((Node::Let | Node::Where, [_, ..])) => term.operands[1..].sort_by_cached_key(rank),
            _ => {}
        }
        term
    });
    renamed(&ordered)
}

/// No name of the Prelude is a letter, or a letter and digits.
fn renamed(program: &Term) -> Term {
    const SUPPLIES: [&str; 6] = ["fghk", "abcd", "xyzuvw", "TUV", "ABCD", "pqrs"];
    let (mut used, mut names) = ([0; SUPPLIES.len()], FxHashMap::<&Name, Name>::default());
    for term in program.subterms() {
        let (supply, old) = match node(term) {
            Some((Node::Clause(_), [_]) | (Node::Bind, _)) => (1, defined_by(term)),
            Some((Node::Clause(_), _)) => (0, defined_by(term)),
            Some((Node::Data(head), _)) => (3, vec![&head.name]),
            Some((Node::Constructor(name, _), _)) => (4, vec![name]),
            Some((Node::Field(Some(label)), _)) => (5, vec![label]),
            _ => (0, Vec::new()),
        };
        let is_row = !matches!(node(term), None | Some((Node::Let | Node::Where, _)));
        let formals = if is_row { bound_by(term) } else { Vec::new() };
        for (supply, old) in
            old.into_iter().map(|x| (supply, x)).chain(formals.into_iter().map(|x| (2, x)))
        {
            let is_fixed =
                matches!(old.as_str(), "main" | "result") || old.starts_with([':', '(', '[']);
            if !is_fixed && !names.contains_key(old) {
                let (letters, n) = (SUPPLIES[supply], used[supply]);
                used[supply] += 1;
                names.insert(
                    old,
                    letters.get(n..=n).map_or_else(|| numbered(&letters[..1], n), Name::from),
                );
            }
        }
    }
    let all = places(program);
    edited(program, &|i, mut term| {
        use Node::*;
        let Form::Haskell(form) = &mut term.form else { return Some(term) };
        let name = match form {
            // A type variable is no variable.
            Var(_) if all[i].1 == Part::Type => return Some(term),
            Var(x) | Con(x) | Infix(x) | LeftSection(x) | RightSection(x) | As(x) | Assign(x) => x,
            Clause(x) | Signature(x) | Fixity(x, _) | Constructor(x, _) | Field(Some(x)) => x,
            Data(head) => &mut head.name,
            _ => return Some(term),
        };
        *name = names.get(name).unwrap_or(name).clone();
        Some(term)
    })
}

/// How exotic a form is.
pub(in crate::shrink) fn weight(form: &Node) -> u64 {
    match form {
        Node::Wildcard => 0,
        Node::Integer(n) => crate::shrink::measure::weight(&Form::Const(n.clone().into())),
        Node::Infix(name) | Node::Con(name) if name == "+" || name == "Int" => 1,
        Node::Var(name) if name == "undefined" => 8,
        Node::Text(codes) => 4 + codes.len() as u64,
        Node::Data(head) => (head.deriving.len() + head.parameters.len()) as u64,
        Node::Bind | Node::Constructor(_, Notation::Record) => 3,
        _ => 2,
    }
}
