//! What an evaluation may spend.

use crate::evaluate::{Budgets, Fuel};
use clap::Args;

use super::{Reading, bytes, count, quoted};

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct Spending {
    /// The steps that an evaluator may take before its outcome is `unknown`
    #[arg(long, value_name = "N", value_parser = count)]
    fuel: Option<u64>,

    /// Show an array that is inside D others as `...` [default: whole if finite, else 8]
    #[arg(long, value_name = "D")]
    pub(crate) depth: Option<usize>,

    /// The memory that an evaluator may hold [default: 2G; 512M in a campaign]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_memory: Option<u64>,

    /// The most elements in a Cid array [default: 16M]
    #[arg(long, value_name = "N", value_parser = bytes)]
    max_array_size: Option<u64>,
}

impl Spending {
    /// `usual`, changed as the options say.
    pub(crate) fn apply(&self, usual: Budgets) -> Budgets {
        let Budgets { mut budget, fuel } = usual;
        budget.depth = self.depth;
        budget.memory = self.max_memory.unwrap_or(budget.memory);
        budget.array_size = self.max_array_size.unwrap_or(budget.array_size);
        Budgets { budget, fuel: self.fuel.map_or(fuel, Fuel::Fixed) }
    }

    /// The budgets for a user's own file.
    pub(crate) fn budgets(&self, reading: &Reading) -> Budgets {
        let mut usual = Budgets::default();
        usual.budget.number_bits = reading.limits().number_bits;
        self.apply(usual)
    }

    pub(crate) fn replay(&self) -> String {
        let flags = [
            ("fuel", self.fuel),
            ("max-memory", self.max_memory),
            ("max-array-size", self.max_array_size),
        ];
        flags.map(|(flag, value)| quoted(flag, value)).concat() + &quoted("depth", self.depth)
    }
}
