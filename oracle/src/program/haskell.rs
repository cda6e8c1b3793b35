//! Where a term stands in a Haskell program. Expressions, patterns and types share their forms, so
//! only the way down from the top tells them apart.

use educt_semantics::haskell::syntax::{Node, node};
use educt_semantics::syntax::Term;
use recursive::recursive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Expression,
    Pattern,
    /// A type, or anything else that only describes types.
    Type,
    /// A declaration, an alternative, a guard or the like, which holds expressions and is none.
    Frame,
}

impl Part {
    /// What operand number `i` of `term` is, when `term` is this.
    pub(crate) fn of_operand(self, term: &Term, i: usize) -> Self {
        use Node::*;
        let is_last = i + 1 == term.operands.len();
        match (node(&term.operands[i]).map(|(form, _)| form), node(term).map(|(form, _)| form)) {
            _ if self == Self::Type => self,
            (Some(Data(_) | Synonym(_) | Signature(_) | Import { .. }), _) => Self::Type,
            (_, Some(Typed)) if i > 0 => Self::Type,
            _ if self == Self::Pattern => self,
            (_, Some(Clause(_) | Lambda | Alternative | Bind | Generator)) if !is_last => {
                Self::Pattern
            }
            (Some(Clause(_) | Bind | Fixity(..) | Extension(_) | Alternative | Assign(_)), _)
            | (Some(Where | Guards | Guarded | Generator | Locals), _) => Self::Frame,
            _ => Self::Expression,
        }
    }
}

/// Shows `visit` each term of a program, before its operands. It enters those where `visit` says so.
pub(crate) fn visit_mut(program: &mut Term, visit: &mut dyn FnMut(&mut Term, Part) -> bool) {
    #[recursive]
    fn inside(term: &mut Term, part: Part, visit: &mut dyn FnMut(&mut Term, Part) -> bool) {
        for i in 0..term.operands.len() {
            let part = part.of_operand(term, i);
            if visit(&mut term.operands[i], part) {
                inside(&mut term.operands[i], part, visit);
            }
        }
    }
    inside(program, Part::Frame, visit);
}
