//! Records as plain equations again: first-order NVIL in dimension 0, or DE one level deep.

use super::{Fun, Kind, Node, Records};
use crate::optimise::step::{Operator, Step};
use educt_semantics::de::{Expr, Program};
use educt_semantics::il::Label;
use educt_semantics::names::{Names, Var};
use educt_semantics::op::Op;
use educt_semantics::value::Value;
use recursive::recursive;

struct Writer<'a, O> {
    records: &'a Records,
    program: Program<O>,
    /// The variable of each function. Those of its formals follow it.
    functions: Vec<Var>,
    calls: Vec<Label>,
    /// The variable of each local in scope.
    locals: Vec<Var>,
    /// How many static tails lie between the current record and the origin.
    depth: u32,
}

/// The equations of `records`, in which no function is passed.
pub(crate) fn equations<O: Operator>(records: &Records) -> Program<O> {
    let result = Var(0);
    let mut writer = Writer {
        records,
        program: Program { names: Names::default(), bodies: Vec::new(), result },
        functions: vec![result; records.functions.len()],
        calls: vec![0; records.functions.len()],
        locals: Vec::new(),
        depth: 0,
    };
    // The first variable with a name keeps it in print, and these must keep theirs.
    writer.declare(records.function(Records::RESULT).name, None);
    for &input in &records.inputs {
        writer.declare(input, None);
    }
    let mut order = records.graph().order().to_vec();
    order.sort_by_key(|&f| (f != Records::RESULT as usize, records.functions[f].name, f));
    for &f in &order[1..] {
        writer.functions[f] = writer.declare(records.functions[f].name, None);
        for &formal in &records.functions[f].formals {
            let arms = if O::STATIC_TAILS { Step::Act } else { Step::Case(0) };
            writer.declare(formal, Some(arms.apply([])));
        }
    }
    for f in order {
        let (function, var) = (&records.functions[f], writer.functions[f]);
        writer.depth = u32::from(O::STATIC_TAILS && !function.formals.is_empty());
        writer.locals = (1..=function.locals).map(|position| Var(var.0 + position)).collect();
        writer.program.bodies[var.index()] = Some(writer.expression(function.body));
    }
    writer.program
}

impl<O: Operator> Writer<'_, O> {
    fn declare(&mut self, like: Var, body: Option<Expr<O>>) -> Var {
        self.program.bodies.push(body);
        self.program.names.fresh(self.records.names[like].clone())
    }

    #[recursive]
    fn expression(&mut self, node: Node) -> Expr<O> {
        let records = self.records;
        let truth = |node, truth| records.value(node) == Some(&Value::Bool(truth));
        let mut apply = |op, operands: &[Node], origin| {
            Expr::Op(op, operands.iter().map(|&operand| self.expression(operand)).collect(), origin)
        };
        match (node.kind, records.operands(node)) {
            (Kind::Op(op, origin), operands) => apply(op, operands, origin),
            (Kind::If(Op::And, origin), &[a, b, no]) if truth(no, false) => {
                apply(Op::And, &[a, b], origin)
            }
            (Kind::If(Op::Or, origin), &[a, yes, b]) if truth(yes, true) => {
                apply(Op::Or, &[a, b], origin)
            }
            (Kind::If(_, origin), operands) => apply(Op::If, operands, origin),
            (Kind::Const(index), _) => Expr::Const(records.constants[index as usize].clone()),
            (Kind::Local(local), _) => Expr::Var(self.locals[local as usize]),
            (Kind::Let(local, name), operands) => {
                let definition = self.expression(operands[0]);
                self.locals[local as usize] = self.declare(name, Some(definition));
                self.expression(operands[1])
            }
            (Kind::Letrec, operands) => {
                for member in records.members(node) {
                    self.locals[member.local as usize] = self.declare(member.name, None);
                }
                for member in records.members(node) {
                    let var = self.locals[member.local as usize];
                    self.program.bodies[var.index()] = Some(self.expression(member.definition));
                }
                self.expression(operands[operands.len() - 1])
            }
            (Kind::Declare(..), _) => unreachable!("a declaration is no expression"),
            (Kind::Input(var), _) => {
                self.global(Var(1 + records.inputs.partition_point(|&input| input < var) as u32))
            }
            (Kind::Call(f), []) => self.global(self.functions[f as usize]),
            (Kind::Call(f), arguments) => self.call(f, arguments),
            (Kind::Function(_) | Kind::Apply, _) => {
                unreachable!("`shortcut` leaves no function passed")
            }
        }
    }

    fn global(&self, var: Var) -> Expr<O> {
        if self.depth == 0 { Expr::Var(var) } else { Step::Gamma.apply([Expr::Var(var)]) }
    }

    fn call(&mut self, f: Fun, arguments: &[Node]) -> Expr<O> {
        let arguments: Vec<_> =
            arguments.iter().map(|&argument| self.expression(argument)).collect();
        let (var, label) = (self.functions[f as usize], self.calls[f as usize]);
        self.calls[f as usize] += 1;
        for (formal, argument) in self.program.bodies[var.index() + 1..].iter_mut().zip(arguments) {
            if let Some(Expr::Intensional(_, arms)) = formal {
                arms.push(if O::STATIC_TAILS {
                    argument
                } else {
                    Step::Actuals(label, 0).apply([argument])
                });
            }
        }
        Step::Call { label, dimension: 0, g: self.depth }.apply([Expr::Var(var)])
    }
}
