//! Finds the locals that only name what to do next, as where a pattern or a guard fails.

use crate::translate::generalised::core::Expr;
use educt_semantics::names::Var;
use recursive::recursive;
use rustc_hash::FxHashSet;

/// The variables of those `let`s in `e` that have one definition, which is used only as the result
/// of the body. At most one use is reached, and it can jump to the definition.
pub fn joins(e: &Expr) -> FxHashSet<Var> {
    let mut analysis = Analysis::default();
    analysis.operand(e);
    analysis.joins
}

#[derive(Default)]
struct Analysis {
    /// The variables that are the result of the expression at hand, in some arm.
    results: Vec<Var>,
    /// Those that are used in any other way.
    escaping: FxHashSet<Var>,
    joins: FxHashSet<Var>,
}

impl Analysis {
    fn operand(&mut self, e: &Expr) {
        let before = self.results.len();
        self.result(e);
        self.escaping.extend(self.results.drain(before..));
    }

    #[recursive]
    fn result(&mut self, e: &Expr) {
        match e {
            Expr::Var(x) => self.results.push(*x),
            Expr::Literal(_) | Expr::Error(None, _) => {}
            Expr::Error(Some(e), _) => self.operand(e),
            Expr::Primitive(_, all, _) | Expr::Construct(_, all) | Expr::Call(_, all, _) => {
                all.iter().for_each(|e| self.operand(e))
            }
            Expr::Case(e, arms) => {
                self.operand(e);
                arms.iter().for_each(|arm| self.result(&arm.body))
            }
            Expr::Let(definitions, body) => {
                self.result(body);
                match definitions.as_slice() {
                    [(x, e)] if !self.escaping.contains(x) && !e.mentions(*x) => {
                        self.joins.insert(*x);
                        self.result(e)
                    }
                    _ => definitions.iter().for_each(|(_, e)| self.operand(e)),
                }
            }
            Expr::Apply(..) | Expr::Lambda(..) => unreachable!("the program is first-order"),
        }
    }
}
