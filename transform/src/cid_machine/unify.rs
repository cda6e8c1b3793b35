//! Unification of rational trees, with no occurs check (§4.2).

use super::store::{Address, Cell, Store};
use super::{Clash, Halt, Primitives, Rule};

/// Makes two cells one.
#[inline(always)]
pub(super) fn unify<P: Primitives>(store: &mut Store, a: Address, b: Address) -> Result<(), Halt> {
    unify_tops::<P>(store, a, b)?;
    if store.equations.is_empty() { Ok(()) } else { unify_elements::<P>(store) }
}

#[inline(never)]
fn unify_elements<P: Primitives>(store: &mut Store) -> Result<(), Halt> {
    while let Some((a, b)) = store.equations.pop() {
        unify_tops::<P>(store, a, b)?;
    }
    Ok(())
}

/// Unifies two cells but for their elements, which it leaves as equations.
#[inline(always)]
fn unify_tops<P: Primitives>(store: &mut Store, a: Address, b: Address) -> Result<(), Halt> {
    let (a, b) = (store.find(a), store.find(b));
    match (store[a], store[b]) {
        _ if a == b => {}
        (Cell::Unbound { .. }, Cell::Unbound { .. }) => P::alias(store, a, b),
        (Cell::Unbound { .. }, Cell::Array { .. }) => P::bind(store, a, Cell::Link(b)),
        (Cell::Array { .. }, Cell::Unbound { .. }) => P::bind(store, b, Cell::Link(a)),
        (first @ Cell::Array { length: m, .. }, second @ Cell::Array { length: n, .. }) => {
            store.meter.reserve(&mut store.equations, m.min(n) as usize)?;
            if !P::merge(store, [a, b], [m, n]) {
                return Err(clash(store, first, second));
            }
            store.fire(Rule::MergeArrays);
            store.meter.spend(n.into())?;
        }
        (atom, Cell::Unbound { .. } | Cell::Array { .. }) => unify_with_atom::<P>(store, b, atom)?,
        (_, atom) => unify_with_atom::<P>(store, a, atom)?,
    }
    Ok(())
}

/// Unifies a root with a constant.
#[inline(always)]
pub(super) fn unify_with_atom<P: Primitives>(
    store: &mut Store,
    root: Address,
    atom: Cell,
) -> Result<(), Halt> {
    match store[root] {
        Cell::Unbound { .. } => P::bind(store, root, atom),
        old => match old.as_atom().zip(atom.as_atom()) {
            Some((a, b)) if P::same(store, a, b) => store.fire(Rule::SameAtoms),
            _ => return Err(clash(store, old, atom)),
        },
    }
    Ok(())
}

#[cold]
fn clash(store: &mut Store, first: Cell, second: Cell) -> Halt {
    store.fire(Rule::Clash);
    Halt::Clash(Box::new(Clash { cells: [first, second], occasion: 0 }))
}
