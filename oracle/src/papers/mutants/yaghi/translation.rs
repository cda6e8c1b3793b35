//! Faults in the translations into DE.

use super::{CALL_THREE_OUT, OUTER_FORMAL, RECURSIVE_CALL, mutant, tree};
use crate::papers::mutants::Mutant;
use crate::{Answer, Program};
use educt_semantics::budget::Meter;
use educt_semantics::iswum::Expr;
use educt_transform::educe::eduction::{BListStore, educe};
use educt_transform::translate::yaghi::{Kind, Reference, compile, to_flo};

pub(super) fn mutants() -> Vec<Mutant> {
    vec![
        mutant(
            "flo/formals-as-printed",
            "a formal of an enclosing function gets no gamma, as §7.1 prints it",
            OUTER_FORMAL,
            |p, meter| with_hops(p, meter, |r| capped(r, r.kind == Kind::Formal, 0)),
        ),
        mutant(
            "flo/two-gammas-at-most",
            "a name three levels out gets only the two gammas of the paper's example",
            "E(5) + E(6) where E(W) = F(1) where F(X) = G(2) where G(Y) = H(3) where H(Z) = W; end; end; end; end",
            |p, meter| with_hops(p, meter, |r| capped(r, r.kind != Kind::Function, 2)),
        ),
        mutant(
            "flo/ggcall-at-most",
            "only call, gcall and ggcall are written, so a call three levels out gets a wrong link",
            CALL_THREE_OUT,
            |p, meter| with_hops(p, meter, |r| capped(r, r.kind == Kind::Function, 2)),
        ),
        mutant(
            "flo/short-display",
            "only four enclosing levels are kept, so a formal five levels out is looked for too near",
            "A(7) + A(8) where A(U) = B(1) where B(V) = C(1) where C(W) = D(1) where D(X) = E(1) where
             E(Y) = F(1) where F(Z) = U; end; end; end; end; end; end",
            |p, meter| with_hops(p, meter, |r| capped(r, r.kind == Kind::Formal, 4)),
        ),
        mutant(
            "flo/no-complexp",
            "a function with no where-clause opens no level for its nullary globals",
            "F(3) + F(4) where F(X) = H(1) where H(C) = Y; Y = X; end; end",
            |p, meter| {
                with_hops(p, meter, |r| {
                    let simple =
                        r.within.is_some_and(|d| !d.formals.is_empty() && !has_clause(&d.body));
                    r.distance().saturating_sub((simple && r.kind == Kind::Nullary).into())
                })
            },
        ),
        mutant(
            "flo/nullary-opens-level",
            "a where-clause on a nullary definition counts as a level, though nothing calls it",
            "F(3) where F(X) = Y where Y = X + Z where Z = 1; end; end; end",
            |p, meter| {
                with_hops(p, meter, |r| {
                    let nullary =
                        r.within.is_some_and(|d| d.formals.is_empty() && has_clause(&d.body));
                    r.distance() + u32::from(nullary && r.kind == Kind::Formal)
                })
            },
        ),
        mutant(
            "flo/local-self-call",
            "a function's call of itself is a call, where it should be a gcall",
            RECURSIVE_CALL,
            |p, meter| {
                with_hops(p, meter, |r| capped(r, r.within.is_some_and(|d| d.f == r.var), 0))
            },
        ),
        mutant(
            "flo/actual-at-callee",
            "an actual is compiled at the level that defines the function, not at that of the call",
            "E(5) + E(6) where E(W) = F(1) where F(X) = G(W); G(Y) = Y; end; end",
            |p, meter| with_hops(p, meter, |r| r.callee.unwrap_or(r.used).saturating_sub(r.bound)),
        ),
        mutant(
            "flo/no-renaming",
            "variables with one name share the first one's equation",
            "F(3) + A where A = 4; F(X) = A where A = X; end; end",
            |p, meter| {
                let mut target = to_flo(tree(p)?).target;
                let names = &target.names;
                let first = |v| names.vars().skip(1).find(|&w| names[w] == names[v]).unwrap_or(v);
                for v in names.vars().skip(1).filter(|&v| first(v) != v) {
                    target.bodies[v.index()] = Some(educt_semantics::flo::Expr::Var(first(v)));
                }
                Ok(educe::<BListStore>(&target, meter))
            },
        ),
        mutant(
            "fun0/outer-formals-allowed",
            "FUN0 is chosen unless a function uses an outer definition; outer formals are overlooked",
            OUTER_FORMAL,
            |p, meter| {
                let mut has_global = false;
                compile(tree(p)?, |r| {
                    has_global |= r.kind == Kind::Nullary && r.distance() > 0;
                    0
                });
                with_hops(p, meter, |r| capped(r, !has_global, 0))
            },
        ),
    ]
}

fn with_hops(program: &Program, meter: &Meter, hops: impl Fn(Reference<'_>) -> u32) -> Answer {
    Ok(educe::<BListStore>(&compile(tree(program)?, hops).target, meter))
}

fn capped(reference: Reference<'_>, affected: bool, most: u32) -> u32 {
    if affected { reference.distance().min(most) } else { reference.distance() }
}

fn has_clause(body: &Expr) -> bool {
    matches!(body, Expr::Where(..))
}
