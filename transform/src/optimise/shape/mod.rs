//! Shape analysis: finds the activation records in a set of equations.
//!
//! A program has the shape if every call is a run of `call` operators on a variable, every formal
//! is read in one function only, and each arm of a formal undoes exactly the call that selects it.
//! Then a world stands for one chain of records, and no check of `actuals` can fail. Both papers'
//! translations produce such programs, but nothing here assumes where a program came from: each
//! condition is checked on the text that `result` can reach.

mod build;
mod discover;
mod formals;
mod homes;

pub use formals::Classes;

use super::records::Records;
use super::step::{Operator, Step};
use educt_semantics::budget::Meter;
use educt_semantics::de::{Expr, Program};
use educt_semantics::il::{Dimension, Label};
use educt_semantics::names::Var;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The analysis.
#[derive(Clone, Copy)]
pub struct Shape {
    /// Notes that a formal of some dimension stands at the same position as one that is handed to it.
    pub align: fn(&mut Classes, Var, Var, Dimension),
    /// Whether a function must be handed a variable of an enclosing one that a callee of its needs.
    /// It is told how many calls away the variable is read.
    pub hands_on: fn(usize) -> bool,
    /// How many arguments all calls together may pass, beyond 16 for each node.
    pub(crate) room: usize,
}

impl Shape {
    pub(crate) const SOUND: Self = Self {
        align: |positions, formal, handed, _| positions.join(formal, handed),
        hands_on: |_| true,
        room: 10_000,
    };

    /// The records of `program`, if it has the shape.
    pub(super) fn records<O: Operator>(
        self,
        program: &Program<O>,
        meter: &Meter,
    ) -> Option<Records> {
        self.survey(program)?.build(meter)
    }

    /// The variables that the shape shows to have one value at every world.
    pub(super) fn constants<O: Operator>(self, program: &Program<O>) -> Vec<Var> {
        let Some(survey) = Survey::take(self, program, Scoping::Dynamic) else { return Vec::new() };
        program
            .names
            .vars()
            .filter(|var| survey.variables[var.index()].role == Role::Global)
            .collect()
    }

    fn survey<O: Operator>(self, program: &Program<O>) -> Option<Survey<'_, O>> {
        let lexical = O::STATIC_TAILS.then(|| Survey::take(self, program, Scoping::Static));
        lexical.flatten().or_else(|| Survey::take(self, program, Scoping::Dynamic))
    }
}

/// How an equation reaches a variable that is not in its own record.
#[derive(Clone, Copy, PartialEq)]
enum Scoping {
    /// By naming it, so its value must be the same at every world: NVIL, and Yaghi's FUN0.
    Dynamic,
    /// Along static tails: Flo.
    Static,
}

/// A kind of record, by the variable that is called to make one. `None` is the origin.
type Home = Option<Var>;

#[derive(Clone, Copy, Default, PartialEq)]
enum Role {
    #[default]
    Unreached,
    /// Read without a call, and the same everywhere.
    Global,
    /// Read without a call, and dependent on its record.
    Local,
    /// Called.
    Function,
    /// A `case` or `act` that is read without a call.
    Formal,
    /// A `case` that is called.
    FunctionFormal,
}

/// What is known of a variable.
#[derive(Clone, Default)]
struct Variable {
    role: Role,
    /// The record it lives in. For a function, the record that its static tail leads to.
    home: Home,
    /// If it is called: one bit for each dimension in which every call of it has a label.
    signature: u64,
    sites: SmallVec<[usize; 4]>,
    formals: SmallVec<[Var; 4]>,
    /// The variables of enclosing functions that it needs.
    lifted: Vec<Var>,
}

/// The operators between a call's world and the callee's, outermost first.
type Chain = SmallVec<[Step; 4]>;

/// A call, in one equation.
struct Site<'p, O> {
    /// The equation it stands in. If that is a function formal's, the call only hands on arguments.
    scope: Var,
    callee: Var,
    chain: Chain,
    /// How often the equation has it. Each time it is made at the same world.
    uses: usize,
    actuals: SmallVec<[(Var, Actual<'p, O>); 3]>,
}

/// What a call passes for a formal.
#[derive(Clone, Copy)]
enum Actual<'p, O> {
    Value(&'p Expr<O>),
    Function(Var),
}

/// All that `result` reaches.
struct Survey<'p, O> {
    shape: Shape,
    program: &'p Program<O>,
    scoping: Scoping,
    variables: Vec<Variable>,
    sites: Vec<Site<'p, O>>,
    /// Each site by its scope, its callee and its last label.
    site_at: FxHashMap<(Var, Var, Label), usize>,
    /// Each variable that is read without a call, and the equation that reads it.
    reads: Vec<(Var, Var)>,
    /// Functions, joined with the formals that they are passed for.
    callees: Classes,
    /// Formals of such functions, joined with those at the same position.
    positions: Classes,
    tasks: Vec<Task<'p, O>>,
    size: usize,
}

enum Task<'p, O> {
    /// Read an expression of this equation.
    Read(Var, &'p Expr<O>),
    /// Find what this site passes for this formal.
    Pass(usize, Var),
}

/// `Some` if a condition of the shape holds.
fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}
