//! What a dialect reads.

use super::{FL, fl};
use educt::Dialect;

fn read(dialect: &Dialect, result: &str, stdout: &str, stderr: &str, status: i32) -> String {
    let outcome = dialect.outcome(&fl(&format!("result = {result}")), stdout, stderr, status);
    outcome.map_or("none".into(), |outcome| outcome.to_string())
}

#[test]
fn values_are_read_as_each_language_prints_them() {
    for (name, printed, expected) in [
        (
            "python",
            "a log line\n[True, -3, 'it\\'s \\x41\\t', []]\n",
            "[true, -3, \"it's A\t\", []]",
        ),
        ("python", "Trueish", "none"),
        ("python", "[1, 2", "none"),
        ("scheme", "(#t (-1/2 ()) \"\\x3bb;)\")", "[true, [-1/2, []], \"λ)\"]"),
        ("nix", "[ 1 -2 [ ] \"\\${a} ]\" ]", "[1, -2, [], \"${a} ]\"]"),
        ("jsonnet", "[\n   -0,\n   [ ],\n   \"\\ud83d\\ude00\"\n]\n", "[0, [], \"😀\"]"),
        ("jsonnet", "1 2", "none"),
    ] {
        assert_eq!(
            read(&Dialect::named(name).unwrap(), "1", printed, "", 0),
            expected,
            "{printed}"
        );
    }
    assert_eq!(read(&Dialect::named("nix").unwrap(), "1", &"[".repeat(1 << 20), "", 0), "none");
}

#[test]
fn a_message_or_a_status_can_be_an_outcome() {
    let table = r#"[outcomes]
        value = "val it = {value} : int"
        negative = "~{digits}"
        undefined = ["Div", 7, { text = "stuck", status = 0 }]
        unknown = "too deep""#;
    let dialect = Dialect::parse(&format!("{FL}{table}")).unwrap();
    for (stdout, stderr, status, expected) in [
        ("val it = ~3 : int", "Div", 0, "-3"),
        ("val it = 3 : int", "", 1, "none"),
        ("", "uncaught Div", 1, "undefined"),
        ("uncaught Div", "", 0, "undefined"),
        ("", "", 7, "undefined"),
        ("stuck", "", 0, "undefined"),
        ("stuck", "", 1, "none"),
        ("", "too deep", 7, "unknown"),
    ] {
        assert_eq!(
            read(&dialect, "1", stdout, stderr, status),
            expected,
            "{stdout} {stderr} {status}"
        );
    }
}

#[test]
fn a_truth_value_that_prints_as_a_number_is_told_by_the_sort_of_the_program() {
    let dialect =
        Dialect::parse(&format!("{FL}[outcomes]\ntrue = '1'\nfalse = ['0', '']")).unwrap();
    for (result, printed, expected) in
        [("1 < 2", "1", "true"), ("1 < 2", "", "false"), ("1 < 2", "10", "10"), ("2 - 1", "1", "1")]
    {
        assert_eq!(read(&dialect, result, printed, "", 0), expected);
    }
}
