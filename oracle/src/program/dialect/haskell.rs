//! Haskell in a lazy dialect. Its first-order core is written with only the forms of Iswum and
//! functions as values, and prints its value as nested lists, which are read back.
//!
//! Each value is a function of an index. At 0 it gives a number or a constructor's tag, at 1 the count
//! of its fields, which is negative for a number, and from 2 on the fields. The dialect's own laziness
//! delays and shares them.

use crate::{Budget, Meter};
use educt_semantics::haskell;
use educt_semantics::haskell::observe::{self, Head, Heap};
use educt_semantics::haskell::primitive::{Operator, Primitive, Scalar};
use educt_semantics::haskell::types::{Con, DataTypes};
use educt_semantics::language::Language;
use educt_semantics::limits::Limits;
use educt_semantics::names::{Name, Names, Var, numbered};
use educt_semantics::op::Op;
use educt_semantics::outcome::{Bottom, Outcome};
use educt_semantics::syntax::{self, Form, Term};
use educt_semantics::value::Value;
use educt_transform::translate::generalised::core::{Arm, Expr};
use educt_transform::translate::generalised::{Stage, until};
use recursive::recursive;
use std::collections::BTreeSet;

const SUPPORT: &str = "
0 where
  tag(x) = x(0);
  field(x, i) = x(i + 2);
  number(n) = if n == n then part else failure(0) where part(i) = if i == 0 then n else 0 - 1; end;
  failure(n) = hd([]);
  quot(m, n) = if (m < 0) == (n < 0) then m div n else 0 - ((0 - m) div n);
  rem(m, n) = m - n * quot(m, n);
  value(x) = if x(1) < 0 then x(0) else x(0) : fields(x, 0);
  fields(x, i) = if i == x(1) then [] else value(field(x, i)) : fields(x, i + 1);
end";

/// The program in the shape of an Iswum program.
pub(super) fn encoded(source: &haskell::Program) -> Term {
    let core = until(source, Stage::FirstOrder);
    let mut encoder = Encoder { names: core.names.distinct(), sizes: BTreeSet::new(), cases: 0 };
    let mut items = vec![Term::call("value", [Term::name(encoder.name(core.result))])];
    for definition in &core.definitions {
        let body = encoder.expression(&definition.body);
        let formals = definition.formals.iter().map(|&x| encoder.name(x));
        items.push(Term::define(encoder.name(definition.name), formals, body));
    }
    items.extend(encoder.sizes.into_iter().map(constructor));
    let support = syntax::parse(SUPPORT, Language::Iswum, &Limits::default());
    items.extend_from_slice(&support.expect("the support parses").operands[0].operands[1..]);
    Term::new(Form::Program, [Term::new(Form::Where, items)])
}

fn int(n: usize) -> Term {
    Term::constant(n as i64)
}

/// The function that makes data of so many fields.
fn constructor(size: usize) -> Term {
    let formals =
        Vec::from_iter(["k".into()].into_iter().chain((0..size).map(|i| numbered("x", i))));
    let mut parts: Vec<_> = formals.iter().cloned().map(Term::name).collect();
    parts.insert(1, int(size));
    let choice = |rest, (i, part)| {
        Term::op(Op::If, [Term::op(Op::Eq, [Term::name("i"), int(i)]), part, rest])
    };
    let last = parts.pop().expect("there is a tag");
    let part =
        Term::define("part", ["i".into()], parts.into_iter().enumerate().rfold(last, choice));
    Term::define(
        numbered("data", size),
        formals,
        Term::new(Form::Where, [Term::name("part"), part]),
    )
}

struct Encoder {
    names: Names,
    /// The numbers of fields that constructors have.
    sizes: BTreeSet<usize>,
    cases: usize,
}

impl Encoder {
    /// The space keeps it apart from the support's names, and no dialect writes it.
    fn name(&self, x: Var) -> Name {
        format!("{} ", self.names[x]).into()
    }

    fn all(&mut self, expressions: &[Expr]) -> Vec<Term> {
        expressions.iter().map(|e| self.expression(e)).collect()
    }

    fn data(&mut self, k: Con, fields: Vec<Term>) -> Term {
        self.sizes.insert(fields.len());
        Term::call(numbered("data", fields.len()), [vec![int(k.0 as usize)], fields].concat())
    }

    #[recursive]
    fn expression(&mut self, e: &Expr) -> Term {
        let number = |n| Term::call("number", [n]);
        match e {
            Expr::Var(x) => Term::name(self.name(*x)),
            // Few languages can write the least `Int`.
            Expr::Literal(Scalar::Int(i64::MIN)) => {
                number(Term::op(Op::Sub, [Term::constant(-i64::MAX), int(1)]))
            }
            Expr::Literal(Scalar::Int(n)) => number(Term::constant(*n)),
            Expr::Literal(Scalar::Integer(n)) => number(Term::constant(n.clone())),
            Expr::Primitive(Primitive::Int(op) | Primitive::Integer(op), operands, _) => {
                let operands = self.all(operands).into_iter().map(|x| Term::call("tag", [x]));
                self.operation(*op, operands.collect())
            }
            Expr::Primitive(_, operands, _) => self.expression(&operands[0]),
            Expr::Construct(k, fields) => {
                let fields = self.all(fields);
                self.data(*k, fields)
            }
            Expr::Call(f, arguments, _) => Term::call(self.name(*f), self.all(arguments)),
            Expr::Let(definitions, body) => {
                let body = self.expression(body);
                let define =
                    |(x, e): &(Var, Expr)| Term::define(self.name(*x), [], self.expression(e));
                Term::new(
                    Form::Where,
                    Vec::from_iter([body].into_iter().chain(definitions.iter().map(define))),
                )
            }
            Expr::Case(e, arms) => self.case(e, arms),
            Expr::Error(..) | Expr::Apply(..) | Expr::Lambda(..) => Term::call("failure", [int(0)]),
        }
    }

    fn operation(&mut self, operator: Operator, operands: Vec<Term>) -> Term {
        let (op, compares) = match operator {
            Operator::Quot => return Term::call("number", [Term::call("quot", operands)]),
            Operator::Rem => return Term::call("number", [Term::call("rem", operands)]),
            Operator::Add => (Op::Add, false),
            Operator::Sub => (Op::Sub, false),
            Operator::Mul => (Op::Mul, false),
            Operator::Div => (Op::Div, false),
            Operator::Mod => (Op::Mod, false),
            Operator::Eq => (Op::Eq, true),
            Operator::Ne => (Op::Ne, true),
            Operator::Lt => (Op::Lt, true),
            Operator::Le => (Op::Le, true),
            Operator::Gt => (Op::Gt, true),
            Operator::Ge => (Op::Ge, true),
        };
        let computed = Term::op(op, operands);
        if !compares {
            return Term::call("number", [computed]);
        }
        let [yes, no] = [Con::TRUE, Con::FALSE].map(|k| self.data(k, Vec::new()));
        Term::op(Op::If, [computed, yes, no])
    }

    fn case(&mut self, e: &Expr, arms: &[Arm]) -> Term {
        self.cases += 1;
        let examined = numbered("examined", self.cases);
        let part = |f: &str, index: Option<usize>| {
            Term::call(
                f,
                Vec::from_iter([Term::name(examined.clone())].into_iter().chain(index.map(int))),
            )
        };
        let choice = arms.iter().rfold(Term::call("failure", [int(0)]), |rest, arm| {
            let mut items = vec![self.expression(&arm.body)];
            let field = |(i, &x)| Term::define(self.name(x), [], part("field", Some(i)));
            items.extend(arm.fields.iter().enumerate().map(field));
            // The default arm compares the tag with itself, since it too must evaluate.
            let wanted = arm.constructor.map_or(part("tag", None), |k| int(k.0 as usize));
            let is_it = Term::op(Op::Eq, [part("tag", None), wanted]);
            Term::op(Op::If, [is_it, Term::new(Form::Where, items), rest])
        });
        Term::new(Form::Where, [choice, Term::define(examined.clone(), [], self.expression(e))])
    }
}

/// What `source` prints, if its encoding gives `value`. A part that encodes nothing prints as `_`.
pub(super) fn decoded(source: &haskell::Program, value: &Value) -> Outcome {
    let meter = &Meter::new(Budget::default());
    observe::observe(&mut Decoder(&source.data), value, &source.output, &source.data, meter)
}

struct Decoder<'a>(&'a DataTypes);

impl Heap for Decoder<'_> {
    type Thunk = Value;

    fn head(&mut self, value: &Value) -> Result<Head<Value>, Bottom> {
        let data = |parts: Vec<Value>| {
            let (tag, fields) = parts.split_first()?;
            let k = Con(tag.as_i64()?.try_into().ok()?);
            (self.0.get(k)?.fields.len() == fields.len()).then(|| Head::Data(k, fields.to_vec()))
        };
        let head = match value {
            Value::List(parts) => data(parts.iter().cloned().collect()),
            number => number.as_i64().map(|n| Head::Scalar(Scalar::Int(n))).or(match number {
                Value::Number(n) => Some(Head::Scalar(Scalar::Integer(n.clone()))),
                _ => None,
            }),
        };
        Ok(head.unwrap_or(Head::Function))
    }
}
