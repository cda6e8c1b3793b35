//! Each crate's `src/` shows a few things, and each imports only those before it.

use crate::sandbox::root;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The order of `docs/architecture.md`.
const LAYERS: [(&str, &str); 3] = [
    (
        "semantics",
        "diagnostic tree metering domain syntax de rondogiannis_wadge yaghi jagadeesan haskell",
    ),
    ("transform", "translate samples export educe optimise engine cid_machine"),
    ("oracle", "message program shrink generate evaluate campaign compare papers explain cli"),
];

/// The first name of each path that follows `prefix`, with groups opened.
fn heads(text: &str, prefix: &str) -> Vec<String> {
    let name = |text: &str| -> String {
        text.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()
    };
    let mut heads = Vec::new();
    for rest in text.split(prefix).skip(1) {
        heads.push(name(rest));
        let mut depth = 0;
        for (i, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (c, depth) {
                (_, 0) => break,
                ('{' | ',', 1) => heads.push(name(&rest[i + 1..])),
                _ => {}
            }
        }
    }
    heads
}

/// For each name that the crate's root exports, the entry that it comes from.
fn exports(lib: &str) -> BTreeMap<&str, &str> {
    let lines =
        lib.split("\npub use ").skip(1).filter_map(|rest| rest.split_once(';')?.0.split_once("::"));
    let words = |c: char| !c.is_alphanumeric() && c != '_';
    lines.flat_map(|(entry, names)| names.split(words).map(move |name| (name, entry))).collect()
}

/// The names under the crate's root that the code at `path` uses, its tests aside.
fn imports(path: &Path, depth: usize) -> BTreeSet<String> {
    if path.is_dir() {
        let entries = std::fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
        return entries.flat_map(|path| imports(&path, depth + 1)).collect();
    }
    if path.extension().is_none_or(|e| e != "rs") || path.ends_with("tests.rs") {
        return BTreeSet::new();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: Vec<_> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let to_root = "super::".repeat(depth - usize::from(path.ends_with("mod.rs")));
    ["crate::", &to_root].iter().flat_map(|prefix| heads(&code.join("\n"), prefix)).collect()
}

/// What is amiss in the crate whose `src/` is `folder`.
fn faults(folder: &Path, layers: &str) -> Vec<String> {
    let lib = std::fs::read_to_string(folder.join("lib.rs")).unwrap();
    let exports = exports(&lib);
    let rank = |name: &str| layers.split(' ').position(|layer| layer == name);
    let entries: Vec<_> = std::fs::read_dir(folder).unwrap().map(|e| e.unwrap().path()).collect();
    let mut faults = Vec::from_iter((entries.len() > 12).then(|| "over twelve entries".to_owned()));
    for path in &entries {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if rank(name).is_none() {
            faults
                .extend((!["lib", "main"].contains(&name)).then(|| format!("{name} has no layer")));
            continue;
        }
        for import in imports(path, 1).iter().filter(|import| !import.is_empty()) {
            let from = rank(import).or_else(|| rank(exports.get(import.as_str())?));
            faults.extend((from > rank(name)).then(|| format!("{name} imports {import}")));
        }
    }
    faults
}

#[test]
fn imports_run_one_way() {
    for (package, layers) in LAYERS {
        assert_eq!(faults(&root().join(package).join("src"), layers), [""; 0], "in {package}");
    }
    let optimiser = imports(&root().join("transform/src/optimise"), 1);
    assert!(!optimiser.contains("engine") && !optimiser.contains("educe"));
}

#[test]
fn an_import_the_wrong_way_is_noticed() {
    for import in ["crate::high::X", "crate::{low::Y, high::{X}}", "crate::X", "super::high"] {
        let sandbox = crate::sandbox::Sandbox::with("lib.rs", "mod high;\npub use high::{W, X};");
        sandbox.write("low/mod.rs", format!("use {import};")).write("high.rs", "use crate::low;");
        assert_eq!(faults(&sandbox.path("."), "low high").len(), 1, "{import}");
    }
}
