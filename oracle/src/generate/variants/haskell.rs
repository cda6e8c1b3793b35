//! Variants of a Haskell program: expressions take detours through closures and data, what is never
//! needed becomes ⊥, and a mutant has other numbers and operators.

use crate::generate::Choices;
use crate::generate::haskell::poison;
use crate::program::haskell::{Part, mentions, places, reread};
use crate::shrink::{rebuilt, replace_nth};
use crate::{Feature, Profile, Program};
use educt_semantics::haskell::syntax::{Node, node, parse};
use educt_semantics::limits::Limits;
use educt_semantics::syntax::Term;

/// Each means what `e'` means. They use no name that a program could define otherwise.
const DETOURS: &[&str] = &[
    "let { v' = e' } in v'",
    "(\\v' -> v') e'",
    "case (e', ()) of { (v', _) -> v' }",
    "case [e'] of { v' : _ -> v' }",
    "(\\k' -> k' ()) (\\_ -> e')",
    "let { ~(_, v') = ((), e') } in v'",
    "let { k' v' _ = v' } in (\\p' -> p' ()) (k' e')",
    "let { k' 0 v' = v'; k' n' v' = k' 0 v' } in k' 1 e'",
    "case () of { _ | 1 <- 0 -> let { v' = v' } in v'; _ -> e' }",
];

/// A program with the same meaning.
pub(super) fn equivalent(
    mut program: Program,
    profile: &Profile,
    choices: &mut Choices<'_, '_>,
) -> Program {
    if profile.has(Feature::Laziness)
        && choices.chance(1, 2)
        && let Some(mut term) = reread(&program)
    {
        poison(&mut term, profile, choices);
        program = super::admitted(term, program.language(), profile).unwrap_or(program);
    }
    for _ in 0..choices.pick(&[1, 1, 2, 3, 5, 8]) {
        let changed = detour(program.syntax(), choices);
        let changed = changed.and_then(|term| super::admitted(term, program.language(), profile));
        program = changed.unwrap_or(program);
    }
    program
}

/// An expression that `fits`, and is no part of what `main` does.
fn site<'t>(
    program: &'t Term,
    choices: &mut Choices<'_, '_>,
    fits: impl Fn(&Node) -> bool,
) -> Option<(usize, &'t Term)> {
    let all = places(program).into_iter().enumerate();
    let fits = |term| node(term).is_some_and(|(form, _)| fits(form));
    let all: Vec<_> =
        all.filter(|&(_, (term, part))| part == Part::Expression && fits(term)).collect();
    let &(place, (term, _)) = choices.pick_from(all.iter())?;
    let acts = mentions(term).any(|x| matches!(x.as_str(), "print" | "putStr" | "putStrLn"));
    (!acts).then_some((place, term))
}

fn detour(program: &Term, choices: &mut Choices<'_, '_>) -> Option<Term> {
    // A constructor may be the head of a record.
    let (place, e) = site(program, choices, |form| !matches!(form, Node::Con(_)))?;
    let module = parse(&format!("x = {}", choices.pick(DETOURS)), &Limits::default()).ok()?;
    let fill = &mut |term: Term| match node(&term) {
        Some((Node::Var(x), _)) if x == "e'" => e.clone(),
        _ => term,
    };
    Some(replace_nth(program, place, rebuilt(&module.operands[0].operands[0], fill)))
}

pub(super) fn mutated(program: &Term, choices: &mut Choices<'_, '_>) -> Option<Term> {
    const KIN: [&[&str]; 4] = [
        &["+", "-", "*"],
        &["==", "/=", "<", "<=", ">", ">="],
        &["&&", "||"],
        &["div", "mod", "quot", "rem"],
    ];
    let kin = |op: &str| KIN.into_iter().find(|all| all.contains(&op));
    let (place, term) = site(program, choices, |form| match form {
        Node::Infix(op) => kin(op).is_some(),
        form => matches!(form, Node::Integer(_) | Node::If),
    })?;
    let mutant = match node(term)? {
        (Node::Infix(op), operands) => {
            Node::Infix(choices.pick(kin(op)?).into()).of(operands.to_vec())
        }
        (Node::If, [a, b, c]) => Node::If.of([a, c, b].map(Term::clone)),
        _ => Node::Integer((choices.below(10) as i64).into()).of([]),
    };
    Some(replace_nth(program, place, mutant))
}
