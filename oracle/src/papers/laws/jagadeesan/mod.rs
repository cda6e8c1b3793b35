//! The claims of Jagadeesan, Pingali and Panangaden 1991.
//!
//! Each law takes the transition relation or the denotation that it is about as an argument, so that
//! its test can hand it a faulty one.

mod approximants;
mod confluence;
mod correspondence;
mod equations;
mod monotonicity;
mod operators;
#[cfg(test)]
mod tests;
mod unification;
mod walk;

use super::{HangFilter, Law, Status};
use crate::Program;
use crate::compare::equivalence::meaning;
use crate::evaluate::Budgets;
use crate::generate::Choices;
use educt_semantics::budget::Budget;
use educt_semantics::language::Language;
use walk::take;

fn budget() -> Budget {
    Budgets::campaign().budget.with_fuel(20_000)
}

macro_rules! cite {
    ($place:literal) => {
        concat!("Jagadeesan, Pingali and Panangaden 1991, ", $place)
    };
}

pub(super) fn laws() -> Vec<Law> {
    let law =
        |name, citation, statement, check: fn(&Program, &mut Choices<'_, '_>) -> HangFilter| Law {
            name,
            citation,
            statement,
            status: Status::Holds,
            language: Language::Cid,
            check,
        };
    vec![
        law(
            "1991-theorem-1",
            cite!("Theorem 1"),
            "alias sets reduce in any order to one irreducible environment, which is U's, if no pair is added that a set holds",
            |p, c| unification::theorem_1(take, p, c),
        ),
        Law {
            status: Status::FailsAsPrinted,
            ..law(
                "1991-lemma-1-as-printed",
                cite!("Lemma 1"),
                "two transitions from one configuration meet again after one step each",
                |p, c| confluence::diamond(take, p, c),
            )
        },
        law(
            "1991-confluence",
            cite!("§4.4 and Definition 5"),
            "all interleavings of a small configuration end in the same observations",
            |p, c| confluence::interleavings(take, p, c),
        ),
        law(
            "1991-schedules",
            cite!("§4.5 and Definition 5"),
            "random schedules of a whole program end in the same observations",
            |p, c| confluence::schedules(take, p, c),
        ),
        law(
            "1991-lemma-2",
            cite!("Lemma 2"),
            "each transition but an application lowers the weight",
            |p, c| confluence::lemma_2(take, p, c),
        ),
        law("1991-extensive", cite!("§5.1, Definition 2"), "p ⊑ ℰ⟦e⟧ p", |p, c| {
            operators::extensive(meaning, p, c)
        }),
        law(
            "1991-monotone",
            cite!("§5.1, Definition 2"),
            "if p ⊑ q then ℰ⟦e⟧ p ⊑ ℰ⟦e⟧ q",
            |p, c| operators::monotone(meaning, p, c),
        ),
        law(
            "1991-idempotent",
            cite!("§5.1, Definition 2"),
            "ℰ⟦e⟧ (ℰ⟦e⟧ p) = ℰ⟦e⟧ p",
            |p, c| operators::idempotent(meaning, p, c),
        ),
        law(
            "1991-lemma-4",
            cite!("Lemma 4"),
            "the meaning of two lists of definitions is the limit of ⊥, f(g(⊥)), f(g(f(g(⊥)))), …",
            |p, c| operators::lemma_4(meaning, p, c),
        ),
        law(
            "1991-approximants",
            cite!("§5.3 and Lemma 3"),
            "the meanings under τ⁰(⊥), τ¹(⊥), … rise, and their limit is the least fixpoint of τ",
            |p, c| approximants::law(meaning, p, c),
        ),
        law(
            "1991-operational-monotonicity",
            cite!("§6"),
            "a transition that is enabled in ρ is enabled in any ρ′ that dominates it, and gives at least as much",
            |p, c| monotonicity::operational(take, p, c),
        ),
        law(
            "1991-lemma-5",
            cite!("Lemma 5"),
            "neither a step of ⇝ nor U changes the equations EQ(ρ)",
            |p, c| equations::lemma_5(unification::reductions, take, p, c),
        ),
        law(
            "1991-lemma-6",
            cite!("Lemma 6"),
            "definitions that are added during a computation or after it lead to the same observations",
            |p, c| monotonicity::lemma_6(take, p, c),
        ),
        law(
            "1991-theorem-4",
            cite!("Theorem 4"),
            "each transition preserves the meaning M of the configuration",
            |p, c| correspondence::theorem_4(take, p, c),
        ),
        law(
            "1991-adequacy",
            cite!("Theorem 5"),
            "a computation attains whatever the denotation predicts, for every variable",
            |p, c| correspondence::adequacy(take, p, c),
        ),
        law(
            "1991-theorem-2",
            cite!("Theorem 2"),
            "putting an expression that means less into a context gives less when it runs",
            |p, c| correspondence::theorem_2(meaning, p, c),
        ),
        law(
            "1991-theorem-3",
            cite!("Theorem 3 and Appendix C"),
            "where two denotations differ, the context built from the difference tells them apart",
            |p, c| correspondence::theorem_3(meaning, p, c),
        ),
    ]
}
