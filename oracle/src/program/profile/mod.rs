//! Feature profiles, so that a subject that lacks something can still be tested.

mod admission;
mod haskell;
pub(crate) mod spelling;

pub(crate) use admission::is_recursive;

use educt_semantics::op::Op;
use serde::{Deserialize, Serialize};

/// Something that a subject may lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Feature {
    /// Lists, with `:`, `hd` and `tl` (Cid keeps its arrays)
    Lists,
    /// Strings
    Strings,
    /// Fractions, and `/`
    Rationals,
    /// `div` and `mod`
    Div,
    /// Operands of the wrong sort, and variables, lists or equalities that mix sorts
    MixedSorts,
    /// Programs whose meaning is ⊥, or is not found within the budget
    Undefined,
    /// Arguments and nullary globals that are undefined or too large and never needed, or costly unless shared
    Laziness,
    /// Recursive definitions
    Recursion,
    /// One name for several variables
    ReusedNames,
    /// Nullary definitions other than `result`
    Globals,
    /// IL, NVIL and DE programs that no translation would produce
    Irregular,
    /// Iswum's where-clauses on nullary definitions and on operands, which the paper excludes
    LooseClauses,
    /// A minus written before a number; it is spelled as a subtraction from 0
    NegativeLiterals,
    /// Generated programs that stretch some quantity: many formals, long lists, deep recursions and so on
    Large,
}

impl Feature {
    /// Every feature.
    pub const ALL: &[Self] = &[
        Self::Lists,
        Self::Strings,
        Self::Rationals,
        Self::Div,
        Self::MixedSorts,
        Self::Undefined,
        Self::Laziness,
        Self::Recursion,
        Self::ReusedNames,
        Self::Globals,
        Self::Irregular,
        Self::LooseClauses,
        Self::NegativeLiterals,
        Self::Large,
    ];

    /// Its name in `--without`.
    pub(crate) fn name(self) -> String {
        serde_json::to_value(self)
            .ok()
            .and_then(|name| Some(name.as_str()?.into()))
            .unwrap_or_default()
    }
}

/// A part of the languages. The default is all of them.
///
/// ```
/// use educt::{Feature, Profile};
/// let small = Profile::integers().max_order(1).int_bits(32).without(Feature::Div);
/// assert!(!small.has(Feature::Lists) && small.has(Feature::Recursion));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Profile {
    /// A bit for each feature that is left out.
    lacking: u32,
    /// The same for operators.
    lacking_operators: u32,
    pub(crate) max_order: Option<u32>,
    pub(crate) int_bits: Option<u32>,
    pub(crate) max_nodes: Option<u32>,
    pub(crate) max_arity: Option<u32>,
    pub(crate) max_depth: Option<u32>,
}

impl Profile {
    /// Well-sorted programs over integers and truth values.
    pub fn integers() -> Self {
        let lacking = [Feature::Lists, Feature::Strings, Feature::Rationals, Feature::MixedSorts];
        lacking.into_iter().fold(Self::default(), Self::without)
    }

    /// Leaves a feature out.
    pub fn without(self, feature: Feature) -> Self {
        Self { lacking: self.lacking | 1 << feature as u32, ..self }
    }

    /// Leaves an operator out. Generated programs spell it another way if there is one. For
    /// [`Op::List`] the empty list stays.
    pub fn without_operator(self, op: Op) -> Self {
        Self { lacking_operators: self.lacking_operators | 1 << op as u32, ..self }
    }

    /// Leaves out the feature or the operator that `--without` calls `name`, if there is one.
    pub fn without_named(self, name: &str) -> Option<Self> {
        let feature = Feature::ALL.iter().find(|feature| feature.name() == name);
        let operator = || spelling::operators().find(|&(_, known)| known == name);
        feature
            .map(|&feature| self.without(feature))
            .or_else(|| Some(self.without_operator(operator()?.0)))
    }

    /// Whether the operator is in, as far as [`Profile::without_operator`] goes.
    pub fn has_operator(&self, op: Op) -> bool {
        self.lacking_operators >> op as u32 & 1 == 0
    }

    /// The names of the features and the operators that it leaves out.
    pub(crate) fn lacking_names(&self) -> Vec<String> {
        let features = Feature::ALL.iter().filter(|&&f| !self.has(f)).map(|f| f.name());
        let operators = spelling::operators().filter(|&(op, _)| !self.has_operator(op));
        features.chain(operators.map(|(_, name)| name.into())).collect()
    }

    /// The options of a command that narrow `wider` to this, each after a space.
    pub(crate) fn options_beyond(&self, wider: &Self) -> String {
        let mut names = self.lacking_names();
        names.retain(|name| !wider.lacking_names().contains(name));
        let bounds = [
            ("max-order", self.max_order, wider.max_order),
            ("int-bits", self.int_bits, wider.int_bits),
            ("max-nodes", self.max_nodes, wider.max_nodes),
            ("max-arity", self.max_arity, wider.max_arity),
            ("max-depth", self.max_depth, wider.max_depth),
        ];
        let bounds = bounds.into_iter().filter(|(_, ours, theirs)| ours != theirs);
        let without = (!names.is_empty()).then(|| format!(" --without {}", names.join(",")));
        let bounds = bounds.filter_map(|(flag, bound, _)| Some(format!(" --{flag} {}", bound?)));
        without.into_iter().chain(bounds).collect()
    }

    pub(crate) fn with(self, feature: Feature) -> Self {
        Self { lacking: self.lacking & !(1 << feature as u32), ..self }
    }

    /// Allows no function of a higher order than this.
    pub fn max_order(self, order: u32) -> Self {
        self.within(Self { max_order: Some(order), ..self })
    }

    /// Allows no program of a greater [size](crate::Program::size) than this, which is taken to be at
    /// least 4.
    pub fn max_nodes(self, nodes: u32) -> Self {
        self.within(Self { max_nodes: Some(nodes.max(4)), ..self })
    }

    /// Allows no function more formals than this.
    pub fn max_arity(self, formals: u32) -> Self {
        self.within(Self { max_arity: Some(formals), ..self })
    }

    /// Allows no more calls in progress than this. A tail call counts, and so does a nullary
    /// definition that is being computed.
    pub fn max_depth(self, calls: u32) -> Self {
        self.within(Self { max_depth: Some(calls), ..self })
    }

    /// Keeps every literal and every computed number within a signed integer of this many bits,
    /// which is taken to be at least 8.
    pub fn int_bits(self, bits: u32) -> Self {
        self.within(Self { int_bits: Some(bits.max(8)), ..self })
    }

    /// Whether the feature is in.
    pub fn has(&self, feature: Feature) -> bool {
        self.lacking >> feature as u32 & 1 == 0
    }

    /// Haskell's `Int` has 64 bits in GHC.
    pub(crate) fn haskell_integers(&self) -> educt_transform::export::haskell::Integers {
        use educt_transform::export::haskell::Integers;
        if self.int_bits.is_some_and(|bits| bits <= 64) {
            Integers::Machine
        } else {
            Integers::Unbounded
        }
    }

    /// What both allow.
    pub(crate) fn within(self, other: Self) -> Self {
        let least = |a: Option<u32>, b: Option<u32>| a.into_iter().chain(b).min();
        Self {
            lacking: self.lacking | other.lacking,
            lacking_operators: self.lacking_operators | other.lacking_operators,
            max_order: least(self.max_order, other.max_order),
            int_bits: least(self.int_bits, other.int_bits),
            max_nodes: least(self.max_nodes, other.max_nodes),
            max_arity: least(self.max_arity, other.max_arity),
            max_depth: least(self.max_depth, other.max_depth),
        }
    }
}
