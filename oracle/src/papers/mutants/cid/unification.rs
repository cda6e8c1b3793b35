//! Broken unifiers, each in an otherwise sound machine.

use super::machine::run;
use crate::papers::mutants::Mutant;
use educt_semantics::language::Language::Cid;
use educt_transform::cid_machine::{Address, Atom, Cell, Primitives, Standard, Store, Waiting};
use rustc_hash::FxHashSet;

pub(super) const MUTANTS: &[Mutant] = &[
    Mutant {
        name: "unifier/any-lengths",
        description: "Arrays of different lengths unify, as far as the shorter goes",
        language: Cid,
        witness: "{x = array(1); x = array(2); in 0}",
        evaluate: run::<AnyLengths>,
    },
    Mutant {
        name: "unifier/last-element",
        description: "Unifying two arrays leaves out their last elements",
        language: Cid,
        witness: "{x = [a, 1]; y = [a, 2]; x = y; in 0}",
        evaluate: run::<SkipsLastElement>,
    },
    Mutant {
        name: "unifier/occurs-check",
        description: "Unifying two arrays fails if one is inside the other, as finite trees would",
        language: Cid,
        witness: "{x = [y]; y = [z]; x = y; in 0}",
        evaluate: run::<OccursCheck>,
    },
    Mutant {
        name: "unifier/no-link",
        description: "Two arrays are not linked before their elements, so cyclic ones never finish",
        language: Cid,
        witness: "{x = [x]; y = [y]; x = y; in 0}",
        evaluate: run::<LeavesArraysApart>,
    },
    Mutant {
        name: "unifier/lost-suspensions",
        description: "Aliasing two cells that are both waited on keeps only one suspension list",
        language: Cid,
        witness: "{a = x + 1; b = y + 1; x = y; y = 1; in a + b}",
        evaluate: run::<KeepsOneList>,
    },
    Mutant {
        name: "unifier/arrays-wake-nobody",
        description: "Binding a cell to an array does not wake what waits on it",
        language: Cid,
        witness: "{y = x[1]; x = [1]; in y}",
        evaluate: run::<ArraysWakeNobody>,
    },
    Mutant {
        name: "unifier/same-box",
        description: "Strings, fractions and big integers are compared by address",
        language: Cid,
        witness: "{x = 1 / 2; x = 2 / 4; in x}",
        evaluate: run::<ComparesBoxes>,
    },
];

struct AnyLengths;

impl Primitives for AnyLengths {
    fn merge(store: &mut Store, arrays: [Address; 2], [m, n]: [u32; 2]) -> bool {
        Standard::merge(store, arrays, [m.min(n); 2])
    }
}

struct SkipsLastElement;

impl Primitives for SkipsLastElement {
    fn merge(store: &mut Store, arrays: [Address; 2], lengths: [u32; 2]) -> bool {
        Standard::merge(store, arrays, lengths.map(|length| length - 1))
    }
}

struct OccursCheck;

impl Primitives for OccursCheck {
    fn merge(store: &mut Store, [a, b]: [Address; 2], lengths: [u32; 2]) -> bool {
        !contains(store, a, b) && !contains(store, b, a) && Standard::merge(store, [a, b], lengths)
    }
}

fn contains(store: &mut Store, outer: Address, inner: Address) -> bool {
    let (mut pending, mut seen) = (vec![outer], FxHashSet::default());
    while let Some(root) = pending.pop() {
        if let Cell::Array { length, .. } = store[root] {
            pending.extend((1..=length).map(|i| store.find(root + i)).filter(|&x| seen.insert(x)));
        }
    }
    seen.contains(&inner)
}

struct LeavesArraysApart;

impl Primitives for LeavesArraysApart {
    fn merge(store: &mut Store, [a, b]: [Address; 2], lengths: [u32; 2]) -> bool {
        let before = (store[a], store[b]);
        let consistent = Standard::merge(store, [a, b], lengths);
        (store[a], store[b]) = before;
        consistent
    }
}

struct KeepsOneList;

impl Primitives for KeepsOneList {
    fn alias(store: &mut Store, a: Address, b: Address) {
        if matches!(store[a], Cell::Unbound { waiting, .. } if waiting != Waiting::NONE) {
            store[b] = Cell::FRESH;
        }
        Standard::alias(store, a, b);
    }
}

struct ArraysWakeNobody;

impl Primitives for ArraysWakeNobody {
    fn bind(store: &mut Store, variable: Address, value: Cell) {
        match value {
            Cell::Link(_) => store[variable] = value,
            _ => Standard::bind(store, variable, value),
        }
    }
}

struct ComparesBoxes;

impl Primitives for ComparesBoxes {
    fn same(_: &Store, a: Atom, b: Atom) -> bool {
        a == b
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    #[test]
    fn the_ordinary_campaign_catches_a_broken_unifier_and_shrinks_it() {
        for broken in &super::MUTANTS[..2] {
            let catch = broken.hunt(1, Duration::from_secs(120)).expect(broken.name);
            assert!(catch.nodes <= 20, "{}", catch.program);
        }
    }
}
