//! The scheduler and the instructions.

use super::code::{Action, Code, Instruction, Operand, Pc, Routine, Slot};
use super::collect::Collector;
use super::store::{Address, Atom, Call, Cell, Store, Task};
use super::unify::{unify, unify_with_atom};
use super::{Halt, Primitives, Rule, observe};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::cid::Function;
use educt_semantics::op::Op;
use educt_semantics::outcome::Bottom;
use educt_semantics::value::Value;
use std::marker::PhantomData;
use std::ops::Range;

pub(super) struct Machine<'a, P> {
    pub code: &'a Code<'a>,
    pub store: Store<'a>,
    pub collector: Collector,
    /// The instructions since the last collection to which no rule applies.
    pub stuck: Vec<Task>,
    suspensions: u64,
    primitives: PhantomData<P>,
}

impl<'a, P: Primitives> Machine<'a, P> {
    pub fn new(code: &'a Code<'a>, meter: &'a Meter) -> Result<Self, Limit> {
        let store = Store::new(code, meter)?;
        let (collector, stuck) = (Collector::new(&store), Vec::new());
        Ok(Self { code, store, collector, stuck, suspensions: 0, primitives: PhantomData })
    }

    /// Runs until nothing is ready. A clash can come after the result, so that does not stop it.
    pub fn run(&mut self) -> Result<(), Halt> {
        self.enter(self.code.main(), None, self.store.result)?;
        let mut older = 0;
        loop {
            while let Some(task) = self.store.woken.pop() {
                self.resume(task).map_err(|halt| halt.at(task.pc))?;
            }
            self.put_in_written_order(older);
            if P::COLLECTS && self.collector.is_due(&self.store) {
                self.stuck.clear();
                self.collector.collect(&mut self.store, self.code, P::roots)?;
            }
            let Some(call) = P::next_call(&mut self.store) else { return Ok(()) };
            self.store.begun += 1;
            older = self.store.calls.len();
            self.store.fire(Rule::Call);
            let meter = self.store.meter;
            meter.trace(|| {
                let name = &self.code.program.functions[call.function.index()].name;
                format!("call {name}({})", observe::glance(&mut self.store, call.argument))
            });
            self.enter(
                self.code.routines[call.function.index()],
                Some(call.argument),
                call.result,
            )?;
        }
    }

    /// Makes the first of the calls just made the newest. A loop then finishes a turn before the next.
    #[inline]
    fn put_in_written_order(&mut self, older: usize) {
        let all = self.store.calls.len();
        (0..(all - older) / 2).for_each(|i| self.store.calls.swap(older + i, all - 1 - i));
    }

    pub fn record_statistics(&self) {
        let meter = self.store.meter;
        meter.record("calls", self.store.begun);
        meter.record("suspensions", self.suspensions);
        meter.record("collections", self.collector.collections);
        meter.record("peak bytes", self.collector.peak(&self.store));
    }

    #[inline]
    fn enter(
        &mut self,
        routine: Routine,
        argument: Option<Address>,
        result: Address,
    ) -> Result<(), Halt> {
        self.store.meter.spend(u64::from(routine.frame_size / 16))?;
        let frame = self.store.allocate(routine.frame_size.into())?;
        if let Some(argument) = argument {
            self.store[frame + Function::FORMAL.0] = self.store.reference(argument);
        }
        self.store[frame + routine.result()] = self.store.reference(result);
        self.execute(routine.start..routine.end, frame)
    }

    fn execute(
        &mut self,
        Range { start: mut pc, end }: Range<Pc>,
        frame: Address,
    ) -> Result<(), Halt> {
        self.make_room((end - pc) as usize)?;
        let mut steps = 0;
        while pc < end {
            pc = self.step(pc, frame).map_err(|halt| halt.at(pc))?;
            steps += 1;
        }
        Ok(self.store.meter.spend(steps)?)
    }

    /// Makes room for whatever `count` instructions may leave behind.
    #[inline(always)]
    fn make_room(&mut self, count: usize) -> Result<(), Limit> {
        self.store.meter.reserve(&mut self.stuck, count)?;
        self.store.make_room(count)
    }

    /// Carries out one instruction or suspends it, and gives the next.
    #[inline(always)]
    fn step(&mut self, pc: Pc, frame: Address) -> Result<Pc, Halt> {
        let Instruction { to, action } = self.code.instructions[pc as usize];
        let to = frame + to;
        let task = |a: Operand, b: Operand| Task {
            pc,
            to,
            operands: [a.address(frame), b.address(frame)],
        };
        match action {
            Action::Take(from) => self.unify(to, from.address(frame))?,
            Action::Elements { start, length } => {
                let slots = &self.code.elements[start as usize..][..length as usize];
                self.elements(to, slots, pc, frame)?;
            }
            Action::Op(op, [a, b]) => self.operate(op, task(a, b))?,
            Action::Array(size) => self.array(task(size, size))?,
            Action::Select([array, index]) => self.select(task(array, index))?,
            Action::Call(function, argument) => {
                let argument = argument.address(frame);
                self.store.calls.push_back(Call { function, argument, result: to });
            }
            Action::Branch { test, otherwise, end } => {
                return Ok(match self.test(task(test, test)) {
                    Some(true) => pc + 1,
                    Some(false) => otherwise,
                    None => end,
                });
            }
            Action::Jump(end) => return Ok(end),
        }
        Ok(pc + 1)
    }

    fn resume(&mut self, task: Task) -> Result<(), Halt> {
        self.store.meter.spend(1)?;
        self.make_room(1)?;
        let Instruction { to, action } = self.code.instructions[task.pc as usize];
        match action {
            Action::Op(op, _) => self.operate(op, task),
            Action::Array(_) => self.array(task),
            Action::Select(_) => self.select(task),
            Action::Branch { end, .. } => self.execute(task.pc..end, task.to - to),
            Action::Take(_) | Action::Elements { .. } | Action::Call(..) | Action::Jump(_) => {
                unreachable!("{action:?} never waits")
            }
        }
    }

    /// The root of an operand that has a value. Otherwise `task` waits for it.
    #[inline(always)]
    fn need(&mut self, task: Task, operand: usize) -> Option<Address> {
        let root = self.store.find(task.operands[operand]);
        let Cell::Unbound { rank, waiting } = self.store[root] else { return Some(root) };
        self.suspensions += 1;
        self.store.fire(Rule::Suspend);
        self.store[root] = Cell::Unbound { rank, waiting: self.store.append(waiting, task) };
        None
    }

    #[inline(always)]
    fn need_both(&mut self, task: Task) -> Option<(Address, Address)> {
        Some((self.need(task, 0)?, self.need(task, 1)?))
    }

    #[inline(always)]
    fn test(&mut self, task: Task) -> Option<bool> {
        let test = self.need(task, 0)?;
        let Cell::Truth { truth, .. } = self.store[test] else {
            self.give_up(task);
            return None;
        };
        self.store.fire(Rule::Branch);
        Some(truth)
    }

    #[inline(always)]
    fn unify(&mut self, a: Address, b: Address) -> Result<(), Halt> {
        unify::<P>(&mut self.store, a, b)
    }

    #[cold]
    fn give_up(&mut self, task: Task) {
        self.store.fire(Rule::Stuck);
        self.stuck.push(task);
    }

    #[inline(always)]
    fn operate(&mut self, op: Op, task: Task) -> Result<(), Halt> {
        let Some((a, b)) = self.need_both(task) else { return Ok(()) };
        let operands = [self.store[a], self.store[b]];
        let atom = if let [Cell::Integer { n: a, .. }, Cell::Integer { n: b, .. }] = operands
            && let Some(atom) = P::operate(op, a, b)
        {
            self.store.fire(Rule::Small);
            atom
        } else if let Some(atom) = self.operate_in_general(op, operands)? {
            atom
        } else {
            self.give_up(task);
            return Ok(());
        };
        let root = self.store.find(task.to);
        unify_with_atom::<P>(&mut self.store, root, Cell::atom(atom, task.pc))
    }

    #[inline(never)]
    fn operate_in_general(&mut self, op: Op, operands: [Cell; 2]) -> Result<Option<Atom>, Limit> {
        let [Some(a), Some(b)] = operands.map(Cell::as_atom) else { return Ok(None) };
        self.store.meter.reserve(&mut self.store.boxed, 1)?;
        let (meter, held) = (self.store.meter, self.store.meter.memory());
        self.store.fire(Rule::General);
        match op.apply(&[a, b].map(|atom| self.store.value(atom)), meter) {
            Ok(value) => Ok(Some(self.store.keep(value, meter.memory() - held))),
            Err(Bottom::Exhausted(limit)) => Err(limit),
            Err(_) => Ok(None),
        }
    }

    fn array(&mut self, task: Task) -> Result<(), Halt> {
        let Some(size) = self.need(task, 0) else { return Ok(()) };
        let length = match self.store[size] {
            Cell::Integer { n: n @ 1.., .. } => n as u64,
            Cell::Boxed { index, .. } if self.is_positive_integer(index) => u64::MAX,
            _ => {
                self.give_up(task);
                return Ok(());
            }
        };
        if length > self.store.meter.budget().array_size {
            return Err(Limit::ArraySize.into());
        }
        self.store.fire(Rule::Allocate);
        self.store.meter.spend(length)?;
        let array = self.new_array(length.try_into().or(Err(Limit::Memory))?, task.pc)?;
        self.unify(task.to, array)
    }

    fn is_positive_integer(&self, boxed: u32) -> bool {
        let value = self.store.value(Atom::Boxed(boxed));
        matches!(value, Value::Number(n) if n.is_integer() && !n.is_negative())
    }

    #[inline]
    fn new_array(&mut self, length: u32, by: Pc) -> Result<Address, Limit> {
        let array = self.store.allocate(u64::from(length) + 1)?;
        self.store[array] = Cell::Array { rank: 0, length, by };
        Ok(array)
    }

    /// Taking arguments apart is the usual case, and needs no second array.
    #[inline]
    fn elements(
        &mut self,
        to: Address,
        slots: &[Slot],
        pc: Pc,
        frame: Address,
    ) -> Result<(), Halt> {
        self.store.meter.spend(slots.len() as u64 / 4)?;
        let (root, cells) = (self.store.find(to), slots.iter().map(|slot| frame + slot));
        if matches!(self.store[root], Cell::Array { length, .. } if length as usize == slots.len())
        {
            self.store.fire(Rule::Match);
            return cells.zip(root + 1..).try_for_each(|(x, element)| self.unify(x, element));
        }
        self.store.fire(Rule::Build);
        let array = self.new_array(slots.len() as u32, pc)?;
        for (x, element) in cells.zip(array + 1..) {
            self.store[element] = self.store.reference(x);
        }
        self.unify(root, array)
    }

    #[inline(always)]
    fn select(&mut self, task: Task) -> Result<(), Halt> {
        let Some((array, index)) = self.need_both(task) else { return Ok(()) };
        if let Cell::Array { length, .. } = self.store[array]
            && let Cell::Integer { n, .. } = self.store[index]
            && let Some(element) = P::element(&mut self.store, array, length, n)
        {
            self.store.fire(Rule::Select);
            return self.unify(task.to, element);
        }
        self.give_up(task);
        Ok(())
    }
}
