//! Each operator on terms, and in SMT-LIB, against the reference's on every two kinds of operand.

use crate::Domain;
use crate::compare::prove::smt::Session;
use crate::compare::prove::terms::{Sorts, Term, Terms};
use crate::program::files::parse_input;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::op::Op::{self, *};
use educt_semantics::outcome::{Bottom, Reason};
use educt_semantics::value::Value;

const OPERATORS: [Op; 21] = [
    If, Or, And, Not, Eq, Ne, Lt, Le, Gt, Ge, Cons, Add, Sub, Mul, Divide, Div, Mod, Neg, Hd, Tl,
    List,
];

/// `None` is ⊥.
fn elements() -> Vec<Option<Value>> {
    let values = "0 1 -7 2 -2 1/2 -3/2 true false \"a\" \"b\" [] [1] [[],\"a\"]".split(' ');
    values
        .map(|text| parse_input(&format!("x={text}")).ok().map(|(_, x)| x))
        .chain([None])
        .collect()
}

fn term(terms: &mut Terms, element: &Option<Value>) -> Term {
    match element {
        Some(value) => terms.constant(value),
        None => terms.undefined(),
    }
}

/// An operator on parameters, a value for each of those, and the reference's result.
struct Case {
    symbolic: Term,
    parameters: [Term; 2],
    values: [Term; 2],
    expected: Term,
}

/// Every case of `op`, with parameters of which as much is known as `sorts` says.
fn cases(terms: &mut Terms, op: Op, sorts: fn(Sorts) -> Sorts) -> Vec<Case> {
    let elements = elements();
    let pairs = elements.iter().flat_map(|a| elements.iter().map(move |b| [a, b]));
    let case = |(number, pair): (usize, [&Option<Value>; 2])| {
        let values = pair.map(|element| term(terms, element));
        let parameters =
            [0, 1].map(|i| terms.parameter(2 * number + i, sorts(terms.sorts(values[i]))));
        let positions = &[0, 1, 0][..op.arity().unwrap_or(2)];
        let meaning = |&i: &usize| pair[i].clone().ok_or_else(|| Bottom::from(Reason::default()));
        let expected =
            op.interpret(positions, Default::default(), &Meter::new(Budget::default()), meaning);
        let symbolic = Terms::interpret(terms, op, positions, |_, &i| Ok(parameters[i])).unwrap();
        Case { symbolic, parameters, values, expected: term(terms, &expected.ok()) }
    };
    pairs.enumerate().map(case).collect()
}

/// Nothing, the kind of value with or without ⊥, and only whether it is an integer.
const KNOWLEDGE: [fn(Sorts) -> Sorts; 4] = [
    |_| Sorts::ANY,
    |sorts| kind(sorts) | Sorts::UNDEFINED,
    |sorts| if sorts.is_within(Sorts::NUMBER | Sorts::TRUTH) { kind(sorts) } else { Sorts::ANY },
    |sorts| if sorts == Sorts::INTEGER { sorts } else { Sorts::ANY },
];

fn kind(sorts: Sorts) -> Sorts {
    [Sorts::NUMBER, Sorts::TRUTH]
        .into_iter()
        .find(|&kind| sorts.is_within(kind))
        .unwrap_or(Sorts::ANY)
}

#[test]
fn each_operator_on_terms_is_the_references() {
    for (op, sorts) in OPERATORS.into_iter().flat_map(|op| KNOWLEDGE.map(|sorts| (op, sorts))) {
        let mut terms = Terms::default();
        terms.allow(u64::MAX);
        let cases = cases(&mut terms, op, sorts);
        let values: Vec<_> = cases.iter().flat_map(|case| case.values).collect();
        for Case { symbolic, expected, values: pair, .. } in cases {
            let operands = pair.map(|t| terms.node(t).clone());
            assert_eq!(
                terms.substitute(symbolic, &values).unwrap(),
                expected,
                "{op:?} on {operands:?}"
            );
            assert!(
                terms.sorts(expected).is_within(terms.sorts(symbolic)),
                "{op:?} on {operands:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs a solver"]
fn each_operator_in_smt_lib_is_the_references() {
    let timeout = std::time::Duration::from_secs(60);
    let solver = super::Solver::find(std::env::var("SOLVER").ok().as_deref(), timeout).unwrap();
    for (op, sorts) in OPERATORS.into_iter().flat_map(|op| KNOWLEDGE.map(|sorts| (op, sorts))) {
        let mut terms = Terms::default();
        let cases = cases(&mut terms, op, sorts);
        let mut session = Session::new(Some(&solver), &[], Domain::Any);
        let mut query = session.query(&terms, "the operator is right");
        let mut claims = Vec::new();
        for Case { symbolic, parameters, values, expected } in cases {
            let given = [0, 1].map(|i| query.equal(parameters[i], values[i]));
            given.iter().for_each(|fact| query.assume(fact));
            claims.push(query.equal(symbolic, expected));
        }
        assert_eq!(session.is_impossible(&query), Ok(false), "{op:?} has no model");
        query.deny(&format!("(and {})", claims.join(" ")));
        assert_eq!(session.is_impossible(&query), Ok(true), "{op:?} can have another result");
    }
}
