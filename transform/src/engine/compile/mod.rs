//! From records to code.
//!
//! Registers are taken and given back like a stack. An expression writes its target last of all,
//! so the target may be a register that the expression reads.

mod calls;
mod conditions;
mod expressions;
mod free;
mod recursion;
mod speculation;

use super::code::{Address, Code, Instruction, Register, Static, Thunk};
use super::{Event, Word};
use crate::optimise::{Demand, Demands, Fun, Kind, Local, Locals, Node, Records};
use educt_semantics::budget::Meter;
use educt_semantics::names::Var;
use educt_semantics::op::Op;
use free::FreeLocals;
use smallvec::SmallVec;

/// The compiler's analyses and decisions.
#[derive(Clone, Copy)]
pub struct Compiler {
    /// Which arguments and locals are computed at once.
    pub strictness: Demand,
    /// Whether an argument that may not be needed can be computed at once, and never be ⊥.
    pub is_total: fn(Kind, &[Node]) -> bool,
    /// The locals known to hold their values where two paths meet.
    pub meet: fn(Locals, Locals) -> Locals,
    /// Whether the argument at one position of a tail call may be stored over a local that the
    /// argument at another is the last to read.
    pub may_overwrite: fn(usize, usize) -> bool,
    /// The comparison that holds of two values where this one fails.
    pub negation: fn(Op) -> Op,
    /// A word as part of an instruction, if it fits.
    pub immediate: fn(Word) -> Option<i32>,
}

impl Compiler {
    pub(super) const SOUND: Self = Self {
        strictness: Demand::STRICTNESS,
        is_total: |kind, _| matches!(kind, Kind::Const(_)),
        meet: |a, b| a & b,
        may_overwrite: |position, last_reader| last_reader <= position,
        negation: conditions::negation,
        immediate: |word| word.0.try_into().ok(),
    };

    pub(super) fn compile(&self, records: &Records, meter: &Meter) -> Code {
        let graph = records.graph();
        let locals = graph.order().iter().map(|&f| records.functions[f].locals).max().unwrap_or(0);
        let mut assembly = Assembly {
            compiler: self,
            records,
            meter,
            strict: self.strictness.of(records, &graph),
            free: FreeLocals::default(),
            code: Code {
                instructions: Vec::with_capacity(256),
                sources: Vec::with_capacity(128),
                ..Code::default()
            },
            labels: vec![Label::NEW; records.functions.len()],
            globals: vec![None; records.functions.len()],
            thunks: Vec::new(),
            name: records.function(Records::RESULT).name,
            registers: vec![0; locals as usize],
            evaluated: Locals::NONE,
            top: 1,
        };
        let result = assembly.operand(Kind::Call(Records::RESULT).into());
        assembly.emit(Instruction::Halt(result));
        graph.order().iter().rev().for_each(|&f| assembly.function(f as Fun));
        assembly.finish()
    }
}

/// A place that is jumped to. The label of a function is its own number.
#[derive(Clone)]
struct Label {
    address: Address,
    /// The locals that hold their values at every jump so far, if there has been one.
    evaluated: Option<Locals>,
}

impl Label {
    const NEW: Self = Self { address: 0, evaluated: None };
}

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Register(Register),
    Return,
}

/// Code that is entered with a record of its own: a function, or a suspended expression.
struct Routine {
    label: Address,
    formals: SmallVec<[Local; 8]>,
    evaluated: Locals,
    /// The locals of a `Letrec` that had no suspension yet when this one was made.
    promised: Locals,
    body: Node,
}

impl Routine {
    fn new(label: Address, formals: SmallVec<[Local; 8]>, evaluated: Locals, body: Node) -> Self {
        Self { label, formals, evaluated, promised: Locals::NONE, body }
    }
}

struct Assembly<'a> {
    compiler: &'a Compiler,
    records: &'a Records,
    meter: &'a Meter,
    strict: Demands,
    free: FreeLocals,
    code: Code,
    labels: Vec<Label>,
    /// The static of each global that has been read.
    globals: Vec<Option<u32>>,
    /// The suspended expressions of the current function that are still to be compiled.
    thunks: Vec<Routine>,
    name: Var,
    /// The register of each local in scope.
    registers: Vec<Register>,
    /// The locals whose registers cannot hold a suspension here.
    evaluated: Locals,
    /// The first free register.
    top: Register,
}

impl Assembly<'_> {
    fn function(&mut self, f: Fun) {
        let function = self.records.function(f);
        let formals: SmallVec<_> = (0..function.formals.len() as Local).collect();
        let strict =
            |set: Locals, &formal: &Local| set.with(formal, self.strict.formal(f, formal as usize));
        let evaluated = formals.iter().fold(Locals::NONE, strict);
        self.name = function.name;
        self.thunks.push(Routine::new(f, formals, evaluated, function.body));
        while let Some(Routine { label, formals, evaluated, promised, body }) = self.thunks.pop() {
            self.labels[label as usize].address = self.code.instructions.len() as Address;
            self.code.routines.push((self.labels[label as usize].address, formals.len() as u32));
            (self.evaluated, self.top) = (evaluated, 1);
            for &formal in &formals {
                self.registers[formal as usize] = self.reserve();
            }
            self.redeem(&formals, &promised);
            self.expression(body, Target::Return);
        }
    }

    fn finish(self) -> Code {
        let Self { mut code, labels, .. } = self;
        let entries = code.thunks.iter_mut().map(|thunk| &mut thunk.entry);
        for address in
            code.instructions.iter_mut().filter_map(Instruction::address_mut).chain(entries)
        {
            *address = labels[*address as usize].address;
        }
        // The first free register may be written, and a `Force` there lays out its thunk's formals.
        code.record_size +=
            2 + code.thunks.iter().map(|thunk| thunk.captures.len()).max().unwrap_or(0);
        code
    }

    fn emit(&mut self, instruction: Instruction) {
        self.code.instructions.push(instruction);
    }

    /// Takes the first free register.
    fn reserve(&mut self) -> Register {
        self.top += 1;
        self.code.record_size = self.code.record_size.max(self.top as usize);
        self.top - 1
    }

    fn label(&mut self) -> Address {
        self.labels.push(Label::NEW);
        self.labels.len() as Address - 1
    }

    /// Notes one more way to reach a label from here.
    fn reach(&mut self, label: Address) {
        let known = &mut self.labels[label as usize].evaluated;
        *known =
            known.take().into_iter().chain([self.evaluated.clone()]).reduce(self.compiler.meet);
    }

    /// Puts a label here. Only the ways noted by `reach` lead to it.
    fn place(&mut self, label: Address) {
        let label = &mut self.labels[label as usize];
        label.address = self.code.instructions.len() as Address;
        self.evaluated = label.evaluated.take().unwrap_or(Locals::NONE);
    }

    fn add_static(&mut self, object: Static) -> u32 {
        self.code.statics.push(object);
        self.code.statics.len() as u32 - 1
    }

    fn add_thunk(&mut self, entry: Address, captures: &[Local], name: Var) -> u32 {
        let first = self.code.captures.len();
        self.code.captures.extend(captures.iter().map(|&local| self.registers[local as usize]));
        self.code.thunks.push(Thunk { entry, captures: first..self.code.captures.len(), name });
        self.code.thunks.len() as u32 - 1
    }

    fn note(&self, event: Event) {
        self.meter.fire(event);
    }
}
