//! Who is compared.

use crate::campaign::harness::Harness;
use crate::cli::output::remark;
use crate::evaluate::pass::Optimised;
use crate::evaluate::{Budgets, Role, policy};
use crate::evaluate::{builtin, external};
use crate::{Command, Error, Evaluator, Profile, Spelling, Target, generate};
use clap::Args;
use educt_semantics::diagnostic::Diagnostic;
use educt_semantics::language::Language;
use std::sync::Arc;
use std::time::Duration;

use super::{Writing, duration, quoted, value_name};

/// Our evaluator with this name.
pub(crate) fn evaluator(name: &str) -> Result<Arc<dyn Evaluator>, Error> {
    let all = builtin::named();
    all.iter().find(|evaluator| evaluator.name() == name).cloned().ok_or_else(|| {
        let names: Vec<_> = all.iter().map(|evaluator| evaluator.name()).collect();
        let refusal = Diagnostic::new(format!("there is no evaluator `{name}`"));
        refusal.hint(format!("the evaluators are {}", names.join(", "))).suggest(name, names).into()
    })
}

#[derive(Args)]
#[command(next_help_heading = "What to compare")]
#[command(mut_arg("dialect", |dialect| dialect.conflicts_with_all(["emit", "optimizer"])))]
pub(crate) struct Subjects {
    /// Only these evaluators: denotational, synchronic, eduction, rewrite, flo, fun0, lifted,
    /// operational, operational-random, closure, direct, passes, engine, interpreter, native,
    /// embedded, text
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    with: Vec<String>,

    /// Test another implementation. {} is a file with the program, and without {} the program is
    /// its standard input. The last line that it prints is its outcome
    #[arg(long, value_name = "CMD {}", group = "command")]
    against: Option<String>,

    /// The same, for one that stays alive: for each line {"program": TEXT} it prints one line, the outcome
    #[arg(long, value_name = "CMD", group = "command", conflicts_with = "optimizer")]
    serve: Option<String>,

    /// Give the command each program translated to this language
    #[arg(
        long,
        value_name = "LANG",
        requires = "command",
        conflicts_with = "optimizer",
        ignore_case = true
    )]
    pub(crate) emit: Option<Target>,

    #[command(flatten)]
    writing: Writing,

    /// Test another optimiser: it gets an NVIL or DE file, and prints one that must mean the same
    #[arg(long, value_name = "CMD {}", visible_alias = "optimiser", conflicts_with = "against")]
    pub(crate) optimizer: Option<String>,

    /// How long the command may take on one program [default: 10s]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub(crate) timeout: Option<Duration>,
}

impl Subjects {
    pub(crate) fn is_external(&self) -> bool {
        self.against.is_some()
            || self.serve.is_some()
            || self.optimizer.is_some()
            || self.writing.has_dialect()
    }

    /// The part of `profile` that the dialect has, if there is one.
    pub(crate) fn narrow(&self, profile: Profile) -> Result<Profile, Error> {
        Ok(self.writing.dialect()?.map_or(profile, |dialect| profile.within(dialect.profile())))
    }

    /// The command that the dialect names, if there is a dialect.
    fn usual_command(&self) -> Result<Option<Command>, Error> {
        let command = |dialect: crate::Dialect| {
            dialect.command().map(Command::new).ok_or_else(|| {
                Error::plain("the dialect names no `command` to run its programs")
                    .with_hint("add one to its file, or give one with `--against 'CMD {}'`")
            })
        };
        self.writing.dialect()?.map(command).transpose()
    }

    /// The harness for programs of `languages`. An external command is tried out first.
    pub(crate) fn harness(
        &self,
        languages: &[Language],
        profile: &Profile,
        budgets: Budgets,
        jobs: usize,
    ) -> Result<Harness, Error> {
        if self.timeout.is_some() && !self.is_external() {
            return Err(Error::plain(
                "`--timeout` is for the command of `--against` or `--optimizer`",
            )
            .with_hint("`--fuel` limits our own evaluators, and `--time` a campaign"));
        }
        self.writing.notation(self.emit, Spelling::Varied)?;
        self.with.iter().try_for_each(|name| evaluator(name).map(drop))?;
        let is_reference =
            |name: &str| languages.iter().any(|&l| builtin::reference(l).name() == name);
        let mut members = if self.with.is_empty() { builtin::all() } else { builtin::named() };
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
                .filter_map(|member| policy(&**member, &program))
                .map(|s| s.role)
                .collect();
            if !roles.contains(&Role::Reference) {
                let reference = builtin::reference(language);
                remark(format_args!(
                    "note: `--with` names no reference for {language}, such as `{}`",
                    reference.name()
                ));
            }
        }
        let mut harness = Harness::new(members, budgets);
        harness.by_shares = self.with.is_empty();
        let subject: Arc<dyn Evaluator> = match (&self.against, &self.serve, &self.optimizer) {
            (Some(template), ..) => Arc::new(self.set_up(Command::new(template), profile)?),
            (_, Some(script), _) => Arc::new(self.set_up(Command::serving(script, jobs), profile)?),
            (.., Some(template)) => {
                Arc::new(Optimised(Arc::new(self.set_up(Command::new(template), profile)?)))
            }
            (None, None, None) => match self.usual_command()? {
                Some(usual) => Arc::new(self.set_up(usual, profile)?),
                None => return Ok(harness),
            },
        };
        let try_out = |&language| external::try_out(&*subject, language, self.serve.is_some());
        languages.iter().try_for_each(try_out)?;
        Ok(harness.testing(subject))
    }

    /// `command`, with its time-out and the form of its programs.
    pub(crate) fn set_up(&self, command: Command, profile: &Profile) -> Result<Command, Error> {
        let command = self.timeout.into_iter().fold(command.taking(*profile), Command::timeout);
        Ok(command.notation(self.writing.notation(self.emit, Spelling::Varied)?))
    }

    pub(crate) fn replay(&self) -> String {
        [
            quoted("with", Some(self.with.join(","))),
            quoted("against", self.against.as_ref()),
            quoted("serve", self.serve.as_ref()),
            quoted("emit", self.emit.as_ref().map(value_name)),
            self.writing.replay(),
            quoted("optimizer", self.optimizer.as_ref()),
            quoted("timeout", self.timeout.map(humantime::format_duration)),
        ]
        .concat()
    }
}
