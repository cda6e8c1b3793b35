//! Programs that are large as text: many locals, deep expressions, deep scopes and long bodies.

use super::data::Kind;
use super::writer::{Writer, add, int, sub};
use crate::Feature;
use crate::generate::ground::{binary, conditional};
use educt_semantics::language::Language;
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;
use recursive::recursive;

impl Writer<'_, '_, '_> {
    pub(super) fn locals(&mut self, count: usize) -> Term {
        let are_global = match self.language {
            Language::Iswum => self.choices.chance(1, 4),
            language => language == Language::Fl,
        };
        let locals = match are_global {
            true => self.outside(|this| {
                let root = this.opaque(int(3), Kind::INT);
                let root = this.local(root);
                this.integers.push(root);
                this.define_locals(count)
            }),
            false => self.define_locals(count),
        };
        let digests = locals.into_iter().map(|(local, kind)| self.digest(local, kind));
        let mut digests: Vec<_> = digests.collect();
        digests.push(self.guest());
        if self.choices.chance(1, 4) {
            // A local that both branches need may be copied into each.
            let other = self.fold(digests[..digests.len() - 1].to_vec());
            let taken = self.fold(digests);
            return self.branch(taken, other);
        }
        self.fold_partly_lazily(digests)
    }

    /// Defines values, many of them from earlier ones, and gives those that a result must read.
    fn define_locals(&mut self, count: usize) -> Vec<(Term, Kind)> {
        let (integers, derived) = (self.choices.pick(&[4, 3, 1]), self.choices.pick(&[0, 2, 4]));
        let (reach, reread) = (self.choices.pick(&[1, 3, count]), self.choices.pick(&[0, 1, 4]));
        let (mut locals, mut shown) = (Vec::<(Term, Kind)>::new(), Vec::new());
        for i in 0..count {
            let integer = self.distinct(i);
            let (value, kind) = if i > 0 && self.choices.chance(derived, 4) {
                let from = i - 1 - self.choices.below(reach.min(i));
                let (old, kind) = locals[from].clone();
                shown[from] = self.choices.chance(reread, 4) && kind.element().is_none();
                (self.evolve(kind, old, integer), kind)
            } else {
                let kind = self.kind_or_integer(integers);
                (self.make(kind, integer), kind)
            };
            let value = match self.choices.below(24) {
                0 => {
                    let unneeded = self.unneeded(kind);
                    let unneeded = self.local(unneeded);
                    self.branch(value, unneeded)
                }
                _ => value,
            };
            locals.push((self.local(value), kind));
            shown.push(true);
        }
        locals.into_iter().zip(shown).filter_map(|(local, is)| is.then_some(local)).collect()
    }

    pub(super) fn nest(&mut self, depth: usize) -> Term {
        let core = self.guest();
        if self.choices.chance(1, 5) {
            return self.nested_condition(core, depth);
        }
        let ways: Vec<_> = (0..self.choices.between(1, 3)).map(|_| self.choices.below(8)).collect();
        let function = self.unary(0);
        (0..depth).fold(core, |inner, i| match self.choices.pick(&ways) {
            // Each left operand waits in a register while the right one is computed.
            0 | 1 => sub(self.distinct(i), inner),
            2 => add(inner, self.distinct(i)),
            3 => conditional(self.test(false), int(i), inner),
            4 => self.branch(inner, int(i)),
            5 => Term::call(function.clone(), [inner]),
            6 => {
                let inner = sub(self.distinct(i), inner);
                self.lazily(inner, Kind::INT)
            }
            _ => Term::op(Op::Neg, [inner]),
        })
    }

    /// Connectives inside one another, of which none decides before the innermost test.
    fn nested_condition(&mut self, core: Term, depth: usize) -> Term {
        let innermost = self.parity(core);
        let condition = (0..depth).fold(innermost, |inner, _| match self.choices.below(6) {
            0 => binary(Op::And, self.test(true), inner),
            1 => binary(Op::Or, self.test(false), inner),
            2 => binary(Op::And, inner, self.test(true)),
            3 => binary(Op::Or, inner, self.test(false)),
            4 => conditional(inner, self.test(false), self.test(true)),
            _ => Term::op(Op::Not, [inner]),
        });
        let condition = self.in_context(condition, Kind::BOOL);
        self.digest(condition, Kind::BOOL)
    }

    pub(super) fn scopes(&mut self, depth: usize) -> Term {
        self.nesting(|this| this.scope(depth, depth, &mut Vec::new()))
    }

    /// A call of a function that holds `left` more. Each reads variables, and calls `functions`, from
    /// any distance.
    #[recursive]
    fn scope(&mut self, left: usize, depth: usize, functions: &mut Vec<Name>) -> Term {
        let mut terms = vec![self.distinct(left)];
        if left == 0 {
            let outer = self.integers.clone();
            let wanted = self.choices.pick(&[2, 8, depth.min(70)]);
            terms.extend(outer.iter().step_by(outer.len().div_ceil(wanted).max(1)).cloned());
            terms.push(self.guest());
        }
        if left == depth || self.choices.chance(1, 6) {
            let own = self.integers.last().cloned().unwrap_or_else(|| int(left));
            functions.push(self.function(0, |this, _, [y]| this.mix(y, own)));
        }
        if left == 0 || self.choices.chance(1, 4) {
            let any = self.choices.pick(functions);
            let function = self.choices.pick(&[functions[0].clone(), any]);
            terms.push(Term::call(function, [self.distinct(left)]));
        }
        let rest = self.fold(terms);
        if left == 0 {
            return rest;
        }
        let inner = self.function(1, |this, _, [y]| {
            if this.has(Feature::Globals) && this.choices.chance(1, 4) {
                let local = this.local(add(y, int(left)));
                this.integers.push(local);
            }
            this.scope(left - 1, depth, functions)
        });
        let actual = self.distinct(left);
        let call = Term::call(inner.clone(), [actual]);
        // A second call tells the worlds of all the scopes inside apart.
        let rest = if left == depth { add(Term::call(inner, [int(1)]), rest) } else { rest };
        self.mix(call, rest)
    }

    /// Many terms, with many constants. One call runs through them, and another jumps over them.
    pub(super) fn long_body(&mut self, count: usize) -> Term {
        let function = self.function(1, |this, _, [y]| {
            let (long, short) = (this.many_terms(count), this.small());
            let body = match this.choices.chance(1, 2) {
                true => conditional(binary(Op::Gt, y.clone(), int(0)), long, short),
                false => conditional(binary(Op::Le, y.clone(), int(0)), short, long),
            };
            if this.choices.chance(1, 2) { add(body, y) } else { body }
        });
        let inputs = [self.known.clone().map_or_else(|| int(1), |(input, _)| input), int(0)];
        self.fold(inputs.map(|y| Term::call(function.clone(), [y])).into())
    }

    fn many_terms(&mut self, count: usize) -> Term {
        let integers = self.choices.pick(&[4, 3, 0]);
        let term = |i| {
            let kind = Kind::of(self.kind_or_integer(integers).atom);
            let integer = if self.choices.chance(1, 8) { self.small() } else { self.distinct(i) };
            let value = self.make(kind, integer);
            let value =
                if self.choices.chance(1, 8) { self.in_context(value, kind) } else { value };
            self.digest(value, kind)
        };
        let mut terms: Vec<_> = (0..count).map(term).collect();
        terms.push(self.guest());
        self.fold(terms)
    }
}
