//! Figure 4, clause by clause, and the 𝓕 of §5.3.
//!
//! `env` is changed in place from the clause's env to its env′, and `a` is what the context already
//! knows of the result.

use super::domain::{BOTTOM, BYTES_PER_ENTRY, Domain, OrTop, W};
use super::lcs::{Env, Unknown, lcs};
use crate::budget::Meter;
use crate::cid::{Body, Definition, Expr, Func, Function, Kind};
use crate::rules;
use crate::value::Value;
use recursive::recursive;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

rules! {
    /// The clauses of Figure 4, what sets 𝓕 apart from a function's usual meaning, and the two ways
    /// in which an approximant falls short of the limit.
    pub enum Clause in "Cid closure" {
        Definition = "C[x = e]",
        Definitions = "C[def1; def2]",
        Const = "E[const]",
        Var = "E[x]",
        Op = "E[e1 op e2]",
        Array = "E[array(e)]",
        Elements = "E[[L1, ..., Ln]]",
        Cond = "E[cond(e1, e2, e3)]",
        Select = "E[e1[e2]]",
        Apply = "E[F(e)]",
        Backwards = "a function adds to its argument",
        Identity = "the least closure operator",
        Cut = "an array cut at a depth",
    }
}

/// Is shown each iterate of a list of definitions.
pub(super) type Watcher<'w> = &'w mut dyn FnMut(&Domain, &Env);

/// How deep arrays may nest. A cyclic array is the limit of a chain that never ends, so this is what
/// makes each `lcs` end. `rational` finds that limit.
#[derive(Clone, Copy)]
pub(super) enum Nesting {
    /// A higher array ends the attempt.
    Within(usize),
    /// A higher array is cut.
    CutAt(usize),
}

impl Nesting {
    pub fn height(self) -> usize {
        let (Self::Within(height) | Self::CutAt(height)) = self;
        height
    }
}

/// A function, the k of its approximant, and a point ⟨v, a⟩.
pub(super) type Application = (Func, u64, [W; 2]);

/// The semantic functions.
pub(super) struct Semantics<'a, 'm> {
    pub domain: &'a mut Domain<'m>,
    pub functions: &'a [Function],
    pub nesting: Nesting,
    pub meter: &'m Meter,
    /// Whether a function was taken to be the identity, because the approximant was too low.
    pub unfinished: bool,
    /// Whether an array was cut.
    pub cut: bool,
    /// τᵏ(⊥) of a function at each point where it is known, and where in `solved` its variables
    /// start. Closure operators are pure.
    pub known: FxHashMap<Application, ([W; 2], usize)>,
    /// The environments in which those applications ended, end to end.
    pub solved: Vec<W>,
}

impl Semantics<'_, '_> {
    /// ℰ⟦def-list in exp⟧ env a (Lemma 11), which is also the M of §6.1. Here and below, functions
    /// mean their k-th approximants.
    pub fn body(&mut self, body: &Body, k: u64, env: &mut Env, a: W, watch: Watcher) -> OrTop<W> {
        let [_, r] = lcs(env, [BOTTOM, a], |env, [definitions, r]| {
            definitions.solve(env, |env, none| {
                self.definitions(&body.definitions, k, env, watch).and(Ok(none))
            })?;
            self.solve(&body.result, k, env, r)
        })?;
        Ok(r)
    }

    /// 𝒞⟦def1; …; defn⟧ env
    fn definitions(
        &mut self,
        list: &[Definition],
        k: u64,
        env: &mut Env,
        watch: Watcher,
    ) -> OrTop<()> {
        if list.len() > 1 {
            self.meter.fire(Clause::Definitions);
        }
        let mut equations: SmallVec<[Unknown; 8]> = smallvec![BOTTOM.into(); list.len()];
        let [] = lcs(env, [], |env, []| {
            for (definition, r) in list.iter().zip(&mut equations) {
                r.solve(env, |env, r| self.definition(definition, k, env, r))?;
            }
            watch(self.domain, env);
            Ok(())
        })?;
        Ok(())
    }

    /// 𝒞⟦x = e⟧ env. Its r resumes from the last iterate, as Lemma 4 allows.
    fn definition(&mut self, definition: &Definition, k: u64, env: &mut Env, r: W) -> OrTop<W> {
        self.meter.fire(Clause::Definition);
        let [r] = lcs(env, [r], |env, [r]| {
            r.value = env.equate(definition.variable, r.value, self.domain)?;
            self.solve(&definition.expression, k, env, r)
        })?;
        Ok(r)
    }

    /// The equation env′, v = ℰ⟦e⟧ env′ v.
    #[inline]
    fn solve(&mut self, e: &Expr, k: u64, env: &mut Env, v: &mut Unknown) -> OrTop<()> {
        v.solve(env, |env, v| self.expression(e, k, env, v))
    }

    /// ℰ⟦e⟧ env a
    #[recursive]
    pub fn expression(&mut self, e: &Expr, k: u64, env: &mut Env, a: W) -> OrTop<W> {
        let meter = self.meter;
        let _frame = meter.frame()?;
        match &e.kind {
            Kind::Const(c) => {
                meter.fire(Clause::Const);
                let c = self.domain.atom(c)?;
                self.domain.join(c, a)
            }
            Kind::Var(x) => {
                meter.fire(Clause::Var);
                env.equate(*x, a, self.domain)
            }
            Kind::Op(op, operands) => {
                meter.fire(Clause::Op);
                let [e1, e2] = &**operands;
                let [v1, v2] = lcs(env, [BOTTOM; 2], |env, [v1, v2]| {
                    self.solve(e1, k, env, v1)?;
                    self.solve(e2, k, env, v2)
                })?;
                let r = self.operate(*op, v1, v2)?;
                self.domain.join(r, a)
            }
            Kind::Array(e) => {
                meter.fire(Clause::Array);
                let n = self.expression(e, k, env, BOTTOM)?;
                let r = self.least_array(n)?;
                self.domain.join(r, a)
            }
            Kind::Elements(ls) => {
                meter.fire(Clause::Elements);
                let known = self.domain.as_array(a).cloned().filter(|r| r.len() == ls.len());
                for (&l, &element) in ls.iter().zip(known.as_deref().unwrap_or_default()) {
                    env.equate(l, element, self.domain)?;
                }
                let r = self.array(ls.iter().map(|l| env.values()[l.index()]).collect())?;
                self.domain.join(r, a)
            }
            // The branch may add to env′ what the condition's own constraints wait for, so the two are
            // solved together. Taken one after the other, they would not be idempotent.
            Kind::Cond(operands) => {
                meter.fire(Clause::Cond);
                let [e1, e2, e3] = &**operands;
                let [_, r] = lcs(env, [BOTTOM, a], |env, [b, r]| {
                    self.solve(e1, k, env, b)?;
                    match self.domain.as_atom(b.value) {
                        Some(Value::Bool(true)) => self.solve(e2, k, env, r),
                        Some(Value::Bool(false)) => self.solve(e3, k, env, r),
                        _ => Ok(()),
                    }
                })?;
                Ok(r)
            }
            Kind::Select(operands) => {
                meter.fire(Clause::Select);
                Ok(self.selection(operands, k, env, a)?[2])
            }
            Kind::Apply(f, e) => {
                meter.fire(Clause::Apply);
                Ok(self.application(*f, e, k, env, a)?[1])
            }
        }
    }

    /// The v1, v2 and r of ℰ⟦e1[e2]⟧ env a.
    pub fn selection(
        &mut self,
        [e1, e2]: &[Expr; 2],
        k: u64,
        env: &mut Env,
        a: W,
    ) -> OrTop<[W; 3]> {
        lcs(env, [BOTTOM, BOTTOM, a], |env, [v1, v2, r]| {
            self.solve(e1, k, env, v1)?;
            self.solve(e2, k, env, v2)?;
            [v1.value, r.value] = self.select(v1.value, v2.value, r.value)?;
            Ok(())
        })
    }

    /// The v and r of ℰ⟦F(e)⟧ env a.
    pub fn application(&mut self, f: Func, e: &Expr, k: u64, env: &mut Env, a: W) -> OrTop<[W; 2]> {
        lcs(env, [BOTTOM, a], |env, [v, r]| {
            self.solve(e, k, env, v)?;
            [v.value, r.value] = self.function(f, k, [v.value, r.value])?;
            Ok(())
        })
    }

    /// τᵏ(⊥) (v, a), where 𝓕⟦F⟧ is the least fixpoint of τ (§5.3, Lemma 13).
    fn function(&mut self, f: Func, k: u64, point @ [v, a]: [W; 2]) -> OrTop<[W; 2]> {
        let meter = self.meter;
        let Some(lower) = k.checked_sub(1) else {
            meter.fire(Clause::Identity);
            self.unfinished = true;
            return Ok(point);
        };
        if let Some(&(image, _)) = self.known.get(&(f, k, point)) {
            return Ok(image);
        }
        let Function { name, body } = &self.functions[f.index()];
        let _frames = [meter.frame()?, meter.frame()?];
        meter.spend(body.names.len() as u64 / 8)?;
        meter.allocate(2 * BYTES_PER_ENTRY + (body.names.len() * size_of::<Unknown>()) as u64)?;
        let mut env = Env::new(&[v], body.names.len());
        let r = self.body(body, lower, &mut env, a, &mut |_, _| {})?;
        let image = [env.values()[Function::FORMAL.index()], r];
        if image[0] != v {
            meter.fire(Clause::Backwards);
        }
        self.known.extend([point, image].map(|at| ((f, k, at), (image, self.solved.len()))));
        self.solved.extend(env.values());
        meter.trace(|| {
            let [v, a, x, r] = [v, a, image[0], r].map(|w| self.domain.show(w));
            format!("    {name} ({v}, {a}) = ({x}, {r})")
        });
        Ok(image)
    }

    /// The variables of the application that gave `image`. The identity has none.
    pub fn locals(&self, f: Func, k: u64, image: [W; 2]) -> Option<Env> {
        let &(_, start) = self.known.get(&(f, k, image))?;
        let size = self.functions[f.index()].body.names.len();
        Some(Env::new(&self.solved[start..start + size], size))
    }
}
