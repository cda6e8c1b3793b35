//! Budgets, and the meter that one evaluation charges. They count steps and bytes, never seconds,
//! so an outcome does not depend on the machine.

use crate::coverage::{Coverage, Family, Rule};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// What one evaluation may spend before its outcome is `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// Steps. Work on a big number or a long list counts as many.
    pub fuel: u64,
    /// Bytes, by the evaluator's own count, its stack included.
    pub memory: u64,
    /// Bits in one number.
    pub number_bits: u64,
    /// Elements in one Cid array.
    pub array_size: u64,
    /// How deep nested arrays are observed. With `None`, a finite value is observed whole and an
    /// infinite one to depth 8.
    pub depth: Option<usize>,
}

impl Budget {
    /// The depth to which an infinite value is observed, unless [`Budget::depth`] is set.
    pub const INFINITE_DEPTH: usize = 8;

    /// The most elements of a lower bound that are shown. Shared arrays can have far more.
    pub(crate) const BOUND_NODES: u64 = 10_000;

    /// The most elements of a value that can be observed, and the part of the budget that says so.
    pub(crate) fn observable_nodes(&self) -> (u64, Limit) {
        const BYTES_PER_NODE: u64 = 64;
        match self.memory / BYTES_PER_NODE {
            nodes if nodes < self.fuel => (nodes, Limit::Memory),
            _ => (self.fuel, Limit::Fuel),
        }
    }

    /// The same budget with other fuel.
    pub fn with_fuel(self, fuel: u64) -> Self {
        Self { fuel, ..self }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            fuel: 100_000_000,
            memory: 2 << 30,
            number_bits: 1 << 20,
            array_size: 1 << 24,
            depth: None,
        }
    }
}

/// The part of a [`Budget`] that ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// [`Budget::fuel`].
    #[error("the fuel ran out; raise it with `--fuel`")]
    Fuel,
    /// [`Budget::memory`].
    #[error("the memory budget ran out; raise it with `--max-memory`")]
    Memory,
    /// [`Budget::number_bits`].
    #[error("a number grew past the size limit; raise it with `--max-number-bits`")]
    NumberSize,
    /// [`Budget::array_size`].
    #[error("an array is longer than the limit; raise it with `--max-array-size`")]
    ArraySize,
    /// [`Budget::depth`]: the value goes on below the depth that was observed.
    #[error("the value is deeper than was observed; raise the depth with `--depth`")]
    Depth,
    /// Cid's closure semantics was followed to arrays of some depth, and they go deeper.
    #[error("an array nests deeper than the chain was followed; use `--with operational`")]
    ArrayNesting,
}

type Tracer = Box<dyn Fn(&str)>;

/// How often a meter that can be called off asks whether it is.
const STEPS_IN_A_LEG: u64 = 1 << 20;

/// The account of one evaluation: what it has spent, the rules it used, its counts and its trace.
pub struct Meter {
    budget: Budget,
    steps: Cell<u64>,
    /// Up to this count, steps are spent with no further question.
    end_of_leg: Cell<u64>,
    must_stop: Option<Rc<dyn Fn() -> bool>>,
    memory: Cell<u64>,
    coverage: RefCell<Coverage>,
    /// Some of that, by the address of the family. Rules fire at every step, nearly always again.
    recent: [Cell<(usize, u64)>; 8],
    statistics: RefCell<Vec<(&'static str, u64)>>,
    tracer: Option<Tracer>,
}

/// One level of recursion, charged as memory until it is dropped.
pub struct Frame<'a>(&'a Meter);

/// A generous estimate of the native stack that a level of a recursive evaluator takes.
const FRAME_BYTES: u64 = 640;

impl Drop for Frame<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.release(FRAME_BYTES);
    }
}

impl Meter {
    /// A meter with nothing spent.
    pub fn new(budget: Budget) -> Self {
        Self {
            budget,
            steps: Cell::new(0),
            end_of_leg: Cell::new(budget.fuel),
            must_stop: None,
            memory: Cell::new(0),
            coverage: RefCell::default(),
            recent: Default::default(),
            statistics: RefCell::default(),
            tracer: None,
        }
    }

    /// Sends each line of the trace to `tracer`.
    #[doc(hidden)]
    pub fn traced(self, tracer: impl Fn(&str) + 'static) -> Self {
        Self { tracer: Some(Box::new(tracer)), ..self }
    }

    /// A long run is out of fuel once `must_stop` says so, which it must then go on saying.
    #[doc(hidden)]
    pub fn until(self, must_stop: impl Fn() -> bool + 'static) -> Self {
        self.end_of_leg.set(self.budget.fuel.min(STEPS_IN_A_LEG));
        Self { must_stop: Some(Rc::new(must_stop)), ..self }
    }

    /// A meter with other fuel and nothing spent, which is called off when this one is.
    #[doc(hidden)]
    pub fn aside(&self, fuel: u64) -> Self {
        let meter = Self::new(self.budget.with_fuel(fuel));
        match self.must_stop.clone() {
            Some(must_stop) => meter.until(move || must_stop()),
            None => meter,
        }
    }

    /// What may be spent in all.
    #[inline]
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The fuel spent so far.
    #[inline]
    pub fn steps(&self) -> u64 {
        self.steps.get()
    }

    /// The bytes held now.
    #[doc(hidden)]
    #[inline]
    pub fn memory(&self) -> u64 {
        self.memory.get()
    }

    /// Spends fuel.
    #[inline]
    pub fn spend(&self, steps: u64) -> Result<(), Limit> {
        self.steps.set(self.steps.get().saturating_add(steps));
        if self.steps.get() <= self.end_of_leg.get() { Ok(()) } else { self.start_leg() }
    }

    #[cold]
    fn start_leg(&self) -> Result<(), Limit> {
        if self.steps() > self.budget.fuel || self.must_stop.as_ref().is_some_and(|stop| stop()) {
            return Err(Limit::Fuel);
        }
        self.end_of_leg.set(self.budget.fuel.min(self.steps().saturating_add(STEPS_IN_A_LEG)));
        Ok(())
    }

    /// How many steps an evaluator that counts its own may take before it spends them here.
    #[doc(hidden)]
    pub fn leg(&self) -> u64 {
        self.end_of_leg.get().saturating_sub(self.steps())
    }

    /// Holds memory.
    #[inline]
    pub fn allocate(&self, bytes: u64) -> Result<(), Limit> {
        self.memory.set(self.memory.get().saturating_add(bytes));
        if self.memory.get() <= self.budget.memory { Ok(()) } else { Err(Limit::Memory) }
    }

    /// Gives memory back.
    #[inline]
    pub fn release(&self, bytes: u64) {
        self.memory.set(self.memory.get().saturating_sub(bytes));
    }

    /// Spends one step and enters a level of recursion.
    #[doc(hidden)]
    #[inline]
    pub fn frame(&self) -> Result<Frame<'_>, Limit> {
        self.spend(1)?;
        self.allocate(FRAME_BYTES)?;
        Ok(Frame(self))
    }

    /// Notes that a named rule was used.
    #[doc(hidden)]
    #[inline]
    pub fn fire<R: Rule>(&self, rule: R) {
        let family = std::ptr::from_ref(R::family()).addr();
        let recent = &self.recent[family / size_of::<Family>() % self.recent.len()];
        let fired =
            Some(recent.get()).filter(|&(known, _)| known == family).map_or(0, |(_, fired)| fired);
        if fired >> rule.index() & 1 == 0 {
            recent.set((family, fired | 1 << rule.index()));
            self.fire_first(rule);
        }
    }

    #[cold]
    fn fire_first(&self, rule: impl Rule) {
        self.coverage.borrow_mut().insert(rule);
    }

    /// Notes rules that were used on this evaluation's behalf, by a translation say.
    #[doc(hidden)]
    pub fn fire_all(&self, rules: &Coverage) {
        self.coverage.borrow_mut().extend(rules);
    }

    /// The rules used so far.
    #[doc(hidden)]
    pub fn coverage(&self) -> Coverage {
        self.coverage.borrow().clone()
    }

    /// Adds to a count for `--stats`. Call it once per evaluation, not once per step.
    #[doc(hidden)]
    pub fn record(&self, name: &'static str, count: u64) {
        let mut statistics = self.statistics.borrow_mut();
        match statistics.iter_mut().find(|(known, _)| *known == name) {
            Some((_, total)) => *total += count,
            None => statistics.push((name, count)),
        }
    }

    /// The counts recorded so far.
    #[doc(hidden)]
    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        self.statistics.borrow().clone()
    }

    /// Whether anyone reads the trace.
    #[doc(hidden)]
    #[inline]
    pub fn is_traced(&self) -> bool {
        self.tracer.is_some()
    }

    /// Adds a line to the trace. `line` runs only if the trace is read.
    #[doc(hidden)]
    #[inline]
    pub fn trace(&self, line: impl FnOnce() -> String) {
        if let Some(tracer) = &self.tracer {
            tracer(&line());
        }
    }
}
