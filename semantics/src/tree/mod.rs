//! Children of tree nodes. Derived `Clone`, `Eq`, `Hash`, `Debug` and `Drop` recurse once per level;
//! these wrappers grow the stack as they go, so no depth of nesting can overflow it.

pub mod names;

use recursive::recursive;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

/// Any number of children.
pub struct Operands<T>(Vec<T>);

/// Exactly one child. It is `None` only while it is dropped.
pub struct Operand<T>(Option<Box<T>>);

#[recursive]
fn deep<R>(work: impl FnOnce() -> R) -> R {
    work()
}

macro_rules! stack_safe {
    ($wrapper:ident) => {
        impl<T: Clone> Clone for $wrapper<T> {
            fn clone(&self) -> Self {
                deep(|| Self(self.0.clone()))
            }
        }
        impl<T: PartialEq> PartialEq for $wrapper<T> {
            fn eq(&self, other: &Self) -> bool {
                deep(|| self.0 == other.0)
            }
        }
        impl<T: Eq> Eq for $wrapper<T> {}
        impl<T: Hash> Hash for $wrapper<T> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                deep(|| self.0.hash(state));
            }
        }
        impl<T: fmt::Debug> fmt::Debug for $wrapper<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                deep(|| (**self).fmt(f))
            }
        }
    };
}
stack_safe!(Operands);
stack_safe!(Operand);

impl<T> Drop for Operands<T> {
    fn drop(&mut self) {
        if !self.0.is_empty() {
            deep(|| self.0.clear());
        }
    }
}

impl<T> Default for Operands<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for Operands<T> {
    type Target = Vec<T>;
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Operands<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<T> From<Vec<T>> for Operands<T> {
    fn from(children: Vec<T>) -> Self {
        Self(children)
    }
}

impl<T, const N: usize> From<[T; N]> for Operands<T> {
    fn from(children: [T; N]) -> Self {
        Self(children.into())
    }
}

impl<T> FromIterator<T> for Operands<T> {
    fn from_iter<I: IntoIterator<Item = T>>(children: I) -> Self {
        Self(children.into_iter().collect())
    }
}

impl<T> IntoIterator for Operands<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;
    fn into_iter(mut self) -> Self::IntoIter {
        std::mem::take(&mut self.0).into_iter()
    }
}

impl<'a, T> IntoIterator for &'a Operands<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

const PRESENT: &str = "an operand is present until it is dropped";

impl<T> Operand<T> {
    /// Takes the child out.
    pub fn into_inner(mut self) -> T {
        *self.0.take().expect(PRESENT)
    }
}

impl<T> Drop for Operand<T> {
    fn drop(&mut self) {
        deep(|| self.0 = None);
    }
}

impl<T> Deref for Operand<T> {
    type Target = T;
    fn deref(&self) -> &T {
        self.0.as_ref().expect(PRESENT)
    }
}

impl<T> DerefMut for Operand<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect(PRESENT)
    }
}

impl<T> From<T> for Operand<T> {
    fn from(child: T) -> Self {
        Self(Some(Box::new(child)))
    }
}
