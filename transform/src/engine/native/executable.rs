//! A program in machine code: which routines are compiled, and how the interpreter hands over to them.

use super::ir::{Op, Operand, Program, Routine, Step};
use super::link::Linker;
use super::run::{Bits, Context, Mapped};
use super::{Event, Left, Memory, Refusal, Scope, Sorts, analysis, inline};
use educt_semantics::budget::{Limit, Meter};
use std::rc::Rc;

/// A routine is left to the interpreter past so many steps, or so many steps times registers, since
/// the time to compile it grows faster than its length.
const MOST_STEPS: usize = 1 << 12;
const MOST_STEPS_BY_REGISTERS: usize = 1 << 22;

/// By so many entries a routine has cost the interpreter a good part of what compiling it would.
/// Those that are well on their way are compiled with it, since each batch moves all the code.
const HOT: u32 = 1 << 11;
const WARM: u32 = HOT / 8;

pub struct Executable {
    code: Mapped,
    compiler: Compiler,
    /// For each address, the routine that starts there.
    starts: Vec<Option<u32>>,
    /// For each routine that is still the interpreter's, how often it has been entered.
    entries: Vec<Option<u32>>,
    steps: u64,
    exits: u64,
}

struct Compiler {
    program: Program,
    context: Rc<Context>,
    linker: Linker,
    record_size: usize,
}

/// What stands for a routine that has no machine code: it hands over to the interpreter at once.
fn stub(routine: &Routine) -> Routine {
    let reads = (1..=routine.formals.len() as u32).map(Operand::Register).collect();
    let ops = [Op::Exit(reads), Op::Unknown(1), Op::Return(Operand::Register(1))];
    let steps = ops.map(|op| Step { op, address: routine.entry, frame: 0 }).into();
    Routine { steps, formals: routine.formals.clone(), ..*routine }
}

fn callees(routine: &Routine) -> impl Iterator<Item = usize> {
    routine.steps.iter().filter_map(|step| step.op.callee())
}

/// Leaves each routine that is too large to the interpreter.
fn leave_large_routines(routines: &mut [Routine]) {
    for r in 0..routines.len() {
        let steps = routines[r].steps.len();
        if steps > MOST_STEPS || steps * routines[r].size() > MOST_STEPS_BY_REGISTERS {
            let stub = stub(&routines[r]);
            let large = std::mem::replace(&mut routines[r], stub);
            callees(&large).for_each(|callee| routines[callee].formals.fill(Sorts::ANY));
        }
    }
}

impl Compiler {
    /// The code so far with these routines added, and with a stub for any other that it can call.
    fn add(&mut self, batch: &[usize]) -> Result<Mapped, Refusal> {
        let Self { program, context, linker, record_size } = self;
        for &r in batch {
            linker.compile(r, &mut program.routines[r], program.layout, context)?;
        }
        let thunks = (0..program.routines.len()).filter(|&r| program.routines[r].thunk.is_some());
        for r in batch.iter().flat_map(|&r| callees(&program.routines[r])).chain(thunks) {
            if !linker.has(r) {
                linker.compile(r, &mut stub(&program.routines[r]), program.layout, context)?;
            }
        }
        Mapped::new(&linker.link()?, context.clone(), program, *record_size)
    }
}

impl Executable {
    pub fn compile(mut program: Program, scope: Scope, meter: &Meter) -> Result<Self, Refusal> {
        let (count, context) = (program.routines.len(), Rc::new(Context::new(&program)));
        let linker = Linker::new(count, &context)?;
        leave_large_routines(&mut program.routines);
        analysis::remove_idle_checks(&mut program, meter);
        inline::expand_calls(&mut program, meter);

        let mut starts = vec![None; program.addresses];
        (0..)
            .zip(&program.routines)
            .for_each(|(r, routine)| starts[routine.entry as usize] = Some(r));
        let record_size = program.routines.iter_mut().map(Routine::size).max().unwrap_or(0);
        let mut compiler = Compiler { program, context, linker, record_size };
        let (batch, entries) = match scope {
            Scope::Whole => (Vec::from_iter(0..count), vec![None; count]),
            Scope::Hot => (Vec::new(), vec![Some(0); count]),
        };
        Ok(Self { code: compiler.add(&batch)?, compiler, starts, entries, steps: 0, exits: 0 })
    }

    /// The routine at `address`, if it has machine code. If it has none, it grows warmer.
    #[inline]
    fn arrive(&mut self, address: usize, meter: &Meter) -> Option<usize> {
        let r = (*self.starts.get(address)?)? as usize;
        let Some(entries) = &mut self.entries[r] else { return Some(r) };
        *entries += 1;
        if *entries == HOT {
            self.compile_warm_routines(meter);
        }
        None
    }

    /// No machine code is running, since the interpreter is. So the old code can go.
    #[cold]
    fn compile_warm_routines(&mut self, meter: &Meter) {
        let is_warm = |&r: &usize| self.entries[r].is_some_and(|entries| entries >= WARM);
        let batch = Vec::from_iter((0..self.entries.len()).filter(is_warm));
        match self.compiler.add(&batch) {
            Ok(code) => {
                self.code = code;
                batch.into_iter().for_each(|r| self.entries[r] = None);
            }
            Err(refusal) => {
                meter.record(refusal.statistic(), 1);
                self.starts.clear();
            }
        }
    }

    #[inline]
    pub fn starts_at(&self, address: usize) -> bool {
        matches!(self.starts.get(address), Some(Some(_)))
    }

    pub fn headroom(&self) -> usize {
        self.code.headroom()
    }

    /// Runs the routine that starts at the next instruction, for as long as machine code can.
    pub fn enter<W: Bits>(
        &mut self,
        mut memory: Memory<'_, W>,
        meter: &Meter,
    ) -> Result<Left<W>, Limit> {
        let Some(r) = self.arrive(*memory.next, meter) else { return Ok(Left::Unfinished) };
        let formals = &self.compiler.program.routines[r].formals;
        let mut arguments = memory.stack[*memory.base + 1..].iter().zip(formals);
        if !arguments.all(|(word, &sorts)| Sorts::of(word.bits()).is_within(sorts)) {
            meter.fire(Event::Decline);
            return Ok(Left::Unfinished);
        }
        let (left, steps) = self.code.run(r, &mut memory, meter.leg());
        if let Left::Unfinished = left {
            meter.fire(Event::Exit);
            self.exits += 1;
            // It may have called a stub.
            self.arrive(*memory.next, meter);
        }
        self.steps += steps;
        meter.spend(steps).map(|()| left)
    }

    pub fn record(&self, meter: &Meter) {
        meter.record("bytes of machine code", self.code.bytes() as u64);
        meter.record("steps in machine code", self.steps);
        meter.record("times that the interpreter took over", self.exits);
    }
}
