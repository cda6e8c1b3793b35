//! Eduction of ZOIL (Fourtounis, Papaspyrou and Rondogiannis 2013).
//!
//! The ⟨l, w⟩ of a context is an activation record, which holds the warehouse's values for it. A
//! piece of data is a tag and a context, so a record can outlive its call.

use educt_semantics::budget::{Limit, Meter};
use educt_semantics::haskell::observe::{self, Head, Heap};
use educt_semantics::haskell::primitive::{Computed, Scalar, stuck};
use educt_semantics::haskell::syntax::print;
use educt_semantics::haskell::types::Con;
use educt_semantics::haskell::zoil::{Expr, Program};
use educt_semantics::names::{Names, Var};
use educt_semantics::outcome::{Bottom, Cause, Outcome, Reason};
use recursive::recursive;
use smallvec::SmallVec;

/// Demands `result` at the empty context, and then as much of its value as is printed.
pub fn educe(program: &Program, meter: &Meter) -> Outcome {
    let (records, examined, shelves) = Default::default();
    let traced = meter.is_traced().then(|| program.names.distinct());
    let mut machine = Eduction {
        program,
        meter,
        records,
        examined,
        shelves,
        globals: vec![None; program.names.len()],
        traced,
        hits: 0,
    };
    machine.records.push(Record { call: None, shelves: None });
    let outcome = observe::observe(
        &mut machine,
        &(Demand::Var(program.result), EMPTY),
        &program.output,
        &program.data,
        meter,
    );
    meter.record("warehouse hits", machine.hits);
    meter.record("warehouse entries", machine.shelves.len() as u64);
    meter.record("tags", machine.records.len() as u64);
    outcome
}

/// ⟨l, w, μ⟩, as a record and the first link of μ.
#[derive(Clone, Copy)]
struct Context {
    record: u32,
    mu: Option<u32>,
}

const EMPTY: Context = Context { record: 0, mu: None };

struct Record {
    /// l and w, which the empty context lacks.
    call: Option<(u32, Context)>,
    /// Its newest shelf.
    shelves: Option<u32>,
}

/// A variable's place in the warehouse at one record. It is empty while the value is computed.
struct Shelf {
    variable: Var,
    value: Option<Result<Value, Bottom>>,
    older: Option<u32>,
}

#[derive(Clone)]
enum Value {
    Scalar(Scalar),
    Pair(Con, Context),
}

#[derive(Clone, Copy)]
enum Demand<'p> {
    Var(Var),
    Expr(&'p Expr),
}

struct Eduction<'p> {
    program: &'p Program,
    meter: &'p Meter,
    records: Vec<Record>,
    /// The links of every μ.
    examined: Vec<(Context, Option<u32>)>,
    shelves: Vec<Shelf>,
    /// The shelves of the empty context, which are too many to search.
    globals: Vec<Option<u32>>,
    traced: Option<Names>,
    hits: u64,
}

fn store<T>(table: &mut Vec<T>, entry: T, meter: &Meter) -> Result<u32, Limit> {
    meter.allocate(size_of::<T>() as u64)?;
    table.push(entry);
    (table.len() - 1).try_into().map_err(|_| Limit::Memory)
}

fn outside(what: &str) -> Bottom {
    Reason::new(Cause::World, format!("{what} has no value at this context")).into()
}

impl<'p> Eduction<'p> {
    /// `EVAL(e, c)`
    #[recursive]
    fn eval(&mut self, mut e: &'p Expr, mut c: Context) -> Result<Value, Bottom> {
        let (program, meter) = (self.program, self.meter);
        let _frame = meter.frame()?;
        loop {
            if let Some(names) = &self.traced {
                meter.trace(|| format!("EVAL({}, {})", self.brief(e, names), self.show(c)));
            }
            (e, c) = match e {
                Expr::Var(x) => return self.demand(*x, c),
                Expr::Literal(scalar) => return Ok(Value::Scalar(scalar.clone())),
                Expr::Constructor(k) => return Ok(Value::Pair(*k, c)),
                Expr::Primitive(primitive, operands) => {
                    let mut scalars = SmallVec::<[_; 2]>::new();
                    for e in operands {
                        let Value::Scalar(scalar) = self.eval(e, c)? else {
                            return Err(stuck(format!("`{primitive}` is applied to data")));
                        };
                        scalars.push(scalar);
                    }
                    return Ok(match primitive.apply(&scalars, meter)? {
                        Computed::Scalar(scalar) => Value::Scalar(scalar),
                        Computed::Truth(truth) => Value::Pair(Con::truth(truth), c),
                    });
                }
                Expr::Error(None) => return Err(stuck("no pattern matches")),
                Expr::Error(Some(e)) => {
                    return Err(observe::error(self, &(Demand::Expr(e), c), &program.data, meter));
                }
                Expr::Call(i, e) => {
                    let record = store(
                        &mut self.records,
                        Record { call: Some((*i, c)), shelves: None },
                        meter,
                    )?;
                    // Nothing else has the new record, so the function's value need not be stored.
                    let body = match &**e {
                        Expr::Var(f) if !program.equations[f.index()].is_global => {
                            &program.equations[f.index()].body
                        }
                        e => e,
                    };
                    (body, Context { record, mu: None })
                }
                Expr::Actuals(actuals) => {
                    let call = self.records[c.record as usize].call;
                    call.and_then(|(l, w)| Some((actuals.get(l as usize)?, w)))
                        .ok_or_else(|| outside("`actuals`"))?
                }
                Expr::Case(e, arms) => {
                    let (k, d) = match self.eval(e, c)? {
                        Value::Pair(k, d) => (Some(k), d),
                        Value::Scalar(_) => (None, EMPTY),
                    };
                    let (_, arm) = arms
                        .iter()
                        .find(|(tag, _)| tag.is_none() || *tag == k)
                        .ok_or_else(|| stuck("no pattern matches"))?;
                    (arm, Context { mu: Some(store(&mut self.examined, (d, c.mu), meter)?), ..c })
                }
                Expr::Examined(m, e) => {
                    (&**e, self.mu(c).nth(*m as usize).ok_or_else(|| outside("`#`"))?)
                }
            };
            meter.spend(1)?;
        }
    }

    fn mu(&self, c: Context) -> impl Iterator<Item = Context> {
        std::iter::successors(c.mu, |&link| self.examined[link as usize].1)
            .map(|link| self.examined[link as usize].0)
    }

    fn demand(&mut self, x: Var, c: Context) -> Result<Value, Bottom> {
        let equation = &self.program.equations[x.index()];
        let record = if equation.is_global { EMPTY.record } else { c.record };
        let newest = if record == EMPTY.record {
            &mut self.globals[x.index()]
        } else {
            &mut self.records[record as usize].shelves
        };
        let shelf = |place: u32| &self.shelves[place as usize];
        if let Some(found) = std::iter::successors(*newest, |&place| shelf(place).older)
            .map(shelf)
            .find(|shelf| shelf.variable == x)
        {
            self.hits += 1;
            return found
                .value
                .clone()
                .unwrap_or_else(|| Err(Bottom::cycle(&self.program.names[x])));
        }
        let place = store(
            &mut self.shelves,
            Shelf { variable: x, value: None, older: *newest },
            self.meter,
        )?;
        *newest = Some(place);
        let value = self.eval(&equation.body, Context { record, mu: None });
        self.shelves[place as usize].value = Some(value.clone());
        value
    }

    fn brief(&self, e: &Expr, names: &Names) -> String {
        let text =
            print(&self.program.term(e, names)).split_whitespace().collect::<Vec<_>>().join(" ");
        educt_semantics::diagnostic::abridge(&text, 100).into()
    }

    /// A context, with each record as `r` and its number.
    fn show(&self, c: Context) -> String {
        let mu = self.mu(c).map(|d| format!("r{}", d.record)).collect::<Vec<_>>().join(", ");
        match self.records[c.record as usize].call {
            Some((l, w)) => format!("r{} = ⟨{l}, r{}, [{mu}]⟩", c.record, w.record),
            None => format!("r0 = ⟨[{mu}]⟩"),
        }
    }
}

impl<'p> Heap for Eduction<'p> {
    type Thunk = (Demand<'p>, Context);

    fn head(&mut self, &(demand, c): &Self::Thunk) -> Result<Head<Self::Thunk>, Bottom> {
        let value = match demand {
            Demand::Var(x) => self.demand(x, c),
            Demand::Expr(e) => self.eval(e, c),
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
                    .map(|&x| (Demand::Var(x), d))
                    .collect(),
            ),
        })
    }
}
