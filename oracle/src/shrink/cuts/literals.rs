//! Plainer constants, and the least numbers that fail.

use crate::shrink::measure::{magnitude, weight};
use crate::shrink::search::Search;
use crate::shrink::view::{Edit, Place, View};
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::{Number, Value};
use rustc_hash::FxHashMap;

/// How many numbers, or groups of them, are searched in one go.
const SEARCHES: usize = 8;

pub(super) fn to_zero(search: &mut Search<'_>, view: &View<'_>) {
    replace(search, view, |_| Some(0.into()));
}

pub(super) fn to_one(search: &mut Search<'_>, view: &View<'_>) {
    replace(search, view, |_| Some(1.into()));
}

/// Strings whose length is all that matters.
pub(super) fn letters(search: &mut Search<'_>, view: &View<'_>) {
    replace(search, view, |value| match value {
        Value::Str(text) => Some("a".repeat(text.chars().count()).as_str().into()),
        _ => None,
    });
}

fn replace(search: &mut Search<'_>, view: &View<'_>, plainer: fn(&Value) -> Option<Value>) {
    let site = |&i: &Place| {
        let old @ Form::Const(value) = view.form(i) else { return None };
        let new = Form::Const(plainer(value)?);
        (weight(&new) < weight(old)).then_some((i, new))
    };
    let sites: Vec<(Place, Form)> = view.order.iter().filter_map(site).collect();
    search.remove(sites.len(), |gone| {
        let mut forms = vec![None; view.nodes.len()];
        sites.iter().zip(gone).for_each(|((i, new), gone)| forms[*i] = gone.then_some(new));
        view.edited(0, &|i| forms[i].cloned().map(Edit::Reform))
    });
}

/// The largest integers first. Those that are equal, or nearly, fall together and then each alone:
/// they may be a length and an index, or the two sides of a near miss.
pub(super) fn numbers(search: &mut Search<'_>, view: &View<'_>) {
    let integer = |i| match view.form(i) {
        Form::Const(Value::Number(n)) if n.is_integer() && n.bits() > 1 => Some((magnitude(n), i)),
        _ => None,
    };
    let mut integers: Vec<(Number, Place)> = (0..view.nodes.len()).filter_map(integer).collect();
    integers.sort_by(|a, b| b.cmp(a));
    let near =
        integers.chunk_by(|(a, _), (b, _)| a - b <= (if a.bits() > 3 { 2 } else { 0 }).into());
    let together = near.filter(|group| group.len() > 1).take(SEARCHES);
    let mut sizes: FxHashMap<Place, Number> =
        integers.iter().map(|(n, i)| (*i, n.clone())).collect();
    for group in together.chain(integers.chunks(1).take(SEARCHES)) {
        let Some(least) = group.iter().map(|(_, i)| sizes[i].clone()).min() else { continue };
        let lowered = |to: &Number| {
            let mut sizes = sizes.clone();
            group.iter().for_each(|(_, i)| _ = sizes.insert(*i, &(&sizes[i] - &least) + to));
            sizes
        };
        let found = search.least(least.clone(), |to| with_sizes(view, &lowered(to)));
        sizes = lowered(&found);
    }
}

fn with_sizes(view: &View<'_>, sizes: &FxHashMap<Place, Number>) -> Term {
    view.edited(0, &|i| {
        let (Form::Const(Value::Number(old)), size) = (view.form(i), sizes.get(&i)?) else {
            return None;
        };
        Some(Edit::Put(Term::constant(if old.is_negative() { -size } else { size.clone() })))
    })
}
