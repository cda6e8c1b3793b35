//! Code that computes a cheap argument ahead of need. It costs less than a suspension, and an
//! accumulator that is seldom read does not pile up. It forces nothing, and is never stuck.

use super::{Assembly, Target};
use crate::engine::code::{Address, Instruction as I, Register};
use crate::engine::{Event, Word};
use crate::optimise::{Kind, Node};
use educt_semantics::op::Op;
use smallvec::{SmallVec, smallvec};

/// The most nodes that are tried ahead of need.
const LARGEST_SPECULATED: usize = 32;

impl Assembly<'_> {
    /// Whether `node` is small, and made only of what has a fast path.
    pub(super) fn is_cheap(&self, node: Node) -> bool {
        let (mut pending, mut size): (SmallVec<[Node; 8]>, _) = (smallvec![node], 1);
        while let Some(node) = pending.pop() {
            let operands = self.records.operands(node);
            size += operands.len();
            let is_fast = match node.kind {
                Kind::Local(_) | Kind::Const(_) | Kind::If(..) | Kind::Let(..) => true,
                Kind::Op(op, _) => op != Op::Divide,
                Kind::Call(_) => operands.is_empty(),
                _ => false,
            };
            if !is_fast || size > LARGEST_SPECULATED {
                return false;
            }
            pending.extend_from_slice(operands);
        }
        true
    }

    /// Puts the value of a cheap `node` in a register, or else a suspension of it.
    pub(super) fn speculate(&mut self, node: Node, to: Register) {
        self.note(Event::Speculate);
        let (otherwise, end) = (self.label(), self.label());
        self.attempt(node, to, otherwise);
        // A last operator can skip the suspension itself.
        let ends_in_operator = matches!(node.kind, Kind::Op(..)) && node.identity().is_some();
        if ends_in_operator {
            self.code.instructions.pop();
        } else {
            self.emit(I::Jump(end));
        }
        self.mark(otherwise);
        self.suspend(node, to);
        self.mark(end);
    }

    /// Puts a label here. Nothing has been forced on any way to it.
    fn mark(&mut self, label: Address) {
        self.labels[label as usize].address = self.code.instructions.len() as Address;
    }

    /// Goes on with the value of `node` or a suspension of it in `to`, or jumps with `to` as it was.
    fn attempt(&mut self, node: Node, to: Register, otherwise: Address) {
        let top = self.top;
        match (node.kind, self.records.operands(node)) {
            (Kind::Local(local), _) => {
                self.deliver(self.registers[local as usize], Target::Register(to))
            }
            (Kind::Call(global), _) => self.global(global, to),
            (Kind::Let(local, _), &[definition, body]) => {
                self.registers[local as usize] = self.attempted(definition, otherwise);
                self.attempt(body, to, otherwise);
            }
            (Kind::If(..), &[condition, yes, no]) => {
                let (second, end) = (self.label(), self.label());
                let (condition, fails) = (self.attempted(condition, otherwise), self.reserve());
                self.attempt_operator(Op::Not, fails, [condition; 2], otherwise);
                self.emit(I::JumpIf(true, fails, second));
                self.attempt(yes, to, otherwise);
                self.emit(I::Jump(end));
                self.mark(second);
                self.attempt(no, to, otherwise);
                self.mark(end);
            }
            (Kind::Op(Op::List, _), elements @ [_, ..]) => {
                let tail = self.reserve();
                self.emit(I::Load(tail, Word::NIL));
                for (i, &element) in elements.iter().enumerate().rev() {
                    let (head, cell) =
                        (self.attempted(element, otherwise), if i == 0 { to } else { tail });
                    self.attempt_operator(Op::Cons, cell, [head, tail], otherwise);
                }
            }
            (Kind::Op(op, _), &[a, ref second @ ..]) => {
                let a = self.attempted(a, otherwise);
                let b = second.first().map_or(a, |&b| self.attempted(b, otherwise));
                self.attempt_operator(op, to, [a, b], otherwise);
            }
            _ => self.expression(node, Target::Register(to)),
        }
        self.top = top;
    }

    /// A register that has what `attempt` gives. If it was free, it is now taken.
    fn attempted(&mut self, node: Node, otherwise: Address) -> Register {
        if let Kind::Local(local) = node.kind {
            return self.registers[local as usize];
        }
        self.attempt(node, self.top, otherwise);
        self.reserve()
    }

    fn attempt_operator(
        &mut self,
        op: Op,
        to: Register,
        [a, b]: [Register; 2],
        otherwise: Address,
    ) {
        self.emit(I::Speculate(op, to, a, b));
        self.emit(I::Jump(otherwise));
    }
}
