//! Which registers the rest of a record's code can read. The collector keeps no other, so a caller
//! does not hold on to a list that its callee consumes.

use super::code::{Code, Instruction as I, Register};
use rustc_hash::{FxHashMap, FxHashSet};

/// The answers so far, by address. A run asks about few addresses, and many runs about none.
#[derive(Default)]
pub(super) struct Liveness(FxHashMap<usize, Vec<Register>>);

impl Liveness {
    pub fn at(&mut self, address: usize, code: &Code) -> &[Register] {
        self.0.entry(address).or_insert_with(|| live(address, code))
    }
}

/// Where an instruction can jump within its unit.
fn targets<'a>(instruction: &'a I, code: &'a Code) -> &'a [u32] {
    match instruction {
        I::Jump { to: otherwise }
        | I::Try { otherwise, .. }
        | I::Test { otherwise, .. }
        | I::TestSmall { otherwise, .. }
        | I::Match { otherwise, .. } => std::slice::from_ref(otherwise),
        I::Switch { table, .. } => &code.lists[table.range()],
        _ => &[],
    }
}

/// Jumps go forwards, so one pass from the end of the unit is enough.
fn live(address: usize, code: &Code) -> Vec<Register> {
    let next = code.units.get(code.unit(address) + 1);
    let end = next.map_or(code.instructions.len(), |unit| unit.entry as usize);
    let rest = &code.instructions[address..end];
    let mut landings: FxHashMap<u32, Vec<Register>> =
        rest.iter().flat_map(|i| targets(i, code)).map(|&to| (to, Vec::new())).collect();
    let mut live = FxHashSet::<Register>::default();
    for (here, instruction) in (address as u32..end as u32).zip(rest).rev() {
        if !instruction.goes_on() {
            live.clear();
        }
        let (written, read, list) = match *instruction {
            I::Load { to, .. } | I::Static { to, .. } => (to..to + 1, [None; 2], None),
            I::Move { to, from: a } | I::AddSmall { to, a, .. } | I::Narrow { to, a } => {
                (to..to + 1, [Some(a), None], None)
            }
            I::Add { to, a, b } | I::Compute { to, a, b, .. } | I::Try { to, a, b, .. } => {
                (to..to + 1, [Some(a), Some(b)], None)
            }
            I::Construct { to, fields: list, .. }
            | I::Suspend { to, captures: list, .. }
            | I::Call { at: to, arguments: list, .. } => (to..to + 1, [None; 2], Some(list)),
            I::Tie { suspension, captures } => (0..0, [Some(suspension), None], Some(captures)),
            I::TailCall { arguments, .. } => (0..0, [None; 2], Some(arguments)),
            I::Match { data, to, fields, .. } => (to..to + fields, [Some(data), None], None),
            I::Force { value, at } => (at..at + 1, [Some(value), None], None),
            I::Test { a, b, .. } | I::Update { value: a, at: b } => {
                (0..0, [Some(a), Some(b)], None)
            }
            I::TestSmall { a, .. }
            | I::Switch { data: a, .. }
            | I::Return { from: a }
            | I::Enter { value: a }
            | I::Halt { from: a } => (0..0, [Some(a), None], None),
            I::Fail { message } => (0..0, [message, None], None),
            I::Jump { .. } => (0..0, [None; 2], None),
        };
        written.for_each(|register| _ = live.remove(&register));
        live.extend(read.into_iter().flatten());
        live.extend(list.into_iter().flat_map(|list| &code.lists[list.range()]));
        live.extend(targets(instruction, code).iter().filter_map(|to| landings.get(to)).flatten());
        if let Some(landing) = landings.get_mut(&here) {
            landing.extend(&live);
        }
    }
    live.into_iter().collect()
}
