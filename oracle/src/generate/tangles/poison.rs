//! Puts ⊥ in arguments and locals that a run never needs. The program keeps its value, unless an
//! implementation takes one of them to be needed.

use crate::generate::Choices;
use crate::generate::ground::binary;
use crate::shrink::view::{Edit, Seen, View};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;

/// A tangle's run is far shorter.
const FUEL: u64 = 20_000;

/// What has `spared` nodes or more stays, since it may hold what the program stretches.
pub(super) fn poisoned(program: &Term, spared: usize, choices: &mut Choices<'_, '_>) -> Term {
    let view = View::of(program);
    let seen = view.trace(FUEL).seen;
    let is_reached = |place: usize| !matches!(seen[place], Seen::Never);
    let is_poisoned = |place: usize| {
        let parent = view.nodes[place].parent;
        let share = match view.form(parent) {
            _ if view.nodes[place].end - place >= spared => 0,
            // A name may be a function's. What it stands for is poisoned in its stead.
            _ if is_reached(place) || matches!(view.form(place), Form::Name(_)) => 0,
            Form::Call(_) if is_reached(parent) => 3,
            Form::Define(head) if head.formals.is_empty() => 1,
            _ => 0,
        };
        choices.chance(share, 4)
    };
    let marks: Vec<bool> = (0..view.nodes.len()).map(is_poisoned).collect();
    view.edited(0, &|place| marks[place].then(|| Edit::Put(bottom(view.nodes[place].term))))
}

/// ⊥, of the sort of `term`.
fn bottom(term: &Term) -> Term {
    let number = binary(Op::Div, Term::constant(1), Term::constant(0));
    match term.form {
        Form::Const(Value::Bool(_))
        | Form::Op(Op::Not | Op::And | Op::Or | Op::Eq | Op::Lt | Op::Ge) => {
            binary(Op::Lt, number, Term::constant(0))
        }
        _ => number,
    }
}
