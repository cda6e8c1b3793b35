//! What each instruction does, as long as it stays on its fast path.

use super::code::{Address, Comparison, Instruction as I, Register};
use super::machine::Machine;
use super::word::{Mark, Word};
use educt_semantics::haskell::primitive::Operator;

/// Why the instructions stopped. Unless it is a pause, the last of them is not done yet.
pub(super) enum Stop {
    /// The fuel is spent, or the current record has no room on the stack.
    Pause,
    /// The heap has no room for so many words.
    Full(usize),
    Compute(Register, [Word; 2]),
    Test(Comparison, [Word; 2], Address),
    /// A suspension with this mark is needed, and it is not pending.
    Blocked(Word),
    Fail(Option<Word>),
    Halt(Word),
}

/// `a op b`, if all three are small. Then `Int` and `Integer` agree.
#[inline(always)]
fn small(op: Operator, Word(a): Word, Word(b): Word) -> Option<Word> {
    if (a | b) & 1 == 1 {
        return None;
    }
    let rounds_up = |remainder: i64| remainder != 0 && (remainder ^ b) < 0;
    match op {
        Operator::Add => a.checked_add(b).map(Word),
        Operator::Sub => a.checked_sub(b).map(Word),
        Operator::Mul => a.checked_mul(b >> 1).map(Word),
        Operator::Quot => Word::integer(a.checked_div(b)?),
        Operator::Rem => a.checked_rem(b).map(Word),
        Operator::Div => Word::integer(a.checked_div(b)? - i64::from(rounds_up(a % b))),
        Operator::Mod => {
            a.checked_rem(b).map(|rest| Word(if rounds_up(rest) { rest + b } else { rest }))
        }
        _ => None,
    }
}

/// Moves what a pending suspension captured to `record`, puts `head` in its place, and returns its code.
#[inline(always)]
#[expect(clippy::manual_memcpy, reason = "it is a word or two, too few for a call")]
fn resume(suspension: &mut [Word], head: Word, record: &mut [Word]) -> usize {
    let pending = std::mem::replace(&mut suspension[0], head);
    for i in 1..pending.captures() + 1 {
        record[i] = suspension[i];
    }
    pending.index()
}

impl Machine<'_> {
    /// Runs until the first call after `fuel` instructions, and says why it stopped and after how many.
    pub(super) fn execute(&mut self, fuel: u64) -> (Stop, u64) {
        let (instructions, lists) = (self.code.instructions.as_slice(), self.code.lists.as_slice());
        let (stack, heap) = (self.stack.as_mut_slice(), &mut self.heap.words[..self.heap.limit]);
        // A suspension is resumed in the record after the current one, before that is checked.
        let last_base = stack.len() - 2 * self.code.record_size;
        let (mut base, mut next, mut top, mut steps) = (self.base, self.next, self.heap.top, 0_u64);

        macro_rules! r {
            ($register:expr) => {
                stack[base.wrapping_add($register as usize)]
            };
        }
        let stop = 'run: loop {
            macro_rules! compute {
                ($op:expr, $to:expr, $a:expr, $b:expr) => {
                    match small($op, $a, $b) {
                        Some(word) => r!($to) = word,
                        None => break 'run Stop::Compute($to, [$a, $b]),
                    }
                };
            }
            macro_rules! test {
                ($test:expr, $a:expr, $b:expr, $otherwise:expr) => {{
                    let (a, b) = ($a, $b);
                    if !(a.is_small() && b.is_small()) {
                        break 'run Stop::Test($test, [a, b], $otherwise);
                    }
                    if !$test.holds(a.0.cmp(&b.0)) {
                        std::hint::cold_path();
                        next = $otherwise as usize;
                    }
                }};
            }
            macro_rules! leave {
                ($value:expr) => {{
                    let value = $value;
                    let (at, address) = std::mem::replace(&mut stack[base], value).as_link();
                    (base, next) = (base - at, address);
                }};
            }
            macro_rules! go {
                ($entry:expr) => {{
                    next = $entry as usize;
                    if steps > fuel || base > last_base {
                        break 'run Stop::Pause;
                    }
                }};
            }
            let instruction = &instructions[next];
            (next, steps) = (next.wrapping_add(1), steps.wrapping_add(1));
            match *instruction {
                I::Move { to, from } => r!(to) = r!(from),
                I::Load { to, word } => r!(to) = word,
                I::Static { to, index } => r!(to) = self.statics[index as usize],
                I::Construct { to, k, fields } => {
                    let fields = &lists[fields.range()];
                    let Some(object) = heap.get_mut(top..top + fields.len()) else {
                        break Stop::Full(fields.len());
                    };
                    object.iter_mut().zip(fields).for_each(|(word, &from)| *word = r!(from));
                    r!(to) = Word::data(k, top);
                    top += fields.len();
                }
                I::Suspend { to, entry, captures } => {
                    let captures = &lists[captures.range()];
                    let Some([head, rest @ ..]) = heap.get_mut(top..top + 1 + captures.len())
                    else {
                        break Stop::Full(1 + captures.len());
                    };
                    *head = Word::pending(entry, captures.len());
                    rest.iter_mut().zip(captures).for_each(|(word, &from)| *word = r!(from));
                    r!(to) = Word::suspension(top);
                    top += 1 + captures.len();
                }
                I::Tie { suspension, captures } => {
                    let words = heap[r!(suspension).index() + 1..].iter_mut();
                    words.zip(&lists[captures.range()]).for_each(|(word, &from)| *word = r!(from));
                }

                I::Add { to, a, b } => compute!(Operator::Add, to, r!(a), r!(b)),
                I::AddSmall { to, a, b } => compute!(Operator::Add, to, r!(a), Word(b.into())),
                I::Compute { op, to, a, b } => compute!(op, to, r!(a), r!(b)),
                I::Narrow { to, a } => compute!(Operator::Add, to, r!(a), Word(0)),
                I::Try { op, to, a, b, otherwise } => {
                    match small(op, r!(a).resolved(heap), r!(b).resolved(heap)) {
                        Some(word) => r!(to) = word,
                        None => next = otherwise as usize,
                    }
                }

                I::Jump { to } => next = to as usize,
                I::Test { test, a, b, otherwise } => test!(test, r!(a), r!(b), otherwise),
                I::TestSmall { test, a, b, otherwise } => {
                    test!(test, r!(a), Word(b.into()), otherwise)
                }
                I::Match { data, k, to, fields, otherwise } => {
                    let data = r!(data);
                    if data.constructor() != k {
                        next = otherwise as usize;
                    } else if fields == 2 {
                        (r!(to), r!(to + 1)) = (heap[data.index()], heap[data.index() + 1]);
                    } else {
                        (0..fields).for_each(|i| r!(to + i) = heap[data.index() + i as usize]);
                    }
                }
                I::Switch { data, first, table } => {
                    let distance = r!(data).constructor().0.wrapping_sub(first.0);
                    if let Some(&to) = lists[table.range()].get(distance as usize) {
                        next = to as usize;
                    }
                }

                I::Call { at, entry, arguments } => {
                    for (i, &from) in lists[arguments.range()].iter().enumerate() {
                        r!(at as usize + 1 + i) = r!(from);
                    }
                    r!(at) = Word::link(at, next);
                    base += at as usize;
                    go!(entry)
                }
                I::TailCall { entry, arguments } => {
                    for (i, &from) in lists[arguments.range()].iter().enumerate() {
                        r!(1 + i) = r!(from);
                    }
                    go!(entry)
                }
                I::Return { from } => leave!(r!(from)),
                I::Force { value, at } => {
                    let word = r!(value).resolved(heap);
                    r!(value) = word;
                    if !word.is_suspension() {
                        next += 1;
                        continue;
                    }
                    let head = heap[word.index()];
                    if !head.is(Mark::Pending) {
                        break Stop::Blocked(head);
                    }
                    r!(at) = Word::link(at, next);
                    base += at as usize;
                    let busy =
                        if self.is_tentative { head } else { Word::mark(Mark::Busy, head.index()) };
                    go!(resume(&mut heap[word.index()..], busy, &mut stack[base..]))
                }
                I::Update { value, at } => {
                    // The collector may have replaced one that was left pending.
                    if r!(value).is_suspension() {
                        heap[r!(value).index()] = r!(at);
                    }
                    r!(value) = r!(at);
                }
                I::Enter { value } => {
                    let word = r!(value).resolved(heap);
                    let (at, address) = stack[base].as_link();
                    if !word.is_suspension() {
                        leave!(word)
                    } else if let I::Update { value, .. } = instructions[address]
                        && heap[word.index()].is(Mark::Pending)
                        && !self.is_tentative
                    {
                        let outer = stack[base - at + value as usize];
                        go!(resume(&mut heap[word.index()..], outer, &mut stack[base..]))
                    }
                }
                I::Fail { message } => break Stop::Fail(message.map(|message| r!(message))),
                I::Halt { from } => break Stop::Halt(r!(from)),
            }
        };
        (self.base, self.next, self.heap.top) = (base, next, top);
        (stop, steps)
    }
}
