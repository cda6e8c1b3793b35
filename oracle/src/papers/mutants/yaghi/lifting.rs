//! Faults in lambda lifting.

use super::{mutant, tree};
use crate::papers::mutants::Mutant;
use crate::{Answer, Failure, Program};
use educt_semantics::budget::Meter;
use educt_semantics::chain::Approximant;
use educt_semantics::fl::{self, Expr};
use educt_semantics::iswum;
use educt_semantics::names::Var;
use educt_semantics::outcome::Outcome;
use educt_transform::translate::yaghi::{Captures, Reference, compile, lift_with};

pub(super) fn mutants() -> Vec<Mutant> {
    vec![
        mutant(
            "lifting/one-round",
            "needs are passed from callee to caller once, not until nothing changes",
            "E(5) where E(W) = F(1) where F(X) = G(2); G(Y) = H(3); H(Z) = W; end; end",
            |p, meter| {
                let references = references(tree(p)?);
                let used_by =
                    |f| references.iter().filter(move |r| r.within.is_some_and(|d| d.f == f));
                let mentions = |f, x| used_by(f).any(|r| r.var == x);
                capturing(p, meter, |f, x| mentions(f, x) || used_by(f).any(|r| mentions(r.var, x)))
            },
        ),
        mutant(
            "lifting/parent-only",
            "a function captures the formals of the two functions around it, and of none further out",
            "E(5) where E(W) = F(1) where F(X) = G(2) where G(Y) = H(3) where H(Z) = W; end; end; end; end",
            |p, meter| {
                let references = references(tree(p)?);
                let level = |v| references.iter().find(|r| r.var == v).map_or(0, |r| r.bound);
                capturing(p, meter, |f, x| level(f) < level(x) + 2)
            },
        ),
        mutant(
            "lifting/order-of-extras",
            "a definition lists its extra formals in the opposite order to its callers",
            "F(5, 3) where F(X, Y) = H(1) where H(C) = X - Y; end; end",
            |p, meter| {
                // The extra formals are the variables that come after `result` and the source's.
                let last = tree(p)?.names().len();
                edited(p, meter, |d, _| {
                    let own = d.formals.partition_point(|x| x.index() <= last);
                    d.formals[own..].reverse();
                })
            },
        ),
        mutant(
            "lifting/name-capture",
            "an extra formal is hidden by a formal of the same name",
            "F(5) where F(X) = H(1) where H(X) = G(X); G(Y) = X; end; end",
            |p, meter| {
                edited(p, meter, |d, lifted| {
                    let meant =
                        |v| d.formals.iter().copied().find(|&x| lifted.name(x) == lifted.name(v));
                    rename(&mut d.body, &|v| {
                        meant(v).filter(|_| d.formals.contains(&v)).unwrap_or(v)
                    });
                })
            },
        ),
    ]
}

fn references(source: &iswum::Program) -> Vec<Reference<'_>> {
    let mut references = Vec::new();
    compile(source, |reference| {
        references.push(reference);
        0
    });
    references
}

fn run(lifted: &fl::Program, meter: &Meter) -> Answer {
    Ok(Outcome::of(fl::denotational::meaning(lifted, Approximant::Limit, meter), meter))
}

/// Lifts with only those captures of a formal by a definition that `kept` allows.
fn capturing(program: &Program, meter: &Meter, kept: impl Fn(Var, Var) -> bool) -> Answer {
    let source = tree(program)?;
    let mut captures =
        Captures::of(source, &Default::default()).map_err(|why| Failure::Crash(why.message))?;
    for (f, captured) in source.names().vars().zip(&mut captures.0) {
        captured.retain(|&x| kept(f, x));
    }
    run(&lift_with(source, &captures).target, meter)
}

fn edited(
    program: &Program,
    meter: &Meter,
    edit: impl Fn(&mut fl::Definition, &fl::Program),
) -> Answer {
    let lifted = program.fl().ok_or_else(|| crate::evaluate::builtin::unsupported(program))?;
    let mut definitions = lifted.definitions().to_vec();
    definitions.iter_mut().for_each(|d| edit(d, lifted));
    run(&fl::Program::new(lifted.signature().clone(), definitions, lifted.result()), meter)
}

fn rename(e: &mut Expr, renamed: &impl Fn(Var) -> Var) {
    match e {
        Expr::Var(v) => *v = renamed(*v),
        Expr::Const(_) => {}
        Expr::Op(_, operands, _) | Expr::Call(_, operands) => {
            operands.iter_mut().for_each(|operand| rename(operand, renamed));
        }
    }
}
