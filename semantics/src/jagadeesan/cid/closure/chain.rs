//! The chain of approximations to a meaning, and how far up it to go.

use super::clauses::{Nesting, Semantics, Watcher};
use super::domain::{BOTTOM, Beyond, Domain, W};
use super::equations::Equations;
use super::lcs::Env;
use super::rational::Rational;
use super::{Image, Point};
use crate::budget::{Budget, Limit, Meter};
use crate::chain::Approximant;
use crate::cid::{Body, Function};
use crate::diagnostic::abridge;
use crate::observation::Observation;
use crate::outcome::{Cause, Reason};

/// An environment that the iteration for the outermost definitions went through.
pub(super) struct Iterate<'a, 'm> {
    pub round: usize,
    pub domain: &'a Domain<'m>,
    pub env: &'a Env,
}

pub(super) struct Chain<'a> {
    functions: &'a [Function],
    body: &'a Body,
    domain: Domain<'a>,
    meter: &'a Meter,
    /// The environment of the last link that was cut. It lies below every later one, which resume
    /// from it: iterates from ⊥ are ragged at every level, and so have far more distinct parts.
    reached: Option<Vec<W>>,
}

/// Few arrays but cyclic ones nest deeper than this.
const USUAL_HEIGHT: usize = 16;

/// The next bound on nesting. The work on wide cycles may be exponential in it, so it creeps at first.
fn higher(height: usize) -> usize {
    if height < USUAL_HEIGHT {
        (height + (height / 4).max(1)).min(USUAL_HEIGHT)
    } else {
        height.saturating_mul(2)
    }
}

/// One element of the chain, at one point.
struct Link {
    /// The variables looked at, then the value.
    image: Vec<W>,
    unfinished: bool,
    arrays: Arrays,
}

/// What became of a link's arrays.
enum Arrays {
    /// None was cut.
    Whole,
    /// Some were cut, and the image holds the tops of their limits.
    Rational(Rational),
    /// Some were cut too soon to show their limits.
    Cut,
}

impl<'a> Chain<'a> {
    pub fn new(functions: &'a [Function], body: &'a Body, meter: &'a Meter) -> Self {
        Self { functions, body, domain: Domain::new(meter), meter, reached: None }
    }

    /// Any cofinal part of a chain has the same limit, so each bound that was met grows by a leap.
    pub fn climb(
        mut self,
        wanted: Approximant,
        point: &Point,
        watch: &mut dyn FnMut(Iterate),
    ) -> Image {
        let greatest_height = self.meter.budget().depth.unwrap_or(0).max(4096);
        let mut k = if let Approximant::Finite(k) = wanted { k } else { 8 };
        let mut nesting = Nesting::Within(USUAL_HEIGHT);
        let mut bound = point.clone();
        loop {
            let link = match self.link(k, nesting, point, watch) {
                Ok(link) => link,
                Err(Beyond::Exhausted(Limit::ArrayNesting)) => {
                    nesting = Nesting::CutAt(Rational::LEAST_DEPTH + 1);
                    continue;
                }
                Err(Beyond::Exhausted(limit)) => return Image::AtLeast(limit, bound),
                Err(Beyond::Top(a, b)) => {
                    let [a, b] = [a, b].map(|w| self.domain.show(w));
                    let message = format!("{} ⊔ {} is ⊤", abridge(&a, 60), abridge(&b, 60));
                    return Image::Top(Reason::new(Cause::Clash, message));
                }
            };
            let unfinished = link.unfinished && wanted == Approximant::Limit;
            let cut = matches!(link.arrays, Arrays::Cut);
            let part = || self.observe(&link, Budget::BOUND_NODES).0;
            if !unfinished && !cut {
                let (room, limit) = self.meter.budget().observable_nodes();
                return match self.observe(&link, room) {
                    (whole, true) => Image::Exact(whole),
                    (_, false) => Image::AtLeast(limit, part()),
                };
            }
            bound = part();
            let height = nesting.height();
            if cut && height < greatest_height {
                nesting = Nesting::CutAt(higher(height));
            } else if !unfinished {
                return Image::AtLeast(Limit::ArrayNesting, bound);
            }
            if unfinished && !(cut && height < USUAL_HEIGHT) {
                k = k.saturating_mul(4);
            }
        }
    }

    fn link(
        &mut self,
        k: u64,
        nesting: Nesting,
        point: &Point,
        watch: &mut dyn FnMut(Iterate),
    ) -> Result<Link, Beyond> {
        let (body, meter, height) = (self.body, self.meter, nesting.height());
        meter.trace(|| format!("functions unfolded {k} times, arrays nested {height} deep:"));
        let given =
            point.env.iter().map(|x| self.domain.element(x)).collect::<Result<Vec<_>, _>>()?;
        let a = self.domain.element(&point.value)?;
        let mut env = Env::new(self.reached.as_ref().unwrap_or(&given), body.names.len());
        let mut round = 0;
        let watcher: Watcher = &mut |domain, env| {
            meter.trace(|| format!("  {round}: {}", show(body, domain, env)));
            watch(Iterate { round, domain, env });
            round += 1;
        };
        watcher(&self.domain, &env);
        let mut semantics = Semantics {
            domain: &mut self.domain,
            functions: self.functions,
            nesting,
            meter,
            unfinished: false,
            cut: false,
            known: Default::default(),
            solved: Vec::new(),
        };
        let r = semantics.body(body, k, &mut env, a, watcher)?;
        meter.trace(|| format!("  in {}", semantics.domain.show(r)));
        let mut image: Vec<_> = env.values()[..given.len()].iter().copied().chain([r]).collect();
        let unfinished = semantics.unfinished;
        if !semantics.cut {
            return Ok(Link { image, unfinished, arrays: Arrays::Whole });
        }

        self.reached = Some(env.values().to_vec());
        let mut equations = Equations::new(&mut semantics);
        for (&given, &w) in given.iter().chain([&a]).zip(&image) {
            equations.above(given, w)?;
        }
        equations.body(body, k, &mut env, r)?;
        let equations = equations.found;
        let Some(limit) = Rational::solving(&equations, height, &mut self.domain, meter)? else {
            return Ok(Link { image, unfinished, arrays: Arrays::Cut });
        };
        meter
            .trace(|| format!("  the top {} levels of each array determine the rest", limit.depth));
        for w in &mut image {
            *w = self.domain.cut(*w, limit.depth)?;
        }
        Ok(Link { image, unfinished, arrays: Arrays::Rational(limit) })
    }

    /// As much of the link's image as `room` nodes hold, and whether that is all of it.
    fn observe(&self, link: &Link, mut room: u64) -> (Point, bool) {
        let (domain, depth) = (&self.domain, self.meter.budget().depth);
        let observe = |&w| match &link.arrays {
            Arrays::Whole => domain.observe(w, depth.unwrap_or(usize::MAX), &mut room),
            Arrays::Rational(limit) => limit.observe(w, depth, &mut room, domain),
            Arrays::Cut => domain.observe(w, depth.unwrap_or(Budget::INFINITE_DEPTH), &mut room),
        };
        let mut env: Vec<_> = link.image.iter().map(observe).collect();
        let value = env.pop().unwrap_or(Observation::Unbound);
        (Point { env, value }, room > 0)
    }
}

/// An environment in the notation of §5.1.
fn show(body: &Body, domain: &Domain, env: &Env) -> String {
    let defined = body.names.vars().zip(env.values()).filter(|&(_, &w)| w != BOTTOM);
    let entries: Vec<_> =
        defined.map(|(x, &w)| format!("{} ↦ {}", body.names[x], domain.show(w))).collect();
    if entries.is_empty() { "env⊥".into() } else { format!("env⊥[{}]", entries.join(", ")) }
}
