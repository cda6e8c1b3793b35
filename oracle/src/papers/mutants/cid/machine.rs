//! Faults in the machine's scheduler, instructions and collector.

use crate::evaluate::builtin::unsupported;
use crate::papers::mutants::Mutant;
use crate::{Answer, Program};
use educt_semantics::budget::Meter;
use educt_semantics::language::Language::Cid;
use educt_semantics::op::Op;
use educt_transform::cid_machine::{self, Address, Atom, Call, Cell, Primitives, Standard, Store};

pub(super) const MUTANTS: &[Mutant] = &[
    Mutant {
        name: "cid-machine/unfair",
        description: "The newest call always goes first, so an endless loop hides an error beside it",
        language: Cid,
        witness: "def spin(n) = spin(n); def two(x) = {x = 2}; {spin(0); two(1); in 0}",
        evaluate: run::<NewestFirst>,
    },
    Mutant {
        name: "cid-machine/stops-at-result",
        description: "The run ends as soon as the result is a constant, and misses a later clash",
        language: Cid,
        witness: "def two(x) = {x = 2}; {two(1); in 0}",
        evaluate: run::<StopsAtResult>,
    },
    Mutant {
        name: "cid-machine/selection-copies",
        description: "Selecting an element that is an array copies it, so stores into it are lost",
        language: Cid,
        witness: "{x = [array(1)]; x[1][1] = 5; in x}",
        evaluate: run::<CopiesInnerArrays>,
    },
    Mutant {
        name: "cid-machine/index-zero",
        description: "The bounds check lets index 0 through, which reads the array's own header",
        language: Cid,
        witness: "[7][0]",
        evaluate: run::<AllowsIndexZero>,
    },
    Mutant {
        name: "cid-machine/wrapping",
        description: "Addition and subtraction wrap at 64 bits",
        language: Cid,
        witness: "9223372036854775807 + 1",
        evaluate: run::<Wraps>,
    },
    Mutant {
        name: "cid-machine/euclid",
        description: "`div` and `mod` are Euclid's for a negative divisor too",
        language: Cid,
        witness: "7 mod -2",
        evaluate: run::<AlwaysEuclid>,
    },
    Mutant {
        name: "cid-machine/forgotten-root",
        description: "The collector does not keep the cell to which a waiting call gives its result",
        language: Cid,
        witness: "def sum(n) = if n == 0 then 0 else n + sum(n - 1); sum(100)",
        evaluate: run::<ForgetsResults>,
    },
];

pub(super) fn run<P: Primitives>(program: &Program, meter: &Meter) -> Answer {
    Ok(cid_machine::run_with::<P>(program.cid().ok_or_else(|| unsupported(program))?, meter))
}

struct NewestFirst;

impl Primitives for NewestFirst {
    fn next_call(store: &mut Store) -> Option<Call> {
        store.calls.pop_back()
    }
}

struct StopsAtResult;

impl Primitives for StopsAtResult {
    fn next_call(store: &mut Store) -> Option<Call> {
        let result = store.reference(store.result);
        Standard::next_call(store).filter(|_| result.as_atom().is_none())
    }
}

struct CopiesInnerArrays;

impl Primitives for CopiesInnerArrays {
    fn element(store: &mut Store, array: Address, length: u32, index: i64) -> Option<Address> {
        let element = Standard::element(store, array, length, index)?;
        let (root, copy) = (store.find(element), store.cells.len() as Address);
        let header @ Cell::Array { length, .. } = store[root] else { return Some(element) };
        store.cells.push(header);
        for i in 1..=length {
            let value = store.find(root + i);
            let is_unbound = matches!(store[value], Cell::Unbound { .. });
            let cell = if is_unbound { Cell::FRESH } else { store.reference(value) };
            store.cells.push(cell);
        }
        Some(copy)
    }
}

struct AllowsIndexZero;

impl Primitives for AllowsIndexZero {
    fn element(store: &mut Store, array: Address, length: u32, index: i64) -> Option<Address> {
        if index == 0 { Some(array) } else { Standard::element(store, array, length, index) }
    }
}

struct Wraps;

impl Primitives for Wraps {
    fn operate(op: Op, a: i64, b: i64) -> Option<Atom> {
        match op {
            Op::Add => Some(Atom::Integer(a.wrapping_add(b))),
            Op::Sub => Some(Atom::Integer(a.wrapping_sub(b))),
            _ => Standard::operate(op, a, b),
        }
    }
}

struct AlwaysEuclid;

impl Primitives for AlwaysEuclid {
    fn operate(op: Op, a: i64, b: i64) -> Option<Atom> {
        match op {
            Op::Div => a.checked_div_euclid(b).map(Atom::Integer),
            Op::Mod => a.checked_rem_euclid(b).map(Atom::Integer),
            _ => Standard::operate(op, a, b),
        }
    }
}

struct ForgetsResults;

impl Primitives for ForgetsResults {
    fn roots(store: &Store) -> Vec<Address> {
        store.calls.iter().map(|call| call.argument).collect()
    }
}
