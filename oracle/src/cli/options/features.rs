//! Which programs a subject takes.

use crate::{Feature, Profile};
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

    /// Leave these features out
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    without: Vec<Feature>,

    /// No function of a higher order than N
    #[arg(long, value_name = "N")]
    max_order: Option<u32>,

    /// Every literal and computed number fits in a signed integer of N bits
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(8..))]
    int_bits: Option<u32>,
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
        let profile = self.without.iter().copied().fold(preset, Profile::without);
        let profile = self.max_order.into_iter().fold(profile, Profile::max_order);
        self.int_bits.into_iter().fold(profile, Profile::int_bits)
    }

    pub(crate) fn replay(&self) -> String {
        [
            quoted("profile", self.profile.as_ref().map(value_name)),
            quoted(
                "without",
                Some(self.without.iter().map(value_name).collect::<Vec<_>>().join(",")),
            ),
            quoted("max-order", self.max_order),
            quoted("int-bits", self.int_bits),
        ]
        .concat()
    }
}
