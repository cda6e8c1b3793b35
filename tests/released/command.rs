//! Holds the command to the records of `record/command.py`. It may accept and print more.

use crate::sandbox::{Sandbox, root};
use serde_json::Value;

const RECORDS: [&str; 1] = [include_str!("command_0_1.txt")];

fn recorded(verb: &str) -> Vec<&'static str> {
    let lines = RECORDS.iter().flat_map(|record| record.lines());
    let found: Vec<_> = lines.filter_map(|line| line.strip_prefix(verb)).collect();
    assert!(!found.is_empty(), "no line starts with `{verb}`");
    found
}

#[test]
fn each_released_flag_and_value_is_accepted() {
    let sandbox = Sandbox::default();
    // Arguments are read in order, so `--help` is reached only if those before it are accepted.
    sandbox.educt("run --no-such-flag --help").exits(2);
    sandbox.educt("run --lang none --help").exits(2);
    let mut refused = recorded("accepts ");
    refused.retain(|arguments| sandbox.educt(&format!("{arguments} --help")).status != Some(0));
    assert!(refused.is_empty(), "a release accepted these: {refused:#?}");
}

#[test]
fn each_released_example_law_and_fault_keeps_its_name() {
    for arguments in recorded("knows ") {
        let ran = Sandbox::default().educt(arguments);
        assert!(matches!(ran.status, Some(0 | 3)), "educt {arguments}\n{}", ran.stderr);
    }
}

#[test]
fn each_released_status_and_json_field_is_kept() {
    let mut broken = Vec::new();
    for record in RECORDS {
        // One folder for all, since `merge` reads what `fuzz` wrote.
        let sandbox = Sandbox::default();
        for file in std::fs::read_dir(root().join("tests/released/files")).unwrap() {
            let file = file.unwrap();
            sandbox.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
        }
        for case in record.split("\nexits ").skip(1) {
            let mut lines = case.lines();
            let (status, arguments) = lines.next().unwrap().split_once(' ').unwrap();
            let ran = sandbox.educt(&format!("{arguments} --json"));
            if ran.status != Some(status.parse().unwrap()) {
                broken
                    .push(format!("educt {arguments}: exits with {:?}, not {status}", ran.status));
            }
            let document = serde_json::from_str(&ran.stdout).unwrap_or(Value::Null);
            for (path, sort) in lines.map(|line| line.trim().rsplit_once(' ').unwrap()) {
                if !at(&document, path).into_iter().any(|value| is_of(sort, value)) {
                    broken.push(format!("educt {arguments}: `{path}` is not {sort}"));
                }
            }
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

/// The values at a path such as `.files.[].verdict`, in which `[]` is each element.
fn at<'a>(document: &'a Value, path: &str) -> Vec<&'a Value> {
    path.split('.').skip(1).fold(vec![document], |values, key| match key {
        "[]" => values.into_iter().filter_map(Value::as_array).flatten().collect(),
        _ => values.into_iter().filter_map(|value| value.get(key)).collect(),
    })
}

fn is_of(sort: &str, value: &Value) -> bool {
    match sort {
        "object" => value.is_object(),
        "array" => value.is_array(),
        "string" => value.is_string(),
        "boolean" => value.is_boolean(),
        "integer" => value.is_i64() || value.is_u64(),
        "number" => value.is_number(),
        // The release printed `null`, which says nothing of the field's type.
        "present" => true,
        _ => panic!("`{sort}` is not a type"),
    }
}
