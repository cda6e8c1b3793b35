//! Whether a program lies within a profile. Generators aim for the profile; this is the guarantee,
//! and it keeps the shrinker inside too.

use super::{Feature, Profile};
use crate::Program;
use crate::program::generated_budget;
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::chain::Approximant;
use educt_semantics::diagnostic::Origin;
use educt_semantics::fl::{self, Expr};
use educt_semantics::language::Language;
use educt_semantics::names::{Name, Var};
use educt_semantics::observation::Observation;
use educt_semantics::op::Op;
use educt_semantics::outcome::{Bottom, Outcome};
use educt_semantics::syntax::{Form, Head, Term};
use educt_semantics::value::Value;
use educt_semantics::{cid, haskell, iswum};
use rustc_hash::{FxHashMap, FxHashSet};

impl Profile {
    /// Whether `program` uses only what the profile allows, in its text and when it runs.
    pub fn admits(&self, program: &Program) -> bool {
        self.with(Feature::Large) == Self::default()
            || self.admits_text(program) && self.admits_run(program) && self.admits_depth(program)
    }

    /// Why `program` is outside the profile, if it is.
    pub(crate) fn objection(&self, program: &Program) -> Option<String> {
        if self.admits(program) {
            return None;
        }
        let whole = Self::default();
        let lacking = self.lacking_names().into_iter();
        let lacking = lacking
            .filter_map(|name| Some((whole.without_named(&name)?, format!("has no `{name}`"))));
        let order = self.max_order.map(|m| (whole.max_order(m), format!("has no order above {m}")));
        let bits = self.int_bits.map(|n| (whole.int_bits(n), format!("has integers of {n} bits")));
        let bounds = [
            self.max_nodes.map(|n| (whole.max_nodes(n), format!("has at most {n} nodes"))),
            self.max_arity.map(|n| (whole.max_arity(n), format!("has at most {n} formals"))),
            self.max_depth
                .map(|n| (whole.max_depth(n), format!("has at most {n} calls in progress"))),
        ];
        let bounds = [order, bits].into_iter().chain(bounds).flatten();
        let failed = lacking.chain(bounds).find(|(part, _)| !part.admits(program));
        let which = failed.map(|(_, why)| format!(", which {why}")).unwrap_or_default();
        Some(format!("the program is outside the profile{which}"))
    }

    fn admits_text(&self, program: &Program) -> bool {
        let (term, language) = (program.syntax(), program.language());
        if language.has_haskell_syntax() {
            return self.admits_haskell_text(program);
        }
        let heads = || term.subterms().filter_map(|t| Some(t.as_definition()?.0));
        let functional = matches!(language, Language::Fl | Language::Iswum);
        let is_result = |head: &Head| language == Language::Fl && head.name.text == "result";
        let is_global = |head: &Head| head.formals.is_empty() && !is_result(head);
        let mut seen = FxHashSet::default();
        let mut names = heads().flat_map(|head| head.formals.iter().chain([&head.name]));
        let order = || {
            program.il().map_or(u32::from(heads().any(|h| !h.formals.is_empty())), |p| p.order())
        };
        term.subterms().all(|t| self.admits_form(&t.form, language) && !self.lacks_spelling(t))
            && (self.has(Feature::LooseClauses) || !term.subterms().any(has_loose_clause))
            && self.max_nodes.is_none_or(|most| program.size() <= most as usize)
            && self.max_arity.is_none_or(|most| heads().all(|h| h.formals.len() <= most as usize))
            && self.max_order.is_none_or(|most| order() <= most)
            && (self.has(Feature::Globals) || !functional || !heads().any(is_global))
            && (self.has(Feature::ReusedNames)
                || !functional
                || names.all(|x| seen.insert(&x.text)))
            && (self.has(Feature::Recursion)
                || !(functional || language == Language::Cid)
                || !is_recursive(term))
            && (self.has(Feature::MixedSorts)
                || program.fl().is_none_or(|p| fl::sorts::infer(p).is_some()))
    }

    fn admits_form(&self, form: &Form, language: Language) -> bool {
        match form {
            Form::Const(value) => self.admits_value(value),
            Form::Op(Op::List) if language == Language::Cid => true,
            Form::Op(Op::List | Op::Cons | Op::Hd | Op::Tl) => self.has(Feature::Lists),
            Form::Op(Op::Divide) => self.has(Feature::Rationals),
            Form::Op(Op::Div | Op::Mod) => self.has(Feature::Div),
            _ => true,
        }
    }

    pub(crate) fn admits_value(&self, value: &Value) -> bool {
        match value {
            // A negative literal is read as a minus and a magnitude, so that must fit too.
            Value::Number(n) => {
                (n.is_integer() || self.has(Feature::Rationals))
                    && self.int_bits.is_none_or(|bits| n.bits().max((-n).bits()) < bits.into())
            }
            Value::Str(_) => self.has(Feature::Strings),
            Value::List(_) => self.has(Feature::Lists),
            _ => true,
        }
    }

    fn admits_run(&self, program: &Program) -> bool {
        if self.int_bits.is_none() && self.has(Feature::Undefined) && self.has(Feature::Laziness) {
            return true;
        }
        let mut budget = generated_budget();
        budget.fuel += program.allowance();
        budget.number_bits = self.int_bits.map_or(budget.number_bits, |bits| (bits - 1).into());
        let run = |evaluate: &dyn Fn(&Meter) -> Outcome| evaluate(&Meter::new(budget));
        let lazy = run(&|meter| match program.language() {
            Language::Cid => cid::direct::evaluate(program.syntax(), meter),
            _ => program.meaning(meter),
        });
        let eager = program.fl().filter(|_| !self.has(Feature::Laziness)).map(|p| {
            run(&|meter| {
                Outcome::of(fl::denotational::meaning(&eager(p), Approximant::Limit, meter), meter)
            })
        });
        let within_bits = |outcome: &Outcome| match outcome {
            Outcome::Unknown(limit, _) => self.int_bits.is_none() || *limit == Limit::ArrayNesting,
            _ => true,
        };
        let is_bottom = |outcome: &Outcome| match outcome {
            Outcome::Value(Observation::Shown(shown)) => shown.flaw.is_some(),
            outcome => matches!(outcome, Outcome::Undefined(_) | Outcome::Unknown(..)),
        };
        let needs_laziness = |p| haskell::denotational::needs_laziness(p, &Meter::new(budget));
        within_bits(&lazy)
            && (self.has(Feature::Laziness) || !program.haskell().is_some_and(needs_laziness))
            && (self.has(Feature::Undefined) || !is_bottom(&lazy))
            && eager
                .is_none_or(|eager| within_bits(&eager) && is_bottom(&eager) == is_bottom(&lazy))
    }

    /// The k-th approximant of a functional program is what it means with k calls in progress at most.
    /// An intensional program makes no calls, and is bounded only through its source.
    fn admits_depth(&self, program: &Program) -> bool {
        let Some(most) = self.max_depth.map(u64::from) else { return true };
        let budget = generated_budget();
        let meter = &Meter::new(budget.with_fuel(budget.fuel + program.allowance()));
        let element = match (program.language(), program.iswum()) {
            (_, Some(p)) => iswum::denotational::meaning(p, Approximant::Finite(most), meter),
            (Language::Fl, _) if let Some(p) = program.fl() => {
                fl::denotational::meaning(p, Approximant::Finite(most + 1), meter)
            }
            (Language::Cid, _) => {
                return cid::direct::depth(program.syntax(), meter).is_some_and(|d| d <= most);
            }
            _ => return true,
        };
        !matches!(element, Err(Bottom::Approximant | Bottom::Exhausted(_)))
    }
}

fn has_loose_clause(term: &Term) -> bool {
    let may_have_one = match &term.form {
        Form::Define(head) => !head.formals.is_empty(),
        form => matches!(form, Form::Program | Form::Where),
    };
    !may_have_one && term.operands.iter().any(|operand| operand.form == Form::Where)
}

/// The program as a call-by-value implementation runs it: each body first needs its ground formals,
/// and `result` needs the nullary globals.
fn eager(program: &fl::Program) -> fl::Program {
    let op = |op, operands: Vec<Expr>| Expr::Op(op, operands.into(), Origin::default());
    let needing = |body: Expr, &x: &Var| {
        op(Op::If, vec![op(Op::Eq, vec![Expr::Var(x), Expr::Var(x)]), body, Expr::Const(0.into())])
    };
    let globals: Vec<Var> =
        program.definitions().iter().map(|d| d.f).filter(|&f| f != program.result()).collect();
    let definitions = program.definitions().iter().map(|d| {
        let needed = if d.f == program.result() { &globals } else { &d.formals };
        let ground = needed.iter().filter(|&&x| program.type_of(x).order() == 0);
        fl::Definition { body: ground.fold(d.body.clone(), needing), ..d.clone() }
    });
    fl::Program::new(program.signature().clone(), definitions.collect(), program.result())
}

/// Whether some definition mentions itself, perhaps through others. It goes by names alone, so a
/// reused name may make it say yes wrongly, never no.
pub(crate) fn is_recursive(program: &Term) -> bool {
    let mut mentions = FxHashMap::<&Name, FxHashSet<&Name>>::default();
    for (head, mut body) in program.subterms().filter_map(Term::as_definition) {
        while body.form == Form::Where {
            body = &body.operands[0];
        }
        let free = |name: &&Name| head.formals.iter().all(|x| x.text != **name);
        mentions
            .entry(&head.name.text)
            .or_default()
            .extend(body.subterms().filter_map(|t| t.form.variable()).filter(free));
    }
    has_cycle(mentions)
}

pub(super) fn has_cycle<'t>(mut mentions: FxHashMap<&'t Name, FxHashSet<&'t Name>>) -> bool {
    // Definitions that mention no remaining one cannot lie on a cycle.
    loop {
        let remaining: FxHashSet<&Name> = mentions.keys().copied().collect();
        mentions.retain(|_, used| !used.is_disjoint(&remaining));
        if mentions.len() == remaining.len() {
            return !mentions.is_empty();
        }
    }
}
