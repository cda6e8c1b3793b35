//! The names of the changes that the optimiser makes.

educt_semantics::rules! {
    /// What a pass did, after the name of the pass.
    pub enum Optimisation in "optimiser" {
        FoldOperator = "fold: operator on constants",
        FoldCondition = "fold: known condition",
        FoldUnit = "fold: unit of a number",
        CancelCase = "cancel: known case",
        DropCall = "dimensions: idle call",
        PruneDefinition = "prune: dead definition",
        PruneArm = "prune: dead arm",
        PropagateGlobal = "propagate: constant global",
        PropagateLocal = "propagate: constant local",
        InlineSmall = "inline: small function",
        InlineOnce = "inline: only call",
        UnusedFormal = "usage: unused formal",
        UnusedLocal = "usage: unused local",
        SinkToUse = "sink: only use",
        SinkToBranches = "sink: both branches",
    }
}

educt_semantics::rules! {
    /// The rewrites that only the 1999 translation calls for.
    pub enum NvilOptimisation in "optimiser on NVIL" {
        CancelInverse = "cancel: inverse operators",
        DropActuals = "dimensions: idle actuals",
        ShareCall = "shape: repeated call",
        NumberFunction = "shortcut: function as a number",
        Dispatch = "shortcut: call by number",
        CopyFunction = "specialise: copy",
        KnownCall = "specialise: known function",
    }
}

educt_semantics::rules! {
    /// The rewrites of static tails.
    pub enum DeOptimisation in "optimiser on DE" {
        CancelGamma = "cancel: gamma under a call",
        LiftVariable = "shape: variable of an enclosing function",
    }
}
