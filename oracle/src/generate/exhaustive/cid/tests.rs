//! The enumeration beside brute force, which writes every text over a pool of names, keeps those that
//! are well formed, and only then identifies those that differ by names.

use super::{Symbol, function, index, programs_over, symbols, variable};
use educt_semantics::cid;
use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Term};
use rustc_hash::FxHashSet;

type Sort<'a> = &'a dyn Fn(usize) -> Vec<Term>;

/// Every sequence of terms of these sorts whose sizes add up to `size`.
fn sequences(sorts: &[Sort], size: usize) -> Vec<Vec<Term>> {
    let Some((last, others)) = sorts.split_last() else {
        return vec![Vec::new(); usize::from(size == 0)];
    };
    let mut all = Vec::new();
    for (before, own) in (others.len()..size).map(|before| (before, size - before)) {
        let starts = sequences(others, before);
        for end in if starts.is_empty() { Vec::new() } else { last(own) } {
            all.extend(starts.iter().map(|start| [start.clone(), vec![end.clone()]].concat()));
        }
    }
    all
}

fn nodes(form: &Form, sorts: &[Sort], size: usize) -> Vec<Term> {
    sequences(sorts, size - 1).into_iter().map(|parts| Term::new(form.clone(), parts)).collect()
}

/// The texts in which functions have these numbers of formals.
struct Texts<'a> {
    symbols: &'a [Symbol],
    pool: usize,
    arities: &'a [usize],
}

impl Texts<'_> {
    fn applications(&self, symbols: &[Symbol], size: usize) -> Vec<Term> {
        let calls = self.arities.iter().enumerate().map(|(f, &n)| (Form::Call(function(f)), n));
        let expression: Sort = &|size| self.expressions(size);
        let all = symbols.iter().cloned().chain(calls);
        all.flat_map(|(form, n)| nodes(&form, &vec![expression; n], size)).collect()
    }

    fn expressions(&self, size: usize) -> Vec<Term> {
        let names = (0..self.pool).map(|x| (Form::Name(variable(x)), 0));
        self.applications(&self.symbols.iter().cloned().chain(names).collect::<Vec<_>>(), size)
    }

    fn statements(&self, size: usize) -> Vec<Term> {
        let expression: Sort = &|size| self.expressions(size);
        let statement: Sort = &|size| self.statements(size);
        let left: Sort =
            &|size| [self.expressions(size), nodes(&Form::Select, &[expression; 2], size)].concat();
        let loops = (1..size).flat_map(|n| {
            nodes(
                &Form::For(variable(0)),
                &[vec![expression; 2], vec![statement; n]].concat(),
                size,
            )
        });
        let equations = nodes(&Form::Equation, &[left, expression], size);
        loops.chain(equations).chain(self.applications(&[], size)).collect()
    }

    fn bodies(&self, size: usize) -> Vec<Term> {
        let expression: Sort = &|size| self.expressions(size);
        let statement: Sort = &|size| self.statements(size);
        let blocks = (1..size).flat_map(|n| {
            nodes(&Form::Block, &[vec![statement; n], vec![expression]].concat(), size)
        });
        blocks.chain(self.expressions(size)).collect()
    }

    fn programs(&self, size: usize) -> Vec<Term> {
        let heads = self.arities.iter().map(|arity| 1 + arity).sum();
        let body: Sort = &|size| self.bodies(size);
        let all = sequences(&vec![body; self.arities.len() + 1], size.saturating_sub(heads));
        let item = |(f, mut body)| {
            let formals = self.arities.get(f).map_or(0, |&arity| arity);
            rename(&mut body, &mut (0..formals).map(variable).collect(), &[]);
            if formals == 0 {
                body
            } else {
                Term::define(function(f), (0..formals).map(variable), body)
            }
        };
        let program = |bodies: Vec<Term>| {
            Term::new(Form::Program, bodies.into_iter().enumerate().map(item).collect::<Vec<_>>())
        };
        all.into_iter().map(program).collect()
    }
}

/// Names the variables in the order `seen`, and the `indices` by their depth.
fn rename(term: &mut Term, seen: &mut Vec<Name>, indices: &[Name]) {
    let mut inner = indices.to_vec();
    match &mut term.form {
        Form::For(i) => inner.push(std::mem::replace(i, index(indices.len()))),
        Form::Name(x) if let Some(depth) = indices.iter().rposition(|i| i == x) => {
            *x = index(depth)
        }
        Form::Name(x) => {
            let position = seen.iter().position(|y| y == x).unwrap_or(seen.len());
            seen.extend((position == seen.len()).then(|| x.clone()));
            *x = variable(position);
        }
        _ => {}
    }
    for (position, operand) in term.operands.iter_mut().enumerate() {
        rename(operand, seen, if position < 2 { indices } else { &inner });
    }
}

/// The number of programs of a size below 10, which has room for two functions at most.
fn checked_count(symbols: &[Symbol], size: usize) -> usize {
    let pairs = (1..size).flat_map(|m| (1..size).map(move |n| vec![m, n]));
    let signatures = [Vec::new()].into_iter().chain((1..size).map(|n| vec![n])).chain(pairs);
    let pool = size.saturating_sub(2).max(3);
    let mut by_force: FxHashSet<_> = signatures
        .flat_map(|arities| Texts { symbols, pool, arities: &arities }.programs(size))
        .collect();
    by_force.retain(|program| cid::check(program, &Default::default()).is_ok());
    let enumerated: Vec<_> = programs_over(symbols.to_vec(), size).collect();
    assert_eq!(enumerated.len(), by_force.len(), "size {size}");
    assert!(enumerated.iter().cloned().collect::<FxHashSet<_>>() == by_force, "size {size}");
    enumerated.len()
}

#[test]
fn small_sizes_have_the_programs_that_brute_force_finds() {
    let counts: Vec<_> = (1..=6).map(|size| checked_count(&symbols(), size)).collect();
    assert_eq!(counts[..2], [3, 6]);
}

#[test]
fn without_symbols_brute_force_reaches_loops_and_stores() {
    for (size, form) in [(7, Form::Select), (8, Form::For(index(0)))] {
        checked_count(&[], size);
        assert!(programs_over(Vec::new(), size).any(|p| p.subterms().any(|t| t.form == form)));
    }
}
