//! `shortcut`: a function that is passed travels as a number, like any other value.
//!
//! The paper's translation finds a function by walking back through every call that passed it on.
//! No function is ever built at run time, so a number identifies it, and one search among the
//! functions of its arity replaces the walk. What is left has a single dimension.

use super::{Fun, Function, Kind, Local, Node, Records};
use crate::optimise::NvilOptimisation;
use educt_semantics::budget::Meter;
use educt_semantics::diagnostic::Origin;
use educt_semantics::op::Op;
use std::collections::BTreeMap;

/// The pass.
#[derive(Clone, Copy)]
pub struct Shortcut {
    /// The test for the lower half of a search, given the first number of the upper half.
    pub lower_half: Op,
}

/// The functions of one arity that are passed, and the function that calls one by its number.
struct Table {
    dispatcher: Fun,
    targets: Vec<Fun>,
}

struct Tables<'a> {
    meter: &'a Meter,
    by_arity: BTreeMap<usize, Table>,
}

impl Shortcut {
    pub(crate) const SOUND: Self = Self { lower_half: Op::Lt };

    pub(crate) fn run(self, records: &mut Records, meter: &Meter) {
        if !records.has_function_arguments() {
            return;
        }
        let mut tables = Tables { meter, by_arity: BTreeMap::new() };
        for &f in records.graph().order() {
            records.functions[f].body = tables.rewrite(records, records.functions[f].body);
        }
        for (arity, Table { dispatcher, mut targets }) in tables.by_arity {
            targets.sort_unstable();
            targets.dedup();
            records.functions[dispatcher as usize].body = self.search(records, &targets, arity);
        }
    }

    /// Calls the one of `targets` whose number is the first formal, with the other formals.
    fn search(self, records: &mut Records, targets: &[Fun], arity: usize) -> Node {
        match targets {
            [] => Records::UNUSED.into(),
            &[f] => {
                let arguments: Vec<Node> =
                    (1..=arity as Local).map(|z| Kind::Local(z).into()).collect();
                records.node(Kind::Call(f), &arguments)
            }
            _ => {
                let (lower, upper) = targets.split_at(targets.len() / 2);
                let sides = [Kind::Local(0).into(), records.constant(i64::from(upper[0]))];
                let test = records.node(Kind::Op(self.lower_half, Origin::default()), &sides);
                let [lower, upper] = [lower, upper].map(|half| self.search(records, half, arity));
                records.node(Kind::If(Op::If, Origin::default()), &[test, lower, upper])
            }
        }
    }
}

impl Tables<'_> {
    fn rewrite(&mut self, records: &mut Records, node: Node) -> Node {
        records.map(node, |records, operand| self.rewrite(records, operand));
        match node.kind {
            Kind::Function(f) => {
                self.meter.fire(NvilOptimisation::NumberFunction);
                self.table(records, records.function(f).formals.len()).targets.push(f);
                records.constant(i64::from(f))
            }
            Kind::Apply => {
                self.meter.fire(NvilOptimisation::Dispatch);
                node.with(Kind::Call(self.table(records, node.len as usize - 1).dispatcher))
            }
            _ => node,
        }
    }

    fn table(&mut self, records: &mut Records, arity: usize) -> &mut Table {
        self.by_arity.entry(arity).or_insert_with(|| {
            let [name, which, z] = ["dispatch", "which", "z"].map(|name| records.names.fresh(name));
            let formals = std::iter::once(which).chain(std::iter::repeat_n(z, arity)).collect();
            let (locals, body) = (arity as Local + 1, Records::UNUSED.into());
            records.functions.push(Function { name, formals, locals, body });
            Table { dispatcher: records.functions.len() as Fun - 1, targets: Vec::new() }
        })
    }
}
