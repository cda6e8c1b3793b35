//! An intensional program arranged by activation record.
//!
//! The equations that hold at the worlds of one function's calls form a [`Function`]. Each arm of
//! a formal's `case` is kept at the call that selects it, so `call_i(f)` and the `actuals_i` that
//! undo it are one node.

mod demand;
mod flow;
pub(super) mod inline;
mod letrec;
mod locals;
pub(super) mod propagate;
pub(super) mod shortcut;
pub(super) mod sink;
pub(super) mod specialise;
pub(super) mod usage;
pub(super) mod write;

pub use demand::{Demand, Demands};
pub(crate) use letrec::Member;
pub use locals::{Local, Locals};

use super::Graph;
use super::constants::is_small;
use educt_semantics::de::Program;
use educt_semantics::diagnostic::Origin;
use educt_semantics::names::{Names, Var};
use educt_semantics::op::Op;
use educt_semantics::value::Value;
use recursive::recursive;
use smallvec::SmallVec;
use std::ops::Range;

/// A program whose contexts are activation records.
#[derive(Clone)]
pub struct Records {
    pub(crate) names: Names,
    /// The variables with no equation, in order.
    inputs: Vec<Var>,
    /// The first is `result`. Those that it does not reach are ignored.
    pub(crate) functions: Vec<Function>,
    nodes: Vec<Node>,
    constants: Vec<Value>,
}

/// A function, as its index among a program's.
pub type Fun = u32;

/// A kind of record. One without formals is a global: it has one value, computed at most once.
#[derive(Clone)]
pub(crate) struct Function {
    pub name: Var,
    /// The names of its first locals.
    pub formals: SmallVec<[Var; 4]>,
    /// How many locals it has, formals included.
    pub locals: Local,
    pub body: Node,
}

/// An expression. Its operands lie side by side in its [`Records`].
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// What it is.
    pub kind: Kind,
    first: u32,
    len: u32,
}

/// The kinds of [`Node`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A constant, by its index.
    Const(u32),
    /// A variable with no equation.
    Input(Var),
    /// A value in the current record.
    Local(Local),
    /// A strict operator.
    Op(Op, Origin),
    /// A condition and two branches, written as this operator.
    If(Op, Origin),
    /// The equation of a named local, then the expression that may need it.
    Let(Local, Var),
    /// Locals whose equations refer to one another, and last the expression that may need them.
    Letrec,
    /// Names a local of the `Letrec` that it is an operand of.
    Declare(Local, Var),
    /// A call with its arguments, or a global.
    Call(Fun),
    /// A function passed as an argument. `shortcut` leaves none.
    Function(Fun),
    /// A formal that is a function, then its arguments. `shortcut` leaves none.
    Apply,
}

impl From<Kind> for Node {
    #[inline]
    fn from(kind: Kind) -> Self {
        Self { kind, first: 0, len: 0 }
    }
}

impl Node {
    /// The places of its operands.
    #[inline]
    fn places(self) -> Range<usize> {
        self.first as usize..(self.first + self.len) as usize
    }

    /// A number that no other node with operands has.
    pub(crate) fn identity(self) -> Option<usize> {
        (self.len > 0).then_some(self.first as usize)
    }

    /// The same operands under another kind.
    fn with(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }
}

impl Records {
    /// The function `result`.
    pub(crate) const RESULT: Fun = 0;

    /// What is passed where nothing will be read.
    pub(super) const UNUSED: Kind = Kind::Const(0);

    /// No functions yet, but the variables of `source` and room for `size` nodes.
    pub(super) fn new<O>(source: &Program<O>, size: usize) -> Self {
        let names = source.names.clone();
        let inputs = names.vars().filter(|var| source.bodies[var.index()].is_none()).collect();
        let mut constants = Vec::with_capacity(size / 2);
        constants.push(0.into());
        Self {
            names,
            inputs,
            functions: Vec::new(),
            nodes: Vec::with_capacity(2 * size),
            constants,
        }
    }

    /// The operands of a node.
    #[inline]
    pub fn operands(&self, node: Node) -> &[Node] {
        &self.nodes[node.places()]
    }

    #[inline]
    pub(crate) fn function(&self, f: Fun) -> &Function {
        &self.functions[f as usize]
    }

    /// The value of a node that is a constant.
    #[inline]
    pub(crate) fn value(&self, node: Node) -> Option<&Value> {
        match node.kind {
            Kind::Const(index) => Some(&self.constants[index as usize]),
            _ => None,
        }
    }

    /// Whether a node may be copied to each of its uses, at no cost in work or in size.
    fn is_trivial(&self, node: Node) -> bool {
        matches!(node.kind, Kind::Local(_)) || self.value(node).is_some_and(is_small)
    }

    pub(super) fn constant(&mut self, value: impl Into<Value>) -> Node {
        self.constants.push(value.into());
        Kind::Const(self.constants.len() as u32 - 1).into()
    }

    pub(super) fn node(&mut self, kind: Kind, operands: &[Node]) -> Node {
        let node = Node { kind, first: self.nodes.len() as u32, len: operands.len() as u32 };
        self.nodes.extend_from_slice(operands);
        node
    }

    /// Calls `visit` on a node and on all inside it.
    #[inline]
    fn each(&self, node: Node, mut visit: impl FnMut(Node)) {
        self.any(node, |node| {
            visit(node);
            false
        });
    }

    /// Whether `test` holds of a node or of one inside it.
    #[inline]
    fn any(&self, node: Node, mut test: impl FnMut(Node) -> bool) -> bool {
        if test(node) {
            return true;
        }
        let mut pending = SmallVec::<[Range<usize>; 16]>::new();
        let mut places = node.places();
        loop {
            for &operand in &self.nodes[places] {
                if test(operand) {
                    return true;
                }
                if operand.len > 0 {
                    pending.push(operand.places());
                }
            }
            let Some(next) = pending.pop() else { return false };
            places = next;
        }
    }

    fn size(&self, node: Node) -> usize {
        let mut size = 0;
        self.each(node, |_| size += 1);
        size
    }

    /// Replaces each operand of a node by its image.
    #[inline]
    fn map(&mut self, node: Node, image: impl FnMut(&mut Self, Node) -> Node) {
        if node.len > 0 {
            self.map_places(node.places(), image);
        }
    }

    #[recursive]
    fn map_places(&mut self, places: Range<usize>, mut image: impl FnMut(&mut Self, Node) -> Node) {
        for place in places {
            self.nodes[place] = image(self, self.nodes[place]);
        }
    }

    /// A copy of a node, with each kind renamed, outermost first.
    fn copy(&mut self, node: Node, rename: &mut impl FnMut(Kind) -> Kind) -> Node {
        let copy = Node { kind: rename(node.kind), first: self.nodes.len() as u32, len: node.len };
        self.nodes.extend_from_within(node.places());
        self.map(copy, |records, operand| records.copy(operand, rename));
        copy
    }

    /// Whether a function was ever passed as an argument.
    fn has_function_arguments(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node.kind, Kind::Function(_)))
    }

    /// The functions that `result` reaches.
    pub(crate) fn graph(&self) -> Graph {
        Graph::explore(self.functions.len(), [Self::RESULT as usize], |f, callees| {
            self.each(self.functions[f].body, |node| {
                if let Kind::Call(g) | Kind::Function(g) = node.kind {
                    callees.push(g as usize);
                }
            });
        })
    }
}

/// How many more nodes a pass may add or visit.
struct Allowance(usize);

impl Allowance {
    /// So many times the nodes that `records` has had, and so many more for a small program.
    fn new(records: &Records, times: usize, more: usize) -> Self {
        Self(times * records.nodes.len() + more)
    }

    /// Takes one node from it, if it has one.
    fn take_one(&mut self) -> bool {
        self.0.checked_sub(1).map(|rest| self.0 = rest).is_some()
    }

    /// Takes a node and all inside it. If they are too many, nothing is left: counting is work too.
    fn take(&mut self, records: &Records, node: Node) -> bool {
        !records.any(node, |_| !self.take_one())
    }
}
