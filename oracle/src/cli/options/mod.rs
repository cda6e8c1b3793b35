//! Groups of options that several commands share, and the parsers of their values.

mod accepted;
mod features;
mod reading;
mod spending;
mod subjects;
mod writing;

pub(super) use accepted::Accepted;
pub(super) use features::Features;
pub(super) use reading::Reading;
pub(super) use spending::Spending;
pub(super) use subjects::{Subjects, evaluator};
pub(super) use writing::Writing;

use crate::message::escape;
use crate::program::files;
use crate::{Domain, Error};
use clap::ValueEnum;
use clap::builder::{PathBufValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use educt_semantics::diagnostic::Diagnostic;
use educt_semantics::language::Language;
use std::fmt::Display;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

pub(super) fn languages() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.extension()))
        .try_map(|name| name.parse())
}

/// Reads a [`Domain`], and offers the named ones to help and completion.
#[derive(Clone)]
pub(super) struct Domains;

impl TypedValueParser for Domains {
    type Value = Domain;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<Domain, clap::Error> {
        (|text: &str| text.parse::<Domain>()).parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(["any", "integers", "naturals"].into_iter().map(PossibleValue::new)))
    }
}

/// A count such as `20000`, `20_000`, `2e4` or `20K`. K, M and G are powers of `kilo`.
fn scaled(text: &str, kilo: u64) -> Result<u64, String> {
    let text = text.replace('_', "").to_ascii_uppercase();
    let text = text.trim_end_matches(['B', 'I']);
    let parse = || {
        let (digits, scale) = match text.split_once('E') {
            Some((digits, power)) => (digits, 10u64.checked_pow(power.parse().ok()?)?),
            None => match "KMG".find(text.chars().last()?) {
                Some(power) => (&text[..text.len() - 1], kilo.pow(power as u32 + 1)),
                None => (text, 1),
            },
        };
        digits.parse::<u64>().ok()?.checked_mul(scale)
    };
    parse().ok_or_else(|| "expected a whole number, such as 20000, 2e4 or 20K".into())
}

pub(super) fn count(text: &str) -> Result<u64, String> {
    scaled(text, 1000)
}

pub(super) fn bytes(text: &str) -> Result<u64, String> {
    scaled(text, 1024)
}

pub(super) fn positive(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number of 1 or more")
}

/// `jobs`, or one for each core.
pub(super) fn jobs(jobs: Option<NonZeroUsize>) -> usize {
    jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from)
}

/// A time such as `30s` or `2min`; a bare number is seconds.
pub(super) fn duration(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.map_or_else(|| humantime::parse_duration(text).map_err(|error| error.to_string()), Ok)
}

/// A file to write a report to. `--junit *.fl` must not replace the first program.
pub(super) fn report_file() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match files::language_of(&path) {
        None if path.as_os_str() == "-" => {
            Err("a report goes to a file; `--json` prints to standard output")
        }
        None => Ok(path),
        Some(_) => Err("this file would be written, but it has a program's extension"),
    })
}

/// Refuses a range of programs that could not be finished.
pub(super) fn indices(start: u64, count: u64) -> Result<(), Error> {
    let last = start.checked_add(count.saturating_sub(1));
    last.map(drop).ok_or_else(|| Error::plain("`--start` and `--count` run past the last index"))
}

/// ` --flag value` for a shell, if there is a value.
pub(super) fn quoted(flag: &str, value: Option<impl Display>) -> String {
    match value.map(|value| value.to_string()).filter(|value| !value.is_empty()) {
        Some(value) if value.starts_with('-') => format!(" --{flag}={}", escape::shell(value)),
        Some(value) => format!(" --{flag} {}", escape::shell(value)),
        None => String::new(),
    }
}

fn value_name(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// The items that `wanted` picks, or all if it is empty. A word picks the item of that name, or
/// else each one that has the word in its name or its description.
pub(super) fn selected<T>(
    mut items: Vec<T>,
    wanted: &[String],
    noun: &str,
    texts: impl Fn(&T) -> [&'static str; 2],
) -> Result<Vec<T>, Error> {
    let names: Vec<&str> = items.iter().map(|item| texts(item)[0]).collect();
    let picks = |word: &String, item: &T| match names.contains(&word.as_str()) {
        true => texts(item)[0] == word,
        false => texts(item).iter().any(|text| text.to_lowercase().contains(&word.to_lowercase())),
    };
    if let Some(word) = wanted.iter().find(|word| !items.iter().any(|item| picks(word, item))) {
        let refusal = Diagnostic::new(format!("there is no {noun} `{word}`"));
        return Err(refusal
            .hint(format!("there are {}", names.join(", ")))
            .suggest(word, names)
            .into());
    }
    items.retain(|item| wanted.is_empty() || wanted.iter().any(|word| picks(word, item)));
    Ok(items)
}
