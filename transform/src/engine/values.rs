//! Between words and the reference's values, and the operators past their fast paths.

use super::heap::Heap;
use super::word::{Object, Word};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::op::Op;
use educt_semantics::outcome::Bottom;
use educt_semantics::value::{List, Value};
use recursive::recursive;
use rustc_hash::FxHashMap;

/// A list cell of the reference.
const EXPORTED_CELL_BYTES: u64 = 64;

/// Pairs of words that are still to compare.
type Pairs = smallvec::SmallVec<[[Word; 2]; 8]>;

impl Heap {
    /// The word for a value.
    #[recursive]
    pub fn import(&mut self, value: &Value, meter: &Meter) -> Result<Word, Limit> {
        let Value::List(list) = value else { return self.atom(value.clone(), meter) };
        list.iter().collect::<Vec<_>>().into_iter().try_rfold(Word::NIL, |tail, head| {
            let head = self.import(head, meter)?;
            self.add(Object::Cell, [head, tail], meter)
        })
    }

    /// The value of a word. What is shared stays shared, or a small heap could take for ever.
    pub fn export(&self, word: Word, meter: &Meter) -> Result<Value, Limit> {
        let mut lists = FxHashMap::<usize, List>::default();
        let mut pending = smallvec::SmallVec::<[usize; 8]>::from_iter(word.index(Object::Cell));
        let known = |word: Word, lists: &FxHashMap<usize, List>| match word.index(Object::Cell) {
            Some(cell) => lists.get(&cell).cloned().map(Value::List).ok_or(cell),
            None => Ok(self.shallow(word)),
        };
        while let Some(&cell) = pending.last() {
            match (known(self.words[cell], &lists), known(self.words[cell + 1], &lists)) {
                (Err(first), _) | (_, Err(first)) => {
                    meter.reserve(&mut pending, 1)?;
                    pending.push(first);
                }
                (Ok(head), Ok(tail)) => {
                    meter.allocate(EXPORTED_CELL_BYTES)?;
                    meter.reserve(&mut lists, 1)?;
                    let tail = if let Value::List(tail) = tail { tail } else { List::default() };
                    lists.insert(cell, List::cons(head, tail));
                    pending.pop();
                }
            }
        }
        Ok(known(word, &lists).expect("every cell has been exported"))
    }

    /// The value of a word, with any list for a list that has elements.
    pub fn shallow(&self, word: Word) -> Value {
        match word.index(Object::Atom) {
            Some(atom) => self.atoms[atom].clone(),
            None => word.to_value().unwrap_or_else(|| Value::from_iter([0.into()])),
        }
    }

    /// An operator on words that its fast path did not take. Numbers go to the reference.
    pub fn apply(&mut self, op: Op, operands: [Word; 2], meter: &Meter) -> Result<Word, Bottom> {
        if matches!(op, Op::Eq | Op::Ne) {
            return Ok(Word::truth(self.equal(operands, meter)? == (op == Op::Eq)));
        }
        let held = meter.memory();
        let values = operands.map(|word| self.shallow(word));
        let value = op.apply(&values[..op.arity().map_or(2, |arity| arity.min(2))], meter)?;
        // The heap keeps its own account, because it gives atoms back.
        meter.release(meter.memory() - held);
        meter.spend(SLOW_PATH_STEPS)?;
        Ok(self.atom(value, meter)?)
    }

    fn equal(&self, pair: [Word; 2], meter: &Meter) -> Result<bool, Limit> {
        let mut pending = Pairs::from_elem(pair, 1);
        let equal = self.all_equal(&mut pending, meter);
        meter.discard(pending);
        equal
    }

    fn all_equal(&self, pending: &mut Pairs, meter: &Meter) -> Result<bool, Limit> {
        while let Some(pair @ [a, b]) = pending.pop() {
            meter.spend(4)?;
            match (
                pair.map(|word| word.index(Object::Cell)),
                pair.map(|word| word.index(Object::Atom)),
            ) {
                _ if a == b => {}
                ([Some(a), Some(b)], _) => {
                    meter.reserve(pending, 2)?;
                    pending.extend([1, 0].map(|i| [self.words[a + i], self.words[b + i]]))
                }
                (_, [Some(a), Some(b)]) => {
                    let atoms = [self.atoms[a].clone(), self.atoms[b].clone()];
                    match Op::Eq.apply(&atoms, meter) {
                        Ok(Value::Bool(true)) => {}
                        Err(Bottom::Exhausted(limit)) => return Err(limit),
                        _ => return Ok(false),
                    }
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}

/// What a trip through the reference's operators costs, in instructions.
const SLOW_PATH_STEPS: u64 = 64;
