//! A solver, run as a command on one query at a time.

use super::model;
use crate::compare::prove::terms::Exhausted;
use crate::evaluate::external::{End, Finished, run_on_file};
use crate::message::escape;
use educt_semantics::diagnostic::abridge;
use educt_semantics::value::Value;
use std::path::Path;
use std::sync::OnceLock;
use std::time::Duration;

/// Why a question has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Silence {
    #[error("no SMT solver is on the path; install z3 or cvc5, as with `apt install z3`")]
    Absent,
    #[error("the solver did not answer in {}; `--timeout` gives it longer", humantime::format_duration(*.0))]
    TimedOut(Duration),
    #[error("the solver answered `unknown`")]
    Unknown,
    #[error("the solver failed: {0}")]
    Failed(String),
    #[error("the solver's model is not made of values; it may have an irrational number")]
    Unreadable,
    #[error("the programs are too large to unfold")]
    TooLarge,
    #[error("interrupted")]
    Interrupted,
}

impl From<Exhausted> for Silence {
    fn from(_: Exhausted) -> Self {
        Self::TooLarge
    }
}

pub(crate) struct Solver {
    template: String,
    timeout: Duration,
    /// Set once it has solved an equation, so that a command that always says `unsat` proves nothing.
    is_tried: OnceLock<()>,
}

impl Solver {
    /// The solver that `command` runs, or else the first of z3 and cvc5 that is on the path.
    pub(crate) fn find(command: Option<&str>, timeout: Duration) -> Option<Self> {
        let is_on_path = |name: &&str| {
            let file = Path::new(name).with_extension(std::env::consts::EXE_EXTENSION);
            let folders = std::env::var_os("PATH").unwrap_or_default();
            std::env::split_paths(&folders).any(|folder| folder.join(&file).is_file())
        };
        let command = command.or_else(|| ["z3", "cvc5"].into_iter().find(is_on_path))?;
        // Their own limits end them even if educt is killed outright.
        let seconds = timeout.as_secs().min(1_000_000) + 2;
        let is_bare = Path::new(command).is_file() || !command.contains(char::is_whitespace);
        let name =
            Path::new(command).file_stem().filter(|_| is_bare).and_then(|name| name.to_str());
        let template = match name {
            Some("z3") => format!("{} -T:{seconds} -smt2 {{}}", escape::shell(command)),
            Some("cvc5") => format!("{} --tlimit {seconds}000 {{}}", escape::shell(command)),
            _ if command.starts_with("z3 ")
                && !command.contains("{}")
                && !command.contains(" -in") =>
            {
                format!("{command} -in")
            }
            _ => command.into(),
        };
        Some(Self { template, timeout, is_tried: OnceLock::new() })
    }

    /// Only the one word, and a clean exit, count as an answer.
    pub(super) fn is_satisfiable(&self, script: &str) -> Result<bool, Silence> {
        match self.run(script)?.trim() {
            "sat" => Ok(true),
            "unsat" => self.try_out().map(|()| false),
            "unknown" => Err(Silence::Unknown),
            other => Err(nonsense(other)),
        }
    }

    /// The values of the constants `names` in a model of `script`.
    pub(super) fn values(
        &self,
        script: &str,
        names: &[String],
        strings: &[Value],
    ) -> Result<Vec<Value>, Silence> {
        let answer = self.run(&format!("{script}(get-value ({}))\n", names.join(" ")))?;
        let model = answer.trim().strip_prefix("sat").ok_or_else(|| nonsense(&answer))?;
        model::values(model, strings).filter(|x| x.len() == names.len()).ok_or(Silence::Unreadable)
    }

    fn try_out(&self) -> Result<(), Silence> {
        const EQUATION: &str = "(set-option :produce-models true)\n(set-logic ALL)\n\
            (declare-const x Int)\n(assert (= (+ x 4) 11))\n(check-sat)\n";
        if self.is_tried.get().is_none() {
            match self.values(EQUATION, &["x".into()], &[]) {
                Ok(x) if x == [7.into()] => _ = self.is_tried.set(()),
                Err(silence @ (Silence::TimedOut(_) | Silence::Interrupted)) => {
                    return Err(silence);
                }
                _ => return Err(Silence::Failed("it does not solve x + 4 = 11".into())),
            }
        }
        Ok(())
    }

    fn run(&self, script: &str) -> Result<String, Silence> {
        let Finished { end, stdout, stderr } =
            run_on_file(&self.template, script, "smt2", self.timeout)
                .map_err(|error| Silence::Failed(format!("it could not be run: {error}")))?;
        let [stdout, stderr] = [stdout, stderr].map(|x| String::from_utf8_lossy(&x).into_owned());
        match end {
            End::Exited(status) if status.success() => Ok(stdout),
            End::Exited(status) => {
                Err(Silence::Failed(format!("{status}, after {}", excerpt(&(stdout + &stderr)))))
            }
            End::TimedOut => Err(Silence::TimedOut(self.timeout)),
            End::Interrupted => Err(Silence::Interrupted),
            End::Flooded | End::Answered => Err(nonsense(&stdout)),
        }
    }
}

fn excerpt(text: &str) -> String {
    match text.split_whitespace().take(200).collect::<Vec<_>>().join(" ") {
        words if words.is_empty() => "no output".into(),
        words => format!("`{}`", abridge(&words, 200).replace(char::is_control, " ")),
    }
}

fn nonsense(answer: &str) -> Silence {
    Silence::Failed(format!("it gave {}", excerpt(answer)))
}
