//! Least common solutions, by the iteration of Lemma 4.

use super::domain::{BOTTOM, Domain, Elements, OrTop, W};
use crate::names::Var;

/// An element of ENV other than env_⊤. It only ever rises, so it is changed in place.
pub(super) struct Env {
    values: Elements,
    /// How often it has risen. It is the same environment while this is the same.
    version: u64,
}

impl Env {
    /// `given` for the first variables, and ⊥ for the rest of `size`.
    pub fn new(given: &[W], size: usize) -> Self {
        let mut values = Elements::from_slice(given);
        values.resize(size, BOTTOM);
        Self { values, version: 0 }
    }

    pub fn values(&self) -> &[W] {
        &self.values
    }

    /// Solves env[x] = w, and gives the value of both sides: env[x] ⊔ w.
    #[inline]
    pub fn equate(&mut self, x: Var, w: W, domain: &mut Domain) -> OrTop<W> {
        let value = &mut self.values[x.index()];
        let join = domain.join(*value, w)?;
        self.version += u64::from(join != *value);
        *value = join;
        Ok(join)
    }
}

/// An unknown `v` of a system, with its equation ⟨env, v⟩ = f ⟨env, v⟩.
#[derive(Clone, Copy)]
pub(super) struct Unknown {
    pub value: W,
    /// What f gave last. It is idempotent, so there is no need to apply it to that again; without
    /// this, each level of nesting would double the work.
    solution: Option<(u64, W)>,
}

impl Unknown {
    /// Moves ⟨env, v⟩ to its image under the closure operator `f`.
    #[inline]
    pub fn solve(&mut self, env: &mut Env, f: impl FnOnce(&mut Env, W) -> OrTop<W>) -> OrTop<()> {
        if self.solution != Some((env.version, self.value)) {
            self.value = f(env, self.value)?;
            self.solution = Some((env.version, self.value));
        }
        Ok(())
    }
}

impl From<W> for Unknown {
    fn from(value: W) -> Self {
        Self { value, solution: None }
    }
}

/// The least common solution above ⟨env, `start`⟩ of the equations that `round` applies in turn: the
/// limit of ⊥, f(g(⊥)), f(g(f(g(⊥)))), ….
#[inline]
pub(super) fn lcs<const N: usize>(
    env: &mut Env,
    start: [W; N],
    mut round: impl FnMut(&mut Env, &mut [Unknown; N]) -> OrTop<()>,
) -> OrTop<[W; N]> {
    let mut unknowns = start.map(Unknown::from);
    let mut iterate = (env.version, start);
    loop {
        round(env, &mut unknowns)?;
        let next = (env.version, unknowns.map(|unknown| unknown.value));
        if next == iterate {
            return Ok(next.1);
        }
        iterate = next;
    }
}
