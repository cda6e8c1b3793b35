//! Decides which record holds each variable, and what must be handed to an inner function.

use super::{Role, Scoping, Site, Survey, require};
use crate::optimise::step::{Operator, Step};
use educt_semantics::names::Var;
use rustc_hash::{FxHashMap, FxHashSet};

impl<O: Operator> Survey<'_, O> {
    pub(super) fn settle_homes(&mut self) -> Option<()> {
        match self.scoping {
            Scoping::Dynamic => self.find_locals()?,
            Scoping::Static => self.lift()?,
        }
        self.merge_sites();
        Some(())
    }

    /// One call in two equations of a record is made at one world, so it is one site.
    fn merge_sites(&mut self) {
        let role = |var: Var| self.variables[var.index()].role;
        if self.sites.iter().all(|site| role(site.scope) != Role::Local) {
            return;
        }
        let mut first = FxHashMap::default();
        for index in 0..self.sites.len() {
            let Site { scope, callee, ref chain, uses, .. } = self.sites[index];
            if let (Role::Local | Role::Function, Some(&Step::Call { label, .. })) =
                (role(scope), chain.last())
            {
                let same = *first.entry((self.record(scope), callee, label)).or_insert(index);
                if same != index && self.sites[same].chain == *chain {
                    self.sites[same].uses += uses;
                    self.site_at.insert((scope, callee, label), same);
                }
            }
        }
    }

    /// The most arguments that all calls together may pass.
    pub(super) fn growth_limit(&self) -> usize {
        16 * self.size + self.shape.room
    }

    fn is_in_record(&self, var: Var) -> bool {
        matches!(
            self.variables[var.index()].role,
            Role::Local | Role::Formal | Role::FunctionFormal
        )
    }

    /// A variable that reads a formal or a local is a local, and only one function may read it.
    fn find_locals(&mut self) -> Option<()> {
        let is_global =
            |survey: &Self, var: Var| survey.variables[var.index()].role == Role::Global;
        let reads_record =
            |&&(var, reader): &&(Var, Var)| self.is_in_record(var) && is_global(self, reader);
        let mut pending: Vec<Var> =
            self.reads.iter().filter(reads_record).map(|&(_, reader)| reader).collect();
        if !pending.is_empty() {
            self.reads.sort_unstable();
        }
        while let Some(local) = pending.pop() {
            if is_global(self, local) {
                self.variables[local.index()].role = Role::Local;
                let home = self.variables[local.index()].home?;
                let readers = &self.reads[self.reads.partition_point(|&(var, _)| var < local)..];
                for &(_, reader) in readers.iter().take_while(|&&(var, _)| var == local) {
                    require(self.record(reader) == Some(home))?;
                    pending.push(reader);
                }
            }
        }
        Some(())
    }

    /// A variable of an enclosing function becomes one more formal of each function on the way to it,
    /// so that no record needs a static tail.
    fn lift(&mut self) -> Option<()> {
        let in_record = self.reads.iter().filter(|&&(var, _)| self.is_in_record(var));
        let mut pending: Vec<_> = in_record.map(|&(var, reader)| (var, reader, 0)).collect();
        let mut lifted = FxHashSet::default();
        let mut room = self.growth_limit();
        while let Some((var, scope, distance)) = pending.pop() {
            let function = self.record(scope)?;
            let is_outside = self.variables[var.index()].home != Some(function);
            if is_outside && (self.shape.hands_on)(distance) && lifted.insert((var, function)) {
                let function = &mut self.variables[function.index()];
                function.lifted.push(var);
                room = room.checked_sub(function.sites.len())?;
                pending.extend(
                    function.sites.iter().map(|&site| (var, self.sites[site].scope, distance + 1)),
                );
            }
        }
        Some(())
    }
}
