//! The engine beside GHC, how time grows with the work, and a campaign's throughput.
//!
//! `cargo bench -p educt-tests --bench performance [-- NAME…]`, where a name is that of a program,
//! `numeric`, `haskell`, `studied`, `unseen`, `slow`, `growth`, `budgets`, `reading` or `campaign`.
//! It needs `ghc` and `runghc`, and fails if a target is missed.

mod campaign;
mod ghc;
mod limits;
mod process;
mod reading;
mod slow;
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
    speed::numeric(folder.path(), &mut targets);
    speed::haskell(folder.path(), &mut targets);
    for set in ["studied", "unseen"].into_iter().filter(|set| selected(set)) {
        speed::further(set, folder.path(), &mut targets);
    }
    if selected("slow") {
        slow::compare(folder.path());
    }
    if selected("growth") {
        limits::growth(folder.path(), &mut targets);
    }
    if selected("budgets") {
        limits::budgets(&mut targets);
    }
    if selected("reading") {
        reading::growth(&mut targets);
    }
    if selected("campaign") {
        campaign::throughput(&mut targets);
    }
    targets.0.iter().for_each(|target| eprintln!("missed: {target}"));
    if targets.0.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
