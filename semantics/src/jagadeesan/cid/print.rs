//! Core Cid as a surface term, which prints and parses to the same core again.

use super::{Body, Expr, Func, Function, Kind, Program};
use crate::names::{Name, Names, Var};
use crate::op::Op;
use crate::syntax::{Form, Term};
use recursive::recursive;

impl Program {
    /// The program as a term, with its names made distinct.
    pub fn to_term(&self) -> Term {
        let mut functions = Names::default();
        for function in &self.functions {
            functions.fresh(function.name.clone());
        }
        let functions = functions.distinct();
        let block = |body: &Body, names: &Names| {
            let term =
                |e: &Expr| e.to_term(&|x| names[x].clone(), &|f| functions[Var(f.0)].clone());
            if body.definitions.is_empty() {
                return term(&body.result);
            }
            let equations = body.definitions.iter().map(|d| {
                let left = Term::name(names[d.variable].clone());
                Term::new(Form::Equation, [left, term(&d.expression)])
            });
            Term::new(Form::Block, equations.chain([term(&body.result)]).collect::<Vec<_>>())
        };
        let definitions = self.functions.iter().zip(functions.vars()).map(|(function, f)| {
            let names = function.body.names.distinct();
            let formal = names[Function::FORMAL].clone();
            Term::define(functions[f].clone(), [formal], block(&function.body, &names))
        });
        let main = block(&self.main, &self.main.names.distinct());
        Term::new(Form::Program, definitions.chain([main]).collect::<Vec<_>>())
    }
}

impl Expr {
    /// The expression as a term, given the names of variables and functions.
    #[recursive]
    pub fn to_term(&self, variable: &dyn Fn(Var) -> Name, function: &dyn Fn(Func) -> Name) -> Term {
        let form = match &self.kind {
            Kind::Const(c) => Form::Const(c.clone()),
            Kind::Var(x) => Form::Name(variable(*x)),
            Kind::Elements(all) => {
                let names: Vec<_> = all.iter().map(|&x| Term::name(variable(x))).collect();
                return Term::op(Op::List, names);
            }
            Kind::Op(op, _) => Form::Op(*op),
            Kind::Cond(_) => Form::Op(Op::If),
            Kind::Array(_) => Form::Array,
            Kind::Select(_) => Form::Select,
            Kind::Apply(f, _) => Form::Call(function(*f)),
        };
        let operands = self.operands().iter().map(|e| e.to_term(variable, function));
        Term::new(form, operands.collect::<Vec<_>>())
    }
}
