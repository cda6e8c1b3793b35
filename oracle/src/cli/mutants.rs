//! `educt mutants`

use super::options::{self, selected};
use super::output::{self, Output, painted};
use super::{Ending, Status};
use crate::papers::mutants::{self, Catch, Mutant, chart};
use serde_json::json;
use std::num::NonZeroU64;
use std::path::PathBuf;
use std::time::Duration;

/// Measure how fast the ordinary campaign finds planted faults
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt mutants --svg mutants.svg
  educt mutants translation/ --seeds 3
  educt mutants --list")]
pub(super) struct Mutants {
    /// Faults, or parts of their names or descriptions [default: all]
    names: Vec<String>,

    /// How many campaigns to run against each fault
    #[arg(long, value_name = "N", default_value = "10")]
    seeds: NonZeroU64,

    /// The first seed
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// How long each campaign may search
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = options::duration)]
    time: Duration,

    /// Draw the times as a chart
    #[arg(long, value_name = "FILE", value_parser = options::report_file())]
    svg: Option<PathBuf>,

    /// Only describe each fault, with a program that shows it
    #[arg(long)]
    list: bool,
}

/// The middle and the greatest of some measure of the catches.
fn spread<'a>(catches: impl Iterator<Item = &'a Catch>, measure: fn(&Catch) -> f64) -> (f64, f64) {
    let mut values: Vec<f64> = catches.map(measure).collect();
    values.sort_by(f64::total_cmp);
    (
        values.get(values.len() / 2).copied().unwrap_or(f64::NAN),
        values.last().copied().unwrap_or(f64::NAN),
    )
}

fn describe(mutant: &Mutant) -> serde_json::Value {
    let Mutant { name, description, language, witness, .. } = mutant;
    json!({ "name": name, "description": description, "language": language.extension(), "witness": witness })
}

impl Mutants {
    pub(super) fn execute(self, output: &Output) -> Ending {
        let mutants =
            selected(mutants::all(), &self.names, "planted fault", |m| [m.name, m.description])?;
        if self.list {
            let entry = |m: &Mutant| {
                format!(
                    "{} ({})\n  {}\n    {}",
                    m.name,
                    m.language,
                    m.description,
                    m.witness.trim().replace('\n', "\n    ")
                )
            };
            let json = || json!({ "mutants": mutants.iter().map(describe).collect::<Vec<_>>() });
            output.result(|| mutants.iter().map(entry).collect::<Vec<_>>().join("\n\n"), json)?;
            return Ok(Status::Success);
        }
        let (seeds, width) =
            (self.seeds.get(), mutants.iter().map(|mutant| mutant.name.len()).max().unwrap_or(0));
        output
            .text(format_args!("{:width$}           programs           seconds      nodes", ""))?;
        output.text(format_args!(
            "{:width$}  found  median   worst  median  worst  median",
            "fault"
        ))?;
        let bar =
            output::progress_bar(Some(seeds.saturating_mul(mutants.len() as u64)), "campaigns");
        let mut rows = Vec::new();
        for mutant in mutants {
            let hunts = (0..seeds).map(|n| mutant.hunt(self.seed.wrapping_add(n), self.time));
            let catches: Vec<_> = hunts.inspect(|_| bar.inc(1)).collect();
            let caught = || catches.iter().flatten();
            let found = format!("{}/{seeds}", caught().count());
            let (programs, most) = spread(caught(), |catch| catch.programs as f64);
            let ((seconds, longest), (nodes, _)) = (
                spread(caught(), |catch| catch.seconds),
                spread(caught(), |catch| catch.nodes as f64),
            );
            let row = format!(
                "{:width$} {found:>6} {programs:>7} {most:>7} {seconds:>7.3} {longest:>6.2} {nodes:>7}",
                mutant.name
            );
            bar.suspend(|| output.text(row))?;
            rows.push((mutant, catches));
        }
        bar.finish_and_clear();
        self.svg
            .iter()
            .try_for_each(|path| crate::program::files::replace(path, &chart::svg(&rows)))?;

        let always_within = |limit: f64| {
            let in_time =
                |catch: &Option<Catch>| catch.as_ref().is_some_and(|catch| catch.seconds <= limit);
            rows.iter().filter(|(_, catches)| catches.iter().all(in_time)).count()
        };
        let (found, quickly) = (always_within(f64::INFINITY), always_within(1.0));
        let caught = || rows.iter().flat_map(|(_, catches)| catches).flatten();
        let ((_, slowest), (nodes, _)) =
            (spread(caught(), |catch| catch.seconds), spread(caught(), |catch| catch.nodes as f64));
        let status = if found == rows.len() { Status::Success } else { Status::Disagreed };
        let headline = painted(
            status,
            format_args!("{found} of {} faults were found on every seed", rows.len()),
        );
        let record = |(mutant, catches): &(Mutant, _)| json!({ "mutant": describe(mutant), "campaigns": catches });
        output.result(
            || format!("\n{headline}, {quickly} always within a second; the slowest took {slowest:.2} s; the median finding has {nodes} nodes"),
            || {
                json!({
                    "faults": rows.len(), "found": found, "within_a_second": quickly, "slowest_seconds": slowest,
                    "median_nodes": nodes, "mutants": rows.iter().map(record).collect::<Vec<_>>(),
                })
            },
        )?;
        Ok(status)
    }
}
