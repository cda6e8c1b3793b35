//! The limit of a chain that never ends, read off one of its elements.
//!
//! Call a value cut at some depth its *top*. Suppose that in the equations array[i] = element, the top
//! of the array and i always determine the top of the element. Then the tops are the states of a
//! finite automaton, and each unfolds to a rational tree. These trees are the least solution:
//!
//! - They satisfy each equation exactly, and have the atoms and lengths that the clauses test. So they
//!   are a solution, and the least one lies below them and is not ⊤.
//! - Values that the equations force to be equal have one top, by induction on the forcing. So a path
//!   in a tree goes only through tops of values that the least solution has there. Those came from the
//!   chain, so the least solution lies above the trees.
//!
//! The limit has finitely many distinct subtrees. Tops of some depth tell them apart, and some element
//! of the chain has those tops right, so the supposition comes true. Nothing is ever merged: where it
//! fails, the chain is followed further.

use super::domain::{BOTTOM, Domain, W};
use super::equations::Equation;
use crate::budget::{Budget, Limit, Meter};
use crate::observation::Observation;
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};

/// Rational trees, each named by its top.
pub(super) struct Rational {
    /// The depth of the tops.
    pub depth: usize,
    /// An element that no equation speaks of is ⊥.
    elements: FxHashMap<(W, usize), W>,
}

impl Rational {
    /// A top of depth 1 would not tell an element that is an array from ⊥.
    pub const LEAST_DEPTH: usize = 2;

    /// The least solution of `equations`, if tops of some depth below `height` show it.
    pub fn solving(
        equations: &FxHashSet<Equation>,
        height: usize,
        domain: &mut Domain,
        meter: &Meter,
    ) -> Result<Option<Self>, Limit> {
        let depths =
            std::iter::successors(Some(Self::LEAST_DEPTH), |depth| Some(depth + 1 + depth / 4));
        for depth in depths.take_while(|&depth| depth < height) {
            meter.spend(equations.len() as u64)?;
            if let Some(solution) = Self::with_tops(depth, equations, domain)? {
                return Ok(Some(solution));
            }
        }
        Ok(None)
    }

    fn with_tops(
        depth: usize,
        equations: &FxHashSet<Equation>,
        domain: &mut Domain,
    ) -> Result<Option<Self>, Limit> {
        let mut elements = FxHashMap::default();
        for &Equation { array, position, element } in equations {
            let (array, element) = (domain.cut(array, depth)?, domain.cut(element, depth)?);
            if *elements.entry((array, position)).or_insert(element) != element {
                return Ok(None);
            }
        }
        Ok(Some(Self { depth, elements }))
    }

    /// The tree with this top, to `depth`. Without one, a finite tree is observed whole.
    pub fn observe(
        &self,
        top: W,
        depth: Option<usize>,
        room: &mut u64,
        domain: &Domain,
    ) -> Observation {
        let depth = depth.unwrap_or_else(|| {
            let finite = self.is_finite(top, domain, &mut FxHashMap::default());
            if finite { usize::MAX } else { Budget::INFINITE_DEPTH }
        });
        // A wide cycle unfolds to billions of nodes, which are quicker counted than built.
        if *room > Budget::BOUND_NODES && !self.fits(top, depth, *room, domain) {
            *room = Budget::BOUND_NODES;
        }
        domain.unfold(top, depth, room, &|array, i, _| self.element(array, i))
    }

    fn element(&self, top: W, position: usize) -> W {
        self.elements.get(&(top, position)).copied().unwrap_or(BOTTOM)
    }

    /// Whether the tree has fewer than `room` elements, to `depth`.
    fn fits(&self, top: W, depth: usize, room: u64, domain: &Domain) -> bool {
        let (mut level, mut size) = (FxHashMap::from_iter([(top, 1u64)]), 0u64);
        for _ in 0..depth {
            for (top, copies) in std::mem::take(&mut level) {
                for i in 0..domain.as_array(top).map_or(0, |elements| elements.len()) {
                    size = size.saturating_add(copies);
                    if size >= room {
                        return false;
                    }
                    *level.entry(self.element(top, i)).or_default() += copies;
                }
            }
            if level.is_empty() {
                break;
            }
        }
        true
    }

    /// A top that is met again below itself is still listed as infinite.
    #[recursive]
    fn is_finite(&self, top: W, domain: &Domain, known: &mut FxHashMap<W, bool>) -> bool {
        let Some(length) = domain.as_array(top).map(|elements| elements.len()) else { return true };
        if let Some(&finite) = known.get(&top) {
            return finite;
        }
        known.insert(top, false);
        let finite = (0..length).all(|i| self.is_finite(self.element(top, i), domain, known));
        known.insert(top, finite);
        finite
    }
}
