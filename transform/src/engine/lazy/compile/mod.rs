//! From a first-order program to code. Until the end, an instruction holds a label for each address.

mod cases;
mod lazy;
mod strict;

use super::code::{Address, Code, Instruction as I, List, Register, Static, Unit};
use crate::optimise::lazy::{joins, strict_formals};
use crate::translate::generalised::core::{Definition, Expr, Program};
use educt_semantics::budget::Meter;
use educt_semantics::diagnostic::{Origin, Span};
use educt_semantics::haskell::types::Con;
use educt_semantics::names::Var;
use rustc_hash::{FxHashMap, FxHashSet};

type Label = u32;

/// What becomes of a value.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Return,
    /// It is put here, and the code goes on.
    Into(Register),
    /// It is a truth value, which chooses where to go.
    Branch {
        yes: Label,
        no: Label,
    },
}

/// A unit that is yet to be compiled.
struct Job<'p> {
    label: Label,
    name: Var,
    /// Each formal or captured variable, and whether it comes computed.
    inputs: Vec<(Var, bool)>,
    body: &'p Expr,
}

struct Function {
    label: Label,
    /// For each formal, whether the caller computes it.
    strict: Vec<bool>,
}

struct Compiler<'p> {
    program: &'p Program,
    meter: &'p Meter,
    code: Code,
    labels: Vec<Address>,
    /// The address of the last label that was placed.
    landing: usize,
    functions: FxHashMap<Var, Function>,
    globals: FxHashMap<Var, u32>,
    joins: FxHashSet<Var>,
    jobs: Vec<Job<'p>>,
    /// The name of the current unit, and what its variables are.
    name: Var,
    registers: FxHashMap<Var, Register>,
    jumps: FxHashMap<Var, Label>,
    /// For each register in use, whether it is sure not to hold a suspension.
    computed: Vec<bool>,
}

pub(super) fn compile(program: &Program, meter: &Meter) -> Code {
    let (code, labels, functions, globals, jobs, registers, jumps, computed) = Default::default();
    let mut compiler = Compiler {
        program,
        meter,
        code,
        labels,
        landing: 0,
        functions,
        globals,
        joins: program.definitions.iter().flat_map(|d| joins(&d.body)).collect(),
        jobs,
        name: program.result,
        registers,
        jumps,
        computed,
    };
    let (result, others): (Vec<_>, Vec<_>) =
        program.definitions.iter().partition(|d| d.name == program.result);
    result.into_iter().chain(others).for_each(|definition| compiler.declare(definition));
    compiler.code.arities = vec![0; Con::TRUE.0 as usize + 1];
    compiler.code.record_size = 3;
    compiler.code.units.push(Unit { entry: 0, name: "main".into(), inputs: 1 });
    compiler.code.instructions =
        vec![I::Force { value: 1, at: 2 }, I::Update { value: 1, at: 2 }, I::Halt { from: 1 }];
    while let Some(job) = compiler.jobs.pop() {
        compiler.unit(job);
    }

    let Compiler { mut code, labels, .. } = compiler;
    let resolve = |label: &mut u32| *label = labels[*label as usize];
    for instruction in &mut code.instructions {
        instruction.address().map(resolve);
        if let I::Switch { table, .. } = instruction {
            code.lists[table.range()].iter_mut().for_each(resolve);
        }
    }
    for object in &mut code.statics {
        if let Static::Global(entry) = object {
            resolve(entry);
        }
    }
    code
}

impl<'p> Compiler<'p> {
    fn declare(&mut self, definition: &'p Definition) {
        let Definition { name, formals, body } = definition;
        let (label, strict) = (self.label(), strict_formals(definition));
        let inputs = formals.iter().copied().zip(strict.iter().copied()).collect();
        self.jobs.push(Job { label, name: *name, inputs, body });
        if formals.is_empty() {
            self.globals.insert(*name, self.code.statics.len() as u32);
            self.code.statics.push(Static::Global(label));
        } else {
            self.functions.insert(*name, Function { label, strict });
        }
    }

    fn unit(&mut self, Job { label, name, inputs, body }: Job<'p>) {
        let entry = self.code.instructions.len() as Address;
        self.code.units.push(Unit {
            entry,
            name: self.program.names[name].clone(),
            inputs: inputs.len(),
        });
        self.labels[label as usize] = entry;
        (self.name, self.registers, self.computed) = (name, FxHashMap::default(), vec![true]);
        for (x, is_computed) in inputs {
            let register = self.register();
            self.bind(x, register, is_computed);
        }
        self.strict(body, Goal::Return);
    }

    fn bind(&mut self, x: Var, register: Register, is_computed: bool) {
        self.registers.insert(x, register);
        self.computed[register as usize] = is_computed;
    }

    /// The first register that is not in use.
    fn depth(&self) -> Register {
        self.computed.len() as Register
    }

    fn register(&mut self) -> Register {
        self.computed.push(false);
        self.code.record_size = self.code.record_size.max(self.computed.len() + 1);
        self.depth() - 1
    }

    /// Frees the registers that `inside` takes.
    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let depth = self.computed.len();
        inside(self);
        self.computed.truncate(depth);
    }

    /// The same for code that may not run, so that nothing after it relies on what it computes.
    fn branch(&mut self, inside: impl FnOnce(&mut Self)) {
        let before = self.computed.clone();
        inside(self);
        self.computed = before;
    }

    fn emit(&mut self, instruction: I) {
        self.code.instructions.push(instruction);
    }

    /// Notes where the next instruction was written, unless that is in the Prelude.
    fn written_at(&mut self, origin: Origin) {
        if origin.0 != Span::default() {
            self.code.origins.insert(self.code.instructions.len() as Address, origin);
        }
    }

    fn list(&mut self, items: &[u32]) -> List {
        let start = self.code.lists.len() as u32;
        self.code.lists.extend(items);
        List { start, length: items.len() as u32 }
    }

    fn label(&mut self) -> Label {
        self.labels.push(0);
        self.labels.len() as Label - 1
    }

    fn place(&mut self, label: Label) {
        let instructions = &mut self.code.instructions;
        if self.landing != instructions.len() {
            instructions.pop_if(|last| matches!(*last, I::Jump { to } if to == label));
        }
        self.landing = instructions.len();
        self.labels[label as usize] = self.landing as Address;
    }

    /// Compiles one of several ways to a goal. Those that go on meet at `end`.
    fn alternative(&mut self, e: &'p Expr, goal: Goal, end: Label) {
        self.branch(|this| this.strict(e, goal));
        if matches!(goal, Goal::Into(_)) {
            self.emit(I::Jump { to: end });
        }
    }
}
