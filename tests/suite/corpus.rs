//! Programs with `// expect:` lines, on every evaluator.

use crate::sandbox::{Ran, Sandbox, binary, root};

fn check(folder: &str) -> Ran {
    Ran::of(
        Sandbox::default()
            .command(binary())
            .args(["check", "--fuel", "1M"])
            .arg(root().join(folder)),
    )
}

#[test]
fn the_regression_corpus_agrees() {
    check("tests/corpus").exits(0);
}

#[test]
fn the_papers_examples_agree() {
    check("paper-examples").exits(0);
}

#[test]
fn the_papers_results_are_reproduced_from_any_folder() {
    Sandbox::default().educt("paper").exits(0).mentions("paper 13, ours 13");
}
