//! Code for an expression whose value may never be needed, and for `let`.

use super::super::Event;
use super::super::code::{Comparison, Instruction as I, List, Piece, Register, Static};
use super::super::word::Word;
use super::{Compiler, Goal, Job, Label};
use crate::translate::generalised::core::Expr;
use educt_semantics::haskell::primitive::{Primitive, Scalar};
use educt_semantics::haskell::types::Con;
use educt_semantics::names::Var;
use educt_semantics::value::Number;
use recursive::recursive;
use std::collections::BTreeSet;

/// The most nodes of arithmetic that are tried ahead of need.
const LARGEST_SPECULATED: usize = 16;

/// The most nodes of data that are built once, before the run. A longer list has its end built so.
const LARGEST_CONSTANT: usize = 256;

fn is_cheap(e: &Expr) -> bool {
    e.parts().enumerate().all(|(count, part)| {
        count < LARGEST_SPECULATED
            && match part {
                Expr::Var(_) | Expr::Literal(_) | Expr::Primitive(Primitive::Widen, ..) => true,
                Expr::Primitive(Primitive::Int(op) | Primitive::Integer(op), ..) => {
                    Comparison::of(*op).is_none()
                }
                _ => false,
            }
    })
}

impl<'p> Compiler<'p> {
    /// A register with the value of `e` or a suspension of it.
    pub(super) fn lazy(&mut self, e: &'p Expr) -> Register {
        self.named(e, self.name)
    }

    fn named(&mut self, e: &'p Expr, name: Var) -> Register {
        if let Expr::Var(x) = e
            && let Some(&register) = self.registers.get(x)
        {
            return register;
        }
        let to = self.register();
        self.delay(e, to, name);
        self.computed[to as usize] = matches!(e, Expr::Literal(_) | Expr::Construct(..));
        to
    }

    /// Puts the value of `e` or a suspension of it in `to`.
    #[recursive]
    pub(super) fn delay(&mut self, e: &'p Expr, to: Register, name: Var) {
        self.scoped(|this| match e {
            Expr::Var(x) => this.emit(match this.registers.get(x) {
                Some(&from) => I::Move { to, from },
                None => I::Static { to, index: this.globals[x] },
            }),
            Expr::Literal(Scalar::Int(n)) => this.number(&(*n).into(), to),
            Expr::Literal(Scalar::Integer(n)) => this.number(n, to),
            Expr::Construct(_, fields)
                if !fields.is_empty()
                    && let Some(pieces) = this.constant(e) =>
            {
                this.emit(I::Static { to, index: this.code.statics.len() as u32 });
                this.code.statics.push(Static::Data(pieces));
            }
            Expr::Construct(k, fields) => this.construct(*k, fields, to),
            _ if is_cheap(e) => {
                this.meter.fire(Event::Speculate);
                let (otherwise, end) = (this.label(), this.label());
                this.speculate(e, to, otherwise);
                this.emit(I::Jump { to: end });
                this.place(otherwise);
                this.suspend(e, to, name);
                this.place(end);
            }
            _ => _ = this.suspend(e, to, name),
        })
    }

    fn number(&mut self, n: &Number, to: Register) {
        if let Some(word) = n.as_i64().and_then(Word::integer) {
            return self.emit(I::Load { to, word });
        }
        self.emit(I::Static { to, index: self.code.statics.len() as u32 });
        self.code.statics.push(Static::Number(n.clone()));
    }

    /// The pieces of `e`, if it is small and holds only literals and globals.
    fn constant(&mut self, e: &Expr) -> Option<Vec<Piece>> {
        let mut pieces = Vec::new();
        for part in e.parts() {
            pieces.push(match part {
                _ if pieces.len() == LARGEST_CONSTANT => return None,
                Expr::Var(x) => Piece::Global(*self.globals.get(x)?),
                Expr::Literal(Scalar::Int(n)) => Piece::Word(Word::integer(*n)?),
                Expr::Literal(Scalar::Integer(n)) => Piece::Word(Word::integer(n.as_i64()?)?),
                Expr::Construct(k, fields) => {
                    self.declare_arity(*k, fields.len());
                    Piece::Construct(*k)
                }
                _ => return None,
            });
        }
        // The parts came with each before its fields, and the last field first.
        pieces.reverse();
        Some(pieces)
    }

    fn declare_arity(&mut self, k: Con, fields: usize) {
        let arities = &mut self.code.arities;
        arities.resize(arities.len().max(k.0 as usize + 1), 0);
        arities[k.0 as usize] = fields as u32;
    }

    /// The last field comes first, and in `to` itself, so that a long list takes few registers.
    fn construct(&mut self, k: Con, fields: &'p [Expr], to: Register) {
        self.declare_arity(k, fields.len());
        let Some((last, others)) = fields.split_last() else {
            return self.emit(I::Load { to, word: Word::data(k, 0) });
        };
        let last = if let Expr::Var(_) = last {
            self.lazy(last)
        } else {
            self.delay(last, to, self.name);
            to
        };
        let registers = Vec::from_iter(others.iter().map(|e| self.lazy(e)).chain([last]));
        let fields = self.list(&registers);
        self.emit(I::Construct { to, k, fields });
    }

    fn speculate(&mut self, e: &'p Expr, to: Register, otherwise: Label) {
        match e {
            Expr::Primitive(Primitive::Int(op) | Primitive::Integer(op), operands, _) => {
                let [a, b] = [&operands[0], &operands[1]].map(|e| {
                    if !matches!(e, Expr::Primitive(..)) {
                        return self.lazy(e);
                    }
                    let register = self.register();
                    self.speculate(e, register, otherwise);
                    register
                });
                self.emit(I::Try { op: *op, to, a, b, otherwise });
            }
            Expr::Primitive(_, operands, _) => self.speculate(&operands[0], to, otherwise),
            _ => self.delay(e, to, self.name),
        }
    }

    /// Returns the registers that the suspension captures.
    fn suspend(&mut self, body: &'p Expr, to: Register, name: Var) -> List {
        self.meter.fire(Event::Suspend);
        let free = BTreeSet::from_iter(body.mentioned().filter(|x| self.registers.contains_key(x)));
        let registers = Vec::from_iter(free.iter().map(|x| self.registers[x]));
        let inputs = free.into_iter().zip(registers.iter().map(|&r| self.computed[r as usize]));
        let inputs = inputs.collect();
        let (label, captures) = (self.label(), self.list(&registers));
        self.jobs.push(Job { label, name, inputs, body });
        self.emit(I::Suspend { to, entry: label, captures });
        captures
    }

    pub(super) fn local(&mut self, definitions: &'p [(Var, Expr)], body: &'p Expr, goal: Goal) {
        match definitions {
            [(x, e)] if self.joins.contains(x) => {
                self.meter.fire(Event::Join);
                let (label, end) = (self.label(), self.label());
                self.jumps.insert(*x, label);
                self.alternative(body, goal, end);
                self.place(label);
                self.alternative(e, goal, end);
                return self.place(end);
            }
            [(x, e)] if !e.mentions(*x) => {
                let is_examined =
                    matches!(body, Expr::Case(e, _) if matches!(**e, Expr::Var(y) if y == *x));
                let register = if is_examined { self.value(e) } else { self.named(e, *x) };
                self.registers.insert(*x, register);
            }
            _ => self.knot(definitions),
        }
        self.strict(body, goal)
    }

    /// Each suspension first captures a number in place of those that do not exist yet. One that
    /// has no such number is not tied, since the collector may have replaced it by a field.
    fn knot(&mut self, definitions: &'p [(Var, Expr)]) {
        self.meter.fire(Event::Knot);
        for (x, _) in definitions {
            let to = self.register();
            self.bind(*x, to, false);
            self.emit(I::Load { to, word: Word::default() });
        }
        let tie = |(x, e): &'p (Var, Expr)| {
            let suspension = self.registers[x];
            let captures = self.suspend(e, suspension, *x);
            let is_early = self.code.lists[captures.range()].iter().any(|&r| r >= suspension);
            is_early.then_some(I::Tie { suspension, captures })
        };
        let ties = Vec::from_iter(definitions.iter().filter_map(tie));
        self.code.instructions.extend(ties);
    }
}
