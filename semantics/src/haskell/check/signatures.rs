//! Types as they are written (Haskell 2010, §4.1).

use super::kinds::{Kind, Place, wrong_count};
use super::{Checker, misplaced};
use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::haskell::syntax::{Node, node, outside, tuple_name};
use crate::haskell::types::{Classes, Quantifier, Scheme, Type};
use crate::limits::exceeded;
use crate::names::Name;
use crate::syntax::Term;
use recursive::recursive;

impl Checker<'_> {
    /// A type whose variables are `parameters`. Its kind is not checked.
    #[recursive]
    pub(in crate::haskell) fn type_(&self, term: &Term, parameters: &[Name]) -> Checked<Type> {
        let (mut head, mut arguments) = (term, Vec::new());
        while let Some((Node::Apply, [f, more @ ..])) = node(head) {
            arguments.extend(more.iter().rev());
            head = f;
        }
        arguments.extend(head.operands.iter().rev());
        let arguments = arguments.into_iter().rev().map(|t| self.type_(t, parameters));
        let name = match node(head).ok_or_else(|| misplaced(term, "a type"))? {
            (Node::Var(a), _) => {
                let place = parameters.iter().position(|known| known == a).ok_or_else(|| {
                    Diagnostic::at(head.span, format!("the type variable `{a}` is not in scope"))
                })?;
                let arguments = arguments.collect::<Checked<Vec<_>>>()?;
                return Ok(arguments.into_iter().fold(Type::Parameter(place as u32), Type::apply));
            }
            (Node::Con(name), _) => name.clone(),
            (Node::Infix(_), _) => "(->)".into(),
            (Node::List, _) => "[]".into(),
            (Node::Tuple, parts) => tuple_name(parts.len()),
            _ => return Err(misplaced(term, "a type")),
        };
        let &(arity, ref body) = self.type_name(&name, term.span)?;
        let mut arguments = arguments.collect::<Checked<Vec<_>>>()?;
        let given = arguments.len();
        if given < arity {
            return Err(wrong_count(&name, arity, given, term.span));
        }
        let sizes: Vec<_> = arguments.iter().map(|t| t.parts().count()).collect();
        let size =
            body.parts().map(|t| if let Type::Parameter(i) = t { sizes[*i as usize] } else { 1 });
        if size.chain(sizes[arity..].iter().copied()).sum::<usize>() > self.limits.type_size {
            let most = self.limits.type_size;
            return Err(exceeded(term.span, "the size of this type", most, "--max-type-size"));
        }
        let further = arguments.split_off(arity);
        further.into_iter().zip(arity..).try_fold(body.substitute(&arguments), |f, (a, taken)| {
            match f {
                Type::Con(..) => Err(wrong_count(&name, taken, given, term.span)),
                f => Ok(f.apply(a)),
            }
        })
    }

    pub(super) fn check_kind(
        &mut self,
        t: &Type,
        kind: Kind,
        variables: &[Kind],
        span: Span,
    ) -> Checked<()> {
        self.kinds.check(t, kind, &Place { data: &self.program.data, variables, span })
    }

    /// The type `t` under the constraints `context`, for all its variables.
    pub(super) fn scheme(&mut self, t: &Term, context: &[Term]) -> Checked<Scheme> {
        let mut names = Vec::new();
        for (form, _) in t.subterms().filter_map(node) {
            if let Node::Var(a) = form
                && !names.contains(a)
            {
                names.push(a.clone());
            }
        }
        let (body, mut kinds) = (self.type_(t, &names)?, self.kinds.unknowns(names.len()));
        let quantifier = |name| Quantifier { name, classes: Classes::default(), is_passed: false };
        let mut quantifiers: Vec<_> = names.iter().cloned().map(quantifier).collect();
        for constraint in context {
            let Some((Node::Apply, [class, a])) = node(constraint) else {
                return Err(misplaced(constraint, "a constraint"));
            };
            let Some((Node::Con(class), _)) = node(class) else {
                return Err(misplaced(class, "a class"));
            };
            let class = self.class(class, constraint.span)?;
            let Type::Parameter(i) = self.type_(a, &names)? else {
                return Err(outside(constraint.span, "a constraint on more than a variable"));
            };
            let quantifier = &mut quantifiers[i as usize];
            (quantifier.classes, quantifier.is_passed) = (quantifier.classes.with(class), true);
            kinds[i as usize] = Kind::STAR;
        }
        self.check_kind(&body, Kind::STAR, &kinds, t.span)?;
        Ok(Scheme { quantifiers, body })
    }
}
