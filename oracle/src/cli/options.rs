//! Groups of options that several commands share.

use super::external::{Command, Optimizer, Subject};
use super::output::remark;
use crate::cross_check::Panel;
use crate::evaluator::{Allowance, Fuel, Role, standing};
use crate::pass::Optimised;
use crate::{Error, Evaluator, Feature, Profile, Target, evaluators, generate};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use educt_semantics::diagnostic::Diagnostic;
use educt_semantics::language::Language;
use educt_semantics::limits::Limits;
use educt_semantics::names::Name;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax;
use educt_semantics::value::Value;
use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// A free name and its value.
pub(super) type Input = (Name, Value);

pub(super) fn parse_input(text: &str) -> Result<Input, String> {
    let (name, value) = text.split_once('=').ok_or("an input is NAME=VALUE, such as N=10")?;
    match syntax::parse_outcome(value, &Limits::default()) {
        Ok(Outcome::Value(seen)) if let Some(value) = seen.to_value() => Ok((name.trim().into(), value)),
        _ => Err("a value is a number, true, false, a string in quotes or a list, such as -3/2 or [1, \"a\"]".into()),
    }
}

pub(super) fn languages() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.extension()))
        .try_map(|name| name.parse())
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

fn bytes(text: &str) -> Result<u64, String> {
    scaled(text, 1024)
}

/// A time such as `30s` or `2min`; a bare number is seconds.
pub(super) fn duration(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.map_or_else(|| humantime::parse_duration(text).map_err(|error| error.to_string()), Ok)
}

/// A file to write a report to. `--junit *.fl` must not replace the first program.
pub(super) fn report_file(text: &str) -> Result<PathBuf, String> {
    match super::document::language_of(text.as_ref()) {
        None => Ok(text.into()),
        Some(_) => Err("this file would be written, but it has a program's extension".into()),
    }
}

/// ` --flag value` for a shell, if there is a value.
fn quoted(flag: &str, value: Option<impl Display>) -> String {
    let value = value.map(|value| value.to_string()).unwrap_or_default();
    let value = shlex::try_quote(&value).ok().filter(|_| !value.is_empty());
    value.map(|value| format!(" --{flag} {value}")).unwrap_or_default()
}

fn value_name(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

// How to read a file.
#[derive(Args, Default)]
pub(super) struct Reading {
    /// The language, if the file's extension does not say
    #[arg(long, value_name = "L", value_parser = languages(), ignore_case = true)]
    pub(super) lang: Option<Language>,

    /// Give a free name a value, such as N=10; of two for one name, the last counts
    #[arg(long, value_name = "N=V", value_parser = parse_input)]
    pub(super) input: Vec<Input>,

    /// Refuse what the language's paper excludes, such as a reused name
    #[arg(long)]
    pub(super) strict: bool,

    /// The largest file [default: 8M]
    #[arg(long, value_name = "BYTES", value_parser = bytes, help_heading = "Limits")]
    max_file_size: Option<u64>,

    /// The deepest nesting [default: 50000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_nesting: Option<usize>,

    /// The most nodes in one type [default: 10000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_type_size: Option<usize>,

    /// The most nodes in all the stages of a translation [default: 16M]
    #[arg(long, value_name = "N", value_parser = bytes, help_heading = "Limits")]
    max_translation_size: Option<u64>,

    /// The most dimensions, and so the highest order [default: 64]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_dimensions: Option<u16>,

    /// The most bits in a number [default: 1M]
    #[arg(long, value_name = "N", value_parser = bytes, help_heading = "Limits")]
    max_number_bits: Option<u64>,
}

impl Reading {
    pub(super) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.file_size = self.max_file_size.unwrap_or(limits.file_size);
        limits.nesting = self.max_nesting.unwrap_or(limits.nesting);
        limits.type_size = self.max_type_size.unwrap_or(limits.type_size);
        limits.translation_size =
            self.max_translation_size.map_or(limits.translation_size, |most| most as usize);
        limits.dimensions = self.max_dimensions.map_or(limits.dimensions, u32::from);
        limits.number_bits = self.max_number_bits.unwrap_or(limits.number_bits);
        limits
    }
}

// What an evaluation may spend.
#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct Spending {
    /// The steps that an evaluator may take before its outcome is `unknown`
    #[arg(long, value_name = "N", value_parser = count)]
    fuel: Option<u64>,

    /// Show an array that is inside D others as `...` [default: whole if finite, else 8]
    #[arg(long, value_name = "D")]
    pub(super) depth: Option<usize>,

    /// The memory that an evaluator may hold [default: 2G; 256M in a campaign]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_memory: Option<u64>,

    /// The most elements in a Cid array [default: 16M]
    #[arg(long, value_name = "N", value_parser = bytes)]
    max_array_size: Option<u64>,
}

impl Spending {
    /// `usual`, changed as the options say.
    pub(super) fn apply(&self, usual: Allowance) -> Allowance {
        let Allowance { mut budget, fuel } = usual;
        budget.depth = self.depth;
        budget.memory = self.max_memory.unwrap_or(budget.memory);
        budget.array_size = self.max_array_size.unwrap_or(budget.array_size);
        Allowance { budget, fuel: self.fuel.map_or(fuel, Fuel::Fixed) }
    }

    /// The allowance for a user's own file.
    pub(super) fn allowance(&self, reading: &Reading) -> Allowance {
        let mut usual = Allowance::default();
        usual.budget.number_bits = reading.limits().number_bits;
        self.apply(usual)
    }

    pub(super) fn replay(&self) -> String {
        let flags = [
            ("fuel", self.fuel),
            ("max-memory", self.max_memory),
            ("max-array-size", self.max_array_size),
        ];
        flags.map(|(flag, value)| quoted(flag, value)).concat() + &quoted("depth", self.depth)
    }
}

/// Our evaluator with this name.
pub(super) fn evaluator(name: &str) -> Result<Arc<dyn Evaluator>, Error> {
    let all = evaluators::all();
    all.iter().find(|evaluator| evaluator.name() == name).cloned().ok_or_else(|| {
        let names: Vec<_> = all.iter().map(|evaluator| evaluator.name()).collect();
        let refusal = Diagnostic::new(format!("there is no evaluator `{name}`"));
        refusal.hint(format!("the evaluators are {}", names.join(", "))).suggest(name, names).into()
    })
}

// Who is compared.
#[derive(Args)]
#[command(next_help_heading = "What to compare")]
pub(super) struct Subjects {
    /// Only these evaluators: denotational, synchronic, eduction, rewrite, flo, fun0, lifted,
    /// operational, operational-random, closure, passes, engine
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    with: Vec<String>,

    /// Test another implementation. {} is a file with the program, and without {} the program is
    /// its standard input. The last line that it prints is its outcome
    #[arg(long, value_name = "CMD {}")]
    against: Option<String>,

    /// Give the command each program translated to this language
    #[arg(long, value_name = "LANG", requires = "against", ignore_case = true)]
    pub(super) emit: Option<Target>,

    /// Test another optimiser: it gets an NVIL or DE file, and prints one that must mean the same
    #[arg(long, value_name = "CMD {}", visible_alias = "optimiser", conflicts_with = "against")]
    optimizer: Option<String>,

    /// How long the command may take on one program [default: 10s]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    timeout: Option<Duration>,
}

impl Subjects {
    pub(super) fn is_external(&self) -> bool {
        self.against.is_some() || self.optimizer.is_some()
    }

    /// The panel for programs of `languages`. An external command is tried out first.
    pub(super) fn panel(
        &self,
        languages: &[Language],
        profile: &Profile,
        allowance: Allowance,
    ) -> Result<Panel, Error> {
        const TIMEOUT: Duration = Duration::from_secs(10);
        self.with.iter().try_for_each(|name| evaluator(name).map(drop))?;
        let is_reference =
            |name: &str| languages.iter().any(|&l| evaluators::reference(l).name() == name);
        let mut members = evaluators::all();
        members.retain(|member| match self.is_external() {
            true => {
                is_reference(member.name()) || self.with.iter().any(|name| name == member.name())
            }
            false => self.with.is_empty() || self.with.iter().any(|name| name == member.name()),
        });
        for &language in languages {
            let program = generate::trivial(language);
            let roles: Vec<_> = members
                .iter()
                .filter_map(|member| standing(&**member, &program))
                .map(|s| s.role)
                .collect();
            if !roles.contains(&Role::Reference) {
                let reference = evaluators::reference(language);
                remark(format_args!(
                    "note: `--with` names no reference for {language}, such as `{}`",
                    reference.name()
                ));
            }
        }
        let mut panel = Panel::new(members, allowance);
        panel.by_shares = self.with.is_empty();
        let command = |template| Command::new(template, self.timeout.unwrap_or(TIMEOUT));
        let subject: Arc<dyn Evaluator> = match (&self.against, &self.optimizer) {
            (Some(template), _) => Arc::new(Subject::new(command(template), self.emit, profile)),
            (_, Some(template)) => Arc::new(Optimised(Arc::new(Optimizer(command(template))))),
            (None, None) => return Ok(panel),
        };
        languages.iter().try_for_each(|&language| super::external::try_out(&*subject, language))?;
        Ok(panel.testing(subject))
    }

    pub(super) fn replay(&self) -> String {
        [
            quoted("with", Some(self.with.join(","))),
            quoted("against", self.against.as_ref()),
            quoted("emit", self.emit.as_ref().map(value_name)),
            quoted("optimizer", self.optimizer.as_ref()),
            quoted("timeout", self.timeout.map(humantime::format_duration)),
        ]
        .concat()
    }
}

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

// Which programs the subject takes.
#[derive(Args)]
#[command(next_help_heading = "What the subject takes")]
pub(super) struct Features {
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
    pub(super) fn profile(&self) -> Profile {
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

    pub(super) fn replay(&self) -> String {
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
