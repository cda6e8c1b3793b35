//! Many edits of one kind together, by delta debugging.

use super::edit::{self, Column, edited, integer, is_optional, mended, variable};
use super::studied;
use crate::program::haskell::{Part, places};
use crate::shrink::search::Search;
use educt_semantics::haskell::syntax::{Node, node};
use educt_semantics::syntax::Term;
use rustc_hash::{FxHashMap, FxHashSet};

/// Those that remove the most come first.
pub(super) const ALL: &[fn(&mut Search<'_>)] =
    &[printed, unreached, numbers, constants, items, columns, links];

/// Searches among `edits`, each a place and what becomes of the node there.
fn try_all(
    search: &mut Search<'_>,
    program: &Term,
    sites: &[usize],
    edit: impl Fn(usize, Term) -> Option<Term> + Sync,
) {
    search.remove(sites.len(), |gone| {
        let chosen: FxHashSet<_> =
            sites.iter().zip(gone).filter(|(_, gone)| **gone).map(|(&i, _)| i).collect();
        let after = edited(program, &|i, term| {
            if chosen.contains(&i) { edit(i, term) } else { Some(term) }
        });
        mended(program, after, &integer(0))
    });
}

/// One part of a tuple that `main` prints, in place of the whole.
fn printed(search: &mut Search<'_>) {
    let best = search.best();
    let program = best.syntax();
    let main = program.operands.iter().filter(|item| super::normal::is_entry(item));
    let tuple = main.flat_map(Term::subterms).find_map(|term| match node(term)? {
        (Node::Typed, [e, t]) if matches!(node(e), Some((Node::Tuple, _))) => Some((e, t)),
        _ => None,
    });
    let parts = tuple.into_iter().flat_map(|(e, t)| e.operands.iter().zip(t.operands.iter()));
    let mut parts: Vec<_> = parts.map(|(e, t)| Node::Typed.of([e.clone(), t.clone()])).collect();
    parts.sort_by_key(Term::size);
    search.first_cut(parts.len(), parts.iter().map(|e| ((), super::steps::printing(program, e))));
}

/// Alternatives that are never taken go, and other code that never runs becomes `undefined`.
fn unreached(search: &mut Search<'_>) {
    let (program, Some(demand)) = &studied(search) else { return };
    let all = places(program);
    let (mut sites, mut next) = (Vec::new(), 0);
    while let Some(&(term, part)) = all.get(next) {
        let is_site = match node(term) {
            Some((Node::Alternative | Node::Clause(_), [_, _, ..])) => true,
            _ => part == Part::Expression && !term.operands.is_empty(),
        };
        if is_site && !term.subterms().any(|inner| demand.is_evaluated(inner.span)) {
            sites.push(next);
            next += term.size();
        } else {
            next += 1;
        }
    }
    try_all(search, program, &sites, |i, _| {
        (all[i].1 == Part::Expression).then(|| variable("undefined"))
    });
}

/// Expressions give way to their values. An inner one comes before those around it.
fn constants(search: &mut Search<'_>) {
    let (program, Some(demand)) = &studied(search) else { return };
    let all = places(program);
    let value = |i: usize| demand.constant(all[i].0.span).filter(|&value| value != all[i].0);
    let mut sites: Vec<_> =
        (0..all.len()).filter(|&i| all[i].1 == Part::Expression && value(i).is_some()).collect();
    sites.sort_by_cached_key(|&i| std::cmp::Reverse((all[i].0.span.end, std::cmp::Reverse(i))));
    try_all(search, program, &sites, |i, _| value(i).cloned());
}

/// Declarations, constructors, alternatives, guards, qualifiers and elements.
fn items(search: &mut Search<'_>) {
    let best = search.best();
    let all = places(best.syntax());
    let holders = all.iter().filter(|(term, part)| {
        *part != Part::Type || matches!(node(term), Some((Node::Data(_), _)))
    });
    let optional = holders.flat_map(|(term, _)| {
        (0..term.operands.len())
            .filter(|&i| is_optional(term, i))
            .map(|i| std::ptr::from_ref(&term.operands[i]))
    });
    let optional: FxHashSet<_> = optional.collect();
    let is_site = |&i: &usize| {
        optional.contains(&std::ptr::from_ref(all[i].0)) && !super::normal::is_entry(all[i].0)
    };
    let sites: Vec<_> = (0..all.len()).filter(is_site).collect();
    try_all(search, best.syntax(), &sites, |_, _| None);
}

fn columns(search: &mut Search<'_>) {
    let best = search.best();
    let all: Vec<_> = declared_columns(best.syntax());
    search.remove(all.len(), |gone| {
        let gone = all.iter().zip(gone).filter(|(_, gone)| **gone).map(|(column, _)| column);
        edit::without_columns(best.syntax(), &gone.collect())
    });
}

pub(super) fn declared_columns(program: &Term) -> Vec<Column> {
    let mut seen = FxHashSet::default();
    let declared = program.subterms().flat_map(|term| {
        let count = match node(term) {
            Some((Node::Clause(_), [patterns @ .., _])) => patterns.len(),
            Some((Node::Constructor(..) | Node::Tuple, parts)) => parts.len(),
            _ => 0,
        };
        edit::columns(term)
            .into_iter()
            .flat_map(move |(name, _)| (0..count).map(move |i| (name.clone(), i)))
    });
    declared.filter(|column| seen.insert(column.clone())).collect()
}

/// Takes links out of chains of operators, and levels out of nests.
fn links(search: &mut Search<'_>) {
    let best = search.best();
    let all = places(best.syntax());
    let heir = |i: usize| {
        let (term, part) = all[i];
        let largest =
            (0..term.operands.len()).max_by_key(|&j| term.operands[j].subterms().take(64).count());
        match node(term).filter(|_| part == Part::Expression)?.0 {
            Node::Infix(op) if matches!(op.as_str(), "+" | "-" | "*" | "seq") => largest,
            Node::Case | Node::If => largest.filter(|&j| j > 0),
            Node::Let | Node::Typed => Some(0),
            _ => None,
        }
    };
    let heirs: FxHashMap<_, _> = (0..all.len()).filter_map(|i| Some((i, heir(i)?))).collect();
    let sites: Vec<_> = (0..all.len()).filter(|i| heirs.contains_key(i)).collect();
    try_all(search, best.syntax(), &sites, |i, mut term| {
        let mut heir = term.operands.remove(heirs[&i]);
        if matches!(node(&heir), Some((Node::Alternative, _))) {
            heir = heir.operands.remove(1);
        }
        Some(super::steps::as_expression(&heir))
    });
}

/// Each large number comes down to the least that fails, with its equals.
fn numbers(search: &mut Search<'_>) {
    const MOST: usize = 4;
    let number = |term: &Term| match node(term)?.0 {
        Node::Integer(n) if *n > 9.into() => Some(n.clone()),
        _ => None,
    };
    let all =
        std::collections::BTreeSet::from_iter(search.best().syntax().subterms().filter_map(number));
    for n in all.into_iter().rev().take(MOST) {
        let best = search.best();
        search.least(n.clone(), |less| {
            let is_it = |term: &Term| number(term).as_ref() == Some(&n);
            edited(best.syntax(), &|_, term| {
                Some(if is_it(&term) { Node::Integer(less.clone()).of([]) } else { term })
            })
        });
    }
}
