//! The edits that are tried at one node.

use super::cuts::declared_columns;
use super::edit::{self, constructor, edited, integer, is_optional, mended, variable};
use super::normal::{is_entry, pruned};
use crate::program::haskell::{Part, bound_by, mention, places};
use crate::shrink::edit::{rebuilt, without_operand};
use crate::shrink::steps::{Reach, SMALL};
use educt_semantics::haskell::syntax::{Node, Notation, node};
use educt_semantics::names::Name;
use educt_semantics::syntax::Term;

/// Of more operands or names than this, only the first are tried.
const WIDE: usize = 16;

/// Whole programs that differ from `program` at the node `place`. Some are ill-typed or no smaller.
pub(in crate::shrink) fn at(program: &Term, place: usize, reach: Reach) -> Vec<Term> {
    let all = places(program);
    let Some(&(term, part)) = all.get(place) else { return Vec::new() };
    let thorough = reach == Reach::Thorough && all.len() <= SMALL;
    let optional = (0..term.operands.len()).filter(|&i| is_optional(term, i));
    let mut edits = match part {
        Part::Expression => expressions(program, term, thorough),
        Part::Pattern => {
            [Node::Wildcard.of([])].into_iter().chain(term.operands.iter().cloned()).collect()
        }
        Part::Type if thorough => types(term),
        _ => frames(term),
    };
    edits.extend(optional.take(WIDE).map(|i| without_operand(term, i)));
    let fillers = [integer(0), variable("undefined")];
    let fillers = &fillers[..1 + usize::from(thorough)];
    let put =
        |edit: &Term| edited(program, &|i, old| Some(if i == place { edit.clone() } else { old }));
    let mut programs = Vec::new();
    if part == Part::Expression && !term.operands.is_empty() {
        programs
            .extend(fillers.iter().map(|filler| mended(program, printing(program, term), filler)));
    }
    for after in edits.iter().map(put) {
        programs.extend(fillers.iter().map(|filler| mended(program, after.clone(), filler)));
    }
    if place == 0 && thorough {
        let without = |column| edit::without_columns(program, &[&column].into_iter().collect());
        programs.extend(declared_columns(program).into_iter().map(without));
    }
    programs.extend(monomorphic(program, term));
    programs.dedup();
    programs.iter().map(pruned).collect()
}

/// `program`, with `e` as what it prints.
pub(super) fn printing(program: &Term, e: &Term) -> Term {
    let mut program = program.clone();
    for item in program.operands.iter_mut().filter(|item| is_entry(item)) {
        let is_main = matches!(node(item), Some((Node::Clause(name), _)) if name == "main");
        if let Some(body) = item.operands.last_mut() {
            *body =
                if is_main { Node::Apply.of([variable("print"), e.clone()]) } else { e.clone() };
        }
    }
    program
}

/// A right side as an expression. Of guards it takes the last.
pub(super) fn as_expression(right: &Term) -> Term {
    match node(right) {
        Some((Node::Where, [body, locals @ ..])) => {
            Node::Let.of([&[as_expression(body)], locals].concat())
        }
        Some((Node::Guards, [.., last])) => last.operands[0].clone(),
        _ => right.clone(),
    }
}

fn expressions(program: &Term, e: &Term, thorough: bool) -> Vec<Term> {
    let mut edits = vec![integer(0)];
    let inner = places_within(e, if thorough { usize::MAX } else { 1 });
    edits.extend(inner.into_iter().take(4 * WIDE).cloned());
    edits.extend(reductions(program, e));
    edits.push(variable("undefined"));
    if !thorough {
        return edits;
    }
    edits.extend([integer(1), integer(2), Node::List.of([]), variable("id")]);
    edits.extend(["False", "True", "()", "Nothing"].map(constructor));
    let names = program.subterms().flat_map(bound_by).filter(|&x| x != "main").take(WIDE);
    edits.extend(
        names.map(|x| if x.starts_with(char::is_uppercase) { constructor(x) } else { variable(x) }),
    );
    match node(e) {
        Some((Node::Apply | Node::Tuple, parts)) => {
            edits.extend((0..parts.len()).map(|i| without_operand(e, i)))
        }
        Some((Node::Lambda, [patterns @ .., _])) => {
            edits.extend((0..patterns.len()).map(|i| without_operand(e, i)))
        }
        Some((Node::Infix(_), parts)) => edits.push(Node::Infix("+".into()).of(parts.to_vec())),
        Some((Node::Text(codes), _)) if !codes.is_empty() => {
            edits.push(Node::Text(codes[1..].into()).of([]))
        }
        Some((Node::Integer(n), _)) if *n > 3.into() => {
            edits.extend(
                [crate::shrink::halving::half(n), n - &1.into()].map(|n| Node::Integer(n).of([])),
            );
        }
        _ => {}
    }
    edits
}

/// The expressions inside `e`, down to `depth` expressions deep, the outer ones first.
fn places_within(e: &Term, depth: usize) -> Vec<&Term> {
    let (mut found, mut pending) =
        (Vec::new(), std::collections::VecDeque::from([(e, Part::Expression, 0)]));
    while let Some((term, part, level)) = pending.pop_front() {
        for (i, operand) in term.operands.iter().enumerate() {
            match part.of_operand(term, i) {
                Part::Expression => {
                    found.push(operand);
                    pending.extend((level + 1 < depth).then_some((
                        operand,
                        Part::Expression,
                        level + 1,
                    )));
                }
                Part::Frame => pending.push_back((operand, Part::Frame, level)),
                _ => {}
            }
        }
    }
    found
}

/// What `e` becomes when a definition is put in its place, or a match is made.
fn reductions(program: &Term, e: &Term) -> Vec<Term> {
    let (f, arguments) = match node(e) {
        Some((Node::Apply, [f, arguments @ ..])) => (f, arguments),
        Some((Node::Case, [subject, alternatives @ ..])) => {
            let subject = std::slice::from_ref(subject);
            return alternatives
                .iter()
                .take(WIDE)
                .filter_map(|row| reduced(&row.operands, subject))
                .collect();
        }
        Some((Node::Let, [body, bind]))
            if let Some((Node::Bind, [pattern, value])) = node(bind) =>
        {
            return Vec::from_iter(reduced(
                &[pattern.clone(), body.clone()],
                &[as_expression(value)],
            ));
        }
        _ => (e, &[][..]),
    };
    match node(f) {
        Some((Node::Lambda, row)) => Vec::from_iter(reduced(row, arguments)),
        Some((Node::Var(name), _)) => {
            let rows = program
                .subterms()
                .filter(|t| matches!(node(t), Some((Node::Clause(x), _)) if x == name));
            rows.take(WIDE).filter_map(|row| reduced(&row.operands, arguments)).collect()
        }
        _ => Vec::new(),
    }
}

/// The right side of a row, for these arguments. A capture only makes a candidate that is refused.
fn reduced(row: &[Term], arguments: &[Term]) -> Option<Term> {
    let (right, patterns) = row.split_last()?;
    let mut bindings = Vec::new();
    patterns.iter().zip(arguments).for_each(|(pattern, e)| bind(pattern, e, &mut bindings));
    let body = rebuilt(&as_expression(right), &mut |term| match node(&term) {
        Some((Node::Var(x), _)) if let Some((_, e)) = bindings.iter().find(|(y, _)| x == *y) => {
            Term::clone(e)
        }
        _ => term,
    });
    Some(match arguments.get(patterns.len()..) {
        Some(later) => Node::Apply.of([&[body], later].concat()),
        None => Node::Lambda.of([&patterns[arguments.len()..], &[body]].concat()),
    })
}

/// Binds as many of the pattern's variables as the text of `e` shows.
#[recursive::recursive]
fn bind<'t>(pattern: &'t Term, e: &'t Term, bindings: &mut Vec<(&'t Name, &'t Term)>) {
    match node(pattern) {
        Some((Node::Var(x), _)) => bindings.push((x, e)),
        Some((Node::As(x), [p])) => {
            bindings.push((x, e));
            bind(p, e, bindings);
        }
        Some((Node::Lazy | Node::Bang, [p])) => bind(p, e, bindings),
        Some((_, parts)) if pattern.form == e.form => {
            parts.iter().zip(e.operands.iter()).for_each(|(p, e)| bind(p, e, bindings));
        }
        _ => {}
    }
}

fn frames(term: &Term) -> Vec<Term> {
    match node(term) {
        Some((Node::Guards, guards)) => {
            guards.iter().take(WIDE).map(|guard| guard.operands[0].clone()).collect()
        }
        Some((Node::Bind, [pattern, right])) => {
            let defining = |x: &Name| Node::Clause(x.clone()).of([right.clone()]);
            crate::program::haskell::binders(pattern).take(WIDE).map(defining).collect()
        }
        Some((Node::Generator, [_, e])) => vec![e.clone()],
        _ => Vec::new(),
    }
}

fn types(term: &Term) -> Vec<Term> {
    match node(term) {
        Some((Node::Data(head), constructors)) => {
            let without = |i| {
                let mut head = head.clone();
                head.deriving.remove(i);
                Node::Data(head).of(constructors.to_vec())
            };
            (0..head.deriving.len()).rev().map(without).collect()
        }
        Some((Node::Constructor(name, Notation::Record), fields)) => {
            let unlabelled =
                fields.iter().map(|field| Node::Field(None).of(field.operands.clone()));
            vec![Node::Constructor(name.clone(), Notation::Prefix).of(Vec::from_iter(unlabelled))]
        }
        Some((
            Node::Constructor(..)
            | Node::Field(_)
            | Node::Signature(_)
            | Node::Synonym(_)
            | Node::Import { .. },
            _,
        ))
        | None => Vec::new(),
        Some((_, parts)) => [constructor("Int")].into_iter().chain(parts.iter().cloned()).collect(),
    }
}

/// `program` with `Int` for each parameter of the data type that `term` declares.
fn monomorphic(program: &Term, term: &Term) -> Option<Term> {
    let (Node::Data(head), _) = node(term)? else { return None };
    let plain = |inner: Term| match node(&inner) {
        Some((Node::Var(_), _)) => constructor("Int"),
        _ => inner,
    };
    let mut bare = head.clone();
    bare.parameters.clear();
    let all = places(program);
    (!head.parameters.is_empty()).then(|| {
        edited(program, &|i, inner| {
            Some(match node(&inner) {
                Some((Node::Data(other), _)) if other == head => {
                    Node::Data(bare.clone()).of(rebuilt(&inner, &mut { plain }).operands)
                }
                Some((Node::Apply, [t, ..]))
                    if all[i].1 == Part::Type && mention(t) == Some(&head.name) =>
                {
                    t.clone()
                }
                _ => inner,
            })
        })
    })
}
