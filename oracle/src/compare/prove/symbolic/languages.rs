//! Each language's own tree as [`Equations`], with an arm for each clause of its reference.

use super::equations::{Equations, Expr, Formal, Lambda};
use crate::Program;
use educt_semantics::il::{self, Binding, Type};
use educt_semantics::language::Language;
use educt_semantics::names::Var;
use educt_semantics::{de, flo, iswum, nvil};
use recursive::recursive;
use rustc_hash::FxHashMap;

/// `None` for a language that has no symbolic semantics. No translation is asked of `program`.
pub(super) fn equations(program: &Program) -> Option<Equations> {
    match program.language() {
        Language::Fl | Language::Il | Language::Nvil => program.il().map(Il::equations),
        Language::Iswum => program.iswum().map(Iswum::equations),
        Language::De => program.de().map(de_equations),
        _ => None,
    }
}

fn named(x: &Var) -> Formal {
    Formal::Named(x.0)
}

fn uses(formals: &[Formal]) -> Vec<Expr> {
    formals.iter().copied().map(Expr::Formal).collect()
}

/// IL, of which FL and NVIL are parts (Rondogiannis and Wadge 1999, Definition 6.8).
struct Il<'p> {
    program: &'p il::Program,
    names: u32,
}

impl Il<'_> {
    fn equations(program: &il::Program) -> Equations {
        let mut this = Il { program, names: program.signature().names.len() as u32 };
        let define = |definition: &il::Definition| Lambda {
            formals: definition.formals.iter().map(named).collect(),
            body: this.expression(&definition.body, &[]).into(),
        };
        let definitions = program.definitions().iter().map(define).collect();
        Equations { definitions, main: this.apply(program.result(), Vec::new()), names: this.names }
    }

    /// u(f)(w)(d)
    fn apply(&self, f: Var, d: Vec<Expr>) -> Expr {
        match self.program.binding(f) {
            Binding::Formal(_) => Expr::apply(Expr::Formal(named(&f)), d),
            Binding::Free => Expr::Input(self.program.name(f).clone()),
            Binding::Defined(index) => Expr::Call(index, d.into()),
        }
    }

    /// ⟦e⟧*(u)(w), applied to the formals `d` if it is a function.
    #[recursive]
    fn expression(&mut self, e: &il::Expr, d: &[Formal]) -> Expr {
        match e {
            il::Expr::Var(f) => self.apply(*f, uses(d)),
            il::Expr::Const(c) => Expr::Const(c.clone()),
            il::Expr::Op(c, operands, _) => {
                Expr::Op(*c, operands.iter().map(|e| self.expression(e, &[])).collect())
            }
            il::Expr::Call(q, f, arguments) => {
                let typed = arguments.iter().zip(self.program.type_of(*f).parameters());
                let arguments: Vec<_> = typed.map(|(e, sigma)| self.argument(e, sigma)).collect();
                if q.is_empty() {
                    return self.apply(*f, arguments);
                }
                // The arguments stay at w, so they are bound outside the operators.
                let d = self.fresh(arguments.len());
                let call = Expr::switched(q, self.apply(*f, uses(&d)));
                Expr::apply(Expr::lambda(d, call), arguments)
            }
            il::Expr::Switch(q, e) => Expr::switched(q, self.expression(e, d)),
            il::Expr::Case(m, arms) => {
                let arms = arms.iter().map(|e| self.expression(e, d));
                Expr::Nvil(nvil::Operator::Case(*m), arms.collect())
            }
        }
    }

    /// ⟦e⟧*(u)(w) as an object of type `sigma` to pass.
    fn argument(&mut self, e: &il::Expr, sigma: &Type) -> Expr {
        let d = self.fresh(sigma.parameters().len());
        let body = self.expression(e, &d);
        Expr::lambda(d, body)
    }

    fn fresh(&mut self, count: usize) -> Vec<Formal> {
        let first = self.names;
        self.names += count as u32;
        (first..self.names).map(Formal::Named).collect()
    }
}

/// Iswum (Yaghi 1983, §1). A definition's environment is fixed by the formals of the functions around
/// it, so it takes those before its own.
struct Iswum<'p> {
    program: &'p iswum::Program,
    definitions: Vec<Lambda>,
    /// The index of each defined variable, and how many formals are around its clause.
    defined: FxHashMap<Var, (usize, usize)>,
    /// The formals around the present expression, the outermost first.
    around: Vec<Formal>,
}

impl Iswum<'_> {
    fn equations(program: &iswum::Program) -> Equations {
        let (definitions, defined, around) = Default::default();
        let mut this = Iswum { program, definitions, defined, around };
        let main = this.expression(program.main());
        Equations { definitions: this.definitions, main, names: program.names().len() as u32 }
    }

    #[recursive]
    fn expression(&mut self, e: &iswum::Expr) -> Expr {
        match e {
            iswum::Expr::Var(v) => self.apply(*v, &[]),
            iswum::Expr::Const(c) => Expr::Const(c.clone()),
            iswum::Expr::Op(alpha, operands, _) => {
                Expr::Op(*alpha, operands.iter().map(|e| self.expression(e)).collect())
            }
            iswum::Expr::Call(f, actuals) => self.apply(*f, actuals),
            iswum::Expr::Where(subject, definitions) => {
                self.clause(definitions);
                self.expression(subject)
            }
        }
    }

    fn clause(&mut self, definitions: &[iswum::Definition]) {
        let (first, outer) = (self.definitions.len(), self.around.len());
        for definition in definitions {
            self.defined.insert(definition.f, (self.definitions.len(), outer));
            self.definitions.push(Lambda { formals: Vec::new(), body: Expr::Undefined.into() });
        }
        for (index, definition) in (first..).zip(definitions) {
            self.around.extend(definition.formals.iter().map(named));
            let body = self.expression(&definition.body).into();
            self.definitions[index] = Lambda { formals: self.around.clone(), body };
            self.around.truncate(outer);
        }
    }

    /// u(v)(d). A body is read in the environment of its clause, not in that of its caller.
    fn apply(&mut self, v: Var, actuals: &[iswum::Expr]) -> Expr {
        match self.defined.get(&v) {
            Some(&(index, outer)) => {
                let mut arguments = uses(&self.around[..outer]);
                arguments.extend(actuals.iter().map(|e| self.expression(e)));
                Expr::Call(index, arguments.into())
            }
            None if self.around.contains(&named(&v)) => Expr::Formal(named(&v)),
            None => Expr::Input(self.program.names()[v].clone()),
        }
    }
}

/// DE (Yaghi 1983, §3). The definition of a variable has the variable's own index.
fn de_equations(program: &flo::Program) -> Equations {
    let define = |body: &Option<flo::Expr>| Lambda {
        formals: Vec::new(),
        body: body.as_ref().map_or(Expr::Undefined, |e| de_expression(program, e)).into(),
    };
    let main = de_expression(program, &de::Expr::Var(program.result));
    Equations { definitions: program.bodies.iter().map(define).collect(), main, names: 0 }
}

#[recursive]
fn de_expression(program: &flo::Program, e: &flo::Expr) -> Expr {
    let operands = e.operands().iter().map(|e| de_expression(program, e)).collect();
    match e {
        de::Expr::Var(v) if program.body(*v).is_none() => Expr::Input(program.names[*v].clone()),
        de::Expr::Var(v) => Expr::Call(v.index(), operands),
        de::Expr::Const(c) => Expr::Const(c.clone()),
        de::Expr::Op(psi, ..) => Expr::Op(*psi, operands),
        de::Expr::Intensional(psi, _) => Expr::Flo(*psi, operands),
    }
}
