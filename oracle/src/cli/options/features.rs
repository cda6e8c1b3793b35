//! Which programs a subject takes.

use crate::program::profile::spelling::operators;
use crate::{Feature, Profile};
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, ValueEnum};

use super::{quoted, value_name};

#[derive(Clone, Copy, ValueEnum)]
enum Preset {
    /// Every feature
    Full,
    /// Well-sorted programs over integers and truth values
    Integers,
    /// The same within 32 bits, and never ⊥
    Int32,
    /// The same within 64 bits, and never ⊥
    Int64,
}

#[derive(Args)]
#[command(next_help_heading = "What the subject takes")]
pub(crate) struct Features {
    /// A ready-made set of features [default: full]
    #[arg(long, value_name = "NAME")]
    profile: Option<Preset>,

    /// Leave these features and operators out
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = omissions())]
    without: Vec<String>,

    /// No function of a higher order than N
    #[arg(long, value_name = "N", overrides_with = "max_order")]
    max_order: Option<u32>,

    /// Every literal and computed number fits in a signed integer of N bits
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(8..), overrides_with = "int_bits")]
    int_bits: Option<u32>,

    /// No program has more than N nodes
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(4..), overrides_with = "max_nodes")]
    max_nodes: Option<u32>,

    /// No function has more than N formals
    #[arg(long, value_name = "N", overrides_with = "max_arity")]
    max_arity: Option<u32>,

    /// No run has more than N calls in progress, tail calls included
    #[arg(long, value_name = "N", overrides_with = "max_depth")]
    max_depth: Option<u32>,
}

fn omissions() -> PossibleValuesParser {
    let features = Feature::ALL.iter().filter_map(Feature::to_possible_value);
    PossibleValuesParser::new(features.chain(operators().map(|(op, name)| {
        PossibleValue::new(name).help(format!("The operator `{}`", op.symbol()))
    })))
}

impl Features {
    pub(crate) fn profile(&self) -> Profile {
        let machine = |bits| Profile::integers().int_bits(bits).without(Feature::Undefined);
        let preset = match self.profile {
            None | Some(Preset::Full) => Profile::default(),
            Some(Preset::Integers) => Profile::integers(),
            Some(Preset::Int32) => machine(32),
            Some(Preset::Int64) => machine(64),
        };
        let profile =
            self.without.iter().fold(preset, |p, name| p.without_named(name).unwrap_or(p));
        let profile = self.max_order.into_iter().fold(profile, Profile::max_order);
        let profile = self.max_nodes.into_iter().fold(profile, Profile::max_nodes);
        let profile = self.max_arity.into_iter().fold(profile, Profile::max_arity);
        let profile = self.max_depth.into_iter().fold(profile, Profile::max_depth);
        self.int_bits.into_iter().fold(profile, Profile::int_bits)
    }

    pub(crate) fn replay(&self) -> String {
        [
            quoted("profile", self.profile.as_ref().map(value_name)),
            quoted("without", Some(self.without.join(","))),
            quoted("max-order", self.max_order),
            quoted("int-bits", self.int_bits),
            quoted("max-nodes", self.max_nodes),
            quoted("max-arity", self.max_arity),
            quoted("max-depth", self.max_depth),
        ]
        .concat()
    }
}
