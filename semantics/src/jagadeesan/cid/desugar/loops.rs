//! Loops as tail recursion (§3). `for i from a to b do S od` becomes `loop([a, b, X…])`, where `X…`
//! are the variables that `S` shares with the rest of its body:
//!
//! ```text
//! def loop(p) = if p[1] > p[2] then 0 else turn(p)
//! def turn(p) = {p = [i, last, X…]; S; next = i + 1; in loop([next, last, X…])}
//! ```

use super::scope::Scope;
use super::{Desugarer, apply};
use crate::cid::{Body, Expr, Func, Function, Kind};
use crate::diagnostic::{Checked, Origin};
use crate::names::Name;
use crate::op::Op;
use crate::syntax::{Form, Term};
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};

/// For each name, how many parts of one scope mention it. The body of a loop is one part.
#[derive(Default)]
pub(super) struct Sharing<'t>(FxHashMap<&'t Name, usize>);

impl<'t> Sharing<'t> {
    /// Counts the statements and result `parts`, and the names that come from `outside`.
    pub fn new(parts: &'t [Term], outside: impl FnOnce() -> Vec<&'t Name>) -> Self {
        let mut counts = FxHashMap::default();
        if parts.iter().any(|part| matches!(part.form, Form::For(_))) {
            let mut names = outside();
            for part in parts {
                mention(part, &mut names);
            }
            names.into_iter().for_each(|name| *counts.entry(name).or_default() += 1);
        }
        Self(counts)
    }

    /// The names in a loop that are mentioned outside it too. The others are fresh on each turn.
    fn shared(&self, index: &Name, body: &'t [Term]) -> Vec<&'t Name> {
        let mut names = names_in_loop(index, body);
        names.retain(|name| self.0[name] > 1);
        names
    }
}

#[recursive]
fn mention<'t>(term: &'t Term, names: &mut Vec<&'t Name>) {
    match (&term.form, term.operands.as_slice()) {
        (Form::Name(name), _) => names.push(name),
        (Form::For(index), [from, to, body @ ..]) => {
            mention(from, names);
            mention(to, names);
            names.extend(names_in_loop(index, body));
        }
        (_, operands) => operands.iter().for_each(|operand| mention(operand, names)),
    }
}

/// Each name in a loop's body but its index, once.
fn names_in_loop<'t>(index: &Name, body: &'t [Term]) -> Vec<&'t Name> {
    let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
    body.iter().for_each(|statement| mention(statement, &mut names));
    names.retain(|&name| name != index && seen.insert(name));
    names
}

impl<'t> Desugarer<'_, 't> {
    /// The call that runs a loop.
    pub(super) fn for_loop(
        &mut self,
        scope: &mut Scope<'t>,
        index: &'t Name,
        bounds: [Expr; 2],
        body: &'t [Term],
        sharing: &Sharing<'t>,
        origin: Origin,
    ) -> Checked<Expr> {
        let (test, turn) = (self.declare("loop"), self.declare("turn"));
        let shared = sharing.shared(index, body);
        self.pass(shared.len(), origin)?;

        let mut inner = Scope::of_function();
        let mut state = vec![inner.variable(index), inner.fresh("_last")];
        state.extend(shared.iter().map(|x| inner.variable(x)));
        inner.receive(&state, origin);
        let sharing = Sharing::new(body, || inner.mentioned());
        self.statements(&mut inner, body, &sharing)?;
        state[0] = inner.identify(with_one(Op::Add, Kind::Var(state[0]).into()));
        self.functions[turn.index()].body = inner.finish(apply(test, &state, origin));
        self.functions[test.index()].body = test_before(turn);

        let mut state = bounds.map(|bound| scope.identify(integer(bound))).to_vec();
        state.extend(shared.iter().map(|x| scope.variable(x)));
        Ok(apply(test, &state, origin))
    }
}

/// `if p[1] > p[2] then 0 else turn(p)`
fn test_before(turn: Func) -> Body {
    let p = || Expr::from(Kind::Var(Function::FORMAL));
    let at = |i: i64| Kind::Select([p(), Kind::Const(i.into()).into()].into()).into();
    let done = Kind::Op(Op::Gt, [at(1), at(2)].into()).into();
    let result = Kind::Cond([done, Expr::default(), Kind::Apply(turn, p().into()).into()].into());
    Scope::of_function().finish(result.into())
}

/// `e` if it is an integer, and stuck otherwise.
fn integer(e: Expr) -> Expr {
    match &e.kind {
        Kind::Const(c) if c.as_i64().is_some() => e,
        _ => with_one(Op::Div, e),
    }
}

fn with_one(op: Op, e: Expr) -> Expr {
    Expr { origin: e.origin, kind: Kind::Op(op, [e, Kind::Const(1.into()).into()].into()) }
}
