//! The optimiser and the engine, from the command line.

use crate::sandbox::Sandbox;

const SUM: &str = "\
result = sum(square, N, 1 div 0)
sum(h, n, unused) = if n == 0 then 0 else h(n) + sum(h, n - 1, unused)
square(x) = x * x";

const NESTED: &str =
    "F(N) where F(X) = H(X) where H(C) = if C < 1 then X * A else H(C - 1); end; A = N + 1; end";

#[test]
fn what_each_pass_prints_reads_back_with_the_same_value() {
    let passes = "fold cancel dimensions prune specialise shortcut inline propagate usage sink cancel,prune,inline";
    let options = passes.split(' ').map(|pass| format!("--pass {pass}"));
    for options in options.chain(["-O", "-O --steps --dimensions"].map(String::from)) {
        for (source, text, target, value) in
            [("a.fl", SUM, "b.nvil", "30"), ("a.iswum", NESTED, "b.de", "20")]
        {
            let sandbox = Sandbox::with(source, text);
            let printed = sandbox.educt(&format!("translate {source} {options}")).exits(0).stdout;
            sandbox
                .write(target, printed)
                .educt(&format!("run {target} --input N=4 --with denotational"))
                .prints(value);
        }
    }
}

#[test]
fn steps_name_the_passes_that_changed_something() {
    let shown = Sandbox::with("a.fl", SUM)
        .educt("translate a.fl -O --steps")
        .mentions("// After the pass specialise");
    assert!(!shown.stdout.contains("After the pass shortcut"), "{}", shown.stdout);
}

#[test]
fn the_optimiser_refuses_other_targets_and_unknown_passes() {
    let sandbox = Sandbox::with("a.fl", SUM);
    sandbox
        .educt("translate a.fl -O --to cid --input N=1")
        .exits(2)
        .mentions("works on NVIL and DE");
    sandbox.educt("translate a.fl --pass inlin").exits(2).mentions("inline");
}

#[test]
fn the_engine_points_at_the_operator_as_written() {
    let sandbox = Sandbox::with("a.fl", "result = f(3)\nf(n) = if n <= true then 0 else f(n - 1)");
    sandbox
        .educt("run a.fl")
        .exits(0)
        .prints("undefined")
        .mentions("`<=` needs numbers")
        .mentions("a.fl:2:11");
}

#[test]
fn an_endless_loop_runs_out_of_fuel() {
    Sandbox::with("a.fl", "result = f(0)\nf(x) = f(x)")
        .educt("run a.fl --fuel 100000")
        .exits(3)
        .prints("unknown");
}

#[test]
fn a_short_campaign_fires_every_rewrite() {
    for language in ["fl", "iswum"] {
        let arguments = format!(
            "fuzz --lang {language} --without large --with denotational,passes --seed 1 --count 1500"
        );
        let summary = Sandbox::default().educt(&arguments).exits(0).mentions(" fired").stdout;
        assert!(!summary.contains("[optimiser"), "{summary}");
    }
}
