//! The operations on values that Figure 4 uses.

use super::clauses::{Clause, Nesting, Semantics};
use super::domain::{BOTTOM, Elements, OrTop, W};
use crate::budget::Limit;
use crate::op::Op;
use crate::outcome::Bottom;
use crate::value::Value;
use std::rc::Rc;

impl Semantics<'_, '_> {
    /// v1 op v2, which is ⊥ unless the operator has a value there.
    pub fn operate(&mut self, op: Op, v1: W, v2: W) -> Result<W, Limit> {
        let (Some(m), Some(n)) = (self.domain.as_atom(v1), self.domain.as_atom(v2)) else {
            return Ok(BOTTOM);
        };
        match op.apply(&[m.clone(), n.clone()], self.meter) {
            Ok(r) => self.domain.atom(&r),
            Err(Bottom::Exhausted(limit)) => Err(limit),
            Err(_) => Ok(BOTTOM),
        }
    }

    /// Array(n): [⊥, …, ⊥] for a positive integer, and otherwise ⊥.
    pub fn least_array(&mut self, n: W) -> Result<W, Limit> {
        let Some(Value::Number(n)) = self.domain.as_atom(n) else { return Ok(BOTTOM) };
        match n.as_i64() {
            _ if n.is_negative() || !n.is_integer() => Ok(BOTTOM),
            Some(0) => Ok(BOTTOM),
            Some(n) if n as u64 <= self.meter.budget().array_size => {
                let bytes = (n as u64).saturating_mul(size_of::<W>() as u64);
                self.meter.allocate(bytes)?;
                let array = self.domain.array(&vec![BOTTOM; n as usize]);
                self.meter.release(bytes);
                array
            }
            _ => Err(Limit::ArraySize),
        }
    }

    /// The least ⟨v1, r⟩ above those given with v1[v2] = r. Until v1 is an array and v2 one of its
    /// indices Figure 2 is stuck, so nothing is imposed (see the errata).
    pub fn select(&mut self, v1: W, v2: W, r: W) -> OrTop<[W; 2]> {
        let Some((elements, i)) = self.position(v1, v2) else { return Ok([v1, r]) };
        let r = self.domain.join(elements[i], r)?;
        if r == elements[i] {
            return Ok([v1, r]);
        }
        let mut elements = Elements::from_slice(&elements);
        elements[i] = r;
        let raised = self.array(elements)?;
        Ok([self.domain.join(v1, raised)?, r])
    }

    /// The elements of v1, and the place among them of the index v2.
    pub fn position(&self, v1: W, v2: W) -> Option<(Rc<[W]>, usize)> {
        let i = usize::try_from(self.domain.as_atom(v2)?.as_i64()?).ok()?.checked_sub(1)?;
        self.domain.as_array(v1).filter(|all| i < all.len()).map(|all| (all.clone(), i))
    }

    /// [w1, …, wn], cut if it is too high.
    pub fn array(&mut self, elements: Elements) -> Result<W, Limit> {
        let array = self.domain.array(&elements)?;
        if self.domain.height(array) <= self.nesting.height() {
            return Ok(array);
        }
        self.meter.fire(Clause::Cut);
        let Nesting::CutAt(height) = self.nesting else { return Err(Limit::ArrayNesting) };
        self.cut = true;
        self.domain.cut(array, height)
    }
}
