//! The machine's state, and all that it does off the fast paths of its instructions.

use super::Event;
use super::code::{Code, Instruction, Piece, Static};
use super::execute::Stop;
use super::heap::Heap;
use super::liveness::Liveness;
use super::lower::lower;
use super::word::{Mark, Word};
use crate::engine::hasten::LEAST_PILE;
use crate::engine::native::{Left, Memory};
use crate::engine::tier::{Promotion, Tier};
use crate::translate::generalised::core::Program;
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::diagnostic::Origin;
use educt_semantics::haskell::observe::{self, Head};
use educt_semantics::haskell::primitive::{Computed, Primitive, Scalar, stuck};
use educt_semantics::haskell::types::DataTypes;
use educt_semantics::outcome::{Bottom, Outcome};
use std::cell::Cell;
use std::rc::Rc;

/// What a trip through the reference's operators costs, in instructions.
const SLOW_PATH_STEPS: u64 = 16;

/// What is kept of a reason for ⊥.
const FAILURE_BYTES: u64 = 400;

/// A word that the printer holds. The collector keeps it up to date.
type Handle = Rc<Cell<Word>>;

pub(super) struct Machine<'a> {
    pub code: &'a Code,
    pub meter: &'a Meter,
    data: &'a DataTypes,
    /// The records, oldest first.
    pub stack: Vec<Word>,
    /// Where the current record starts.
    pub base: usize,
    /// The address of the next instruction.
    pub next: usize,
    pub heap: Heap,
    pub statics: Vec<Word>,
    pub handles: Vec<Handle>,
    pub liveness: Liveness,
    /// Why the suspensions that have failed are ⊥.
    failures: Vec<Bottom>,
    /// Whether the message of an `error` is being computed.
    is_explaining: bool,
    promotion: Promotion,
    /// How many pending suspensions the last collection kept, and how many make a pile.
    pub pending: usize,
    pub pile: usize,
    /// Whether a suspension stays pending while it is computed, so that the work can be given up.
    pub is_tentative: bool,
    pub collections: usize,
    pub most_live: usize,
}

pub(super) fn run(code: &Code, program: &Program, tier: Tier, meter: &Meter) -> Outcome {
    let (stack, heap, statics, handles, liveness, failures) = Default::default();
    let mut machine = Machine {
        code,
        meter,
        data: &program.data,
        stack,
        base: 0,
        next: 0,
        heap,
        statics,
        handles,
        liveness,
        failures,
        is_explaining: false,
        promotion: Promotion::new(tier, code.instructions.len(), meter),
        pending: 0,
        pile: LEAST_PILE,
        is_tentative: false,
        collections: 0,
        most_live: 0,
    };
    let outcome = match machine.load() {
        Ok(root) => observe::observe(&mut machine, &root, &program.output, &program.data, meter),
        Err(limit) => limit.into(),
    };
    meter.record("instructions in the code", code.instructions.len() as u64);
    meter.record("collections", machine.collections as u64);
    meter.record("words of stack", machine.stack.capacity() as u64);
    meter.record("words of heap", machine.heap.words.capacity() as u64);
    meter.record("most words that survived a collection", machine.most_live as u64);
    machine.promotion.record(meter);
    outcome
}

impl observe::Heap for Machine<'_> {
    type Thunk = Handle;

    fn head(&mut self, thunk: &Handle) -> Result<Head<Handle>, Bottom> {
        let mut word = thunk.get().resolved(&self.heap.words);
        if word.is_suspension() {
            word = self.force(word)?;
        }
        if !word.is_data() {
            let n = self.heap.number(word);
            return Ok(Head::Scalar(n.as_i64().map_or(Scalar::Integer(n), Scalar::Int)));
        }
        let fields = 0..self.code.arities[word.constructor().0 as usize] as usize;
        let fields = fields.map(|i| self.handle(self.heap.words[word.index() + i]));
        Ok(Head::Data(word.constructor(), fields.collect()))
    }
}

impl Machine<'_> {
    fn load(&mut self) -> Result<Handle, Limit> {
        for object in &self.code.statics {
            let word = match object {
                Static::Number(n) => self.heap.word(n.clone(), self.meter)?,
                Static::Global(entry) => {
                    self.meter.reserve(&mut self.heap.words, 1)?;
                    self.heap.words.push(Word::pending(*entry, 0));
                    Word::suspension(self.heap.words.len() - 1)
                }
                Static::Data(pieces) => self.build(pieces)?,
            };
            self.statics.push(word);
        }
        self.heap.top = self.heap.words.len();
        self.heap.make_room(0, 0, self.meter)?;
        Ok(self.handle(self.statics[0]))
    }

    fn build(&mut self, pieces: &[Piece]) -> Result<Word, Limit> {
        let mut built = Vec::new();
        for &piece in pieces {
            let word = match piece {
                Piece::Word(word) => word,
                Piece::Global(index) => self.statics[index as usize],
                Piece::Construct(k) => {
                    let (words, arity) =
                        (&mut self.heap.words, self.code.arities[k.0 as usize] as usize);
                    self.meter.reserve(words, arity)?;
                    words.extend(built.drain(built.len() - arity..));
                    Word::data(k, if arity == 0 { 0 } else { words.len() - arity })
                }
            };
            built.push(word);
        }
        Ok(built[0])
    }

    pub fn handle(&mut self, word: Word) -> Handle {
        if self.handles.len() == self.handles.capacity() {
            self.handles.retain(|handle| Rc::strong_count(handle) > 1);
            self.handles.reserve(self.handles.len());
        }
        let handle = Rc::new(Cell::new(word));
        self.handles.push(handle.clone());
        handle
    }

    /// The value of a suspension. After a ⊥ the machine can go on with another.
    fn force(&mut self, suspension: Word) -> Result<Word, Bottom> {
        (self.base, self.next) = (0, 0);
        self.grow_stack()?;
        self.stack[1] = suspension;
        let (mut bottom, message) = loop {
            match self.advance() {
                Ok(Some(Stop::Halt(word))) => return Ok(word),
                Ok(Some(Stop::Fail(None))) => break (stuck("no pattern matches"), None),
                Ok(Some(Stop::Fail(message))) => break (stuck("`error` was called"), message),
                Ok(_) => {}
                Err(bottom) => break (bottom, None),
            }
        };
        let (origin, failure) = (self.origin(), self.failures.len());
        self.failures.push(bottom.clone().at(origin));
        self.unwind(failure);
        self.meter.allocate(FAILURE_BYTES)?;
        // A message may itself call `error`, to any depth, so only the outermost is computed.
        if let Some(message) = message.filter(|_| !self.is_explaining) {
            let (message, data, meter) = (self.handle(message), self.data, self.meter);
            self.is_explaining = true;
            bottom = observe::error(self, &message, data, meter);
            self.is_explaining = false;
        }
        self.failures[failure] = bottom.at(origin);
        Err(self.failures[failure].clone())
    }

    /// Runs up to the next stop and deals with it, unless it is the end.
    fn advance(&mut self) -> Result<Option<Stop>, Bottom> {
        let meter = self.meter;
        if self.pending > self.pile {
            self.hasten()?;
        }
        self.promotion.consider(meter, || lower(self.code));
        self.grow_stack()?;
        self.run_native()?;
        self.interpret(meter.leg().min(self.promotion.patience(meter)))
    }

    /// The same in the interpreter alone, which stops at the first call after `fuel` instructions.
    pub fn interpret(&mut self, fuel: u64) -> Result<Option<Stop>, Bottom> {
        let meter = self.meter;
        self.grow_stack()?;
        let (stop, steps) = self.execute(fuel);
        meter.spend(steps)?;
        match stop {
            Stop::Pause => {}
            Stop::Full(words) => {
                self.next -= 1;
                self.collect(words)?;
            }
            Stop::Compute(to, operands) => {
                self.stack[self.base + to as usize] = self.compute(operands)?;
                if self.heap.is_crowded() {
                    self.collect(0)?;
                }
            }
            Stop::Test(test, operands, otherwise) => {
                let [a, b] = operands.map(|word| self.heap.number(word));
                meter.spend(SLOW_PATH_STEPS + (a.bits() + b.bits()) / 256)?;
                if !test.holds(a.cmp(&b)) {
                    self.next = otherwise as usize;
                }
            }
            Stop::Blocked(mark) if mark.is(Mark::Failed) => {
                return Err(self.failures[mark.index()].clone());
            }
            Stop::Blocked(mark) => {
                meter.fire(Event::Cycle);
                return Err(Bottom::cycle(&self.code.units[self.code.unit(mark.index())].name));
            }
            Stop::Fail(_) | Stop::Halt(_) => return Ok(Some(stop)),
        }
        Ok(None)
    }

    /// Hands over to machine code, if there is some for the next instruction.
    fn run_native(&mut self) -> Result<(), Limit> {
        let Self { stack, base, next, statics, heap, promotion, meter, .. } = self;
        let Some(native) = promotion.native.as_mut().filter(|native| native.starts_at(*next))
        else {
            return Ok(());
        };
        let room = &mut (heap.top..heap.limit);
        let left =
            native.enter(Memory { stack, base, next, statics, heap: &mut heap.words, room }, meter);
        heap.top = room.start;
        if let Left::Returning(value) = left? {
            let at;
            (at, *next) = std::mem::replace(&mut stack[*base], value).as_link();
            *base -= at;
        }
        Ok(())
    }

    /// The last instruction's primitive, by the reference's operators.
    fn compute(&mut self, operands: [Word; 2]) -> Result<Word, Bottom> {
        let (meter, primitive) = (self.meter, self.code.primitives[&(self.next as u32 - 1)]);
        meter.fire(Event::SlowOperator);
        meter.spend(SLOW_PATH_STEPS)?;
        let operands = operands.map(|word| match primitive {
            Primitive::Int(_) => Scalar::wrapped(&self.heap.number(word)),
            _ => Scalar::Integer(self.heap.number(word)),
        });
        // The heap keeps its own account, because it gives numbers back.
        let held = meter.memory();
        let computed = primitive.apply(&operands[..primitive.arity()], meter);
        meter.release(meter.memory() - held);
        let n = match computed? {
            Computed::Scalar(Scalar::Int(n)) => n.into(),
            Computed::Scalar(Scalar::Integer(n)) => n,
            Computed::Truth(_) => unreachable!("a comparison is compiled to a test"),
        };
        Ok(self.heap.word(n, meter)?)
    }

    pub fn grow_stack(&mut self) -> Result<(), Limit> {
        let headroom = (2 * self.code.record_size).max(self.promotion.headroom());
        let (length, needed) = (self.stack.len(), self.base + headroom);
        if length < needed {
            let more = needed - length + (needed / 2).clamp(64, 1 << 12);
            self.meter.reserve(&mut self.stack, more)?;
            self.stack.resize(length + more, Word::default());
        }
        Ok(())
    }

    /// Each record's start and next instruction, from the current one outwards.
    fn records(&self) -> impl Iterator<Item = (usize, usize)> {
        std::iter::successors(Some((self.base, self.next)), |&(base, _)| {
            let (at, next) = self.stack[base].as_link();
            (base > 0).then(|| (base - at, next))
        })
    }

    /// The innermost place in the program's own text that is being computed.
    fn origin(&self) -> Origin {
        let origin = |(_, next): (_, usize)| self.code.origins.get(&(next.checked_sub(1)? as u32));
        self.records().find_map(origin).copied().unwrap_or_default()
    }

    /// Every suspension that is being computed needs the value that has failed, so it fails too.
    fn unwind(&mut self, failure: usize) {
        let mut words = std::mem::take(&mut self.heap.words);
        for (base, next) in self.records().skip(1) {
            if let Instruction::Update { value, .. } = self.code.instructions[next] {
                words[self.stack[base + value as usize].index()] =
                    Word::mark(Mark::Failed, failure);
            }
        }
        self.heap.words = words;
    }
}
