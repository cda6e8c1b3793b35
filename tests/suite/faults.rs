//! The edits of `tests/faults/` still apply to the source. `.ci/faults --verify` builds and runs them.

use crate::sandbox::{Sandbox, root};
use educt::Program;
use std::path::{Path, PathBuf};

fn files(path: PathBuf) -> Vec<PathBuf> {
    match std::fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// The text without its spacing, and without the marks of an anchor.
fn squeezed(text: &str) -> String {
    text.chars().filter(|&c| !c.is_whitespace() && c != '«' && c != '»').collect()
}

/// What is amiss with the fault at `path`.
fn problems(path: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(path).unwrap();
    let nodes = Program::read(path).unwrap().size();
    let (mut file, mut anchors, mut problems) = ("", 0, Vec::new());
    let comment = if path.extension().is_some_and(|e| e == "hs") { "-- " } else { "// " };
    for field in text.lines().filter_map(|line| line.strip_prefix(comment)?.split_once(": ")) {
        match field {
            ("in", name) => file = name,
            ("at", anchor) => {
                anchors += 1;
                let source = std::fs::read_to_string(root().join(file)).unwrap_or_default();
                let times = squeezed(&source).matches(&squeezed(anchor)).count();
                if times != 1 {
                    problems.push(format!("{file} has `{anchor}` {times} times, not once"));
                }
            }
            _ => {}
        }
    }
    if anchors == 0 {
        problems.push("it has no edit".into());
    }
    if !text.contains(&format!("{comment}nodes: {nodes}\n")) {
        problems.push(format!("it must say `{comment}nodes: {nodes}`"));
    }
    problems.iter().map(|problem| format!("{}: {problem}", path.display())).collect()
}

#[test]
fn each_planted_fault_still_applies() {
    let mut faults = files(root().join("tests/faults"));
    faults.retain(|path| !path.ends_with("README.md"));
    assert!(faults.len() >= 100);
    let problems: Vec<_> = faults.iter().flat_map(|path| problems(path)).collect();
    assert!(problems.is_empty(), "see tests/faults/README.md\n{}", problems.join("\n"));
}

#[test]
fn an_anchor_that_is_gone_or_ambiguous_is_noticed() {
    for (anchor, count) in [("pub  mod «engine»;", 0), ("pub mod nothing;", 1), ("pub mod", 1)] {
        let fault =
            format!("// nodes: 2\n// in: transform/src/lib.rs\n// at: {anchor}\nresult = 1");
        assert_eq!(problems(&Sandbox::with("f.fl", fault).path("f.fl")).len(), count, "{anchor}");
    }
}
