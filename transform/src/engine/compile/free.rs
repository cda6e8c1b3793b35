//! The locals that an expression reads from the record around it.

use crate::optimise::{Kind, Local, Node, Records};
use recursive::recursive;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type List = SmallVec<[Local; 8]>;

/// An answer that took visits to this many nodes is kept, or suspensions inside suspensions would
/// take quadratic time.
const WORTH_KEEPING: usize = 64;

#[derive(Default)]
pub(super) struct FreeLocals(FxHashMap<usize, List>);

impl FreeLocals {
    pub fn of(&mut self, records: &Records, node: Node) -> List {
        let mut free = self.search(records, node).0;
        free.sort_unstable();
        free.dedup();
        free
    }

    /// The free locals, perhaps repeated, and the visits that it would take to find them again.
    #[recursive]
    fn search(&mut self, records: &Records, node: Node) -> (List, usize) {
        let (mut free, mut visits) = (List::new(), 1);
        if let Kind::Local(local) = node.kind {
            free.push(local);
        }
        let Some(identity) = node.identity() else { return (free, visits) };
        if let Some(known) = self.0.get(&identity) {
            return (known.clone(), visits);
        }
        for &operand in records.operands(node) {
            let (inner, work) = self.search(records, operand);
            free.extend_from_slice(&inner);
            visits += work;
        }
        if let Kind::Let(bound, _) = node.kind {
            free.retain(|local| *local != bound);
        }
        if node.kind == Kind::Letrec {
            let bound = records.declared(node);
            free.retain(|local| !bound.has(*local));
        }
        if visits < WORTH_KEEPING {
            return (free, visits);
        }
        free.sort_unstable();
        free.dedup();
        self.0.insert(identity, free.clone());
        (free, 1)
    }
}
