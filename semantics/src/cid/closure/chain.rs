//! The chain of approximations to a meaning, and how far up it to go.

use super::clauses::{Semantics, Watcher};
use super::domain::{BOTTOM, Beyond, Domain, W};
use super::lcs::Env;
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
}

/// One element of the chain, at one point.
struct Link {
    /// The variables looked at, then the value.
    image: Vec<W>,
    unfinished: bool,
    cut: bool,
}

impl<'a> Chain<'a> {
    pub fn new(functions: &'a [Function], body: &'a Body, meter: &'a Meter) -> Self {
        Self { functions, body, domain: Domain::new(meter), meter }
    }

    /// Any cofinal part of a chain has the same limit, so each bound that was met grows by a leap.
    pub fn climb(
        mut self,
        wanted: Approximant,
        point: &Point,
        watch: &mut dyn FnMut(Iterate),
    ) -> Image {
        let greatest_height = self.meter.budget().depth.unwrap_or(0).max(1024);
        let (mut k, mut height) = (if let Approximant::Finite(k) = wanted { k } else { 8 }, 16);
        let mut bound = point.clone();
        loop {
            let link = match self.link(k, height, point, watch) {
                Ok(link) => link,
                Err(Beyond::Exhausted(limit)) => return Image::AtLeast(limit, bound),
                Err(Beyond::Top(a, b)) => {
                    let [a, b] = [a, b].map(|w| self.domain.show(w));
                    let message = format!("{} ⊔ {} is ⊤", abridge(&a, 60), abridge(&b, 60));
                    return Image::Top(Reason::new(Cause::Clash, message));
                }
            };
            let unfinished = link.unfinished && wanted == Approximant::Limit;
            let depth = self.meter.budget().depth.unwrap_or(if link.cut {
                Budget::INFINITE_DEPTH
            } else {
                usize::MAX
            });
            let part = || self.observe(&link.image, depth, Budget::BOUND_NODES).0;
            if !unfinished && !link.cut {
                let (room, limit) = self.meter.budget().observable_nodes();
                return match self.observe(&link.image, depth, room) {
                    (whole, true) => Image::Exact(whole),
                    (_, false) => Image::AtLeast(limit, part()),
                };
            }
            bound = part();
            if !unfinished && height > greatest_height {
                return Image::AtLeast(Limit::ArrayNesting, bound);
            }
            k = k.saturating_mul(if unfinished { 4 } else { 1 });
            height =
                height.saturating_mul(if link.cut && height <= greatest_height { 4 } else { 1 });
        }
    }

    fn link(
        &mut self,
        k: u64,
        height: usize,
        point: &Point,
        watch: &mut dyn FnMut(Iterate),
    ) -> Result<Link, Beyond> {
        let (body, meter) = (self.body, self.meter);
        meter.trace(|| format!("functions unfolded {k} times, arrays nested {height} deep:"));
        let given =
            point.env.iter().map(|x| self.domain.element(x)).collect::<Result<Vec<_>, _>>()?;
        let a = self.domain.element(&point.value)?;
        let mut env = Env::new(&given, body.names.len());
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
            height,
            meter,
            unfinished: false,
            cut: false,
            known: Default::default(),
        };
        let r = semantics.body(body, k, &mut env, a, watcher)?;
        meter.trace(|| format!("  in {}", semantics.domain.show(r)));
        let image = env.values()[..given.len()].iter().copied().chain([r]).collect();
        Ok(Link { image, unfinished: semantics.unfinished, cut: semantics.cut })
    }

    /// As much of the point as `room` nodes hold, and whether that is all of it.
    fn observe(&self, image: &[W], depth: usize, mut room: u64) -> (Point, bool) {
        let mut env: Vec<_> =
            image.iter().map(|&w| self.domain.observe(w, depth, &mut room)).collect();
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
