//! The clauses of the symbolic semantics. They are the reference's, with terms for the elements of D.
//!
//! `e` is an expression, `u` an environment, `w` a world and `d` the arguments. No value decides a
//! world, so worlds are the reference's own, and its operators move between them.

use super::Scheme;
use super::equations::{Expr, Formal, Lambda, World};
use crate::compare::prove::terms::{Limited, Sorts, Term, Terms};
use educt_semantics::flo::{self, BList};
use educt_semantics::nvil;
use recursive::recursive;
use std::rc::Rc;

#[derive(Clone)]
enum Denotation {
    Ground(Term),
    Function(Rc<Lambda>, Environment, World),
    /// While a function is put in normal form: something that rests on its formals.
    Quoted(Expr),
}

#[derive(Clone, Default)]
struct Environment(Option<Rc<Scope>>);

struct Scope {
    bindings: Vec<(Formal, Denotation)>,
    outer: educt_semantics::tree::Operand<Environment>,
}

impl Environment {
    fn with(&self, formals: &[Formal], d: impl IntoIterator<Item = Denotation>) -> Self {
        let bindings = formals.iter().copied().zip(d).collect();
        Self(Some(Rc::new(Scope { bindings, outer: self.clone().into() })))
    }

    fn get(&self, x: Formal) -> &Denotation {
        let scopes = std::iter::successors(self.0.as_deref(), |scope| scope.outer.0.as_deref());
        let binding = scopes.flat_map(|scope| &scope.bindings).find(|(formal, _)| *formal == x);
        &binding.expect("a checked program binds each formal").1
    }
}

/// The operand that an intensional operator asks for, and the world at which. `None` is ⊥.
fn moved<'e>(e: &'e Expr, w: &World) -> Option<(&'e Expr, World)> {
    let with_links = |links: &BList| World { links: links.clone(), ..w.clone() };
    Some(match e {
        Expr::Nvil(nvil::Operator::Switch(q), x) => {
            (&x[0], World { lists: w.lists.switch(&[*q]).ok()?, ..w.clone() })
        }
        Expr::Nvil(nvil::Operator::Case(m), x) => (w.lists.case(*m, x).ok()?, w.clone()),
        Expr::Flo(flo::Operator::Gamma, x) => (&x[0], with_links(w.links.stl()?)),
        Expr::Flo(flo::Operator::Act, x) => {
            (x.get(w.links.hd()? as usize)?, with_links(w.links.dtl()?))
        }
        Expr::Flo(flo::Operator::Call { g, label }, x) => {
            (&x[0], with_links(&BList::link(*label, &w.links, *g)?))
        }
        Expr::At(there, e) => (e, there.clone()),
        _ => unreachable!("it is an intensional operator"),
    })
}

/// What `call` means with a parameter in each slot, with its definition unfolded once.
pub(super) fn body(
    scheme: &mut Scheme,
    program: usize,
    call: &Expr,
    arity: usize,
) -> Limited<Term> {
    let slots: Vec<_> = (0..arity).map(Formal::Slot).collect();
    let parameters = (0..arity).map(|i| Denotation::Ground(scheme.terms.parameter(i, Sorts::ANY)));
    let u = Environment::default().with(&slots, parameters);
    let equations = scheme.programs[program].clone();
    let mut clauses = Clauses { scheme, program };
    match call {
        Expr::At(w, call) if let Expr::Call(f, arguments) = &**call => {
            let (Lambda { formals, body }, d) =
                (&equations.definitions[*f], clauses.arguments(arguments, &u, w)?);
            clauses.expression(body, &Environment::default().with(formals, d), w)
        }
        main => clauses.expression(main, &u, &World::default()),
    }
}

struct Clauses<'s> {
    scheme: &'s mut Scheme,
    program: usize,
}

impl AsMut<Terms> for Clauses<'_> {
    fn as_mut(&mut self) -> &mut Terms {
        &mut self.scheme.terms
    }
}

impl Clauses<'_> {
    /// ⟦e⟧(u)(w), for a ground expression.
    #[recursive]
    fn expression(&mut self, e: &Expr, u: &Environment, w: &World) -> Limited<Term> {
        let Scheme { terms, inputs, input_terms, .. } = &mut *self.scheme;
        terms.spend()?;
        match e {
            Expr::Undefined => Ok(terms.undefined()),
            Expr::Const(c) => Ok(terms.constant(c)),
            Expr::Input(name) => {
                let position = inputs.binary_search(name).expect("every input is listed");
                Ok(input_terms[position])
            }
            Expr::Formal(x) if let Denotation::Ground(t) = u.get(*x) => Ok(*t),
            Expr::Formal(_) | Expr::Lambda(_) => unreachable!("a checked program is well typed"),
            Expr::Op(c, operands) => {
                Terms::interpret(self, *c, operands, |this, e| this.expression(e, u, w))
            }
            Expr::Call(f, arguments) => {
                let d = self.arguments(arguments, u, w)?;
                let mut quoting = Quoting { terms: &mut self.scheme.terms, slots: Vec::new() };
                let d = d.iter().map(|d| quoting.denotation(d, 0)).collect::<Limited<_>>()?;
                let (call, slots) = (Expr::At(w.clone(), Expr::Call(*f, d).into()), quoting.slots);
                Ok(self.scheme.call(self.program, call, &slots))
            }
            Expr::Apply(parts) => {
                let mut d = self.arguments(parts, u, w)?.into_iter();
                let Some(Denotation::Function(lambda, u, w)) = d.next() else {
                    unreachable!("a checked program is well typed")
                };
                self.expression(&lambda.body, &u.with(&lambda.formals, d), &w)
            }
            Expr::Nvil(..) | Expr::Flo(..) | Expr::At(..) => match moved(e, w) {
                Some((e, w)) => self.expression(e, u, &w),
                None => Ok(terms.undefined()),
            },
        }
    }

    /// A term can be ⊥ and a call in it is not unfolded, so passing one is lazy.
    fn arguments(&mut self, x: &[Expr], u: &Environment, w: &World) -> Limited<Vec<Denotation>> {
        let argument = |e: &Expr| match e {
            Expr::Formal(x) => Ok(u.get(*x).clone()),
            Expr::Lambda(lambda) => Ok(Denotation::Function(lambda.clone(), u.clone(), w.clone())),
            _ => self.expression(e, u, w).map(Denotation::Ground),
        };
        x.iter().map(argument).collect()
    }
}

/// Writes denotations back as expressions in β-normal form, so that a function that is passed down a
/// recursion is seen to be the same at each call. `level` counts the formals bound so far.
struct Quoting<'t> {
    terms: &'t mut Terms,
    /// The terms met, each of which is replaced by a slot.
    slots: Vec<Term>,
}

impl Quoting<'_> {
    fn denotation(&mut self, d: &Denotation, level: u32) -> Limited<Expr> {
        Ok(match d {
            Denotation::Ground(t) => {
                self.slots.push(*t);
                Expr::Formal(Formal::Slot(self.slots.len() - 1))
            }
            Denotation::Quoted(e) => {
                e.subexpressions().try_for_each(|_| self.terms.spend())?;
                e.clone()
            }
            Denotation::Function(lambda, u, w) => {
                let inside = level + lambda.formals.len() as u32;
                let formals: Vec<_> = (level..inside).map(Formal::Level).collect();
                let d = formals.iter().map(|&x| Denotation::Quoted(Expr::Formal(x)));
                let body = self.expression(&lambda.body, &u.with(&lambda.formals, d), w, inside)?;
                Expr::lambda(formals, body)
            }
        })
    }

    #[recursive]
    fn expression(&mut self, e: &Expr, u: &Environment, w: &World, level: u32) -> Limited<Expr> {
        self.terms.spend()?;
        let mut each =
            |x: &[Expr]| x.iter().map(|e| self.expression(e, u, w, level)).collect::<Limited<_>>();
        match e {
            Expr::Undefined | Expr::Const(_) | Expr::Input(_) => Ok(e.clone()),
            Expr::Op(c, operands) => Ok(Expr::Op(*c, each(operands)?)),
            Expr::Call(f, x) => Ok(Expr::At(w.clone(), Expr::Call(*f, each(x)?).into())),
            Expr::Formal(_) | Expr::Lambda(_) => {
                let d = self.argument(e, u, w, level)?;
                self.denotation(&d, level)
            }
            Expr::Apply(parts) => {
                let d = parts.iter().map(|e| self.argument(e, u, w, level));
                let d = d.collect::<Limited<Vec<_>>>()?;
                if let [Denotation::Function(lambda, u, w), d @ ..] = &d[..] {
                    let u = u.with(&lambda.formals, d.iter().cloned());
                    return self.expression(&lambda.body, &u, w, level);
                }
                d.iter().map(|d| self.denotation(d, level)).collect::<Limited<_>>().map(Expr::Apply)
            }
            Expr::Nvil(..) | Expr::Flo(..) | Expr::At(..) => {
                moved(e, w).map_or(Ok(Expr::Undefined), |(e, w)| self.expression(e, u, &w, level))
            }
        }
    }

    fn argument(
        &mut self,
        e: &Expr,
        u: &Environment,
        w: &World,
        level: u32,
    ) -> Limited<Denotation> {
        match e {
            Expr::Formal(x) => Ok(u.get(*x).clone()),
            Expr::Lambda(lambda) => Ok(Denotation::Function(lambda.clone(), u.clone(), w.clone())),
            _ => self.expression(e, u, w, level).map(Denotation::Quoted),
        }
    }
}
