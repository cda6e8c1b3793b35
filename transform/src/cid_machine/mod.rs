//! The fast machine for Cid: union-find cells with suspension lists, and a fair queue of calls.
//!
//! Each body is compiled to instructions over a frame of cells. An instruction whose operand is unbound
//! waits on that cell, and the rest of the body goes on. It shares no evaluation code with either
//! semantics of Cid, apart from the operators on values that are not machine integers.

mod code;
mod collect;
mod compile;
mod execute;
mod explain;
mod marks;
mod observe;
mod primitives;
mod store;
#[cfg(test)]
mod tests;
mod unify;

#[doc(hidden)]
pub use primitives::{Primitives, Standard};
#[doc(hidden)]
pub use store::{Address, Atom, Call, Cell, Store, Waiting};

use educt_semantics::budget::{Limit, Meter};
use educt_semantics::cid::Program;
use educt_semantics::observation::Observation;
use educt_semantics::outcome::Outcome;
use educt_semantics::rules;
use execute::Machine;

rules! {
    /// What the machine does.
    pub enum Rule in "Cid machine" {
        Call = "call",
        Small = "operate on machine integers",
        General = "operate on other values",
        Branch = "take a branch",
        Allocate = "allocate an array",
        Build = "build an array of variables",
        Match = "match an array of variables in place",
        Select = "select an element",
        Stuck = "drop a stuck instruction",
        Suspend = "suspend",
        Wake = "wake",
        WakeSeveral = "wake several on one cell",
        Alias = "alias two unbound cells",
        Concatenate = "join two suspension lists",
        BindAtom = "bind to a constant",
        BindArray = "bind to an array",
        SameAtoms = "unify equal constants",
        MergeArrays = "unify two arrays",
        Clash = "clash",
        Compress = "shorten a path",
        Collect = "collect garbage",
        KeepFrame = "keep a suspended frame through a collection",
        Infinite = "observe a cyclic array",
    }
}

/// Why the machine stopped with work left.
enum Halt {
    Clash(Box<Clash>),
    Exhausted(Limit),
}

/// Two values that had to be one.
struct Clash {
    cells: [Cell; 2],
    /// The instruction that made them meet.
    occasion: code::Pc,
}

impl Halt {
    #[cold]
    fn at(mut self, pc: code::Pc) -> Self {
        if let Self::Clash(clash) = &mut self {
            clash.occasion = pc;
        }
        self
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Exhausted(limit)
    }
}

/// Runs a program.
pub fn run(program: &Program, meter: &Meter) -> Outcome {
    run_with::<Standard>(program, meter)
}

/// Runs a program on a machine that is built from other primitives.
#[doc(hidden)]
pub fn run_with<P: Primitives>(program: &Program, meter: &Meter) -> Outcome {
    let code = compile::compile(program);
    let mut machine = match Machine::<P>::new(&code, meter) {
        Ok(machine) => machine,
        Err(limit) => return limit.into(),
    };
    let end = machine.run();
    machine.record_statistics();
    let result = match end {
        Ok(()) => observe::result(&mut machine.store),
        Err(Halt::Exhausted(limit)) => Err(limit),
        Err(Halt::Clash(clash)) => return Outcome::Error(machine.why_error(*clash)),
    };
    match result {
        Ok(Observation::Unbound) => Outcome::Undefined(machine.why_undefined()),
        Ok(value) => Outcome::Value(value),
        Err(limit) => Outcome::Unknown(limit, observe::lower_bound(&mut machine.store)),
    }
}
