//! The names of the optimiser's rewrites.

educt_semantics::rules! {
    /// What a pass did, after the name of the pass.
    pub enum Rewrite in "optimiser" {
        FoldOperator = "fold: operator on constants",
        FoldCondition = "fold: known condition",
        FoldUnit = "fold: unit of a number",
        CancelInverse = "cancel: inverse operators",
        CancelCase = "cancel: known case",
        CancelGamma = "cancel: gamma under a call",
        DropCall = "dimensions: idle call",
        DropActuals = "dimensions: idle actuals",
        PruneDefinition = "prune: dead definition",
        PruneArm = "prune: dead arm",
        ShareCall = "shape: repeated call",
        LiftVariable = "shape: variable of an enclosing function",
        NumberFunction = "shortcut: function as a number",
        Dispatch = "shortcut: call by number",
        CopyFunction = "specialise: copy",
        KnownCall = "specialise: known function",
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
