//! Call by need in Cid. A promise is an array `[d, if d then e else 0]` with `d` unbound, so `e` waits.
//! To demand it is to bind `d` to `true`, which any number of uses may do.

use super::globals::{Globals, constant};
use super::{Mode, Passing, Rule};
use educt_semantics::coverage::Coverage;
use educt_semantics::diagnostic::Origin;
use educt_semantics::fl::{Definition, Expr, Program};
use educt_semantics::il::Binding;
use educt_semantics::names::{Name, Names, Var};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use recursive::recursive;
use rustc_hash::FxHashSet;

/// A first-order program without lists as a Cid program.
pub fn encode(program: &Program, passing: &Passing, rules: &mut Coverage) -> Term {
    let mut names = program.signature().names.clone();
    let [force, array] = ["force", "globals"].map(|name| names.fresh(name));
    let names = names.distinct();
    let mut encoder = Encoder {
        program,
        passing,
        globals: Globals::of(program),
        names: &names,
        taken: names.vars().map(|x| names[x].as_str()).collect(),
        force: &names[force],
        array: &names[array],
        forces: false,
        body: Body::default(),
        rules,
    };
    let functions = program.definitions().iter().enumerate().filter(|(_, d)| !d.formals.is_empty());
    let mut items: Vec<_> = functions.map(|(index, d)| encoder.function(index, d)).collect();
    let main = encoder.main();
    items.extend(encoder.forces.then(|| define_force(encoder.force)));
    items.push(main);
    Term::new(Form::Program, items)
}

/// `def force(promise) = {promise = [true, value] in value}`
fn define_force(force: &Name) -> Term {
    let demand = equation("promise".into(), promise(Term::constant(true), Term::name("value")));
    let body = Term::new(Form::Block, [demand, Term::name("value")]);
    Term::define(force.clone(), ["promise".into()], body)
}

fn promise(demanded: Term, value: Term) -> Term {
    Term::op(Op::List, [demanded, value])
}

fn equation(x: Name, e: Term) -> Term {
    Term::new(Form::Equation, [Term::name(x), e])
}

struct Encoder<'a> {
    program: &'a Program,
    passing: &'a Passing,
    globals: Globals,
    names: &'a Names,
    taken: FxHashSet<&'a str>,
    force: &'a Name,
    array: &'a Name,
    forces: bool,
    body: Body,
    rules: &'a mut Coverage,
}

/// The body being written. A promise does nothing until it is demanded, so even one that is made in a
/// branch can be defined at the top.
#[derive(Default)]
struct Body {
    is_main: bool,
    statements: Vec<Term>,
    last_number: u32,
}

impl Encoder<'_> {
    fn function(&mut self, index: usize, d: &Definition) -> Term {
        let formals = d.formals.iter().map(|&x| self.names[x].clone());
        let array = self.globals.taken_by[index].then(|| self.array.clone());
        let result = self.value(&d.body);
        let formals: Vec<_> = formals.chain(array).collect();
        Term::define(self.names[d.f].clone(), formals, self.finish(result))
    }

    fn main(&mut self) -> Term {
        self.body.is_main = true;
        let (program, names) = (self.program, self.names);
        let mut result = Term::name(names[program.result()].clone());
        for d in program.definitions().iter().filter(|d| d.formals.is_empty()) {
            if d.f == program.result() {
                result = self.value(&d.body);
            } else if constant(program, d.f).is_none() {
                let delayed = self.delay(&d.body);
                self.body.statements.push(equation(names[d.f].clone(), delayed));
            }
        }
        if !self.globals.array.is_empty() {
            let all: Vec<_> =
                self.globals.array.iter().map(|&g| Term::name(names[g].clone())).collect();
            self.body.statements.push(equation(self.array.clone(), Term::op(Op::List, all)));
        }
        self.finish(result)
    }

    fn finish(&mut self, result: Term) -> Term {
        let mut parts = std::mem::take(&mut self.body).statements;
        if parts.is_empty() {
            return result;
        }
        parts.push(result);
        Term::new(Form::Block, parts)
    }

    /// An expression that evaluates `e`.
    #[recursive]
    fn value(&mut self, e: &Expr) -> Term {
        match e {
            Expr::Const(c) => Term::constant(c.clone()),
            Expr::Var(g) if let Some(c) = constant(self.program, *g) => {
                self.rules.insert(Rule::ConstantGlobal);
                Term::constant(c.clone())
            }
            Expr::Var(x) => {
                let Some(promise) = self.promise_of(*x) else {
                    return Term::name(self.names[*x].clone());
                };
                self.rules.insert(match self.program.binding(*x) {
                    Binding::Defined(_) => Rule::ForceGlobal,
                    _ => Rule::ForceFormal,
                });
                self.forces = true;
                Term::call(self.force.clone(), [promise])
            }
            Expr::Op(op, operands, Origin(span)) => {
                let operands = operands.iter().map(|e| self.value(e)).collect();
                Term { form: Form::Op(*op), operands, span: *span }
            }
            Expr::Call(f, arguments) => {
                let Binding::Defined(callee) = self.program.binding(*f) else {
                    return Term::name(self.names[*f].clone());
                };
                let formals = &self.program.definitions()[callee].formals;
                let mut all: Vec<_> =
                    formals.iter().zip(arguments).map(|(&x, e)| self.argument(x, e)).collect();
                if self.globals.taken_by[callee] {
                    self.rules.insert(Rule::PassGlobals);
                    all.push(Term::name(self.array.clone()));
                }
                Term::call(self.names[*f].clone(), all)
            }
        }
    }

    fn argument(&mut self, formal: Var, e: &Expr) -> Term {
        let (rule, term) = match e {
            _ if self.passing.mode(formal) == Mode::Value => (Rule::Eager, self.value(e)),
            Expr::Var(x) if let Some(promise) = self.promise_of(*x) => (Rule::Share, promise),
            Expr::Var(_) | Expr::Const(_) => {
                (Rule::Ready, promise(Term::constant(true), self.value(e)))
            }
            Expr::Op(..) | Expr::Call(..) => {
                let (delayed, name) = (self.delay(e), self.fresh("p"));
                self.body.statements.push(equation(name.clone(), delayed));
                (Rule::Delay, Term::name(name))
            }
        };
        self.rules.insert(rule);
        term
    }

    /// The promise that `x` stands for, unless it stands for a value.
    fn promise_of(&self, x: Var) -> Option<Term> {
        let name = || Term::name(self.names[x].clone());
        match self.program.binding(x) {
            Binding::Formal(_) => (self.passing.mode(x) == Mode::Promise).then(name),
            Binding::Free => None,
            Binding::Defined(_) if constant(self.program, x).is_some() => None,
            Binding::Defined(_) if self.body.is_main => Some(name()),
            Binding::Defined(_) => {
                let index = Term::constant(self.globals.indices[&x]);
                Some(Term::new(Form::Select, [Term::name(self.array.clone()), index]))
            }
        }
    }

    /// A new promise of `e`.
    fn delay(&mut self, e: &Expr) -> Term {
        let (value, demanded) = (self.value(e), Term::name(self.fresh("d")));
        promise(demanded.clone(), Term::op(Op::If, [demanded, value, Term::constant(0)]))
    }

    fn fresh(&mut self, stem: &str) -> Name {
        loop {
            self.body.last_number += 1;
            let name = format!("{stem}{}", self.body.last_number);
            if !self.taken.contains(name.as_str()) {
                return name.into();
            }
        }
    }
}
