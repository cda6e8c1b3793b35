//! Terms in SMT-LIB.
//!
//! A term becomes a formula that says whether it is defined, and an expression for its value if it
//! is. Each choice of inputs gives a model. So does a choice of irrational numbers, which can cost a
//! proof but cannot make one.

mod nodes;

use super::syntax::{Kind, PRELUDE, all, any, joined, numeral};
use crate::Domain;
use crate::compare::prove::terms::{Node, Sorts, Term, Terms, Unknowns};
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::value::{Number, Value};
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

struct Encoded {
    defined: String,
    value: String,
}

pub(crate) struct Query<'t> {
    terms: &'t Terms,
    names: &'t [Name],
    domain: Domain,
    text: String,
    encoded: FxHashMap<Term, Rc<Encoded>>,
    stalling: FxHashSet<Term>,
    functions: FxHashSet<String>,
    strings: Vec<Value>,
    inputs: Vec<(usize, Term)>,
    /// The constants for the parameters that it speaks of.
    pub(super) parameters: Vec<String>,
}

impl<'t> Query<'t> {
    pub(super) fn new(terms: &'t Terms, names: &'t [Name], domain: Domain, claim: &str) -> Self {
        let text = format!("; unsat means that {claim}.\n{PRELUDE}");
        let (encoded, stalling, functions, strings, inputs, parameters) = Default::default();
        Self {
            terms,
            names,
            domain,
            text,
            encoded,
            stalling,
            functions,
            strings,
            inputs,
            parameters,
        }
    }

    pub(crate) fn script(&self) -> String {
        format!("{}(check-sat)\n", self.text)
    }

    /// The position and the constant of each input that it speaks of.
    pub(super) fn inputs(&self) -> impl Iterator<Item = (usize, String)> {
        self.inputs.iter().map(|(position, t)| (*position, self.encoded[t].value.clone()))
    }

    /// The strings that it speaks of, by their numbers.
    pub(super) fn strings(&self) -> &[Value] {
        &self.strings
    }

    pub(crate) fn assume(&mut self, formula: &str) {
        self.text += &format!("(assert {formula})\n");
    }

    pub(crate) fn deny(&mut self, formula: &str) {
        self.assume(&format!("(not {formula})"));
    }

    pub(crate) fn implies(premises: &[String], conclusion: &str) -> String {
        format!("(=> {} {conclusion})", all(premises.iter().cloned()))
    }

    /// a ⊑ b
    pub(crate) fn below(&mut self, a: Term, b: Term) -> String {
        if a == b {
            return "true".into();
        }
        format!("(=> {} {})", self.defined(a), all([self.defined(b), self.same_value(a, b)]))
    }

    /// a = b, where ⊥ equals ⊥.
    pub(crate) fn equal(&mut self, a: Term, b: Term) -> String {
        let (ours, theirs) = (self.defined(a), self.defined(b));
        format!("(and (= {ours} {theirs}) (=> {ours} {}))", self.same_value(a, b))
    }

    /// That the outcome of `t` is one of `sorts`.
    pub(crate) fn is_within(&mut self, t: Term, sorts: Sorts) -> String {
        let (defined, value) = (self.defined(t), self.value_is(t, sorts));
        match sorts.meets(Sorts::UNDEFINED) {
            true => format!("(=> {defined} {value})"),
            false => all([defined, value]),
        }
    }

    /// That `t` is ⊥ or an integer from 0 up.
    pub(crate) fn is_not_negative(&mut self, t: Term) -> String {
        let natural =
            [self.value_is(t, Sorts::INTEGER), format!("(<= 0 {})", self.value(t, Kind::Int))];
        format!("(=> {} {})", self.defined(t), all(natural))
    }

    /// That the inputs spoken of so far are integers whose magnitudes add up to at most `most`.
    pub(crate) fn is_no_larger(&mut self, most: &Number) -> String {
        let inputs: Vec<_> = self.inputs.iter().map(|&(_, t)| t).collect();
        let sizes = inputs.iter().map(|&t| format!("(abs {})", self.value(t, Kind::Int)));
        let total = format!("(<= {} {})", joined("+", "0", sizes), numeral(most));
        all(inputs.iter().map(|&t| self.value_is(t, Sorts::INTEGER)).chain([total]))
    }

    /// That evaluating `t` may come to a call.
    #[recursive]
    pub(crate) fn stalls(&mut self, t: Term) -> String {
        let (terms, name) = (self.terms, format!("stalls{}", t.0));
        let formula = match terms.node(t) {
            _ if !terms.has(t, Unknowns::CALLS) => return "false".into(),
            Node::Call(..) => return "true".into(),
            _ if !self.stalling.insert(t) => return name,
            Node::Op(Op::If, x) => {
                let (is_truth, test) =
                    (self.is_within(x[0], Sorts::TRUTH), self.value(x[0], Kind::Bool));
                let branch = format!("(ite {test} {} {})", self.stalls(x[1]), self.stalls(x[2]));
                any([self.stalls(x[0]), all([is_truth, branch])])
            }
            _ => any(terms.operands(t).iter().map(|&a| self.stalls(a))),
        };
        self.define(name, Kind::Bool, &formula)
    }

    fn defined(&mut self, t: Term) -> String {
        self.encode(t).defined.clone()
    }

    fn kind(&self, t: Term) -> Kind {
        Kind::of(self.terms.sorts(t))
    }

    fn value(&mut self, t: Term, kind: Kind) -> String {
        self.kind(t).convert(&self.encode(t).value, kind)
    }

    fn same_value(&mut self, a: Term, b: Term) -> String {
        let kind = Kind::of(self.terms.sorts(a) | self.terms.sorts(b));
        format!("(= {} {})", self.value(a, kind), self.value(b, kind))
    }

    /// That the value of `t`, if it has one, is one of `wanted`.
    fn value_is(&mut self, t: Term, wanted: Sorts) -> String {
        let (possible, kind) = (self.terms.sorts(t), self.kind(t));
        if possible.values_are(wanted) {
            return "true".into();
        }
        let [real, truth, whole] =
            [Kind::Real, Kind::Bool, Kind::Val].map(|kind| self.value(t, kind));
        let groups = [
            (Sorts::NUMBER, "number", Sorts::INTEGER, format!("(is_int {real})")),
            (Sorts::TRUTH, "truth", Sorts::TRUE, truth),
            (Sorts::LIST, "items", Sorts::EMPTY, format!("((_ is none) (as-items {whole}))")),
            (Sorts::TEXT, "text", Sorts::TEXT, "true".into()),
        ];
        let groups = groups.into_iter().filter(|group| (possible & wanted).meets(group.0));
        any(groups.map(|(group, constructor, half, is_in_half)| {
            let is_in_group =
                (kind == Kind::Val).then(|| format!("((_ is {constructor}) {whole})"));
            let part = match wanted.meets(half) {
                _ if (possible & group).is_within(wanted) => None,
                true => Some(is_in_half),
                false => Some(format!("(not {is_in_half})")),
            };
            all(is_in_group.into_iter().chain(part))
        }))
    }

    fn declare(&mut self, name: String, kind: Kind) -> String {
        self.text += &format!("(declare-const {name} {kind:?})\n");
        name
    }

    fn define(&mut self, name: String, kind: Kind, x: &str) -> String {
        let name = self.declare(name, kind);
        self.assume(&format!("(= {name} {x})"));
        name
    }
}
