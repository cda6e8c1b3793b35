//! Patterns, guards, and clauses that overlap.

use super::Generator;
use super::data::Constructor;
use super::scope::Entry;
use super::types::{CHAR, Class, Head, Type};
use crate::Feature;
use educt_semantics::op::Op;

/// Whether a pattern, or the guards of a right side, may fail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Refutable {
    No,
    Yes,
}

/// The patterns that are matched together.
#[derive(Clone, Copy)]
pub(super) struct Row {
    /// The names of the entries before this place may be reused.
    pub(super) outer: usize,
    pub(super) refutable: Refutable,
}

impl Generator<'_, '_, '_> {
    /// A pattern for each type. Their variables stay in scope.
    pub(super) fn patterns(&mut self, types: &[Type], refutable: Refutable) -> Vec<String> {
        let testable = Vec::from_iter((0..types.len()).filter(|&i| self.can_fail(&types[i])));
        let (outer, tested) = (self.scope.len(), self.choices.pick_from(testable.into_iter()));
        let pattern = |(i, t): (usize, &Type)| {
            let is_tested =
                refutable == Refutable::Yes && (Some(i) == tested || self.choices.chance(1, 2));
            let row = Row { outer, refutable: if is_tested { refutable } else { Refutable::No } };
            let test = if is_tested { self.test(t, row, 2) } else { None };
            test.unwrap_or_else(|| self.pattern(t, row, 2))
        };
        types.iter().enumerate().map(pattern).collect()
    }

    /// Whether some pattern of the type can fail.
    fn can_fail(&self, t: &Type) -> bool {
        let all = self.constructors(t);
        let mut fields = all.iter().flat_map(|k| &k.fields).filter(|field| field.of != *t);
        self.is_in(t, Class::Integral)
            || *t == CHAR
            || all.len() > 1
            || fields.any(|field| self.can_fail(&field.of))
    }

    pub(super) fn binder(&mut self, t: &Type, row: Row) -> String {
        let mut name = self.fresh(if t.head == Head::Function { 'g' } else { 'x' });
        if self.has(Feature::ReusedNames) && self.choices.chance(1, 4) {
            let is_spent =
                |&i: &usize| i < row.outer && self.scope[i].can_be_hidden && !self.scope[i].is_owed;
            let spent: Vec<_> = self.visible().filter(is_spent).collect();
            if let Some(&place) = self.choices.pick_from(spent.iter()) {
                name = self.scope[place].text.clone();
            }
        }
        let mut entry = Entry::owed(&name, t.clone());
        entry.can_be_hidden = true;
        self.scope.push(if t.head == Head::Function { entry.at_most(3) } else { entry });
        name
    }

    pub(super) fn pattern(&mut self, t: &Type, row: Row, depth: usize) -> String {
        let irrefutable = Row { refutable: Refutable::No, ..row };
        let made = match self.choices.below(16) {
            0..=4 => None,
            5 => Some("_".into()),
            6 => Some(format!("(!{})", self.binder(t, row))),
            7 => self.test(t, row, depth).map(|p| format!("({}@{p})", self.binder(t, row))),
            8 if self.has(Feature::Undefined) => {
                let row = Row { refutable: Refutable::Yes, ..row };
                self.test(t, row, depth).map(|p| format!("(~{p})"))
            }
            8 | 9 => self.test(t, irrefutable, depth).map(|p| format!("(~{p})")),
            _ => self.test(t, row, depth),
        };
        made.unwrap_or_else(|| self.binder(t, row))
    }

    /// A pattern that looks at the value, if there is one.
    pub(super) fn test(&mut self, t: &Type, row: Row, depth: usize) -> Option<String> {
        let (all, may_fail) = (self.constructors(t), row.refutable == Refutable::Yes);
        match t.head {
            _ if may_fail && self.is_in(t, Class::Integral) => {
                // A pattern has no other way to write a negative number.
                let has_sign =
                    self.has(Feature::NegativeLiterals) && self.profile.has_operator(Op::Neg);
                let last = if has_sign { "(-1)" } else { "0" };
                Some(self.choices.pick(&["0", "1", "2", "1", "2", "3", last]).into())
            }
            Head::Char if may_fail => Some(self.character()),
            _ if depth == 0 || all.is_empty() || all.len() > 1 && !may_fail => None,
            Head::List if t.parts[0] == CHAR && self.choices.chance(1, 3) => Some(self.string()),
            Head::List if self.choices.chance(1, 4) => {
                let length = self.choices.between(1, 3);
                let all: Vec<_> = (0..length).map(|_| self.pattern(&t.parts[0], row, 0)).collect();
                Some(format!("[{}]", all.join(", ")))
            }
            _ => {
                let k = self.choices.pick(&all);
                Some(self.opened(&k, row, depth - 1))
            }
        }
    }

    pub(super) fn opened(&mut self, k: &Constructor, row: Row, depth: usize) -> String {
        let field = |field: &super::data::Field| {
            let refutable = self.choices.pick(&[row.refutable, Refutable::No, row.refutable]);
            let row = Row { refutable, ..row };
            if field.is_ignored { "_".into() } else { self.pattern(&field.of, row, depth) }
        };
        let fields = k.fields.iter().map(field).collect();
        self.written(k, fields)
    }

    /// Rows of patterns with their right sides: some that overlap, and then some that cover the rest.
    pub(super) fn clauses(
        &mut self,
        types: &[Type],
        t: &Type,
        size: usize,
        equals: &str,
    ) -> Vec<String> {
        let column = self.choices.below(types.len());
        let mut cover = self.constructors(&types[column]);
        if self.choices.chance(1, 2) {
            cover.clear();
        }
        self.choices.shuffle(&mut cover);

        let most = if types.iter().any(|t| self.can_fail(t)) { 3 - cover.len().min(2) } else { 0 };
        let overlapping = self.choices.between(0, most);
        let mut rows = overlapping + cover.len().max(1);
        if rows > 2 && self.choices.chance(self.weight(Feature::Undefined, 1), 10) {
            rows -= 1;
        }
        let row = |i: usize| {
            self.scoped(|this, outer| {
                let refutable = if i < overlapping { Refutable::Yes } else { Refutable::No };
                let patterns = match i.checked_sub(overlapping).and_then(|i| cover.get(i)) {
                    Some(k) => {
                        let row = Row { outer, refutable };
                        let pattern = |(j, t)| match j == column {
                            true => this.opened(k, row, 1),
                            false => this.pattern(t, row, 1),
                        };
                        types.iter().enumerate().map(pattern).collect()
                    }
                    None => this.patterns(types, refutable),
                };
                let right = this.right_side(outer, t, size.div_ceil(rows), refutable, equals);
                format!("{} {right}", patterns.join(" "))
            })
        };
        (0..rows).map(row).collect()
    }

    /// What follows the patterns, whose variables are the entries from `mark` on.
    pub(super) fn right_side(
        &mut self,
        mark: usize,
        t: &Type,
        mut size: usize,
        refutable: Refutable,
        equals: &str,
    ) -> String {
        let mut locals = String::new();
        if size > 1 && self.choices.chance(1, 4) {
            size /= 2;
            locals = format!(" where {}", self.block(size));
        }
        let is_guarded = refutable == Refutable::Yes || size > 0;
        let guards = if is_guarded { self.choices.pick(&[0, 0, 0, 0, 1, 1, 2]) } else { 0 };
        if guards == 0 {
            return format!("{equals} {}{locals}", self.body(mark, t, size));
        }
        let size = size / (guards + 1);
        let guarded = |_| {
            self.scoped(|this, _| {
                let count = this.choices.pick(&[1, 1, 1, 2]);
                let all: Vec<_> = (0..count).map(|_| this.qualifier(size / 2)).collect();
                format!("| {} {equals} {} ", all.join(", "), this.body(mark, t, size))
            })
        };
        let mut text: String = (0..guards).map(guarded).collect();
        if refutable == Refutable::No {
            text += &format!("| otherwise {equals} {}", self.body(mark, t, size));
        }
        text + &locals
    }

    fn qualifier(&mut self, size: usize) -> String {
        match self.choices.below(8) {
            0..=4 => self.condition(size),
            5 | 6 => {
                let t = self.any_type(1);
                let e = self.expression(&t, size);
                format!("{} <- {e}", self.patterns(&[t], Refutable::Yes).join(""))
            }
            _ => format!("let {}", self.block(size)),
        }
    }
}
