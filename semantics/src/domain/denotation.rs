//! Elements of ⟦σ⟧ (Rondogiannis and Wadge 1999, Definition 4.4).
//!
//! No function returns a function, so a denotation never outlives the call that it is passed to and
//! can borrow the caller's environment.

use crate::budget::Meter;
use crate::outcome::Element;
use crate::value::Value;
use std::cell::OnceCell;

/// An element of ⟦(σ₀, …, σₙ₋₁) → ι⟧. The elements of D itself, ⊥ included, are the case n = 0.
pub trait Denotation {
    /// Its value at the arguments `d`.
    fn apply(&self, d: &[&dyn Denotation]) -> Element;
}

impl Denotation for Element {
    fn apply(&self, _: &[&dyn Denotation]) -> Element {
        self.clone()
    }
}

/// The meaning of an argument. It may be ⊥, so it is computed only when needed, and then once.
pub enum Lazy<'a, F> {
    /// A denotation at hand. Passing it on as it is keeps a formal that travels down a recursion
    /// one step from its meaning.
    Known(&'a dyn Denotation),
    /// How to compute it, and its value if it is ground and has been computed.
    Delayed(F, OnceCell<Value>),
}

impl<F: Fn(&[&dyn Denotation]) -> Element> Lazy<'_, F> {
    /// The denotation that `meaning` computes.
    pub fn new(meaning: F) -> Self {
        Self::Delayed(meaning, OnceCell::new())
    }

    fn denotation(&self) -> &dyn Denotation {
        match self {
            Self::Known(known) => *known,
            Self::Delayed(..) => self,
        }
    }
}

impl<F: Fn(&[&dyn Denotation]) -> Element> Denotation for Lazy<'_, F> {
    fn apply(&self, d: &[&dyn Denotation]) -> Element {
        match self {
            Self::Known(known) => known.apply(d),
            Self::Delayed(meaning, _) if !d.is_empty() => meaning(d),
            Self::Delayed(meaning, cell) => match cell.get() {
                Some(value) => Ok(value.clone()),
                None => meaning(d).inspect(|value| _ = cell.set(value.clone())),
            },
        }
    }
}

/// Gives `function` the meanings of `arguments`.
#[inline(never)]
pub fn with_arguments<'a, E, F: Fn(&[&dyn Denotation]) -> Element>(
    arguments: &'a [E],
    meaning: impl Fn(&'a E) -> Lazy<'a, F>,
    meter: &Meter,
    function: impl FnOnce(&[&dyn Denotation]) -> Element,
) -> Element {
    let bytes = (size_of::<Lazy<'a, F>>() + size_of::<&dyn Denotation>()) * arguments.len().max(4);
    meter.allocate(bytes as u64)?;
    // Most calls have few arguments, and arrays keep those off the heap.
    let element = match arguments {
        [a] => function(&[meaning(a).denotation()]),
        [a, b] => function(&[meaning(a).denotation(), meaning(b).denotation()]),
        [a, b, c] => function(&[a, b, c].map(meaning).each_ref().map(Lazy::denotation)),
        _ => {
            let meanings: Vec<_> = arguments.iter().map(meaning).collect();
            function(&meanings.iter().map(Lazy::denotation).collect::<Vec<_>>())
        }
    };
    meter.release(bytes as u64);
    element
}
