//! The manual's commands and outputs are run here, so that they cannot go stale.
//!
//! A fence such as `fl file=a.fl` writes a file. In a `console` block each `$ ` line is run, and the
//! lines after it must be its output, standard error included. `...` stands for any text, or alone
//! on a line for any number of lines. Each page has a folder of its own, with `paper-examples/` in it.
#![cfg(unix)]

use crate::sandbox::{Sandbox, root};
use std::path::{Path, PathBuf};

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.chain([root().join("README.md")])
        .filter(|path| path.extension().is_some_and(|e| e == "md"))
        .collect()
}

fn line_matches(pattern: &str, line: &str) -> bool {
    match pattern.split_once("...") {
        None => pattern.trim_end() == line.trim_end(),
        Some((start, rest)) => line.strip_prefix(start).is_some_and(|line| {
            (0..=line.len()).filter_map(|i| line.get(i..)).any(|tail| line_matches(rest, tail))
        }),
    }
}

fn matches(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        ([], _) => lines.iter().all(|line| line.is_empty()),
        (["...", rest @ ..], _) => (0..=lines.len()).any(|i| matches(rest, &lines[i..])),
        ([pattern, rest @ ..], [line, others @ ..]) => {
            line_matches(pattern, line) && matches(rest, others)
        }
        (_, []) => patterns.iter().all(|pattern| pattern.is_empty()),
    }
}

/// What differs from the page.
fn run_page(page: &Path) -> Vec<String> {
    let (text, sandbox) = (std::fs::read_to_string(page).unwrap(), Sandbox::default());
    std::os::unix::fs::symlink(root().join("paper-examples"), sandbox.path("paper-examples"))
        .unwrap();
    let mut faults = Vec::new();
    for block in text.split("\n```").skip(1).step_by(2) {
        let (info, body) = block.split_once('\n').unwrap_or((block, ""));
        if let Some((_, name)) = info.split_once("file=") {
            sandbox.write(name, format!("{body}\n"));
        }
        for exchange in format!("\n{body}").split("\n$ ").skip(1).filter(|_| info == "console") {
            let lines: Vec<_> = exchange.lines().collect();
            let output = sandbox.shell(&format!("exec 2>&1; {}", lines[0])).stdout;
            if !matches(&lines[1..], &output.lines().collect::<Vec<_>>()) {
                faults.push(format!(
                    "{}:\n$ {exchange}\n--- but it printed ---\n{output}",
                    page.display()
                ));
            }
        }
    }
    faults
}

#[test]
fn each_command_prints_what_the_manual_shows() {
    let faults: Vec<_> = pages().iter().flat_map(|page| run_page(page)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn a_stale_output_is_noticed() {
    let page = "\n```fl file=p.fl\nresult = 6 * 7\n```\n\n```console\n$ educt run p.fl\n4...\n$ educt run p.fl\n41\n```\n";
    assert_eq!(run_page(&Sandbox::with("page.md", page).path("page.md")).len(), 1);
}

#[test]
fn each_link_and_each_file_named_exists() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text.split("\n```").step_by(2).collect();
        let outside_code: String = prose.split('`').step_by(2).collect();
        let links =
            outside_code.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for link in links.filter(|link| !link.starts_with("http")) {
            assert!(
                page.parent().unwrap().join(link).exists(),
                "{} links to {link}",
                page.display()
            );
        }
        let is_path = |code: &&str| {
            ["semantics/", "transform/", "oracle/", "tests/", ".ci/"]
                .iter()
                .any(|top| code.starts_with(top))
                && !code.contains([' ', '*', '{'])
        };
        for path in prose.split('`').skip(1).step_by(2).filter(is_path) {
            assert!(root().join(path).exists(), "{} names {path}", page.display());
        }
    }
}
