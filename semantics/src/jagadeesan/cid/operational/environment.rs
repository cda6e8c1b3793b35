//! Syntactic environments: alias sets (§4.1) and their unification (§4.2).

use super::Halt;
use crate::budget::{Limit, Meter};
use crate::cid::Kind;
use crate::diagnostic::Origin;
use crate::names::Var;
use crate::rules;
use crate::value::Value;
use smallvec::{SmallVec, smallvec};
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

rules! {
    /// The clauses of Definition 2, and the three ways to be inconsistent of Definition 1.
    pub enum Unification in "Cid unification" {
        Merge = "merge alias sets",
        Decompose = "alias the elements of two arrays",
        Constants = "distinct constants",
        ConstantAndArray = "a constant and an array",
        Lengths = "arrays of different lengths",
    }
}

/// A base value that is not an identifier.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    /// A constant.
    Const(Value),
    /// `[x1, …, xn]`
    Array(Arc<[Var]>),
}

/// A definition `x = b`, remembered so that an error can name it.
#[derive(Clone, Debug)]
pub struct Binding {
    /// x
    pub variable: Var,
    /// b
    pub base: Base,
    /// Where the definition is written.
    pub origin: Origin,
}

/// Two definitions whose right sides are inconsistent and have met in one alias set.
#[derive(Clone, Debug)]
pub struct Clash {
    /// The two definitions.
    pub bindings: [Binding; 2],
    /// Where the definition that made them meet is written.
    pub occasion: Origin,
}

/// A consistent alias set.
#[derive(Clone, Debug, Default)]
pub struct AliasSet {
    /// Its identifiers.
    pub identifiers: SmallVec<[Var; 4]>,
    /// Its one constant, or its arrays in lexicographic order.
    pub bindings: SmallVec<[Binding; 1]>,
}

/// ρ: irreducible and consistent, so each identifier that is not in FL is in exactly one alias set.
/// Identifiers leave FL in order.
#[derive(Clone, Debug, Default)]
pub struct Environment(im::Vector<Slot>);

/// Each alias set is filed under one of its identifiers, its name.
#[derive(Clone, Debug)]
enum Slot {
    Alone,
    Names(Rc<AliasSet>),
    In(Var),
}

impl From<&Base> for Kind {
    fn from(base: &Base) -> Self {
        match base {
            Base::Const(c) => Self::Const(c.clone()),
            Base::Array(elements) => Self::Elements(elements.clone()),
        }
    }
}

impl Environment {
    /// The identifiers that are not in FL.
    pub fn identifiers(&self) -> impl ExactSizeIterator<Item = Var> + use<> {
        (0..self.0.len() as u32).map(Var)
    }

    /// Takes `count` identifiers from FL, each into an alias set of its own.
    pub fn take(&mut self, count: usize, meter: &Meter) -> Result<Range<u32>, Limit> {
        const BYTES_PER_IDENTIFIER: u64 = 128;
        meter.spend(count as u64)?;
        meter.allocate(BYTES_PER_IDENTIFIER.saturating_mul(count as u64))?;
        let first = self.0.len();
        let end = u32::try_from(first + count).map_err(|_| Limit::Memory)?;
        self.0.extend(std::iter::repeat_n(Slot::Alone, count));
        Ok(first as u32..end)
    }

    /// The same identifier for every member of x's alias set.
    pub fn name_of_set(&self, x: Var) -> Var {
        match self.0[x.index()] {
            Slot::In(name) => name,
            _ => x,
        }
    }

    /// ρ(x) (Definition 4).
    pub fn get(&self, x: Var) -> Option<&Base> {
        match &self.0[x.index()] {
            Slot::Alone => None,
            Slot::Names(set) => Some(&set.bindings.first()?.base),
            Slot::In(name) => self.get(*name),
        }
    }

    /// The alias sets.
    pub fn alias_sets(&self) -> impl Iterator<Item = Rc<AliasSet>> {
        self.identifiers().zip(&self.0).filter_map(|(x, slot)| slot.clone().into_set(x))
    }

    /// U(ρ, {x, y}) (Definition 3).
    pub fn alias(&mut self, x: Var, y: Var, meter: &Meter) -> Result<(), Halt> {
        self.reduce(smallvec![(x, y)], meter)
    }

    /// U(ρ, {x, b}) (Definition 3).
    pub fn bind(&mut self, binding: Binding, meter: &Meter) -> Result<(), Halt> {
        let name = self.name_of_set(binding.variable);
        let (mut set, mut pairs) = (self.remove(name), Pairs::new());
        Rc::make_mut(&mut set).absorb(&[binding], &mut pairs, meter)?;
        self.0[name.index()] = Slot::Names(set);
        self.reduce(pairs, meter)
    }

    /// Reduces ρ ∪ `pairs` completely. Each merge leaves one set fewer, so cyclic arrays need no
    /// occurs check.
    fn reduce(&mut self, mut pairs: Pairs, meter: &Meter) -> Result<(), Halt> {
        while let Some((x, y)) = pairs.pop() {
            let names = [self.name_of_set(x), self.name_of_set(y)];
            if names[0] == names[1] {
                continue;
            }
            meter.fire(Unification::Merge);
            let mut sets = names.map(|name| (name, self.remove(name)));
            sets.sort_by_key(|(_, set)| set.identifiers.len());
            let [(_, smaller), (name, mut larger)] = sets;
            let union = Rc::make_mut(&mut larger);
            union.absorb(&smaller.bindings, &mut pairs, meter)?;
            union.identifiers.extend_from_slice(&smaller.identifiers);
            smaller.identifiers.iter().for_each(|z| self.0[z.index()] = Slot::In(name));
            self.0[name.index()] = Slot::Names(larger);
        }
        Ok(())
    }

    fn remove(&mut self, name: Var) -> Rc<AliasSet> {
        self.0.set(name.index(), Slot::Alone).into_set(name).unwrap_or_default()
    }
}

/// Alias sets {x, y} that are still to be merged into ρ.
type Pairs = SmallVec<[(Var, Var); 8]>;

impl Slot {
    fn into_set(self, x: Var) -> Option<Rc<AliasSet>> {
        match self {
            Self::Alone => {
                Some(Rc::new(AliasSet { identifiers: smallvec![x], bindings: smallvec![] }))
            }
            Self::Names(set) => Some(set),
            Self::In(_) => None,
        }
    }
}

impl AliasSet {
    /// Adds the constant or the arrays of another irreducible set. The arrays of one set have their
    /// elements aliased already, so the first of each stands for all.
    fn absorb(&mut self, new: &[Binding], pairs: &mut Pairs, meter: &Meter) -> Result<(), Halt> {
        let (Some(ours), Some(theirs)) = (self.bindings.first(), new.first()) else {
            self.bindings.extend(new.iter().cloned());
            return Ok(());
        };
        let inconsistency = match (&ours.base, &theirs.base) {
            (Base::Const(c), Base::Const(d)) if c == d => return Ok(()),
            (Base::Array(xs), Base::Array(ys)) if xs.len() == ys.len() => {
                meter.fire(Unification::Decompose);
                meter.spend((xs.len() + self.bindings.len() + new.len()) as u64)?;
                pairs.extend(xs.iter().copied().zip(ys.iter().copied()));
                self.bindings.extend(new.iter().cloned());
                self.bindings.sort_by(|a, b| a.elements().cmp(b.elements()));
                self.bindings.dedup_by(|a, b| a.base == b.base);
                return Ok(());
            }
            (Base::Const(_), Base::Const(_)) => Unification::Constants,
            (Base::Array(_), Base::Array(_)) => Unification::Lengths,
            _ => Unification::ConstantAndArray,
        };
        meter.fire(inconsistency);
        let bindings = [ours.clone(), theirs.clone()];
        Err(Halt::Error(Box::new(Clash { bindings, occasion: Origin::default() })))
    }
}

impl Binding {
    fn elements(&self) -> &[Var] {
        match &self.base {
            Base::Array(elements) => elements,
            Base::Const(_) => &[],
        }
    }
}
