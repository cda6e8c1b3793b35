//! Edits that leave a well-formed tree behind them.

use crate::program::haskell::{Part, bound_by, mention, mentions};
use educt_semantics::haskell::syntax::{Node, Notation, node};
use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Term};
use recursive::recursive;
use rustc_hash::FxHashSet;

pub(super) fn variable(name: &str) -> Term {
    Node::Var(name.into()).of([])
}

pub(super) fn constructor(name: &str) -> Term {
    Node::Con(name.into()).of([])
}

pub(super) fn integer(n: i64) -> Term {
    Node::Integer(n.into()).of([])
}

/// A copy of `program` in which `edit` has changed or removed each node, operands first. It is given
/// the node's place in the order of [`Term::subterms`].
pub(super) fn edited(program: &Term, edit: &dyn Fn(usize, Term) -> Option<Term>) -> Term {
    #[recursive]
    fn copy(
        term: &Term,
        next: &mut usize,
        edit: &dyn Fn(usize, Term) -> Option<Term>,
    ) -> Option<Term> {
        let place = std::mem::replace(next, *next + 1);
        let operands: Vec<_> = term.operands.iter().filter_map(|t| copy(t, next, edit)).collect();
        repaired(edit(place, Term::new(term.form.clone(), operands))?)
    }
    copy(program, &mut 0, edit).unwrap_or_else(|| program.clone())
}

/// What a form comes to when it has lost operands.
fn repaired(mut term: Term) -> Option<Term> {
    use Node::*;
    Some(match node(&term) {
        Some((Apply | Tuple | Let | Where | Lambda | Case, [_])) => term.operands.remove(0),
        Some((Apply, [f, rest @ ..])) if f.form == term.form => {
            Apply.of([&f.operands[..], rest].concat())
        }
        Some((Tuple, [])) => constructor("()"),
        Some((Comprehension, [_])) => List.of(term.operands),
        Some((Guarded, [e])) => Guarded.of([e.clone(), constructor("True")]),
        Some((Guards, [])) => variable("undefined"),
        Some((Locals | Data(_), [])) => return None,
        Some((Constructor(name, Notation::Infix), [] | [_])) => {
            Constructor(name.clone(), Notation::Prefix).of(term.operands)
        }
        _ => term,
    })
}

/// `after`, with `filler` for each use of a name that `before` binds and it does not.
pub(super) fn mended(before: &Term, after: Term, filler: &Term) -> Term {
    let kept: FxHashSet<_> = after.subterms().flat_map(bound_by).collect();
    let lost: FxHashSet<_> =
        before.subterms().flat_map(bound_by).filter(|x| !kept.contains(x)).collect();
    let is_lost = |term: &Term| mention(term).is_some_and(|x| lost.contains(x));
    let is_typed = |x: &&Name| lost.contains(x) && x.starts_with(char::is_uppercase);
    let places = crate::program::haskell::places(&after);
    edited(&after, &|place, term| {
        let (old, part) = places[place];
        match node(old) {
            Some((Node::Signature(x) | Node::Fixity(x, _) | Node::Assign(x), _))
                if lost.contains(x) =>
            {
                None
            }
            Some((Node::Clause(_) | Node::Alternative, [patterns @ .., _]))
                if patterns.iter().flat_map(mentions).any(|x| is_typed(&x)) =>
            {
                None
            }
            Some((Node::Apply | Node::Record, [f, ..]))
                if is_lost(f) && part == Part::Expression =>
            {
                Some(filler.clone())
            }
            _ if is_lost(old) && part == Part::Expression => Some(filler.clone()),
            _ => Some(term),
        }
    })
}

/// An argument of a function, a field of a constructor, or a part of each tuple of one size.
pub(super) type Column = (Name, usize);

/// What `term` has columns of, and the operand that is its first.
pub(super) fn columns(term: &Term) -> Option<(Name, usize)> {
    match node(term)? {
        (Node::Clause(name) | Node::Constructor(name, _), _) => Some((name.clone(), 0)),
        (Node::Apply, [f, ..]) if f.operands.is_empty() => Some((mention(f)?.clone(), 1)),
        (Node::Tuple, parts) => Some((parts.len().to_string().into(), 0)),
        _ => None,
    }
}

/// `program` without these columns, wherever they are declared, matched or given.
pub(super) fn without_columns(program: &Term, gone: &FxHashSet<&Column>) -> Term {
    let after = edited(program, &|_, mut term| {
        if let Form::Haskell(Node::Signature(name)) = &term.form {
            term.operands[0] =
                without_parameters(&term.operands[0], 0, &|i| gone.contains(&(name.clone(), i)));
        } else if let Some((name, first)) = columns(&term) {
            let body =
                matches!(node(&term), Some((Node::Clause(_), _))).then(|| term.operands.len() - 1);
            let mut places = 0usize..;
            term.operands.retain(|_| {
                let column =
                    places.next().filter(|&i| Some(i) != body).and_then(|i| i.checked_sub(first));
                column.is_none_or(|i| !gone.contains(&(name.clone(), i)))
            });
        }
        Some(term)
    });
    mended(program, after, &integer(0))
}

#[recursive]
fn without_parameters(t: &Term, i: usize, is_gone: &dyn Fn(usize) -> bool) -> Term {
    let Some((arrow @ Node::Infix(_), [a, b])) = node(t) else { return t.clone() };
    let rest = without_parameters(b, i + 1, is_gone);
    if is_gone(i) { rest } else { arrow.clone().of([a.clone(), rest]) }
}

/// Whether the operand number `i` of `term` can go without the rest changing places.
pub(super) fn is_optional(term: &Term, i: usize) -> bool {
    use Node::*;
    match node(term) {
        None => !matches!(node(&term.operands[i]), Some((Extension(_), _))),
        Some((List | Guards | Locals | Data(_), _)) => true,
        Some((Let | Where | Case | Guarded | Comprehension | Record | Signature(_), _)) => i > 0,
        _ => false,
    }
}
