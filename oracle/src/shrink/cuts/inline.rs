//! Many definitions at once move to where they are used, which shortens chains of them.

use crate::shrink::search::Search;
use crate::shrink::view::{Binder, Edit, Place, View};
use educt_semantics::syntax::{Form, Term};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

pub(super) fn definitions(search: &mut Search<'_>, view: &View<'_>) {
    let mut uses = vec![0; view.nodes.len()];
    for (i, node) in view.nodes.iter().enumerate() {
        match node.binder {
            Some(Binder::Definition(d)) if i == d + 1 && *view.form(d) == Form::Equation => {}
            // A function that is passed, or a variable that is constrained again, has to stay.
            Some(Binder::Definition(d)) if !view.is_expression(i) => uses[d] = usize::MAX,
            Some(Binder::Definition(d)) => uses[d] = uses[d].saturating_add(1),
            _ => {}
        }
    }
    let is_site = |&d: &Place| {
        let body = view.nodes[view.body(d)].term;
        let is_cheap = uses[d] == 1 || body.operands.is_empty();
        view.nodes[d].defines
            && (1..usize::MAX).contains(&uses[d])
            && is_cheap
            && body.form != Form::Block
    };
    let sites: Vec<Place> =
        view.order.iter().copied().filter(|&d| view.nodes[d].defines).filter(is_site).collect();
    search.remove(sites.len(), |gone| {
        let mut inlined = vec![false; view.nodes.len()];
        sites.iter().zip(gone).for_each(|(&d, &gone)| inlined[d] = gone);
        let room = Cell::new(4 * view.nodes.len());
        let inliner = Inliner { view, inlined, calls: RefCell::default(), room };
        let term = inliner.copy(0);
        if inliner.room.get() > 0 { term } else { view.nodes[0].term.clone() }
    });
}

struct Inliner<'v, 't> {
    view: &'v View<'t>,
    inlined: Vec<bool>,
    /// The use for which each definition is being copied.
    calls: RefCell<FxHashMap<Place, Place>>,
    /// The nodes still to be visited. An argument is copied for each use, which could double at every level.
    room: Cell<usize>,
}

impl Inliner<'_, '_> {
    fn copy(&self, place: Place) -> Term {
        self.view.edited(place, &|i| self.edit(i))
    }

    fn edit(&self, place: Place) -> Option<Edit> {
        self.room.set(self.room.get().saturating_sub(1));
        if self.inlined[place] || self.room.get() == 0 {
            return Some(Edit::Drop);
        }
        match self.view.nodes[place].binder? {
            Binder::Definition(d) if self.inlined[d] => {
                let outer = self.calls.borrow_mut().insert(d, place);
                let body = self.copy(self.view.body(d));
                self.restore(d, outer);
                Some(Edit::Put(body))
            }
            Binder::Formal(d, i) => {
                let call = *self.calls.borrow().get(&d)?;
                let argument = self.copy(self.view.operands(call).nth(i)?);
                Some(match (self.view.form(place), &argument.form) {
                    (Form::Call(_), Form::Name(f)) => Edit::Reform(Form::Call(f.clone())),
                    _ => Edit::Put(argument),
                })
            }
            Binder::Definition(_) => None,
        }
    }

    fn restore(&self, definition: Place, call: Option<Place>) {
        let mut calls = self.calls.borrow_mut();
        match call {
            Some(call) => calls.insert(definition, call),
            None => calls.remove(&definition),
        };
    }
}
