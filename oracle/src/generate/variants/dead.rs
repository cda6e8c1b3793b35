//! Equivalence modulo inputs (Le, Afshari and Su 2014): code that the run never reaches may be
//! anything, but a compiler cannot know that.

use super::{Choices, home, neighbour};
use crate::shrink::view::{Edit, Place, Seen, View};
use crate::{Budget, Language, Meter, Outcome, Program};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use rustc_hash::FxHashMap;

/// How many places the reference is asked about one by one.
const PROBES: usize = 32;

/// The largest expressions that the run never evaluates. The trace proposes them, and the reference
/// confirms them: the program keeps its value with a fault in their place.
pub(super) fn places(program: &Program, outcome: &Outcome, fuel: u64) -> Vec<Place> {
    let (Outcome::Value(_), view) = (outcome, View::of(program.syntax())) else {
        return Vec::new();
    };
    let seen = view.trace(fuel).seen;
    let (mut places, mut next) = (Vec::new(), 0);
    while next < view.nodes.len() {
        let is_dead = view.is_expression(next) && matches!(seen[next], Seen::Never);
        places.extend(is_dead.then_some(next));
        next = if is_dead { view.nodes[next].end } else { next + 1 };
    }
    let are_dead = |places: &[Place]| {
        let mined = Program::closed(mined(&view, places, program.language()), program.language());
        let meter = Meter::new(Budget::default().with_fuel(fuel));
        mined.is_ok_and(|mined| mined.meaning(&meter).agrees_with(outcome))
    };
    if !are_dead(&places) {
        places.truncate(PROBES);
        places.retain(|&place| are_dead(&[place]));
    }
    places
}

/// The program with something at each of `places` that would spoil any run that reached it.
fn mined(view: &View<'_>, places: &[Place], language: Language) -> Term {
    let [zero, one] = [0, 1].map(Term::constant);
    // Cid goes on past what is stuck, but not past a clash.
    let clash = super::equivalent::fresh(view, "clash");
    let mine = match language {
        Language::Cid => Term::call(clash.clone(), [zero.clone()]),
        _ => Term::op(Op::Not, [zero.clone()]),
    };
    let mut program =
        view.edited(0, &|i| places.binary_search(&i).ok().map(|_| Edit::Put(mine.clone())));
    if language == Language::Cid {
        let body =
            Term::new(Form::Block, [Term::new(Form::Equation, [Term::name("x"), one]), zero]);
        program.operands.insert(0, Term::define(clash, ["x".into()], body));
    }
    program
}

/// The program with other code at some of the `dead` places.
pub(super) fn rewritten(
    view: &View<'_>,
    dead: &[Place],
    language: Language,
    choices: &mut Choices<'_, '_>,
) -> Option<Term> {
    let mut edits = FxHashMap::default();
    for _ in 0..choices.between(1, dead.len().min(6)) {
        let whole = choices.pick_from(dead.iter().copied())?;
        let inside = (whole..view.nodes[whole].end).filter(|&i| view.is_expression(i));
        let place = if choices.chance(1, 2) { choices.pick_from(inside)? } else { whole };
        edits.insert(place, Edit::Put(other_code(view, place, language, choices)?));
    }
    Some(view.edited(0, &|i| edits.get(&i).cloned()))
}

fn other_code(
    view: &View<'_>,
    place: Place,
    language: Language,
    choices: &mut Choices<'_, '_>,
) -> Option<Term> {
    let old = view.nodes[place].term.clone();
    let constant = Term::constant(choices.pick(&[0, 1, -1, 2, 255, 1 << 31]));
    // Where a name of Cid is mentioned decides whether the turns of a loop share it.
    let loops = |t: &Term| matches!(t.form, Form::For(_));
    if language == Language::Cid && view.nodes[home(view, place)].term.subterms().any(loops) {
        return Some(Term::op(choices.pick(&[Op::Add, Op::Mul, Op::Div]), [old, constant]));
    }
    let mut other = || neighbour(view, place, choices, |_| true);
    let (a, b) = (other()?, other()?);
    Some(match choices.below(6) {
        0 => constant,
        1 => a,
        2 => Term::op(Op::Div, [old, Term::constant(0)]),
        3 => Term::op(Op::If, [Term::op(Op::Eq, [a.clone(), a]), old, b]),
        4 => Term::op(Op::If, [Term::op(Op::Lt, [a, constant]), b, old]),
        _ => Term::op(choices.pick(&[Op::Add, Op::Sub, Op::Mul, Op::Mod]), [a, old]),
    })
}
