//! Other people's compilers and optimisers, run as commands.

mod complaint;
mod group;
mod process;
mod scratch;
mod server;
mod try_out;

pub(crate) use group::{INTERRUPTED, end_all, is_interrupted};
pub(crate) use process::{End, Finished, run as run_on_file};
pub(crate) use try_out::try_out;

use crate::evaluate::{EarlyTimeout, Exhibit, Policy};
use crate::parse_outcome;
use crate::program::files::decode;
use crate::program::notation::{Notation, Syntax};
use crate::{Answer, Dialect, Error, Evaluator, Failure, Pass, Profile, Program, Spelling, Target};
use complaint::complaint;
use educt_semantics::budget::{Budget, Limit, Meter};
use educt_semantics::outcome::Outcome;
use educt_transform::export::haskell::Main;
use process::OUTPUT_CAP;
use server::Servers;
use std::process::ExitStatus;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// A shell command under test, as `--against` and `--optimizer` run it.
///
/// As an [`Evaluator`], the last line that it prints is its outcome. As a [`Pass`], it prints the
/// optimised program.
///
/// ```no_run
/// use educt::{Campaign, Command, Language, Target};
/// Campaign::new(Language::Fl).against(Command::new("runghc {}").emit(Target::Haskell)).assert();
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Command {
    template: String,
    timeout: Duration,
    /// When the campaign that it is part of must end.
    deadline: Option<Instant>,
    /// Its processes, if they stay alive between programs.
    servers: Option<Arc<Servers>>,
    notation: Notation,
    profile: Profile,
    /// The longest that a run which ended has taken, in milliseconds.
    slowest: Arc<AtomicU64>,
}

/// What a command printed, and its failure if it did not exit with 0.
struct Printed {
    text: String,
    errors: String,
    status: i32,
    crash: Option<Failure>,
}

impl Command {
    /// `{}` in `template` stands for a file with the program. Without `{}`, the program is the
    /// command's standard input.
    pub fn new(template: impl Into<String>) -> Self {
        Self {
            template: template.into(),
            timeout: Duration::from_secs(10),
            deadline: None,
            servers: None,
            notation: Notation { spelling: Spelling::Varied, ..Notation::default() },
            profile: Profile::default(),
            slowest: Arc::default(),
        }
    }

    /// An evaluator that stays alive, in up to `processes` copies, as `--serve` runs it. For each
    /// program it reads a line `{"program": TEXT}` and prints one line, the outcome. It is started
    /// again after a crash or a hang.
    pub fn serving(script: impl Into<String>, processes: usize) -> Self {
        Self { servers: Some(Arc::new(Servers::new(processes))), ..Self::new(script) }
    }

    /// How long it may take on one program, if not ten seconds.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// As an evaluator, it is given each program translated to `target`.
    pub fn emit(mut self, target: Target) -> Self {
        self.notation.syntax = Syntax::Target(target);
        self
    }

    /// As an evaluator, it is given each program in `dialect`, which also reads its outcomes.
    ///
    /// ```no_run
    /// use educt::{Campaign, Command, Dialect, Language};
    /// let pypy = Command::new("pypy3 {}").dialect(Dialect::named("python").unwrap());
    /// Campaign::new(Language::Fl).against(pypy).assert();
    /// ```
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.notation.syntax = Syntax::Dialect(dialect);
        self
    }

    /// How a dialect or Haskell is spelt, if not [`Spelling::Varied`].
    pub fn spelling(mut self, spelling: Spelling) -> Self {
        self.notation.spelling = spelling;
        self
    }

    /// The Haskell that it is given has no `main`: it is to print what `result` means.
    pub fn without_main(mut self) -> Self {
        self.notation.main = Main::Omitted;
        self
    }

    pub(crate) fn notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// It takes only the programs of `profile`. Within 64 bits, Haskell has `Int` for `Integer`.
    pub fn taking(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Waits only a few times as long as any run that ended. No hang is reported on that evidence.
    fn with_short_timeout(&self, cause: EarlyTimeout) -> Self {
        let usual = Duration::from_millis(4 * self.slowest.load(Relaxed) + 100);
        let enough = match cause {
            EarlyTimeout::Deadline(end) => return Self { deadline: Some(end), ..self.clone() },
            EarlyTimeout::Shrinking => usual,
            // A busy machine must not cost a campaign its agreements on `undefined`.
            EarlyTimeout::NoValue => usual.max(self.timeout / 10),
        };
        Self { timeout: self.timeout.min(enough), slowest: Arc::default(), ..self.clone() }
    }

    /// Runs it on `text`, until its time-out or the deadline.
    fn finish(&self, text: &str, extension: &str) -> Result<Finished, Failure> {
        let left = self.deadline.map(|end| end.saturating_duration_since(Instant::now()));
        let timeout = left.map_or(self.timeout, |left| left.min(self.timeout));
        let is_sound = |line: &[u8]| self.reads(&String::from_utf8_lossy(line));
        let finished = match &self.servers {
            _ if left == Some(Duration::ZERO) => return Err(Limit::Fuel.into()),
            Some(servers) => servers.ask(&self.template, text, timeout, is_sound),
            None => process::run(&self.template, text, extension, timeout),
        };
        match finished {
            // The campaign's time ran out before the command's.
            Ok(Finished { end: End::TimedOut, .. }) if timeout < self.timeout => {
                Err(Limit::Fuel.into())
            }
            Ok(finished) => Ok(finished),
            Err(error) => Err(Failure::Trouble(format!(
                "cannot run the command with `sh` and a file in {}: {error}",
                std::env::temp_dir().display()
            ))),
        }
    }

    /// Whether `line` is an outcome.
    fn reads(&self, line: &str) -> bool {
        parse_outcome(line.trim()).is_ok() || self.notation.dialect().is_some_and(|d| d.reads(line))
    }

    /// The text that it is given for `program`, and the extension of its file.
    fn source(&self, program: &Program) -> Result<(String, &str), Error> {
        let text = self.notation.text(program, &self.profile)?;
        Ok((text, self.notation.extension(program.language())))
    }

    /// All that it prints on `text`.
    fn printed(&self, text: &str, extension: &str) -> Option<String> {
        let Finished { stdout, stderr, .. } = self.finish(text, extension).ok()?;
        Some([stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).join("\n"))
    }

    /// Whether it exits with 0 on `program`.
    pub(crate) fn accepts(&self, program: &Program) -> Result<bool, Failure> {
        let (text, extension) = self.source(program)?;
        match self.finish(&text, extension)?.end {
            End::Interrupted => Err(Failure::Trouble("interrupted".into())),
            end => Ok(matches!(end, End::Exited(status) if status.success())),
        }
    }

    fn run(&self, text: &str, extension: &str) -> Result<Printed, Failure> {
        let started = Instant::now();
        let Finished { end, stdout, stderr } = self.finish(text, extension)?;
        let status = match end {
            End::Exited(status) => status,
            End::Answered => ExitStatus::default(),
            End::Interrupted => return Err(Failure::Trouble("interrupted".into())),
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
        // Whatever came before a signal is not to be trusted.
        if let Some(crash) = crash.clone().filter(|_| is_signal(status)) {
            return Err(crash);
        }
        let text = decode(&stdout)
            .map_or_else(|_| String::from_utf8_lossy(&stdout).into_owned(), |decoded| decoded.text);
        let errors = String::from_utf8_lossy(&stderr).into_owned();
        Ok(Printed { text, errors, status: status.code().unwrap_or(-1), crash })
    }
}

/// The shell reports signal n as the status 128 + n. A higher one, such as that of `exit(-1)`, is the
/// command's own.
fn is_signal(status: ExitStatus) -> bool {
    const LAST_SIGNAL: i32 = 64;
    status.code().is_none_or(|code| (1..=LAST_SIGNAL).contains(&code.saturating_sub(128)))
}

impl Evaluator for Command {
    fn name(&self) -> &str {
        "subject"
    }

    fn profile(&self) -> Profile {
        self.notation.narrow(self.profile)
    }

    fn languages(&self) -> &[crate::Language] {
        crate::Language::ALL
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        self.objection(program).is_none().then_some(Policy::SUBJECT)
    }

    fn objection(&self, program: &Program) -> Option<String> {
        self.notation.obstacle(program)
    }

    fn timed_early(&self, cause: EarlyTimeout) -> Option<Arc<dyn Evaluator>> {
        Some(Arc::new(self.with_short_timeout(cause)))
    }

    fn exhibits(&self, program: &Program) -> Vec<Exhibit> {
        let given = self.notation.exhibit(program, &self.profile);
        Vec::from_iter(given.map(|program| Exhibit { title: "it was given".into(), program }))
    }

    fn transcript(&self, program: &Program) -> Option<String> {
        let (source, extension) = self.source(program).ok()?;
        self.printed(&source, extension)
    }

    fn evaluate(&self, program: &Program, _: &Meter) -> Answer {
        let (source, extension) = self.source(program)?;
        let Printed { text, errors, status, crash } = self.run(&source, extension)?;
        let dialect = self.notation.dialect();
        if let Some(outcome) = dialect.and_then(|d| d.outcome(program, &text, &errors, status)) {
            return Ok(outcome);
        }
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{1A}');
        let last = text.trim_end_matches(is_blank).rsplit(['\n', '\r']).next().unwrap_or_default();
        let answer = match text.trim_end_matches(['\n', '\r']) {
            whole
                if program.language().has_haskell_syntax()
                    && !(whole.is_empty() && crash.is_some()) =>
            {
                Ok(educt_semantics::haskell::observe::read_outcome(whole))
            }
            _ => parse_outcome(last),
        };
        match (answer, crash) {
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

impl Pass for Command {
    fn name(&self) -> &str {
        "optimizer"
    }

    fn timed_early(&self, cause: EarlyTimeout) -> Option<Arc<dyn Pass>> {
        Some(Arc::new(self.with_short_timeout(cause)))
    }

    fn profile(&self) -> Profile {
        self.profile
    }

    fn transcript(&self, program: &Program) -> Option<String> {
        self.printed(&program.to_string(), program.language().extension())
    }

    fn optimise(&self, program: &Program) -> Result<Program, Failure> {
        match self.run(&program.to_string(), program.language().extension())? {
            Printed { crash: Some(crash), .. } => Err(crash),
            Printed { text, .. } => Ok(program.with_text(&text)?),
        }
    }
}
