//! The one traversal behind `propagate`, `specialise` and `inline`. It reads the old program and
//! writes a new one with fresh variables, so a body can be read any number of times.
//!
//! No expression is under a lambda, so to move one to its only use repeats no work.

mod applications;
mod calls;
mod cases;
mod constants;
mod locals;

use super::{Graph, Optimisation, Pass, graph, places};
use crate::translate::generalised::core::{Definition, Expr, Program, innermost};
use calls::Pattern;
use constants::Constants;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::diagnostic::Origin;
use educt_semantics::haskell::primitive::{Computed, Primitive, Scalar};
use educt_semantics::haskell::types::Con;
use educt_semantics::names::{Names, Var};
use recursive::recursive;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// A pass may copy this many times the program's nodes, and so many more.
const GROWTH: (usize, usize) = (3, 1000);

/// The most nodes of a global that is copied to its uses.
const LARGEST_CONSTANT: usize = 16;

/// Larger numbers are not folded.
const MOST_BITS: u64 = 256;

/// What is known of a variable of the new program.
#[derive(Clone)]
enum Fact {
    Computed,
    /// Its constructor, and an atom for each field.
    Data(Con, Vec<Expr>),
}

/// A definition that is yet to be written: the one at `place`, for these arguments.
struct Job {
    name: Var,
    place: usize,
    patterns: Vec<Pattern>,
}

struct Rewriter<'p> {
    pass: Pass,
    program: &'p Program,
    meter: &'p Meter,
    names: Names,
    places: FxHashMap<Var, usize>,
    graph: Graph,
    sizes: Vec<usize>,
    /// How often each variable of the old program is used.
    uses: Vec<u32>,
    /// What each local of the old program stands for: an atom, or what goes to its only use.
    values: FxHashMap<Var, Expr>,
    facts: FxHashMap<Var, Fact>,
    is_wanted: Vec<bool>,
    copies: FxHashMap<(usize, Vec<Pattern>), Var>,
    constants: Constants,
    jobs: VecDeque<Job>,
    /// How many more nodes may be copied.
    allowance: usize,
    /// The call that is being inlined, which is the place to show for a ⊥ in the Prelude.
    origin: Origin,
}

pub(super) fn run(pass: Pass, program: &mut Program, meter: &Meter) {
    let (names, places) = (std::mem::take(&mut program.names), places(program));
    let mut uses = vec![0; names.len()];
    let bodies = program.definitions.iter().map(|definition| &definition.body);
    bodies.clone().flat_map(Expr::mentioned).for_each(|x| uses[x.index()] += 1);
    let sizes = Vec::from_iter(bodies.map(|body| body.parts().count()));
    let (values, facts, copies, jobs, origin) = Default::default();
    let mut rewriter = Rewriter {
        pass,
        program,
        meter,
        names,
        graph: graph(program, &places),
        is_wanted: vec![false; places.len()],
        places,
        allowance: GROWTH.0 * sizes.iter().sum::<usize>() + GROWTH.1,
        sizes,
        uses,
        values,
        facts,
        copies,
        constants: Constants::default(),
        jobs,
        origin,
    };
    rewriter.want(rewriter.places[&program.result]);
    let mut definitions = Vec::new();
    while let Some(job) = rewriter.jobs.pop_front() {
        definitions.push(rewriter.definition(job));
    }
    definitions.append(&mut rewriter.constants.definitions);
    (program.names, program.definitions) = (rewriter.names, definitions);
}

/// Whether it is free to copy.
fn is_atom(e: &Expr) -> bool {
    match e {
        Expr::Construct(_, fields) => fields.is_empty(),
        _ => matches!(e, Expr::Var(_) | Expr::Literal(_)),
    }
}

impl<'p> Rewriter<'p> {
    /// Keeps a definition of the old program.
    fn want(&mut self, place: usize) {
        if !std::mem::replace(&mut self.is_wanted[place], true) {
            let Definition { name, formals, .. } = &self.program.definitions[place];
            self.jobs.push_back(Job {
                name: *name,
                place,
                patterns: vec![Pattern::Any; formals.len()],
            });
        }
    }

    fn fresh(&mut self, like: Var) -> Var {
        self.names.fresh(self.names[like].clone())
    }

    /// A new variable that `x` stands for.
    fn rename(&mut self, x: Var) -> Var {
        let new = self.fresh(x);
        self.values.insert(x, Expr::Var(new));
        new
    }

    fn is_closure(&self, k: Con) -> bool {
        Program::is_closure(&self.program.data, k)
    }

    fn all(&mut self, all: &'p [Expr]) -> Vec<Expr> {
        all.iter().map(|e| self.expression(e)).collect()
    }

    #[recursive]
    fn expression(&mut self, e: &'p Expr) -> Expr {
        match e {
            Expr::Var(x) => match self.values.get_mut(x) {
                Some(atom) if is_atom(atom) => atom.clone(),
                Some(value) => value.take(),
                None => self.global(*x),
            },
            Expr::Literal(_) => e.clone(),
            Expr::Primitive(primitive, operands, origin) => {
                let operands = self.all(operands);
                self.fold(*primitive, &operands).unwrap_or_else(|| {
                    Expr::Primitive(*primitive, operands.into(), innermost(*origin, self.origin))
                })
            }
            Expr::Error(message, origin) => Expr::Error(
                message.as_ref().map(|e| self.expression(e).into()),
                innermost(*origin, self.origin),
            ),
            Expr::Construct(k, fields) => self.construct(*k, fields),
            Expr::Call(f, arguments, origin) => {
                let arguments = self.arguments(self.places[f], arguments, 0);
                self.call(self.places[f], arguments, innermost(*origin, self.origin))
            }
            Expr::Let(definitions, body) => self.local(definitions, body),
            Expr::Case(e, arms) => {
                let e = self.expression(e);
                self.case(e, arms)
            }
            Expr::Apply(..) | Expr::Lambda(..) => unreachable!("the program is first-order"),
        }
    }

    /// A global that is an atom, or a closure of such, is replaced by that.
    fn global(&mut self, x: Var) -> Expr {
        let place = self.places[&x];
        if self.is_constant_closure(place) {
            return Expr::Var(x);
        }
        let body = &self.program.definitions[place].body;
        let is_constant =
            |e: &Expr| is_atom(e) || matches!(e, Expr::Construct(k, _) if self.is_closure(*k));
        if self.sizes[place] <= LARGEST_CONSTANT
            && !self.graph.closes_cycle(place)
            && body.parts().all(is_constant)
            && self.afford(place)
        {
            self.meter.fire(Optimisation::ConstantGlobal);
            return self.expression(body);
        }
        self.want(place);
        Expr::Var(x)
    }

    /// Whether one more copy of a definition fits in what the pass may add.
    fn afford(&mut self, place: usize) -> bool {
        let left = self.allowance.checked_sub(self.sizes[place]);
        left.inspect(|&left| self.allowance = left).is_some()
    }

    /// The value of an operator on literals, unless that is ⊥ or large.
    fn fold(&self, primitive: Primitive, operands: &[Expr]) -> Option<Expr> {
        let literal = |e: &Expr| match e {
            Expr::Literal(Scalar::Integer(n)) if n.bits() > MOST_BITS => None,
            Expr::Literal(scalar) => Some(scalar.clone()),
            _ => None,
        };
        let scalars = operands.iter().map(literal).collect::<Option<Vec<_>>>()?;
        let mut budget = Budget::default();
        budget.number_bits = self.meter.budget().number_bits;
        let computed = primitive.apply(&scalars, &Meter::new(budget)).ok()?;
        self.meter.fire(Optimisation::FoldOperator);
        Some(match computed {
            Computed::Scalar(scalar) => Expr::Literal(scalar),
            Computed::Truth(truth) => Expr::Construct(Con::truth(truth), [].into()),
        })
    }
}
