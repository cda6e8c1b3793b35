//! Deforestation (Wadler 1990). Where one function takes apart what another has just built, as in
//! `sum (map f xs)`, a new function does the work of both and builds nothing in between.
//!
//! Its body is the consumer's, with the producer's in place of the `case`. Each constructor there
//! becomes the arm that takes it. A field moves to its use, where it mostly makes the same pair of
//! calls again, and that closes the loop.

mod arms;
mod outline;
mod roles;

use super::Optimisation;
use crate::translate::generalised::core::{Definition, Expr, Program, innermost, variables};
use arms::{renamed, taken};
use educt_semantics::budget::Meter;
use educt_semantics::diagnostic::Origin;
use educt_semantics::names::{Names, Var};
use recursive::recursive;
use roles::{builds, consumed, examination, results};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most nodes of a function that is fused.
const LARGEST: usize = 300;

/// The most functions of the old program whose work one function does.
const MOST_PARTS: usize = 6;

/// The pass may add this many times the program's nodes, and so many more.
const GROWTH: (usize, usize) = (2, 1000);

/// A function as it was before any of its calls were fused.
struct Source {
    definition: Definition,
    consumed: Vec<usize>,
    is_producer: bool,
    /// The functions of the old program that it is made of. None is there twice, or a recursion
    /// that wraps its own argument would be fused without end.
    parts: Vec<Var>,
}

struct Fusion<'a> {
    names: &'a mut Names,
    meter: &'a Meter,
    sources: FxHashMap<Var, Source>,
    /// What became of each consumer, position and producer.
    fused: FxHashMap<(Var, usize, Var), Option<Var>>,
    /// The definitions whose calls are yet to be fused.
    pending: Vec<Definition>,
    allowance: usize,
}

pub(super) fn run(program: &mut Program, meter: &Meter) {
    outline::run(program);
    let nodes: usize = program.definitions.iter().map(|d| d.body.parts().count()).sum();
    let mut fusion = Fusion {
        names: &mut program.names,
        meter,
        sources: FxHashMap::default(),
        fused: FxHashMap::default(),
        pending: Vec::new(),
        allowance: GROWTH.0 * nodes + GROWTH.1,
    };
    for definition in program.definitions.drain(..).rev() {
        let parts = vec![definition.name];
        fusion.add(definition, parts);
    }
    while let Some(mut definition) = fusion.pending.pop() {
        fusion.expression(&mut definition.body);
        program.definitions.push(definition);
    }
}

fn is_small(e: &Expr) -> bool {
    e.parts().nth(LARGEST).is_none()
}

impl Fusion<'_> {
    fn add(&mut self, mut definition: Definition, parts: Vec<Var>) {
        let consumed = consumed(&mut definition);
        let is_producer = !definition.formals.is_empty() && builds(&mut definition.body);
        if is_producer || !consumed.is_empty() {
            let source = Source { definition: definition.clone(), consumed, is_producer, parts };
            self.sources.insert(definition.name, source);
        }
        self.pending.push(definition);
    }

    #[recursive]
    fn expression(&mut self, e: &mut Expr) {
        e.children().into_iter().for_each(|e| self.expression(e));
        while let Expr::Call(f, arguments, origin) = e
            && let Some((i, both)) = self.choose(*f, arguments)
        {
            let mut all = Vec::from_iter(std::mem::take(arguments));
            let Expr::Call(_, inner, own) = all[i].take() else { unreachable!("it was chosen") };
            all.splice(i..=i, inner);
            *e = Expr::Call(both, all.into(), innermost(own, *origin));
        }
    }

    /// An argument of `f` that can be fused with it, and the function that does both.
    fn choose(&mut self, f: Var, arguments: &[Expr]) -> Option<(usize, Var)> {
        self.sources.get(&f)?.consumed.clone().into_iter().find_map(|i| {
            let Expr::Call(g, ..) = arguments[i] else { return None };
            let both = self.fused.get(&(f, i, g)).copied().unwrap_or_else(|| self.fuse(f, i, g));
            self.fused.insert((f, i, g), both);
            Some((i, both?))
        })
    }

    /// Defines `f` with a call of `g` for its formal at `i`.
    fn fuse(&mut self, f: Var, i: usize, g: Var) -> Option<Var> {
        let (consumer, producer) = (&self.sources[&f], self.sources.get(&g)?);
        let parts = [&consumer.parts[..], &producer.parts].concat();
        let is_new = FxHashSet::from_iter(&parts).len() == parts.len();
        (producer.is_producer && is_new && parts.len() <= MOST_PARTS && self.allowance > 0)
            .then_some(())?;

        let [(mut formals, mut body), (inner, mut built)] =
            [consumer, producer].map(|Source { definition, .. }| {
                renamed(&definition.formals, &definition.body, self.names)
            });
        let place = examination(&mut body, formals[i]).expect("it is a consumer");
        let Expr::Case(_, arms) = place.take() else { unreachable!("it examines") };
        for result in results(&mut built) {
            *result = match result.take() {
                Expr::Construct(k, fields) => {
                    let arm = arms.iter().find(|arm| arm.constructor.is_none_or(|own| own == k));
                    let failure = Expr::Error(None, Origin::default());
                    arm.map_or(failure, |arm| taken(arm, fields, self.names))
                }
                bottom @ Expr::Error(..) => bottom,
                other => {
                    self.meter.fire(Optimisation::FuseAgain);
                    let mut arguments = Vec::from_iter(variables(&formals));
                    arguments[i] = other;
                    Expr::Call(f, arguments.into(), Origin::default())
                }
            };
        }
        *place = built;
        formals.splice(i..=i, inner);

        // What is too large has taken its time all the same.
        self.allowance = self.allowance.saturating_sub(body.parts().count());
        is_small(&body).then_some(())?;
        self.meter.fire(Optimisation::FuseCalls);
        let name = self.names.fresh(self.names[f].clone());
        self.add(Definition { name, formals, body }, parts);
        Some(name)
    }
}
