//! Other ways to write an operator or a negative literal, for a subject that lacks it or gets it wrong.

use super::{Feature, Profile, haskell};
use educt_semantics::haskell::syntax::Node;
use educt_semantics::op::Op::{self, *};
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use recursive::recursive;

/// The name of each operator in `--without`. `div` and `lists` are features that cover several.
const NAMES: [(Op, &str); 21] = [
    (If, "if"),
    (Or, "or"),
    (And, "and"),
    (Not, "not"),
    (Eq, "eq"),
    (Ne, "ne"),
    (Lt, "lt"),
    (Le, "le"),
    (Gt, "gt"),
    (Ge, "ge"),
    (Cons, "cons"),
    (Add, "add"),
    (Sub, "sub"),
    (Mul, "mul"),
    (Divide, "divide"),
    (Div, "quotient"),
    (Mod, "mod"),
    (Neg, "neg"),
    (Hd, "hd"),
    (Tl, "tl"),
    (List, "list-literals"),
];

pub(crate) fn operators() -> impl Iterator<Item = (Op, &'static str)> + Clone {
    NAMES.into_iter()
}

/// Whether `term` is written with a minus before a number.
pub(crate) fn is_negative_literal(term: &Term) -> bool {
    match (&term.form, term.operands.as_slice()) {
        (Form::Const(Value::Number(n)), _) => n.is_negative(),
        (Form::Op(Neg), [operand]) => matches!(operand.form, Form::Const(Value::Number(_))),
        (Form::Haskell(Node::Negate), [n]) => matches!(n.form, Form::Haskell(Node::Integer(_))),
        _ => false,
    }
}

/// The operator of `term`. The empty list counts as a constant.
pub(crate) fn operator(term: &Term) -> Option<Op> {
    match term.form {
        Form::Op(op) if !term.operands.is_empty() => Some(op),
        _ => haskell::operator(term),
    }
}

fn op<const N: usize>(op: Op, operands: [&Term; N]) -> Term {
    Term::op(op, operands.map(Term::clone))
}

/// Terms that mean what `term` means wherever it has a value, and avoid its outermost form.
pub(crate) fn equivalents(term: &Term) -> Vec<Term> {
    let [zero, minus_one] = [0, -1].map(Term::constant);
    let [yes, no] = [true, false].map(Term::constant);
    let not = |term| Term::op(Not, [term]);
    let denied = |term| op(If, [&term, &no, &yes]);
    let ordering = |mirror, opposite, a, b| {
        vec![op(mirror, [b, a]), not(op(opposite, [a, b])), denied(op(opposite, [a, b]))]
    };
    match (&term.form, term.operands.as_slice()) {
        (Form::Const(Value::Number(n)), _) if n.is_negative() => {
            vec![op(Sub, [&zero, &Term::constant(-n)])]
        }
        (Form::Haskell(_), _) => haskell::spellings(term, equivalents),
        (Form::Op(Neg), [a]) => vec![op(Sub, [&zero, a]), op(Mul, [a, &minus_one])],
        (Form::Op(Not), [a]) => vec![denied(a.clone()), op(Eq, [a, &no])],
        (Form::Op(And), [a, b]) => vec![op(If, [a, b, &no])],
        (Form::Op(Or), [a, b]) => vec![op(If, [a, &yes, b])],
        (Form::Op(Eq), [a, b]) => vec![not(op(Ne, [a, b])), denied(op(Ne, [a, b]))],
        (Form::Op(Ne), [a, b]) => vec![not(op(Eq, [a, b])), denied(op(Eq, [a, b]))],
        (Form::Op(Lt), [a, b]) => ordering(Gt, Ge, a, b),
        (Form::Op(Le), [a, b]) => ordering(Ge, Gt, a, b),
        (Form::Op(Gt), [a, b]) => ordering(Lt, Le, a, b),
        (Form::Op(Ge), [a, b]) => ordering(Le, Lt, a, b),
        (Form::Op(Add), [a, b]) => vec![op(Sub, [a, &op(Sub, [&zero, b])])],
        (Form::Op(Sub), [a, b]) => {
            vec![op(Add, [a, &op(Neg, [b])]), op(Add, [a, &op(Mul, [b, &minus_one])])]
        }
        (Form::Op(List), elements @ [_, ..]) => {
            vec![elements.iter().rfold(op(List, []), |rest, e| Term::op(Cons, [e.clone(), rest]))]
        }
        _ => Vec::new(),
    }
}

/// Terms that mean something else but are likely to be of the same sort, for a form that has no equivalent.
pub(crate) fn substitutes(term: &Term) -> Vec<Term> {
    match (&term.form, term.operands.as_slice()) {
        (Form::Const(Value::Number(n)), _) if n.is_negative() => vec![Term::constant(-n)],
        (Form::Haskell(_), _) => haskell::spellings(term, substitutes),
        (Form::Op(Mul | Divide | Div | Mod), [a, b]) => {
            vec![op(Add, [a, b]), op(Sub, [a, b]), a.clone()]
        }
        (Form::Op(Eq | Ne | Lt | Le | Gt | Ge), _) => vec![Term::constant(true)],
        // The consequent is where a generated recursion ends.
        (Form::Op(If | Cons), [_, b, ..]) => vec![b.clone()],
        (Form::Op(Hd), _) => vec![Term::constant(1)],
        (Form::Op(Tl | List), _) => vec![op(List, [])],
        (Form::Op(_), [a, ..]) => vec![a.clone()],
        _ => Vec::new(),
    }
}

impl Profile {
    /// Whether the outermost form of `term` is one that can be respelled, and is left out.
    pub(super) fn lacks_spelling(&self, term: &Term) -> bool {
        operator(term).is_some_and(|op| !self.has_operator(op))
            || (!self.has(Feature::NegativeLiterals) && is_negative_literal(term))
    }

    /// `term` without the operators and the negative literals that the profile leaves out. Its meaning
    /// changes only where a form has no equivalent within the profile.
    pub(crate) fn respell(&self, term: Term) -> Term {
        match self.lacking_operators == 0 && self.has(Feature::NegativeLiterals) {
            true => term,
            false => self.respelled(term),
        }
    }

    #[recursive]
    fn respelled(&self, mut term: Term) -> Term {
        // Stand-ins keep the search from copying the operands for each spelling that it tries.
        let mut operands = Vec::new();
        for operand in term.operands.iter_mut() {
            let done = self.respelled(std::mem::replace(operand, hole(operands.len())));
            if done.operands.is_empty() {
                *operand = done;
            } else {
                operands.push(Some(done));
            }
        }
        let fits = |spelling: &Term| spelling.subterms().all(|part| !self.lacks_spelling(part));
        if self.lacks_spelling(&term) {
            let spellings = equivalents(&term).into_iter().chain(substitutes(&term));
            term = spellings.into_iter().find(fits).unwrap_or(term);
        }
        fill(&mut term, &mut operands);
        term
    }
}

/// No program has a `case` without arms.
fn hole(number: usize) -> Term {
    Term::new(Form::Case(number as u32), [])
}

#[recursive]
fn fill(term: &mut Term, operands: &mut [Option<Term>]) {
    match term.form {
        Form::Case(number) if term.operands.is_empty() => {
            if let Some(operand) = operands.get_mut(number as usize).and_then(Option::take) {
                *term = operand;
            }
        }
        _ => term.operands.iter_mut().for_each(|part| fill(part, operands)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Budget, Language, Meter, Program};

    #[test]
    fn a_respelled_program_is_within_the_profile_and_keeps_its_value() {
        let meaning = |p: &Program| p.meaning(&Meter::new(Budget::default().with_fuel(100_000)));
        let lacking = [Neg, Not, Ne, And, Or, Le, Gt, Add, List];
        let profile = Profile::default().without(Feature::NegativeLiterals);
        let profile = lacking.into_iter().fold(profile, Profile::without_operator);
        let mut compared = 0;
        for index in 0..100 {
            let program = Program::generate(Language::Fl, &Profile::default(), 1, index);
            let other =
                Program::from_syntax(profile.respell(program.syntax().clone()), Language::Fl)
                    .unwrap();
            assert!(profile.admits(&other), "{other}");
            if let value @ crate::Outcome::Value(_) = meaning(&program) {
                assert!(!value.contradicts(&meaning(&other)), "{program}");
                compared += usize::from(program.syntax() != other.syntax());
            }
        }
        assert!(compared > 50);
    }

    #[test]
    fn any_one_operator_can_be_left_out_of_programs_of_the_usual_size() {
        for (op, name) in operators() {
            let profile = Profile::default().without_named(name).unwrap();
            let programs = [0, 1, 2, 3].map(|i| Program::generate(Language::Fl, &profile, 1, i));
            assert!(
                programs.iter().all(|p| p.syntax().subterms().all(|t| operator(t) != Some(op)))
            );
            assert!(programs.iter().any(|p| p.size() > 20), "{name}");
        }
    }
}
