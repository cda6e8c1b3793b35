//! The optimiser for NVIL and DE. Every pass keeps the value of `result` at the empty world, ⊥
//! included, and can be run alone.
//!
//! A program in which shape analysis finds activation records goes through the passes over
//! [`Records`]. Any other goes through the passes over plain equations first, and is tried again.
//!
//! Each decision that a pass could get wrong is a field of [`Optimiser`], so that a test can put a
//! wrong one in its place.

mod equations;
mod fold;
mod graph;
mod pass;
mod records;
mod rewrite;
mod shape;
mod step;
#[cfg(test)]
mod tests;

pub use equations::cancel::Cancel;
pub use equations::dimensions::{Depths, Dimensionality, Dimensions};
pub use equations::prune::Prune;
pub use fold::{Folded, Folder, Operand, fold};
pub use graph::Graph;
pub use pass::Pass;
pub(crate) use records::Demands;
pub use records::inline::Inline;
pub use records::shortcut::Shortcut;
pub use records::sink::Sink;
pub use records::specialise::{Choice, Specialise};
pub use records::{Demand, Fun, Kind, Local, Locals, Node, Records};
pub use rewrite::Rewrite;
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

/// An optimised program.
pub(crate) enum Optimised<O> {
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
        self.optimise_until(Pass::Sink, program, meter)
    }

    /// The program after every pass that applies to it, as far as `last`.
    pub fn optimise_until<O: Operator>(
        &self,
        last: Pass,
        program: &Program<O>,
        meter: &Meter,
    ) -> Program<O> {
        match self.pipeline(last, program, meter) {
            Optimised::Records(records) => self.write(records, meter),
            Optimised::Equations(program) => program,
        }
    }

    /// The program after one pass. A pass over records leaves a program without them as it is.
    pub fn run_alone<O: Operator>(
        &self,
        pass: Pass,
        program: &Program<O>,
        meter: &Meter,
    ) -> Program<O> {
        if Pass::ON_EQUATIONS.contains(&pass) {
            return self.on_equations(&[pass], program, meter);
        }
        let Some(mut records) = self.shape.records(program, meter) else { return program.clone() };
        if pass > Pass::Shortcut {
            self.on_records(Pass::Shortcut, &mut records, meter);
        }
        self.on_records(pass, &mut records, meter);
        self.write(records, meter)
    }

    /// The dimensions that each variable can depend on.
    pub fn dimensionality<O: Operator>(&self, program: &Program<O>) -> Dimensionality {
        self.dimensions.of(program, self.shape)
    }

    pub(crate) fn pipeline<O: Operator>(
        &self,
        last: Pass,
        program: &Program<O>,
        meter: &Meter,
    ) -> Optimised<O> {
        let until_last =
            |passes: &'static [Pass]| &passes[..passes.partition_point(|&pass| pass <= last)];
        let mut records = match self.shape.records(program, meter) {
            Some(records) => records,
            None => {
                let program = self.on_equations(until_last(&Pass::ON_EQUATIONS), program, meter);
                let Some(records) = self.shape.records(&program, meter) else {
                    return Optimised::Equations(program);
                };
                records
            }
        };
        until_last(&Pass::ON_RECORDS)
            .iter()
            .for_each(|&pass| self.on_records(pass, &mut records, meter));
        Optimised::Records(records)
    }

    fn on_equations<O: Operator>(
        &self,
        passes: &[Pass],
        program: &Program<O>,
        meter: &Meter,
    ) -> Program<O> {
        let mut program = program.clone();
        for pass in passes {
            match pass {
                Pass::Fold => equations::fold::run(self.fold, &mut program, meter),
                Pass::Cancel => self.cancel.run(&mut program, meter),
                Pass::Dimensions => {
                    equations::idle::run(&self.dimensionality(&program), &mut program, meter)
                }
                _ => self.prune.run(&mut program, meter),
            }
        }
        program
    }

    fn on_records(&self, pass: Pass, records: &mut Records, meter: &Meter) {
        match pass {
            Pass::Specialise => self.specialise.run(records, meter),
            Pass::Shortcut => self.shortcut.run(records, meter),
            Pass::Inline => self.inline.run(records, meter),
            Pass::Propagate => records::propagate::run(self.propagate, records, meter),
            Pass::Usage => records::usage::run(self.usage, records, meter),
            _ => self.sink.run(records, meter),
        }
    }

    /// Equations have no way to pass a function in one dimension but by its number.
    fn write<O: Operator>(&self, mut records: Records, meter: &Meter) -> Program<O> {
        self.shortcut.run(&mut records, meter);
        records::write::equations(&records)
    }
}
