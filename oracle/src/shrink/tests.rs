use super::{Effort, shrink};
use crate::{Budget, Language, Meter, Outcome, Profile, Program};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

fn parse(text: &str, language: Language) -> Program {
    Program::parse(text, language).unwrap_or_else(|error| panic!("{error}"))
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

fn outcome(program: &Program) -> Outcome {
    program.meaning(&Meter::new(Budget::default().with_fuel(1_000_000)))
}

fn gives(program: &Program, text: &str) -> bool {
    outcome(program).to_string() == text
}

fn most(program: &Program, measure: impl Fn(&Term) -> usize) -> usize {
    program.syntax().subterms().map(measure).max().unwrap_or(0)
}

fn count(program: &Program, is: impl Fn(&Form) -> bool) -> usize {
    program.syntax().subterms().filter(|term| is(&term.form)).count()
}

fn arity(term: &Term) -> usize {
    term.as_definition().map_or(0, |(head, _)| head.formals.len())
}

fn elements(term: &Term) -> usize {
    if term.form == Form::Op(Op::List) { term.operands.len() } else { 0 }
}

/// A subject that reads one piece of text as another.
fn misreads(from: &'static str, to: &'static str) -> impl Fn(&Program) -> bool + Sync {
    move |program| {
        let misread = Program::parse(&program.to_string().replace(from, to), program.language());
        misread.is_ok_and(|misread| outcome(&misread).contradicts(&outcome(program)))
    }
}

/// The shrunk program, which must come within so many nodes and runs.
#[track_caller]
fn shrunk(
    program: &Program,
    (nodes, runs): (usize, usize),
    fails: impl Fn(&Program) -> bool + Sync,
) -> Program {
    assert!(fails(program));
    let spent = AtomicUsize::new(0);
    let small = shrink(program, &Profile::default(), &Effort::UNHURRIED, |candidate| {
        spent.fetch_add(1, Relaxed);
        fails(candidate)
    });
    let spent = spent.into_inner();
    println!("{} nodes to {} in {spent} runs", program.size(), small.size());
    assert!(fails(&small) && small.size() <= nodes && spent <= runs, "{spent} runs: {small}");
    small
}

/// Two functions of 200 formals, both passed to a third.
fn wide() -> Program {
    let list = |stem: &'static str, separator| joined(200, separator, |i| format!("{stem}{i}"));
    let text = format!(
        "result = app(f) * app(g); app(h) = h({}); f({}) = {}; g({}) = {}",
        list("1", ", "),
        list("x", ", "),
        list("x", " + "),
        list("y", ", "),
        list("y", " - ")
    );
    parse(&text, Language::Fl)
}

/// 300 functions that each call the next, with one `<=` that matters in the middle.
fn needle(language: Language) -> Program {
    let def = if language == Language::Cid { "def " } else { "" };
    let functions = joined(300, "", |i| match i {
        170 => format!("{def}f170(x) = f171(x) + (if x <= 170 then 5 else 7);\n"),
        299 => format!("{def}f299(x) = x;\n"),
        _ => format!("{def}f{i}(x) = f{}(x + 1) + {i} * x;\n", i + 1),
    });
    let text = match language {
        Language::Fl => format!("result = f0(0); {functions}"),
        Language::Iswum => format!("f0(0) where {functions} end"),
        _ => format!("{functions} f0(0)"),
    };
    parse(&text, language)
}

#[test]
fn one_operator_is_found_among_thousands_in_every_language() {
    let [fl, iswum, cid] = [Language::Fl, Language::Iswum, Language::Cid].map(needle);
    let nvil = Program::closed(fl.nvil().unwrap().to_term(), Language::Nvil).unwrap();
    let de = Program::closed(iswum.de().unwrap().to_term(), Language::De).unwrap();
    for program in [fl, iswum, cid, nvil, de] {
        let small = shrunk(&program, (4, 100), misreads("<=", "<"));
        assert!(small.to_string().contains("0 <= 0"), "{small}");
    }
}

#[test]
fn formals_fall_to_the_threshold_across_functions_of_one_type() {
    for least in [7, 129] {
        let is_passed = |p: &Program| p.il().is_some_and(|il| il.order() == 2);
        let fails = |p: &Program| is_passed(p) && most(p, arity) >= least;
        assert_eq!(most(&shrunk(&wide(), (least + 10, 250), fails), arity), least);
    }
}

#[test]
fn a_counter_falls_to_the_threshold() {
    let text = "result = 3 * f(30000, 5) + 1; f(n, k) = if n == 0 then k else 2 + f(n - 1, k)";
    let calls = |program: &Program| {
        let meter = Meter::new(Budget::default().with_fuel(1_000_000));
        program.meaning(&meter).is_definite() && meter.steps() > 5000
    };
    let small = shrunk(&parse(text, Language::Fl), (14, 150), calls);
    let counter = most(&small, |term| match &term.form {
        Form::Const(value) => value.as_i64().unwrap_or(0) as usize,
        _ => 0,
    });
    let less = small.to_string().replace(&counter.to_string(), &(counter - 1).to_string());
    assert!(!calls(&parse(&less, Language::Fl)), "{small}");
}

#[test]
fn equal_literals_shrink_together() {
    let size = |term: &Term| match &term.form {
        Form::Const(Value::Str(text)) => text.len(),
        Form::Const(Value::Number(n)) => n.bits() as usize,
        _ => elements(term),
    };
    let list = format!("[{}]", joined(2000, ", ", |i| (i * 7).to_string()));
    let digits = joined(1000, "", |i| (i + 1).to_string());
    for (literal, nodes) in [(list, 134), (format!("'{digits}'"), 4), (digits, 4)] {
        let program = parse(&format!("result = {literal} == {literal}"), Language::Fl);
        let small = shrunk(&program, (nodes, 200), |p| {
            gives(p, "true") && most(p, size) >= 65 && {
                p.syntax().subterms().filter(|&term| size(term) >= 65).count() == 2
            }
        });
        assert_eq!(most(&small, size), 65);
    }
}

#[test]
fn a_length_and_an_index_shrink_together() {
    let array = joined(1000, ", ", |i| if i == 699 { "true".into() } else { i.to_string() });
    let program = parse(&format!("{{a = [{array}]; in a[700]}}"), Language::Cid);
    let reads_far = |term: &Term| match (&term.form, term.operands.last().map(|i| &i.form)) {
        (Form::Select, Some(Form::Const(index))) => index.as_i64().unwrap_or(0) as usize,
        _ => 0,
    };
    let small = shrunk(&program, (37, 200), |p| gives(p, "true") && most(p, reads_far) >= 33);
    assert_eq!((most(&small, elements), most(&small, reads_far)), (33, 33));
}

#[test]
fn nests_statements_and_call_sites_fall_to_the_threshold() {
    let nest = (0..200).fold("1".to_owned(), |e, i| format!("a{i} + {i} where a{i} = {e}; end"));
    let clauses = |p: &Program| count(p, |form| *form == Form::Where);
    let small = shrunk(&parse(&nest, Language::Iswum), (55, 300), |p| clauses(p) >= 17);
    assert_eq!(clauses(&small), 17);

    let block = joined(400, "; ", |i| format!("x{} = x{i} + {i}", i + 1));
    let program = parse(&format!("{{x0 = 1; {block}; in x400}}"), Language::Cid);
    let equations = |p: &Program| count(p, |form| *form == Form::Equation);
    assert_eq!(equations(&shrunk(&program, (110, 300), |p| equations(p) >= 33)), 33);

    let sum = joined(300, " + ", |i| format!("f({i})"));
    let fl = parse(&format!("result = {sum}; f(x) = x * x"), Language::Fl);
    let calls = |p: &Program| count(p, |form| matches!(form, Form::Call(_)));
    assert_eq!(calls(&shrunk(&fl, (200, 300), |p| calls(p) >= 65)), 65);

    let nvil = Program::closed(fl.nvil().unwrap().to_term(), Language::Nvil).unwrap();
    let arms = |p: &Program| most(p, |term| term.operands.len());
    assert_eq!(arms(&shrunk(&nvil, (24, 300), |p| arms(p) >= 9)), 9);
}

#[test]
fn the_result_does_not_depend_on_the_jobs() {
    // A fault with no pattern, so that any change in the order of candidates would show.
    let fails = |p: &Program| {
        let digest = p.to_string().bytes().fold(0, |h, b| crate::generate::mix(h ^ u64::from(b)));
        p.size() > 9 && digest % 3 > 0
    };
    for (index, &language) in (0..).zip(Language::OF_THE_PAPERS) {
        let generated = (index..).map(|i| Program::generate(language, &Profile::default(), 1, i));
        let program = generated.filter(|p| (40..400).contains(&p.size())).find(fails).unwrap();
        let with = |jobs| {
            shrink(&program, &Profile::default(), &Effort { jobs, ..Effort::UNHURRIED }, fails)
        };
        assert_eq!(with(1).to_string(), with(5).to_string());
    }
}

#[test]
fn jobs_run_side_by_side() {
    let (running, peak) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let effort = Effort { jobs: 3, stop: &|| peak.load(Relaxed) > 1 };
    shrink(&wide(), &Profile::default(), &effort, |_| {
        peak.fetch_max(running.fetch_add(1, Relaxed) + 1, Relaxed);
        std::thread::sleep(std::time::Duration::from_millis(100));
        running.fetch_sub(1, Relaxed);
        false
    });
    assert!((2..=3).contains(&peak.into_inner()));
}

#[test]
fn it_stops_when_told_with_the_best_so_far() {
    let (runs, program) = (AtomicUsize::new(0), wide());
    let effort = Effort { jobs: 1, stop: &|| runs.load(Relaxed) >= 8 };
    let small = shrink(&program, &Profile::default(), &effort, |p| {
        runs.fetch_add(1, Relaxed);
        most(p, arity) >= 7
    });
    assert!(runs.into_inner() == 8 && small.size() < program.size() && most(&small, arity) >= 7);
}

#[test]
fn operands_take_one_order() {
    for text in ["result = 7 * 0", "result = 0 * 7"] {
        let small = shrunk(&parse(text, Language::Fl), (4, 60), misreads("*", "+"));
        assert_eq!(small.to_string(), "result = 0 * 1\n");
    }
}

#[test]
fn a_fault_in_the_text_may_change_the_outcome() {
    let program = parse("result = if true then 1 else 2 + 'a'", Language::Fl);
    shrunk(&program, (4, 60), |p| p.to_string().contains("+ \""));
}
