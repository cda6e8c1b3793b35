//! Ground expressions by sort: operators and deliberate ⊥. The generator of each
//! functional language adds its variables and calls.

use super::Choices;
use crate::Feature;
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;

use super::swarm::{Sort, Swarm};

pub(super) fn binary(op: Op, a: Term, b: Term) -> Term {
    Term::op(op, [a, b])
}

pub(super) fn conditional(test: Term, consequent: Term, alternative: Term) -> Term {
    Term::op(Op::If, [test, consequent, alternative])
}

pub(super) fn nil() -> Term {
    Term::op(Op::List, [])
}

/// The test that ends a recursion which counts `counter` down.
pub(super) fn has_run_down(counter: Term) -> Term {
    binary(Op::Le, counter, Term::constant(0))
}

pub(super) fn one_less(counter: Term) -> Term {
    binary(Op::Sub, counter, Term::constant(1))
}

/// A generator of expressions in some scope. `size` is about how many nodes to spend.
pub(super) trait Ground<'u, 'b: 'u> {
    fn choices(&mut self) -> &mut Choices<'u, 'b>;

    fn swarm(&self) -> Swarm;

    /// Any expression of `sort`: a variable, a call, a constant or an [`Ground::operation`].
    fn term(&mut self, sort: Sort, size: usize) -> Term;

    /// An expression that has no value because it needs itself or recurses for ever.
    fn divergence(&mut self) -> Term;

    /// Two expressions that share `size`.
    fn pair(&mut self, op: Op, [left, right]: [Sort; 2], size: usize) -> Term {
        let share = self.choices().between(1, size.saturating_sub(2));
        binary(op, self.term(left, share), self.term(right, size.saturating_sub(share + 1)))
    }

    /// An operator of `sort` on operands for which it is defined.
    fn operation(&mut self, sort: Sort, size: usize) -> Term {
        let swarm = self.swarm();
        if size >= 5 && self.choices().chance(1, 6) {
            let test = self.term(Sort::Bool, 3.max(size / 3));
            return conditional(test, self.term(sort, size / 3), self.term(sort, size / 3));
        }
        if swarm.has(Feature::Laziness) && self.choices().chance(1, 24) {
            return self.beside_bottom(sort, size);
        }
        match sort {
            Sort::Int | Sort::Ratio => self.arithmetic(sort, size),
            Sort::Bool => self.logic(size),
            Sort::List => match self.choices().below(4) {
                0 => Term::op(
                    Op::List,
                    [self.term(Sort::Int, size / 2), self.term(Sort::Int, size / 2)],
                ),
                1 => self.taken_apart(Op::Tl, Sort::List, size),
                _ => self.pair(Op::Cons, [Sort::Int, Sort::List], size),
            },
            Sort::Any if swarm.has(Feature::Lists) && self.choices().chance(1, 2) => {
                Term::op(Op::List, [self.term(Sort::Any, size / 2), self.term(Sort::Any, size / 2)])
            }
            Sort::Any => {
                let sort = swarm.sort(self.choices());
                self.term(sort, size - 1)
            }
            Sort::Str => conditional(
                self.term(Sort::Bool, size / 2),
                self.term(sort, size / 3),
                self.term(sort, 1),
            ),
        }
    }

    fn arithmetic(&mut self, sort: Sort, size: usize) -> Term {
        let swarm = self.swarm();
        let whole = usize::from(sort == Sort::Int);
        let division = swarm.weight(Feature::Div, 2 * whole);
        let op = self.choices().weighted(&[
            (6, Op::Add),
            (5, Op::Sub),
            (3, Op::Mul),
            (1, Op::Neg),
            (division, Op::Div),
            (division, Op::Mod),
            (4 * (1 - whole), Op::Divide),
            (swarm.weight(Feature::Lists, 2 * whole), Op::Hd),
        ]);
        match op {
            Op::Neg => Term::op(op, [self.term(sort, size - 1)]),
            Op::Hd => self.taken_apart(op, sort, size),
            Op::Div | Op::Mod | Op::Divide => {
                let dividend = self.term(sort, size.saturating_sub(2));
                if self.choices().chance(2, 3) {
                    return binary(
                        op,
                        dividend,
                        Term::constant(self.choices().pick(&[2, 3, -1, -2, 7, -5, 4, 1])),
                    );
                }
                let divisor = self.term(sort, 1);
                let is_zero = binary(Op::Eq, divisor.clone(), Term::constant(0));
                conditional(is_zero, self.term(sort, 1), binary(op, dividend, divisor))
            }
            _ => self.pair(op, [sort, sort], size),
        }
    }

    fn logic(&mut self, size: usize) -> Term {
        let swarm = self.swarm();
        let sort = swarm.sort(self.choices());
        let number = if sort == Sort::Ratio { sort } else { Sort::Int };
        let (ops, sort): (&[Op], Sort) = match self.choices().below(10) {
            0..=4 => (&[Op::Lt, Op::Le, Op::Gt, Op::Ge], number),
            5 | 6 => (&[Op::Eq, Op::Ne], sort),
            7 | 8 => (&[Op::And, Op::Or], Sort::Bool),
            _ => return Term::op(Op::Not, [self.term(Sort::Bool, size - 1)]),
        };
        let op = self.choices().pick(ops);
        self.pair(op, [sort, sort], size)
    }

    /// `hd` or `tl` of a list that is not empty, or else a default.
    fn taken_apart(&mut self, op: Op, sort: Sort, size: usize) -> Term {
        if self.choices().chance(1, 3) {
            return Term::op(op, [self.pair(Op::Cons, [Sort::Int, Sort::List], size)]);
        }
        let list = self.term(Sort::List, size / 3);
        conditional(binary(Op::Eq, list.clone(), nil()), self.term(sort, 1), Term::op(op, [list]))
    }

    /// An expression of `sort` that holds a ⊥ which it does not need.
    fn beside_bottom(&mut self, sort: Sort, size: usize) -> Term {
        let x = self.term(Sort::Int, 1);
        let (op, holds) = self.choices().pick(&[
            (Op::Eq, true),
            (Op::Lt, false),
            (Op::Ge, true),
            (Op::Ne, false),
        ]);
        let (test, bottom) = (binary(op, x.clone(), x), self.bottom(sort));
        if sort == Sort::Bool && self.choices().chance(1, 2) {
            return binary(if holds { Op::Or } else { Op::And }, test, bottom);
        }
        let value = self.term(sort, size / 2);
        if holds { conditional(test, value, bottom) } else { conditional(test, bottom, value) }
    }

    /// An expression that means ⊥, and that is well-sorted as a `sort` unless sorts may mix.
    fn bottom(&mut self, sort: Sort) -> Term {
        let swarm = self.swarm();
        let (x, zero) = (self.term(Sort::Int, 1), Term::constant(0));
        let stuck = [
            (swarm.weight(Feature::Div, 2), Some(Op::Div)),
            (swarm.weight(Feature::Div, 1), Some(Op::Mod)),
            (swarm.weight(Feature::Rationals, 2), Some(Op::Divide)),
            (swarm.weight(Feature::Lists, 3), Some(Op::Hd)),
            (swarm.weight(Feature::MixedSorts, 2), Some(Op::Add)),
            (swarm.weight(Feature::MixedSorts, 1), Some(Op::If)),
            (1, None),
        ];
        let number = match self.choices().weighted(&stuck) {
            Some(Op::Hd) => Term::op(Op::Hd, [nil()]),
            Some(Op::Add) => binary(Op::Add, x, Term::constant(true)),
            Some(Op::If) => conditional(x, zero.clone(), zero),
            Some(division) => binary(division, x, zero),
            None => self.divergence(),
        };
        if matches!(sort, Sort::Int | Sort::Ratio | Sort::Any) {
            return number;
        }
        let value = swarm.constant(sort, self.choices());
        conditional(binary(Op::Eq, number, Term::constant(0)), value.clone(), value)
    }

    /// `body`, of `sort`, changed so that its value depends on `extra`, of `extra_sort`.
    fn depending_on(&mut self, body: Term, sort: Sort, extra: Term, extra_sort: Sort) -> Term {
        let swarm = self.swarm();
        match (sort, extra_sort) {
            (Sort::Int | Sort::Ratio, Sort::Int) | (Sort::Ratio, Sort::Ratio) => {
                match self.choices().below(4) {
                    0 => binary(Op::Add, body, extra),
                    1 => binary(Op::Sub, extra, body),
                    2 => binary(Op::Sub, body, extra),
                    _ => binary(Op::Add, binary(Op::Mul, extra, Term::constant(3)), body),
                }
            }
            (Sort::List, Sort::Int) => binary(Op::Cons, extra, body),
            (Sort::Any, _) if swarm.has(Feature::Lists) => Term::op(Op::List, [extra, body]),
            _ => {
                let compare = |op, this: &mut Self, extra| {
                    binary(op, extra, swarm.constant(extra_sort, this.choices()))
                };
                let test = match extra_sort {
                    Sort::Bool => extra,
                    Sort::Int | Sort::Ratio => compare(Op::Lt, self, extra),
                    _ => compare(Op::Ne, self, extra),
                };
                match sort {
                    Sort::Bool => binary(Op::Eq, test, body),
                    Sort::Int | Sort::Ratio => binary(
                        Op::Add,
                        body,
                        conditional(test, self.term(Sort::Int, 1), Term::constant(0)),
                    ),
                    _ => conditional(test, body, self.term(sort, 1)),
                }
            }
        }
    }
}
