//! `educt paper`

use super::options::selected;
use super::output::{Output, painted, side_by_side};
use super::{Ending, Status};
use crate::Error;
use crate::papers::examples::{self, Basis, Claim};
use serde_json::json;

/// Reproduce the papers' examples, with what each paper prints or implies beside our result
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt paper
  educt paper apply
  educt paper yaghi
  educt paper apply --source > apply.fl")]
pub(super) struct Paper {
    /// An example, or part of a citation; it is then shown in full [default: all, in brief]
    name: Option<String>,

    /// Only print the example's program
    #[arg(long, requires = "name")]
    source: bool,
}

fn status(reproduced: bool) -> Status {
    if reproduced { Status::Success } else { Status::Disagreed }
}

fn mark(claim: &Claim) -> String {
    painted(status(claim.reproduced), if claim.reproduced { "same   " } else { "DIFFERS" })
}

/// The heading for the result that ours is compared with.
fn source(claim: &Claim) -> &'static str {
    match claim.basis {
        Basis::Printed => "paper",
        Basis::Implied => "implied",
    }
}

/// One line, which shows both results if they are short enough.
fn brief(claim: &Claim) -> String {
    let said = claim.ours.lines().filter_map(|line| Some(line.split_once(" gave ")?.1));
    let ours = said.min_by_key(|outcome| *outcome != claim.paper).unwrap_or(&claim.ours);
    let is_short = !claim.paper.contains('\n') && !ours.contains('\n');
    let both = if is_short {
        format!(": {} {}, ours {ours}", source(claim), claim.paper)
    } else {
        String::new()
    };
    format!("  {} {}{both}", mark(claim), claim.what)
}

fn full(claim: &Claim) -> String {
    format!(
        "\n  {} {}\n{}",
        mark(claim),
        claim.what,
        side_by_side([source(claim), &claim.paper], ["ours", &claim.ours])
    )
}

impl Paper {
    pub(super) fn execute(self, output: &Output) -> Ending {
        let examples =
            selected(examples::all(), self.name.as_slice(), "example", |e| [e.name, e.citation])?;
        if self.source {
            let [example] = &examples[..] else {
                let names: Vec<_> = examples.iter().map(|example| example.name).collect();
                return Err(Error::plain("`--source` prints one example")
                    .with_hint(format!("name one of {}", names.join(", "))));
            };
            let text = example.source.text();
            output.result(|| text.trim_end(), || json!({ "program": text }))?;
            return Ok(Status::Success);
        }
        let (mut records, mut results) = (Vec::new(), Vec::new());
        for example in &examples {
            let claims = (example.claims)(example.source)?;
            output.text(format_args!("{} ({})", example.name, example.citation))?;
            if self.name.is_some() {
                output.text(format_args!(
                    "\n    {}",
                    example.source.lines().replace('\n', "\n    ")
                ))?;
            }
            for claim in &claims {
                output.text(if self.name.is_some() || !claim.reproduced {
                    full(claim)
                } else {
                    brief(claim)
                })?;
            }
            output.text("")?;
            results.extend(claims.iter().map(|claim| (claim.basis, claim.reproduced)));
            records.push(
                json!({ "name": example.name, "citation": example.citation, "claims": claims }),
            );
        }
        let status = status(results.iter().all(|&(_, reproduced)| reproduced));
        let [printed, implied] = [Basis::Printed, Basis::Implied].map(|basis| {
            let count = |same| results.iter().filter(|&&result| result == (basis, same)).count();
            format!("{} of {}", count(true), count(true) + count(false))
        });
        output.result(
            || {
                format!(
                    "{}: ours match {printed} results that the papers print, and {implied} that they only imply",
                    painted(status, status.verdict())
                )
            },
            || json!({ "verdict": status.verdict(), "examples": records }),
        )?;
        Ok(status)
    }
}
