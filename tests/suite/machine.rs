//! The Cid machine, the embedding and the Prolog export, as the command offers them.

use crate::sandbox::{Sandbox, root};

const APPLY: &str = "result = apply(inc, 8, spin(0))
                     apply(f, x, unused) = f(x)
                     inc(y) = y + 1
                     spin(n) = spin(n + 1)";

#[test]
fn an_embedded_program_is_a_file_that_every_cid_evaluator_runs() {
    let sandbox = Sandbox::with("apply.fl", APPLY);
    sandbox.write("nested.iswum", "F(10) + F(20) where F(X) = H(1) where H(C) = C + X; end; end");
    for (file, value) in [("apply.fl", "9"), ("nested.iswum", "32")] {
        sandbox.shell(&format!("educt translate {file} --to cid --steps > out.cid")).exits(0);
        for evaluator in ["operational", "closure", "engine"] {
            sandbox.educt(&format!("run out.cid --with {evaluator}")).exits(0).prints(value);
        }
    }
}

#[test]
fn a_list_is_refused_at_its_place() {
    let sandbox = Sandbox::with("list.fl", "result = 1 +\n  hd([2])");
    for target in ["cid", "prolog"] {
        let ran = sandbox.educt(&format!("translate list.fl --to {target}"));
        ran.exits(2).mentions("without lists").mentions("list.fl:2:3");
    }
}

#[test]
fn an_embedding_of_quadratic_size_is_refused() {
    let (open, close) =
        ("if z == 1 then 0 else k(z < 1, z + 1) + (".repeat(1500), ")".repeat(1500));
    let source = format!("result = f(0); f(z) = {open}1{close}; k(b, x) = if b then x else 0");
    let ran = Sandbox::with("deep.fl", source).educt("translate deep.fl --to cid");
    ran.exits(2).mentions("nested branches and loops");
}

#[test]
fn both_cid_semantics_are_definite_on_embedded_programs() {
    let campaign =
        "fuzz --lang fl --with denotational,operational,closure --count 100 --seed 1 --json";
    let report = Sandbox::default().educt(campaign).exits(0).json();
    for semantics in ["operational", "closure"] {
        let count = |what: &str| report["evaluators"][semantics][what].as_u64().unwrap();
        assert!(
            count("programs") >= 50 && count("agreed") * 10 >= count("programs") * 9,
            "{report}"
        );
    }
}

#[test]
fn the_machine_names_both_sides_of_a_clash() {
    let sandbox = Sandbox::with("clash.cid", "{x = array(2);\n y = x;\n y = 3;\n in 0}");
    let ran = sandbox.educt("run clash.cid").exits(0).prints("error");
    ran.mentions("`3` clashes with an array of 2 elements")
        .mentions("1 | {x")
        .mentions("3 |  y = 3");
}

#[test]
fn a_write_that_clashes_or_is_stuck_is_shown() {
    for evaluator in ["engine", "operational"] {
        let run = |program: &str| {
            Sandbox::with("p.cid", program).educt(&format!("run p.cid --with {evaluator}")).exits(0)
        };
        run("{A = array(2);\nfor i from 1 to 3 do\nA[1] = i od;\nin A}")
            .prints("error")
            .mentions("3 | A[1] = i");
        run("{A = array(2); for i from 1 to n do A[i] = i od; in A[1]}").mentions("waits for `n`");
        run("{A = array(2);\nA[3] = 5;\nin A[1]}").prints("undefined").mentions("2 | A[3] = 5");
    }
}

#[test]
fn no_text_of_a_program_becomes_prolog() {
    let source = std::fs::read(root().join("tests/corpus/cid/text-stays-text.cid")).unwrap();
    let ran = Sandbox::with("text.cid", source).educt("translate text.cid --to prolog").exits(0);
    assert!(ran.stdout.is_ascii() && !ran.stdout.contains("halt(7)"), "{}", ran.stdout);
    ran.mentions(r#""\x22\\x29\\x2e\ \x3a\\x2d\ halt\x28\7\x29\\x2e\ \x25\ ""#);
}
