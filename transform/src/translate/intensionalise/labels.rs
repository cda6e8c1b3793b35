//! `label` (§7.1): numbering the calls of each function.

use educt_semantics::il::{Expr, Label, Program};
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::{Hash, Hasher};

/// Which calls get a label of their own. Both ways give the same meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Numbering {
    /// Identical calls share a label (§7.1). The labels are dense, because `case` selects by position.
    #[default]
    DistinctCalls,
    /// Every occurrence has its own (§2 and §3).
    Occurrences,
}

/// The label of each call of an m-order function, in the order in which the calls start in the text.
pub(super) fn labels(program: &Program, m: u32, numbering: Numbering) -> Vec<Label> {
    let mut calls = Vec::new();
    for definition in program.definitions() {
        search(program, m, &definition.body, &mut calls);
    }
    let mut counts = vec![0; program.signature().names.len()];
    let mut known = FxHashMap::with_capacity_and_hasher(calls.len(), Default::default());
    let label = |call| {
        let Call { function, .. } = call;
        let count: &mut Label = &mut counts[function];
        let mut next = || std::mem::replace(count, *count + 1);
        match numbering {
            Numbering::DistinctCalls => *known.entry(call).or_insert_with(next),
            Numbering::Occurrences => next(),
        }
    };
    calls.into_iter().map(label).collect()
}

/// A call with its hash, which is computed bottom-up so that nested calls take linear time.
#[derive(PartialEq, Eq)]
struct Call<'p> {
    digest: u64,
    function: usize,
    expression: &'p Expr,
}

impl Hash for Call<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest);
    }
}

/// Appends the calls in `e`. Only what is inside one needs a hash.
#[recursive]
fn search<'p>(program: &Program, m: u32, e: &'p Expr, calls: &mut Vec<Call<'p>>) {
    match e {
        Expr::Call(_, f, _) if program.type_of(*f).order() == m => {
            _ = collect(program, m, e, calls)
        }
        _ => e
            .operands()
            .iter()
            .filter(|e| !e.operands().is_empty())
            .for_each(|e| search(program, m, e, calls)),
    }
}

/// The same, and returns the hash of `e`.
#[recursive]
fn collect<'p>(program: &Program, m: u32, e: &'p Expr, calls: &mut Vec<Call<'p>>) -> u64 {
    let mut hasher = FxHasher::default();
    let mut position = None;
    match e {
        Expr::Var(_) | Expr::Const(_) => e.hash(&mut hasher),
        Expr::Op(c, ..) => c.hash(&mut hasher),
        Expr::Switch(q, _) => q.hash(&mut hasher),
        Expr::Case(m, _) => m.hash(&mut hasher),
        Expr::Call(q, f, _) => {
            (q, f).hash(&mut hasher);
            if program.type_of(*f).order() == m {
                position = Some(calls.len());
                calls.push(Call { digest: 0, function: f.index(), expression: e });
            }
        }
    }
    for operand in e.operands() {
        hasher.write_u64(collect(program, m, operand, calls));
    }
    if let Some(position) = position {
        calls[position].digest = hasher.finish();
    }
    hasher.finish()
}
