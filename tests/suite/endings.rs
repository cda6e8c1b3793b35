//! No command exits with 0, or leaves a green report, unless it did all that it was asked. A failure is
//! injected at each place where one reads, writes or starts a process.
#![cfg(target_os = "linux")]

use crate::sandbox::Sandbox;

/// `good` is a correct subject, and `bad` misreads `*`. `x` is a file, so nothing can be made under it.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with("good", "educt run \"$1\" --fuel 1M");
    sandbox
        .write("bad", "sed 's/ [*] / + /g' \"$1\" | educt run - --lang fl --fuel 1M")
        .write("x", "")
        .write("p.fl", "result = 2 * 3")
        .write("a.cid", "{y = x; in y}")
        .write("b.cid", "{y = 1; in 2}");
    sandbox
}

const FUZZ: &str = "educt fuzz --lang fl --with denotational,engine --seed 1 --count 3";

fn is_green(sandbox: &Sandbox, junit: &str) -> bool {
    let xml = std::fs::read_to_string(sandbox.path(junit));
    xml.is_ok_and(|xml| xml.contains("failures=\"0\" errors=\"0\""))
}

#[test]
fn no_command_passes_if_its_result_cannot_be_printed() {
    let sandbox = sandbox();
    sandbox.shell(&format!("{FUZZ} --report r.json")).exits(0);
    let commands = [
        "run p.fl",
        "check p.fl",
        "translate p.fl",
        &FUZZ["educt ".len()..],
        "generate",
        "validate p.fl p.fl",
        "prove p.fl p.fl",
        "equiv a.cid a.cid --count 5",
        "merge r.json",
        "explain p.fl",
        "paper apply",
        "laws 1999-theorem-8.5 --count 5",
        "mutants --list",
        "completions bash",
        "--help",
        "--version",
    ];
    for command in commands {
        sandbox.shell(&format!("educt {command} >/dev/null")).exits(0);
        for form in ["", "--json"] {
            sandbox.shell(&format!("educt {form} {command} >/dev/full")).exits(2);
        }
    }
    sandbox.shell("educt reduce p.fl --against 'sh bad {}' >/dev/full").exits(2);
    sandbox.shell("educt run p.fl --stats 2>/dev/full").exits(2);
    sandbox.shell("educt run p.fl --trace 2>/dev/full").exits(2);
}

#[test]
fn no_command_passes_if_a_file_cannot_be_read_or_written() {
    let sandbox = sandbox();
    sandbox.shell(&format!("{FUZZ} --report r.json; mkdir broken; ln -s nowhere broken/p.fl"));
    sandbox
        .educt("fuzz --against 'sh bad {}' --seed 1 --max-findings 1 --count 99 --report f.json")
        .exits(1);
    let commands = [
        "run no.fl",
        "check p.fl no.fl",
        "check p.fl broken",
        "check p.fl --known no.fl",
        "check p.fl --junit x/r.xml",
        "check p.fl --junit /dev/full",
        "translate no.fl",
        "fuzz --count 3 --known no.fl",
        "fuzz --count 3 --report x/r.json",
        "fuzz --count 3 --junit /dev/full",
        "fuzz --start 18446744073709551615 --count 2",
        "generate --out x/suite",
        "validate p.fl no.fl",
        "prove p.fl no.fl",
        "prove p.fl p.fl --smt x/q.smt2",
        "reduce no.fl",
        "equiv a.cid no.cid",
        "equiv a.cid b.cid --out x/contexts",
        "merge r.json no.json",
        "merge r.json --report /dev/full",
        "merge f.json --out x/findings",
        "explain no.fl",
        "explain p.fl --out x/page.html",
        "mutants translation/no-inverse --seeds 1 --svg x/chart.svg",
    ];
    for command in commands {
        assert_eq!(sandbox.educt(command).status, Some(2), "{command}");
    }
}

#[test]
fn a_process_that_cannot_start_is_nobodys_fault() {
    let sandbox = sandbox();
    for command in ["fuzz --count 3", "check p.fl", "reduce p.fl"] {
        for setting in ["TMPDIR=x", "PATH=x"] {
            let script =
                format!("env {setting} \"$(command -v educt)\" {command} --against 'sh good {{}}'");
            sandbox.shell(&script).exits(2).mentions("cannot run the command");
        }
    }
}

#[test]
fn a_temporary_folder_that_moves_is_nobodys_fault() {
    for command in ["fuzz --count 30 --jobs 1 --report r.json", "check p.fl p.fl", "reduce p.fl"] {
        let sandbox = sandbox();
        sandbox.write("mover", "if [ -e seen ]; then mv tmp gone; fi; touch seen; sh good \"$1\"");
        let script =
            format!("mkdir tmp; TMPDIR=$PWD/tmp educt {command} --against 'sh mover {{}}'");
        sandbox.shell(&script).exits(2).mentions("cannot run the command");
        assert!(sandbox.list("findings").is_empty());
    }
}

#[test]
fn a_finding_that_cannot_be_saved_is_trouble_even_if_known_and_merge_carries_it() {
    let sandbox = sandbox();
    let campaign = "fuzz --against 'sh bad {}' --seed 1 --count 99 --jobs 1";
    sandbox.educt(&format!("{campaign} --max-findings 1 --out known")).exits(1);
    sandbox
        .educt(&format!("{campaign} --known known --out x/f --report r.json --junit r.xml"))
        .exits(2);
    assert!(!is_green(&sandbox, "r.xml"));

    sandbox.shell(&format!("for i in 1 2; do {FUZZ} --shard $i/2 --report $i.json; done")).exits(0);
    let troubled = sandbox.read("2.json").replace("\"trouble\": null", "\"trouble\": \"no room\"");
    sandbox.write("2.json", troubled).educt("merge 1.json 2.json").exits(2).mentions("no room");
}

#[test]
fn no_earlier_report_outlives_the_start_of_a_run() {
    let sandbox = sandbox();
    let reports = "--report r.json --junit r.xml";
    let failures =
        ["--against false", "--known no.fl", "--no-such-flag", "--against 'kill -KILL $PPID'"];
    for failure in failures {
        sandbox.shell(&format!("{FUZZ} {reports}")).exits(0);
        assert!(is_green(&sandbox, "r.xml"));
        let failed = sandbox.shell(&format!("TMPDIR=$PWD {FUZZ} {reports} {failure}"));
        assert_ne!(failed.status, Some(0));
        assert!(!is_green(&sandbox, "r.xml") && !sandbox.path("r.json").exists(), "{failure}");
    }
    for (passes, fails) in
        [("check p.fl", "check p.fl --against false"), ("merge s.json", "merge no.json")]
    {
        sandbox.shell(&format!("{FUZZ} --report s.json && educt {passes} --junit r.xml")).exits(0);
        sandbox.educt(&format!("{fails} --junit r.xml")).exits(2);
        assert!(!is_green(&sandbox, "r.xml"), "{fails}");
    }
}

#[test]
fn merge_never_takes_away_a_shard() {
    let sandbox = sandbox();
    sandbox.shell(&format!("for i in 1 2; do {FUZZ} --shard $i/2 --report $i.json; done")).exits(0);
    sandbox.shell("educt merge --report *.json").exits(2).mentions("missing shards");
    sandbox.educt("merge 1.json 2.json --report 2.json").exits(0);
}

#[test]
fn a_report_tells_of_an_output_that_failed() {
    let sandbox = sandbox();
    for command in [FUZZ, "educt check p.fl"] {
        sandbox.shell(&format!("{command} --junit r.xml >/dev/full")).exits(2);
        assert!(!is_green(&sandbox, "r.xml"), "{command}");
    }
    sandbox.shell(&format!("{FUZZ} --report r.json --junit /dev/full")).exits(2);
    sandbox.educt("merge r.json").exits(2).mentions("/dev/full");
    sandbox.shell(&format!("{FUZZ} --report /dev/full --junit r.xml")).exits(2);
    assert!(!is_green(&sandbox, "r.xml"));
}

#[test]
fn an_interrupted_or_inconclusive_check_is_not_green() {
    let sandbox = sandbox();
    let subject = "--against 'if grep -q 77 {}; then kill -TERM $PPID; sleep 60; fi; sh good {}'";
    sandbox
        .write("q.fl", "result = 77")
        .educt(&format!("check p.fl q.fl {subject} --junit r.xml"))
        .exits(3);
    assert!(sandbox.read("r.xml").contains("<error message=\"interrupted after"));
    sandbox.educt(&format!("reduce q.fl {subject}")).exits(3).prints("");
    sandbox.educt("check p.fl --against 'echo unknown' --junit r.xml").exits(3);
    assert!(!is_green(&sandbox, "r.xml"));
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let campaign = "educt fuzz --seed 1 --count 5 --against 'kill -HUP $PPID; sh good {}'";
    sandbox().shell(&format!("trap '' HUP; {campaign}")).exits(0);
    sandbox().shell(&format!("env --default-signal {campaign}")).exits(3).mentions("interrupted");
}

#[test]
fn a_subject_does_not_outlive_a_final_signal() {
    for signals in [
        "kill -QUIT $PPID",
        "kill -STOP $PPID; kill -INT $PPID; kill -TERM $PPID; kill -CONT $PPID",
    ] {
        let sandbox = sandbox();
        let ended = sandbox.shell(&format!(
            "mkdir tmp; TMPDIR=$PWD/tmp env --default-signal educt check p.fl --against 'echo $$ >pid; {signals}; exec sleep 60'"
        ));
        assert_ne!(ended.status, Some(0));
        let state = format!("/proc/{}/stat", sandbox.read("pid").trim());
        let is_gone = || !std::fs::read_to_string(&state).is_ok_and(|stat| !stat.contains(") Z "));
        let nap = || std::thread::sleep(std::time::Duration::from_millis(20));
        assert!((0..500).inspect(|_| nap()).any(|_| is_gone()), "{signals}");
        assert!(sandbox.list("tmp").is_empty());
    }
}
