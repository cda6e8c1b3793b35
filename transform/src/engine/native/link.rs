//! Runs Cranelift on routines, and lays the results side by side.

use super::ir::{Layout, Op, Routine};
use super::run::Context;
use super::{Refusal, emit};
use cranelift_codegen::binemit::{Addend, Reloc};
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{ExternalName, Function};
use cranelift_codegen::isa::{OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CodegenError, FinalizedRelocTarget};
use std::sync::LazyLock;

/// A loop that starts a line of the processor's cache is fetched sooner.
const ALIGNMENT: u32 = 32;

/// The return address and the frame pointer, which Cranelift does not count.
const FRAME_SETUP_BYTES: usize = 16;

/// On other systems new code would need a flush of the instruction cache, which is left undone.
const CAN_RUN_NEW_CODE: bool =
    cfg!(any(target_arch = "x86_64", all(target_arch = "aarch64", target_os = "linux")));

static ISA: LazyLock<Option<OwnedTargetIsa>> = LazyLock::new(|| {
    let mut flags = settings::builder();
    // The code that is emitted leaves Cranelift's optimiser nothing but its cost.
    for (name, value) in [
        ("opt_level", "none"),
        ("enable_verifier", if cfg!(test) { "true" } else { "false" }),
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
    ] {
        flags.set(name, value).expect("Cranelift has these settings");
    }
    let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags));
    isa.ok().filter(|_| CAN_RUN_NEW_CODE)
});

/// Machine code that can be put at any address.
pub struct Text {
    pub bytes: Vec<u8>,
    /// Where the function of each routine starts, if it has one.
    pub routines: Vec<Option<usize>>,
    pub trampoline: usize,
    /// The most bytes of the processor's stack that one function takes.
    pub largest_frame: usize,
    /// The most that a call takes for each word by which it moves up the stack of records.
    pub bytes_for_a_word: usize,
}

/// The machine code of one function, before it has a place.
#[derive(Clone, Default)]
struct Object {
    bytes: Vec<u8>,
    alignment: u32,
    /// Each place that must be given the address of a routine.
    calls: Vec<(u32, Reloc, Addend, usize)>,
}

/// Keeps what it has compiled, since to lay that out again costs far less.
pub struct Linker {
    isa: &'static dyn TargetIsa,
    work: Box<cranelift_codegen::Context>,
    /// One for each routine, which is empty until it is compiled, and then the trampoline.
    objects: Vec<Object>,
    largest_frame: usize,
    bytes_for_a_word: usize,
}

impl Linker {
    pub fn new(routines: usize, context: &Context) -> Result<Self, Refusal> {
        let isa = &**ISA.as_ref().ok_or(Refusal::NoBackEnd)?;
        let mut linker = Self {
            isa,
            work: Box::new(cranelift_codegen::Context::new()),
            objects: vec![Object::default(); routines + 1],
            largest_frame: 0,
            bytes_for_a_word: 1,
        };
        linker.add(routines, |into| emit::trampoline(isa.default_call_conv(), context, into))?;
        Ok(linker)
    }

    pub fn has(&self, index: usize) -> bool {
        !self.objects[index].bytes.is_empty()
    }

    /// Makes `routine` the code of the routine at `index`.
    pub fn compile(
        &mut self,
        index: usize,
        routine: &mut Routine,
        layout: Layout,
        context: &Context,
    ) -> Result<(), Refusal> {
        let frame = self.add(index, |into| emit::routine(routine, index, layout, context, into))?;
        self.largest_frame = self.largest_frame.max(frame);
        for step in &routine.steps {
            if let Op::Call(at, ..) | Op::Force(_, at, _) = step.op {
                self.bytes_for_a_word = self.bytes_for_a_word.max(frame.div_ceil(at as usize));
            }
        }
        Ok(())
    }

    /// Compiles a function, and returns the bytes of its frame.
    fn add(&mut self, index: usize, emit: impl FnOnce(&mut Function)) -> Result<usize, Refusal> {
        self.work.clear();
        emit(&mut self.work.func);
        match self.work.compile(self.isa, &mut ControlPlane::default()).map_err(|e| e.inner) {
            Ok(_) => {}
            Err(CodegenError::ImplLimitExceeded | CodegenError::CodeTooLarge) => {
                return Err(Refusal::TooLarge);
            }
            Err(CodegenError::Unsupported(_)) => return Err(Refusal::NoBackEnd),
            Err(error) => panic!("{error:?} in\n{}", self.work.func),
        }
        let buffer = &self.work.compiled_code().expect("it was just compiled").buffer;
        let calls = buffer.relocs().iter().map(|relocation| match relocation.target {
            FinalizedRelocTarget::ExternalName(ExternalName::User(name)) => {
                let callee = self.work.func.params.user_named_funcs()[name].index as usize;
                Ok((relocation.offset, relocation.kind, relocation.addend, callee))
            }
            _ => Err(Refusal::NoBackEnd),
        });
        let (calls, alignment) =
            (calls.collect::<Result<_, _>>()?, buffer.alignment.max(ALIGNMENT));
        self.objects[index] = Object { bytes: buffer.data().into(), alignment, calls };
        let frame = buffer.frame_layout().ok_or(Refusal::NoBackEnd)?.frame_to_fp_offset;
        Ok(frame as usize + FRAME_SETUP_BYTES)
    }

    /// Every routine that is called must have been compiled.
    pub fn link(&self) -> Result<Text, Refusal> {
        let (mut text, mut routines) =
            (self.isa.text_section_builder(self.objects.len()), Vec::new());
        let control = &mut ControlPlane::default();
        for Object { bytes, alignment, calls } in &self.objects {
            let start = text.append(true, bytes, (*alignment).max(1), control);
            routines.push((!bytes.is_empty()).then_some(start as usize));
            for &(offset, kind, addend, callee) in calls {
                assert!(self.has(callee));
                if !text.resolve_reloc(start + u64::from(offset), kind, addend, callee) {
                    return Err(Refusal::NoBackEnd);
                }
            }
        }
        let trampoline = routines.pop().flatten().expect("it was compiled first");
        let Self { largest_frame, bytes_for_a_word, .. } = *self;
        Ok(Text {
            bytes: text.finish(control),
            routines,
            trampoline,
            largest_frame,
            bytes_for_a_word,
        })
    }
}
