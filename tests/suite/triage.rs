//! One campaign lists all of a subject's faults: signatures, causes, steering, time limits and servers.
#![cfg(unix)]

use crate::sandbox::Sandbox;
use educt::syntax::{Form, Op, Term};
use educt::{Answer, Campaign, Evaluator, Failure, Language, Meter, Program, Value};

/// Has five faults, the first in nearly every program.
struct Faulty;

fn miscompiled(term: &Term) -> Term {
    let operands: Vec<_> = term.operands.iter().map(miscompiled).collect();
    match &term.form {
        Form::Const(Value::Number(n)) if n.is_negative() => Term::constant(-n),
        Form::Op(Op::Ge) => Term::op(Op::Gt, operands),
        // Rounds towards zero.
        Form::Op(op @ (Op::Div | Op::Mod)) => {
            let is_negative = Term::op(Op::Lt, [operands[0].clone(), Term::constant(0)]);
            let negated = Term::op(Op::Neg, [operands[0].clone()]);
            let truncated = Term::op(Op::Neg, [Term::op(*op, [negated, operands[1].clone()])]);
            Term::op(Op::If, [is_negative, truncated, Term::op(*op, operands)])
        }
        form => Term::new(form.clone(), operands),
    }
}

impl Evaluator for Faulty {
    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        for term in program.syntax().subterms() {
            match &term.form {
                Form::Op(Op::Tl) => {
                    return Err(Failure::Crash(format!("no tail at node {}", program.size())));
                }
                Form::Define(head) if head.formals.len() > 3 => {
                    return Err(Failure::Crash(format!("out of registers in {}", head.name.text)));
                }
                _ => {}
            }
        }
        Ok(Program::from_syntax(miscompiled(program.syntax()), Language::Fl)?.meaning(meter))
    }
}

#[test]
fn one_campaign_lists_five_faults_by_their_causes() {
    let report = Campaign::new(Language::Fl).against(Faulty).seed(1).count(500).jobs(1).run();
    let has = |text: &str| {
        report.findings.iter().any(|f| f.cause.as_ref().is_some_and(|cause| cause.contains(text)))
    };
    for cause in
        ["a negative literal", "`>=`", "`div` or `mod`, and a negative number", "`tl`", "4 formals"]
    {
        assert!(has(cause), "no {cause} in\n{report}");
    }
    assert!(report.findings.iter().any(|f| f.detail.contains("out of registers")), "{report}");
    assert!(report.findings.len() <= 8, "{report}");
    assert!(report.avoided["a negative literal"] > 350 && report.counts.agreed > 250, "{report}");
}

const GOOD: &str = "educt run \"$1\" --fuel 1M";

/// A sandbox whose `subject` counts its runs in the file `runs`, and does `fault` first.
fn counted(fault: &str) -> Sandbox {
    Sandbox::with("subject", format!("echo >>runs; {fault}; {GOOD}"))
}

const FUZZ: &str = "fuzz --against 'sh subject {}' --seed 1 --jobs 1 --json";

#[test]
fn shrinking_keeps_a_signal_and_a_known_crash_hides_no_other() {
    let sandbox = counted(
        "if grep -q '[*]' \"$1\"; then grep -q mod \"$1\" && kill -SEGV $$; echo not supported >&2; exit 1; fi",
    );
    sandbox.write("p.fl", "result = f(7) * 2; f(x) = x mod 3").write("q.fl", "result = 2 * 3");
    sandbox
        .educt("reduce p.fl --against 'sh subject {}'")
        .exits(1)
        .mentions("signature: signal 11");
    let known = sandbox.educt("reduce q.fl --against 'sh subject {}'").exits(1).stdout;
    sandbox.write("known.fl", known);
    sandbox.educt("check q.fl --against 'sh subject {}' --known known.fl").exits(0);
    sandbox.educt("check p.fl --against 'sh subject {}' --known known.fl").exits(1);
}

#[test]
fn a_known_crash_is_not_shrunk_and_its_cause_is_avoided_from_the_start() {
    let sandbox = counted("grep -q ' <= ' \"$1\" && echo \"$1:$$: cannot compare\" >&2 && exit 1");
    sandbox.educt(&format!("{FUZZ} --count 9 --max-findings 1 --out known")).exits(1);
    for (steering, is_avoided) in [("", true), ("--no-steering", false)] {
        sandbox.write("runs", "");
        let report = sandbox
            .educt(&format!("{FUZZ} --count 20 --known known --junit r.xml {steering}"))
            .exits(0)
            .json();
        assert!(sandbox.read("runs").len() < 30);
        assert_eq!(report["avoided"]["`<=`"].as_u64() > Some(12), is_avoided);
        assert_eq!(report["known"].as_u64() < Some(8), is_avoided);
        assert!(sandbox.read("r.xml").contains("<skipped"));
    }
}

#[test]
fn a_steered_finding_regenerates_and_shards_merge_by_cause() {
    let sandbox = counted(
        "grep -q -- '-[0-9]' \"$1\" && echo no sign >&2 && exit 1; grep -q ' or ' \"$1\" && echo no or >&2 && exit 1",
    );
    sandbox.write("known.fl", "result = -1");
    for shard in 1..=2 {
        sandbox.educt(&format!(
            "{FUZZ} --count 60 --known known.fl --shard {shard}/2 --report {shard}.json"
        ));
    }
    let merged = sandbox.educt("merge 1.json 2.json --json").exits(1).json();
    let new: Vec<_> =
        merged["findings"].as_array().unwrap().iter().filter(|f| f["known"] == false).collect();
    assert_eq!(new.len(), 1, "{merged:#}");
    assert!(merged["avoided"]["a negative literal"].as_u64() > Some(40));
    sandbox.shell(new[0]["regenerate"].as_str().unwrap()).exits(1).mentions("no or");
}

#[test]
fn a_failure_whose_output_matches_is_ignored() {
    let sandbox =
        counted("grep -q '[*]' \"$1\" && { echo TODO: products; seq 200; echo 77; exit; }");
    let campaign = format!("{FUZZ} --count 8 --shrink-time 0s");
    assert!(
        sandbox.educt(&format!("{campaign} --ignore '^TODO'")).json()["known"].as_u64() > Some(0)
    );
    assert!(sandbox.list("findings").is_empty());
    assert_eq!(sandbox.educt(&format!("{campaign} --ignore DONE")).exits(1).json()["known"], 0);
    sandbox
        .educt(&format!("{campaign} --ignore '('"))
        .exits(2)
        .mentions("not a regular expression");
}

#[test]
fn time_limits_end_shrinking_and_a_subject_at_work() {
    let sandbox = counted("grep -q '[*]' \"$1\" && exit 1");
    let report = sandbox
        .educt(&format!("{FUZZ} --count 9 --max-findings 1 --shrink-time 0s"))
        .exits(1)
        .json();
    assert!(
        report["findings"][0]["nodes"].as_u64() > Some(10)
            && report["findings"][0]["interrupted"] == true
    );
    assert!(sandbox.read("runs").len() < 30);

    // Were the time-out waited for, this would be a finding.
    let sandbox = counted("[ $(wc -l <runs) -gt 2 ] && sleep 600");
    let report = sandbox
        .educt(&format!("{FUZZ} --without undefined,large --max-nodes 20 --time 6s --timeout 100s"))
        .exits(3)
        .json();
    assert_eq!(report["disagreed"], 0);
}

#[test]
fn the_time_limit_ends_our_own_evaluators_too() {
    // With this fuel, none of these runs would end.
    for (file, program) in [
        ("p.fl", "result = f(0); f(n) = if n < 0 then 0 else f(n + 1)"),
        ("p.hs", "f n = if n < 0 then 0 else f (n + 1)\nmain = print (f 0)"),
    ] {
        for tier in ["native", "interpreter"] {
            let limits = "--time 300ms --fuel 1000000G --max-memory 16M --jobs 1 --json";
            let ran = Sandbox::with(file, program)
                .educt(&format!("fuzz --from {file} --with denotational,{tier} {limits}"));
            assert_eq!(ran.json()["disagreed"], 0);
        }
    }
}

/// Reads `a - b + c` as `a - (b + c)`.
struct RightToLeft;

impl Evaluator for RightToLeft {
    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        fn misread(term: &Term) -> Term {
            match (&term.form, &Vec::from_iter(term.operands.iter().map(misread))[..]) {
                (Form::Op(Op::Add), [left, c]) if left.form == Form::Op(Op::Sub) => {
                    let sum = Term::op(Op::Add, [left.operands[1].clone(), c.clone()]);
                    Term::op(Op::Sub, [left.operands[0].clone(), sum])
                }
                (form, operands) => Term::new(form.clone(), operands.to_vec()),
            }
        }
        Ok(Program::from_syntax(misread(program.syntax()), Language::Fl)?.meaning(meter))
    }
}

#[test]
fn a_difference_that_only_happens_to_be_negative_is_no_cause() {
    for seed in 1..=4 {
        let campaign = Campaign::new(Language::Fl).against(RightToLeft).seed(seed);
        let report = campaign.count(300).jobs(1).max_findings(1).run();
        let cause = report.findings[0].cause.as_deref().unwrap_or_default();
        assert!(cause.contains("`-`") && !cause.contains("negative"), "{report}");
    }
}

#[test]
fn a_server_that_crashes_after_each_answer_has_one_finding() {
    let server = r#"IFS= read -r line
printf '%s\n' "$line" | sed 's/^{"program":"//; s/"}$//; s/\\n/;/g' | educt run - --lang fl --fuel 1M
kill -ABRT $$"#;
    let options = "--profile int64 --without undefined --seed 1 --count 12 --jobs 1 --json";
    let ran = Sandbox::with("server", server).educt(&format!("fuzz --serve 'sh server' {options}"));
    let report = ran.exits(1).json();
    assert!(report["disagreed"].as_u64() > Some(3), "{report}");
    assert_eq!(report["findings"].as_array().unwrap().len(), 1, "{report}");
}

#[test]
fn reduce_takes_a_test() {
    let sandbox = Sandbox::with("p.fl", "result = f(7) * 2; f(x) = x mod 3");
    let small =
        sandbox.educt("reduce p.fl --test 'grep -q mod {}' --jobs 2 --json").exits(0).json();
    assert!(small["nodes"] == 4 && small["program"].as_str().unwrap().contains("mod"));
    sandbox.educt("reduce p.fl --test 'grep -q div {}'").exits(2).mentions("does not exit with 0");
}

#[test]
fn a_server_stays_alive_and_is_restarted_after_a_crash_or_a_hang() {
    let server = r#"echo >>starts
while IFS= read -r line; do
  case $line in *mod*) echo no mod >&2; exit 3;; *div*) sleep 600;; esac
  printf '%s\n' "$line" | sed 's/^{"program":"//; s/"}$//; s/\\n/;/g' | educt run - --lang fl --fuel 1M
done"#;
    let sandbox = Sandbox::with("server", server);
    sandbox
        .educt(
            "fuzz --serve 'sh server' --profile int64 --without div --seed 1 --count 20 --jobs 1",
        )
        .exits(0);
    assert_eq!(sandbox.read("starts").len(), 1);
    for (name, text) in [("a", "7 mod 2"), ("b", "1"), ("c", "7 div 2"), ("d", "2")] {
        sandbox.write(&format!("suite/{name}.fl"), format!("result = {text}"));
    }
    let checked = sandbox.educt("check suite --serve 'sh server' --timeout 2s").exits(1);
    checked.mentions("no mod").mentions("(hang)").mentions("2 agreed");
    sandbox
        .educt("check suite/b.fl --serve 'read a; echo 3; read b; exit 9'")
        .exits(1)
        .mentions("crash");
    sandbox.educt("fuzz --serve cat").exits(2).mentions("must print one line");
}
