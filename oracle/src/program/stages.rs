//! The programs that a translation passes through.

use super::{Program, Target};
use educt_semantics::coverage::Coverage;
use educt_semantics::language::Language;
use educt_semantics::syntax::print;
use educt_transform::translate::embed;
use educt_transform::translate::generalised;
use serde::Serialize;

/// One program on the way to the target.
#[derive(Serialize)]
pub(crate) struct Stage {
    pub(crate) title: String,
    pub(crate) program: String,
}

/// The stages between `program` and its translation to `target`, the source first.
pub(crate) fn earlier_stages(program: &Program, target: Target) -> Vec<Stage> {
    let stage = |title: String, program| Stage { title, program };
    let mut stages =
        vec![stage(format!("The source, in {}", program.language()), program.to_string())];
    let is_lifted = !matches!(target, Target::De | Target::Fl | Target::Haskell);
    if program.language() == Language::Iswum && is_lifted {
        stages.extend(
            program.translate(Target::Fl).map(|text| stage("Lambda-lifted, in FL".into(), text)),
        );
    }
    if let Some(source) = program.haskell().filter(|_| target == Target::Zoil) {
        stages.extend(generalised::Stage::ALL.map(|next| {
            stage(
                next.title().into(),
                print(&generalised::until(source, next).to_term(), Language::Haskell),
            )
        }));
    }
    if let Some(translation) = (target == Target::Nvil).then(|| program.translation()).flatten() {
        let steps = translation
            .stages
            .iter()
            .zip((0..translation.stages.len()).rev())
            .filter(|&(_, order)| order > 0);
        stages.extend(steps.map(|(il, order)| {
            stage(
                format!("After Step {}: order {order}, in IL", order + 1),
                print(&il.to_term(), Language::Il),
            )
        }));
    }
    if let Some(source) =
        matches!(target, Target::Cid | Target::Prolog).then(|| program.fl()).flatten()
    {
        let rules = &mut Coverage::default();
        if source.order() > 1 {
            let first_order = embed::defunctionalise(source, rules).to_il().to_term();
            stages.push(stage(
                "With functions as tags, in FL".into(),
                print(&first_order, Language::Fl),
            ));
        }
        let embedded = embed::embed(source, rules).map(|term| print(&term, Language::Cid));
        stages.extend(
            embedded.map(|text| stage("With promises, in Cid before desugaring".into(), text)),
        );
    }
    stages
}
