//! Faults in Yaghi's translations, in lambda lifting and in his two methods of evaluation.

mod lifting;
mod methods;
mod translation;

use super::Mutant;
use crate::evaluate::builtin::unsupported;
use crate::{Answer, Failure, Program};
use educt_semantics::budget::Meter;
use educt_semantics::iswum;
use educt_semantics::language::Language;

pub(super) fn mutants() -> Vec<Mutant> {
    [translation::mutants(), lifting::mutants(), methods::mutants()].concat()
}

fn mutant(
    name: &'static str,
    description: &'static str,
    witness: &'static str,
    evaluate: fn(&Program, &Meter) -> Answer,
) -> Mutant {
    Mutant { name, description, language: Language::Iswum, witness, evaluate }
}

fn tree(program: &Program) -> Result<&iswum::Program, Failure> {
    program.iswum().ok_or_else(|| unsupported(program))
}

/// A formal that is used one level in.
const OUTER_FORMAL: &str = "F(10) + F(20) where F(X) = H(1) where H(C) = C + X; end; end";

/// A call out of three functions, whose callee then needs its static link.
const CALL_THREE_OUT: &str = "E(5) + E(6) where E(W) = F(1) where K(V) = V + W;
    F(X) = G(2) where G(Y) = H(3) where H(Z) = K(Z); end; end; end; end";

/// A recursive call from which an outer formal is used.
const RECURSIVE_CALL: &str = "E(5) + E(6) where E(W) = F(1) where
    F(N) = if N <= 0 then W else F(N - 1); end; end";

#[cfg(test)]
mod tests {
    use crate::{Campaign, Language, Program};

    #[test]
    fn the_ordinary_campaign_finds_and_shrinks_the_rule_for_formals_as_printed() {
        let as_printed = super::mutants()[0];
        assert_eq!(as_printed.name, "flo/formals-as-printed");
        for seed in 0..3 {
            let campaign = Campaign::new(Language::Iswum).against(as_printed).seed(seed);
            let report = campaign.count(100).max_findings(1).jobs(1).run();
            let finding = &report.findings[0];
            assert!(finding.nodes <= 16, "{finding}");
            let program = Program::parse(&finding.program, Language::Iswum).unwrap();
            let rules = &program.compiled().unwrap().rules;
            assert!(
                rules.contains(educt_transform::translate::yaghi::Rule::GlobalFormal),
                "{finding}"
            );
        }
    }
}
