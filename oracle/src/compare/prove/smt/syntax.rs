//! Pieces of SMT-LIB.

use crate::compare::prove::terms::Sorts;
use educt_semantics::value::Number;

/// Strings can only be compared, so each is a number.
pub(super) const PRELUDE: &str = "\
(set-option :produce-models true)
(set-logic ALL)
(declare-datatypes ((Val 0) (Vals 0))
  (((number (as-number Real)) (truth (as-truth Bool)) (text (as-text Int)) (items (as-items Vals)))
   ((none) (more (first Val) (others Vals)))))
";

/// The narrowest sort of SMT-LIB that holds a term's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Bool,
    Int,
    Real,
    Val,
}

impl Kind {
    pub(super) fn of(sorts: Sorts) -> Self {
        let kinds =
            [(Sorts::TRUTH, Self::Bool), (Sorts::INTEGER, Self::Int), (Sorts::NUMBER, Self::Real)];
        kinds
            .into_iter()
            .find(|&(all, _)| sorts.values_are(all))
            .map_or(Self::Val, |(_, kind)| kind)
    }

    /// `x` as an expression of the kind `to`. It is arbitrary if `to` does not hold the value.
    pub(super) fn convert(self, x: &str, to: Self) -> String {
        match (self, to) {
            _ if self == to => x.into(),
            (Self::Int, Self::Real) => format!("(to_real {x})"),
            (Self::Real, Self::Int) => format!("(to_int {x})"),
            (Self::Bool, Self::Val) => format!("(truth {x})"),
            (Self::Int | Self::Real, Self::Val) => {
                format!("(number {})", self.convert(x, Self::Real))
            }
            (Self::Val, Self::Bool) => format!("(as-truth {x})"),
            (Self::Val, _) => Self::Real.convert(&format!("(as-number {x})"), to),
            (_, Self::Bool) => "false".into(),
            _ => Self::Int.convert("0", to),
        }
    }
}

pub(super) fn joined(
    connective: &str,
    unit: &str,
    parts: impl IntoIterator<Item = String>,
) -> String {
    let parts: Vec<_> = parts.into_iter().filter(|part| part != unit).collect();
    match &parts[..] {
        [] => unit.into(),
        [only] => only.clone(),
        _ => format!("({connective} {})", parts.join(" ")),
    }
}

pub(super) fn all(parts: impl IntoIterator<Item = String>) -> String {
    joined("and", "true", parts)
}

pub(super) fn any(parts: impl IntoIterator<Item = String>) -> String {
    joined("or", "false", parts)
}

pub(super) fn numeral(n: &Number) -> String {
    match n.to_string().split_once('/') {
        _ if n.is_negative() => format!("(- {})", numeral(&-n)),
        Some((numerator, denominator)) => format!("(/ {numerator}.0 {denominator}.0)"),
        None => n.to_string(),
    }
}
