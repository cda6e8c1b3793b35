//! Sets of the values in one record.

use std::ops::{BitAnd, BitOr};
use std::rc::Rc;

/// The position of a value in its record. The formals come first.
pub type Local = u32;

/// The locals in one word.
const WORD: Local = u128::BITS;

/// A set of locals, as a tree of words.
///
/// The first word needs no heap. A set shares its subtrees with those that it was made from, so a
/// copy is free, and a union or an intersection visits only the parts in which two sets differ.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Locals {
    word: u128,
    /// The later words, dealt to two sets in turn. They are never both empty.
    rest: Option<Rc<[Locals; 2]>>,
}

/// Which of the two sets has a local past the first word, and as which local.
fn deal(local: Local) -> (usize, Local) {
    let later = local / WORD - 1;
    (later as usize % 2, later / 2 * WORD + local % WORD)
}

impl Locals {
    /// No local.
    pub const NONE: Self = Self { word: 0, rest: None };

    /// The locals before `end`.
    pub(crate) fn before(end: usize) -> Self {
        let word = 1_u128.checked_shl(end as Local).unwrap_or(0).wrapping_sub(1);
        (WORD..end as Local).fold(Self { word, rest: None }, |set, local| set.with(local, true))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.word == 0 && self.rest.is_none()
    }

    pub(crate) fn has(&self, local: Local) -> bool {
        if local < WORD {
            return self.word >> local & 1 == 1;
        }
        let (side, local) = deal(local);
        self.rest.as_ref().is_some_and(|rest| rest[side].has(local))
    }

    /// Puts `local` in or takes it out.
    #[inline]
    pub(crate) fn set(&mut self, local: Local, present: bool) {
        match 1_u128.checked_shl(local) {
            Some(bit) if present => self.word |= bit,
            Some(bit) => self.word &= !bit,
            None => self.set_later(local, present),
        }
    }

    fn set_later(&mut self, local: Local, present: bool) {
        if self.has(local) != present {
            let (side, local) = deal(local);
            let rest = Rc::make_mut(self.rest.get_or_insert_default());
            rest[side].set(local, present);
            if rest.iter().all(Self::is_empty) {
                self.rest = None;
            }
        }
    }

    /// The set with `local` put in or taken out.
    #[inline]
    pub(crate) fn with(mut self, local: Local, present: bool) -> Self {
        self.set(local, present);
        self
    }

    /// Appends its locals to `list`, in no order.
    pub(crate) fn list(&self, list: &mut Vec<Local>) {
        self.list_words(0, 1, list);
    }

    /// The same for a subtree that holds every `stride`th word, from the word `first` on.
    fn list_words(&self, first: Local, stride: Local, list: &mut Vec<Local>) {
        let mut word = self.word;
        while word != 0 {
            list.push(first * WORD + word.trailing_zeros());
            word &= word - 1;
        }
        for (nth, set) in (1..).zip(self.rest.iter().flat_map(|rest| rest.iter())) {
            set.list_words(first + nth * stride, 2 * stride, list);
        }
    }

    /// Whether two sets are equal by sharing all that they hold.
    fn is(&self, other: &Self) -> bool {
        self.word == other.word
            && self.rest.as_ref().map(Rc::as_ptr) == other.rest.as_ref().map(Rc::as_ptr)
    }

    /// The union or the intersection of later words. It is one of its operands wherever it can be.
    fn merge(
        a: Rc<[Self; 2]>,
        b: Rc<[Self; 2]>,
        merge: fn(Self, Self) -> Self,
    ) -> Option<Rc<[Self; 2]>> {
        if Rc::ptr_eq(&a, &b) {
            return Some(a);
        }
        let merged = [0, 1].map(|side| merge(a[side].clone(), b[side].clone()));
        let old = [a, b].into_iter().find(|old| old[0].is(&merged[0]) && old[1].is(&merged[1]));
        old.or_else(|| (!merged.iter().all(Self::is_empty)).then(|| Rc::new(merged)))
    }
}

impl BitOr for Locals {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        let rest = match (self.rest, other.rest) {
            (Some(a), Some(b)) => Self::merge(a, b, Self::bitor),
            (a, b) => a.or(b),
        };
        Self { word: self.word | other.word, rest }
    }
}

impl BitAnd for Locals {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        let rest = self.rest.zip(other.rest).and_then(|(a, b)| Self::merge(a, b, Self::bitand));
        Self { word: self.word & other.word, rest }
    }
}

#[cfg(test)]
mod tests {
    use super::{Local, Locals};

    const END: Local = 2000;

    fn those(test: impl Fn(Local) -> bool) -> Locals {
        (0..END).fold(Locals::before(END as usize), |set, local| set.with(local, test(local)))
    }

    #[test]
    fn sets_of_any_size_agree_with_their_predicates() {
        let tests: [fn(Local) -> bool; 6] =
            [|_| false, |n| n < 129, |n| n % 3 == 0, |n| n % 3 == 1, |n| n == 1999, |n| n > 700];
        for p in tests {
            let set = those(p);
            assert!((0..2 * END).all(|n| set.has(n) == (n < END && p(n))));
            let mut listed = Vec::new();
            set.list(&mut listed);
            listed.sort_unstable();
            assert_eq!(listed, Vec::from_iter((0..END).filter(|&n| p(n))));
            for q in tests {
                assert_eq!(those(p) | those(q), those(|n| p(n) || q(n)));
                assert_eq!(those(p) & those(q), those(|n| p(n) && q(n)));
            }
        }
        assert_eq!(those(|_| false), Locals::NONE);
    }

    #[test]
    fn a_merge_that_changes_nothing_copies_nothing() {
        let smaller = those(|n| n % 3 == 0);
        let larger = smaller.clone().with(1000, true);
        assert!((larger.clone() & smaller.clone()).is(&smaller));
        assert!((smaller | larger.clone()).is(&larger));
    }
}
