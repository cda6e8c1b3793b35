//! Long and deep lists that are built, walked, rebuilt and compared as the program runs.

use super::LONG;
use super::data::{Atom, Kind};
use super::writer::{Writer, add, int, sub};
use crate::Feature;
use crate::generate::ground::{binary, conditional, has_run_down, one_less};
use crate::generate::stretch::position;
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;

impl Writer<'_, '_, '_> {
    pub(super) fn long_list(&mut self, length: usize) -> (Term, Kind) {
        if length > LONG {
            return self.lean_list(length);
        }
        let element = self.kind_or_integer(1);
        let mut list = self.build(length, element);
        for _ in 0..self.choices.below(3) {
            list = self.in_context(list, element.list());
            list = self.transform(list, element);
        }
        if self.choices.chance(1, 3) {
            return (list, element.list());
        }
        // The list stays live while its copies, and the guest, fill the heap.
        let user = self.function(0, |this, _, [list]| {
            let mut terms = vec![this.guest(), this.digest(list.clone(), element.list())];
            for _ in 0..2 {
                let at = if this.choices.chance(1, 2) { 0 } else { position(length, this.choices) };
                let copy = this.copy(list.clone(), at, element);
                terms.push(match this.is_cid() {
                    true => this.digest(copy, element.list()),
                    false => this.compare(list.clone(), copy),
                });
            }
            this.fold_partly_lazily(terms)
        });
        (Term::call(user, [list]), Kind::INT)
    }

    /// A list that takes few steps for each element. It is the result, or is walked once, or is
    /// compared with one that may differ at its end.
    fn lean_list(&mut self, length: usize) -> (Term, Kind) {
        let is_boxed = self.has(Feature::Rationals) && self.choices.chance(1, 2);
        let build = self.function(0, |this, build, [n, rest]| {
            let head = if is_boxed { binary(Op::Divide, n.clone(), int(2)) } else { n.clone() };
            let again = |rest| Term::call(build.clone(), [one_less(n.clone()), rest]);
            let step = match this.choices.chance(1, 2) {
                true => again(this.cons(head, rest.clone())),
                false => this.cons(head, again(rest.clone())),
            };
            conditional(has_run_down(n), rest, step)
        });
        let ending = |this: &mut Self, last| {
            Term::call(build.clone(), [int(length), this.cons(last, this.nil())])
        };
        let last = self.guest();
        let list = ending(self, last.clone());
        match self.choices.below(4) {
            0 | 1 if !is_boxed => (list, Kind::ANY),
            2 if !self.is_cid() => {
                let other = add(last, int(self.choices.below(2)));
                let other = ending(self, other);
                (self.compare(list, other), Kind::INT)
            }
            _ => {
                let walk = self.function(0, |this, walk, [list]| {
                    let rest = Term::call(walk.clone(), [this.tail(list.clone())]);
                    conditional(this.is_empty(list.clone()), int(0), sub(this.head(list), rest))
                });
                let sum = Term::call(walk, [list]);
                (if is_boxed { binary(Op::Mul, sum, int(2)) } else { sum }, Kind::INT)
            }
        }
    }

    /// A list of this length, made on the way into a recursion or on the way out.
    fn build(&mut self, length: usize, element: Kind) -> Term {
        let build = self.function(1, |this, build, [n, rest]| {
            let integer = this.small();
            let integer = this.mix(n.clone(), integer);
            let head = this.make(element, integer);
            let again = |rest| Term::call(build.clone(), [one_less(n.clone()), rest]);
            let step = match this.choices.chance(1, 2) {
                true => again(this.cons(head, rest.clone())),
                false => this.cons(head, again(rest.clone())),
            };
            conditional(has_run_down(n), rest, step)
        });
        Term::call(build, [int(length), self.nil()])
    }

    /// A list that is made by walking `list`: mapped, reversed, filtered or appended to.
    fn transform(&mut self, list: Term, element: Kind) -> Term {
        let walk = self.function(0, |this, walk, [list, other]| {
            let (head, tail) = (this.head(list.clone()), this.tail(list.clone()));
            let again = |other| Term::call(walk.clone(), [tail.clone(), other]);
            let step = match this.choices.below(5) {
                0 => again(this.cons(head, other.clone())),
                1 => {
                    let integer = this.small();
                    let head = this.evolve(element, head, integer);
                    this.cons(head, again(other.clone()))
                }
                2 => {
                    // The elements that fail the test go to the end.
                    let integer = this.glance(head.clone(), element);
                    let kept = this.cons(head.clone(), again(other.clone()));
                    conditional(this.parity(integer), kept, again(this.cons(head, other.clone())))
                }
                3 => {
                    let tail = this.lazily(tail.clone(), element.list());
                    let head = this.in_context(head, element);
                    this.cons(head, Term::call(walk.clone(), [tail, other.clone()]))
                }
                _ => {
                    let rest = this.lazily(again(other.clone()), element.list());
                    this.cons(head, rest)
                }
            };
            conditional(this.is_empty(list), other, step)
        });
        let end =
            if self.choices.chance(1, 2) { self.nil() } else { self.constant(element.list()) };
        Term::call(walk, [list, end])
    }

    /// A list that shares nothing with `list`, and is equal to it but for element number `at`, from 1.
    fn copy(&mut self, list: Term, at: usize, element: Kind) -> Term {
        let copy = self.function(0, |this, copy, [list, at]| {
            let head = this.head(list.clone());
            let near = this.evolve(element, head.clone(), int(1));
            let same = this.renewed(head, element);
            let head = conditional(binary(Op::Eq, at.clone(), int(1)), near, same);
            let rest = Term::call(copy.clone(), [this.tail(list.clone()), one_less(at)]);
            conditional(this.is_empty(list), this.nil(), this.cons(head, rest))
        });
        Term::call(copy, [list, int(at)])
    }

    /// A value that is equal to `value`, and where it can be, another object.
    fn renewed(&mut self, value: Term, kind: Kind) -> Term {
        match (kind.element(), kind.atom) {
            (Some(element), _) => {
                let head = self.renewed(self.head(value.clone()), element);
                self.cons(head, self.tail(value))
            }
            (None, Atom::Big | Atom::Ratio) => add(one_less(value), int(1)),
            (None, Atom::Str) => {
                let other = self.constant(kind);
                conditional(binary(Op::Eq, value.clone(), other.clone()), other, value)
            }
            (None, Atom::Int | Atom::Bool | Atom::Any) => value,
        }
    }

    /// Lists inside one another, compared with others that differ only at the bottom.
    pub(super) fn nested_lists(&mut self, depth: usize) -> (Term, Kind) {
        let kind = if depth > LONG { Kind::INT } else { self.kind() };
        let is_first = self.choices.chance(1, 2);
        let wrap = self.function(1, |this, wrap, [n, core]| {
            let inner = Term::call(wrap.clone(), [one_less(n.clone()), core.clone()]);
            let label = this.make(kind, n.clone());
            let layer = if is_first { [inner, label] } else { [label, inner] };
            conditional(has_run_down(n), core, Term::op(Op::List, layer))
        });
        let core = self.distinct(1);
        let nest = |core| Term::call(wrap.clone(), [int(depth), core]);
        if self.choices.chance(1, 4) {
            return (nest(core), Kind::ANY);
        }
        let unwrap = self.function(1, |this, unwrap, [n, nest]| {
            let (first, second) = (this.head(nest.clone()), this.head(this.tail(nest.clone())));
            let (inner, label) = if is_first { (first, second) } else { (second, first) };
            let label = this.glance(label, kind);
            let step = this.mix(Term::call(unwrap.clone(), [one_less(n.clone()), inner]), label);
            conditional(has_run_down(n), nest, step)
        });
        let user = self.function(0, |this, _, [whole, core]| {
            let terms = vec![
                this.compare(whole.clone(), nest(core.clone())),
                this.compare(whole.clone(), nest(add(core, int(1)))),
                this.guest(),
                Term::call(unwrap, [int(depth), whole]),
            ];
            this.fold(terms)
        });
        (Term::call(user, [nest(core.clone()), core]), Kind::INT)
    }
}
