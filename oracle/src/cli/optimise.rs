//! The optimiser's part of `educt translate`.

use crate::program::stages::Stage;
use crate::{Error, Program, Target};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::de;
use educt_semantics::syntax::print;
use educt_transform::optimise::{Operator, Optimiser, Pass};

#[derive(clap::Args)]
#[command(next_help_heading = "Optimiser (for nvil and de)")]
pub(super) struct Optimise {
    /// Optimise the translation
    #[arg(short = 'O', long, visible_alias = "optimize", conflicts_with = "first_order")]
    optimise: bool,

    /// Run only these passes, each alone on what the one before it printed
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = pass(), conflicts_with = "first_order")]
    pass: Vec<Pass>,

    /// Add a comment with the dimensions that each variable can depend on
    #[arg(long, conflicts_with = "first_order")]
    dimensions: bool,
}

fn pass() -> impl TypedValueParser<Value = Pass> {
    let named = |name: String| Pass::all().find(|pass| pass.name() == name).ok_or("no such pass");
    PossibleValuesParser::new(Pass::all().map(Pass::name)).try_map(named)
}

impl Optimise {
    /// The programs from the paper's translation to the one that is asked for; none if that is it.
    pub(super) fn stages(
        &self,
        program: &Program,
        target: Target,
        steps: bool,
    ) -> Result<Vec<Stage>, Error> {
        if !self.optimise && self.pass.is_empty() && !self.dimensions {
            return Ok(Vec::new());
        }
        let stages = match target {
            Target::Nvil => program.nvil().map(|equations| self.apply(equations, steps)),
            Target::De => program.de().map(|equations| self.apply(equations, steps)),
            _ => None,
        };
        stages.ok_or_else(|| {
            Error::plain(format!("the optimiser works on NVIL and DE, not on {target}")).with_hint(
                "it takes FL, IL and NVIL with `--to nvil`, and Iswum and DE with `--to de`",
            )
        })
    }

    fn apply<O: Operator>(&self, translation: &de::Program<O>, steps: bool) -> Vec<Stage> {
        let (optimiser, meter) = (Optimiser::SOUND, &Meter::new(Budget::default()));
        let after =
            |(pass, equations): (Pass, _)| (format!("After the pass {}", pass.name()), equations);
        let mut programs =
            vec![(format!("The paper's translation, in {}", O::LANGUAGE), translation.clone())];
        for &pass in &self.pass {
            programs.push(after((
                pass,
                optimiser.run_alone(pass, &programs[programs.len() - 1].1, meter),
            )));
        }
        match (self.optimise && self.pass.is_empty(), steps) {
            (true, true) => {
                programs.extend(optimiser.stages(translation, meter).into_iter().map(after))
            }
            (true, false) => {
                programs = vec![("Optimised".into(), optimiser.optimise(translation, meter))]
            }
            (false, _) => {}
        }
        programs.dedup_by(|later, earlier| later.1 == earlier.1);
        let stage = |(title, equations): (String, de::Program<O>)| {
            let mut program = print(&equations.to_term(), O::LANGUAGE);
            if self.dimensions {
                program += "// The dimensions that each variable can depend on\n";
                let report = optimiser.dimensionality(&equations).report(&equations);
                program.extend(report.lines().map(|line| format!("//   {line}\n")));
            }
            Stage { title, program }
        };
        programs.into_iter().map(stage).collect()
    }
}
