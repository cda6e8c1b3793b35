//! A term held open at its redex (Huet's zipper), so that a step need not search from the root.

use educt_semantics::flo::{Expr, Operator};
use educt_semantics::outcome::Bottom;

/// The term ϑ₁(…ϑₙ(focus)), where each ϑ is a call.
pub(super) struct Zipper {
    /// Outermost first.
    calls: Vec<Operator>,
    /// For each call, how many `gamma`s Rules 3 and 4 can cancel with it and those outside it.
    cancellable: Vec<u32>,
    /// `None` during a step.
    focus: Option<Expr>,
}

const OPEN: &str = "each step puts a term back";

impl Zipper {
    pub(super) fn new(term: Expr) -> Self {
        Self { calls: Vec::new(), cancellable: Vec::new(), focus: Some(term) }
    }

    /// Takes out the outermost subterm that is not a call.
    ///
    /// A call with more `g`s than the calls around it can cancel makes the term ⊥. The paper leaves
    /// that case open, and Rules 0 and 2 would drop such a call unseen.
    pub(super) fn take_focus(&mut self) -> Result<Expr, Bottom> {
        let mut focus = self.focus.take().expect(OPEN);
        while let Expr::Intensional(call @ Operator::Call { g, .. }, mut x) = focus {
            let outside = self.cancellable.last().copied().unwrap_or(0);
            self.cancellable.push(outside.checked_sub(g).ok_or_else(|| call.undefined(None))? + 1);
            self.calls.push(call);
            focus = x.swap_remove(0);
        }
        Ok(focus)
    }

    /// Takes out the call directly around the focus, which is the root of the redex.
    pub(super) fn take_innermost_call(&mut self) -> Option<Operator> {
        self.cancellable.pop();
        self.calls.pop()
    }

    /// Puts `contractum` where the redex was.
    pub(super) fn put(&mut self, contractum: Expr) {
        self.focus = Some(contractum);
    }

    pub(super) fn calls(&self) -> &[Operator] {
        &self.calls
    }

    pub(super) fn whole(&self) -> Expr {
        self.calls.iter().rfold(self.focus.clone().expect(OPEN), |e, call| call.of(e))
    }
}
