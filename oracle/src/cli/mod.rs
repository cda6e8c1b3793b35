//! The `educt` command: one file for each subcommand, and what they share.

mod check;
mod ending;
mod equiv;
mod explain;
mod fuzz;
mod generate;
mod laws;
mod merge;
mod mutants;
mod optimise;
mod options;
mod output;
mod paper;
mod prove;
mod reduce;
mod reports;
mod run;
mod signals;
mod translate;
mod validate;

use crate::Error;
use crate::campaign::jobs::STACK_BYTES;
use crate::campaign::verdict::Status;
use clap::{CommandFactory, Parser, Subcommand};
use ending::Ending;
use output::Output;
use std::process::ExitCode;

/// Reference semantics and a verification suite for intensional compilation
#[derive(Parser)]
#[command(name = "educt", version, after_help = EXAMPLES, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    /// Print the result as one JSON document
    #[arg(long, global = true)]
    json: bool,
}

const EXAMPLES: &str = "\
Examples:
  educt fuzz                         cross-check every evaluator on generated programs
  educt paper                        reproduce the papers' examples
  educt run apply.fl                 print a program's outcome
  educt translate apply.fl --steps   show each stage of its translation
  educt fuzz --against './mine {}'   test your own compiler

Exit status: 0 definite or agreed, 1 disagreed, 2 bad input or usage, 3 inconclusive.";

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Check(check::Check),
    Translate(translate::Translate),
    Fuzz(fuzz::Fuzz),
    Generate(generate::Generate),
    Validate(validate::Validate),
    Prove(prove::Prove),
    Reduce(reduce::Reduce),
    Equiv(equiv::Equiv),
    Merge(merge::Merge),
    Explain(explain::Explain),
    Paper(paper::Paper),
    Laws(laws::Laws),
    Mutants(mutants::Mutants),
    /// Print a script that completes educt's arguments in a shell
    #[command(
        after_help = "Examples:\n  educt completions bash > ~/.local/share/bash-completion/completions/educt"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    fn execute(self, output: &Output) -> Ending {
        match self {
            Self::Run(command) => command.execute(output),
            Self::Check(command) => command.execute(output),
            Self::Translate(command) => command.execute(output),
            Self::Fuzz(command) => command.execute(output),
            Self::Generate(command) => command.execute(output),
            Self::Validate(command) => command.execute(output),
            Self::Prove(command) => command.execute(output),
            Self::Reduce(command) => command.execute(output),
            Self::Equiv(command) => command.execute(output),
            Self::Merge(command) => command.execute(output),
            Self::Explain(command) => command.execute(output),
            Self::Paper(command) => command.execute(output),
            Self::Laws(command) => command.execute(output),
            Self::Mutants(command) => command.execute(output),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "educt", &mut script);
                let script = String::from_utf8_lossy(&script);
                output.result(|| script.trim_end(), || serde_json::json!({ "script": script }))?;
                Ok(Status::Success)
            }
        }
    }
}

/// Runs the command line.
pub fn main() -> ExitCode {
    let (output, ending) = match Arguments::try_parse() {
        Ok(Arguments { command, json }) => {
            let output = Output::new(json);
            let ending = stacker::grow(STACK_BYTES, || command.execute(&output));
            (output, ending)
        }
        Err(refusal) => (Output::new(false), usage(&refusal)),
    };
    ending::conclude(ending, &output)
}

/// Prints the help, or what is wrong with the arguments.
fn usage(refusal: &clap::Error) -> Ending {
    let printed = output::written(refusal.print());
    if !refusal.use_stderr() {
        return printed.map(|()| Status::Success);
    }
    let arguments: Vec<_> = std::env::args_os().collect();
    reports::withdraw_named(&arguments);
    let message = refusal.to_string();
    let message = message.lines().next().unwrap_or_default().trim_start_matches("error: ");
    let json = arguments.iter().any(|argument| argument == "--json");
    Output::new(json).failure_as_json(&Error::plain(message));
    Ok(Status::Refused)
}
