//! The optimiser's part of `educt translate`.

use crate::program::stages::Stage;
use crate::{Error, Program, Target};
use clap::builder::PossibleValuesParser;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::de;
use educt_semantics::language::Language;
use educt_semantics::syntax::print;
use educt_transform::optimise::{Operator, Optimiser, Pass, lazy};
use educt_transform::translate::generalised::{self, core};

#[derive(clap::Args)]
#[command(next_help_heading = "Optimiser (for nvil, de and zoil)")]
pub(super) struct Optimise {
    /// Optimise the translation
    #[arg(short = 'O', long, visible_alias = "optimize", conflicts_with = "first_order")]
    optimise: bool,

    /// Run only these passes, each alone on what the one before it printed
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = pass(), conflicts_with = "first_order")]
    pass: Vec<String>,

    /// Add a comment with the dimensions that each variable can depend on
    #[arg(long, conflicts_with = "first_order")]
    dimensions: bool,
}

/// The two optimisers share most names.
fn pass() -> PossibleValuesParser {
    let names = Vec::from_iter(Pass::all().map(Pass::name));
    let others =
        lazy::Pass::ALL.map(lazy::Pass::name).into_iter().filter(|name| !names.contains(name));
    PossibleValuesParser::new(names.iter().copied().chain(others))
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
            Target::Nvil => program.nvil().map(|equations| self.apply(equations, target, steps)),
            Target::De => program.de().map(|equations| self.apply(equations, target, steps)),
            Target::Zoil => program.first_order().map(|source| self.apply_lazy(source, steps)),
            _ => None,
        };
        stages.ok_or_else(|| {
            Error::plain(format!("the optimiser works on NVIL and DE, not on {target}")).with_hint(
                "it takes FL, IL and NVIL with `--to nvil`, Iswum and DE with `--to de`, and Haskell on its way to ZOIL",
            )
        })?
    }

    /// The passes of `all` that `--pass` names.
    fn chosen<P: Copy>(
        &self,
        all: &[P],
        name: fn(P) -> &'static str,
        target: Target,
    ) -> Result<Vec<P>, Error> {
        let named = |wanted: &String| {
            all.iter().copied().find(|&pass| name(pass) == wanted).ok_or_else(|| {
                let names = Vec::from_iter(all.iter().copied().map(name)).join(", ");
                Error::plain(format!("there is no pass `{wanted}` for {target}"))
                    .with_hint(format!("there are: {names}"))
            })
        };
        self.pass.iter().map(named).collect()
    }

    /// The passes work on the first-order stage, and the rest of the translation follows them.
    fn apply_lazy(&self, mut program: core::Program, steps: bool) -> Result<Vec<Stage>, Error> {
        if self.dimensions {
            return Err(Error::plain("`--dimensions` is for NVIL and DE; ZOIL has only one"));
        }
        let chosen = self.chosen(&lazy::Pass::ALL, lazy::Pass::name, Target::Zoil)?;
        let (meter, mut stages) = (Meter::new(Budget::default()), Vec::new());
        for pass in if chosen.is_empty() { &lazy::Pass::PIPELINE[..] } else { &chosen } {
            pass.run(&mut program, &meter);
            stages.extend(steps.then(|| Stage {
                title: format!("The first-order program, after the pass {}", pass.name()),
                program: print(&program.to_term(), Language::Haskell),
            }));
        }
        stages.dedup_by(|later, earlier| later.program == earlier.program);
        let program = print(&generalised::finish(program).0.to_term(), Language::Zoil);
        stages.push(Stage { title: "Optimised".into(), program });
        Ok(stages)
    }

    fn apply<O: Operator>(
        &self,
        translation: &de::Program<O>,
        target: Target,
        steps: bool,
    ) -> Result<Vec<Stage>, Error> {
        let (optimiser, meter) = (Optimiser::SOUND, &Meter::new(Budget::default()));
        let after =
            |(pass, equations): (Pass, _)| (format!("After the pass {}", pass.name()), equations);
        let mut programs =
            vec![(format!("The paper's translation, in {}", O::LANGUAGE), translation.clone())];
        for pass in self.chosen(&Vec::from_iter(Pass::all()), Pass::name, target)? {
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
        Ok(programs.into_iter().map(stage).collect())
    }
}
