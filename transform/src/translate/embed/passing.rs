//! Which arguments Cid may evaluate at the call, as it would by itself.

use super::globals::constant;
use super::parts;
use educt_semantics::fl::{Expr, Program};
use educt_semantics::il::Binding;
use educt_semantics::names::Var;
use educt_semantics::op::Op;
use recursive::recursive;

/// What a formal receives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// The value of its argument.
    Value,
    /// `[demanded, value]`, where the value is computed once `demanded` is bound to `true`.
    Promise,
}

/// The mode of each formal of a first-order program, by [`Var::index`].
#[derive(Clone, Debug)]
pub struct Passing(pub Vec<Mode>);

/// A set of positions among one function's formals. Those past the 64th are never in it.
type Positions = u64;

fn only(position: usize) -> Positions {
    if position < Positions::BITS as usize { 1 << position } else { 0 }
}

impl Passing {
    /// A formal takes a value if its function is ⊥ without it, or if no argument for it takes any work.
    pub fn of(program: &Program) -> Self {
        let definitions = program.definitions();
        let strict = strict_formals(program);
        let mut modes = vec![Mode::Value; program.signature().names.len()];
        // For each formal, the formals that it is passed to and that may not need it.
        let mut passed_to = vec![Vec::new(); modes.len()];
        let mut delayed = Vec::new();
        for (callee, arguments) in definitions.iter().flat_map(|d| calls(program, &d.body)) {
            for (i, (&x, e)) in definitions[callee].formals.iter().zip(arguments).enumerate() {
                match e {
                    _ if strict[callee] & only(i) != 0 => {}
                    Expr::Const(_) => {}
                    Expr::Var(g) if constant(program, *g).is_some() => {}
                    Expr::Var(y) if !matches!(program.binding(*y), Binding::Defined(_)) => {
                        passed_to[y.index()].push(x);
                    }
                    _ => delayed.push(x),
                }
            }
        }
        while let Some(x) = delayed.pop() {
            modes[x.index()] = Mode::Promise;
            delayed.append(&mut passed_to[x.index()]);
        }
        Self(modes)
    }

    pub(super) fn mode(&self, formal: Var) -> Mode {
        self.0[formal.index()]
    }
}

/// Each call in `body`: the index of the callee's definition, and the arguments.
pub(super) fn calls<'p>(
    program: &'p Program,
    body: &'p Expr,
) -> impl Iterator<Item = (usize, &'p [Expr])> {
    parts(body).filter_map(|e| match e {
        Expr::Call(f, arguments) if let Binding::Defined(index) = program.binding(*f) => {
            Some((index, arguments.as_slice()))
        }
        _ => None,
    })
}

/// For each definition, the definitions that call it.
pub(super) fn callers(program: &Program) -> Vec<Vec<usize>> {
    let mut callers = vec![Vec::new(); program.definitions().len()];
    for (caller, d) in program.definitions().iter().enumerate() {
        for (callee, _) in calls(program, &d.body) {
            if callers[callee].last() != Some(&caller) {
                callers[callee].push(caller);
            }
        }
    }
    callers
}

/// For each definition, the formals without which it is ⊥: a greatest fixpoint, since ⊥ needs them all.
fn strict_formals(program: &Program) -> Vec<Positions> {
    let (definitions, callers) = (program.definitions(), callers(program));
    let mut strict = vec![Positions::MAX; definitions.len()];
    let mut pending: std::collections::VecDeque<_> = (0..definitions.len()).collect();
    let mut is_pending = vec![true; definitions.len()];
    while let Some(index) = pending.pop_front() {
        is_pending[index] = false;
        let needed = needs(program, &strict, &definitions[index].body);
        if std::mem::replace(&mut strict[index], needed) != needed {
            let stale = |caller: &&usize| !std::mem::replace(&mut is_pending[**caller], true);
            pending.extend(callers[index].iter().filter(stale));
        }
    }
    strict
}

/// The formals without which `e` is ⊥.
#[recursive]
fn needs(program: &Program, strict: &[Positions], e: &Expr) -> Positions {
    let needs = |e| needs(program, strict, e);
    match e {
        Expr::Var(x) if let Binding::Formal(position) = program.binding(*x) => only(position),
        Expr::Op(op, operands, _) => match (op, operands.as_slice()) {
            (Op::If, [a, b, c]) => needs(a) | (needs(b) & needs(c)),
            (Op::And | Op::Or, [a, _]) => needs(a),
            _ => operands.iter().map(needs).fold(0, |all, more| all | more),
        },
        Expr::Call(f, arguments) if let Binding::Defined(callee) = program.binding(*f) => {
            let used = arguments.iter().enumerate().filter(|(i, _)| strict[callee] & only(*i) != 0);
            used.fold(0, |all, (_, e)| all | needs(e))
        }
        _ => 0,
    }
}
