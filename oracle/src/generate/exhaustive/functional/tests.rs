//! The enumeration beside brute force: every tree over a few names, with no regard for scopes or
//! types, less those that the language's check refuses.

use super::{programs, symbols};
use crate::Program;
use educt_semantics::language::Language::{self, De, Fl, Il, Iswum, Nvil};
use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Term};
use std::collections::BTreeSet;

struct Trees {
    language: Language,
    names: Vec<Name>,
}

impl Trees {
    fn expressions(&self, size: usize) -> Vec<Term> {
        let lists = sequences(size - 1, &|n| self.expressions(n));
        let mut trees = Vec::new();
        for operands in lists {
            let symbols = symbols(self.language).into_iter().filter(|(_, n)| *n == operands.len());
            trees.extend(symbols.map(|(form, _)| Term::new(form, operands.clone())));
            trees.extend(self.names.iter().map(|f| Term::call(f.clone(), operands.clone())));
        }
        trees
    }

    fn clauses(&self, size: usize) -> Vec<Term> {
        let mut trees = Vec::new();
        for subject_size in 1..size.saturating_sub(2) {
            let lists = sequences(size - 1 - subject_size, &|n| self.definitions(n));
            let subjects = [self.expressions(subject_size), self.clauses(subject_size)].concat();
            trees.extend(joined(&subjects, &lists).map(|parts| Term::new(Form::Where, parts)));
        }
        trees
    }

    fn definitions(&self, size: usize) -> Vec<Term> {
        let mut trees = Vec::new();
        for arity in 0..size.saturating_sub(1) {
            let mut bodies = self.expressions(size - 1 - arity);
            if self.language == Iswum && arity > 0 {
                bodies.extend(self.clauses(size - 1 - arity));
            }
            let one_name = |n| if n == 1 { self.names.clone() } else { Vec::new() };
            for head in sequences(1 + arity, &one_name) {
                let define =
                    |body: &Term| Term::define(head[0].clone(), head[1..].to_vec(), body.clone());
                trees.extend(bodies.iter().map(define));
            }
        }
        trees
    }

    fn programs(&self, size: usize) -> Vec<Term> {
        // With no definitions, no name is bound.
        let nameless = Self { language: self.language, names: Vec::new() };
        if self.language == Iswum {
            let mains = nameless.expressions(size).into_iter().chain(self.clauses(size));
            return mains.map(|main| Term::new(Form::Program, [main])).collect();
        }
        let with_result = |body_size| {
            let alone = body_size + 1 == size && self.language != De;
            let bodies = if alone { &nameless } else { self }.expressions(body_size);
            let results: Vec<_> =
                bodies.into_iter().map(|e| Term::define("result", [], e)).collect();
            let rest = sequences(size - 1 - body_size, &|n| self.definitions(n));
            joined(&results, &rest).map(|items| Term::new(Form::Program, items)).collect::<Vec<_>>()
        };
        (1..size).filter(|body_size| body_size + 2 != size).flat_map(with_result).collect()
    }
}

/// Every sequence of items whose sizes add up to `size`.
fn sequences<T: Clone>(size: usize, items: &dyn Fn(usize) -> Vec<T>) -> Vec<Vec<T>> {
    let starting = |n| joined(&items(n), &sequences(size - n, items)).collect::<Vec<_>>();
    if size == 0 { vec![Vec::new()] } else { (1..=size).flat_map(starting).collect() }
}

fn joined<T: Clone>(heads: &[T], tails: &[Vec<T>]) -> impl Iterator<Item = Vec<T>> {
    heads
        .iter()
        .flat_map(|head| tails.iter().map(|tail| [std::slice::from_ref(head), tail].concat()))
}

/// The checked tree, whose variables are numbered by where they are bound and have no names.
fn nameless(term: Term, language: Language) -> Option<String> {
    let program = Program::closed(term, language).ok()?;
    Some(match language {
        Iswum => format!("{:?}", program.iswum()?.main()),
        De => format!("{:?}", program.de()?.bodies),
        _ => format!("{:?}", program.il()?.definitions()),
    })
}

#[track_caller]
fn agrees_with_brute_force(language: Language, names: &[&str], largest: usize) {
    let trees = Trees { language, names: names.iter().map(|&name| name.into()).collect() };
    for size in 1..=largest {
        let brute = trees.programs(size).into_iter().filter_map(|term| nameless(term, language));
        let mut ours: Vec<_> =
            programs(language, size).map(|term| nameless(term, language).unwrap()).collect();
        ours.sort();
        let brute = Vec::from_iter(BTreeSet::from_iter(brute));
        assert_eq!(ours.len(), brute.len(), "{language} at size {size}");
        assert!(ours == brute, "{language} at size {size}");
    }
}

#[test]
fn fl_has_each_program_once() {
    agrees_with_brute_force(Fl, &["a", "b", "c", "d"], 7);
}

#[test]
fn iswum_has_each_program_once() {
    agrees_with_brute_force(Iswum, &["a", "b", "c", "d"], 7);
}

#[test]
fn the_intensional_languages_have_each_program_once() {
    agrees_with_brute_force(Il, &["a", "b"], 6);
    agrees_with_brute_force(Nvil, &["a"], 5);
    agrees_with_brute_force(De, &["a", "result"], 5);
}
