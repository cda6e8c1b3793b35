//! Code for `case`.

use super::super::code::{Instruction as I, Register};
use super::{Compiler, Goal, Label};
use crate::translate::generalised::core::{Arm, Expr};
use educt_semantics::haskell::types::Con;

/// With more constructors than this, a `case` jumps through a table.
const MOST_TESTS: usize = 3;

impl<'p> Compiler<'p> {
    pub(super) fn case(&mut self, e: &'p Expr, arms: &'p [Arm], goal: Goal) {
        let arm = |k| arms.iter().find(|arm| arm.constructor.is_none_or(|own| own == k));
        let end = self.label();
        match arms {
            [Arm { constructor: None, body, .. }] => {
                self.scoped(|this| _ = this.value(e));
                return self.strict(body, goal);
            }
            [Arm { constructor: Some(Con::TRUE | Con::FALSE), .. }, _]
                if let (Some(yes), Some(no)) = (arm(Con::TRUE), arm(Con::FALSE)) =>
            {
                let labels = [self.label(), self.label()];
                self.strict(e, Goal::Branch { yes: labels[0], no: labels[1] });
                for (label, arm) in labels.into_iter().zip([yes, no]) {
                    self.place(label);
                    self.alternative(&arm.body, goal, end);
                }
            }
            _ => {
                let data = self.value(e);
                self.arms(data, arms, goal, end)
            }
        }
        self.place(end);
    }

    fn arms(&mut self, data: Register, arms: &'p [Arm], goal: Goal, end: Label) {
        // One label for each arm, and one for what follows the last.
        let labels: Vec<_> = (0..=arms.len()).map(|_| self.label()).collect();
        let tested = Vec::from_iter(arms.iter().map_while(|arm| arm.constructor));
        if tested.len() > MOST_TESTS
            && let (Some(&first), Some(last)) = (tested.iter().min(), tested.iter().max())
        {
            let mut table = vec![labels[tested.len()]; (last.0 - first.0 + 1) as usize];
            tested.iter().zip(&labels).for_each(|(k, &to)| table[(k.0 - first.0) as usize] = to);
            let table = self.list(&table);
            self.emit(I::Switch { data, first, table });
            self.emit(I::Jump { to: labels[tested.len()] });
        }
        for (i, Arm { constructor, fields, body }) in arms.iter().enumerate() {
            self.place(labels[i]);
            self.scoped(|this| {
                if let Some(k) = *constructor {
                    let (to, otherwise) = (this.depth(), labels[i + 1]);
                    this.emit(I::Match { data, k, to, fields: fields.len() as u32, otherwise });
                }
                for &x in fields {
                    let register = this.register();
                    this.bind(x, register, false);
                }
                this.alternative(body, goal, end);
            });
        }
        if tested.len() == arms.len() {
            self.place(labels[arms.len()]);
            self.emit(I::Fail { message: None });
        }
    }
}
