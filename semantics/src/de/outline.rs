//! Expressions cut short, so that a line of a trace costs the same however large the program is.

use super::{Expr, Operator};
use crate::names::Names;
use crate::syntax::Term;

/// The most operands that an outline shows, at all depths together.
const MOST_OPERANDS: usize = 300;

impl<O: Operator> Expr<O> {
    /// The top of the expression as surface syntax, with `…` for the rest. It is only for reading.
    pub fn outline(&self, names: &Names) -> Term {
        self.outline_within(names, &mut { MOST_OPERANDS })
    }

    #[recursive::recursive]
    fn outline_within(&self, names: &Names, room: &mut usize) -> Term {
        let all = self.operands();
        let shown = &all[..all.len().min(*room)];
        let rest = (shown.len() < all.len()).then(|| Term::name("…"));
        // Only an operator with more operands than `if` can do without some.
        if shown.len() < all.len().min(3) {
            return Term::name("…");
        }
        *room -= shown.len();
        let operands: Vec<_> =
            shown.iter().map(|e| e.outline_within(names, room)).chain(rest).collect();
        match self {
            Self::Const(value) if value.is_long() => Term::name(value.abridged(80)),
            Self::Var(_) | Self::Const(_) => self.to_term(names),
            Self::Op(op, ..) => Term::op(*op, operands),
            Self::Intensional(operator, _) => operator.to_term(operands),
        }
    }
}
