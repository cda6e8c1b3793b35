//! Tiny programs that apply any operator to any operands, of the right sort or not. One ⊥ hides all
//! else in a program, so each such case needs a program of its own, and these cost little. The
//! operands reach the operator as constants, as values that no optimiser knows, or suspended.

mod identities;

use super::Choices;
use super::ground::{binary, conditional, has_run_down, one_less};
use super::swarm::Sort;
use educt_semantics::language::Language;
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Number;

const SORTS: [Sort; 7] =
    [Sort::Int, Sort::Int, Sort::Bool, Sort::Bool, Sort::List, Sort::Str, Sort::Ratio];
const FORMALS: [&str; 3] = ["a", "b", "c"];

struct Writer<'c, 'u, 'b> {
    choices: &'c mut Choices<'u, 'b>,
    is_cid: bool,
    /// The sort of each of [`FORMALS`].
    sorts: [Sort; 3],
    /// The value of each.
    values: Vec<Term>,
    /// How many arguments and operations in four are suspended.
    laziness: usize,
    /// How many operands in eight may be of any sort.
    misfits: usize,
}

/// The places for which a compiler makes different code.
#[derive(Clone, Copy)]
enum Place {
    Result,
    Condition,
    Suspended,
    Unneeded,
}

impl Place {
    fn around(self, term: Term) -> Term {
        use Op::*;
        let [zero, one] = [0, 1].map(Term::constant);
        match (self, &term.form) {
            (Self::Condition, Form::Op(Eq | Ne | Lt | Le | Gt | Ge | And | Or | Not)) => {
                conditional(term, one, zero)
            }
            (Self::Suspended, _) => Term::call("either", [zero, term, one]),
            (Self::Unneeded, _) => Term::call("either", [zero, one, term]),
            _ => term,
        }
    }
}

pub(super) fn program(language: Language, choices: &mut Choices<'_, '_>) -> Term {
    let (sorts, misfits) = ([(); 3].map(|()| choices.pick(&SORTS)), choices.pick(&[0, 1, 2, 4]));
    let (is_cid, laziness) = (language == Language::Cid, choices.pick(&[0, 1, 1, 3, 4]));
    let mut writer = Writer { choices, is_cid, sorts, values: Vec::new(), laziness, misfits };
    writer.values = sorts.map(|sort| writer.constant(sort)).into();
    // No optimiser works on Cid.
    let mut body = match writer.choices.chance(if is_cid { 1 } else { 4 }, 6) {
        false if is_cid && writer.choices.chance(1, 4) => writer.unification(),
        true => {
            writer.misfits = 0;
            writer.identities()
        }
        false => writer.operations(),
    };
    if !is_cid && writer.choices.chance(1, 5) {
        body = writer.under_a_test(body);
    }
    let actuals = writer.values.clone().into_iter().map(|value| writer.perhaps_suspended(value));
    let actuals: Vec<_> = actuals.collect();
    let [n, x, y] = ["n", "x", "y"].map(Term::name);
    // A block can only be a whole body.
    if body.form != Form::Block && choices.chance(5, 6) {
        let again = [one_less(n.clone())].into_iter().chain(FORMALS.map(Term::name));
        body =
            conditional(has_run_down(n.clone()), body, Term::call("f", again.collect::<Vec<_>>()));
    }
    let again = Term::call("either", [one_less(n.clone()), y, x.clone()]);
    let mut items = vec![
        Term::define("f", ["n"].into_iter().chain(FORMALS).map(Name::from), body),
        Term::define(
            "either",
            ["n", "x", "y"].map(Name::from),
            conditional(has_run_down(n), x, again),
        ),
    ];
    let turns = Term::constant(choices.below(2) as i64);
    let main = Term::call("f", [turns].into_iter().chain(actuals).collect::<Vec<_>>());
    let is_either = |term: &Term| term.form.variable().is_some_and(|name| name == "either");
    if !items[0].subterms().chain(main.subterms()).any(is_either) {
        items.pop();
    }
    match language {
        Language::Cid => items.push(main),
        Language::Iswum => items = vec![Term::new(Form::Where, [vec![main], items].concat())],
        _ => items.push(Term::define("result", [], main)),
    }
    Term::new(Form::Program, items)
}

impl Writer<'_, '_, '_> {
    fn operations(&mut self) -> Term {
        // Operators on operands that fit are seldom ⊥, so several can share a program.
        let count = if self.misfits == 0 { self.choices.pick(&[1, 4]) } else { 1 };
        let operation = |_| {
            let (sort, depth) = (self.choices.pick(&SORTS), self.choices.pick(&[1, 1, 2, 2, 3]));
            let sort = if self.is_cid && self.choices.chance(1, 5) { Sort::List } else { sort };
            let operation = self.operation(sort, depth);
            self.place().around(operation)
        };
        let mut operations: Vec<_> = (0..count).map(operation).collect();
        if count == 1 { operations.remove(0) } else { Term::op(Op::List, operations) }
    }

    /// `body` on both sides of a test of a formal, from which a compiler may learn too much.
    fn under_a_test(&mut self, body: Term) -> Term {
        use Op::*;
        let mentioned = |&i: &usize| body.subterms().any(|term| *term == Term::name(FORMALS[i]));
        let i = self.choices.pick_from((0..FORMALS.len()).filter(mentioned)).unwrap_or(0);
        let op = match self.sorts[i] {
            Sort::Int | Sort::Ratio => self.choices.pick(&[Eq, Ne, Eq, Lt, Le, Gt, Ge]),
            _ => self.choices.pick(&[Eq, Ne]),
        };
        let other = match self.choices.chance(1, 4) {
            true => self.values[i].clone(),
            false => self.constant(self.sorts[i]),
        };
        conditional(binary(op, Term::name(FORMALS[i]), other), body.clone(), body)
    }

    /// One variable of Cid, equated with two or three arrays that may differ in length or in a part.
    fn unification(&mut self) -> Term {
        let [whole, x, y] = ["p", "x", "y"].map(Term::name);
        let equation = |_| {
            let mut elements =
                Vec::from_iter((1..=self.choices.pick(&[1, 2, 2, 2, 3])).map(Term::constant));
            let holes = self.choices.pick(&[0, 2, 4]);
            for element in &mut elements {
                if self.choices.chance(holes, 4) {
                    *element = self.choices.pick(&[&x, &y, &x, &y, &whole]).clone();
                }
            }
            Term::new(
                Form::Equation,
                [whole.clone(), self.perhaps_suspended(Term::op(Op::List, elements))],
            )
        };
        let mut parts = Vec::from_iter((0..3).map(equation));
        parts.truncate(self.choices.between(2, 3));
        parts.push(self.choices.pick(&[whole, x]));
        Term::new(Form::Block, parts)
    }

    fn place(&mut self) -> Place {
        use Place::*;
        self.choices.weighted(&[(7, Result), (4, Condition), (4, Suspended), (1, Unneeded)])
    }

    /// A number that a narrow register would take for `n`.
    fn congruent(&mut self, n: i64) -> Term {
        let half = Number::from(1 << self.choices.pick(&[4, 8, 16, 16, 31, 32]));
        let (n, power) = (Number::from(n), &half * &half);
        Term::constant(if self.choices.chance(1, 4) { &n - &power } else { &n + &power })
    }

    fn constant(&mut self, sort: Sort) -> Term {
        match sort {
            Sort::Bool => Term::constant(self.choices.chance(1, 2)),
            Sort::Str => Term::constant(self.choices.pick(&["", "a", "1", "ab"])),
            Sort::List => {
                let length = self.choices.between(usize::from(self.is_cid), 3);
                let element = self.choices.pick(&[Sort::Int, Sort::Int, Sort::Any]);
                let element = |i| match element {
                    Sort::Int => Term::constant(i as i64),
                    _ => self.constant(element),
                };
                Term::op(Op::List, (1..=length).map(element).collect::<Vec<_>>())
            }
            Sort::Ratio => {
                let above = self.constant(Sort::Int);
                binary(Op::Divide, above, Term::constant(self.choices.pick(&[2, 2, -3])))
            }
            Sort::Int if self.choices.chance(1, 5) => {
                let edge = Number::from(i64::MIN >> self.choices.pick(&[0, 1, 32, 33]));
                let edge = &edge + &Number::from(self.choices.pick(&[0, 0, 1, -1]));
                Term::constant(if self.choices.chance(1, 2) { -&edge } else { edge })
            }
            Sort::Int if self.choices.chance(1, 12) => {
                let n = self.choices.pick(&[0, 1, -1]);
                self.congruent(n)
            }
            Sort::Int => Term::constant(self.choices.pick(&[0, 1, 0, 1, 2, -1, 3, -2])),
            Sort::Any => {
                let sort = self.choices.pick(&SORTS);
                self.constant(sort)
            }
        }
    }

    fn perhaps_suspended(&mut self, value: Term) -> Term {
        match self.choices.chance(self.laziness, 4) {
            true => Term::call("either", [Term::constant(0), value, Term::constant(0)]),
            false => value,
        }
    }

    fn operand(&mut self, sort: Sort, depth: usize) -> Term {
        let is_any = sort == Sort::Any || self.choices.chance(self.misfits, 8);
        let sort = if is_any { self.choices.pick(&SORTS) } else { sort };
        if depth > 0 && self.choices.chance(2, 3) {
            return self.operation(sort, depth);
        }
        let fitting = (0..FORMALS.len()).filter(|&i| self.sorts[i] == sort);
        match (self.choices.pick_from(fitting), self.choices.below(6)) {
            (Some(i), 0..=3) => Term::name(FORMALS[i]),
            // Comparisons go wrong most where the two sides are equal.
            (Some(i), 4) => self.values[i].clone(),
            _ => self.constant(sort),
        }
    }

    fn operation(&mut self, sort: Sort, depth: usize) -> Term {
        use Op::*;
        use Sort::{Any, Bool, Int};
        let (number, any) = (self.choices.pick(&[sort, Int]), self.choices.pick(&self.sorts));
        let ordered = if any == Sort::Ratio { any } else { Int };
        let op = self.choices.pick(match sort {
            Int if self.is_cid => &[Add, Sub, Mul, Divide, Div, Mod, Neg, Hd, Hd, Hd, Hd, If][..],
            Int | Sort::Ratio => &[Add, Sub, Mul, Divide, Div, Mod, Neg, Hd, If][..],
            Bool => &[Eq, Ne, Eq, Lt, Le, Gt, Ge, And, Or, Not, If],
            Sort::List => &[Cons, Tl, List, If],
            _ => &[Hd, If],
        });
        let (form, sorts) = match op {
            Hd if self.is_cid => (Form::Select, vec![Sort::List, Int]),
            Cons | Tl if self.is_cid => (Form::Array, vec![Int]),
            If => (Form::Op(op), vec![Bool, sort, sort]),
            And | Or | Not => (Form::Op(op), vec![Bool; op.arity().unwrap_or(1)]),
            Eq | Ne => (Form::Op(op), vec![any; 2]),
            Lt | Le | Gt | Ge => (Form::Op(op), vec![ordered; 2]),
            Hd | Tl => (Form::Op(op), vec![Sort::List]),
            Cons => (Form::Op(op), vec![Any, Sort::List]),
            List => (Form::Op(op), vec![Any; 2]),
            _ => (Form::Op(op), vec![number; op.arity().unwrap_or(1)]),
        };
        let mut operands: Vec<_> =
            sorts.iter().map(|&sort| self.operand(sort, depth - 1)).collect();
        // Two equal operands tempt an optimiser to drop them both.
        if let [.., a, b] = operands.as_mut_slice()
            && self.choices.chance(1, 5)
        {
            *b = a.clone();
        }
        if form == Form::Array && self.choices.chance(1, 2) {
            operands[0] = Term::constant(self.choices.pick(&[1, 2, 0, -1]));
        }
        if form == Form::Select && self.choices.chance(1, 2) {
            operands[1] = self.congruent(1);
        }
        self.perhaps_suspended(Term::new(form, operands))
    }
}
