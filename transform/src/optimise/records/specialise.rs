//! `specialise`: a copy of a function for each choice of the functions passed to it.

use super::{Allowance, Fun, Function, Kind, Local, Node, Records};
use crate::optimise::NvilOptimisation;
use educt_semantics::budget::Meter;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The formals of a call that are known functions.
pub type Choice = SmallVec<[(Local, Fun); 4]>;

/// The pass.
#[derive(Clone, Copy)]
pub struct Specialise {
    /// Two calls of a function with the same key share a copy.
    pub key: fn(&Choice) -> Choice,
}

struct Copies<'a> {
    pass: Specialise,
    meter: &'a Meter,
    made: FxHashMap<(Fun, Choice), Fun>,
    growth: Allowance,
    reached: Vec<bool>,
    pending: Vec<Fun>,
}

impl Specialise {
    pub(crate) const SOUND: Self = Self { key: Choice::clone };

    pub(crate) fn run(self, records: &mut Records, meter: &Meter) {
        if !records.has_function_arguments() {
            return;
        }
        let mut copies = Copies {
            pass: self,
            meter,
            made: FxHashMap::default(),
            growth: Allowance::new(records, 4, 1000),
            reached: vec![false; records.functions.len()],
            pending: Vec::new(),
        };
        copies.reach(Records::RESULT);
        while let Some(f) = copies.pending.pop() {
            records.functions[f as usize].body = copies.rewrite(records, records.function(f).body);
        }
    }
}

impl Copies<'_> {
    fn reach(&mut self, f: Fun) {
        if !std::mem::replace(&mut self.reached[f as usize], true) {
            self.pending.push(f);
        }
    }

    fn rewrite(&mut self, records: &mut Records, mut node: Node) -> Node {
        // The operands come first, because a copy may be made of the very body that holds this node.
        records.map(node, |records, operand| self.rewrite(records, operand));
        if let (Kind::Apply, [Node { kind: Kind::Function(f), .. }, ..]) =
            (node.kind, records.operands(node))
        {
            self.meter.fire(NvilOptimisation::KnownCall);
            node = Node { kind: Kind::Call(*f), first: node.first + 1, len: node.len - 1 };
        }
        if let Kind::Call(f) = node.kind
            && let Some(copy) = self.copy_for(records, f, node)
        {
            node.kind = Kind::Call(copy);
            records.map(node, |_, argument| match argument.kind {
                Kind::Function(_) => Records::UNUSED.into(),
                _ => argument,
            });
        }
        if let Kind::Call(f) = node.kind {
            self.reach(f);
        }
        for operand in records.operands(node) {
            if let Kind::Function(f) = operand.kind {
                self.reach(f);
            }
        }
        node
    }

    /// The copy of `f` for the functions that `call` passes, if it passes any and there is room.
    fn copy_for(&mut self, records: &mut Records, f: Fun, call: Node) -> Option<Fun> {
        let known = |(formal, argument): (Local, &Node)| match argument.kind {
            Kind::Function(g) => Some((formal, g)),
            _ => None,
        };
        let choice: Choice = (0..).zip(records.operands(call)).filter_map(known).collect();
        if choice.is_empty() {
            return None;
        }
        let key = (f, (self.pass.key)(&choice));
        if let Some(&copy) = self.made.get(&key) {
            return Some(copy);
        }
        let original = records.function(f).clone();
        if !self.growth.take(records, original.body) {
            return None;
        }
        self.meter.fire(NvilOptimisation::CopyFunction);
        let body = records.copy(original.body, &mut |kind| {
            let passed = choice.iter().find(|&&(formal, _)| kind == Kind::Local(formal));
            passed.map_or(kind, |&(_, g)| Kind::Function(g))
        });
        let copy = records.functions.len() as Fun;
        records.functions.push(Function { body, ..original });
        self.reached.push(false);
        self.made.insert(key, copy);
        Some(copy)
    }
}
