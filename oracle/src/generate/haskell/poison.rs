//! Puts ⊥ in arguments, fields and definitions that the reference suspended and never needed. The
//! program keeps its value, unless an implementation evaluates something too early.

use super::Choices;
use crate::program::generated_budget;
use crate::program::haskell::{Part, visit_mut};
use crate::{Feature, Profile};
use educt_semantics::budget::Meter;
use educt_semantics::haskell::syntax::{Node, node, parse};
use educt_semantics::haskell::{check, denotational};
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::syntax::Term;
use rustc_hash::FxHashSet;

pub(crate) fn poison(program: &mut Term, profile: &Profile, choices: &mut Choices<'_, '_>) {
    let Ok(checked) = check(program, Strictness::Lenient, &Limits::default()) else { return };
    let Some(demand) = denotational::demand(&checked, &Meter::new(generated_budget())) else {
        return;
    };
    let (share, mut count) = (choices.between(1, 4), 0);
    // An operand of a comparison may be all that says which instance is meant.
    let mut anchors = FxHashSet::default();
    visit_mut(program, &mut |term, part| {
        let is_idle = part == Part::Expression && demand.is_only_suspended(term.span);
        let states_type = match node(term) {
            Some((Node::Apply, [f, ..])) => f.form == Node::Var("asTypeOf".into()).of([]).form,
            form => matches!(form, Some((Node::Typed, _))),
        };
        if is_idle && !states_type && !anchors.contains(&term.span) && choices.chance(share, 4) {
            count += 1;
            *term = bottom(term, count, profile, choices);
            return false;
        }
        if let Some((Node::Infix(op), operands)) = node(term)
            && matches!(op.as_str(), "==" | "/=" | "<" | "<=" | ">" | ">=")
        {
            anchors.extend(operands.iter().map(|operand| operand.span));
        }
        !states_type || matches!(node(term), Some((Node::Typed, _)))
    });
}

/// A ⊥ that can stand for `term`. Its names are the `count`-th of their kind.
fn bottom(term: &Term, count: usize, profile: &Profile, choices: &mut Choices<'_, '_>) -> Term {
    let weight = |feature| usize::from(profile.has(feature));
    let is_number = match node(term) {
        Some((Node::Infix(op), _)) => matches!(op.as_str(), "+" | "-" | "*"),
        form => matches!(form, Some((Node::Integer(_) | Node::Negate, _))),
    };
    // It looks cheap, so it tempts an optimiser to compute it at once.
    if is_number && choices.chance(weight(Feature::Div), 2) {
        let operator = choices.pick(&["div", "mod", "quot", "rem"]);
        return Node::Infix(operator.into()).of([term.clone(), Node::Integer(0.into()).of([])]);
    }
    let (u, n) = (format!("u{count}"), format!("m{count}"));
    let text = choices.weighted(&[
        (5, "undefined".into()),
        (weight(Feature::Lists), "head []".into()),
        (weight(Feature::Strings), "error \"unneeded\"".into()),
        (1, format!("case Nothing of Just {u} -> {u}")),
        (weight(Feature::Recursion), format!("let {u} = {u} in {u}")),
        (weight(Feature::Recursion), format!("let {u} {n} = {u} ({n} + 1) in {u} 0")),
    ]);
    let mut module = parse(&format!("x = {text}"), &Limits::default()).expect("each form parses");
    let bottom = module.operands[0].operands.remove(0);
    // A number stays one, so that its type still has a default.
    if is_number { Node::Apply.of([Node::Var("abs".into()).of([]), bottom]) } else { bottom }
}
