//! The surface tree of a Haskell program: the names that a term binds and uses, and what it is.
//! Expressions, patterns and types share their forms, so only the way down tells them apart.

use super::Program;
use educt_semantics::haskell::syntax::{Node, node, parse};
use educt_semantics::limits::Limits;
use educt_semantics::names::Name;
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

/// Each term and what it is, in the order of [`Term::subterms`].
pub(crate) fn places(program: &Term) -> Vec<(&Term, Part)> {
    let (mut found, mut pending) = (Vec::new(), vec![(program, Part::Frame)]);
    while let Some((term, part)) = pending.pop() {
        found.push((term, part));
        let operands = term.operands.iter().enumerate().rev();
        pending.extend(operands.map(|(i, operand)| (operand, part.of_operand(term, i))));
    }
    found
}

/// Whether `program` is in Haskell or ZOIL.
pub(crate) fn is_haskell(program: &Term) -> bool {
    program.operands.first().and_then(node).is_some()
}

/// The tree of the program's text, in which each term has a place of its own.
pub(crate) fn reread(program: &Program) -> Option<Term> {
    program.haskell().and_then(|_| parse(&program.to_string(), &Limits::default()).ok())
}

/// The name that a form uses, be it a variable, a constructor, a type or a label.
pub(crate) fn mention(term: &Term) -> Option<&Name> {
    use Node::*;
    match node(term)?.0 {
        Var(x) | Con(x) | Infix(x) | LeftSection(x) | RightSection(x) | Assign(x) => Some(x),
        _ => None,
    }
}

pub(crate) fn mentions(term: &Term) -> impl Iterator<Item = &Name> {
    term.subterms().filter_map(mention)
}

/// The variables of a pattern.
pub(crate) fn binders(pattern: &Term) -> impl Iterator<Item = &Name> {
    pattern.subterms().filter_map(|term| match node(term)?.0 {
        Node::Var(x) | Node::As(x) => Some(x),
        _ => None,
    })
}

/// The names that a declaration defines. Anything else defines none.
pub(crate) fn defined_by(term: &Term) -> Vec<&Name> {
    match node(term) {
        Some((Node::Clause(word), [x, _])) if word == "global" => binders(x).collect(),
        Some((Node::Clause(name) | Node::Synonym(name), _)) => vec![name],
        Some((Node::Bind, [pattern, _])) => binders(pattern).collect(),
        Some((Node::Data(head), _)) => {
            let inner = term.subterms().filter_map(|term| match node(term)?.0 {
                Node::Constructor(name, _) | Node::Field(Some(name)) => Some(name),
                _ => None,
            });
            [&head.name].into_iter().chain(inner).collect()
        }
        _ => Vec::new(),
    }
}

/// The names that `term` itself brings into scope, by its patterns, declarations or qualifiers.
pub(crate) fn bound_by(term: &Term) -> Vec<&Name> {
    use Node::*;
    match node(term) {
        Some((Clause(_) | Lambda | Alternative, [patterns @ .., _])) => {
            patterns.iter().flat_map(binders).collect()
        }
        Some((Guarded | Comprehension, [_, qualifiers @ ..])) => {
            let bound = |qualifier| match node(qualifier) {
                Some((Generator, [pattern, _])) => binders(pattern).collect(),
                Some((Locals, all)) => all.iter().flat_map(defined_by).collect(),
                _ => Vec::new(),
            };
            qualifiers.iter().flat_map(bound).collect()
        }
        Some((Let | Where, _)) | None => term.operands.iter().flat_map(defined_by).collect(),
        _ => Vec::new(),
    }
}
