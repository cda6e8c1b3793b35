//! The distinguishing context of Appendix C: equations that impose the input, the hole, and a test
//! for something that only one of the two outputs has.

use super::{Difference, Pair};
use crate::Program;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::cid::closure::Image;
use educt_semantics::names::Name;
use educt_semantics::observation::Observation;
use educt_semantics::op::Op;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use recursive::recursive;

/// A context, and what happens when it runs.
pub(crate) struct Context {
    /// A main block, in which a call stands for either expression.
    pub(crate) block: Term,
    /// The whole program for each expression.
    pub(crate) programs: [Program; 2],
    /// What the operational semantics makes of each.
    pub(crate) outcomes: [Outcome; 2],
}

/// Something that one output has and the other lacks.
struct Witness<'a> {
    /// The indices that lead to it, the innermost first.
    path: Vec<i64>,
    /// The atom there, or `None` for an unbound element: then it is the array that the other lacks.
    atom: Option<&'a Value>,
}

impl Context {
    pub(crate) fn new(
        pair: &Pair,
        Difference { input, images }: &Difference,
        budget: Budget,
    ) -> Self {
        let result = pair.unused("r").next().unwrap_or_default();
        let variables: Vec<_> =
            pair.shared.iter().cloned().chain([result.clone()]).map(Term::name).collect();
        let equation = |left: &Term, right| Term::new(Form::Equation, [left.clone(), right]);
        let unbound = &mut pair.unused("u");
        let given = variables
            .iter()
            .zip(input.components())
            .filter(|(_, value)| **value != Observation::Unbound);
        let mut parts: Vec<_> =
            given.map(|(x, value)| equation(x, expression(value, unbound))).collect();
        parts.push(equation(&Term::name(result), pair.call()));

        let zero = || Term::constant(0);
        // With no witness one output is ⊤, which shows whatever the result is.
        let test = witness(images).map_or_else(zero, |(component, Witness { path, atom })| {
            let select = |array, &i| Term::new(Form::Select, [array, Term::constant(i)]);
            let place = path.iter().rev().fold(variables[component].clone(), select);
            // No expression tests for an array, but only an array's element can be written and read.
            parts.extend(atom.is_none().then(|| equation(&place, zero())));
            let holds = Term::op(Op::Eq, [place, atom.cloned().map_or_else(zero, Term::constant)]);
            Term::op(Op::If, [holds, zero(), Term::constant(1)])
        });
        parts.push(test);
        let block = Term::new(Form::Block, parts);
        let programs = pair.fill(&block);
        let outcomes = programs.each_ref().map(|program| program.meaning(&Meter::new(budget)));
        Self { block, programs, outcomes }
    }

    /// Whether running it told the two apart. Two unfinished runs never do: both may end in error.
    pub(crate) fn distinguishes(&self) -> bool {
        self.outcomes.iter().any(Outcome::is_definite)
            && self.outcomes[0].contradicts(&self.outcomes[1])
    }
}

/// An expression that means a finite value.
#[recursive]
fn expression(value: &Observation, unbound: &mut dyn Iterator<Item = Name>) -> Term {
    match value {
        Observation::Atom(atom) => Term::constant(atom.clone()),
        Observation::Sequence(all) if all.iter().all(|e| *e == Observation::Unbound) => {
            Term::new(Form::Array, [Term::constant(all.len() as i64)])
        }
        Observation::Sequence(all) => {
            Term::op(Op::List, all.iter().map(|e| expression(e, unbound)).collect::<Vec<_>>())
        }
        _ => Term::name(unbound.next().unwrap_or_default()),
    }
}

/// A witness, and the component of the output that it is in.
fn witness(images: &[Image; 2]) -> Option<(usize, Witness<'_>)> {
    fn against<'a>(more: &'a Image, less: &Image) -> Option<(usize, Witness<'a>)> {
        let pairs = more.point()?.components().zip(less.point()?.components());
        pairs.enumerate().find_map(|(i, (more, less))| Some((i, lacking(more, less)?)))
    }
    // What a lower bound lacks may still come.
    let [a, b] = images;
    let [a, b] = if matches!(b, Image::Exact(_)) { [a, b] } else { [b, a] };
    against(a, b).or_else(|| against(b, a))
}

#[recursive]
fn lacking<'a>(more: &'a Observation, less: &Observation) -> Option<Witness<'a>> {
    let (i, mut witness) = match (more, less) {
        (Observation::Atom(atom), _) if more != less => {
            return Some(Witness { path: Vec::new(), atom: Some(atom) });
        }
        (Observation::Sequence(xs), Observation::Sequence(ys)) if xs.len() == ys.len() => {
            xs.iter().zip(ys).enumerate().find_map(|(i, (x, y))| Some((i, lacking(x, y)?)))?
        }
        (_, Observation::Elided) => return None,
        (Observation::Elided, Observation::Unbound) => {
            (0, Witness { path: Vec::new(), atom: None })
        }
        // The longer array has the witness.
        (Observation::Sequence(xs), Observation::Sequence(ys)) if xs.len() < ys.len() => {
            return None;
        }
        (Observation::Sequence(xs), _) => {
            let common = if let Observation::Sequence(ys) = less { ys.len() } else { 0 };
            let mut extra = xs.iter().enumerate().skip(common);
            let inner = extra.find_map(|(i, x)| Some((i, lacking(x, &Observation::Unbound)?)));
            inner.unwrap_or((xs.len() - 1, Witness { path: Vec::new(), atom: None }))
        }
        _ => return None,
    };
    witness.path.push(i as i64 + 1);
    Some(witness)
}
