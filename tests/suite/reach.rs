//! A campaign grows to large programs, keeps within its bounds, and spares a correct subject.

use crate::sandbox::Sandbox;
use educt::{
    Answer, Campaign, Evaluator, Failure, Feature, Kind, Language, Meter, Outcome, Profile, Program,
};

fn arity(program: &Program) -> usize {
    let heads = program.syntax().subterms().filter_map(|term| term.as_definition());
    heads.map(|(head, _)| head.formals.len()).max().unwrap_or(0)
}

/// The reference, but for what the function makes of the program and the steps that it took.
struct Unless(fn(&Program, u64) -> Option<Answer>);

impl Evaluator for Unless {
    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        let outcome = program.meaning(meter);
        self.0(program, meter.steps()).unwrap_or(Ok(outcome))
    }
}

fn campaign(subject: Unless) -> Campaign {
    Campaign::new(Language::Fl).against(subject).seed(1).count(400).jobs(1).max_findings(1)
}

#[test]
fn a_fault_past_a_threshold_is_found_unless_a_bound_keeps_below_it() {
    let narrow = || Unless(|program, _| (arity(program) > 8).then(|| Ok(Outcome::undefined())));
    let report = campaign(narrow()).run();
    assert_eq!(report.findings[0].kind, Kind::WrongValue);
    assert!(report.findings[0].to_string().contains("`--max-arity 8`"), "{report}");
    for profile in [Profile::default().max_arity(8), Profile::default().without(Feature::Large)] {
        assert!(campaign(narrow()).profile(profile).count(200).run().passed());
    }
}

#[test]
fn running_out_of_time_or_stack_on_a_long_run_is_inconclusive() {
    let slow = Unless(|_, steps| (steps > 2500).then(|| Err(Failure::Hang("10 s".into()))));
    let shallow =
        Unless(|_, steps| (steps > 1000).then(|| Err(Failure::Crash("RecursionError".into()))));
    for subject in [slow, shallow] {
        let report = campaign(subject).count(250).run();
        assert!(report.passed() && report.overwhelmed > 0, "{report}");
        assert!(report.to_string().contains("--max-depth"), "{report}");
    }
    let broken = Unless(|_, _| Some(Err(Failure::Crash("RecursionError".into()))));
    assert_eq!(campaign(broken).run().findings[0].kind, Kind::Crash);
}

#[test]
fn a_recursive_evaluator_has_stack_enough() {
    fn descend(calls: u64) -> u64 {
        let frame = std::hint::black_box([calls; 256]);
        if calls == 0 { 0 } else { descend(calls - 1) + std::hint::black_box(&frame)[0] }
    }
    let deep = Unless(|_, _| (descend(30_000) == 0).then(|| Ok(Outcome::undefined())));
    let text = "result = f(30000); f(n) = if n == 0 then 0 else 1 + f(n - 1)";
    assert_eq!(campaign(deep).check(&Program::parse(text, Language::Fl).unwrap()), None);
}

#[test]
fn each_bound_admits_just_what_it_says() {
    let countdown = "f(n, m) = if n == 0 then m else f(n - 1, m)";
    for (language, text) in [
        (Language::Fl, format!("result = f(9, 1); {countdown}")),
        (Language::Iswum, format!("f(9, 1) where {countdown}; end")),
        (Language::Cid, format!("def {countdown}; f(9, 1)")),
    ] {
        let (program, all) = (Program::parse(&text, language).unwrap(), Profile::default());
        let nodes = program.size() as u32;
        assert!(all.max_depth(10).max_arity(2).max_nodes(nodes).admits(&program), "{text}");
        for profile in [all.max_depth(9), all.max_arity(1), all.max_nodes(nodes - 1)] {
            assert!(!profile.admits(&program), "{text} within {profile:?}");
        }
    }
}

#[test]
fn the_report_says_how_far_each_quantity_went_within_the_bounds() {
    let bounds = "--max-nodes 2000 --max-arity 12 --max-depth 100";
    let fuzz = format!("fuzz --lang fl --seed 1 --start 1000 --count 200 --jobs 1 {bounds}");
    let report = Sandbox::default()
        .educt(&format!("{fuzz} --with denotational,engine --json"))
        .exits(0)
        .json();
    let reach = &report["languages"]["fl"]["reach"];
    assert!((7..=12).contains(&reach["formals"].as_u64().unwrap()), "{reach}");
    assert!(reach["turns"].as_u64().is_none_or(|turns| turns <= 100), "{reach}");
    assert!(report["campaign"]["options"].as_str().unwrap().contains(bounds), "{report}");
}
