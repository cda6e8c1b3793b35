//! Symbolic elements of D. They are hash-consed and kept normal, so equal terms are often one term.

mod linear;
mod operators;
mod sorts;

pub(crate) use linear::{Algebra, Sum};
pub(crate) use sorts::Sorts;

use educt_semantics::op::Op;
use educt_semantics::value::{List, Value};
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The steps allowed for one attempt have been spent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exhausted;

pub(crate) type Limited<T> = Result<T, Exhausted>;

/// An element of D, ⊥ included, for each meaning of its variables and functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Term(pub(crate) u32);

/// A function from elements of D to an element, with the outcomes that it can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Callee {
    pub(crate) function: usize,
    pub(crate) sorts: Sorts,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Undefined,
    /// Any value but a list with elements, which is made of `:`.
    Const(Value),
    /// The input at this position in the order of names.
    Input(usize, Sorts),
    /// The argument at this position.
    Parameter(usize, Sorts),
    /// A core operator: `if`, `not`, `==`, `<`, `:`, `hd`, `tl` or binary arithmetic.
    Op(Op, Rc<[Term]>),
    Call(Callee, Rc<[Term]>),
}

/// The kinds of unknown that occur in a term.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Unknowns(u8);

impl Unknowns {
    pub(crate) const INPUTS: Self = Self(1);
    pub(crate) const PARAMETERS: Self = Self(2);
    pub(crate) const CALLS: Self = Self(4);
}

struct Entry {
    node: Node,
    sorts: Sorts,
    unknowns: Unknowns,
    /// The term is ⊥ or else equal to this one. It lets a condition be decided, and a recursion
    /// end, where only definedness is in doubt.
    bound: Term,
    /// Whether it is a value, written with constants and `:`.
    is_literal: bool,
}

#[derive(Default)]
pub(crate) struct Terms {
    entries: Vec<Entry>,
    known: FxHashMap<Node, Term>,
    steps_left: u64,
}

/// What to put for an input, a parameter, or a call whose arguments have been rewritten.
pub(crate) type Rule<'r> = &'r mut dyn FnMut(&mut Terms, Term) -> Limited<Term>;

impl Terms {
    /// Starts an attempt that may take this many steps.
    pub(crate) fn allow(&mut self, steps: u64) {
        self.steps_left = steps;
    }

    pub(crate) fn spend(&mut self) -> Limited<()> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Exhausted)?;
        Ok(())
    }

    fn entry(&self, t: Term) -> &Entry {
        &self.entries[t.0 as usize]
    }

    pub(crate) fn node(&self, t: Term) -> &Node {
        &self.entry(t).node
    }

    pub(crate) fn sorts(&self, t: Term) -> Sorts {
        self.entry(t).sorts
    }

    pub(crate) fn has(&self, t: Term, unknowns: Unknowns) -> bool {
        self.entry(t).unknowns.0 & unknowns.0 != 0
    }

    /// Whether it has no unknowns but inputs.
    pub(crate) fn is_plain(&self, t: Term) -> bool {
        !self.has(t, Unknowns::PARAMETERS) && !self.has(t, Unknowns::CALLS)
    }

    /// Whether it is ⊥ or a value, with nothing left to compute.
    pub(crate) fn is_outcome(&self, t: Term) -> bool {
        self.entry(t).is_literal || *self.node(t) == Node::Undefined
    }

    pub(crate) fn operands(&self, t: Term) -> &[Term] {
        self.node(t).operands()
    }

    pub(crate) fn as_call(&self, t: Term) -> Option<(Callee, Rc<[Term]>)> {
        match self.node(t) {
            Node::Call(callee, arguments) => Some((*callee, arguments.clone())),
            _ => None,
        }
    }

    /// The term for `node`. A new one is its own bound, unless it is given one.
    fn intern(&mut self, node: Node, sorts: Sorts, bound: Option<Term>) -> Term {
        if let Some(&t) = self.known.get(&node) {
            return t;
        }
        let t = Term(self.entries.len() as u32);
        let own = match node {
            Node::Input(..) => Unknowns::INPUTS,
            Node::Parameter(..) => Unknowns::PARAMETERS,
            Node::Call(..) => Unknowns::CALLS,
            _ => Unknowns::default(),
        };
        let operands = || node.operands().iter().map(|&a| self.entry(a));
        let unknowns = Unknowns(operands().fold(own.0, |all, a| all | a.unknowns.0));
        let is_literal = matches!(node, Node::Const(_) | Node::Op(Op::Cons, _))
            && operands().all(|a| a.is_literal);
        self.known.insert(node.clone(), t);
        self.entries.push(Entry { node, sorts, unknowns, bound: bound.unwrap_or(t), is_literal });
        t
    }

    pub(crate) fn undefined(&mut self) -> Term {
        self.intern(Node::Undefined, Sorts::UNDEFINED, None)
    }

    #[recursive]
    pub(crate) fn constant(&mut self, value: &Value) -> Term {
        match value {
            Value::List(list) if list.split().is_some() => {
                let elements: Vec<_> = list.iter().map(|element| self.constant(element)).collect();
                self.op(Op::List, &elements)
            }
            _ => self.intern(Node::Const(value.clone()), Sorts::of(value), None),
        }
    }

    fn empty_list(&mut self) -> Term {
        self.constant(&Value::List(List::default()))
    }

    pub(crate) fn input(&mut self, position: usize, sorts: Sorts) -> Term {
        self.intern(Node::Input(position, sorts), sorts, None)
    }

    pub(crate) fn parameter(&mut self, position: usize, sorts: Sorts) -> Term {
        self.intern(Node::Parameter(position, sorts), sorts, None)
    }

    pub(crate) fn call(&mut self, callee: Callee, arguments: &[Term]) -> Term {
        match callee.sorts {
            Sorts::UNDEFINED => self.undefined(),
            sorts => self.intern(Node::Call(callee, arguments.into()), sorts, None),
        }
    }

    /// `t` with `arguments` for its parameters. Each must be within the sorts of its parameter.
    pub(crate) fn substitute(&mut self, t: Term, arguments: &[Term]) -> Limited<Term> {
        self.rewrite(t, Unknowns::PARAMETERS, &mut |terms, t| match terms.node(t) {
            Node::Parameter(position, _) => Ok(arguments[*position]),
            _ => Ok(t),
        })
    }

    /// `t` with `values` for its inputs.
    pub(crate) fn assign(&mut self, t: Term, values: &[Term]) -> Limited<Term> {
        self.rewrite(t, Unknowns::INPUTS, &mut |terms, t| match terms.node(t) {
            Node::Input(position, _) => Ok(values[*position]),
            _ => Ok(t),
        })
    }

    /// Applies `rule` from the leaves up, in those parts of `t` that have such `unknowns`.
    pub(crate) fn rewrite(&mut self, t: Term, unknowns: Unknowns, rule: Rule<'_>) -> Limited<Term> {
        Rewriting { unknowns, rule, done: FxHashMap::default() }.term(self, t)
    }

    /// The calls in `t`, each once and from left to right, those in arguments too.
    pub(crate) fn calls(&self, t: Term) -> Vec<Term> {
        let (mut pending, mut seen, mut calls) = (vec![t], FxHashSet::default(), Vec::new());
        while let Some(t) = pending.pop() {
            if self.has(t, Unknowns::CALLS) && seen.insert(t) {
                calls.extend(matches!(self.node(t), Node::Call(..)).then_some(t));
                pending.extend(self.operands(t).iter().rev());
            }
        }
        calls
    }
}

impl Node {
    fn operands(&self) -> &[Term] {
        match self {
            Self::Op(_, operands) | Self::Call(_, operands) => operands,
            _ => &[],
        }
    }
}

struct Rewriting<'r> {
    unknowns: Unknowns,
    rule: Rule<'r>,
    done: FxHashMap<Term, Term>,
}

impl Rewriting<'_> {
    #[recursive]
    fn term(&mut self, terms: &mut Terms, t: Term) -> Limited<Term> {
        if !terms.has(t, self.unknowns) {
            return Ok(t);
        }
        if let Some(&done) = self.done.get(&t) {
            return Ok(done);
        }
        terms.spend()?;
        let rewritten = match terms.node(t).clone() {
            Node::Op(op, operands) => {
                Terms::interpret(terms, op, &operands, |terms, &a| self.term(terms, a))?
            }
            Node::Call(callee, arguments) => {
                let arguments = arguments.iter().map(|&a| self.term(terms, a));
                let arguments = arguments.collect::<Limited<Vec<_>>>()?;
                let call = terms.call(callee, &arguments);
                (self.rule)(terms, call)?
            }
            _ => (self.rule)(terms, t)?,
        };
        self.done.insert(t, rewritten);
        Ok(rewritten)
    }
}

impl AsMut<Terms> for Terms {
    fn as_mut(&mut self) -> &mut Terms {
        self
    }
}
