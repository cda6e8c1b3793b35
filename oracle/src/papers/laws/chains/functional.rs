//! τ, which takes any environment to the meanings of a program's right sides in it.
//!
//! The semantics only ever read a right side in their own chain. So the laws have a τ of their own,
//! with no index and no table.

use super::{Arguments, Environment};
use educt_semantics::budget::Meter;
use educt_semantics::denotation::{Denotation, Lazy, with_arguments};
use educt_semantics::il::{self, Binding, World};
use educt_semantics::iswum;
use educt_semantics::names::{Name, Var};
use educt_semantics::outcome::{Bottom, Element};
use recursive::recursive;

pub(in crate::papers::laws) enum Functional<'p> {
    /// The definitions of a program of IL, or of FL as a part of it. `result` is taken at this world.
    Il(&'p il::Program, &'p World),
    /// The definitions of an Iswum program's outermost where-clause.
    Iswum(&'p iswum::Program),
}

impl Functional<'_> {
    pub(super) fn name(&self, f: Var) -> &Name {
        match self {
            Self::Il(program, _) => program.name(f),
            Self::Iswum(program) => &program.names()[f],
        }
    }

    /// The program's meaning in u.
    pub(super) fn main(&self, u: Environment<'_>, meter: &Meter) -> Element {
        match *self {
            Self::Il(program, w) => u(program.result(), w, &[]),
            Self::Iswum(program) => {
                Iswum { program, u, meter }.expression(outermost(program).0, &Scope::Outermost)
            }
        }
    }

    /// τ(u)(f)(w)(d)
    pub(super) fn apply(
        &self,
        u: Environment<'_>,
        f: Var,
        w: &World,
        d: Arguments<'_, '_>,
        meter: &Meter,
    ) -> Element {
        let unbound = || Bottom::unbound(self.name(f));
        match *self {
            Self::Il(program, _) => {
                let definition = find(program.definitions(), f).ok_or_else(unbound)?;
                Il { program, u, formals: d, meter }.expression(&definition.body, w, &[])
            }
            Self::Iswum(program) => {
                let definition = find(outermost(program).1, f).ok_or_else(unbound)?;
                let scope = Scope::Formals(&definition.formals, d, &Scope::Outermost);
                Iswum { program, u, meter }.expression(&definition.body, &scope)
            }
        }
    }
}

fn find<E>(definitions: &[il::Definition<E>], f: Var) -> Option<&il::Definition<E>> {
    definitions.iter().find(|definition| definition.f == f)
}

/// The subject and the definitions of the where-clause that a program is.
fn outermost(program: &iswum::Program) -> (&iswum::Expr, &[iswum::Definition]) {
    match program.main() {
        iswum::Expr::Where(subject, definitions) => (subject, definitions),
        main => (main, &[]),
    }
}

struct Il<'a> {
    program: &'a il::Program,
    u: Environment<'a>,
    formals: Arguments<'a, 'a>,
    meter: &'a Meter,
}

impl Il<'_> {
    #[recursive]
    fn expression(&self, e: &il::Expr, w: &World, d: Arguments<'_, '_>) -> Element {
        let _frame = self.meter.frame()?;
        match e {
            il::Expr::Var(f) => self.variable(*f, w, d),
            il::Expr::Const(c) => Ok(c.clone()),
            il::Expr::Op(c, operands, origin) => {
                c.interpret(operands, *origin, self.meter, |e| self.expression(e, w, &[]))
            }
            il::Expr::Call(q, f, arguments) => {
                let argument = |e| Lazy::new(move |d: &[&dyn Denotation]| self.expression(e, w, d));
                with_arguments(arguments, argument, self.meter, |d| {
                    self.variable(*f, &w.switch(q)?, d)
                })
            }
            il::Expr::Switch(q, e) => self.expression(e, &w.switch(q)?, d),
            il::Expr::Case(m, arms) => self.expression(w.case(*m, arms)?, w, d),
        }
    }

    fn variable(&self, f: Var, w: &World, d: Arguments<'_, '_>) -> Element {
        match self.program.binding(f) {
            Binding::Formal(position) => self.formals[position].apply(d),
            Binding::Defined(_) => (self.u)(f, w, d),
            Binding::Free => Err(Bottom::unbound(self.program.name(f))),
        }
    }
}

struct Iswum<'a> {
    program: &'a iswum::Program,
    u: Environment<'a>,
    meter: &'a Meter,
}

/// What is bound here, and the scope around it.
enum Scope<'a> {
    Outermost,
    Formals(&'a [Var], Arguments<'a, 'a>, &'a Scope<'a>),
    /// An inner clause, whose definitions are unfolded as often as they are needed.
    Clause(&'a [iswum::Definition], &'a Scope<'a>),
}

impl Iswum<'_> {
    #[recursive]
    fn expression(&self, e: &iswum::Expr, scope: &Scope<'_>) -> Element {
        let _frame = self.meter.frame()?;
        match e {
            iswum::Expr::Var(v) => self.variable(*v, &[], scope),
            iswum::Expr::Const(c) => Ok(c.clone()),
            iswum::Expr::Op(alpha, operands, origin) => {
                alpha.interpret(operands, *origin, self.meter, |e| self.expression(e, scope))
            }
            iswum::Expr::Call(f, actuals) => {
                let actual = |e| Lazy::new(move |_: &[&dyn Denotation]| self.expression(e, scope));
                with_arguments(actuals, actual, self.meter, |d| self.variable(*f, d, scope))
            }
            iswum::Expr::Where(subject, definitions) => {
                self.expression(subject, &Scope::Clause(definitions, scope))
            }
        }
    }

    #[recursive]
    fn variable(&self, v: Var, d: Arguments<'_, '_>, scope: &Scope<'_>) -> Element {
        match *scope {
            Scope::Outermost => match find(outermost(self.program).1, v) {
                Some(_) => (self.u)(v, &World::default(), d),
                None => Err(Bottom::unbound(&self.program.names()[v])),
            },
            Scope::Formals(formals, actuals, outer) => match formals.iter().position(|&x| x == v) {
                Some(position) => actuals[position].apply(d),
                None => self.variable(v, d, outer),
            },
            Scope::Clause(definitions, outer) => match find(definitions, v) {
                Some(found) => {
                    self.expression(&found.body, &Scope::Formals(&found.formals, d, scope))
                }
                None => self.variable(v, d, outer),
            },
        }
    }
}
