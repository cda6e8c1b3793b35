//! The equations about elements that Figure 4 imposes at a solution.
//!
//! A cut leaves every other equation satisfied, since it never changes an atom or an array's length.

use super::clauses::{Application, Semantics};
use super::domain::{BOTTOM, BYTES_PER_ENTRY, OrTop, W};
use super::lcs::Env;
use crate::cid::{Body, Expr, Kind};
use crate::value::Value;
use recursive::recursive;
use rustc_hash::FxHashSet;

/// array[position + 1] = element. The two sides may differ below a cut.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Equation {
    pub array: W,
    pub position: usize,
    pub element: W,
}

/// Goes down through a solved body and the functions that it applies.
pub(super) struct Equations<'s, 'a, 'm> {
    semantics: &'s mut Semantics<'a, 'm>,
    pub found: FxHashSet<Equation>,
    applied: FxHashSet<Application>,
}

impl<'s, 'a, 'm> Equations<'s, 'a, 'm> {
    pub fn new(semantics: &'s mut Semantics<'a, 'm>) -> Self {
        Self { semantics, found: Default::default(), applied: Default::default() }
    }

    /// Those of `given` ⊑ `w`, for the point that the meaning was applied to.
    #[recursive]
    pub fn above(&mut self, given: W, w: W) -> OrTop<()> {
        let [Some(parts), Some(elements)] =
            [given, w].map(|w| self.semantics.domain.as_array(w).cloned())
        else {
            return Ok(());
        };
        for (position, (&part, &element)) in parts.iter().zip(&*elements).enumerate() {
            self.add(w, position, element)?;
            self.above(part, element)?;
        }
        Ok(())
    }

    /// Those of `def-list in exp`, of which ⟨env, r⟩ is a fixpoint.
    pub fn body(&mut self, body: &Body, k: u64, env: &mut Env, r: W) -> OrTop<()> {
        for definition in &body.definitions {
            let value = env.values()[definition.variable.index()];
            self.expression(&definition.expression, k, env, value)?;
        }
        self.expression(&body.result, k, env, r)
    }

    /// Those of `e`, of which ⟨env, r⟩ is a fixpoint.
    #[recursive]
    fn expression(&mut self, e: &Expr, k: u64, env: &mut Env, r: W) -> OrTop<()> {
        let _frame = self.semantics.meter.frame()?;
        match &e.kind {
            Kind::Const(_) | Kind::Var(_) => Ok(()),
            Kind::Op(..) | Kind::Array(_) => {
                e.operands().iter().try_for_each(|e| self.operand(e, k, env).map(drop))
            }
            Kind::Elements(ls) => (ls.iter().enumerate())
                .try_for_each(|(position, l)| self.add(r, position, env.values()[l.index()])),
            Kind::Cond(operands) => {
                let [e1, e2, e3] = &**operands;
                let b = self.operand(e1, k, env)?;
                match self.semantics.domain.as_atom(b) {
                    Some(Value::Bool(true)) => self.expression(e2, k, env, r),
                    Some(Value::Bool(false)) => self.expression(e3, k, env, r),
                    _ => Ok(()),
                }
            }
            Kind::Select(operands) => {
                let [v1, v2, _] = self.semantics.selection(operands, k, env, r)?;
                if let Some((_, position)) = self.semantics.position(v1, v2) {
                    self.add(v1, position, r)?;
                }
                self.expression(&operands[0], k, env, v1)?;
                self.expression(&operands[1], k, env, v2)
            }
            Kind::Apply(f, e) => {
                let image @ [v, _] = self.semantics.application(*f, e, k, env, r)?;
                self.expression(e, k, env, v)?;
                match self.semantics.locals(*f, k, image) {
                    Some(mut env) if self.applied.insert((*f, k, image)) => {
                        self.body(&self.semantics.functions[f.index()].body, k - 1, &mut env, r)
                    }
                    _ => Ok(()),
                }
            }
        }
    }

    /// Those of an operand whose context tells it nothing, and its value.
    fn operand(&mut self, e: &Expr, k: u64, env: &mut Env) -> OrTop<W> {
        let v = self.semantics.expression(e, k, env, BOTTOM)?;
        self.expression(e, k, env, v).and(Ok(v))
    }

    fn add(&mut self, array: W, position: usize, element: W) -> OrTop<()> {
        if self.found.insert(Equation { array, position, element }) {
            self.semantics.meter.allocate(BYTES_PER_ENTRY)?;
        }
        Ok(())
    }
}
