//! Code for an expression whose value is needed at once.

use super::super::Event;
use super::super::code::{Address, Comparison, Instruction as I, Register};
use super::super::word::Word;
use super::{Compiler, Goal};
use crate::translate::generalised::core::Expr;
use educt_semantics::diagnostic::Origin;
use educt_semantics::haskell::primitive::{Operator, Primitive, Scalar};
use educt_semantics::haskell::types::Con;
use educt_semantics::names::Var;
use recursive::recursive;

/// The word of a literal, if it and its negation fit in an instruction.
fn immediate(e: &Expr) -> Option<i32> {
    let n = match e {
        Expr::Literal(Scalar::Int(n)) => *n,
        Expr::Literal(Scalar::Integer(n)) => n.as_i64()?,
        _ => return None,
    };
    Word::integer(n)?.0.try_into().ok().filter(|&word| word != i32::MIN)
}

impl<'p> Compiler<'p> {
    #[recursive]
    pub(super) fn strict(&mut self, e: &'p Expr, goal: Goal) {
        self.scoped(|this| match (e, goal) {
            (Expr::Var(x), _) if this.joins.contains(x) => this.emit(I::Jump { to: this.jumps[x] }),
            (Expr::Var(_), _) => {
                let value = this.lazy(e);
                if goal == Goal::Return && !this.computed[value as usize] {
                    this.emit(I::Enter { value });
                }
                this.force(value);
                this.deliver(value, goal);
            }
            (Expr::Construct(k, _), Goal::Branch { yes, no }) => {
                this.emit(I::Jump { to: if *k == Con::TRUE { yes } else { no } })
            }
            (Expr::Literal(_) | Expr::Construct(..), _) => {
                let to = this.destination(goal);
                this.delay(e, to, this.name);
                this.deliver(to, goal);
            }
            (Expr::Primitive(primitive, operands, origin), _) => {
                this.primitive(*primitive, operands, *origin, goal)
            }
            (Expr::Error(message, origin), _) => {
                let message = message.as_ref().map(|e| this.lazy(e));
                this.written_at(*origin);
                this.emit(I::Fail { message });
            }
            (Expr::Call(f, arguments, origin), _) => this.call(*f, arguments, *origin, goal),
            (Expr::Let(definitions, body), _) => this.local(definitions, body, goal),
            (Expr::Case(e, arms), _) => this.case(e, arms, goal),
            (Expr::Apply(..) | Expr::Lambda(..), _) => unreachable!("the program is first-order"),
        })
    }

    /// A register with the value of `e`.
    pub(super) fn value(&mut self, e: &'p Expr) -> Register {
        if let Expr::Var(_) = e {
            let register = self.lazy(e);
            self.force(register);
            return register;
        }
        let to = self.register();
        self.strict(e, Goal::Into(to));
        self.computed[to as usize] = true;
        to
    }

    fn force(&mut self, value: Register) {
        if !std::mem::replace(&mut self.computed[value as usize], true) {
            self.emit(I::Force { value, at: self.depth() });
            self.emit(I::Update { value, at: self.depth() });
        }
    }

    fn destination(&mut self, goal: Goal) -> Register {
        if let Goal::Into(to) = goal { to } else { self.register() }
    }

    fn deliver(&mut self, from: Register, goal: Goal) {
        match goal {
            Goal::Return => self.emit(I::Return { from }),
            Goal::Into(to) if to == from => {}
            Goal::Into(to) => self.emit(I::Move { to, from }),
            Goal::Branch { yes, no } => {
                self.emit(I::Match { data: from, k: Con::TRUE, to: 0, fields: 0, otherwise: no });
                self.emit(I::Jump { to: yes });
            }
        }
    }

    fn primitive(
        &mut self,
        mut primitive: Primitive,
        operands: &'p [Expr],
        origin: Origin,
        goal: Goal,
    ) {
        let op = match primitive {
            Primitive::Widen => return self.strict(&operands[0], goal),
            Primitive::Narrow => None,
            Primitive::Int(op) | Primitive::Integer(op) => Some(op),
        };
        if let Some(test) = op.and_then(Comparison::of) {
            return self.compare(test, operands, goal);
        }
        let (to, a) = (self.destination(goal), self.value(&operands[0]));
        let instruction = match (op, operands.get(1).and_then(immediate)) {
            (None, _) => I::Narrow { to, a },
            (Some(Operator::Add), Some(b)) => I::AddSmall { to, a, b },
            (Some(Operator::Sub), Some(b)) => {
                primitive = match primitive {
                    Primitive::Int(_) => Primitive::Int(Operator::Add),
                    _ => Primitive::Integer(Operator::Add),
                };
                I::AddSmall { to, a, b: -b }
            }
            (Some(Operator::Add), None) => I::Add { to, a, b: self.value(&operands[1]) },
            (Some(op), _) => I::Compute { op, to, a, b: self.value(&operands[1]) },
        };
        self.code.primitives.insert(self.code.instructions.len() as Address, primitive);
        self.written_at(origin);
        self.emit(instruction);
        self.deliver(to, goal);
    }

    fn compare(&mut self, test: Comparison, operands: &'p [Expr], goal: Goal) {
        let otherwise = if let Goal::Branch { no, .. } = goal { no } else { self.label() };
        let a = self.value(&operands[0]);
        let instruction = match immediate(&operands[1]) {
            Some(b) => I::TestSmall { test, a, b, otherwise },
            None => I::Test { test, a, b: self.value(&operands[1]), otherwise },
        };
        self.emit(instruction);
        if let Goal::Branch { yes, .. } = goal {
            return self.emit(I::Jump { to: yes });
        }
        let (to, end) = (self.destination(goal), self.label());
        self.emit(I::Load { to, word: Word::data(Con::TRUE, 0) });
        self.emit(I::Jump { to: end });
        self.place(otherwise);
        self.emit(I::Load { to, word: Word::data(Con::FALSE, 0) });
        self.place(end);
        self.deliver(to, goal);
    }

    /// Each argument has a register where the callee will look for it. A variable is not put there
    /// ahead of the call, unless a tail call would overwrite it first.
    fn call(&mut self, f: Var, arguments: &'p [Expr], origin: Origin, goal: Goal) {
        let at = match goal {
            Goal::Into(to) if to + 1 == self.depth() => to,
            _ => self.register(),
        };
        let mut sources: Vec<Register> = Vec::new();
        for (i, e) in arguments.iter().enumerate() {
            let (slot, is_strict) = (self.register(), self.functions[&f].strict[i]);
            let mut source = slot;
            match e {
                Expr::Var(x) if let Some(&from) = self.registers.get(x) => {
                    if is_strict {
                        self.force(from);
                    }
                    let is_overwritten = sources.get(from as usize - 1).is_some_and(|&r| r != from);
                    if goal == Goal::Return && is_overwritten {
                        self.emit(I::Move { to: slot, from });
                    } else {
                        source = from;
                    }
                }
                _ if is_strict => {
                    self.meter.fire(Event::Strict);
                    self.strict(e, Goal::Into(slot))
                }
                _ => self.delay(e, slot, self.name),
            }
            sources.push(source);
        }
        let (entry, arguments) = (self.functions[&f].label, self.list(&sources));
        if goal == Goal::Return {
            self.meter.fire(Event::TailCall);
            return self.emit(I::TailCall { entry, arguments });
        }
        self.written_at(origin);
        self.emit(I::Call { at, entry, arguments });
        self.deliver(at, goal);
    }
}
