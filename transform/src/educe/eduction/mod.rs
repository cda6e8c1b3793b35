//! Eduction: demand-driven evaluation of nullary equations, with tags coded as small numbers and a
//! warehouse of computed values (Rondogiannis and Wadge 1999, §10; Yaghi 1983, §8).

mod blists;
mod lists;

pub use blists::{BListRule, BListStore};
pub use lists::{ListRule, ListStore};

use crate::educe::pointwise::operate;
use educt_semantics::budget::Meter;
use educt_semantics::de::{Expr, Operator, Program};
use educt_semantics::names::{Names, Var};
use educt_semantics::outcome::{Bottom, Element, Outcome};
use educt_semantics::syntax::print;
use educt_semantics::value::Value;
use recursive::recursive;
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// The tags of one intensional algebra, and how its operators change them.
pub trait Store {
    /// The algebra's operators.
    type Operator: Operator;

    /// A world, coded so that it is cheap to copy, compare and hash.
    type Tag: Clone + Eq + Hash;

    /// What the paper calls its evaluator, for traces.
    const EVALUATOR: &'static str;

    /// An empty store for `program`, and the tag that evaluation starts at.
    fn new(program: &Program<Self::Operator>) -> (Self, Self::Tag)
    where
        Self: Sized;

    /// The operand that a demand on `operator` passes to. It changes `tag` to that demand's.
    fn forward<'e, E>(
        &mut self,
        operator: Self::Operator,
        operands: &'e [E],
        tag: &mut Self::Tag,
        meter: &Meter,
    ) -> Result<&'e E, Bottom>;

    /// The bytes that each copy of a tag holds on the heap.
    fn bytes(_tag: &Self::Tag) -> u64 {
        0
    }

    /// A tag in the paper's notation.
    fn show(&self, tag: &Self::Tag) -> String;

    /// What the names in the tags shown so far stand for, one a line.
    fn legend(&self) -> Vec<String> {
        Vec::new()
    }

    /// How many lists are stored.
    fn size(&self) -> usize;
}

educt_semantics::rules! {
    /// What can happen to a demand for a variable.
    pub enum Rule in "warehouse" { Miss = "miss", Hit = "hit", Cycle = "value needs itself" }
}

/// One line of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// How many operators wait for this demand.
    pub depth: usize,
    /// What happened.
    pub event: Event,
}

/// The kinds of [`Step`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// An expression is demanded at a tag.
    Demand {
        /// The expression.
        expression: String,
        /// The tag.
        tag: String,
    },
    /// The demand is answered by computing.
    Computed(Value),
    /// The demand is answered from the warehouse.
    Stored(Value),
}

/// Demands `result` at the empty tag.
pub fn educe<S: Store>(program: &Program<S::Operator>, meter: &Meter) -> Outcome {
    educe_keyed::<S>(program, meter, &|_, _| ())
}

/// Cuts a tag down to the key that a variable's value is stored under.
type Restriction<'a, S> = &'a dyn Fn(Var, &mut <S as Store>::Tag);

/// The same as [`educe`], with smaller keys in the warehouse.
pub(crate) fn educe_keyed<S: Store>(
    program: &Program<S::Operator>,
    meter: &Meter,
    restrict: Restriction<'_, S>,
) -> Outcome {
    const DEEPEST_INDENT: usize = 40;
    let mut open = 0;
    let mut trace = |Step { depth, event }| {
        // A demand that only rewrites the one before it continues that one's chain of equations.
        let equals = if depth < open { "= " } else { "" };
        let text = match event {
            Event::Demand { expression, tag } => {
                open = depth + 1;
                format!("{equals}{}({expression}, {tag})", S::EVALUATOR)
            }
            Event::Computed(ref value) | Event::Stored(ref value) => {
                open = depth;
                let stored = matches!(event, Event::Stored(_));
                format!(
                    "= {}{}",
                    value.abridged(2000),
                    if stored { "  (from the warehouse)" } else { "" }
                )
            }
        };
        meter.trace(|| format!("{:1$}{text}", "", 2 * depth.min(DEEPEST_INDENT)));
    };
    Outcome::of(run::<S>(program, meter, restrict, meter.is_traced().then_some(&mut trace)), meter)
}

/// The same as [`educe`], showing each step to `observer`.
pub fn observe<S: Store>(
    program: &Program<S::Operator>,
    meter: &Meter,
    observer: &mut dyn FnMut(Step),
) -> Outcome {
    Outcome::of(run::<S>(program, meter, &|_, _| (), Some(observer)), meter)
}

/// The same as [`educe`], with the value as a program can use it.
pub(crate) fn element<S: Store>(program: &Program<S::Operator>, meter: &Meter) -> Element {
    run::<S>(program, meter, &|_, _| (), None)
}

fn run<S: Store>(
    program: &Program<S::Operator>,
    meter: &Meter,
    restrict: Restriction<'_, S>,
    observer: Option<&mut dyn FnMut(Step)>,
) -> Element {
    let (store, origin) = S::new(program);
    let observer = observer.map(|observer| (observer, program.names.distinct()));
    let mut machine = Eduction {
        program,
        meter,
        store,
        restrict,
        warehouse: FxHashMap::default(),
        shelves: Vec::new(),
        observer,
        demands: 0,
        hits: 0,
    };
    let element = machine
        .make_room(program.bodies.len())
        .and_then(|()| machine.eval(&Expr::Var(program.result), origin, 0));
    if meter.is_traced() {
        machine.store.legend().into_iter().for_each(|line| meter.trace(|| line));
    }
    meter.record("demands", machine.demands);
    meter.record("warehouse hits", machine.hits);
    meter.record("warehouse entries", machine.warehouse.len() as u64);
    meter.record("tags", machine.store.size() as u64);
    element
}

struct Eduction<'a, 'o, S: Store> {
    program: &'a Program<S::Operator>,
    meter: &'a Meter,
    store: S,
    restrict: Restriction<'a, S>,
    /// The shelf of each variable at each tag that it has been demanded at.
    warehouse: FxHashMap<(Var, S::Tag), usize>,
    /// `None` marks a value that is being computed.
    shelves: Vec<Option<Value>>,
    observer: Option<(&'o mut dyn FnMut(Step), Names)>,
    demands: u64,
    hits: u64,
}

impl<S: Store> Eduction<'_, '_, S> {
    #[inline]
    fn make_room(&mut self, values: usize) -> Result<(), Bottom> {
        self.meter.reserve(&mut self.warehouse, values)?;
        Ok(self.meter.reserve(&mut self.shelves, values)?)
    }

    /// `EVAL(e, tag)`
    #[recursive]
    fn eval(&mut self, mut e: &Expr<S::Operator>, mut tag: S::Tag, depth: usize) -> Element {
        let _frame = self.meter.frame()?;
        let value = loop {
            self.show_demand(e, &tag, depth);
            match e {
                Expr::Var(v) => return self.demand(*v, tag, depth),
                Expr::Const(c) => break c.clone(),
                Expr::Op(op, operands, origin) => {
                    let (meter, copy) = (self.meter, S::bytes(&tag));
                    meter.allocate(copy)?;
                    let operand = |e: &_| self.eval(e, tag.clone(), depth + 1);
                    let element = operate(*op, operands, meter, operand);
                    meter.release(copy);
                    break element.map_err(|b| b.at(*origin))?;
                }
                Expr::Intensional(operator, operands) => {
                    self.meter.spend(1)?;
                    e = self.store.forward(*operator, operands, &mut tag, self.meter)?;
                }
            }
        };
        self.show(depth, || Event::Computed(value.clone()));
        Ok(value)
    }

    fn demand(&mut self, v: Var, tag: S::Tag, depth: usize) -> Element {
        let program = self.program;
        self.demands += 1;
        let mut key = tag.clone();
        (self.restrict)(v, &mut key);
        self.make_room(1)?;
        let shelf = *self.warehouse.entry((v, key)).or_insert(self.shelves.len());
        match self.shelves.get(shelf).cloned() {
            None => self.shelves.push(None),
            Some(None) => {
                self.meter.fire(Rule::Cycle);
                return Err(Bottom::cycle(&program.names[v]));
            }
            Some(Some(value)) => {
                self.hits += 1;
                self.meter.fire(Rule::Hit);
                self.show(depth, || Event::Stored(value.clone()));
                return Ok(value);
            }
        }
        self.meter.fire(Rule::Miss);
        self.meter.allocate(S::bytes(&tag))?;
        let body = program.body(v).ok_or_else(|| Bottom::unbound(&program.names[v]))?;
        let value = self.eval(body, tag, depth).map_err(|b| b.within(&program.names[v]))?;
        self.shelves[shelf] = Some(value.clone());
        Ok(value)
    }

    #[inline]
    fn show(&mut self, depth: usize, event: impl FnOnce() -> Event) {
        if let Some((observer, _)) = &mut self.observer {
            observer(Step { depth, event: event() });
        }
    }

    #[inline]
    fn show_demand(&mut self, e: &Expr<S::Operator>, tag: &S::Tag, depth: usize) {
        if let Some((observer, names)) = &mut self.observer {
            let expression = print(&e.outline(names), S::Operator::LANGUAGE);
            let event = Event::Demand { expression, tag: self.store.show(tag) };
            observer(Step { depth, event });
        }
    }
}
