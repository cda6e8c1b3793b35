//! Many subterms at once give way to constants, or to their own operands.

use crate::shrink::search::Search;
use crate::shrink::view::{Binder, Edit, Place, Seen, View, literal};
use educt_semantics::syntax::{Form, Term};

/// Two tries: without any code at all but the definitions' heads, for a fault that only counts
/// them; and without the code that the run never reaches.
pub(super) fn unreached(search: &mut Search<'_>, view: &View<'_>) {
    let seen = view.trace(search.fuel()).seen;
    let zero = |is_gone: bool| is_gone.then(|| Edit::Put(Term::constant(0)));
    let reached =
        || view.edited(0, &|i| zero(view.is_expression(i) && matches!(seen[i], Seen::Never)));
    search.first_cut(1, std::iter::once_with(|| ((), reached())));
    if view.nodes.iter().filter(|node| node.defines).count() >= 16 {
        let is_scope = |i| matches!(view.form(i), Form::Where | Form::Block);
        let hollow = view.edited(0, &|i| zero(view.is_expression(i) && !is_scope(i)));
        if search.measure().nodes > hollow.subterms().count() && search.adopt(hollow) {
            crate::shrink::prune(search);
        }
    }
}

/// Subterms that only ever have one value, which keeps the program's meaning.
pub(super) fn fold_steady(search: &mut Search<'_>, view: &View<'_>) {
    fold(search, view, |seen| matches!(seen, Seen::Never | Seen::Always(_)));
}

/// Subterms that have several values, or none.
pub(super) fn fold_varied(search: &mut Search<'_>, view: &View<'_>) {
    fold(search, view, |seen| matches!(seen, Seen::Stuck | Seen::Varied(_)));
}

fn fold(search: &mut Search<'_>, view: &View<'_>, is_chosen: fn(&Seen) -> bool) {
    let seen = view.trace(search.fuel()).seen;
    let is_site = |&i: &Place| {
        view.is_expression(i) && !matches!(view.form(i), Form::Const(_)) && is_chosen(&seen[i])
    };
    let sites: Vec<Place> = view.order.iter().copied().filter(is_site).collect();
    search.remove(sites.len(), |gone| {
        // A node goes only with all that it owns, so that a chunk spares what lies outside it.
        let mut stays = vec![false; view.nodes.len()];
        let mut goes = stays.clone();
        sites.iter().zip(gone).for_each(|(&i, &gone)| (goes[i], stays[i]) = (gone, !gone));
        view.order.iter().rev().for_each(|&i| stays[view.nodes[i].owner] |= stays[i]);
        view.edited(0, &|i| match seen[i].value() {
            _ if stays[i] || !goes[i] => None,
            Some(value) => literal(value, view.nodes[i].weight).map(Edit::Put),
            None => Some(Edit::Put(Term::constant(0))),
        })
    });
}

/// Takes links out of chains of operators, and levels out of nests.
pub(super) fn splice(search: &mut Search<'_>, view: &View<'_>) {
    let sites: Vec<_> = view.order.iter().filter_map(|&i| Some((i, heir(view, i)?))).collect();
    search.remove(sites.len(), |gone| {
        let mut heirs = vec![None; view.nodes.len()];
        sites.iter().zip(gone).for_each(|(&(i, heir), gone)| heirs[i] = gone.then_some(heir));
        view.edited(0, &|i| heirs[i].map(Edit::Hoist))
    });
}

/// The operand that owns the most, and so is the likeliest to hold the fault.
pub(super) fn heir(view: &View<'_>, place: Place) -> Option<Place> {
    let node = &view.nodes[place];
    if !view.is_expression(place) || matches!(node.term.form, Form::Where | Form::Block) {
        return None;
    }
    let rank = |&i: &Place| (view.nodes[i].weight, !matches!(view.form(i), Form::Const(_)));
    let operands = view.operands(place).filter(|&i| view.is_expression(i));
    let is_conditional = node.term.form == Form::Op(educt_semantics::op::Op::If);
    let heir = operands.skip(is_conditional.into()).max_by_key(rank)?;
    match node.binder {
        // Most of it is the function that it calls.
        Some(Binder::Definition(f))
            if view.nodes[f].owner == place && view.nodes[f].weight > view.nodes[heir].weight =>
        {
            None
        }
        _ => Some(heir),
    }
}
