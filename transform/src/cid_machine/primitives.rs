//! The steps that the machine is built from.

use super::Rule;
use super::store::{Address, Atom, Call, Cell, Store, Waiting};
use educt_semantics::op::Op;

/// The machine's steps, each of which a variant of the machine can replace. Addresses are roots.
pub trait Primitives {
    /// Whether unreachable cells are reclaimed.
    const COLLECTS: bool = true;

    /// The call to begin next. Work between calls always ends (Lemma 2), so to be fair it is enough to
    /// take the oldest at bounded intervals. Otherwise the newest goes first, which holds less memory.
    /// The interval starts at 1, so that a short run finds a clash as early as Figure 2 would.
    #[inline]
    fn next_call(store: &mut Store) -> Option<Call> {
        const LONGEST_INTERVAL: u64 = 255;
        if store.until_oldest > 0 {
            store.until_oldest -= 1;
            return store.calls.pop_back();
        }
        store.until_oldest = LONGEST_INTERVAL.min(store.begun / 256);
        store.calls.pop_front()
    }

    /// Makes two unbound cells one.
    #[inline]
    fn alias(store: &mut Store, a: Address, b: Address) {
        store.fire(Rule::Alias);
        let (root, absorbed) = union(store, a, b);
        if let (Cell::Unbound { rank, waiting: first }, Cell::Unbound { waiting: second, .. }) =
            (store[root], absorbed)
        {
            if first != Waiting::NONE && second != Waiting::NONE {
                store.fire(Rule::Concatenate);
            }
            store[root] = Cell::Unbound { rank, waiting: store.concatenate(first, second) };
        }
    }

    /// Gives an unbound cell a constant, or a link to an array.
    #[inline(always)]
    fn bind(store: &mut Store, variable: Address, value: Cell) {
        store.fire(if let Cell::Link(_) = value { Rule::BindArray } else { Rule::BindAtom });
        if let Cell::Unbound { waiting, .. } = store[variable]
            && waiting != Waiting::NONE
        {
            store.wake(waiting);
        }
        store[variable] = value;
    }

    /// Whether two constants are equal.
    #[inline]
    fn same(store: &Store, a: Atom, b: Atom) -> bool {
        a == b || matches!(a, Atom::Boxed(_)) && store.value(a) == store.value(b)
    }

    /// Makes two arrays of these lengths one and adds the equations between their elements, unless they
    /// clash. Linking them first is what ends the unification of cyclic arrays.
    fn merge(store: &mut Store, [a, b]: [Address; 2], [m, n]: [u32; 2]) -> bool {
        if m == n {
            union(store, a, b);
            store.equations.extend((1..=n).map(|i| (a + i, b + i)));
        }
        m == n
    }

    /// The cell that is `array[index]`, if there is one.
    #[inline]
    fn element(_store: &mut Store, array: Address, length: u32, index: i64) -> Option<Address> {
        (1..=length.into()).contains(&index).then(|| array + index as u32)
    }

    /// An operator on machine integers. `None` leaves it to the general operators.
    #[inline]
    fn operate(op: Op, a: i64, b: i64) -> Option<Atom> {
        let truth = |truth| Some(Atom::Truth(truth));
        match op {
            Op::Add => a.checked_add(b).map(Atom::Integer),
            Op::Sub => a.checked_sub(b).map(Atom::Integer),
            Op::Mul => a.checked_mul(b).map(Atom::Integer),
            // With a positive divisor, Euclid's division rounds down.
            Op::Div if b > 0 => Some(Atom::Integer(a.div_euclid(b))),
            Op::Mod if b > 0 => Some(Atom::Integer(a.rem_euclid(b))),
            Op::Eq => truth(a == b),
            Op::Ne => truth(a != b),
            Op::Lt => truth(a < b),
            Op::Le => truth(a <= b),
            Op::Gt => truth(a > b),
            Op::Ge => truth(a >= b),
            _ => None,
        }
    }

    /// The cells from which a collection finds all that can still matter, besides the result.
    fn roots(store: &Store) -> Vec<Address> {
        store.calls.iter().flat_map(|call| [call.argument, call.result]).collect()
    }
}

/// The machine as it is meant to be.
pub struct Standard;

impl Primitives for Standard {}

/// Union by rank, the older cell winning a tie. It gives the root, and what the other cell held.
#[inline]
fn union(store: &mut Store, a: Address, b: Address) -> (Address, Cell) {
    let rank = |address| match store[address] {
        Cell::Unbound { rank, .. } | Cell::Array { rank, .. } => rank,
        _ => 0,
    };
    let tie = rank(a) == rank(b);
    let (root, child) = if (rank(a), b) > (rank(b), a) { (a, b) } else { (b, a) };
    if let Cell::Unbound { rank, .. } | Cell::Array { rank, .. } = &mut store[root] {
        *rank = rank.saturating_add(tie.into());
    }
    (root, std::mem::replace(&mut store[child], Cell::Link(root)))
}
