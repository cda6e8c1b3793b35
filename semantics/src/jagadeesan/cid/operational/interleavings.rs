//! The graph of all interleavings, with configurations identified up to the names of identifiers.

use super::{Base, Configuration, Halt, Transition};
use crate::budget::{Limit, Meter};
use crate::cid::{Expr, Kind};
use crate::coverage::Rule as _;
use crate::names::Var;
use crate::outcome::Outcome;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// The configurations that one can reach, found breadth first.
#[derive(Debug)]
pub struct Interleavings<'p> {
    /// The configurations other than Error. The first is where all start.
    pub configurations: Vec<Configuration<'p>>,
    /// The transitions from each configuration, as far as the search went.
    pub edges: Vec<Vec<Edge>>,
    /// The budget that ended the search before the graph was whole.
    pub limit: Option<Limit>,
    /// The outcome of the first transition to Error.
    error: Option<Outcome>,
}

/// A transition in the graph.
#[derive(Clone, Debug)]
pub struct Edge {
    /// The transition.
    pub transition: Transition,
    /// The index of the configuration that it leads to, or `None` for Error.
    pub target: Option<usize>,
}

impl<'p> Interleavings<'p> {
    /// Explores every interleaving from `start`, until the budget runs out.
    pub fn of(start: Configuration<'p>, meter: &Meter) -> Self {
        Self::under(Configuration::take, start, meter)
    }

    /// The same for another transition relation, so that a law about this one can be seen to fail.
    #[doc(hidden)]
    pub fn under(
        take: impl Fn(&mut Configuration<'p>, &Transition, &Meter) -> Result<bool, Halt>,
        start: Configuration<'p>,
        meter: &Meter,
    ) -> Self {
        let mut graph =
            Self { configurations: vec![start], edges: Vec::new(), limit: None, error: None };
        graph.limit = graph.explore(take, meter).err();
        meter.record("configurations", graph.configurations.len() as u64);
        graph
    }

    fn explore(
        &mut self,
        take: impl Fn(&mut Configuration<'p>, &Transition, &Meter) -> Result<bool, Halt>,
        meter: &Meter,
    ) -> Result<(), Limit> {
        // A transition copies a few chunks of the persistent collections.
        const BYTES_PER_CONFIGURATION: u64 = 4096;
        let mut known = FxHashMap::from_iter([(Shape::of(&self.configurations[0], meter)?, 0)]);
        while let Some(source) = self.configurations.get(self.edges.len()).cloned() {
            meter.trace(|| format!("{}: {source}", self.edges.len()));
            let mut edges = Vec::new();
            for transition in source.enabled(meter)? {
                let mut next = source.clone();
                let target = match take(&mut next, &transition, meter) {
                    Ok(_) => {
                        let (shape, new) = (Shape::of(&next, meter)?, self.configurations.len());
                        let bytes =
                            BYTES_PER_CONFIGURATION + shape.size() * size_of::<Expr>() as u64;
                        let index = *known.entry(shape).or_insert(new);
                        if index == new {
                            self.configurations.push(next);
                            meter.allocate(bytes)?;
                        }
                        Some(index)
                    }
                    Err(Halt::Exhausted(limit)) => return Err(limit),
                    Err(error) => {
                        self.error.get_or_insert_with(|| next.halted(error, meter));
                        None
                    }
                };
                meter.trace(|| {
                    let target = target.map_or("Error".into(), |index| index.to_string());
                    format!("  → {target}   [{}]", transition.rule.name())
                });
                edges.push(Edge { transition, target });
            }
            self.edges.push(edges);
        }
        Ok(())
    }

    /// The configurations with no enabled transition.
    pub fn terminals(&self) -> impl Iterator<Item = &Configuration<'p>> {
        self.configurations
            .iter()
            .zip(&self.edges)
            .filter(|(_, out)| out.is_empty())
            .map(|(c, _)| c)
    }

    /// Whether some interleaving reaches Error.
    pub fn reaches_error(&self) -> bool {
        self.error.is_some()
    }

    /// The outcome that every interleaving has. It is `unknown` unless one reaches Error, or all
    /// were explored and one ends.
    ///
    /// # Panics
    ///
    /// If two interleavings end differently, which would be a fault in this module (§4.4).
    pub fn outcome(&self, meter: &Meter) -> Outcome {
        let mut ends = self.terminals().map(|end| end.outcome(meter)).chain(self.error.clone());
        match (self.limit, ends.next()) {
            (None, Some(first)) => {
                if let Some(other) = ends.find(|other| other.contradicts(&first)) {
                    panic!("one interleaving ends in {first} and another in {other}");
                }
                first
            }
            (Some(_), _) if let Some(error) = &self.error => error.clone(),
            (limit, _) => {
                let latest = &self.configurations[self.configurations.len() - 1];
                latest.halted(limit.unwrap_or(Limit::Fuel).into(), meter)
            }
        }
    }
}

/// A configuration with its alias sets numbered as they are met, and without those that nothing
/// refers to. Two with one shape have the same future.
#[derive(PartialEq, Eq, Hash)]
struct Shape {
    /// The main body's variables, e, and both sides of each definition.
    expressions: Vec<Expr>,
    /// ρ at each numbered alias set.
    values: Vec<Option<Expr>>,
}

impl Shape {
    fn of(configuration: &Configuration, meter: &Meter) -> Result<Self, Limit> {
        let rho = &configuration.environment;
        let mut sets = Numbering::default();
        let mut rename = |x| sets.number(rho.name_of_set(x));
        let variable = |x| Expr::from(Kind::Var(x));
        let mut expressions: Vec<_> =
            configuration.program.main.names.vars().map(|x| variable(rename(x))).collect();
        expressions.push(configuration.expression.renamed(&mut rename));
        // D is a set, so it is put in an order that does not depend on the way here.
        let mut definitions: Vec<_> = configuration.definitions.values().collect();
        definitions.sort_by_cached_key(|d| {
            (d.origin.0.start, FxBuildHasher.hash_one(d.expression.renamed(&mut |_| Var(0))))
        });
        for d in definitions {
            expressions.extend([variable(rename(d.variable)), d.expression.renamed(&mut rename)]);
        }
        let mut values = Vec::new();
        while let Some(&x) = sets.met.get(values.len()) {
            let rename = &mut |y| sets.number(rho.name_of_set(y));
            values.push(rho.get(x).map(|base: &Base| Expr::from(Kind::from(base)).renamed(rename)));
        }
        let shape = Self { expressions, values };
        meter.spend(shape.size())?;
        Ok(shape)
    }

    fn size(&self) -> u64 {
        self.expressions.iter().chain(self.values.iter().flatten()).map(|e| e.size() as u64).sum()
    }
}

#[derive(Default)]
struct Numbering {
    met: Vec<Var>,
    numbers: FxHashMap<Var, Var>,
}

impl Numbering {
    fn number(&mut self, x: Var) -> Var {
        *self.numbers.entry(x).or_insert_with(|| {
            self.met.push(x);
            Var(self.met.len() as u32 - 1)
        })
    }
}
