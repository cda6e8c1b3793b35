//! The definedness and the value of each kind of node.

use super::{Encoded, Query};
use crate::compare::prove::smt::syntax::{Kind, all, numeral};
use crate::compare::prove::terms::{Callee, Node, Sorts, Term};
use educt_semantics::op::Op;
use educt_semantics::value::Value;
use recursive::recursive;
use std::rc::Rc;

impl Query<'_> {
    #[recursive]
    pub(super) fn encode(&mut self, t: Term) -> Rc<Encoded> {
        if let Some(known) = self.encoded.get(&t) {
            return known.clone();
        }
        let (terms, kind) = (self.terms, self.kind(t));
        let (name, test) = (format!("v{}", t.0), format!("d{}", t.0));
        let is_total = !terms.sorts(t).meets(Sorts::UNDEFINED);
        let (defined, value) = match terms.node(t) {
            Node::Undefined => ("false".into(), "false".into()),
            Node::Const(c) => ("true".into(), self.literal(c)),
            Node::Input(position, _) => {
                self.text += &format!("; {name} is the input {}.\n", self.names[*position]);
                self.inputs.push((*position, t));
                ("true".into(), self.variable(name, kind))
            }
            Node::Parameter(..) => {
                self.parameters.push(name.clone());
                let defined = if is_total { "true".into() } else { self.declare(test, Kind::Bool) };
                (defined, self.variable(name, kind))
            }
            Node::Call(callee, arguments) => self.call(*callee, arguments, test, name),
            Node::Op(op, x) => {
                let (from, value) = self.result(*op, x, kind);
                let value = self.define(name, kind, &from.convert(&value, kind));
                let defined = (!is_total).then(|| self.has_result(*op, x));
                (defined.map_or("true".into(), |x| self.define(test, Kind::Bool, &x)), value)
            }
        };
        self.encoded.insert(t, Rc::new(Encoded { defined, value }));
        if let Node::Input(..) = terms.node(t) {
            let n = self.value(t, Kind::Int);
            let [least, most] = self.domain.bounds().map(|end| end.map(|n| numeral(&n.into())));
            least.iter().for_each(|least| self.assume(&format!("(<= {least} {n})")));
            most.iter().for_each(|most| self.assume(&format!("(<= {n} {most})")));
        }
        self.encoded[&t].clone()
    }

    fn literal(&mut self, value: &Value) -> String {
        match value {
            Value::Number(n) => numeral(n),
            Value::Bool(truth) => truth.to_string(),
            Value::List(_) => "(items none)".into(),
            _ => {
                let known = self.strings.iter().position(|string| string == value);
                self.strings.extend(known.is_none().then(|| value.clone()));
                format!("(text {})", known.unwrap_or(self.strings.len() - 1))
            }
        }
    }

    /// Solvers decide `is_int` far more often if a number is given as a whole part and a rest.
    fn variable(&mut self, name: String, kind: Kind) -> String {
        let name = self.declare(name, kind);
        if matches!(kind, Kind::Real | Kind::Val) {
            let whole = self.declare(format!("{name}-whole"), Kind::Int);
            let rest = self.declare(format!("{name}-rest"), Kind::Real);
            self.assume(&format!("(and (<= 0.0 {rest}) (< {rest} 1.0))"));
            self.assume(&format!(
                "(= {} (+ (to_real {whole}) {rest}))",
                kind.convert(&name, Kind::Real)
            ));
        }
        name
    }

    /// An uninterpreted function, of whether each argument is defined and of its value.
    fn call(&mut self, callee: Callee, x: &[Term], test: String, name: String) -> (String, String) {
        let kind = Kind::of(callee.sorts);
        let f = format!("f{}-{kind:?}", callee.function);
        if self.functions.insert(f.clone()) {
            let sorts = vec!["Bool Val"; x.len()].join(" ");
            self.text += &format!("(declare-fun {f}-ends ({sorts}) Bool)\n");
            self.text += &format!("(declare-fun {f} ({sorts}) {kind:?})\n");
        }
        let argument = |&a: &Term| match (self.defined(a), self.value(a, Kind::Val)) {
            (defined, value) if defined == "true" => format!(" true {value}"),
            (defined, value) => format!(" {defined} (ite {defined} {value} (items none))"),
        };
        let arguments: String = x.iter().map(argument).collect();
        let apply = |f: &str| if x.is_empty() { f.into() } else { format!("({f}{arguments})") };
        (
            self.define(test, Kind::Bool, &apply(&format!("{f}-ends"))),
            self.define(name, kind, &apply(&f)),
        )
    }

    /// That 𝒞(op) is defined on these operands.
    fn has_result(&mut self, op: Op, x: &[Term]) -> String {
        if op == Op::If {
            let test = self.value(x[0], Kind::Bool);
            let branch = format!("(ite {test} {} {})", self.defined(x[1]), self.defined(x[2]));
            return all([self.is_within(x[0], Sorts::TRUTH), branch]);
        }
        let needs = x.iter().enumerate().map(|(i, &a)| self.is_within(a, Sorts::needed_by(op, i)));
        let mut needs: Vec<_> = needs.collect();
        match op {
            Op::Divide => needs.push(format!("(distinct {} 0.0)", self.value(x[1], Kind::Real))),
            Op::Div | Op::Mod => {
                needs.push(format!("(distinct {} 0)", self.value(x[1], Kind::Int)))
            }
            _ => {}
        }
        all(needs)
    }

    /// The value of 𝒞(op) where it is defined, and the kind of that expression.
    fn result(&mut self, op: Op, x: &[Term], wanted: Kind) -> (Kind, String) {
        let has_fraction = x.iter().any(|&a| self.terms.sorts(a).meets(Sorts::FRACTION));
        let number = match op {
            Op::Div | Op::Mod => Kind::Int,
            _ if op == Op::Divide || has_fraction => Kind::Real,
            _ => Kind::Int,
        };
        let mut operand = |i: usize, kind| self.value(x[i], kind);
        match op {
            Op::If => {
                let (a, b, c) = (operand(0, Kind::Bool), operand(1, wanted), operand(2, wanted));
                (wanted, format!("(ite {a} {b} {c})"))
            }
            Op::Not => (Kind::Bool, format!("(not {})", operand(0, Kind::Bool))),
            Op::Eq => (Kind::Bool, self.same_value(x[0], x[1])),
            Op::Cons => {
                let (a, b) = (operand(0, Kind::Val), operand(1, Kind::Val));
                (Kind::Val, format!("(items (more {a} (as-items {b})))"))
            }
            Op::Hd => (Kind::Val, format!("(first (as-items {}))", operand(0, Kind::Val))),
            Op::Tl => (Kind::Val, format!("(items (others (as-items {})))", operand(0, Kind::Val))),
            _ => {
                let (a, b) = (operand(0, number), operand(1, number));
                match op {
                    Op::Lt => (Kind::Bool, format!("(< {a} {b})")),
                    // SMT-LIB rounds down only where the divisor is positive.
                    Op::Div => {
                        (number, format!("(ite (< 0 {b}) (div {a} {b}) (div (- {a}) (- {b})))"))
                    }
                    Op::Mod => {
                        (number, format!("(ite (< 0 {b}) (mod {a} {b}) (- (mod (- {a}) (- {b}))))"))
                    }
                    _ => (number, format!("({} {a} {b})", op.symbol())),
                }
            }
        }
    }
}
