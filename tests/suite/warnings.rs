//! What is accepted with a warning, and refused with `--strict`.

use crate::sandbox::Sandbox;

const FUNCTIONS: &str = "\nap(f, x) = f(x)\ninc(y) = y + 1";

#[test]
fn a_function_called_with_no_argument_is_warned_of() {
    for (name, start) in [
        ("p.fl", "result = ap(inc(), 1)"),
        ("p.fl", "result = via(inc); via(g) = ap(g( ), 1)"),
        ("p.il", "result = ap(call_0^1(inc()), 1)"),
        ("p.il", "result = ap(call_0^1(inc)(), 1)"),
        ("p.il", "result = call_0^1(inc())(1)"),
    ] {
        let sandbox = Sandbox::with(name, format!("{start}{FUNCTIONS}"));
        for command in ["run", "check", "translate"] {
            let ran = sandbox.educt(&format!("{command} {name}")).exits(0).mentions(":1:");
            assert_eq!(ran.stderr.matches("gives it no argument").count(), 1, "{start}");
            sandbox.educt(&format!("{command} {name} --strict")).exits(2).mentions("no argument");
        }
    }
}

#[test]
fn a_nullary_variable_may_have_parentheses() {
    let program = format!("result = ap(inc, one()) + g(1); one() = 1; g(z) = z(){FUNCTIONS}");
    let ran = Sandbox::with("p.fl", program).educt("run p.fl --strict").exits(0).prints("3");
    assert_eq!(ran.stderr, "");
    let shadowed = format!("result = g(1); g(inc) = inc(){FUNCTIONS}");
    assert_eq!(Sandbox::with("p.fl", shadowed).educt("run p.fl").exits(0).stderr, "");
}

#[test]
fn iswum_refuses_a_function_called_with_no_argument() {
    Sandbox::with("p.iswum", "F(G()) where F(x) = x; G(y) = y; end").educt("run p.iswum").exits(2);
}
