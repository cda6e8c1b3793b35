//! How much a generated program asks of an evaluator, and what follows from that. It depends only on
//! the program and on the reference's run, so a finding replays.

use crate::evaluate::Policy;
use crate::generate::mix;
use crate::{Failure, Profile, Program};
use educt_semantics::syntax::Term;

#[derive(Clone, Copy)]
pub(super) struct Load {
    /// The reference's steps.
    steps: u64,
    nodes: u64,
}

impl Load {
    pub(super) fn of(program: &Program, steps: u64) -> Self {
        Self { steps, nodes: program.size() as u64 }
    }

    /// Whether it is past what any correct subject can be expected to take in its stride.
    pub(super) fn is_heavy(self) -> bool {
        self.steps > 2500 || self.nodes > 1000
    }

    /// Whether the slowest evaluators would take seconds over it.
    pub(super) fn is_long(self) -> bool {
        self.work() > 10_000
    }

    /// Translating a node takes about as long as a few steps.
    fn work(self) -> u64 {
        self.steps.saturating_add(3 * self.nodes)
    }

    /// The fuel that an evaluator needs to keep up.
    pub(super) fn fuel(self, policy: Policy) -> u64 {
        self.work().saturating_mul(policy.pace)
    }

    /// Far more bytes than an evaluator needs whose time is linear in the reference's.
    pub(super) fn memory(self) -> u64 {
        self.work().saturating_mul(64).saturating_add(32 << 20)
    }

    /// Whether program number `index` is among an evaluator's share. The share falls as the load
    /// grows, so that on average a heavy program costs it no more than its capacity.
    pub(super) fn is_shared_with(self, member: usize, policy: Policy, index: u64) -> bool {
        !self.is_heavy() || mix(mix(index) ^ member as u64) % self.work() < policy.capacity
    }

    /// Whether a user's subject may fail in this way on `program` only for want of time, stack or memory.
    pub(super) fn excuses(self, failure: &Failure, program: &Program) -> bool {
        // A Python interpreter meets its recursion limit at about a hundred calls or brackets.
        let is_deep = || self.is_heavy() || self.steps > 256 || height(program.syntax()) > 32;
        match failure {
            Failure::Hang(_) => self.is_heavy(),
            Failure::Crash(how) if self.is_heavy() && is_like_an_overflow(how) => true,
            Failure::Crash(how) | Failure::Panic(how) | Failure::Unreadable(how) => {
                names_a_limit(how) && is_deep()
            }
            _ => false,
        }
    }
}

/// An option that leaves out `program`, if it is past what ordinary programs reach once shrunk.
pub(super) fn bound_below(program: &Program) -> Option<String> {
    const ARITY: usize = 6;
    const DEPTH: u32 = 32;
    const NODES: usize = 100;
    let heads = program.syntax().subterms().filter_map(Term::as_definition);
    let arity = heads.map(|(head, _)| head.formals.len()).max().unwrap_or(0);
    let admits = |depth| Profile::default().max_depth(depth).admits(program);
    if arity > ARITY {
        return Some(format!("pass `--max-arity {}`", arity - 1));
    }
    if !admits(DEPTH) && admits(u32::MAX) {
        let below = (DEPTH.ilog2()..u32::BITS).map(|k| 1 << k).take_while(|&depth| !admits(depth));
        return Some(format!("pass `--max-depth {}`", below.last()?));
    }
    (program.size() > NODES).then(|| "pass `--without large`".into())
}

fn height(term: &Term) -> usize {
    let (mut level, mut height) = (vec![term], 0);
    while !level.is_empty() {
        level = level.into_iter().flat_map(|term| term.operands.iter()).collect();
        height += 1;
    }
    height
}

/// Whether a message says that a stack or the memory ran out, as common run-time systems put it.
fn names_a_limit(message: &str) -> bool {
    const PHRASES: [&str; 18] = [
        "recursion",
        "stackoverflow",
        "overflowedits",
        "stackspace",
        "stacklimit",
        "stacksize",
        "stackexhausted",
        "stackexceeds",
        "calldepth",
        "toodeep",
        "nestedtoo",
        "toomanynested",
        "maxstackframes",
        "outofmemory",
        "memoryerror",
        "memoryexhausted",
        "memoryallocation",
        "heapexhausted",
    ];
    let letters: String =
        message.to_lowercase().chars().filter(char::is_ascii_alphabetic).collect();
    PHRASES.iter().any(|phrase| letters.contains(phrase))
}

/// Whether a command died as it does when its stack or the memory runs out, or said nothing at all.
fn is_like_an_overflow(how: &str) -> bool {
    // SIGBUS, SIGKILL and SIGSEGV, directly or as a shell reports them.
    let signals = ["SIGBUS", "SIGKILL", "SIGSEGV", "status: 135", "status: 137", "status: 139"];
    let is_silent =
        how.strip_prefix("exit status: ").is_some_and(|rest| rest.parse::<u8>().is_ok());
    is_silent || signals.iter().any(|signal| how.contains(signal))
}
