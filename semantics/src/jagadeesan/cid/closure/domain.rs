//! The finite elements of the domain V (§5.2). Equal elements are stored once, so comparing two takes
//! constant time. There are no variables in here, and so no aliases.

use crate::budget::{Limit, Meter};
use crate::observation::Observation;
use crate::value::Value;
use recursive::recursive;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

/// A finite element of W, which is V without ⊤.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct W(u32);

/// ⊥
pub(super) const BOTTOM: W = W(0);

/// Arrays, pairs and environments are all strict in ⊤, so it propagates as an error does.
pub(super) type OrTop<T> = Result<T, Beyond>;

/// Why there is no element of W.
#[derive(Clone, Copy, Debug)]
pub(super) enum Beyond {
    /// ⊤, the least upper bound of these two.
    Top(W, W),
    Exhausted(Limit),
}

impl From<Limit> for Beyond {
    fn from(limit: Limit) -> Self {
        Self::Exhausted(limit)
    }
}

enum Node {
    Bottom,
    Atom(Value),
    Array { elements: Rc<[W]>, height: usize },
}

/// Room for the elements of a short array while it is built.
pub(super) type Elements = SmallVec<[W; 16]>;

type Below<'f> = &'f dyn Fn(W, usize, W) -> W;

pub(super) struct Domain<'m> {
    nodes: Vec<Node>,
    atoms: FxHashMap<Value, W>,
    arrays: FxHashMap<Rc<[W]>, W>,
    joins: FxHashMap<(W, W), W>,
    cuts: FxHashMap<(W, usize), W>,
    meter: &'m Meter,
}

/// What an entry of a table takes, with room for the table to double.
pub(super) const BYTES_PER_ENTRY: u64 = 128;

impl<'m> Domain<'m> {
    pub fn new(meter: &'m Meter) -> Self {
        let (atoms, arrays, joins, cuts) = Default::default();
        Self { nodes: vec![Node::Bottom], atoms, arrays, joins, cuts, meter }
    }

    pub fn atom(&mut self, value: &Value) -> Result<W, Limit> {
        if let Some(&known) = self.atoms.get(value) {
            return Ok(known);
        }
        let atom = self.add(Node::Atom(value.clone()))?;
        self.atoms.insert(value.clone(), atom);
        Ok(atom)
    }

    pub fn array(&mut self, elements: &[W]) -> Result<W, Limit> {
        self.meter.spend(1 + elements.len() as u64 / 8)?;
        if let Some(&known) = self.arrays.get(elements) {
            return Ok(known);
        }
        self.meter.allocate(size_of_val(elements) as u64)?;
        let height = 1 + elements.iter().map(|&e| self.height(e)).max().unwrap_or(0);
        let elements = Rc::<[W]>::from(elements);
        let array = self.add(Node::Array { elements: elements.clone(), height })?;
        self.arrays.insert(elements, array);
        Ok(array)
    }

    fn add(&mut self, node: Node) -> Result<W, Limit> {
        self.meter.allocate(BYTES_PER_ENTRY)?;
        let index = u32::try_from(self.nodes.len()).map_err(|_| Limit::Memory)?;
        self.nodes.push(node);
        Ok(W(index))
    }

    pub fn as_atom(&self, w: W) -> Option<&Value> {
        match &self.nodes[w.0 as usize] {
            Node::Atom(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_array(&self, w: W) -> Option<&Rc<[W]>> {
        match &self.nodes[w.0 as usize] {
            Node::Array { elements, .. } => Some(elements),
            _ => None,
        }
    }

    /// How deep arrays nest in it.
    pub fn height(&self, w: W) -> usize {
        match self.nodes[w.0 as usize] {
            Node::Array { height, .. } => height,
            _ => 0,
        }
    }

    /// a ⊔ b
    #[inline]
    pub fn join(&mut self, a: W, b: W) -> OrTop<W> {
        match (a, b) {
            (BOTTOM, other) | (other, BOTTOM) => Ok(other),
            _ if a == b => Ok(a),
            _ => self.join_arrays(a.min(b), a.max(b)),
        }
    }

    #[recursive]
    fn join_arrays(&mut self, a: W, b: W) -> OrTop<W> {
        if let Some(&known) = self.joins.get(&(a, b)) {
            return Ok(known);
        }
        let (xs, ys) = match (self.as_array(a), self.as_array(b)) {
            (Some(xs), Some(ys)) if xs.len() == ys.len() => (xs.clone(), ys.clone()),
            _ => return Err(Beyond::Top(a, b)),
        };
        let joined =
            xs.iter().zip(&*ys).map(|(&x, &y)| self.join(x, y)).collect::<OrTop<Elements>>()?;
        let join = self.array(&joined)?;
        self.meter.allocate(BYTES_PER_ENTRY)?;
        self.joins.insert((a, b), join);
        Ok(join)
    }

    /// The greatest element below `w` that is no higher than `height`.
    #[recursive]
    pub fn cut(&mut self, w: W, height: usize) -> Result<W, Limit> {
        let Some(elements) = self.as_array(w).filter(|_| self.height(w) > height).cloned() else {
            return Ok(w);
        };
        let Some(below) = height.checked_sub(1) else { return Ok(BOTTOM) };
        if let Some(&known) = self.cuts.get(&(w, height)) {
            return Ok(known);
        }
        let elements =
            elements.iter().map(|&e| self.cut(e, below)).collect::<Result<Elements, _>>()?;
        let cut = self.array(&elements)?;
        self.meter.allocate(BYTES_PER_ENTRY)?;
        self.cuts.insert((w, height), cut);
        Ok(cut)
    }

    /// The element that an observation describes.
    #[recursive]
    pub fn element(&mut self, observation: &Observation) -> Result<W, Limit> {
        match observation {
            Observation::Unbound | Observation::Elided | Observation::Shown(_) => Ok(BOTTOM),
            Observation::Atom(value) => self.atom(value),
            Observation::Sequence(all) => {
                let elements =
                    all.iter().map(|e| self.element(e)).collect::<Result<Elements, _>>()?;
                self.array(&elements)
            }
        }
    }

    /// `w` as a tree, to `depth`. Each element takes one from `room`, and an array that does not fit
    /// is left out and leaves none.
    pub fn observe(&self, w: W, depth: usize, room: &mut u64) -> Observation {
        self.unfold(w, depth, room, &|_, _, element| element)
    }

    /// The same, with `below(array, position, element)` in place of each element.
    #[recursive]
    pub fn unfold(&self, w: W, depth: usize, room: &mut u64, below: Below) -> Observation {
        match &self.nodes[w.0 as usize] {
            Node::Bottom => Observation::Unbound,
            Node::Atom(value) => Observation::Atom(value.clone()),
            Node::Array { .. } if depth == 0 => Observation::Elided,
            Node::Array { elements, .. } => {
                *room = room.saturating_sub(elements.len() as u64);
                if *room == 0 {
                    return Observation::Unbound;
                }
                let each = |(i, &e)| self.unfold(below(w, i, e), depth - 1, room, below);
                Observation::Sequence(elements.iter().enumerate().map(each).collect())
            }
        }
    }

    /// `w` for a trace or a message.
    pub fn show(&self, w: W) -> String {
        match w {
            BOTTOM => "⊥".into(),
            _ => self.observe(w, crate::budget::Budget::INFINITE_DEPTH, &mut 10_000).to_string(),
        }
    }
}
