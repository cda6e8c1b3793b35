//! Locals that refer to one another.
//!
//! The operands of a `Letrec` are a `Declare` for each local, then their equations in the same order,
//! then the expression that may need them. So a walk meets each local before any use of it.

use super::{Kind, Local, Locals, Node, Records};
use educt_semantics::names::Var;
use smallvec::SmallVec;

/// One local of a `Letrec`.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub local: Local,
    pub name: Var,
    pub definition: Node,
}

impl Records {
    /// `body` in the scope of `members`.
    pub(crate) fn letrec(&mut self, members: &[Member], body: Node) -> Node {
        let declarations = members.iter().map(|m| Kind::Declare(m.local, m.name).into());
        let definitions = members.iter().map(|m| m.definition);
        let operands: SmallVec<[Node; 5]> = declarations.chain(definitions).chain([body]).collect();
        self.node(Kind::Letrec, &operands)
    }

    /// The set of locals that a `Letrec` binds.
    pub(crate) fn declared(&self, group: Node) -> Locals {
        self.members(group).fold(Locals::NONE, |set, member| set.with(member.local, true))
    }

    /// The locals of a `Letrec`, with their equations.
    pub(crate) fn members(&self, group: Node) -> impl Iterator<Item = Member> {
        let (declarations, definitions) = self.operands(group).split_at(group.len as usize / 2);
        declarations.iter().zip(definitions).map(|(declaration, &definition)| {
            let Kind::Declare(local, name) = declaration.kind else {
                unreachable!("a `Letrec` starts with its declarations")
            };
            Member { local, name, definition }
        })
    }
}
