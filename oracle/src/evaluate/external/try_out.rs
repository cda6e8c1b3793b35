//! A first run of a command, which tells a broken set-up from a faulty subject.

use crate::evaluate::{Exhibit, policy};
use crate::message::escape;
use crate::{Error, Evaluator, Failure, generate};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::language::Language;

/// Runs `subject` on a trivial program, so that a broken set-up is explained once and does not
/// become a finding on every program.
pub(crate) fn try_out(
    subject: &dyn Evaluator,
    language: Language,
    is_server: bool,
) -> Result<(), Error> {
    let program = generate::trivial_within(language, &subject.profile());
    if policy(subject, &program).is_none() {
        let why = subject.objection(&program).map(|why| format!(": {why}")).unwrap_or_default();
        return Err(Error::plain(format!(
            "{language} programs cannot be given to the command in the form asked for{why}"
        ))
        .with_hint(match subject.name() {
            "optimizer" => "an optimiser gets NVIL or DE, so choose another `--lang`",
            _ => "choose another `--lang` or `--emit`; `educt translate --help` lists the translations",
        }));
    }
    let Err(failure) = subject.evaluate(&program, &Meter::new(Budget::default())) else {
        return Ok(());
    };
    let hint = match &failure {
        // The caller reports that it was interrupted.
        Failure::Trouble(_) if super::is_interrupted() => return Ok(()),
        Failure::Trouble(why) => return Err(Error::plain(why)),
        Failure::Crash(how) if how.contains("status: 127") || how.contains("status: 126") => {
            "the shell could not find or run it: check its path, and that it is executable"
        }
        _ if is_server => {
            "for each line `{\"program\": TEXT}` it must print one line, here `3`, and flush its output"
        }
        Failure::Crash(_) => {
            "it must take the program as the file `{}`, or without `{}` on standard input, and exit with 0"
        }
        Failure::Hang(_) => "if it is only slow, raise `--timeout`",
        _ if subject.name() == "optimizer" => {
            "it must print the whole optimised program, and nothing else, on standard output"
        }
        _ => "the last line on its standard output must be the outcome alone, here `3`",
    };
    let trivial = program.to_string();
    // The fault may be in a dialect, and then the text shows it.
    let shown = |Exhibit { title, program }: Exhibit| {
        let lines = program.lines().map(|line| format!("\n  | {}", escape::line(line)));
        format!("; {title}:{}", lines.collect::<String>())
    };
    let hint =
        hint.to_owned() + &subject.exhibits(&program).into_iter().map(shown).collect::<String>();
    Err(Error::plain(format!(
        "on the trivial {language} program `{}`, the command {failure}",
        trivial.trim()
    ))
    .with_hint(hint))
}
