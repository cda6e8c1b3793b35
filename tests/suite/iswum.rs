//! Iswum and DE at the command line.

use crate::sandbox::{Ran, Sandbox};

fn on(file: &str, program: &str, command: &str) -> Ran {
    Sandbox::with(file, program).educt(&format!("{command} {file}"))
}

#[test]
fn a_campaign_agrees_and_fires_every_rule_of_the_paper() {
    let with = "denotational,flo,fun0,eduction,rewrite,lifted";
    let fuzz = format!("fuzz --lang iswum --seed 1 --count 600 --with {with} --json");
    let report = Sandbox::default().educt(&fuzz).exits(0).json();
    assert!(report["agreed"].as_u64().unwrap() >= 570, "{report}");
    for (family, rules) in report["rules"].as_object().unwrap() {
        assert!(rules.as_object().unwrap().values().all(|count| count != 0), "{family}: {rules}");
    }
    let sizes = report["languages"]["iswum"]["sizes"].as_object().unwrap();
    let large = sizes.iter().filter(|(size, _)| size.parse::<u64>().unwrap() >= 100);
    assert!(large.map(|(_, count)| count.as_u64().unwrap()).sum::<u64>() > 300);
}

#[test]
fn each_printed_translation_parses_and_means_the_same() {
    let sandbox = Sandbox::default();
    sandbox.educt("generate --lang iswum --seed 2 --count 12 --out made").exits(0);
    for name in sandbox.list("made") {
        let expect = sandbox.read(&format!("made/{name}")).lines().next().unwrap().to_owned();
        for target in ["de", "fl"] {
            let text =
                sandbox.educt(&format!("translate made/{name} --to {target}")).exits(0).stdout;
            sandbox.write(&format!("translated/{name}.{target}"), format!("{expect}\n{text}"));
        }
    }
    sandbox.educt("check translated --with denotational").exits(0).mentions("24 agreed");
}

#[test]
fn generated_programs_keep_to_the_paper_if_asked() {
    let sandbox = Sandbox::default();
    let generate = "generate --lang iswum --seed 3 --count 40 --out made";
    sandbox.educt(&format!("{generate} --without loose-clauses,reused-names")).exits(0);
    sandbox.educt("check made --strict --with denotational").exits(0).mentions("40 agreed");
}

#[test]
fn an_input_stays_free_and_keeps_its_name() {
    let program = "F(N) where F(X) = G(X) + N where G(N) = N; end; end";
    let translation = on("p.iswum", program, "translate").exits(0).stdout;
    assert!(
        translation.contains("gamma N;") && translation.contains("X = act(N);"),
        "{translation}"
    );
    on("p.de", &translation, "run --input N=4").exits(0).prints("8");
    on("p.iswum", program, "run").exits(2).mentions("`N` is not defined");
}

#[test]
fn what_is_not_iswum_is_refused_with_its_cause() {
    for (program, cause) in [
        ("F(G) where F(X) = X; G(Y) = Y; end", "Iswum is first-order"),
        ("F(1) where F(X) = X(1); end", "`X` is called, but it is not a function"),
        ("F(1, 2) where F(X) = X; end", "`F` takes 1 argument, but it is given 2"),
        ("A where A = 1; A = 2; end", "`A` is defined twice"),
        ("F(1, 2) where F(X, X) = X; end", "two formals named `X`"),
        ("G(1) where F(X) = 1 where G(Y) = Y; end; end", "the function `G` is not defined"),
    ] {
        on("p.iswum", program, "run").exits(2).mentions(cause);
    }
    let operand = "1 + (A where A = 2; end)";
    on("p.iswum", operand, "run").exits(0).prints("3");
    on("p.iswum", operand, "run --strict").exits(2).mentions("a where-clause is an operand");
}

#[test]
fn what_is_not_de_is_refused_with_its_cause() {
    for (program, cause) in [
        ("result = 1; F(X) = X;", "DE's variables are nullary"),
        ("result = F(1); F = 2;", "DE's variables are nullary"),
        ("result = 1; result = 2;", "defined twice"),
        ("X = 1;", "does not define `result`"),
    ] {
        on("p.de", program, "run").exits(2).mentions(cause);
    }
}

#[test]
fn fun0_is_refused_for_each_kind_of_nullary_global() {
    for (program, global) in [
        ("F(1) where F(X) = A; A = 2; end", "A"),
        ("F(1) where F(X) = H(2) where H(C) = X; end; end", "X"),
        ("F(1) where F(X) = Y where Y = N; end; end", "N"),
    ] {
        on("p.iswum", program, "translate --fun0").exits(2).mentions(&format!("global `{global}`"));
    }
}

#[test]
fn deep_recursion_with_a_global_takes_linear_fuel() {
    let program = "F(20000) where A = 2; F(N) = if N == 0 then 0 else A + F(N - 1); end";
    for evaluator in ["denotational", "flo", "eduction"] {
        on("p.iswum", program, &format!("run --fuel 1M --with {evaluator}"))
            .exits(0)
            .prints("40000");
    }
}

#[test]
fn functions_nest_thousands_deep() {
    const DEPTH: usize = 3000;
    let opening: String =
        (0..DEPTH).map(|i| format!("F{i}({}) where F{i}(X{i}) = ", i + 7)).collect();
    let program = format!("{opening} X0 {}", "; end".repeat(DEPTH));
    for evaluator in ["denotational", "flo", "eduction", "rewrite", "lifted", "engine"] {
        on("p.iswum", &program, &format!("run --with {evaluator}")).exits(0).prints("7");
    }
}

#[test]
fn a_translation_that_would_be_huge_is_refused() {
    let (opening, uses) = ("F(1) where F(X) = ".repeat(200), "N, ".repeat(1000));
    let program = format!("{opening} [{uses} N] {}", "; end".repeat(200));
    on("p.iswum", &program, "translate --max-nesting 1000").exits(2).mentions("number of scopes");
}

#[test]
fn an_evaluator_that_does_not_apply_says_why() {
    on("p.de", "result = call_0 gamma 3", "run --with fun0").exits(2).mentions("no `gamma`");
    let global = "F(1) where F(X) = hd([X]) + A; A = 1; end";
    on("p.iswum", global, "run --with fun0").exits(2).mentions("nullary global `A`");
    on("p.iswum", global, "run --with closure").exits(2).mentions("without lists");
}
