//! Each law fails for a broken variant of what it is about.

use super::*;
use crate::Program;
use crate::generate::Choices;
use educt_semantics::chain::Approximant;
use educt_semantics::flo::{self, Expr, Operator};
use educt_semantics::il::Label;
use educt_semantics::iswum::denotational::meaning;
use educt_transform::educe::rewrite::{Rules, rewrite_with};
use educt_transform::translate::yaghi::compile;

/// Takes the first actual, and leaves one γ too many.
struct Careless;

impl Rules for Careless {
    fn actual<'e, E>(&self, _: u32, _: Label, x: &'e [E]) -> Option<&'e E> {
        x.first()
    }

    fn gammas(&self, r: u32) -> u32 {
        r + 1
    }
}

/// A Rule 0 that forgets every operand but the first.
fn over_the_first(theta: Operator, mut e: Expr) -> Expr {
    if let Expr::Op(_, x, _) = &mut e
        && let Some(first) = x.first_mut()
    {
        *first = theta.of(first.clone());
    }
    e
}

/// What a Dem whose tags lose their labels would see.
fn with_one_label(program: &flo::Program) -> flo::Program {
    let mut program = program.clone();
    let mut pending: Vec<_> = program.bodies.iter_mut().flatten().collect();
    while let Some(e) = pending.pop() {
        if let Expr::Intensional(Operator::Call { label, .. }, _) = e {
            *label = 0;
        }
        if let Expr::Op(_, x, _) | Expr::Intensional(_, x) = e {
            pending.extend(x.iter_mut());
        }
    }
    program
}

fn broken(name: &str) -> fn(&Program, &mut Choices<'_, '_>) -> HangFilter {
    match name {
        "1983-chain" => |p, _| {
            translation::chain(p, |source, wanted, meter| match wanted {
                Approximant::Finite(_) => meaning(source, wanted, meter).or(Ok(0.into())),
                Approximant::Limit => meaning(source, wanted, meter),
            })
        },
        "1983-fun0" => |p, _| translation::fun0(p, |source| Some(compile(source, |_| 0))),
        "1983-rule-0" => |p, choices| rules::distribution(p, choices, Defined, over_the_first),
        "1983-link" => {
            |_, choices| blists::link(choices, |a, alpha, j| BList::link(a, alpha, j.min(1)))
        }
        "1983-derived-rules" => |p, choices| rules::derived(p, choices, 1),
        "1983-reduction" => {
            |p, _| methods::finds_the_value(p, |p, meter| rewrite_with(p, &Careless, meter))
        }
        "1983-demands" => |p, _| {
            methods::finds_the_value(p, |p, meter| educe::<BListStore>(&with_one_label(p), meter))
        },
        "1983-rule-1" => |p, choices| rules::actual(p, choices, All, 0..=0, &Careless),
        "1983-rule-2" => |p, choices| rules::actual(p, choices, Defined, 1..=4, &Careless),
        "1983-rule-3" => |p, choices| rules::gamma(p, choices, 0..=0, &Careless),
        "1983-rule-4" => |p, choices| rules::gamma(p, choices, 1..=4, &Careless),
        // An input that is read in the world of its use, as if it were the same everywhere.
        "1983-theorem-7.2" => |p, _| {
            translation::theorem(p, |source, reference| {
                if source.inputs().any(|v| v == reference.var) { 0 } else { reference.distance() }
            })
        },
        _ => panic!("{name} has no broken variant"),
    }
}

#[test]
fn each_law_holds_and_fails_for_a_broken_variant() {
    for law in laws().into_iter().filter(|law| law.status == Status::Holds) {
        let record = law.run(0, 60);
        assert!(record.counterexample.is_none() && record.held >= 3, "{record:?}");
        let record = Law { check: broken(law.name), ..law }.run(0, 60);
        assert!(record.counterexample.is_some(), "{record:?}");
    }
}

#[test]
fn each_error_and_gap_has_a_counterexample() {
    for law in laws().into_iter().filter(|law| law.status != Status::Holds) {
        assert!(law.run(0, 60).counterexample.is_some(), "{}", law.name);
    }
}

#[test]
fn each_approximant_unfolds_the_definitions_once_more() {
    let program = Program::parse("F(1) where F(X) = G(X); G(Y) = Y; end", Iswum).unwrap();
    let at = |k| meaning(program.iswum().unwrap(), Approximant::Finite(k), &meter()).ok();
    assert_eq!([at(1), at(2)], [None, Some(1.into())]);
}
