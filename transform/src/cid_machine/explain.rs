//! Why a run ended in `error` or `undefined`.

use super::code::{Action, Operand};
use super::execute::Machine;
use super::store::{Address, Cell, Task, tasks};
use super::{Clash, Primitives};
use educt_semantics::budget::Meter;
use educt_semantics::diagnostic::{Origin, abridge, counted};
use educt_semantics::names::Var;
use educt_semantics::outcome::{Bottom, Cause, Reason};
use rustc_hash::FxHashMap;

/// The machine that keeps every instruction that is stuck or waits.
struct Hoarding;

impl Primitives for Hoarding {
    const COLLECTS: bool = false;
}

/// For each root, an unfinished instruction that would bind it and the cell that it waits for, until
/// that is followed.
type Binders = FxHashMap<Address, Option<(Task, Option<Address>)>>;

/// The fuel that finding a reason is worth.
const REPLAY_FUEL: u64 = 5_000_000;

impl<P: Primitives> Machine<'_, P> {
    pub(super) fn why_error(&self, Clash { cells, occasion }: Clash) -> Reason {
        let [(first, there), (second, here)] = cells.map(|cell| self.describe(cell));
        let reason = Reason::new(Cause::Clash, format!("{second} clashes with {first}"));
        reason.at(here).and_at(there).and_at(self.code.origins[occasion as usize])
    }

    /// A value in words, and where it was made.
    fn describe(&self, cell: Cell) -> (String, Origin) {
        let words = match (cell, cell.as_atom()) {
            (_, Some(atom)) => format!("`{}`", abridge(&self.store.value(atom).to_string(), 60)),
            (Cell::Array { length, .. }, _) => {
                format!("an array of {}", counted(length as usize, "element"))
            }
            _ => "a variable".to_owned(),
        };
        match cell {
            Cell::Array { by, .. }
            | Cell::Integer { by, .. }
            | Cell::Truth { by, .. }
            | Cell::Boxed { by, .. } => (words, self.code.origins[by as usize]),
            Cell::Link(_) | Cell::Unbound { .. } => (words, Origin::default()),
        }
    }

    /// A collection throws away the instructions that explain an unbound result, so after one the
    /// program is run again without any.
    pub(super) fn why_undefined(&mut self) -> Reason {
        if self.collector.collections == 0 {
            return self.why_unbound();
        }
        let mut budget = self.store.meter.budget().with_fuel(REPLAY_FUEL);
        budget.memory = self.store.meter.room();
        let meter = Meter::new(budget);
        let replayed = Machine::<Hoarding>::new(self.code, &meter)
            .ok()
            .and_then(|mut again| again.run().is_ok().then(|| again.why_unbound()));
        replayed.unwrap_or_else(|| {
            Reason::new(Cause::Unbound, "the result is still unbound at the end")
        })
    }

    /// If nothing binds the result, an instruction that is stuck may have been meant to.
    fn why_unbound(&mut self) -> Reason {
        let (mut binders, result) = (self.binders(), self.store.find(self.store.result));
        let mut all = binders.clone();
        let reason = self.first_cause(result, &mut binders);
        let others =
            binders.iter().filter_map(|(&cell, binder)| Some((binder.as_ref()?.0.pc, cell)));
        match others.min().filter(|_| reason.cause == Cause::Unbound) {
            Some((_, cell)) => reason.beside(self.first_cause(cell, &mut all)),
            None => reason,
        }
    }

    /// Follows a root to the instruction that would bind it, from there to what that waits for, and
    /// so on.
    fn first_cause(&mut self, mut cell: Address, binders: &mut Binders) -> Reason {
        let mut waiter = None;
        let (cause, why) = loop {
            match binders.get_mut(&cell).map(Option::take) {
                None => break (Cause::Unbound, "nothing binds"),
                Some(None) => break (Cause::Cycle, "needs itself"),
                Some(Some((task, None))) => {
                    let fault = self.fault(task);
                    return Reason::new(Cause::Operator, fault).at(self.origin(task));
                }
                Some(Some((task, Some(awaited)))) => (cell, waiter) = (awaited, Some(task)),
            }
        };
        let Some(task) = waiter else { return Reason::new(cause, "nothing binds the result") };
        let (what, operands) = self.parts(task);
        let names = &self.code.routine_at(task.pc).body.names;
        let name = operands.into_iter().zip(task.operands).find_map(|pair| match pair {
            (Operand::Slot(slot), address) if (slot as usize) < names.len() => {
                (self.store.find(address) == cell).then(|| &names[Var(slot)])
            }
            _ => None,
        });
        let message = match name {
            Some(name) => format!("{what} waits for `{}`, which {why}", abridge(name, 60)),
            None => format!("{what} waits for a value that {why}"),
        };
        Reason::new(cause, message).at(self.origin(task))
    }

    fn binders(&mut self) -> Binders {
        let mut unfinished = Vec::new();
        for (address, cell) in (0..).zip(&self.store.cells) {
            if let Cell::Unbound { waiting, .. } = *cell {
                let all = tasks(&self.store.suspensions, waiting);
                unfinished.extend(all.map(|task| (task, Some(address))));
            }
        }
        unfinished.extend(self.stuck.iter().map(|&task| (task, None)));
        unfinished.into_iter().map(|binder| (self.store.find(binder.0.to), Some(binder))).collect()
    }

    fn origin(&self, task: Task) -> Origin {
        self.code.origins[task.pc as usize]
    }

    /// An instruction that can wait, in words, and the operands that it needs.
    fn parts(&self, task: Task) -> (String, Vec<Operand>) {
        match self.code.instructions[task.pc as usize].action {
            Action::Op(op, operands) => (format!("`{}`", op.symbol()), operands.into()),
            Action::Select(operands) => ("a selection".to_owned(), operands.into()),
            Action::Array(size) => ("`array`".to_owned(), vec![size]),
            Action::Branch { test, .. } => ("a conditional".to_owned(), vec![test]),
            _ => ("an expression".to_owned(), Vec::new()),
        }
    }

    /// Why no rule applies to an instruction that has its operands.
    fn fault(&mut self, task: Task) -> String {
        let (what, operands) = self.parts(task);
        let roots = task.operands.map(|address| self.store.find(address));
        let cells: Vec<_> = roots[..operands.len()].iter().map(|&root| self.store[root]).collect();
        let given: Vec<_> = cells.iter().map(|&cell| self.describe(cell).0).collect();
        let values: Option<Vec<_>> =
            cells.iter().map(|cell| Some(self.store.value(cell.as_atom()?))).collect();
        let needs = match self.code.instructions[task.pc as usize].action {
            Action::Op(op, _) => {
                let meter = Meter::new(*self.store.meter.budget());
                match values.map(|values| op.apply(&values, &meter)) {
                    Some(Err(Bottom::Certain(reason))) => return reason.message.into_owned(),
                    _ => "constants",
                }
            }
            Action::Select(_) => "an array and one of its indices",
            Action::Array(_) => "a positive integer",
            _ => "true or false",
        };
        format!("{what} needs {needs}, not {}", given.join(" and "))
    }
}
