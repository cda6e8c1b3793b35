//! Intensional programs from text, for the tests of the optimiser and the engine.

use crate::translate::intensionalise::{Numbering, translate};
use crate::translate::yaghi::to_flo;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::language::Language;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::syntax::{Term, parse};
use educt_semantics::{flo, il, iswum, nvil};

fn term(text: &str, language: Language) -> Term {
    parse(text, language, &Limits::default()).unwrap_or_else(|error| panic!("{error} in {text}"))
}

/// FL or NVIL, as NVIL.
pub(crate) fn nvil(text: &str) -> nvil::Program {
    let source =
        il::check(&term(text, Language::Il), Language::Il, Strictness::Lenient, &Limits::default());
    translate(&source.unwrap(), Numbering::DistinctCalls).target
}

pub(crate) fn de(text: &str) -> flo::Program {
    flo::check(&term(text, Language::De)).unwrap()
}

/// Iswum, as DE.
pub(crate) fn iswum(text: &str) -> flo::Program {
    to_flo(
        &iswum::check(&term(text, Language::Iswum), Strictness::Lenient, &Limits::default())
            .unwrap(),
    )
    .target
}

pub(crate) fn meter() -> Meter {
    Meter::new(Budget::default())
}

/// `line(1)`, …, `line(n)`.
pub(crate) fn lines(n: usize, line: impl Fn(usize) -> String) -> String {
    (1..=n).map(|i| line(i) + "\n").collect()
}
