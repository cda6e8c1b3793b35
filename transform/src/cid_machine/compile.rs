//! From core Cid to instructions. Each expression is compiled towards the slot that it is unified with.

use super::code::{Action, Code, Instruction, Operand, Pc, Routine, Slot};
use super::store::{Atom, Cell};
use educt_semantics::cid::{Body, Expr, Kind, Program};
use educt_semantics::diagnostic::Origin;
use recursive::recursive;

pub(super) fn compile(program: &Program) -> Code<'_> {
    let code = Code {
        program,
        instructions: Vec::new(),
        origins: Vec::new(),
        elements: Vec::new(),
        constants: Vec::new(),
        boxed: Vec::new(),
        routines: Vec::with_capacity(program.functions.len() + 1),
    };
    let mut compiler = Compiler { code, slots: 0 };
    for body in program.functions.iter().map(|f| &f.body).chain([&program.main]) {
        compiler.body(body);
    }
    compiler.code
}

struct Compiler<'p> {
    code: Code<'p>,
    /// The slots of the current frame that are in use.
    slots: Slot,
}

impl<'p> Compiler<'p> {
    fn body(&mut self, body: &'p Body) {
        let mut routine = Routine { body, start: self.here(), end: 0, frame_size: 0 };
        self.slots = routine.result() + 1;
        for definition in &body.definitions {
            self.expression(&definition.expression, definition.variable.0);
        }
        self.expression(&body.result, routine.result());
        (routine.end, routine.frame_size) = (self.here(), self.slots);
        self.code.routines.push(routine);
    }

    #[recursive]
    fn expression(&mut self, e: &Expr, to: Slot) {
        let action = match &e.kind {
            Kind::Const(_) | Kind::Var(_) => Action::Take(self.operand(e)),
            Kind::Elements(all) => {
                let start = self.code.elements.len() as u32;
                self.code.elements.extend(all.iter().map(|x| x.0));
                Action::Elements { start, length: all.len() as u32 }
            }
            Kind::Op(op, both) => Action::Op(*op, both.each_ref().map(|e| self.operand(e))),
            Kind::Array(size) => Action::Array(self.operand(size)),
            Kind::Select(both) => Action::Select(both.each_ref().map(|e| self.operand(e))),
            Kind::Apply(f, argument) => Action::Call(*f, self.operand(argument)),
            Kind::Cond(all) => return self.conditional(all, to, e.origin),
        };
        self.emit(to, action, e.origin);
    }

    /// Only one branch runs, so the two share their temporaries.
    fn conditional(&mut self, [test, first, second]: &[Expr; 3], to: Slot, origin: Origin) {
        let test = self.operand(test);
        let (branch, before) = (self.emit(to, Action::Jump(0), origin), self.slots);
        self.expression(first, to);
        let jump = self.emit(to, Action::Jump(0), origin);
        let (otherwise, after_first) = (self.here(), std::mem::replace(&mut self.slots, before));
        self.expression(second, to);
        self.slots = self.slots.max(after_first);
        let end = self.here();
        self.code.instructions[branch].action = Action::Branch { test, otherwise, end };
        self.code.instructions[jump].action = Action::Jump(end);
    }

    fn operand(&mut self, e: &Expr) -> Operand {
        match &e.kind {
            Kind::Var(x) => Operand::Slot(x.0),
            Kind::Const(c) => {
                let atom = Atom::of(c.clone(), |value| {
                    self.code.boxed.push(value);
                    self.code.boxed.len() as u32 - 1
                });
                self.code.constants.push(Cell::atom(atom, self.here()));
                Operand::Constant(self.code.constants.len() as u32 - 1)
            }
            _ => {
                let temporary = self.slots;
                self.slots += 1;
                self.expression(e, temporary);
                Operand::Slot(temporary)
            }
        }
    }

    fn here(&self) -> Pc {
        self.code.instructions.len() as Pc
    }

    fn emit(&mut self, to: Slot, action: Action, origin: Origin) -> usize {
        self.code.instructions.push(Instruction { to, action });
        self.code.origins.push(origin);
        self.code.instructions.len() - 1
    }
}
