//! The named rules that each evaluator should exercise. A report lists those that never fired, and
//! without this table it would miss a family of which none did.

use educt_semantics::cid::{closure, operational};
use educt_semantics::coverage::{Family, Rule};
use educt_semantics::language::Language::{self, *};
use educt_semantics::{cid, direct, fl, flo, haskell, il, iswum, nvil};
use educt_transform::educe::{eduction, rewrite};
use educt_transform::translate::{embed, generalised, intensionalise, yaghi};
use educt_transform::{cid_machine, engine, optimise};

pub(super) fn families(evaluator: &str, language: Language) -> Vec<&'static Family> {
    match (evaluator, language) {
        ("denotational", Fl) => vec![fl::denotational::Clause::family()],
        ("denotational", Nvil) => vec![nvil::Equation::family()],
        ("synchronic", Fl) => {
            vec![il::synchronic::Clause::family(), intensionalise::Rule::family()]
        }
        ("eduction", Fl | Il | Nvil) => {
            vec![eduction::Rule::family(), eduction::ListRule::family()]
        }
        ("operational", Cid) => {
            vec![operational::Rule::family(), operational::Unification::family()]
        }
        ("operational" | "closure" | "embedded", Fl) => vec![embed::Rule::family()],
        ("engine" | "interpreter", Cid) => vec![cid_machine::Rule::family()],
        ("closure", Cid) => vec![closure::Clause::family()],
        ("direct", Cid) => vec![cid::direct::Surface::family()],
        ("direct", Fl | Iswum) => vec![direct::Lookup::family()],
        ("passes", Fl) => {
            vec![optimise::Optimisation::family(), optimise::NvilOptimisation::family()]
        }
        ("passes", Iswum) => {
            vec![optimise::Optimisation::family(), optimise::DeOptimisation::family()]
        }
        ("engine" | "interpreter", Fl | Iswum) => vec![engine::Event::family()],
        ("denotational", Iswum) => vec![iswum::denotational::Clause::family()],
        ("denotational", De) => vec![flo::Equation::family()],
        ("flo", Iswum) => vec![flo::Equation::family(), yaghi::Rule::family()],
        ("eduction", Iswum | De) => vec![eduction::Rule::family(), eduction::BListRule::family()],
        ("rewrite", Iswum | De) => vec![rewrite::Rule::family()],
        ("lifted", Iswum) => vec![yaghi::Lift::family()],
        ("denotational", Haskell) => vec![haskell::denotational::Rule::family()],
        ("eduction", Haskell) => vec![generalised::Rule::family()],
        ("passes", Haskell) => vec![optimise::lazy::Optimisation::family()],
        ("engine" | "interpreter", Haskell) => vec![engine::lazy::Event::family()],
        ("native", Fl | Iswum | Haskell) if cfg!(feature = "native") => {
            vec![engine::NativeEvent::family()]
        }
        _ => Vec::new(),
    }
}
