//! Small definitions that tempt an optimiser or a lazy machine into a well-known mistake. Chance alone
//! makes them too rarely: each needs an undefined or extreme value in just the right place.

use super::Generator;
use crate::Feature;
use crate::generate::ground::{Ground, binary, conditional, has_run_down, nil, one_less};
use crate::generate::swarm::Sort;
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;

#[derive(Clone, Copy)]
enum Trap {
    Identity,
    Unneeded,
    SelfReference,
    SometimesNeeded,
    Relay,
    Doubling,
    Smallest,
}

fn number(n: usize) -> Term {
    Term::constant(n as i64)
}

impl Generator<'_, '_, '_> {
    /// An integer expression that holds a trap, if the program's features allow any.
    pub(super) fn trap(&mut self) -> Option<Term> {
        let swarm = self.swarm;
        let recurses = usize::from(swarm.has(Feature::Recursion));
        let lazy = swarm.weight(Feature::Laziness, recurses);
        let traps = [
            (1, None),
            (2, Some(Trap::Relay)),
            (swarm.weight(Feature::Undefined, 24), Some(Trap::Identity)),
            (4 * lazy, Some(Trap::Unneeded)),
            (swarm.weight(Feature::Globals, 2 * lazy), Some(Trap::SelfReference)),
            (2 * recurses, Some(Trap::SometimesNeeded)),
            (lazy, Some(Trap::Doubling)),
            (usize::from(swarm.edges) * 12, Some(Trap::Smallest)),
        ];
        Some(match self.choices.weighted(&traps).filter(|_| self.order > 0)? {
            Trap::Identity => self.identity(),
            Trap::Unneeded => {
                let bottom = self.bottom(Sort::Int);
                let value = self.term(Sort::Int, 1);
                self.passed_over(bottom, value)
            }
            Trap::SelfReference => {
                let global = self.supply.fresh("c");
                let body = self.passed_over(Term::name(global.clone()), number(7));
                self.definitions.push(Term::define(global.clone(), [], body));
                Term::name(global)
            }
            Trap::SometimesNeeded => self.sometimes_needed(),
            Trap::Relay => self.relay(),
            Trap::Doubling => self.doubling(),
            Trap::Smallest => self.smallest(),
        })
    }

    /// Defines a function of fresh formals. `body` gets its name and theirs.
    fn helper<const N: usize>(&mut self, body: impl FnOnce(&Name, [Term; N]) -> Term) -> Name {
        let (name, formals) = (self.supply.fresh("t"), [(); N].map(|()| self.supply.fresh("x")));
        let body = body(&name, formals.clone().map(Term::name));
        self.definitions.push(Term::define(name.clone(), formals, body));
        name
    }

    /// Defines `f(n, …) = if n <= 0 then base else step`. `cases` gets the formals, and a way to call
    /// `f` on `n - 1` and more arguments.
    fn countdown<const N: usize>(
        &mut self,
        cases: impl FnOnce(&dyn Fn(&[Term]) -> Term, [Term; N]) -> [Term; 2],
    ) -> Name {
        self.helper(|name, formals: [Term; N]| {
            let n = formals[0].clone();
            let again =
                |rest: &[Term]| Term::call(name.clone(), [&[one_less(n.clone())], rest].concat());
            let [base, step] = cases(&again, formals);
            conditional(has_run_down(n), base, step)
        })
    }

    /// An algebraic law that holds for numbers, applied to ⊥ or to a truth value.
    fn identity(&mut self) -> Term {
        let (operand, law) = match self.swarm.has(Feature::MixedSorts) && self.choices.chance(2, 3)
        {
            true => (Term::constant(true), self.choices.pick(&[2, 2, 2, 3, 4])),
            false => (self.bottom(Sort::Int), self.choices.pick(&[0, 0, 1, 4, 5, 5])),
        };
        let function = self.helper(|_, [x]| {
            let is_itself = |e| conditional(binary(Op::Eq, e, x.clone()), number(1), number(2));
            match law {
                0 => binary(Op::Mul, x.clone(), number(0)),
                1 => binary(Op::Sub, x.clone(), x.clone()),
                2 => is_itself(binary(Op::Add, x.clone(), number(0))),
                3 => is_itself(binary(Op::Mul, x.clone(), number(1))),
                4 => conditional(binary(Op::Lt, x.clone(), number(0)), number(1), number(1)),
                _ => is_itself(x.clone()),
            }
        });
        Term::call(function, [operand])
    }

    /// `value`, from a recursion that swaps it with `unneeded` on each call and so might need either.
    fn passed_over(&mut self, unneeded: Term, value: Term) -> Term {
        let function = self.countdown(|again, [_, a, b]| [a.clone(), again(&[b, a])]);
        match self.choices.below(4) {
            turns @ (0 | 2) => Term::call(function, [number(turns), value, unneeded]),
            turns => Term::call(function, [number(turns), unneeded, value]),
        }
    }

    /// An argument that one path reads twice, another once and a third never.
    fn sometimes_needed(&mut self) -> Term {
        let function = self.countdown(|again, [n, x]| {
            let early = conditional(binary(Op::Gt, n, number(1)), x.clone(), number(3));
            [number(0), binary(Op::Add, binary(Op::Sub, early, x.clone()), again(&[x]))]
        });
        let inner = Term::call(function.clone(), [number(1), self.term(Sort::Int, 1)]);
        Term::call(function, [number(self.choices.below(3)), inner])
    }

    /// Functions that only hand their argument on, in calls that are repeated inside one another.
    fn relay(&mut self) -> Term {
        let inner = self.helper(|_, [x]| x);
        let outer = self.helper(|_, [x]| Term::call(inner.clone(), [x]));
        let first = Term::call(outer, [self.term(Sort::Int, 1)]);
        let direct = Term::call(inner.clone(), [number(5)]);
        let second = Term::call(inner, [binary(Op::Add, first.clone(), number(1))]);
        [second.clone(), second, first]
            .into_iter()
            .fold(direct, |sum, term| binary(Op::Sub, sum, term))
    }

    /// A recursion that takes millions of steps unless an argument is computed only once.
    fn doubling(&mut self) -> Term {
        let twice = self.helper(|_, [x]| binary(Op::Add, x.clone(), x));
        let function = self.countdown(|again, [_]| [number(1), Term::call(twice, [again(&[])])]);
        Term::call(function, [number(24)])
    }

    /// The one integer of a machine word whose negation does not fit, negated in several ways.
    fn smallest(&mut self) -> Term {
        let smallest = Term::constant(i64::MIN >> self.choices.pick(&[0, 1, 0, 1, 32, 33]));
        // An optimiser cannot see through the recursion, so then the machine has to do it.
        let operand = if self.swarm.has(Feature::Recursion) && self.choices.chance(1, 2) {
            Term::call(
                self.countdown(|again, [_, x]| [x.clone(), again(&[x])]),
                [number(1), smallest],
            )
        } else {
            smallest
        };
        let ops = [Op::Mul, Op::Add, Op::Div, Op::Mod];
        let ops = &ops[..if self.swarm.has(Feature::Div) { 4 } else { 2 }];
        let by_minus_one = ops.iter().map(|&op| binary(op, operand.clone(), Term::constant(-1)));
        by_minus_one
            .fold(Term::op(Op::Neg, [operand.clone()]), |sum, term| binary(Op::Add, sum, term))
    }

    /// A list of a few hundred copies of an integer.
    pub(super) fn long_list(&mut self, element: Term) -> Term {
        let function =
            self.countdown(|again, [_, x]| [nil(), binary(Op::Cons, x.clone(), again(&[x]))]);
        Term::call(function, [number(self.choices.between(120, 250)), element])
    }
}
