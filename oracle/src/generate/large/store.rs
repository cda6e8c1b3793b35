//! Cid's store: long and deep arrays, many computations that wait, and many variables made one.

use super::LONG;
use super::data::{Kind, select};
use super::writer::{Writer, add, int, mul, sub};
use crate::Feature;
use crate::generate::ground::{binary, conditional, has_run_down, one_less};
use crate::generate::stretch::position;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};

fn at(array: &Term, index: Term) -> Term {
    select(array.clone(), index)
}

impl Writer<'_, '_, '_> {
    fn array(&mut self, length: usize) -> Term {
        let length = match self.choices.chance(1, 4) {
            true => self.opaque(int(length), Kind::INT),
            false => int(length),
        };
        self.local(Term::new(Form::Array, [length]))
    }

    fn variable(&mut self) -> Term {
        Term::name(self.name("b"))
    }

    /// Runs `turn` for each index from `first` to `last`, upwards or downwards.
    fn each(&mut self, first: usize, last: usize, turn: impl FnOnce(&mut Self, Term)) {
        let index = self.name("k");
        let i = Term::name(index.clone());
        let i = if self.choices.chance(1, 3) { sub(int(first + last), i) } else { i };
        let ((), statements) = self.clause(|this| turn(this, i));
        let parts = [int(first), int(last)].into_iter().chain(statements);
        self.state(Term::new(Form::For(index), parts.collect::<Vec<_>>()));
    }

    /// An integer that depends on every element of `array`.
    fn total(&mut self, array: &Term, length: usize, kind: Kind) -> Term {
        let sums = self.array(length + 1);
        self.equate(at(&sums, int(1)), int(0));
        self.each(1, length, |this, i| {
            let element = this.glance(at(array, i.clone()), kind);
            let sum = this.hash(at(&sums, i.clone()), element);
            this.equate(at(&sums, add(i, int(1))), sum);
        });
        at(&sums, int(length + 1))
    }

    /// `value`, once `signal` is there.
    fn after(&mut self, signal: Term, value: Term) -> Term {
        conditional(binary(Op::Eq, signal.clone(), signal), value, int(0))
    }

    /// Now and then binds `place`, which holds `kind`, to something else as well.
    fn perhaps_clash(&mut self, place: Term, kind: Kind) {
        if self.choices.chance(1, 8) {
            let other = self.evolve(kind, place.clone(), int(1));
            self.equate(place, other);
        }
    }

    pub(super) fn long_array(&mut self, length: usize) -> (Term, Kind) {
        let (array, twin, kind) = (self.array(length), self.array(length), self.kind_or_integer(1));
        let is_sparse = length > LONG || self.choices.chance(if length > 500 { 3 } else { 1 }, 4);
        let (done, digest) = match is_sparse {
            true => self.fill_sparsely([&array, &twin], length, kind),
            false => self.fill([&array, &twin], length, kind),
        };
        // The two become one before they are filled, or after.
        let late =
            if self.choices.chance(1, 2) { twin.clone() } else { self.after(done, twin.clone()) };
        self.equate(array.clone(), late);
        if self.allows(Feature::Undefined) && self.choices.chance(1, 4) {
            // It is stuck, and so cannot clash with the cell beyond.
            let beyond = self.choices.pick(&[length + 1, length + 2, 0]);
            self.equate(at(&array, int(beyond)), int(7));
        }
        match self.choices.below(3) {
            0 => (Term::op(Op::List, [digest, twin]), Kind::ANY),
            _ => (digest, Kind::INT),
        }
    }

    /// Binds each element in one of two arrays. It gives an integer that is there once that is done,
    /// and one that depends on all the elements once the two are one.
    fn fill(&mut self, [array, twin]: [&Term; 2], length: usize, kind: Kind) -> (Term, Term) {
        let (half, seed) = (self.choices.between(2, length - 1), self.guest());
        let seed = self.local(seed);
        let first = self.make(kind, seed.clone());
        self.equate(at(array, int(1)), first);
        self.each(2, half, |this, i| {
            let value = match this.choices.chance(1, 2) {
                true => this.evolve(kind, at(array, one_less(i.clone())), i.clone()),
                false => this.make(kind, add(i.clone(), seed.clone())),
            };
            this.equate(at(array, i), value);
        });
        self.each(half + 1, length, |this, i| {
            let value = this.make(kind, i.clone());
            this.equate(at(twin, i), value);
        });
        let place = at(array, int(position(length, self.choices)));
        self.perhaps_clash(place, kind);
        let done = self.glance(at(twin, int(length)), kind);
        (done, self.total(array, length, kind))
    }

    /// The same for a few elements, some of them a power of two apart.
    fn fill_sparsely(&mut self, both: [&Term; 2], length: usize, kind: Kind) -> (Term, Term) {
        let mut places: Vec<_> = (0..5).map(|_| position(length, self.choices)).collect();
        places.extend([1, length, length - (1 << (length - 1).ilog2())]);
        places.sort_unstable();
        places.dedup();
        let mut digests = Vec::new();
        for &place in &places {
            let (side, integer) = (self.choices.below(2), self.distinct(place % 97));
            let value = self.make(kind, integer);
            self.equate(at(both[side], int(place)), value);
            digests.push(self.digest(at(both[1 - side], int(place)), kind));
        }
        self.perhaps_clash(at(both[0], int(length)), kind);
        let guest = self.guest();
        let done = self.local(guest);
        digests.push(done.clone());
        (done, self.fold(digests))
    }

    /// Two arrays that are written out with holes in other places, and are unified.
    pub(super) fn array_literals(&mut self, length: usize) -> (Term, Kind) {
        let kind = Kind::of(self.kind_or_integer(2).atom);
        let whole = self.elements(length, kind);
        let mut sides = [whole.clone(), whole];
        for i in 0..length {
            if let Some(side) = sides.get_mut(self.choices.below(3)) {
                side[i] = self.variable();
            }
        }
        if self.choices.chance(1, 12) {
            sides[1].pop();
        }
        let [array, twin] = sides.map(|elements| Term::op(Op::List, elements));
        let array = self.local(array);
        let twin = self.in_context(twin, Kind::ANY);
        self.equate(array.clone(), twin);
        let place = at(&array, int(position(length, self.choices)));
        self.perhaps_clash(place, kind);
        match self.choices.chance(1, 2) {
            true => (array, Kind::ANY),
            false => (self.total(&array, length, kind), Kind::INT),
        }
    }

    /// An integer from `i` and `late`, in one of the ways that have to wait for `late`, which is 2.
    fn waiting(&mut self, late: Term, i: Term) -> Term {
        match self.choices.below(6) {
            0 => add(late, i),
            1 => mul(i, late),
            2 => select(Term::op(Op::List, [int(0), i]), late),
            3 => {
                let pair = self.local(Term::new(Form::Array, [late]));
                self.equate(at(&pair, int(2)), i);
                at(&pair, int(2))
            }
            _ => {
                // The whole frame has to outlive the wait.
                let kind = self.kind_or_integer(1);
                let kept = self.make(kind, i.clone());
                let kept = self.local(kept);
                let digest = add(self.digest(kept, kind), i);
                conditional(binary(Op::Gt, late, int(1)), digest, int(0))
            }
        }
    }

    pub(super) fn waiters(&mut self, count: usize) -> Term {
        let late = [self.variable(), self.variable()];
        let (signal, guest) = (self.variable(), self.guest());
        let digest = if count < 300 && self.choices.chance(1, 3) {
            let waiter = |i: usize| self.waiting(late[i % 2].clone(), int(i));
            let waiters = (0..count).map(waiter).collect();
            let soon = self.opaque(int(1), Kind::INT);
            self.equate(signal.clone(), soon);
            self.fold(waiters)
        } else {
            let (results, begun) = (self.array(count), self.array(count));
            let half = self.choices.pick(&[count - 1, count / 2, 1]);
            for (late, (first, last)) in late.iter().zip([(1, half), (half + 1, count)]) {
                self.each(first, last, |this, i| {
                    let value = this.waiting(late.clone(), i.clone());
                    this.equate(at(&results, i.clone()), value);
                    this.equate(at(&begun, i), int(1));
                });
            }
            let ends = [1, half, half + 1, count].map(|i| at(&begun, int(i)));
            let all_begun = self.fold(ends.into());
            self.equate(signal.clone(), all_begun);
            self.total(&results, count, Kind::INT)
        };
        // The two lists of waiters are joined, and only then woken.
        let [first, second] = late;
        let joined = self.after(signal.clone(), second);
        self.equate(first.clone(), joined);
        let guest = self.local(guest);
        let two = self.opaque(int(2), Kind::INT);
        let value = self.after(add(signal, guest.clone()), two);
        self.equate(first, value);
        self.mix(digest, guest)
    }

    pub(super) fn aliases(&mut self, count: usize) -> Term {
        let (cells, kind) = (self.array(count), self.kind_or_integer(2));
        let are_arrays = self.choices.chance(1, 3);
        if are_arrays {
            self.each(1, count, |this, i| {
                this.equate(at(&cells, i), Term::new(Form::Array, [int(1)]))
            });
        }
        let begun = self.array(count);
        let join = |this: &mut Self, a: Term, b: Term| {
            this.equate(at(&begun, a.clone()), int(1));
            let mut pair = [at(&cells, a), at(&cells, b)];
            this.choices.shuffle(&mut pair);
            let [left, right] = pair;
            this.equate(left, right);
        };
        match self.choices.below(3) {
            0 => self.each(2, count, |this, i| join(this, i.clone(), one_less(i))),
            1 => self.each(2, count, |this, i| join(this, i, int(1))),
            // Classes of equal size meet, which makes the tallest trees.
            _ => (0..=(count - 1).ilog2()).map(|k| 1 << k).for_each(|stride: usize| {
                self.each(0, (count - 1 - stride) / (2 * stride), |this, i| {
                    let left = add(mul(i, int(2 * stride)), int(1));
                    join(this, add(left.clone(), int(stride)), left);
                })
            }),
        }
        let content = |cell| if are_arrays { select(cell, int(1)) } else { cell };
        let guest = self.guest();
        let value = self.make(kind, guest);
        let value = self.after(add(at(&begun, int(2)), at(&begun, int(count))), value);
        let [bound, other] =
            [(); 2].map(|()| content(at(&cells, int(position(count, self.choices)))));
        self.equate(bound, value);
        self.perhaps_clash(other, kind);
        let seen = self.array(count);
        self.each(1, count, |this, i| {
            let digest = this.glance(content(at(&cells, i.clone())), kind);
            this.equate(at(&seen, i), digest);
        });
        self.total(&seen, count, Kind::INT)
    }

    /// Arrays inside one another, which may close into a ring. A second nest has holes for labels.
    pub(super) fn nested_arrays(&mut self, depth: usize) -> (Term, Kind) {
        let (kind, slot) = (Kind::of(self.kind_or_integer(2).atom), self.choices.between(1, 2));
        let [labelled, blank] = [true, false].map(|has_labels| {
            self.function(1, |this, wrap, [n, core]| {
                let inner = Term::call(wrap.clone(), [one_less(n.clone()), core.clone()]);
                let label = if has_labels { this.make(kind, n.clone()) } else { this.variable() };
                let layer = if slot == 1 { [inner, label] } else { [label, inner] };
                conditional(has_run_down(n), core, Term::op(Op::List, layer))
            })
        });
        let is_ring = self.allows(Feature::Undefined) && self.choices.chance(1, 3);
        let (first, second) = (self.variable(), self.variable());
        let (cores, around) = match is_ring {
            true => ([first.clone(), second.clone()], self.choices.between(1, 2)),
            false => ([self.guest(), self.variable()], 1),
        };
        let [core, other_core] = cores;
        self.equate(first.clone(), Term::call(labelled, [int(depth), core]));
        self.equate(second.clone(), Term::call(blank, [int(around * depth), other_core]));
        // They meet as they are built, or when both are whole.
        let wait = self.function(1, |_, wait, [n, nest, whole]| {
            let again = Term::call(
                wait.clone(),
                [one_less(n.clone()), select(nest, int(slot)), whole.clone()],
            );
            conditional(has_run_down(n), whole, again)
        });
        let turns = self.choices.pick(&[0, around * depth + 2]);
        self.equate(second.clone(), Term::call(wait, [int(turns), first.clone(), first]));
        if self.choices.chance(1, 3) {
            return (second, Kind::ANY);
        }
        let walk = self.function(1, |this, walk, [n, nest]| {
            let label = this.digest(at(&nest, int(3 - slot)), kind);
            let rest = Term::call(walk.clone(), [one_less(n.clone()), at(&nest, int(slot))]);
            let end = if is_ring { int(0) } else { nest };
            conditional(has_run_down(n), end, this.mix(rest, label))
        });
        (Term::call(walk, [int(depth + usize::from(is_ring)), second]), Kind::INT)
    }
}
