//! Theorem 1, with a Definition 2 that adds only pairs that no set holds (see the errata).

use super::walk::{Take, Walk};
use super::{HangFilter, budget};
use crate::Program;
use crate::compare::equivalence::core;
use crate::generate::Choices;
use educt_semantics::budget::Meter;
use educt_semantics::cid::operational::{Configuration, Halt, Rule, Site};
use educt_semantics::cid::{self, Definition, Kind};
use educt_semantics::names::Var;
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Member {
    Identifier(Var),
    Constant(String),
    Array(Vec<Var>),
}

pub(super) type AliasSet = BTreeSet<Member>;

pub(super) type Reductions = Vec<(Vec<usize>, Vec<AliasSet>)>;

fn member(kind: &Kind) -> Option<Member> {
    match kind {
        Kind::Var(x) => Some(Member::Identifier(*x)),
        Kind::Const(c) => Some(Member::Constant(c.to_string())),
        Kind::Elements(all) => Some(Member::Array(all.to_vec())),
        _ => None,
    }
}

/// Each ρ′ with ρ ⇝ ρ′, as the sets to remove and the sets to add. A pair that some set holds already
/// is not added again, or nothing with two arrays in one set would be irreducible.
pub(super) fn reductions(rho: &[AliasSet]) -> Reductions {
    let mut found = Vec::new();
    for (i, set) in rho.iter().enumerate() {
        for (j, other) in rho.iter().enumerate().take(i) {
            if set.intersection(other).any(|m| matches!(m, Member::Identifier(_))) {
                found.push((vec![i, j], vec![set | other]));
            }
        }
        let arrays =
            || set.iter().filter_map(|m| if let Member::Array(all) = m { Some(all) } else { None });
        for (xs, ys) in arrays().flat_map(|xs| arrays().map(move |ys| (xs, ys))) {
            let pairs = xs.iter().zip(ys).filter(|(x, y)| xs.len() == ys.len() && x != y);
            let pairs = pairs.map(|(&x, &y)| AliasSet::from([x, y].map(Member::Identifier)));
            let new: Vec<_> =
                pairs.filter(|pair| !rho.iter().any(|set| pair.is_subset(set))).collect();
            found.extend((!new.is_empty()).then_some((Vec::new(), new)));
        }
    }
    found
}

/// The irreducible environment that a random order reaches, less its trivial sets.
fn reduce(mut rho: Vec<AliasSet>, choices: &mut Choices<'_, '_>) -> Option<BTreeSet<AliasSet>> {
    const MOST_STEPS: usize = 10_000;
    for _ in 0..MOST_STEPS {
        let possible = reductions(&rho);
        let Some((removed, added)) = choices.pick_from(possible.iter()) else {
            return Some(rho.into_iter().filter(|set| set.len() > 1).collect());
        };
        removed.iter().for_each(|&i| _ = rho.remove(i));
        rho.extend(added.iter().cloned());
    }
    None
}

/// Definition 1.
pub(super) fn is_consistent(set: &AliasSet) -> bool {
    let bases: Vec<_> = set.iter().filter(|m| !matches!(m, Member::Identifier(_))).collect();
    bases
        .windows(2)
        .all(|two| matches!(two, [Member::Array(xs), Member::Array(ys)] if xs.len() == ys.len()))
}

/// The alias sets that U makes of `definitions`, or `None` for Error.
pub(super) fn unify(
    take: Take,
    mut start: Configuration<'_>,
    definitions: &[Definition],
) -> Result<Option<BTreeSet<AliasSet>>, Halt> {
    let meter = Meter::new(budget());
    let identifiers = std::mem::take(&mut start.environment).identifiers().len();
    start.environment.take(identifiers, &meter)?;
    start.definitions.clear();
    start.expression = Default::default();
    definitions.iter().for_each(|definition| start.add(definition.clone()));
    for transition in start.enabled(&meter)? {
        match take(&mut start, &transition, &meter) {
            Err(Halt::Error(_)) => return Ok(None),
            taken => _ = taken?,
        }
    }
    let sets = start.environment.alias_sets().map(|set| {
        let bases = set.bindings.iter().filter_map(|binding| member(&(&binding.base).into()));
        set.identifiers.iter().copied().map(Member::Identifier).chain(bases).collect::<AliasSet>()
    });
    Ok(Some(sets.filter(|set| set.len() > 1).collect()))
}

/// Some of the alias sets that a computation of a program unifies. They are reducible.
pub(super) struct Sample<'p> {
    /// A configuration that has their identifiers.
    pub(super) start: Configuration<'p>,
    /// The definition that each came from.
    pub(super) definitions: Vec<Definition>,
    pub(super) rho: Vec<AliasSet>,
}

impl<'p> Sample<'p> {
    pub(super) fn of(program: &'p cid::Program, choices: &mut Choices<'_, '_>) -> Option<Self> {
        const MOST_SETS: usize = 40;
        let walk = Walk::new(super::take, program, choices);
        let unified = walk.steps.iter().filter_map(|step| {
            match (step.transition.rule, step.transition.site) {
                (
                    Rule::DefineIdentifier | Rule::DefineConstant | Rule::DefineArray,
                    Site::Definition(key),
                ) => Some(Definition::clone(&step.before.definitions[&key])),
                _ => None,
            }
        });
        let definitions: Vec<_> = unified.take(MOST_SETS).collect();
        let set = |d: &Definition| {
            member(&d.expression.kind).into_iter().chain([Member::Identifier(d.variable)]).collect()
        };
        let rho: Vec<AliasSet> = definitions.iter().map(set).collect();
        let last = walk.steps.last().filter(|_| !reductions(&rho).is_empty())?;
        Some(Self { start: last.before.clone(), definitions, rho })
    }
}

pub(super) fn theorem_1(
    take: Take,
    program: &Program,
    choices: &mut Choices<'_, '_>,
) -> HangFilter {
    let Some(Sample { start, definitions, rho }) = Sample::of(core(program), choices) else {
        return HangFilter::Vacuous;
    };
    let Ok(unified) = unify(take, start, &definitions) else { return HangFilter::Vacuous };
    match [reduce(rho.clone(), choices), reduce(rho, choices)] {
        [Some(one), Some(other)] if one != other => {
            HangFilter::Broken("two orders reach different environments".into())
        }
        [Some(irreducible), Some(_)] => {
            let expected = irreducible.iter().all(is_consistent).then_some(irreducible);
            HangFilter::of(unified == expected, || {
                "U does not give the irreducible environment".into()
            })
        }
        _ => HangFilter::Broken("the reduction does not end".into()),
    }
}
