//! Faults in the rewrite rules and in the store of b-lists.

use super::{CALL_THREE_OUT, RECURSIVE_CALL, mutant};
use crate::evaluate::builtin::yaghi::equations;
use crate::papers::mutants::Mutant;
use crate::{Answer, Program};
use educt_semantics::budget::Meter;
use educt_semantics::flo::{self, Operator};
use educt_semantics::il::Label;
use educt_semantics::outcome::Bottom;
use educt_transform::educe::eduction::{BListStore, Store, educe};
use educt_transform::educe::rewrite::{Rules, rewrite_with};
use rustc_hash::FxHashMap;
use std::marker::PhantomData;

pub(super) fn mutants() -> Vec<Mutant> {
    vec![
        mutant(
            "rewrite/rule-3-for-all",
            "every call cancels a gamma outright, as only `call` does",
            RECURSIVE_CALL,
            |p, meter| rewriting(p, meter, &MostGammas(0)),
        ),
        mutant(
            "rewrite/rule-4-stops",
            "Rule 4 leaves two gammas at most, whatever the number of `g`s",
            CALL_THREE_OUT,
            |p, meter| rewriting(p, meter, &MostGammas(2)),
        ),
        mutant(
            "rewrite/rule-2-as-printed",
            "only call and gcall select an actual, as §6.3 prints it",
            CALL_THREE_OUT,
            |p, meter| rewriting(p, meter, &NoLongerRule2),
        ),
        mutant(
            "dem/act-goes-to-stl",
            "an actual is demanded at the static tail, not at the caller",
            "F(3) where F(X) = G(X); G(Y) = Y; end",
            educing::<ActGoesToStl>,
        ),
        mutant(
            "dem/gamma-goes-to-dtl",
            "gamma goes to the caller, which is dynamic binding",
            RECURSIVE_CALL,
            educing::<GammaGoesToDtl>,
        ),
        mutant(
            "dem/key-without-stl",
            "b-lists are hash-consed by head and dynamic tail, like plain lists",
            "E(5) + E(6) where E(W) = F(1) where K(V) = W; F(X) = H(2) + K(3) where H(Z) = X; end; end; end",
            educing::<KeyWithoutStl>,
        ),
        mutant(
            "dem/key-without-dtl",
            "b-lists are hash-consed by head and static tail, so a call site has one world",
            "F(1) + F(2) where F(X) = G(X); G(Y) = Y; end",
            educing::<KeyWithoutDtl>,
        ),
    ]
}

/// Sound rewriting can be exponentially slow, so a hang would not show the fault. With a meter of
/// its own it is never said to hang, and only a wrong outcome counts.
fn rewriting(program: &Program, meter: &Meter, rules: &impl Rules) -> Answer {
    Ok(rewrite_with(equations(program, meter)?, rules, &Meter::new(*meter.budget())))
}

struct MostGammas(u32);

impl Rules for MostGammas {
    fn gammas(&self, r: u32) -> u32 {
        r.min(self.0)
    }
}

struct NoLongerRule2;

impl Rules for NoLongerRule2 {
    fn actual<'e, E>(&self, r: u32, i: Label, x: &'e [E]) -> Option<&'e E> {
        x.get(i as usize).filter(|_| r <= 1)
    }
}

fn educing<F: Fault>(program: &Program, meter: &Meter) -> Answer {
    Ok(educe::<Faulty<F>>(equations(program, meter)?, meter))
}

type Tag = <BListStore as Store>::Tag;

/// The true store, and the first b-list that was made under each faulty key.
struct Lists {
    store: BListStore,
    first: FxHashMap<(Label, Tag), Tag>,
}

impl Lists {
    /// The tail of `alpha` that `operator` leads to.
    fn tail(&mut self, operator: Operator, mut alpha: Tag, meter: &Meter) -> Result<Tag, Bottom> {
        let any_label = [(); Label::MAX as usize];
        self.store.forward(operator, &any_label, &mut alpha, meter).map(|_| alpha)
    }
}

trait Fault {
    /// The tag that `operator` passes on from `alpha`, where it should be `beta`.
    fn tag(
        lists: &mut Lists,
        operator: Operator,
        tags: [Tag; 2],
        meter: &Meter,
    ) -> Result<Tag, Bottom>;
}

struct ActGoesToStl;
struct GammaGoesToDtl;
struct KeyWithoutStl;
struct KeyWithoutDtl;

impl Fault for ActGoesToStl {
    fn tag(
        lists: &mut Lists,
        operator: Operator,
        [alpha, beta]: [Tag; 2],
        meter: &Meter,
    ) -> Result<Tag, Bottom> {
        if operator == Operator::Act { lists.tail(Operator::Gamma, alpha, meter) } else { Ok(beta) }
    }
}

impl Fault for GammaGoesToDtl {
    fn tag(
        lists: &mut Lists,
        operator: Operator,
        [alpha, beta]: [Tag; 2],
        meter: &Meter,
    ) -> Result<Tag, Bottom> {
        if operator == Operator::Gamma { lists.tail(Operator::Act, alpha, meter) } else { Ok(beta) }
    }
}

impl Fault for KeyWithoutStl {
    fn tag(
        lists: &mut Lists,
        operator: Operator,
        [alpha, beta]: [Tag; 2],
        _: &Meter,
    ) -> Result<Tag, Bottom> {
        let Operator::Call { label, .. } = operator else { return Ok(beta) };
        Ok(*lists.first.entry((label, alpha)).or_insert(beta))
    }
}

impl Fault for KeyWithoutDtl {
    fn tag(
        lists: &mut Lists,
        operator: Operator,
        [_, beta]: [Tag; 2],
        meter: &Meter,
    ) -> Result<Tag, Bottom> {
        let Operator::Call { label, g: 1.. } = operator else { return Ok(beta) };
        let stl = lists.tail(Operator::Gamma, beta, meter)?;
        Ok(*lists.first.entry((label, stl)).or_insert(beta))
    }
}

struct Faulty<F>(Lists, PhantomData<F>);

impl<F: Fault> Store for Faulty<F> {
    type Operator = Operator;
    type Tag = Tag;
    const EVALUATOR: &'static str = BListStore::EVALUATOR;

    fn new(program: &flo::Program) -> (Self, Tag) {
        let (store, origin) = BListStore::new(program);
        (Self(Lists { store, first: FxHashMap::default() }, PhantomData), origin)
    }

    fn forward<'e, E>(
        &mut self,
        operator: Operator,
        operands: &'e [E],
        tag: &mut Tag,
        meter: &Meter,
    ) -> Result<&'e E, Bottom> {
        let alpha = *tag;
        let operand = self.0.store.forward(operator, operands, tag, meter)?;
        *tag = F::tag(&mut self.0, operator, [alpha, *tag], meter)?;
        Ok(operand)
    }

    fn show(&self, tag: &Tag) -> String {
        self.0.store.show(tag)
    }

    fn size(&self) -> usize {
        self.0.store.size()
    }
}
