//! Simple types (Definition 4.2) and their order (Definition 4.3).

use recursive::recursive;
use std::fmt;
use std::sync::Arc;

/// σ ::= ι | (σ₀, …, σₙ₋₁) → ι
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Type(Option<Arc<Function>>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Function {
    parameters: crate::tree::Operands<Type>,
    order: u32,
    size: usize,
}

impl Type {
    /// ι, the type of values.
    pub const GROUND: Self = Self(None);

    /// (σ₀, …, σₙ₋₁) → ι, which for n = 0 is ι.
    pub fn function(parameters: Vec<Self>) -> Self {
        let order = parameters.iter().map(|sigma| sigma.order() + 1).max();
        let size = parameters.iter().map(Self::size).fold(1, usize::saturating_add);
        Self(order.map(|order| Arc::new(Function { parameters: parameters.into(), order, size })))
    }

    /// σ₀, …, σₙ₋₁.
    pub fn parameters(&self) -> &[Self] {
        self.0.as_ref().map_or(&[], |function| &function.parameters)
    }

    /// 0 for ι, and otherwise one more than the highest order of a parameter.
    pub fn order(&self) -> u32 {
        self.0.as_ref().map_or(0, |function| function.order)
    }

    /// Its nodes, written out as a tree.
    pub fn size(&self) -> usize {
        self.0.as_ref().map_or(1, |function| function.size)
    }
}

impl fmt::Display for Type {
    #[recursive]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, parameter) in self.parameters().iter().enumerate() {
            write!(f, "{}{parameter}", if i == 0 { "(" } else { ", " })?;
        }
        f.write_str(if self.0.is_some() { ") → ι" } else { "ι" })
    }
}
