//! Writes ZOIL as a `Term`.

use super::{Expr, Program};
use crate::haskell::observe::Output;
use crate::haskell::primitive::{Primitive, Scalar};
use crate::haskell::syntax::{Associativity, DataHead, Fixity, Node, Notation};
use crate::haskell::types::{Con, DataTypes, TypeCon};
use crate::names::{Name, Names, numbered};
use crate::syntax::{Form, Term};
use crate::value::Number;
use recursive::recursive;

/// Whether no variable of ZOIL can have this name.
pub fn is_reserved(name: &str) -> bool {
    matches!(name, "global" | "undefined" | "error" | "integer" | "actuals")
        || Primitive::named(name).is_some()
}

/// How ZOIL, and the stages before it, write what they have in common.
pub struct Spelling<'a>(pub &'a DataTypes);

impl Spelling<'_> {
    /// `f` and its arguments, if it has any.
    pub fn applied(f: Term, arguments: impl IntoIterator<Item = Term>) -> Term {
        let mut parts: Vec<_> = [f].into_iter().chain(arguments).collect();
        if parts.len() == 1 { parts.remove(0) } else { Node::Apply.of(parts) }
    }

    /// The same for a name.
    pub fn call(name: impl Into<Name>, arguments: impl IntoIterator<Item = Term>) -> Term {
        Self::applied(Node::Var(name.into()).of([]), arguments)
    }

    /// `3`, or `integer 3`.
    pub fn literal(scalar: &Scalar) -> Term {
        let signed = |n: &Number| match n.is_negative() {
            true => Node::Negate.of([Node::Integer(-n).of([])]),
            false => Node::Integer(n.clone()).of([]),
        };
        match scalar {
            Scalar::Int(n) => signed(&(*n).into()),
            Scalar::Integer(n) => Self::call("integer", [signed(n)]),
        }
    }

    /// A constructor. The Prelude's is qualified if the program has one of that name.
    pub fn constructor(&self, k: Con) -> Term {
        let (all, name) = (&self.0.constructors, &self.0[k].name);
        let is_hidden =
            k.0 < all.start() && (all.start()..all.end()).any(|own| all[own].name == *name);
        Node::Con(if is_hidden { format!("Prelude.{name}").into() } else { name.clone() }).of([])
    }

    fn type_name(&self, t: TypeCon) -> Name {
        let name = &self.0[t].name;
        let is_hidden =
            t.0 < self.0.types.start() && self.0.own_types().any(|own| self.0[own].name == *name);
        if is_hidden { format!("Prelude.{name}").into() } else { name.clone() }
    }

    /// The program's data types, and the signature of `result`.
    pub fn declarations(&self, output: &Output) -> Vec<Term> {
        let (data, mut all) = (self.0, Vec::new());
        let parameter = |i: u32| numbered("a", i as usize);
        for t in data.own_types() {
            let constructors = data[t].constructors.iter().map(|&k| {
                let (name, precedence) = (data[k].name.clone(), data[k].precedence);
                if data[k].notation == Notation::Infix {
                    all.push(
                        Node::Fixity(
                            name.clone(),
                            Fixity { associativity: Associativity::Neither, precedence },
                        )
                        .of([]),
                    );
                }
                let fields = data[k].fields.iter().map(|f| {
                    Node::Field(f.label.clone())
                        .of([f.of.to_term(&|t| self.type_name(t), &parameter)])
                });
                Node::Constructor(name, data[k].notation).of(Vec::from_iter(fields))
            });
            let (constructors, parameters) =
                (Vec::from_iter(constructors), (0..data[t].arity as u32).map(parameter).collect());
            let head = DataHead {
                name: data[t].name.clone(),
                parameters,
                is_newtype: data[t].is_newtype,
                deriving: Vec::new(),
            };
            all.push(Node::Data(Box::new(head)).of(constructors));
        }
        if let Output::Shown(t) = output {
            all.push(
                Node::Signature("result".into())
                    .of([t.to_term(&|t| self.type_name(t), &|_| "a".into())]),
            );
        }
        all
    }
}

impl Program {
    /// The program as it is written.
    pub fn to_term(&self) -> Term {
        let (names, mut all) =
            (self.names.distinct(), Spelling(&self.data).declarations(&self.output));
        all.extend(names.vars().zip(&self.equations).map(|(x, equation)| {
            let (name, body) = (names[x].clone(), self.term(&equation.body, &names));
            if equation.is_global {
                Node::Clause("global".into()).of([Node::Var(name).of([]), body])
            } else {
                Node::Clause(name).of([body])
            }
        }));
        Term::new(Form::Program, all)
    }

    /// An expression as it is written, with these names.
    #[recursive]
    pub fn term(&self, e: &Expr, names: &Names) -> Term {
        let (term, spelling) = (|e: &Expr| self.term(e, names), Spelling(&self.data));
        match e {
            Expr::Var(x) => Spelling::call(names[*x].clone(), []),
            Expr::Literal(scalar) => Spelling::literal(scalar),
            Expr::Primitive(primitive, operands) => {
                Spelling::call(primitive.to_string(), operands.iter().map(term))
            }
            Expr::Error(None) => Spelling::call("undefined", []),
            Expr::Error(Some(e)) => Spelling::call("error", [term(e)]),
            Expr::Call(label, e) => Spelling::call(format!("call_{label}"), [term(e)]),
            Expr::Actuals(actuals) => Spelling::call("actuals", actuals.iter().map(term)),
            Expr::Constructor(k) => Spelling::applied(
                spelling.constructor(*k),
                self.fields[k].iter().map(|&x| term(&Expr::Var(x))),
            ),
            Expr::Case(e, arms) => {
                let pattern =
                    |k: Option<Con>| k.map_or(Node::Wildcard.of([]), |k| spelling.constructor(k));
                let arms = arms.iter().map(|(k, e)| Node::Alternative.of([pattern(*k), term(e)]));
                Node::Case.of(Vec::from_iter([term(e)].into_iter().chain(arms)))
            }
            Expr::Examined(depth, e) => Spelling::call(format!("#{depth}"), [term(e)]),
        }
    }
}
