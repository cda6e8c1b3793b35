//! What educt says of the papers and of itself goes no further than its evidence.

use crate::sandbox::{Sandbox, root};

fn rewriting(file: &str, program: &str, flags: &str) -> crate::sandbox::Ran {
    Sandbox::with(file, program).educt(&format!("run {file} --with rewrite {flags}"))
}

#[test]
fn rewriting_moves_one_call_at_a_time() {
    rewriting("p.de", "result = call_0 call_1 (1 + 2)", "--trace")
        .exits(0)
        .mentions("= call_0 (call_1 1 + call_1 2)  (Rule 0)")
        .mentions("= call_0 call_1 1 + call_0 call_1 2  (Rule 0)")
        .mentions("= 1 + 2  (Derived above)");
}

#[test]
fn rewriting_keeps_no_warehouse() {
    let sandbox = Sandbox::with("p.de", "result = X + (1 + X); X = 20 + 1");
    let trace = sandbox.shell("educt run p.de --with rewrite --trace 2>&1").stdout;
    assert_eq!(trace.matches("= 20 + 1  (Substitution)").count(), 2, "{trace}");
}

#[test]
fn rewriting_sees_a_term_that_needs_itself() {
    let program =
        "F(1) where F(X) = A where A = X + B; B = C; C = if X > 0 then A else 0; end; end";
    rewriting("p.iswum", program, "--fuel 1000").prints("undefined").mentions("needs itself");
}

#[test]
fn slow_rewriting_is_no_hang() {
    let program = "F(40, 1) where F(N, X) = if N == 0 then X else F(N - 1, X + (0 + X)); end";
    rewriting("p.iswum", program, "--fuel 100000").prints("unknown");
    let check = "check p.iswum --fuel 100000 --with denotational,eduction,rewrite --json";
    assert_eq!(Sandbox::with("p.iswum", program).educt(check).json()["disagreed"], 0);
}

#[test]
fn a_gap_is_not_called_an_error() {
    let sandbox = Sandbox::default();
    let gaps = "laws 1983-rule-0-as-printed 1983-rule-2-as-printed";
    let text = sandbox.educt(gaps).exits(0).mentions("0 are errors in a paper, 2 are gaps").stdout;
    assert!(!text.contains("erratum"), "{text}");
    let report = sandbox.educt(&format!("{gaps} 1983-formals-as-printed --json")).exits(0).json();
    let laws = report["laws"].as_array().unwrap();
    assert!(laws.iter().all(|law| law["status"] == "fails-as-printed"), "{report}");
    let errata: Vec<_> = laws.iter().map(|law| law["erratum"].as_str()).collect();
    assert_eq!(errata, ["gap", "gap", "error"].map(Some));
}

#[test]
fn a_result_that_a_paper_only_implies_is_counted_apart() {
    let sandbox = Sandbox::default();
    let summary = "2 of 2 results that the papers print, and 1 of 1 that they only imply";
    sandbox.educt("paper ffac").exits(0).mentions(summary);
    let report = sandbox.educt("paper ffac --json").exits(0).json();
    let claims = report["examples"][0]["claims"].as_array().unwrap();
    let bases: Vec<_> = claims.iter().map(|claim| claim["basis"].as_str()).collect();
    assert_eq!(bases, ["printed", "printed", "implied"].map(Some));
}

#[test]
fn each_error_in_the_errata_has_a_counterexample_that_is_run() {
    let errata = std::fs::read_to_string(root().join("docs/errata.md")).unwrap();
    let sections = errata.split("\n### ").filter(|section| section.starts_with("Errors"));
    let errors: Vec<_> = sections.flat_map(|section| section.split("\n#### ").skip(1)).collect();
    assert!(!errors.is_empty());
    for error in errors {
        assert!(error.contains("```console"), "{error}");
    }
}
