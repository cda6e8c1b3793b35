//! The least program with a given operator. Shrinking can end at an operator in dead code, where the
//! subject only has to read it to fail, and then the dead code would seem to be part of the cause.

use crate::program::profile::spelling::operator;
use crate::{Language, Program};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use std::collections::BTreeSet;

/// For each operator of `program`, a smaller program that only applies it and has a value.
pub(in crate::campaign) fn probes(program: &Program) -> Vec<Program> {
    let operators: BTreeSet<Op> = program.syntax().subterms().filter_map(operator).collect();
    let probe = |op| {
        let item = match program.language() {
            Language::Iswum | Language::Cid => application(op),
            _ => Term::define("result", [], application(op)),
        };
        Program::closed(Term::new(Form::Program, [item]), program.language()).ok()
    };
    operators.into_iter().filter_map(probe).filter(|probe| probe.size() < program.size()).collect()
}

fn application(op: Op) -> Term {
    let ([zero, one], yes) = ([0, 1].map(Term::constant), Term::constant(true));
    let operands = match op {
        Op::If => vec![yes, zero.clone(), zero],
        Op::And | Op::Or => vec![yes.clone(), yes],
        Op::Not => vec![yes],
        Op::Neg | Op::List => vec![zero],
        Op::Hd | Op::Tl => vec![Term::op(Op::List, [zero])],
        Op::Cons => vec![zero, Term::op(Op::List, [])],
        _ => vec![zero, one],
    };
    Term::op(op, operands)
}
