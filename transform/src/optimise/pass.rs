//! The names of the passes.

/// A pass of the optimiser. They are declared in the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Pass {
    /// Computes operators on constants.
    Fold,
    /// Cancels inverse operators and known `case`s.
    Cancel,
    /// Drops operators on dimensions that their operand does not depend on.
    Dimensions,
    /// Drops dead definitions and arms.
    Prune,
    /// Copies a function for the functions that are passed to it.
    Specialise,
    /// Passes a function as a number, which leaves one dimension.
    Shortcut,
    /// Replaces calls by the bodies of their functions.
    Inline,
    /// Folds constants through globals and locals.
    Propagate,
    /// Drops formals and locals that are never demanded.
    Usage,
    /// Moves locals to where they are used.
    Sink,
}

impl Pass {
    /// The passes that take any equations.
    pub const ON_EQUATIONS: [Self; 4] = [Self::Fold, Self::Cancel, Self::Dimensions, Self::Prune];

    /// The passes that need activation records.
    pub const ON_RECORDS: [Self; 6] =
        [Self::Specialise, Self::Shortcut, Self::Inline, Self::Propagate, Self::Usage, Self::Sink];

    /// Every pass, in order.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ON_EQUATIONS.into_iter().chain(Self::ON_RECORDS)
    }

    /// Its name on the command line and in findings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fold => "fold",
            Self::Cancel => "cancel",
            Self::Dimensions => "dimensions",
            Self::Prune => "prune",
            Self::Specialise => "specialise",
            Self::Shortcut => "shortcut",
            Self::Inline => "inline",
            Self::Propagate => "propagate",
            Self::Usage => "usage",
            Self::Sink => "sink",
        }
    }
}
