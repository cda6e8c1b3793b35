//! Chains that rise to their limits, and still break the laws.

use super::*;
use crate::{Language, Program};
use educt_semantics::{fl, il, iswum};

/// Tries `test` on the τ of each language, with that language's ũₖ(f)(w)(d).
fn in_each_language(
    [fl, iswum]: [&str; 2],
    test: impl Fn(&Functional<'_>, &dyn Fn(Approximant, Var, &World, Arguments<'_, '_>) -> Element),
) {
    let program = Program::parse(fl, Language::Fl).unwrap();
    let (p, origin) = (program.fl().unwrap(), World::default());
    let q = &p.to_il();
    let tau = Functional::Il(q, &origin);
    test(&tau, &|wanted, f, _, d| fl::denotational::apply(p, f, d, wanted, &meter()));
    test(&tau, &|wanted, f, w, d| {
        il::synchronic::apply(q, &il::Expr::Var(f), w, d, wanted, &meter())
    });
    let program = Program::parse(iswum, Language::Iswum).unwrap();
    let p = program.iswum().unwrap();
    test(&Functional::Iswum(p), &|wanted, f, _, d| {
        iswum::denotational::apply(p, f, d, wanted, &meter())
    });
}

#[test]
fn a_chain_that_stops_early_has_no_fixpoint_for_its_limit() {
    let sources = [
        "result = f(2); f(n) = if n == 0 then 7 else f(n - 1)",
        "f(2) where f(n) = if n == 0 then 7 else f(n - 1); end",
    ];
    in_each_language(sources, |tau, u| {
        assert_eq!(is_fixpoint(tau, &|f, w, d, _| u(Limit, f, w, d)), HangFilter::Held);
        assert!(matches!(
            is_fixpoint(tau, &|f, w, d, _| u(Finite(2), f, w, d)),
            HangFilter::Broken(_)
        ));
    });
}

#[test]
fn a_guess_at_a_variable_that_needs_itself_is_a_fixpoint_but_not_the_least() {
    in_each_language(["result = x; x = x * x", "x where x = x * x; end"], |tau, u| {
        let guess = |wanted, f, w: &World, d: Arguments<'_, '_>| {
            u(wanted, f, w, d)
                .or_else(|bottom| if wanted == Finite(0) { Err(bottom) } else { Ok(1.into()) })
        };
        let chain = |wanted| tau.main(&|f, w, d| guess(wanted, f, w, d), &meter());
        let limit: Solution<'_> = &|f, w, d, _| guess(Limit, f, w, d);
        assert_eq!(
            [rises_from_bottom(chain), is_fixpoint(tau, limit)],
            [HangFilter::Held, HangFilter::Held]
        );
        assert!(matches!(is_least_fixpoint(tau, chain, limit), HangFilter::Broken(_)));
    });
}
