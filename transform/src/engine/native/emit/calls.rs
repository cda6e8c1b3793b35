//! Calls, tail calls, loops and returns.

use super::super::ir::{Layout, Link, Miss, Op, Operand, Register, Routine};
use super::super::run::{ARGUMENTS, Context, Slot};
use super::record::{Held, INSTRUCTIONS_IN_A_STEP, State};
use super::{Emitter, WORD_BYTES};
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    AbiParam, BlockArg, ExtFuncData, ExternalName, FuncRef, Function, InstBuilder, MemFlagsData,
    Signature, UserExternalName, Value,
};
use cranelift_codegen::isa::CallConv;

/// The most formals that stay out of the record from one turn of a loop to the next.
const CARRIED: usize = 8;

/// The fuel and the record come after so many arguments. On x86-64 they then arrive in the
/// processor's registers that they are returned in.
const LEADING: usize = 2;

/// The parameters of a call, in their order.
fn arrange(
    cursor: &mut FuncCursor<'_>,
    base: Value,
    fuel: Value,
    arguments: &[Value],
) -> Vec<Value> {
    let mut all = arguments.to_vec();
    all.resize_with(all.len().max(LEADING), || cursor.ins().iconst(I64, 0));
    all.splice(LEADING..LEADING, [fuel, base]);
    all
}

/// The state at the start of a block with those parameters, and the arguments.
pub(super) fn receive(mut parameters: Vec<Value>, count: usize) -> (State, Vec<Value>) {
    let (fuel, base) = (parameters.remove(LEADING), parameters.remove(LEADING));
    parameters.truncate(count);
    (State::new(base, fuel), parameters)
}

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Routine(usize),
    At(Value),
}

/// How many arguments the function of a routine takes. Any others are in its record.
pub(super) fn parameters(routine: &Routine, layout: Layout) -> usize {
    match (routine.thunk, layout) {
        (None, _) => routine.formals.len().min(ARGUMENTS),
        (Some(_), Layout::Flat) => 2,
        (Some(_), Layout::Lazy) => 1,
    }
}

pub(super) fn signature(arguments: usize) -> Signature {
    let words = |count| vec![AbiParam::new(I64); count];
    Signature {
        params: words(2 + arguments.max(LEADING)),
        returns: words(3),
        call_conv: CallConv::Tail,
    }
}

/// Starts a function, and returns its parameters.
pub(super) fn entry_block(cursor: &mut FuncCursor<'_>) -> Vec<Value> {
    let block = cursor.func.dfg.make_block();
    cursor.insert_block(block);
    let count = cursor.func.signature.params.len();
    (0..count).map(|_| cursor.func.dfg.append_block_param(block, I64)).collect()
}

/// The function through which Rust calls a routine. It takes the record, the fuel and the routine's
/// code, and has the arguments and the results in the context. All of them travel in registers, so
/// a routine may take fewer.
pub fn trampoline(convention: CallConv, context: &Context, into: &mut Function) {
    into.signature =
        Signature { params: vec![AbiParam::new(I64); 3], ..Signature::new(convention) };
    let mut cursor = FuncCursor::new(into);
    let [base, fuel, code] = entry_block(&mut cursor)[..] else { unreachable!("it takes three") };
    let address = cursor.ins().iconst(I64, context.address());
    let offset = |i| context.index(Slot::Exchange(i)) as i32 * WORD_BYTES;
    let arguments: [_; ARGUMENTS] = std::array::from_fn(|i| {
        cursor.ins().load(I64, MemFlagsData::trusted(), address, offset(i))
    });
    let arguments = arrange(&mut cursor, base, fuel, &arguments);
    let signature = cursor.func.import_signature(signature(ARGUMENTS));
    let call = cursor.ins().call_indirect(signature, code, &arguments);
    for (i, result) in cursor.func.dfg.inst_results(call).to_vec().into_iter().enumerate() {
        cursor.ins().store(MemFlagsData::trusted(), result, address, offset(i));
    }
    cursor.ins().return_(&[]);
}

impl Emitter<'_> {
    pub(super) fn prologue(&mut self, arguments: &[Value]) {
        if self.routine.thunk.is_some() {
            return self.unpack(arguments);
        }
        (1..).zip(arguments).for_each(|(to, &word)| self.state.set(to, Held::Value(word)));
        let is_loop = |op: &Op| matches!(*op, Op::TailCall(callee, _) if callee == self.index);
        if !self.routine.steps.iter().any(|step| is_loop(&step.op)) {
            return;
        }
        let (head, carried) = (self.block(), self.routine.formals.len().min(CARRIED) as Register);
        self.head = Some(head);
        let formals = Vec::from_iter((1..=carried).map(|formal| self.get(formal)));
        self.jump_to(Callee::Routine(self.index), &formals);
        let parameters =
            signature(formals.len()).params.iter().map(|_| self.parameter(head)).collect();
        let (state, formals) = receive(parameters, formals.len());
        self.resume((head, state));
        (1..).zip(formals).for_each(|(to, word)| self.state.set(to, Held::Value(word)));
        self.tidy();
        self.exit_if_spent();
    }

    fn exit_if_spent(&mut self) {
        let is_spent = self.cursor.ins().icmp_imm_s(IntCC::SignedLessThan, self.state.fuel, 0);
        self.miss_if(is_spent, Miss::Exit);
    }

    /// Charges for a tail call. A chain of them has no return at which the fuel would be checked.
    pub(super) fn require_fuel(&mut self) {
        self.exit_if_spent();
        self.charge();
    }

    pub(super) fn require_room(&mut self) {
        if !std::mem::replace(&mut self.state.has_room, true) {
            let (base, last) = (self.address(0), self.read(Slot::LastBase));
            let is_deep = self.cursor.ins().icmp(IntCC::UnsignedGreaterThan, base, last);
            self.miss_if(is_deep, Miss::Exit);
        }
    }

    /// Returns the first `count` arguments, and writes the others to the record at `at`.
    fn pass(&mut self, at: Register, arguments: &[Operand], count: usize) -> Vec<Value> {
        let (first, others) = arguments.split_at(count.min(arguments.len()));
        let first = first.iter().map(|&argument| self.operand(argument)).collect();
        let mut writes = Vec::new();
        for (to, &argument) in (at + 1 + count as Register..).zip(others) {
            let is_there = argument == Operand::Register(to)
                && self.state.entry(to).is_none_or(|entry| entry.is_stored);
            if !is_there {
                writes.push((to, self.held(argument)));
            }
        }
        writes.into_iter().for_each(|(to, word)| self.write(to, word));
        first
    }

    pub(super) fn call(&mut self, at: Register, link: Link, callee: usize, arguments: &[Operand]) {
        self.require_room();
        let arguments = self.pass(at, arguments, ARGUMENTS);
        let value = self.invoke(at, link, Callee::Routine(callee), &arguments);
        self.state.set(at, Held::Value(value));
    }

    /// Calls a function in a record at `at`, once this record is as the interpreter would have it.
    pub(super) fn invoke(
        &mut self,
        at: Register,
        link: Link,
        callee: Callee,
        arguments: &[Value],
    ) -> Value {
        let (live, after) = (self.live, self.here + 1);
        let survives = |register| register < at && live.before(after, register);
        self.save(survives);
        self.write(at, Held::Constant(link));
        let (base, fuel) = (self.address(at), self.charge());
        let all = arrange(&mut self.cursor, base, fuel, arguments);
        let call = match callee {
            Callee::Routine(routine) => {
                let function = self.import(routine, arguments.len());
                self.cursor.ins().call(function, &all)
            }
            Callee::At(code) => {
                let signature = self.cursor.func.import_signature(signature(arguments.len()));
                self.cursor.ins().call_indirect(signature, code, &all)
            }
        };
        let results @ [value, base, fuel]: [Value; 3] =
            std::array::from_fn(|i| self.cursor.func.dfg.inst_results(call)[i]);
        let unwind = self.unwind.unwrap_or_else(|| {
            self.cold_block(|this, block| {
                let results = [(); 3].map(|()| this.parameter(block));
                this.cursor.ins().return_(&results);
            })
        });
        self.unwind = Some(unwind);
        let must_unwind = self.cursor.ins().icmp_imm_s(IntCC::SignedLessThan, fuel, 0);
        self.branch(must_unwind, unwind, &results.map(BlockArg::Value));

        let mut held = std::mem::take(&mut self.state.held);
        held.retain(|entry| survives(entry.register) && matches!(entry.word, Held::Constant(_)));
        let base = (base, -(at as i32) * WORD_BYTES);
        self.state = State { held, base, has_room: true, ..State::new(base.0, fuel) };
        value
    }

    pub(super) fn tail_call(&mut self, callee: usize, arguments: &[Operand]) {
        let count = if callee == self.index {
            self.charge();
            CARRIED
        } else {
            self.require_fuel();
            ARGUMENTS
        };
        let arguments = self.pass(0, arguments, count);
        self.jump_to(Callee::Routine(callee), &arguments);
    }

    /// Goes on with a function in the same record.
    pub(super) fn jump_to(&mut self, callee: Callee, arguments: &[Value]) {
        let base = self.address(0);
        let all = arrange(&mut self.cursor, base, self.state.fuel, arguments);
        match (callee, self.head) {
            (Callee::Routine(routine), Some(head)) if routine == self.index => {
                self.cursor.ins().jump(head, &Vec::from_iter(all.into_iter().map(BlockArg::Value)))
            }
            (Callee::Routine(routine), _) => {
                let function = self.import(routine, arguments.len());
                self.cursor.ins().return_call(function, &all)
            }
            (Callee::At(code), _) => {
                let signature = self.cursor.func.import_signature(signature(arguments.len()));
                self.cursor.ins().return_call_indirect(signature, code, &all)
            }
        };
        self.is_reachable = false;
    }

    pub(super) fn give_back(&mut self, from: Operand) {
        // The call has paid for a few instructions.
        if self.state.uncharged > 2 * INSTRUCTIONS_IN_A_STEP {
            self.charge();
        }
        let results = [self.operand(from), self.address(0), self.state.fuel];
        self.cursor.ins().return_(&results);
        self.is_reachable = false;
    }

    fn import(&mut self, routine: usize, arguments: usize) -> FuncRef {
        let function = &mut *self.cursor.func;
        let name =
            function.declare_imported_user_function(UserExternalName::new(0, routine as u32));
        let (name, signature) =
            (ExternalName::User(name), function.import_signature(signature(arguments)));
        function.import_function(ExtFuncData { name, signature, colocated: true, patchable: false })
    }
}
