//! The standard denotational semantics of the Haskell subset (Haskell 2010, §3).
//!
//! The domain is D = (Scalar + Con × D* + (D → D))⊥. A `Thunk` is an element of D, of which only
//! as much is computed as is asked for. `e` is an expression, `p` a pattern, `u` an environment and
//! `d` an element. An overloaded variable denotes a function from types to D.

mod demand;
mod store;

#[doc(hidden)]
pub use demand::{Demand, demand, needs_laziness};

use super::observe;
use super::primitive::{Computed, Scalar, stuck};
use super::types::{Con, GroundList, TypeCon};
use super::{
    Bindings, Body, Builtin, Clause, Expr, Implementation, Kind, Pattern, PatternKind, Program,
    Role, Site,
};
use crate::budget::{Limit, Meter};
use crate::diagnostic::Origin;
use crate::names::Var;
use crate::outcome::{Bottom, Outcome};
use crate::value::Number;
use recursive::recursive;
use smallvec::{SmallVec, smallvec};
use store::{Domain, EMPTY, Environment, Link, State, Thunk, Thunks};

crate::rules! {
    /// The clauses that a program with no closures or lazy data would not use.
    pub enum Rule in "Haskell denotational" {
        Partial = "partial application",
        Over = "over-application",
        Method = "method",
        Recursive = "let",
        Lazy = "lazy pattern",
        Bang = "bang pattern",
        Strict = "strict field",
        Fallthrough = "guard fails",
    }
}

/// The program's meaning, as `main` prints it.
pub fn meaning(program: &Program, meter: &Meter) -> Outcome {
    Domain::new(program, meter).result()
}

/// An element of D other than ⊥.
#[derive(Clone)]
enum Value<'p> {
    Scalar(Scalar),
    Data(Con, Thunks),
    /// A function, applied to fewer arguments than it takes.
    Function(Function<'p>, Thunks),
}

#[derive(Clone, Copy)]
enum Function<'p> {
    Clauses(&'p [Clause], Environment),
    Con(Con),
    Builtin(Builtin),
}

type Element<'p> = Result<Value<'p>, Bottom>;

impl<'p> Domain<'p> {
    fn result(&mut self) -> Outcome {
        let (program, meter) = (self.program, self.meter);
        match self.variable(program.result, GroundList::new(), EMPTY) {
            Ok(d) => observe::observe(self, &d, &program.output, &program.data, meter),
            Err(limit) => limit.into(),
        }
    }

    /// ⟦e⟧(u)
    #[recursive]
    fn expression(&mut self, e: &'p Expr, u: Environment) -> Element<'p> {
        let _frame = self.meter.frame()?;
        self.note(e);
        let element = match &e.kind {
            Kind::Var(x, site) => {
                let types = self.types(*site, u);
                let d = self.variable(*x, types, u)?;
                self.force(d)
            }
            Kind::Con(k) => self.apply(Value::Function(Function::Con(*k), smallvec![]), &[]),
            Kind::Integer(n, site) => Ok(Value::Scalar(self.literal(n, *site, u))),
            Kind::Char(c) => Ok(Value::Scalar(Scalar::Int((*c).into()))),
            Kind::List(elements) => {
                elements.iter().try_rfold(Value::Data(Con::NIL, smallvec![]), |tail, e| {
                    Ok(Value::Data(
                        Con::CONS,
                        smallvec![self.delay(e, u)?, self.element(State::Known(Ok(tail)))?],
                    ))
                })
            }
            Kind::Apply(f, arguments) => {
                let d =
                    arguments.iter().map(|e| self.delay(e, u)).collect::<Result<Thunks, _>>()?;
                self.expression(f, u).and_then(|f| self.apply(f, &d))
            }
            Kind::Function(clauses) => {
                Ok(Value::Function(Function::Clauses(clauses, u), smallvec![]))
            }
            Kind::Body(body) => self
                .body(body, u)?
                .ok_or_else(|| stuck("this has no value: no guard holds, or a field is missing")),
        };
        element.map_err(|bottom| bottom.at(Origin(e.span)))
    }

    /// f(d₁)…(dₙ)
    fn apply(&mut self, f: Value<'p>, d: &[Thunk]) -> Element<'p> {
        let Value::Function(function, mut given) = f else {
            unreachable!("the program is well typed")
        };
        let arity = match function {
            Function::Clauses(clauses, _) => clauses[0].patterns.len(),
            Function::Con(k) => self.program.data[k].fields.len(),
            Function::Builtin(builtin) => builtin.arity(),
        };
        given.extend_from_slice(d);
        let Some((d, mut rest)) = given.split_at_checked(arity) else {
            self.meter.fire(Rule::Partial);
            return Ok(Value::Function(function, given));
        };
        let mut value = match function {
            Function::Clauses(clauses, u) => self.clauses(clauses, d, u),
            Function::Con(k) => self.construct(k, d),
            Function::Builtin(builtin) => self.builtin(builtin, d),
        }?;
        while let Some((next, later)) = rest.split_first() {
            self.meter.fire(Rule::Over);
            (value, rest) = (self.apply(value, &[*next])?, later);
        }
        Ok(value)
    }

    fn construct(&mut self, k: Con, d: &[Thunk]) -> Element<'p> {
        let data = &self.program.data;
        if data.type_of(k).is_newtype {
            return self.force(d[0]);
        }
        for (_, &d) in data[k].fields.iter().zip(d).filter(|(field, _)| field.is_strict) {
            self.meter.fire(Rule::Strict);
            self.force(d)?;
        }
        Ok(Value::Data(k, d.into()))
    }

    fn builtin(&mut self, builtin: Builtin, d: &[Thunk]) -> Element<'p> {
        let (program, meter) = (self.program, self.meter);
        match builtin {
            Builtin::Seq => self.force(d[0]).and_then(|_| self.force(d[1])),
            Builtin::Error => Err(observe::error(self, &d[0], &program.data, meter)),
            Builtin::Coerce => self.force(d[0]),
            Builtin::Primitive(primitive) => {
                let operands =
                    d.iter().map(|&d| self.scalar(d)).collect::<Result<SmallVec<[_; 2]>, _>>()?;
                Ok(match primitive.apply(&operands, meter)? {
                    Computed::Scalar(scalar) => Value::Scalar(scalar),
                    Computed::Truth(truth) => Value::Data(Con::truth(truth), smallvec![]),
                })
            }
        }
    }

    /// The value of the first clause that does not fail on `d`.
    fn clauses(&mut self, clauses: &'p [Clause], d: &[Thunk], u: Environment) -> Element<'p> {
        for Clause { patterns, body } in clauses {
            if let Some(u) = self.patterns(patterns, d, u)?
                && let Some(value) = self.body(body, u)?
            {
                return Ok(value);
            }
        }
        Err(stuck("no pattern matches").at(Origin(clauses[0].patterns[0].span)))
    }

    /// ⟦body⟧(u), or `None` if it fails.
    #[recursive]
    fn body(&mut self, body: &'p Body, u: Environment) -> Result<Option<Value<'p>>, Bottom> {
        match body {
            Body::Expr(e) => self.expression(e, u).map(Some),
            Body::Let(bindings, body) => {
                let u = self.fixpoint(bindings, u)?;
                self.body(body, u)
            }
            Body::Guard(p, e, body) => {
                let d = self.delay(e, u)?;
                let Some(u) = self.pattern(p, d, u)? else {
                    self.meter.fire(Rule::Fallthrough);
                    return Ok(None);
                };
                self.body(body, u)
            }
            Body::First(bodies) => {
                bodies.iter().find_map(|body| self.body(body, u).transpose()).transpose()
            }
        }
    }

    /// The least u′ with u′ = u[x ↦ ⟦e⟧(u′), …] for the definitions `x = e`. Each element refers to
    /// u′ itself, and one that needs its own value is ⊥ in every approximant, so in their limit.
    fn fixpoint(
        &mut self,
        bindings: &'p Bindings,
        mut u: Environment,
    ) -> Result<Environment, Limit> {
        self.meter.fire(Rule::Recursive);
        let fixpoint = Environment((self.links.len() + bindings.iter().count()) as u32);
        for binding in bindings.iter() {
            let link = match self.program[binding.var].parameters.as_slice() {
                [] => {
                    Link::Value(binding.var, self.element(State::Delayed(&binding.body, fixpoint))?)
                }
                _ => Link::Overloaded(binding.var, &binding.body, fixpoint),
            };
            u = self.extend(u, link)?;
        }
        Ok(u)
    }

    /// `u` with the variables of `p` bound to the parts of `d`, or `None` if they do not match (§3.17.2).
    #[recursive]
    fn pattern(
        &mut self,
        p: &'p Pattern,
        d: Thunk,
        u: Environment,
    ) -> Result<Option<Environment>, Bottom> {
        match &p.kind {
            PatternKind::Wildcard => Ok(Some(u)),
            PatternKind::As(x, p) => {
                let u = self.extend(u, Link::Value(*x, d))?;
                self.pattern(p, d, u)
            }
            PatternKind::Con(k, fields) if self.program.data.type_of(*k).is_newtype => {
                self.pattern(&fields[0], d, u)
            }
            PatternKind::Con(k, fields) => match self.force(d)? {
                Value::Data(found, d) if found == *k => self.patterns(fields, &d, u),
                _ => Ok(None),
            },
            PatternKind::Integer(n, site) => {
                Ok((self.scalar(d)? == self.literal(n, *site, u)).then_some(u))
            }
            PatternKind::Char(c) => Ok((self.scalar(d)? == Scalar::Int((*c).into())).then_some(u)),
            PatternKind::Lazy(p) => p
                .variables()
                .into_iter()
                .try_fold(u, |extended, x| {
                    self.meter.fire(Rule::Lazy);
                    let part = self.element(State::Part(x, p, d, u))?;
                    Ok(self.extend(extended, Link::Value(x, part))?)
                })
                .map(Some),
            PatternKind::Bang(p) => {
                self.meter.fire(Rule::Bang);
                self.force(d).and_then(|_| self.pattern(p, d, u))
            }
            PatternKind::Typed(p, _) => self.pattern(p, d, u),
            PatternKind::View(f, p) => {
                let view = self.expression(f, u).and_then(|f| self.apply(f, &[d]))?;
                let d = self.element(State::Known(Ok(view)))?;
                self.pattern(p, d, u)
            }
        }
    }

    /// The same from left to right, up to the first that does not match.
    fn patterns(
        &mut self,
        p: &'p [Pattern],
        d: &[Thunk],
        mut u: Environment,
    ) -> Result<Option<Environment>, Bottom> {
        for (p, &d) in p.iter().zip(d) {
            let Some(extended) = self.pattern(p, d, u)? else { return Ok(None) };
            u = extended;
        }
        Ok(Some(u))
    }

    /// u(x)(types)
    fn variable(&mut self, x: Var, types: GroundList, u: Environment) -> Result<Thunk, Limit> {
        let program = self.program;
        match &program[x].role {
            Role::Local => match self.lookup(x, u) {
                Link::Overloaded(_, e, u) => self.instance(x, types, e, u),
                Link::Value(_, d) => Ok(d),
                Link::Type(..) => unreachable!("a variable is no type"),
            },
            Role::Global(e) => self.instance(x, types, e, EMPTY),
            Role::Method(..) => {
                self.meter.fire(Rule::Method);
                match program.implementation(x, types[0].0).expect("the type is in the class") {
                    Implementation::Instance(x) => {
                        self.variable(x, self.grounds.arguments(types[0]), u)
                    }
                    Implementation::Default(x) => self.variable(x, types, u),
                }
            }
            Role::Builtin(builtin) => self.element(State::Known(Ok(Value::Function(
                Function::Builtin(*builtin),
                smallvec![],
            )))),
        }
    }

    fn literal(&mut self, n: &Number, site: Site, u: Environment) -> Scalar {
        match self.types(site, u)[0].0 {
            TypeCon::INT => Scalar::wrapped(n),
            _ => Scalar::Integer(n.clone()),
        }
    }
}
