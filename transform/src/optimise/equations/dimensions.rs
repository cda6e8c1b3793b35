//! Dimensionality analysis: the lists of a world that a variable's value can depend on. Rondogiannis
//! and Wadge 1999 pose the problem in §10.
//!
//! For each dimension it bounds how many labels an evaluation may read from the top of that list.
//! `actuals` reads one more than its operand does, and `call` one fewer, since it supplies the first
//! itself. A recursion has no such bound, so shape analysis adds the variables that only ever read
//! labels which their own calls supplied.

use crate::optimise::step::{Operator, Step, split};
use crate::optimise::{Graph, Shape};
use educt_semantics::de::{Expr, Program};
use educt_semantics::il::Dimension;
use educt_semantics::names::Var;
use recursive::recursive;

/// Dimensions from this one up are not told apart.
const LAST: Dimension = 63;

/// For each dimension, a bound on the labels read: word `k` has its bit if more than `k` may be. In
/// the last word the bit stands for any number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Depths([u64; 4]);

impl Depths {
    fn bit(m: Dimension) -> u64 {
        1 << m.min(LAST)
    }

    /// Whether the list in dimension `m` may be read at all.
    pub fn reads(self, m: Dimension) -> bool {
        self.0[0] & Self::bit(m) != 0
    }

    /// The bounds for what may do either.
    pub fn join(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k] | other.0[k]))
    }

    /// The bounds if a label in dimension `m` is read and taken off first.
    pub fn deeper(self, m: Dimension) -> Self {
        let [a, b, c, _] = if m < LAST { self.0 } else { [u64::MAX; 4] };
        self.with(m, [u64::MAX, a, b, c])
    }

    /// The bounds if a label in dimension `m` is supplied first.
    pub fn shallower(self, m: Dimension) -> Self {
        let [_, b, c, unbounded] = self.0;
        if m < LAST { self.with(m, [b, c, unbounded, unbounded]) } else { self }
    }

    fn with(self, m: Dimension, words: [u64; 4]) -> Self {
        Self(std::array::from_fn(|k| self.0[k] & !Self::bit(m) | words[k] & Self::bit(m)))
    }

    /// The bounds for an operator, given those of its operands together.
    pub fn under(self, step: Step) -> Self {
        let m = step.dimension();
        match step {
            Step::Call { g, .. } => {
                (0..g.min(4)).fold(self.shallower(m), |depths, _| depths.deeper(m))
            }
            Step::Actuals(..) | Step::Act | Step::Gamma => self.deeper(m),
            Step::Case(_) => self.join(Self::default().deeper(m)),
        }
    }
}

/// The analysis.
#[derive(Clone, Copy)]
pub struct Dimensions {
    /// The bounds for an operator, given those of its operands together.
    pub under: fn(Depths, Step) -> Depths,
    /// Revises the bounds until they hold.
    pub settle: fn(&Graph, &mut dyn FnMut(usize) -> bool),
}

/// The dimensions that each variable of a program can depend on.
pub struct Dimensionality {
    pub(super) analysis: Dimensions,
    depths: Vec<Depths>,
}

impl Dimensions {
    pub(crate) const SOUND: Self = Self { under: Depths::under, settle: Graph::fixpoint };

    pub(crate) fn of<O: Operator>(self, program: &Program<O>, shape: Shape) -> Dimensionality {
        let mut bodies: Vec<_> = program.bodies.iter().map(Option::as_ref).collect();
        shape.constants(program).into_iter().for_each(|var| bodies[var.index()] = None);
        let graph = Graph::explore(bodies.len(), 0..bodies.len(), |var, read| {
            let inside = bodies[var].into_iter().flat_map(Expr::subexpressions);
            read.extend(
                inside
                    .filter_map(|e| if let Expr::Var(var) = e { Some(var.index()) } else { None }),
            );
        });
        let mut known =
            Dimensionality { analysis: self, depths: vec![Depths::default(); bodies.len()] };
        (self.settle)(&graph, &mut |var| {
            let depths = bodies[var]
                .map(|body| known.expression(body))
                .unwrap_or_default()
                .join(known.depths[var]);
            std::mem::replace(&mut known.depths[var], depths) != depths
        });
        known
    }
}

impl Dimensionality {
    /// Whether the value of `var` can depend on the list in dimension `m`.
    #[inline]
    pub fn depends(&self, var: Var, m: Dimension) -> bool {
        self.variable(var).reads(m)
    }

    pub(super) fn variable(&self, var: Var) -> Depths {
        self.depths[var.index()]
    }

    #[recursive]
    fn expression<O: Operator>(&self, e: &Expr<O>) -> Depths {
        if let &Expr::Var(var) = e {
            return self.variable(var);
        }
        let operands =
            e.operands().iter().fold(Depths::default(), |all, e| all.join(self.expression(e)));
        split(e).map_or(operands, |(step, _)| (self.analysis.under)(operands, step))
    }

    /// One line for each equation of the program analysed, such as `f: {0, 1}`.
    pub fn report<O: Operator>(&self, program: &Program<O>) -> String {
        let all = program.equations().flat_map(|(_, body)| body.subexpressions());
        let used: std::collections::BTreeSet<_> =
            all.filter_map(split).map(|(step, _)| step.dimension()).collect();
        let names = program.names.distinct();
        let line = |(var, _)| {
            let dimensions =
                used.iter().filter(|&&m| self.depends(var, m)).map(Dimension::to_string);
            format!("{}: {{{}}}\n", names[var], dimensions.collect::<Vec<_>>().join(", "))
        };
        program.equations().map(line).collect()
    }
}
