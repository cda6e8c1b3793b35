//! Leaves only the calls of recursive functions, each marked with the outcomes that it can have.

use super::Scheme;
use crate::compare::prove::terms::{Callee, Limited, Node, Sorts, Term, Terms, Unknowns};
use educt_semantics::op::Op;
use recursive::recursive;
use rustc_hash::FxHashMap;

/// Inlining can show that an argument is not needed, and so that a function is not recursive.
const MOST_ROUNDS: usize = 8;

/// Functions that call each other.
struct Component {
    functions: Vec<usize>,
    is_recursive: bool,
}

impl Scheme {
    pub(super) fn inline(&mut self, mut t: Term) -> Limited<Term> {
        for _ in 0..MOST_ROUNDS {
            let mut search = Search::default();
            for f in self.callees(t) {
                search.visit(self, f)?;
            }
            // A function that is inlined has no sorts here.
            let mut kept = FxHashMap::default();
            let mut has_changed = false;
            for Component { functions, is_recursive } in search.components {
                if is_recursive {
                    kept.extend(functions.iter().map(|&f| (f, Sorts::ANY)));
                }
                has_changed |= self.rewrite_bodies(&functions, &kept)?;
                if is_recursive {
                    self.infer_sorts(&functions, &mut kept)?;
                    has_changed |= self.rewrite_bodies(&functions, &kept)?;
                }
            }
            t = self.rewrite_calls(t, &kept)?;
            if !has_changed || !self.terms.has(t, Unknowns::CALLS) {
                break;
            }
        }
        Ok(t)
    }

    fn callees(&self, t: Term) -> Vec<usize> {
        let calls = self.terms.calls(t).into_iter().filter_map(|call| self.terms.as_call(call));
        calls.map(|(callee, _)| callee.function).collect()
    }

    /// Says whether any changed.
    fn rewrite_bodies(&mut self, functions: &[usize], kept: &Kept) -> Limited<bool> {
        let mut has_changed = false;
        for &f in functions {
            let before = self.body(f)?;
            let after = self.rewrite_calls(before, kept)?;
            self.functions[f].body = Some(after);
            has_changed |= before != after;
        }
        Ok(has_changed)
    }

    fn rewrite_calls(&mut self, t: Term, kept: &Kept) -> Limited<Term> {
        let Self { terms, functions, .. } = self;
        terms.rewrite(t, Unknowns::CALLS, &mut |terms, t| {
            let Some((Callee { function, sorts }, arguments)) = terms.as_call(t) else {
                return Ok(t);
            };
            match (kept.get(&function), functions[function].body) {
                (Some(&known), _) => {
                    Ok(terms.call(Callee { function, sorts: sorts & known }, &arguments))
                }
                (None, Some(body)) => terms.substitute(body, &arguments),
                (None, None) => Ok(t),
            }
        })
    }

    /// The least sorts that are closed under the bodies. They hold of every approximant.
    fn infer_sorts(&mut self, functions: &[usize], kept: &mut Kept) -> Limited<()> {
        kept.extend(functions.iter().map(|&f| (f, Sorts::UNDEFINED)));
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for &f in functions {
                let body = self.body(f)?;
                let sorts = kept[&f] | sorts(&mut self.terms, body, kept, &mut Default::default())?;
                is_settled &= kept.insert(f, sorts) == Some(sorts);
            }
        }
        Ok(())
    }
}

type Kept = FxHashMap<usize, Sorts>;

/// The outcomes that `t` can have, if the functions have those in `kept`.
#[recursive]
fn sorts(
    terms: &mut Terms,
    t: Term,
    kept: &Kept,
    done: &mut FxHashMap<Term, Sorts>,
) -> Limited<Sorts> {
    if let Some(&sorts) = done.get(&t) {
        return Ok(sorts);
    }
    terms.spend()?;
    let found = match terms.node(t).clone() {
        Node::Call(callee, _) => kept.get(&callee.function).copied().unwrap_or(Sorts::ANY),
        Node::Op(op, operands) if terms.has(t, Unknowns::CALLS) => {
            let operands = operands.iter().map(|&a| sorts(terms, a, kept, done));
            let after = Sorts::after(op, &operands.collect::<Limited<Vec<_>>>()?);
            let divides = matches!(op, Op::Divide | Op::Div | Op::Mod);
            if divides { after | Sorts::UNDEFINED } else { after }
        }
        _ => Sorts::ANY,
    };
    done.insert(t, found & terms.sorts(t));
    Ok(found & terms.sorts(t))
}

/// Tarjan's search for the components of the call graph, which it finds callees first.
#[derive(Default)]
struct Search {
    /// Where each function is on the stack, or `usize::MAX` once its component is found.
    places: FxHashMap<usize, usize>,
    stack: Vec<usize>,
    components: Vec<Component>,
}

impl Search {
    /// The lowest place on the stack that `f` leads to.
    #[recursive]
    fn visit(&mut self, scheme: &mut Scheme, f: usize) -> Limited<usize> {
        if let Some(&place) = self.places.get(&f) {
            return Ok(place);
        }
        let place = self.stack.len();
        self.places.insert(f, place);
        self.stack.push(f);
        let (body, mut lowest) = (scheme.body(f)?, usize::MAX);
        for g in scheme.callees(body) {
            lowest = lowest.min(self.visit(scheme, g)?);
        }
        if lowest < place {
            return Ok(lowest);
        }
        let functions = self.stack.split_off(place);
        self.places.extend(functions.iter().map(|&g| (g, usize::MAX)));
        self.components.push(Component { functions, is_recursive: lowest == place });
        Ok(usize::MAX)
    }
}
