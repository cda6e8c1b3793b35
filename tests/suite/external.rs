//! Other implementations, as commands. Each here is `educt` itself with a fault put in front.
#![cfg(unix)]

use crate::sandbox::Sandbox;
use educt::{Language, Program};
use serde_json::Value;
use std::time::{Duration, Instant};

/// A sandbox with the script `subject`, which does `fault` on programs that have `*`.
fn faulty(fault: &str) -> Sandbox {
    Sandbox::with(
        "subject",
        format!("if grep -q ' [*] ' \"$1\"; then {fault}; fi\neduct run \"$1\" --fuel 1M"),
    )
}

const FUZZ: &str =
    "fuzz --against 'sh subject {}' --seed 1 --count 50 --max-findings 1 --jobs 1 --json";

/// Finds the one fault, and checks that it is saved small, whole and ready to replay.
#[track_caller]
fn finds(sandbox: &Sandbox, command: &str, kind: &str) -> Value {
    let finding = sandbox.educt(command).exits(1).json()["findings"][0].take();
    assert_eq!(finding["kind"], kind, "{finding:#}");
    assert_eq!(sandbox.list("findings").len(), 1);
    let saved = sandbox.read(finding["file"].as_str().unwrap());
    assert!(
        saved.starts_with("// expect: ") && saved.contains("// replay: educt check"),
        "{saved}"
    );
    let tokens = Program::parse(&saved, Language::Fl)
        .unwrap()
        .to_string()
        .replace(['(', ')', ','], " _ ")
        .split_whitespace()
        .count();
    assert!(tokens < 30, "{saved}");
    sandbox.educt("check findings").exits(0);
    finding
}

#[test]
fn a_correct_subject_passes_whatever_its_line_endings() {
    let sandbox = Sandbox::with(
        "subject",
        "echo compiling; printf '%s \\t\\r\\n\\r\\n' \"$(educt run \"$1\" --fuel 1M)\"",
    );
    assert!(sandbox.educt(FUZZ).exits(0).json()["agreed"].as_u64().unwrap() >= 45);
    assert!(sandbox.list("findings").is_empty());
}

#[test]
fn a_wrong_value_is_found_and_replayed() {
    let sandbox = faulty("sed 's/ [*] / + /g' \"$1\" | educt run - --lang fl --fuel 1M; exit");
    let finding = finds(&sandbox, FUZZ, "wrong-value");
    assert_eq!(finding["program"], "result = 0 * 1\n");
    sandbox.shell(finding["replay"].as_str().unwrap()).exits(1).mentions("subject gave 1");
    sandbox.shell(finding["regenerate"].as_str().unwrap()).exits(1).mentions("result = 0 * 1");
    assert_eq!(sandbox.list("findings").len(), 1, "the same finding is saved once");
}

#[test]
fn a_crash_is_found() {
    let finding = finds(&faulty("echo 'no multiplier' >&2; kill -SEGV $$"), FUZZ, "crash");
    assert!(finding["detail"].as_str().unwrap().contains("no multiplier"));
}

#[test]
fn unreadable_output_is_found() {
    finds(&faulty("echo 'Just 3'; exit"), FUZZ, "unreadable");
}

#[test]
fn endless_output_is_capped() {
    let sandbox = faulty("yes");
    sandbox
        .write("p.fl", "result = 2 * 3")
        .educt("check p.fl --against 'sh subject {}'")
        .exits(1)
        .mentions("more than 16 MiB");
}

#[test]
fn a_hang_is_found_and_its_whole_process_group_is_ended() {
    let sandbox = faulty("(sleep 2; touch survivor) & sleep 600");
    finds(&sandbox, &format!("{FUZZ} --timeout 1s"), "hang");
    std::thread::sleep(Duration::from_millis(1500));
    assert!(!sandbox.path("survivor").exists());
}

#[test]
fn a_subject_may_fail_where_the_meaning_is_bottom() {
    let sandbox = faulty("exit 1");
    sandbox
        .write("p.fl", "result = 1 * true")
        .educt("check p.fl --against 'sh subject {}'")
        .exits(3);
    sandbox
        .educt("check p.fl --against 'educt run {}; grep -q true {} && kill -SEGV $$; true'")
        .exits(3);
    sandbox
        .write("fine.fl", "result = 1")
        .educt("check p.fl fine.fl --against 'sh subject {}'")
        .exits(0);
    sandbox.write("q.fl", "result = 1 + true").educt("check q.fl --against 'echo 3'").exits(1);
}

#[test]
fn a_campaign_does_not_wait_out_a_subject_on_a_program_with_no_value() {
    // On those the subject would print a wrong value, but only after half its time-out.
    let subject =
        "v=$(educt run \"$1\" --fuel 1M); case $v in un*) sleep $2; v=0;; esac; echo \"$v\"";
    let sandbox = Sandbox::with("subject", subject);
    let campaign = |nap| {
        format!(
            "fuzz --against 'sh subject {{}} {nap}' --seed 1 --count 20 --max-findings 1 --timeout 20s"
        )
    };
    sandbox.educt(&campaign(10)).exits(0);
    sandbox.educt(&campaign(0)).exits(1).mentions("expect: undefined");
}

#[test]
fn a_fault_that_comes_and_goes_is_labelled_flaky() {
    let finding = finds(
        &faulty("if rm toggle; then exit 1; else touch toggle; fi"),
        FUZZ.replace("50", "5").as_str(),
        "crash",
    );
    assert_eq!(finding["flaky"], true);
}

#[test]
fn a_campaign_that_compared_nothing_exits_with_3() {
    let sandbox = Sandbox::default();
    for subject in ["echo unknown", "echo ..."] {
        let report = sandbox.educt(&format!(
            "fuzz --against '{subject}' --count 9 --without lists,undefined --seed 1 --json"
        ));
        assert_eq!(report.json()["agreed"], 0);
    }
    sandbox
        .educt("fuzz --against 'echo unknown' --count 9")
        .exits(3)
        .mentions("nothing was really compared");
    sandbox.educt("fuzz --count 0").exits(3);
    sandbox.educt("fuzz --lang fl --with engine --count 9").exits(3);
}

#[test]
fn a_campaign_can_require_a_share_of_agreement() {
    let timid =
        "if [ $(wc -c <\"$1\") -gt 350 ]; then echo unknown; else educt run \"$1\" --fuel 1M; fi";
    let sandbox = Sandbox::with("subject", timid);
    let campaign = "fuzz --against 'sh subject {}' --seed 1 --count 30";
    sandbox.educt(campaign).exits(0).mentions("warning: only");
    sandbox.educt(&format!("{campaign} --min-agreed 90%")).exits(3).mentions("under 90%");
    sandbox.educt(&format!("{campaign} --min-agreed 1%")).exits(0);
}

#[test]
fn merge_saves_the_findings_of_its_reports() {
    let sandbox = faulty("exit 1");
    sandbox.educt(&format!("{FUZZ} --out elsewhere --report r.json")).exits(1);
    let merged = sandbox.educt("merge r.json --out here --json").exits(1).json();
    assert_eq!(sandbox.list("here"), sandbox.list("elsewhere"));
    sandbox.shell(merged["findings"][0]["replay"].as_str().unwrap()).exits(1).mentions("here/");
}

#[test]
fn a_broken_set_up_is_explained_before_any_campaign() {
    let sandbox = Sandbox::default();
    sandbox.educt("fuzz --against './nonesuch {}'").exits(2).mentions("could not find");
    sandbox.educt("fuzz --against 'cat {}'").exits(2).mentions("must be the outcome alone");
    sandbox.educt("fuzz --against 'sleep 9' --timeout 0.1").exits(2).mentions("--timeout");
    sandbox.educt("fuzz --optimizer 'echo done'").exits(2).mentions("whole optimised program");
    sandbox.educt("fuzz --against true --lang cid --emit haskell").exits(2).mentions("--emit");
    assert!(sandbox.list("findings").is_empty());
}

#[test]
fn a_file_name_is_never_shell_text() {
    let (sandbox, folder) = (Sandbox::with("p.fl", "result = 6"), "a b'\"$(touch spliced);");
    sandbox.write(&format!("{folder}/keep"), "");
    for template in ["educt run {}", "educt run \"{}\"", "educt run '{}'", "educt run - --lang fl"]
    {
        let mut command = sandbox.command(crate::sandbox::binary());
        command.env("TMPDIR", sandbox.path(folder)).args(["check", "p.fl", "--against", template]);
        crate::sandbox::Ran::of(&mut command).exits(0);
    }
    assert!(!sandbox.path("spliced").exists());
    assert_eq!(sandbox.list(folder), ["keep"], "temporary files are removed");
}

#[test]
fn an_optimiser_is_tested_on_both_targets() {
    let sandbox = Sandbox::default();
    sandbox
        .educt("fuzz --optimizer 'educt translate -O {}' --lang fl,iswum --seed 1 --count 30")
        .exits(0);
    let wrong = "fuzz --optimizer \"sed 's/actuals_1^1/actuals_0^1/' {}\" --seed 1 --count 99 --max-findings 1 --jobs 1 --json";
    let finding = sandbox.educt(wrong).exits(1).json()["findings"][0].take();
    assert_eq!(finding["evaluator"], "optimizer");
    let saved = sandbox.read(finding["file"].as_str().unwrap());
    let (given, returned) = saved.split_once("// it returned:").unwrap();
    assert!(given.contains("actuals_1^1") && !returned.contains("actuals_1^1"), "{saved}");
    sandbox.educt("check findings").exits(0);
}

#[test]
fn a_subject_can_take_the_translation() {
    Sandbox::default()
        .educt(
            "fuzz --against 'educt run {} --lang nvil --fuel 1M' --emit nvil --seed 1 --count 20",
        )
        .exits(0);
}

#[test]
fn known_failures_do_not_fail_a_campaign() {
    let sandbox = faulty("exit 1");
    let campaign = "fuzz --against 'sh subject {}' --seed 1 --count 4 --no-steering --json";
    let first = sandbox.educt(campaign).exits(1).json();
    assert!(
        first["findings"].as_array().unwrap().len() < first["disagreed"].as_u64().unwrap() as usize,
        "{first:#}"
    );
    let second = sandbox.educt(&format!("{campaign} --known findings --out new")).json();
    assert_eq!(second["known"], first["disagreed"]);
    assert!(sandbox.list("new").is_empty());

    sandbox.write("subject", sandbox.read("subject").replace("exit 1", "echo Just; exit"));
    let third = sandbox.educt(&format!("{campaign} --known findings --out new")).exits(1).json();
    assert_eq!(third["known"], 0, "the same programs now fail in another way");
}

#[test]
fn a_finding_never_replaces_another_file() {
    let sandbox = faulty("exit 1");
    let file = finds(&sandbox, FUZZ, "crash")["file"].as_str().unwrap().to_owned();
    sandbox.write(&file, "result = 42").educt(FUZZ).exits(1);
    assert_eq!((sandbox.read(&file).as_str(), sandbox.list("findings").len()), ("result = 42", 2));
}

#[test]
fn a_finding_survives_a_signal_while_it_shrinks() {
    for signal in ["INT", "KILL"] {
        let sandbox = faulty("sleep 0.3; exit 1");
        let mut command = sandbox.command(crate::sandbox::binary());
        command.env("TMPDIR", sandbox.path(".")).args(shlex::split(FUZZ).unwrap());
        let mut campaign = command
            .stdout(std::process::Stdio::null())
            .stderr(std::process::Stdio::null())
            .spawn()
            .unwrap();
        let started = Instant::now();
        while !sandbox.list("findings").iter().any(|name| name.ends_with(".fl")) {
            assert!(started.elapsed() < Duration::from_secs(60), "nothing was saved");
            std::thread::sleep(Duration::from_millis(10));
        }
        sandbox.shell(&format!("kill -{signal} {}", campaign.id())).exits(0);
        assert_eq!(campaign.wait().unwrap().code(), (signal == "INT").then_some(1));
        sandbox.educt("check findings --against 'sh subject {}'").exits(1).mentions("1 disagreed");
    }
}

#[test]
fn reduce_keeps_the_failure() {
    let sandbox = faulty("exit 1");
    sandbox.write("p.fl", "result = twice(sq, 3) + 1\ntwice(f, x) = f(f(x))\nsq(y) = y * y");
    sandbox.educt("reduce p.fl --against 'sh subject {}'").exits(1).mentions("\nresult = 0 * 0\n");
    sandbox.educt("reduce p.fl").exits(0).prints("").mentions("nothing to reduce");
}

#[test]
fn validate_searches_over_inputs() {
    let sandbox = Sandbox::with("a.fl", "result = abs(N - M)\nabs(x) = if x < 0 then -x else x");
    sandbox.write("b.iswum", "if D < 0 then M - N else D where D = N - M; end");
    sandbox.write("c.nvil", "result = if N == 417 then 0 else if N < M then M - N else N - M");
    sandbox.educt("validate a.fl b.iswum").exits(0);
    sandbox.educt("validate a.fl c.nvil").exits(1).mentions("N=417");
    sandbox.educt("validate a.fl c.nvil --input N=1 --input M=4").exits(0).mentions("both mean 3");
    sandbox
        .write("d.cid", "{x = y + 2; y = 1; in x}")
        .write("loop.fl", "result = f(0)\nf(x) = f(x + 1)");
    sandbox.educt("validate a.fl d.cid --input N=1 --input M=4").exits(0);
    sandbox.write("down.fl", "result = f(N)\nf(n) = if n < 1 then 1 else f(n - 1)");
    sandbox.write("up.fl", "result = f(N)\nf(n) = if n < 1 then 1 else f(n + 1)");
    sandbox
        .educt("validate down.fl up.fl --count 9 --max-memory 64M")
        .exits(3)
        .mentions("with N=1,");
    sandbox.educt("validate d.cid loop.fl --fuel 1000").exits(3);
}

#[test]
fn validate_combines_constants_keeps_to_a_domain_and_needs_a_value() {
    let validate = |a: &str, b: &str, options: &str| {
        let sandbox = Sandbox::with("a.fl", format!("result = {a}"));
        sandbox
            .write("b.fl", format!("result = {b}"))
            .educt(&format!("validate a.fl b.fl {options}"))
    };
    let rare = |then| format!("if A == 10 and B == 20 and C == 30 then {then} else 0");
    validate(&rare(1), &rare(2), "").exits(1).mentions("A=10 and B=20 and C=30");
    validate("hd(hd(L)) + 1", "hd(hd(L)) + 2", "").exits(1);
    let neither = validate("hd(hd(hd(L))) + 1", "hd(hd(hd(L))) + 2", "--json").exits(3).json();
    assert_eq!(neither["undefined"], neither["tried"]);
    validate("1 div 0", "hd([])", "").exits(0);
    validate("N", "N div 1", "").exits(1);
    validate("N", "N div 1", "--domain integers").exits(0);
    validate("N", "if N < 0 then 0 else N", "--domain naturals").exits(0);
}
