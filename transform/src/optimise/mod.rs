//! The optimiser for NVIL and DE. Every pass keeps the value of `result` at the empty world, ⊥
//! included, and can be run alone.
//!
//! A program in which shape analysis finds activation records goes through the passes over
//! [`Records`]. Any other goes through the passes over plain equations first, and is tried again.
//!
//! Each decision that a pass could get wrong is a field of [`Optimiser`], so that a test can put a
//! wrong one in its place.

mod constants;
mod equations;
mod graph;
pub mod lazy;
mod optimisations;
mod pass;
mod records;
mod shape;
mod step;
#[cfg(test)]
mod tests;

pub use constants::{Folded, Folder, Operand, fold};
pub use equations::cancel::Cancel;
pub(crate) use equations::closed::replace_closed_calls;
pub use equations::dimensions::{Depths, Dimensionality, Dimensions};
pub use equations::prune::Prune;
pub use graph::Graph;
pub use optimisations::{DeOptimisation, NvilOptimisation, Optimisation};
pub use pass::Pass;
pub use records::inline::Inline;
pub use records::shortcut::Shortcut;
pub use records::sink::Sink;
pub use records::specialise::{Choice, Specialise};
pub use records::{Demand, Fun, Kind, Local, Locals, Node, Records};
pub(crate) use records::{Demands, Member};
pub use shape::{Classes, Shape};
pub use step::{Operator, Step};

use educt_semantics::budget::Meter;
use educt_semantics::de::Program;

/// The passes and their analyses.
#[derive(Clone, Copy)]
pub struct Optimiser {
    /// [`Pass::Fold`].
    pub fold: Folder,
    /// [`Pass::Cancel`].
    pub cancel: Cancel,
    /// The analysis behind [`Pass::Dimensions`].
    pub dimensions: Dimensions,
    /// [`Pass::Prune`].
    pub prune: Prune,
    /// The analysis that finds records.
    pub shape: Shape,
    /// [`Pass::Specialise`].
    pub specialise: Specialise,
    /// [`Pass::Shortcut`].
    pub shortcut: Shortcut,
    /// [`Pass::Inline`].
    pub inline: Inline,
    /// [`Pass::Propagate`].
    pub propagate: Folder,
    /// The analysis behind [`Pass::Usage`].
    pub usage: Demand,
    /// [`Pass::Sink`].
    pub sink: Sink,
}

/// A program between passes.
#[derive(Clone)]
pub(crate) enum Form<O> {
    Records(Records),
    Equations(Program<O>),
}

impl Optimiser {
    /// The optimiser as it is meant to be.
    pub const SOUND: Self = Self {
        fold,
        cancel: Cancel::SOUND,
        dimensions: Dimensions::SOUND,
        prune: Prune::SOUND,
        shape: Shape::SOUND,
        specialise: Specialise::SOUND,
        shortcut: Shortcut::SOUND,
        inline: Inline::SOUND,
        propagate: fold,
        usage: Demand::USAGE,
        sink: Sink::SOUND,
    };

    /// The program after every pass that applies to it. `meter` only hears which rewrites fired.
    pub fn optimise<O: Operator>(&self, program: &Program<O>, meter: &Meter) -> Program<O> {
        self.write(self.prepare(program, meter), meter)
    }

    /// Each pass that [`Optimiser::optimise`] runs, with the program after it.
    pub fn stages<O: Operator>(
        &self,
        program: &Program<O>,
        meter: &Meter,
    ) -> Vec<(Pass, Program<O>)> {
        let mut stages = Vec::new();
        self.pipeline(program, meter, |pass, form| {
            stages.push((pass, self.write(form.clone(), meter)))
        });
        stages
    }

    /// The program after one pass. A pass over records leaves a program without them as it is.
    pub fn run_alone<O: Operator>(
        &self,
        pass: Pass,
        program: &Program<O>,
        meter: &Meter,
    ) -> Program<O> {
        let records = Pass::ON_RECORDS.contains(&pass).then(|| self.shape.records(program, meter));
        let mut form =
            records.flatten().map_or_else(|| Form::Equations(program.clone()), Form::Records);
        // The later passes know nothing of functions as arguments.
        if pass > Pass::Shortcut {
            self.run(Pass::Shortcut, &mut form, meter);
        }
        self.run(pass, &mut form, meter);
        self.write(form, meter)
    }

    /// The dimensions that each variable can depend on.
    pub fn dimensionality<O: Operator>(&self, program: &Program<O>) -> Dimensionality {
        self.dimensions.of(program, self.shape)
    }

    /// The optimised program, as records if it has them.
    pub(crate) fn prepare<O: Operator>(&self, program: &Program<O>, meter: &Meter) -> Form<O> {
        self.pipeline(program, meter, |_, _| ())
    }

    fn pipeline<O: Operator>(
        &self,
        program: &Program<O>,
        meter: &Meter,
        mut observe: impl FnMut(Pass, &Form<O>),
    ) -> Form<O> {
        let mut run_all = |passes: &[Pass], mut form| {
            for &pass in passes {
                self.run(pass, &mut form, meter);
                observe(pass, &form);
            }
            form
        };
        let records = match self.shape.records(program, meter) {
            Some(records) => records,
            None => {
                let form = run_all(&Pass::ON_EQUATIONS, Form::Equations(program.clone()));
                let Form::Equations(simpler) = &form else { return form };
                let Some(records) = self.shape.records(simpler, meter) else { return form };
                records
            }
        };
        run_all(&Pass::ON_RECORDS, Form::Records(records))
    }

    fn run<O: Operator>(&self, pass: Pass, form: &mut Form<O>, meter: &Meter) {
        use Form::{Equations as E, Records as R};
        match (pass, form) {
            (Pass::Fold, E(program)) => equations::fold::run(self.fold, program, meter),
            (Pass::Cancel, E(program)) => self.cancel.run(program, meter),
            (Pass::Dimensions, E(program)) => {
                equations::idle::run(&self.dimensionality(program), program, meter)
            }
            (Pass::Prune, E(program)) => self.prune.run(program, meter),
            (Pass::Specialise, R(records)) => self.specialise.run(records, meter),
            (Pass::Shortcut, R(records)) => self.shortcut.run(records, meter),
            (Pass::Inline, R(records)) => self.inline.run(records, meter),
            (Pass::Propagate, R(records)) => {
                records::propagate::run(self.propagate, records, meter)
            }
            (Pass::Usage, R(records)) => records::usage::run(self.usage, records, meter),
            (Pass::Sink, R(records)) => self.sink.run(records, meter),
            _ => {}
        }
    }

    fn write<O: Operator>(&self, form: Form<O>, meter: &Meter) -> Program<O> {
        match form {
            Form::Equations(program) => program,
            Form::Records(mut records) => {
                // In one dimension, a function can be passed only by its number.
                self.shortcut.run(&mut records, meter);
                records::write::equations(&records)
            }
        }
    }
}
