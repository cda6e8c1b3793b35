//! Lemma 5: reducing an environment changes how its equations are written, and not what they are.

use super::HangFilter;
use super::unification::{AliasSet, Member, Reductions, Sample, is_consistent, unify};
use super::walk::Take;
use crate::Program;
use crate::compare::equivalence::core;
use crate::generate::Choices;
use std::collections::{BTreeMap, BTreeSet};

/// EQ(ρ) (Appendix A), as its classes of two terms or more. `None` stands for x = ⊤.
///
/// It closes the equations under symmetry, transitivity and equating elements, without ⇝ or U.
fn eq<'r>(rho: impl IntoIterator<Item = &'r AliasSet>) -> Option<BTreeSet<AliasSet>> {
    let mut pending: Vec<(Member, Member)> = Vec::new();
    for set in rho {
        pending.extend(set.iter().cloned().zip(set.iter().skip(1).cloned()));
    }
    let mut equal = BTreeMap::<Member, AliasSet>::new();
    while let Some((a, b)) = pending.pop() {
        let class = |m: Member| equal.get(&m).cloned().unwrap_or_else(|| AliasSet::from([m]));
        let (left, right) = (class(a), class(b));
        if left == right {
            continue;
        }
        for pair in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            if let (Member::Array(xs), Member::Array(ys)) = pair {
                let elements = xs.iter().zip(ys);
                pending.extend(
                    elements.map(|(&x, &y)| (Member::Identifier(x), Member::Identifier(y))),
                );
            }
        }
        let both = &left | &right;
        equal.extend(both.iter().map(|member| (member.clone(), both.clone())));
    }
    equal.values().all(is_consistent).then(|| equal.into_values().collect())
}

/// For the first steps of a random reduction, and for the whole of U's.
pub(super) fn lemma_5(
    reductions: fn(&[AliasSet]) -> Reductions,
    take: Take,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    const MOST_STEPS: usize = 60;
    let Some(Sample { start, definitions, mut rho }) = Sample::of(core(program), choices) else {
        return HangFilter::Vacuous;
    };
    let equations = eq(&rho);
    for _ in 0..MOST_STEPS {
        let possible = reductions(&rho);
        let Some((removed, added)) = choices.pick_from(possible.iter()) else { break };
        removed.iter().for_each(|&i| _ = rho.remove(i));
        rho.extend(added.iter().cloned());
        if eq(&rho) != equations {
            return HangFilter::Broken("a step of ⇝ changes EQ(ρ)".into());
        }
    }
    let Ok(unified) = unify(take, start, &definitions) else { return HangFilter::Vacuous };
    HangFilter::of(unified.and_then(|rho| eq(&rho)) == equations, || "U changes EQ(ρ)".into())
}
