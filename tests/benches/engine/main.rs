//! The engine beside GHC, how its time grows with the work, and what it does at its budgets.
//!
//! `cargo bench -p educt-tests --bench engine [-- NAME…]`, where a name is that of a program, `growth`
//! or `budgets`. The programs need `ghc` and `runghc`. It fails if a target is missed.

mod limits;
mod process;
mod speed;

use std::process::ExitCode;

/// The targets that were missed.
#[derive(Default)]
struct Targets(Vec<String>);

impl Targets {
    fn check(&mut self, met: bool, target: String) {
        self.0.extend((!met).then_some(target));
    }
}

fn selected(name: &str) -> bool {
    let mut names =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).peekable();
    names.peek().is_none() || names.any(|wanted| wanted == name)
}

fn main() -> ExitCode {
    let (folder, mut targets) =
        (tempfile::tempdir().expect("a temporary folder"), Targets::default());
    speed::compare(folder.path(), &mut targets);
    if selected("growth") {
        limits::growth(folder.path(), &mut targets);
    }
    if selected("budgets") {
        limits::budgets(&mut targets);
    }
    targets.0.iter().for_each(|target| eprintln!("missed: {target}"));
    if targets.0.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
