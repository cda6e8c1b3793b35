//! What both functional papers claim of a chain ũ₀, ũ₁, … in the flat domain.

use super::Trial;
use educt_semantics::chain::Approximant::{self, Finite, Limit};
use educt_semantics::outcome::{Bottom, Element};

/// No run within a law's fuel unfolds definitions this often, so this approximant must be the limit.
const FAR: u64 = 1 << 20;

/// That two elements of D are equal. Only a defined one counts as a case: ⊥ = ⊥ is too easy.
pub(super) fn equal(left: &Element, right: &Element, place: impl FnOnce() -> String) -> Trial {
    let show = |element: &Element| element.as_ref().map_or("⊥".into(), ToString::to_string);
    match (left, right) {
        (Err(Bottom::Exhausted(_)), _) | (_, Err(Bottom::Exhausted(_))) | (Err(_), Err(_)) => {
            Trial::Vacuous
        }
        _ => Trial::of(left == right, || format!("{} ≠ {} {}", show(left), show(right), place())),
    }
}

/// That a chain rises, and reaches its limit. A case counts if it leaves ⊥.
pub(super) fn rises(chain: impl Fn(Approximant) -> Element) -> Trial {
    let limit = chain(Limit);
    let elements = (0..24).chain([32, 64, 128, 1024, FAR]).map(|k| (k, chain(Finite(k))));
    // D is flat: from its first defined element on, a rising chain is its limit.
    let defined = elements.skip_while(|(k, element)| element.is_err() && *k < FAR);
    Trial::all(defined.map(|(k, element)| {
        equal(&element, &limit, || format!("for the approximant {k} and the limit"))
    }))
}

/// The same for the chain of a defined variable, which starts at ⊥.
pub(super) fn rises_from_bottom(chain: impl Fn(Approximant) -> Element) -> Trial {
    match chain(Finite(0)) {
        Ok(value) => Trial::Broken(format!("the approximant 0 is {value}, not ⊥")),
        Err(_) => rises(chain),
    }
}
