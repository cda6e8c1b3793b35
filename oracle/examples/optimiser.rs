//! An optimiser with a plausible bug, caught and then fixed.
//!
//! Run it with `cargo run --release --example optimiser`.

use educt::syntax::{Form, Op, Term};
use educt::{Campaign, Failure, Language, Pass, Program};

/// Applies a rewrite rule at every node, operands first.
struct Peephole(fn(Term) -> Term);

impl Peephole {
    fn rewrite(&self, term: &Term) -> Term {
        let operands: Vec<_> = term.operands.iter().map(|operand| self.rewrite(operand)).collect();
        (self.0)(Term::new(term.form.clone(), operands))
    }
}

impl Pass for Peephole {
    fn optimise(&self, program: &Program) -> Result<Program, Failure> {
        Ok(Program::from_syntax(self.rewrite(program.syntax()), program.language())?)
    }
}

/// `e * 0` is `0`. It looks like algebra, but `e` may be undefined.
fn times_zero(term: Term) -> Term {
    match (&term.form, term.operands.as_slice()) {
        (Form::Op(Op::Mul), [_, zero]) if *zero == Term::constant(0) => Term::constant(0),
        _ => term,
    }
}

/// The same, only where `e` is a number for certain.
fn number_times_zero(term: Term) -> Term {
    match term.operands.first().map(|e| &e.form) {
        Some(Form::Const(educt::Value::Number(_))) => times_zero(term),
        _ => term,
    }
}

fn campaign(rule: fn(Term) -> Term) -> Campaign {
    Campaign::new(Language::Fl).optimiser(Peephole(rule)).count(2000)
}

fn main() {
    let report = campaign(times_zero).max_findings(1).jobs(1).run();
    let finding = report.findings.first().expect("the bug is caught");
    println!("With the bug:\n{finding}");

    campaign(number_times_zero).assert();
    println!("With the fix, no program disagrees.");
}

#[test]
fn the_bug_is_caught_and_the_fix_passes() {
    main();
}
