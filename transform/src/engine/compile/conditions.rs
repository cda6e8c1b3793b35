//! Code that decides where to go on.

use super::{Assembly, Target};
use crate::engine::code::{Address, Instruction as I};
use crate::optimise::{Kind, Node};
use educt_semantics::diagnostic::Origin;
use educt_semantics::op::Op;
use educt_semantics::value::Value;
use recursive::recursive;

/// Numbers are totally ordered, and an order on anything else is stuck either way round.
pub(super) fn negation(comparison: Op) -> Op {
    match comparison {
        Op::Eq => Op::Ne,
        Op::Ne => Op::Eq,
        Op::Lt => Op::Ge,
        Op::Ge => Op::Lt,
        Op::Gt => Op::Le,
        _ => Op::Gt,
    }
}

impl Assembly<'_> {
    /// A conditional, written as `source`.
    pub(super) fn choose(
        &mut self,
        source: (Op, Origin),
        condition: Node,
        [yes, no]: [Node; 2],
        target: Target,
    ) {
        let (otherwise, end) = (self.label(), self.label());
        self.jump_if(false, condition, source, otherwise);
        self.expression(yes, target);
        if target != Target::Return {
            self.jump(end);
        }
        self.place(otherwise);
        self.expression(no, target);
        self.join(end);
    }

    fn jump(&mut self, label: Address) {
        self.reach(label);
        self.emit(I::Jump(label));
    }

    /// Puts a label here, which the code before it runs into.
    fn join(&mut self, label: Address) {
        self.reach(label);
        self.place(label);
    }

    fn truth(&self, node: Node) -> Option<bool> {
        if let Some(&Value::Bool(truth)) = self.records.value(node) { Some(truth) } else { None }
    }

    /// Jumps to `label` if `condition` is `truth`. `source` is stuck if it is no truth value.
    #[recursive]
    fn jump_if(&mut self, truth: bool, condition: Node, source: (Op, Origin), label: Address) {
        let top = self.top;
        match (condition.kind, self.records.operands(condition)) {
            (Kind::Op(Op::Not, origin), &[operand]) => {
                self.jump_if(!truth, operand, (Op::Not, origin), label)
            }
            (
                Kind::Op(op @ (Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge), origin),
                &[a, b],
            ) => {
                let jump = self.compare(
                    if truth { op } else { (self.compiler.negation)(op) },
                    a,
                    b,
                    label,
                );
                self.emit_for((op, origin), jump);
                self.reach(label);
            }
            (Kind::Let(local, _), &[definition, body]) => {
                self.bind(condition, local, definition);
                self.jump_if(truth, body, source, label);
            }
            (Kind::If(op, origin), &[test, yes, no]) => {
                let end = self.label();
                // `and` and `or` have a constant branch, which needs no code of its own.
                let (when, known, other) = match (self.truth(yes), self.truth(no)) {
                    (Some(known), _) => (true, Some(known), no),
                    (_, known) => (false, known, yes),
                };
                let aside = match known {
                    Some(known) => {
                        if known == truth {
                            label
                        } else {
                            end
                        }
                    }
                    None => self.label(),
                };
                self.jump_if(when, test, (op, origin), aside);
                self.jump_if(truth, other, source, label);
                if known.is_none() {
                    self.jump(end);
                    self.place(aside);
                    self.jump_if(truth, no, source, label);
                }
                self.join(end);
            }
            _ => {
                let register = self.operand(condition);
                self.emit_for(source, I::JumpIf(truth, register, label));
                self.reach(label);
            }
        }
        self.top = top;
    }

    /// Computes two operands, and returns the instruction that jumps if `a op b`.
    fn compare(&mut self, op: Op, a: Node, b: Node, label: Address) -> I {
        let a = self.operand(a);
        match (op, self.immediate(b)) {
            (Op::Eq, Some(b)) => I::JumpEqImmediate(a, b, label),
            (Op::Ne, Some(b)) => I::JumpNeImmediate(a, b, label),
            (Op::Lt, Some(b)) => I::JumpLtImmediate(a, b, label),
            (Op::Le, Some(b)) => I::JumpLeImmediate(a, b, label),
            (Op::Gt, Some(b)) => I::JumpGtImmediate(a, b, label),
            (_, Some(b)) => I::JumpGeImmediate(a, b, label),
            (Op::Eq, _) => I::JumpEq(a, self.operand(b), label),
            (Op::Ne, _) => I::JumpNe(a, self.operand(b), label),
            (Op::Lt, _) => I::JumpLt(a, self.operand(b), label),
            (Op::Le, _) => I::JumpLe(a, self.operand(b), label),
            (Op::Gt, _) => I::JumpLt(self.operand(b), a, label),
            _ => I::JumpLe(self.operand(b), a, label),
        }
    }
}
