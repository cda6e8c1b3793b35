//! Between the names that are written and the variables of core trees.

use super::{Head, is_reserved};
use crate::diagnostic::Checked;
use crate::names::{Name, Names, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::format_smolstr;

impl Names {
    /// Makes a variable for each definition of one scope, and refuses a name defined twice.
    pub fn declare<'t>(
        &mut self,
        heads: impl Iterator<Item = &'t Head> + Clone,
    ) -> Checked<FxHashMap<&'t str, Var>> {
        let mut scope = FxHashMap::default();
        scope.reserve(heads.size_hint().0);
        for head in heads.clone() {
            let name = &head.name;
            if scope.insert(name.text.as_str(), self.fresh(name.text.clone())).is_some() {
                let first = heads.clone().find(|other| other.name.text == name.text);
                return Err(name.defined_twice(first.unwrap_or(head).name.span));
            }
            head.check_formals()?;
        }
        Ok(scope)
    }

    /// The same variables, renamed apart and away from every language's keywords. The first with a
    /// name keeps it.
    pub fn distinct(&self) -> Self {
        let written: FxHashSet<&Name> = self.0.iter().collect();
        let mut suffixes = FxHashMap::<&Name, u32>::default();
        let mut given = FxHashSet::<Name>::default();
        let rename = |name| {
            let mut candidate = Name::clone(name);
            while is_reserved(&candidate)
                || (candidate != *name && written.contains(&candidate))
                || !given.insert(candidate.clone())
            {
                let suffix = suffixes.entry(name).or_default();
                *suffix += 1;
                // `call` and 1 would make the operator `call_1`.
                let joint = if is_reserved(&format!("{name}_1")) { "_v" } else { "_" };
                candidate = format_smolstr!("{name}{joint}{suffix}");
            }
            candidate
        };
        Self(self.0.iter().map(rename).collect())
    }
}
