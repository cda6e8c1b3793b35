//! Code that computes a value.

use super::{Assembly, Target};
use crate::engine::Word;
use crate::engine::code::{Address, Immediate, Instruction as I, Register, Static};
use crate::optimise::{Kind, Local, Node};
use educt_semantics::diagnostic::Origin;
use educt_semantics::op::Op;
use recursive::recursive;

impl Assembly<'_> {
    #[recursive]
    pub(super) fn expression(&mut self, node: Node, target: Target) {
        let top = self.top;
        let to = if let Target::Register(to) = target { to } else { top };
        match (node.kind, self.records.operands(node)) {
            (Kind::Let(local, _), &[definition, body]) => {
                self.bind(node, local, definition);
                self.expression(body, target);
            }
            (Kind::Letrec, &[.., body]) => {
                self.bind_group(node);
                self.expression(body, target);
            }
            (Kind::If(op, origin), &[condition, yes, no]) => {
                self.choose((op, origin), condition, [yes, no], target)
            }
            (Kind::Call(f), arguments @ [_, ..]) => match target {
                Target::Register(to) => self.call(f, arguments, to),
                Target::Return => self.tail_call(f, arguments),
            },
            (Kind::Op(op, origin), operands) => {
                let instruction = self.operator(op, operands, to);
                self.emit_for((op, origin), instruction);
                self.deliver(to, target);
            }
            (Kind::Const(_), _) => {
                self.constant(node, to);
                self.deliver(to, target);
            }
            (Kind::Input(input), _) => self.emit(I::Unbound(input)),
            _ => {
                let from = self.operand(node);
                self.deliver(from, target);
            }
        }
        self.top = top;
    }

    pub(super) fn deliver(&mut self, from: Register, target: Target) {
        match target {
            Target::Register(to) if to == from => {}
            Target::Register(to) => self.emit(I::Move(to, from)),
            Target::Return => self.emit(I::Return(from)),
        }
    }

    /// Emits an instruction that can be stuck on behalf of an operator.
    pub(super) fn emit_for(&mut self, (op, origin): (Op, Origin), instruction: I) {
        self.code.sources.push((self.code.instructions.len() as Address, op, origin));
        self.emit(instruction);
    }

    /// A register that holds the value of `node`. If it was free, it is now taken.
    pub(super) fn operand(&mut self, node: Node) -> Register {
        match node.kind {
            Kind::Local(local) => {
                let register = self.registers[local as usize];
                if !self.evaluated.has(local) {
                    self.force(register);
                    self.evaluated.set(local, true);
                }
                register
            }
            Kind::Call(global) if self.records.operands(node).is_empty() => {
                let register = self.reserve();
                self.global(global, register);
                self.force(register);
                register
            }
            Kind::Function(_) | Kind::Apply => unreachable!("`shortcut` leaves no function passed"),
            _ => {
                self.expression(node, Target::Register(self.top));
                self.reserve()
            }
        }
    }

    pub(super) fn force(&mut self, register: Register) {
        self.emit(I::Force(register, self.top));
        self.emit(I::Update(register, self.top));
    }

    /// Takes a register for the local of a `Let`.
    pub(super) fn bind(&mut self, binding: Node, local: Local, definition: Node) {
        let evaluated = self.argument(definition, self.strict.local(binding), self.top);
        self.registers[local as usize] = self.reserve();
        self.evaluated.set(local, evaluated);
    }

    fn constant(&mut self, node: Node, to: Register) {
        if let Some(value) = self.records.value(node) {
            let instruction = match Word::from_value(value) {
                Some(word) => I::Load(to, word),
                None => I::Static(to, self.add_static(Static::Constant(value.clone()))),
            };
            self.emit(instruction);
        }
    }

    /// A constant that fits in an instruction.
    pub(super) fn immediate(&self, node: Node) -> Option<Immediate> {
        (self.compiler.immediate)(Word::from_value(self.records.value(node)?)?)
    }

    /// Computes the operands of a strict operator, and returns the instruction that applies it.
    fn operator(&mut self, op: Op, operands: &[Node], to: Register) -> I {
        match (op, operands) {
            (Op::List, _) => self.list(operands, to),
            (Op::Neg, &[a]) => I::Neg(to, self.operand(a)),
            (Op::Not, &[a]) => I::Not(to, self.operand(a)),
            (Op::Hd, &[a]) => I::Hd(to, self.operand(a)),
            (Op::Tl, &[a]) => I::Tl(to, self.operand(a)),
            (Op::Add | Op::Mul, &[a, b]) if self.immediate(a).is_some() => {
                self.binary(op, to, b, a)
            }
            _ => self.binary(op, to, operands[0], operands[1]),
        }
    }

    fn binary(&mut self, op: Op, to: Register, a: Node, b: Node) -> I {
        let a = self.operand(a);
        match (op, self.immediate(b)) {
            (Op::Add, Some(b)) => I::AddImmediate(to, a, b),
            (Op::Sub, Some(b)) => I::SubImmediate(to, a, b),
            (Op::Mul, Some(b)) => I::MulImmediate(to, a, b),
            (Op::Div, Some(b)) => I::DivImmediate(to, a, b),
            (Op::Mod, Some(b)) => I::ModImmediate(to, a, b),
            (Op::Add, _) => I::Add(to, a, self.operand(b)),
            (Op::Sub, _) => I::Sub(to, a, self.operand(b)),
            (Op::Mul, _) => I::Mul(to, a, self.operand(b)),
            (Op::Div, _) => I::Div(to, a, self.operand(b)),
            (Op::Mod, _) => I::Mod(to, a, self.operand(b)),
            (Op::Cons, _) => I::Cons(to, a, self.operand(b)),
            _ => I::Binary(op, to, a, self.operand(b)),
        }
    }

    fn list(&mut self, elements: &[Node], to: Register) -> I {
        let elements: Vec<Register> =
            elements.iter().map(|&element| self.operand(element)).collect();
        let Some((&first, rest)) = elements.split_first() else { return I::Load(to, Word::NIL) };
        let tail = self.reserve();
        self.emit(I::Load(tail, Word::NIL));
        rest.iter().rev().for_each(|&element| self.emit(I::Cons(tail, element, tail)));
        I::Cons(to, first, tail)
    }
}
