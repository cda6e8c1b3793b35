//! A subterm alone, with the values that it was given in place of its context.

use crate::shrink::search::Search;
use crate::shrink::view::{Binder, Edit, Place, Seen, Trace, View, literal};
use educt_semantics::syntax::{Form, Term};
use rustc_hash::FxHashSet;

/// How many subterms in a row may prove innocent.
const QUERIES: usize = 4;

/// Shapiro's divide and query (1983): it asks about the subterm that owns half of the suspect nodes.
pub(super) fn subterm_alone(search: &mut Search<'_>, view: &View<'_>) {
    let mut shrunk = query(search, view);
    while shrunk && !search.is_stopped() {
        shrunk = query(search, &View::of(search.best().syntax()));
    }
}

fn query(search: &mut Search<'_>, view: &View<'_>) -> bool {
    let trace = view.trace(search.fuel());
    let mut suspects: Vec<usize> = view.nodes.iter().map(|node| node.weight).collect();
    let halves = std::iter::from_fn(|| {
        let is_open = |&i: &Place| {
            suspects[i] > 0 && view.is_expression(i) && !view.nodes[i].term.operands.is_empty()
        };
        let places = view.order.iter().copied().filter(is_open);
        let place = places.min_by_key(|&i| (2 * suspects[i]).abs_diff(suspects[0]))?;
        let (cleared, mut above) = (suspects[place], place);
        let owned = view.order.iter().skip_while(|&&i| i != place).take(view.nodes[place].weight);
        owned.for_each(|&i| suspects[i] = 0);
        while above > 0 {
            above = view.nodes[above].owner;
            suspects[above] -= cleared;
        }
        Some(place)
    });
    search.first_cut(QUERIES, halves.map(|place| ((), alone(view, &trace, place)))).is_some()
}

/// The program whose result is the subterm at `place`, inside the scopes that were around it.
fn alone(view: &View<'_>, trace: &Trace, place: Place) -> Term {
    let parent = |&i: &Place| (i > 0).then(|| view.nodes[i].parent);
    let around: Vec<Place> = std::iter::successors(parent(&place), parent).collect();
    let left: FxHashSet<Place> = around.iter().copied().collect();
    let close = |i: Place| match view.nodes[i].binder {
        Some(Binder::Formal(scope, _)) if left.contains(&scope) => Some(stand_in(view, trace, i)),
        _ => None,
    };
    // A definition on the way there keeps its own formals.
    let item =
        |i| if left.contains(&i) { view.nodes[i].term.clone() } else { view.edited(i, &close) };
    let mut term = view.edited(place, &close);
    for scope in around {
        match view.form(scope) {
            Form::Where => {
                let definitions = view.operands(scope).skip(1).map(item);
                term = Term::new(
                    Form::Where,
                    [term].into_iter().chain(definitions).collect::<Vec<_>>(),
                );
            }
            Form::Block => {
                let statements = view.operands(scope).filter(|&i| !view.is_expression(i));
                let statements = statements.map(|i| view.edited(i, &close));
                term = Term::new(Form::Block, statements.chain([term]).collect::<Vec<_>>());
            }
            _ => {}
        }
    }
    let main = view.main().map(|main| if view.nodes[main].defines { main + 1 } else { main });
    view.edited(0, &|i| (Some(i) == main).then(|| Edit::Put(term.clone())))
}

/// What takes the place of a use of a formal that is gone: the value or the function that it had.
pub(super) fn stand_in(view: &View<'_>, trace: &Trace, place: Place) -> Edit {
    let name = |f: Place| Some(view.nodes[f].term.as_definition()?.0.name.text.clone());
    let function = match (&trace.seen[place], trace.callees.get(&place)) {
        (_, Some(&f)) | (&Seen::Function(f), _) => name(f),
        _ => None,
    };
    let value = || literal(trace.seen[place].value()?, view.nodes.len());
    match function {
        Some(f) => Edit::Reform(Form::Call(f)),
        None => Edit::Put(value().unwrap_or_else(|| Term::constant(0))),
    }
}
