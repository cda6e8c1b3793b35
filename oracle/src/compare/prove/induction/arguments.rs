//! Which arguments a hypothesis is specialised to. Any choice is sound.

use super::Pair;
use crate::compare::prove::symbolic::Scheme;
use crate::compare::prove::terms::{Limited, Node, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// An argument that has had this many values is taken to vary.
const MOST_VALUES: usize = 24;

/// Which plain arguments of two calls stay in their hypothesis, where the rest become parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arguments {
    None,
    /// Those that no call computes, such as the number by which a function is passed.
    HandedOn,
    All,
}

/// A function and the position of one of its parameters.
type Place = (usize, usize);

pub(super) struct Specialiser {
    arguments: Arguments,
    computed: FxHashSet<Place>,
    /// The values seen at each place, in hypotheses with each other function.
    values: FxHashMap<(Place, usize), FxHashSet<Term>>,
}

impl Specialiser {
    pub(super) fn new(scheme: &mut Scheme, goal: Pair, arguments: Arguments) -> Limited<Self> {
        let computed = if arguments == Arguments::HandedOn {
            computed(scheme, goal)?
        } else {
            Default::default()
        };
        Ok(Self { arguments, computed, values: FxHashMap::default() })
    }

    /// Whether to keep `plain` at `place`, in a hypothesis with the function `other`.
    pub(super) fn keeps(&mut self, plain: Term, place: Place, other: usize) -> bool {
        if self.arguments == Arguments::None || self.computed.contains(&place) {
            return false;
        }
        let seen = self.values.entry((place, other)).or_default();
        seen.insert(plain);
        seen.len() <= MOST_VALUES || self.arguments == Arguments::HandedOn
    }
}

/// The places that can get something other than a plain term, handed on unchanged.
fn computed(scheme: &mut Scheme, goal: Pair) -> Limited<FxHashSet<Place>> {
    let mut bodies = Vec::from(goal.map(|t| (usize::MAX, t)));
    let (mut seen, mut pending) = (FxHashSet::default(), Vec::new());
    let mut handed_to: FxHashMap<Place, Vec<Place>> = FxHashMap::default();
    while let Some((caller, body)) = bodies.pop() {
        for call in scheme.terms.calls(body) {
            let Some((callee, arguments)) = scheme.terms.as_call(call) else { continue };
            if seen.insert(callee.function) {
                bodies.push((callee.function, scheme.body(callee.function)?));
            }
            for (position, &argument) in arguments.iter().enumerate() {
                let place = (callee.function, position);
                match scheme.terms.node(argument) {
                    Node::Parameter(i, _) => handed_to.entry((caller, *i)).or_default().push(place),
                    _ if scheme.terms.is_plain(argument) => {}
                    _ => pending.push(place),
                }
            }
        }
    }
    let mut computed = FxHashSet::default();
    while let Some(place) = pending.pop() {
        computed.insert(place);
        pending.extend(handed_to.remove(&place).into_iter().flatten());
    }
    Ok(computed)
}
