//! Other people's compilers and optimisers, run as commands.

use super::decode::decode;
use super::process::{self, End, Finished, OUTPUT_CAP};
use crate::evaluator::{Exhibit, Haste, Standing, standing};
use crate::parse_outcome;
use crate::{Answer, Error, Evaluator, Failure, Feature, Pass, Profile, Program, Target, generate};
use educt_semantics::budget::{Budget, Limit, Meter};
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use educt_transform::haskell::Integers;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// A shell command with `{}` for a file.
#[derive(Clone)]
pub(super) struct Command {
    template: String,
    timeout: Duration,
    /// The longest that a run which ended has taken, in milliseconds.
    slowest: Arc<AtomicU64>,
}

/// What a command printed, and its failure if it did not exit with 0.
struct Printed {
    text: String,
    crash: Option<Failure>,
}

impl Command {
    pub(super) fn new(template: &str, timeout: Duration) -> Self {
        Self { template: template.into(), timeout, slowest: Arc::default() }
    }

    /// Waits only a few times as long as any run that ended. No hang is reported on that evidence.
    fn hurried(&self, haste: Haste) -> Self {
        let usual = Duration::from_millis(4 * self.slowest.load(Relaxed) + 100);
        let patience = match haste {
            Haste::Shrinking => usual,
            // A busy machine must not cost a campaign its agreements on `undefined`.
            Haste::NoValue => usual.max(self.timeout / 10),
        };
        Self { timeout: self.timeout.min(patience), slowest: Arc::default(), ..self.clone() }
    }

    fn run(&self, text: &str, extension: &str) -> Result<Printed, Failure> {
        let started = Instant::now();
        let run = || {
            let folder = tempfile::Builder::new().prefix("educt-").tempdir()?;
            let file = folder.path().join("program").with_extension(extension);
            std::fs::write(&file, text)?;
            process::run(&self.template, &file, self.timeout)
        };
        let Finished { end, stdout, stderr } =
            run().map_err(|error| Failure::Crash(format!("it could not be run: {error}")))?;
        let status = match end {
            End::Exited(status) => status,
            End::TimedOut => {
                return Err(Failure::Hang(format!(
                    "no outcome in {}",
                    humantime::format_duration(self.timeout)
                )));
            }
            End::Flooded => {
                return Err(Failure::Unreadable(format!("more than {} MiB", OUTPUT_CAP >> 20)));
            }
        };
        self.slowest.fetch_max(started.elapsed().as_millis() as u64, Relaxed);
        let crash =
            (!status.success()).then(|| Failure::Crash(format!("{status}{}", complaint(&stderr))));
        // The shell reports a signal as a status above 128. Whatever came before one is not to be trusted.
        if let Some(crash) = crash.clone().filter(|_| status.code().is_none_or(|code| code > 128)) {
            return Err(crash);
        }
        let text = decode(&stdout)
            .map_or_else(|_| String::from_utf8_lossy(&stdout).into_owned(), |decoded| decoded.text);
        Ok(Printed { text, crash })
    }
}

/// Both ends of what a command said on standard error: the cause comes first in some languages, and
/// last in others.
fn complaint(stderr: &[u8]) -> String {
    const EACH_END: usize = 125;
    let text = String::from_utf8_lossy(stderr).split_whitespace().collect::<Vec<_>>().join(" ");
    match text.len() {
        0 => text,
        length if length <= 2 * EACH_END => format!(": {text}"),
        length => format!(
            ": {} … {}",
            &text[..text.floor_char_boundary(EACH_END)],
            &text[text.ceil_char_boundary(length - EACH_END)..]
        ),
    }
}

/// The command of `--against`.
#[derive(Clone)]
pub(super) struct Subject {
    command: Command,
    emit: Option<Target>,
    integers: Integers,
}

impl Subject {
    pub(super) fn new(command: Command, emit: Option<Target>, profile: &Profile) -> Self {
        Self { command, emit, integers: profile.haskell_integers() }
    }
}

impl Evaluator for Subject {
    fn name(&self) -> &str {
        "subject"
    }

    fn profile(&self) -> Profile {
        match self.emit {
            Some(Target::Cid | Target::Prolog) => Profile::default().without(Feature::Lists),
            _ => Profile::default(),
        }
    }

    fn standing(&self, program: &Program) -> Option<Standing> {
        self.emit
            .is_none_or(|target| program.translate(target).is_ok())
            .then_some(Standing::SUBJECT)
    }

    fn hurried(&self, haste: Haste) -> Option<Arc<dyn Evaluator>> {
        Some(Arc::new(Self { command: self.command.hurried(haste), ..self.clone() }))
    }

    fn exhibits(&self, program: &Program) -> Vec<Exhibit> {
        // A Haskell or Prolog file would bury the finding under its run-time support.
        let target = self.emit.filter(|target| target.language().is_some());
        let given = target.and_then(|target| program.translate(target).ok());
        Vec::from_iter(given.map(|program| Exhibit { title: "it was given".into(), program }))
    }

    fn evaluate(&self, program: &Program, _: &Meter) -> Answer {
        let Printed { text, crash } = match self.emit {
            None => self.command.run(&program.to_string(), program.language().extension())?,
            Some(target) => {
                let text = program.export(target, self.integers).map_err(Error::from)?;
                self.command.run(&text, target.extension())?
            }
        };
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{1A}');
        let last = text.trim_end_matches(is_blank).rsplit(['\n', '\r']).next().unwrap_or_default();
        match (parse_outcome(last), crash) {
            // It is natural to exit with a failure after printing `undefined`, `error` or `unknown`.
            (Ok(Outcome::Value(_)) | Err(_), Some(crash)) => Err(crash),
            (Ok(Outcome::Value(value)), None)
                if value.elided_at().is_some_and(|depth| depth < Budget::INFINITE_DEPTH) =>
            {
                Ok(Outcome::Unknown(Limit::Depth, value))
            }
            (Err(_), None) if last.is_empty() => Err(Failure::Unreadable("nothing".into())),
            (answer, _) => answer,
        }
    }
}

/// The command of `--optimizer`.
pub(super) struct Optimizer(pub(super) Command);

impl Pass for Optimizer {
    fn name(&self) -> &str {
        "optimizer"
    }

    fn hurried(&self, haste: Haste) -> Option<Arc<dyn Pass>> {
        Some(Arc::new(Self(self.0.hurried(haste))))
    }

    fn optimise(&self, program: &Program) -> Result<Program, Failure> {
        match self.0.run(&program.to_string(), program.language().extension())? {
            Printed { crash: Some(crash), .. } => Err(crash),
            Printed { text, .. } => Ok(Program::parse(&text, program.language())?),
        }
    }
}

/// Runs `subject` on a trivial program, so that a broken set-up is explained once and does not
/// become a finding on every program.
pub(super) fn try_out(subject: &dyn Evaluator, language: Language) -> Result<(), Error> {
    let program = generate::trivial(language);
    if standing(subject, &program).is_none() {
        return Err(Error::plain(format!(
            "{language} programs cannot be given to the command in the form asked for"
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
        Failure::Crash(how) if how.contains("status: 127") || how.contains("status: 126") => {
            "the shell could not find or run it: check its path, and that it is executable"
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
    Err(Error::plain(format!(
        "on the trivial {language} program `{}`, the command {failure}",
        trivial.trim()
    ))
    .with_hint(hint))
}
