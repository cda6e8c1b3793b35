//! Functions that hand a row of values to one another: many formals, many definitions, many turns or
//! a deep stack. On each call the values change places, and some change.

use super::LONG;
use super::data::{Atom, Kind};
use super::writer::{Writer, add, int, mul, sub};
use crate::Feature;
use crate::generate::ground::{binary, conditional, has_run_down, one_less};
use crate::generate::stretch::position;
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Value(Kind),
    /// A function from integers to integers.
    Function,
}

/// What a function does with the result of the next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Return {
    Tail,
    /// It computes with it, and with values that have had to outlive the call.
    Wait,
    Either,
}

struct Plan {
    slots: Vec<Slot>,
    links: Vec<Link>,
    /// How often the last function calls the first. With 0 there is no counter.
    turns: usize,
    counts_up: bool,
    /// The slots that the result is made from.
    shown: Vec<usize>,
}

/// One function of the ring.
struct Link {
    name: Name,
    /// The slot of each formal. The counter is the slot after the last.
    order: Vec<usize>,
    /// For each slot of the next function, the slot that it is made from.
    sources: Vec<usize>,
    /// The slots that it may read besides.
    reads: Vec<usize>,
    is_tail: bool,
}

impl Plan {
    /// For each slot, whether the result may need the value that it starts with.
    fn needed(&self) -> Vec<bool> {
        let mut needed = vec![false; self.slots.len()];
        self.shown.iter().for_each(|&slot| needed[slot] = true);
        let calls = if self.turns == 0 { self.links.len() - 1 } else { self.links.len() };
        let mut before = needed.clone();
        for link in (0..self.turns.max(1)).flat_map(|_| self.links[..calls].iter().rev()) {
            link.sources.iter().zip(&needed).for_each(|(&source, &is)| before[source] = is);
            link.reads.iter().for_each(|&slot| before[slot] = true);
            std::mem::swap(&mut needed, &mut before);
        }
        needed
    }
}

impl Writer<'_, '_, '_> {
    pub(super) fn wide_function(&mut self, formals: usize) -> Term {
        let turns = match self.choices.below(7) {
            _ if !self.has(Feature::Recursion) => 0,
            0 => 0,
            6 => return self.relay(formals - 1),
            // Enough for a value to pass through every formal.
            1 if formals <= 40 => formals + self.choices.below(3),
            _ => self.choices.between(1, 4),
        };
        let functions = self.choices.pick(&[1, 1, 2]) + usize::from(turns == 0 && formals < 64);
        let returns = self.choices.pick(&[Return::Tail, Return::Either]);
        self.ring(formals - usize::from(turns > 0), functions, turns, returns)
    }

    /// A recursion that moves each value along one formal on each call, and reads only one at the end.
    /// An analysis has to go round as often to see which values are needed.
    fn relay(&mut self, width: usize) -> Term {
        let slots = vec![Slot::Value(self.kind_or_integer(3)); width];
        let mut link = self.link(&slots, true, Return::Tail);
        let shift = self.choices.pick(&[1, width - 1]);
        (link.sources, link.reads) =
            ((0..width).map(|i| (i + shift) % width).collect(), Vec::new());
        let (turns, shown) =
            (position(width.min(70), self.choices), vec![self.choices.below(width)]);
        self.run(&Plan { slots, links: vec![link], turns, counts_up: false, shown })
    }

    pub(super) fn long_chain(&mut self, functions: usize) -> Term {
        let is_ring = self.has(Feature::Recursion) && self.choices.chance(1, 2);
        let turns = if is_ring { self.choices.between(1, 2) } else { 0 };
        let returns = self.choices.pick(&[Return::Tail, Return::Wait, Return::Either]);
        let width = self.choices.between(1, 3);
        self.ring(width, functions, turns, returns)
    }

    pub(super) fn deep_recursion(&mut self, depth: usize) -> Term {
        self.long_run(depth, Return::Wait)
    }

    pub(super) fn long_loop(&mut self, turns: usize) -> Term {
        self.long_run(turns, Return::Tail)
    }

    fn long_run(&mut self, calls: usize, returns: Return) -> Term {
        if calls > LONG {
            return self.lean_run(calls, returns);
        }
        let (width, functions) = (self.choices.between(1, 5), self.choices.pick(&[1, 1, 1, 2]));
        self.ring(width, functions, calls.div_ceil(functions), returns)
    }

    /// A run that does as little as it can on each call. It carries a sum, which may stay suspended.
    fn lean_run(&mut self, calls: usize, returns: Return) -> Term {
        let kind = Kind::of(self.choices.pick(&[Atom::Int, Atom::Int, Atom::Big]));
        let kind = if self.profile.int_bits.is_some() { Kind::INT } else { kind };
        let run = self.function(0, |this, run, [n, sum]| {
            let again = |sum| Term::call(run.clone(), [one_less(n.clone()), sum]);
            let step = match returns {
                Return::Tail => again(sub(n.clone(), sum.clone())),
                _ => sub(n.clone(), again(sum.clone())),
            };
            let sum = if this.choices.chance(1, 2) { this.lazily(sum, kind) } else { sum };
            let (guest, sum) = (this.guest(), this.digest(sum, kind));
            conditional(has_run_down(n), this.mix(guest, sum), step)
        });
        Term::call(run, [int(calls), self.constant(kind)])
    }

    /// A recursion that calls itself twice, about `calls` times in all.
    pub(super) fn call_tree(&mut self, calls: usize) -> Term {
        let kind = self.kind_or_integer(if calls > LONG { 4 } else { 1 });
        let tree = self.function(2, |this, tree, [size, at, carried]| {
            let mut halves = [0, 1].map(|side| {
                let half = match this.palette.modulus {
                    Some(_) => binary(Op::Div, add(size.clone(), int(side)), int(2)),
                    None => one_less(size.clone()),
                };
                let at = add(mul(at.clone(), int(2)), int(side));
                let carried = match side {
                    0 => carried.clone(),
                    _ => this.evolve(kind, carried.clone(), size.clone()),
                };
                Term::call(tree.clone(), [half, at, carried])
            });
            this.reorder(&mut halves);
            let [first, second] = halves;
            let second = this.in_context(second, Kind::INT);
            let leaf = add(this.glance(carried, kind), at);
            conditional(binary(Op::Le, size, int(2)), leaf, this.hash(first, second))
        });
        let size =
            if self.palette.modulus.is_some() { calls } else { calls.ilog2().min(8) as usize + 1 };
        let start = self.guest();
        Term::call(tree, [int(size), int(1), self.make(kind, start)])
    }

    fn plan(&mut self, width: usize, functions: usize, turns: usize, returns: Return) -> Plan {
        let integers = self.choices.pick(&[4, 3, 3, 1, 0]);
        let passed = self.may_pass_functions() && self.choices.chance(1, 4);
        let slot = |_| match passed && self.choices.chance(1, 3) {
            true => Slot::Function,
            false => Slot::Value(self.kind_or_integer(integers)),
        };
        let slots: Vec<_> = (0..width).map(slot).collect();
        let links = (0..functions).map(|_| self.link(&slots, turns > 0, returns)).collect();
        let hidden = self.choices.pick(&[0, 0, 0, 0, 1, 1, 6]);
        let mut shown: Vec<_> = (0..width).filter(|_| !self.choices.chance(hidden, 8)).collect();
        if shown.is_empty() {
            shown.push(self.choices.below(width));
        }
        Plan { slots, links, turns, counts_up: self.choices.chance(1, 4), shown }
    }

    fn link(&mut self, slots: &[Slot], counts: bool, returns: Return) -> Link {
        let width = slots.len();
        let mut order: Vec<_> = (0..width).collect();
        if self.choices.chance(1, 4) {
            self.reorder(&mut order);
        }
        if counts {
            let anywhere = self.choices.below(width);
            order.insert(self.choices.pick(&[0, width, anywhere]), width);
        }
        let (mut sources, way): (Vec<_>, _) = ((0..width).collect(), self.choices.below(6));
        for first in (0..width).filter(|&i| !slots[..i].contains(&slots[i])) {
            let alike: Vec<_> = (first..width).filter(|&i| slots[i] == slots[first]).collect();
            let mut moved = alike.clone();
            match way {
                0 => {}
                1 => moved.rotate_left(1),
                2 => moved.rotate_right(1),
                3 => moved.reverse(),
                _ => self.choices.shuffle(&mut moved),
            }
            alike.into_iter().zip(moved).for_each(|(slot, source)| sources[slot] = source);
        }
        let is_tail =
            returns == Return::Tail || returns == Return::Either && self.choices.chance(1, 2);
        let count =
            if is_tail { self.choices.below(3) } else { self.choices.between(1, 2 + width / 4) };
        let reads = (0..count).map(|_| self.choices.below(width));
        let reads = reads.filter(|&slot| slots[slot] != Slot::Function).collect();
        Link { name: self.name("h"), order, sources, reads, is_tail }
    }

    /// A call of the first of `functions`, each of which calls the next with `width` values.
    fn ring(&mut self, width: usize, functions: usize, turns: usize, returns: Return) -> Term {
        let plan = self.plan(width, functions, turns, returns);
        self.run(&plan)
    }

    fn run(&mut self, plan: &Plan) -> Term {
        let (width, functions, turns) = (plan.slots.len(), plan.links.len(), plan.turns);
        for (at, link) in plan.links.iter().enumerate() {
            let formals = self.formals(link.order.len());
            let mut row = vec![int(0); width + 1];
            link.order.iter().zip(&formals).for_each(|(&i, y)| row[i] = Term::name(y.clone()));
            let is_free =
                |&&i: &&usize| self.may_entangle() && plan.slots[i] == Slot::Value(Kind::INT);
            let free = link.reads.iter().filter(is_free).chain((turns > 0).then_some(&width));
            // The end of a chain makes no call, so nothing is known to be safe to read there.
            let is_end = turns == 0 && at + 1 == functions;
            let free: Vec<_> = free.filter(|_| !is_end).map(|&i| row[i].clone()).collect();
            self.define(&link.name, formals, Vec::new(), |this| {
                let end = (is_end || turns > 0 && at == 0).then(|| this.end(plan, &row));
                this.integers.extend(free);
                let counter = row[width].clone();
                match end {
                    Some(end) if is_end => end,
                    Some(end) => {
                        this.test_counter(plan, counter, end, |this| this.step(plan, at, &row))
                    }
                    None => this.step(plan, at, &row),
                }
            });
        }
        let start = |(i, (&slot, is_needed)): (usize, (&Slot, bool))| match slot {
            Slot::Function => Term::name(self.unary(i)),
            Slot::Value(kind) if !is_needed => self.unneeded(kind),
            Slot::Value(kind) => {
                let integer = self.distinct(i);
                self.make(kind, integer)
            }
        };
        let mut row: Vec<_> = plan.slots.iter().zip(plan.needed()).enumerate().map(start).collect();
        row.push(int(if plan.counts_up { 0 } else { turns }));
        let call = self.enter(&plan.links[0], &row);
        let is_first_order = !plan.slots.contains(&Slot::Function);
        match self.may_pass_functions() && is_first_order && self.choices.chance(1, 2) {
            true => self.through_a_formal(call),
            false => call,
        }
    }

    /// The same call, made by a function that is passed the callee and the arguments.
    fn through_a_formal(&mut self, call: Term) -> Term {
        let callee = call.form.variable().expect("it is a call").clone();
        let (name, formals) = (self.name("h"), self.formals(call.operands.len() + 1));
        let arguments: Vec<_> = formals[1..].iter().cloned().map(Term::name).collect();
        let body = Term::call(formals[0].clone(), arguments);
        self.define(&name, formals, Vec::new(), |_| body);
        Term::call(name, [&[Term::name(callee)], call.operands.as_slice()].concat())
    }

    /// A loop that leaves a suspension on each turn, which holds `width` values and the one before.
    /// None is needed until the end, so all must outlive the collections that they cause.
    pub(super) fn wide_suspensions(&mut self, width: usize) -> Term {
        let integers = self.choices.pick(&[4, 2, 0]);
        let kinds: Vec<_> = (0..width).map(|_| self.kind_or_integer(integers)).collect();
        let is_needed = self.choices.chance(7, 8);
        let (name, formals) = (self.name("h"), self.formals(width + 2));
        let row: Vec<_> = formals.iter().cloned().map(Term::name).collect();
        self.define(&name, formals, Vec::new(), |this| {
            let held = row[2..].iter().zip(&kinds).map(|(y, &kind)| this.glance(y.clone(), kind));
            let held = held.chain([row[0].clone()]).collect();
            let (held, mut next) = (this.fold(held), row.clone());
            // A call keeps it from being computed ahead of need.
            let held = this.opaque(held, Kind::INT);
            (next[0], next[1]) = (one_less(row[0].clone()), this.hash(row[1].clone(), held));
            let (guest, last) = match is_needed {
                true => (this.guest(), this.lazily(row[1].clone(), Kind::INT)),
                false => (this.guest(), this.passed_over(int(1), row[1].clone(), Kind::INT)),
            };
            let end = this.mix(guest, last);
            conditional(has_run_down(row[0].clone()), end, Term::call(name.clone(), next))
        });
        let turns = match self.choices.below(3) {
            0 if (4..=8).contains(&width) => self.choices.between(1030, 2100),
            way => 3 + (40 + 60 * way) / width,
        };
        let mut arguments =
            vec![int(turns), if is_needed { int(1) } else { self.unneeded(Kind::INT) }];
        for (i, &kind) in kinds.iter().enumerate() {
            let integer = self.distinct(i);
            arguments.push(self.make(kind, integer));
        }
        Term::call(name, arguments)
    }

    fn test_counter(
        &mut self,
        plan: &Plan,
        counter: Term,
        end: Term,
        step: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let (limit, [done, going]) = match (plan.counts_up, self.choices.chance(1, 3)) {
            (true, _) => (plan.turns, [Op::Ge, Op::Lt]),
            (false, true) => (0, [Op::Eq, Op::Ne]),
            (false, false) => (0, [Op::Le, Op::Gt]),
        };
        match self.choices.chance(1, 3) {
            true => conditional(binary(going, counter, int(limit)), step(self), end),
            false => conditional(binary(done, counter, int(limit)), end, step(self)),
        }
    }

    fn enter(&mut self, link: &Link, row: &[Term]) -> Term {
        Term::call(
            link.name.clone(),
            link.order.iter().map(|&i| row[i].clone()).collect::<Vec<_>>(),
        )
    }

    /// The result, from the row as it is at the end.
    fn end(&mut self, plan: &Plan, row: &[Term]) -> Term {
        let digest = |&i: &usize| match (plan.slots[i], row[i].form.variable()) {
            (Slot::Function, Some(function)) => Term::call(function.clone(), [int(i)]),
            (Slot::Value(kind), _) => self.digest(row[i].clone(), kind),
            (Slot::Function, None) => unreachable!("a row holds formals"),
        };
        let digests = plan.shown.iter().map(digest).collect();
        let (guest, rest) = (self.guest(), self.fold_partly_lazily(digests));
        self.mix(rest, guest)
    }

    /// The call that function number `at` makes of the next, and what it does with the result.
    fn step(&mut self, plan: &Plan, at: usize, row: &[Term]) -> Term {
        let (link, next) = (&plan.links[at], (at + 1) % plan.links.len());
        let changing = self.choices.pick(&[1, 2, 4]);
        let argument = |&source: &usize| match plan.slots[source] {
            Slot::Value(kind) if self.choices.chance(changing, 4) => {
                let integer = self.small();
                self.evolve(kind, row[source].clone(), integer)
            }
            _ => row[source].clone(),
        };
        let mut arguments: Vec<_> = link.sources.iter().map(argument).collect();
        let counter = row[plan.slots.len()].clone();
        arguments.push(match (next, plan.counts_up) {
            (0, true) => add(counter, int(1)),
            (0, false) => one_less(counter),
            _ => counter,
        });
        let call = self.enter(&plan.links[next], &arguments);
        if link.is_tail {
            return call;
        }
        let call = if self.choices.chance(1, 5) { self.lazily(call, Kind::INT) } else { call };
        let glance = |&i: &usize| match plan.slots[i] {
            Slot::Value(kind) => Some(self.glance(row[i].clone(), kind)),
            Slot::Function => None,
        };
        let kept = link.reads.iter().filter_map(glance).collect();
        let kept = self.fold(kept);
        self.mix(call, kept)
    }
}
