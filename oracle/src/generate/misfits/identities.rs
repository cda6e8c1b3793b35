//! Expressions that a law of algebra would simplify. Each law holds only for an operand that is
//! defined and of the right sort, so an optimiser that uses it must know both.

use super::Writer;
use crate::generate::ground::{binary, conditional, nil};
use crate::generate::swarm::Sort::{self, Any, Bool, Int, List, Ratio};
use crate::shrink::rebuilt;
use educt_semantics::language::Language;
use educt_semantics::limits::Limits;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term, parse};
use std::sync::LazyLock;

/// The sort of `x`, the sort of the result, and the left sides of some laws. `k` is the value of
/// `x` as a constant, and `y` is any operand of its sort.
const LAWS: [(Sort, Sort, &str); 8] = [
    (
        Ratio,
        Ratio,
        "x + 0; 0 + x; x - 0; 0 - x; x * 1; 1 * x; x * 0; 0 * x; x * -1; x * 2; x / 1; x / -1; 0 / x;
         x / x; x - x; x + x; x - k; -(-x); -(x - y); y - -x; x + y - y; x + 1 + 2; x * 2 * 3;
         x * 2 / 2; x * y / y",
    ),
    (
        Int,
        Int,
        "x div 1; x div -1; x div 2; x div x; 0 div x; x mod 1; x mod -1; x mod 2; x mod x; 0 mod x;
         x * 2 div 2; x div 2 * 2; x div 2 div -3; x mod 4 mod 2; -x div 4",
    ),
    (
        Ratio,
        Bool,
        "x < x; x <= x; x > x; x >= x; k < x; k <= x; x > k; x >= k; not (x < y); not (x >= y);
         x - y == 0; x + 1 > y; -x < -y; x < y or x >= y",
    ),
    (
        Bool,
        Bool,
        "not not x; x and true; x and false; x or true; x or false; x and x; x or x; x and not x;
         x or not x; not x and not y; not (x or y); if x then true else false; if x then false else true;
         if not x then y else x; if x then y else y; if x then x else y",
    ),
    (Bool, Int, "if x then 1 else 1; if not not x then 1 else 2; if x then (if x then 1 else 2) else 3"),
    (
        Any,
        Bool,
        "x == x; x != x; k == x; k != x; x == k; not (x == y); x == true; x != false; x == 0; x == [];
         [x] == [x]; [x] == []; true and x; false or x; false and x; true or x",
    ),
    (Any, Any, "hd([x]); hd([0, x]); hd(x : []); tl([x]); tl(x : []); if x == k then k else x"),
    (List, List, "hd(x) : tl(x); tl(0 : x); 0 : x; y : x; [hd(0 : x)]; [0 : x == []]"),
];

struct Law {
    operand: Sort,
    result: Sort,
    side: Term,
    /// Cid has no lists.
    has_lists: bool,
    /// The shorter it is, the likelier an optimiser is to know it.
    weight: usize,
}

impl Law {
    fn takes(&self, sort: Sort) -> bool {
        self.operand == sort || self.operand == Any || (self.operand, sort) == (Ratio, Int)
    }
}

static PARSED: LazyLock<Vec<Law>> = LazyLock::new(|| {
    let law = |operand, result, text: &str| {
        let program = parse(text, Language::Iswum, &Limits::default());
        let side = program.expect("each law parses").operands.remove(0);
        let is_of_lists =
            |t: &Term| matches!(t.form, Form::Op(Op::List | Op::Cons | Op::Hd | Op::Tl));
        let has_lists = side.subterms().any(is_of_lists);
        let weight = if side.size() <= 3 { 3 } else { 1 };
        Law { operand, result, side, has_lists, weight }
    };
    let group = |(operand, result, all): (Sort, Sort, &'static str)| {
        all.split(';').map(move |text| law(operand, result, text))
    };
    LAWS.into_iter().flat_map(group).collect()
});

impl Writer<'_, '_, '_> {
    /// Laws on an operand that fits them, is undefined, or is of another sort. It sets the formals.
    pub(super) fn identities(&mut self) -> Term {
        match self.choices.below(4) {
            0 => self.fitting(),
            1 => self.undefined(),
            _ => self.misfit(),
        }
    }

    /// Several, since they are seldom ⊥.
    fn fitting(&mut self) -> Term {
        let sort = self.choices.pick(&[Int, Int, Int, Ratio, Bool, List]);
        let value = self.value(sort);
        self.pass(value.clone(), sort);
        let place = self.choices.chance(1, 2).then(|| self.place());
        let one = |_| {
            let (law, operand) = (self.law(|law| law.takes(sort)), self.source(sort, sort));
            let (term, place) =
                (self.instance(law, operand, &value, sort), place.unwrap_or_else(|| self.place()));
            place.around(term)
        };
        Term::op(Op::List, Vec::from_iter((0..5).map(one)))
    }

    /// One above another, since any on the way up may lose the ⊥.
    fn undefined(&mut self) -> Term {
        let (mut sort, stuck) =
            (self.choices.pick(&[Int, Int, Int, Bool, Bool, List]), self.stuck());
        self.pass(stuck, sort);
        let mut term = self.source(sort, sort);
        for _ in 0..self.choices.between(1, 4) {
            let (law, constant) = (self.law(|law| law.takes(sort)), self.constant(sort));
            term = self.instance(law, term, &constant, sort);
            sort = if law.result == Any { sort } else { law.result };
        }
        self.place().around(term)
    }

    /// Only one, since a law above it would hide what it let through.
    fn misfit(&mut self) -> Term {
        let law = self.law(|law| law.operand != Any);
        let sort = self.choices.pick(match law.operand {
            // The nearest sort is the one that an analysis is likeliest to let through.
            Int => &[Ratio, Ratio, Ratio, Ratio, Bool][..],
            Ratio => &[Bool, List, Sort::Str],
            Bool => &[Int, Int, Ratio, Sort::Str, List],
            _ => &[Int, Ratio, Sort::Str, Bool],
        });
        let (value, expected) =
            (self.value(sort), if law.operand == Ratio { Int } else { law.operand });
        self.pass(value.clone(), sort);
        let operand = self.source(sort, expected);
        let term = self.instance(law, operand, &value, expected);
        self.place().around(term)
    }

    /// A constant of `sort`, which for a fraction is no integer.
    fn value(&mut self, sort: Sort) -> Term {
        match sort {
            Ratio => binary(
                Op::Divide,
                Term::constant(self.choices.pick(&[1, 5, -1])),
                Term::constant(2),
            ),
            _ => self.constant(sort),
        }
    }

    /// The formals become `value`, a list of it, and a truth value.
    fn pass(&mut self, value: Term, sort: Sort) {
        let truth = Term::constant(self.choices.chance(1, 2));
        self.sorts = [sort, List, Bool];
        self.values = vec![value.clone(), Term::op(Op::List, [value]), truth];
    }

    fn law(&mut self, is_wanted: impl Fn(&Law) -> bool) -> &'static Law {
        let laws = PARSED.iter().filter(|law| !(self.is_cid && law.has_lists) && is_wanted(law));
        self.choices.weighted(&Vec::from_iter(laws.map(|law| (law.weight, law))))
    }

    fn instance(&mut self, law: &Law, x: Term, k: &Term, sort: Sort) -> Term {
        let y = self.operand(sort, 0);
        rebuilt(&law.side, &mut |term| match term.form.variable().map(|name| name.as_str()) {
            Some("x") => x.clone(),
            Some("k") => k.clone(),
            Some(_) => y.clone(),
            None => term,
        })
    }

    fn stuck(&mut self) -> Term {
        let [zero, one] = [0, 1].map(Term::constant);
        match self.choices.below(if self.is_cid { 2 } else { 3 }) {
            0 => binary(Op::Div, one, zero),
            1 => Term::op(Op::Not, [zero]),
            _ => Term::op(Op::Hd, [nil()]),
        }
    }

    /// An operand of `sort`, from each kind of expression that an analysis may take to be `expected`.
    fn source(&mut self, sort: Sort, expected: Sort) -> Term {
        let truth = self.values[2].form == Form::Const(true.into());
        let arithmetic = if sort == Ratio { 6 } else { 2 * usize::from(sort == Int) };
        let [a, b, c] = super::FORMALS.map(Term::name);
        match self.choices.below(10 + arithmetic) {
            0..=2 => a,
            3 => self.values[0].clone(),
            4 | 5 if self.is_cid => Term::new(Form::Select, [b, Term::constant(1)]),
            4 | 5 => Term::op(Op::Hd, [b]),
            6 if truth => conditional(c, a, self.constant(expected)),
            6 => conditional(c, self.constant(expected), a),
            7 => binary(if truth { Op::And } else { Op::Or }, c, a),
            10.. => match self.choices.pick(&[Op::Add, Op::Sub, Op::Mul, Op::Divide, Op::Neg]) {
                Op::Neg => Term::op(Op::Neg, [a]),
                op => binary(op, a, Term::constant(3)),
            },
            _ => self.operation(sort, 1),
        }
    }
}
