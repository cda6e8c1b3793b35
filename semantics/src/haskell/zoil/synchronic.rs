//! The standard semantics of ZOIL: an expression denotes a function from contexts to values.
//!
//! `e` is an expression and `c` the context ⟨l, w, μ⟩. Contexts are equal if their parts are, where
//! eduction makes a new one at each call.

use super::{Expr, Program};
use crate::budget::{Limit, Meter};
use crate::haskell::observe::{self, Head, Heap};
use crate::haskell::primitive::{Computed, Scalar, stuck};
use crate::haskell::types::Con;
use crate::names::Var;
use crate::outcome::{Bottom, Cause, Outcome, Reason};
use recursive::recursive;
use rustc_hash::FxHashMap;

/// The value of `result` at the empty context.
pub fn meaning(program: &Program, meter: &Meter) -> Outcome {
    let mut model = Model {
        program,
        meter,
        contexts: Vec::new(),
        numbers: FxHashMap::default(),
        known: FxHashMap::default(),
    };
    observe::observe(
        &mut model,
        &(Intension::Var(program.result), None),
        &program.output,
        &program.data,
        meter,
    )
}

/// The number of ⟨l, w, μ⟩, or `None` for the empty context.
type Context = Option<u32>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Parts {
    /// ⟨l, w, []⟩
    Called(u32, Context),
    /// ⟨l, w, d : μ⟩, as d and ⟨l, w, μ⟩.
    Examining(Context, Context),
}

#[derive(Clone)]
enum Value {
    Scalar(Scalar),
    Pair(Con, Context),
}

#[derive(Clone, Copy)]
enum Intension<'p> {
    Var(Var),
    Expr(&'p Expr),
}

struct Model<'p> {
    program: &'p Program,
    meter: &'p Meter,
    contexts: Vec<Parts>,
    numbers: FxHashMap<Parts, u32>,
    /// The least fixpoint, as far as it has been asked for.
    known: FxHashMap<(Var, Context), Option<Result<Value, Bottom>>>,
}

impl<'p> Model<'p> {
    /// ⟦e⟧(c)
    #[recursive]
    fn expression(&mut self, e: &'p Expr, c: Context) -> Result<Value, Bottom> {
        let (program, meter) = (self.program, self.meter);
        let _frame = meter.frame()?;
        let outside = |what| {
            Bottom::from(Reason::new(Cause::World, format!("{what} has no value at this context")))
        };
        match e {
            Expr::Var(x) => self.variable(*x, c),
            Expr::Literal(scalar) => Ok(Value::Scalar(scalar.clone())),
            Expr::Primitive(primitive, operands) => {
                let scalar = |e| match self.expression(e, c)? {
                    Value::Scalar(scalar) => Ok(scalar),
                    Value::Pair(..) => Err(stuck(format!("`{primitive}` is applied to data"))),
                };
                Ok(
                    match primitive.apply(
                        &operands.iter().map(scalar).collect::<Result<Vec<_>, _>>()?,
                        meter,
                    )? {
                        Computed::Scalar(scalar) => Value::Scalar(scalar),
                        Computed::Truth(truth) => Value::Pair(Con::truth(truth), c),
                    },
                )
            }
            Expr::Error(None) => Err(stuck("no pattern matches")),
            Expr::Error(Some(e)) => {
                Err(observe::error(self, &(Intension::Expr(e), c), &program.data, meter))
            }
            Expr::Call(i, e) => {
                let called = self.context(Parts::Called(*i, c))?;
                self.expression(e, called)
            }
            Expr::Actuals(actuals) => match self.parts(self.unexamined(c)) {
                Some(Parts::Called(l, w)) if let Some(e) = actuals.get(l as usize) => {
                    self.expression(e, w)
                }
                _ => Err(outside("`actuals`")),
            },
            Expr::Constructor(k) => Ok(Value::Pair(*k, c)),
            Expr::Case(e, arms) => {
                let (k, d) = match self.expression(e, c)? {
                    Value::Pair(k, d) => (Some(k), d),
                    Value::Scalar(_) => (None, None),
                };
                let (_, arm) = arms
                    .iter()
                    .find(|(tag, _)| tag.is_none() || *tag == k)
                    .ok_or_else(|| stuck("no pattern matches"))?;
                let examining = self.context(Parts::Examining(d, c))?;
                self.expression(arm, examining)
            }
            Expr::Examined(m, e) => {
                let (d, _) = self.mu(c).nth(*m as usize).ok_or_else(|| outside("`#`"))?;
                self.expression(e, d)
            }
        }
    }

    /// The body of `x` at ⟨l, w, []⟩. A value that needs itself is ⊥ in every approximant.
    fn variable(&mut self, x: Var, c: Context) -> Result<Value, Bottom> {
        let equation = &self.program.equations[x.index()];
        let c = self.unexamined(c).filter(|_| !equation.is_global);
        if let Some(known) = self.known.get(&(x, c)) {
            return known.clone().unwrap_or_else(|| Err(Bottom::cycle(&self.program.names[x])));
        }
        self.meter.allocate(96)?;
        self.known.insert((x, c), None);
        let value = self.expression(&equation.body, c);
        self.known.insert((x, c), Some(value.clone()));
        value
    }

    fn context(&mut self, parts: Parts) -> Result<Context, Limit> {
        self.meter.allocate(64)?;
        let next = self.contexts.len().try_into().map_err(|_| Limit::Memory)?;
        Ok(Some(*self.numbers.entry(parts).or_insert_with(|| {
            self.contexts.push(parts);
            next
        })))
    }

    fn parts(&self, c: Context) -> Option<Parts> {
        Some(self.contexts[c? as usize])
    }

    /// Each element of μ, with the context that has only the later ones.
    fn mu(&self, mut c: Context) -> impl Iterator<Item = (Context, Context)> {
        std::iter::from_fn(move || {
            let Parts::Examining(d, rest) = self.parts(c)? else { return None };
            c = rest;
            Some((d, rest))
        })
    }

    /// ⟨l, w, []⟩
    fn unexamined(&self, c: Context) -> Context {
        self.mu(c).last().map_or(c, |(_, rest)| rest)
    }
}

impl<'p> Heap for Model<'p> {
    type Thunk = (Intension<'p>, Context);

    fn head(&mut self, &(intension, c): &Self::Thunk) -> Result<Head<Self::Thunk>, Bottom> {
        let value = match intension {
            Intension::Var(x) => self.variable(x, c),
            Intension::Expr(e) => self.expression(e, c),
        };
        Ok(match value? {
            Value::Scalar(scalar) => Head::Scalar(scalar),
            Value::Pair(k, d) => Head::Data(
                k,
                self.program
                    .fields
                    .get(&k)
                    .into_iter()
                    .flatten()
                    .map(|&x| (Intension::Var(x), d))
                    .collect(),
            ),
        })
    }
}
