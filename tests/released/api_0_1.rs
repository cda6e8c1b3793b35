//! A client of every documented item of educt None, written by `record/api.py`.

use crate::exactly;
use educt::*;

mod uses_answer {
    use super::*;
    const _: fn(Answer) -> Result<Outcome, Failure> = |x| x;
}

mod uses_budget {
    use super::*;
    fn fields(x: Budget) {
        let Budget { fuel, memory, number_bits, array_size, depth, .. } = x;
        exactly::<u64>(&raw const fuel);
        exactly::<u64>(&raw const memory);
        exactly::<u64>(&raw const number_bits);
        exactly::<u64>(&raw const array_size);
        exactly::<Option<usize>>(&raw const depth);
    }
    const _: usize = Budget::INFINITE_DEPTH;
    const _: fn(Budget, u64) -> Budget = Budget::with_fuel;
    fn traits_0(
        x: Budget,
    ) -> impl Clone
    + Copy
    + Default
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_campaign {
    use super::*;
    const _: fn(Language) -> Campaign = Campaign::new;
    fn against(a: Campaign, b: impl Evaluator + 'static) -> Campaign {
        Campaign::against(a, b)
    }
    fn optimiser(a: Campaign, b: impl Pass + 'static) -> Campaign {
        Campaign::optimiser(a, b)
    }
    const _: fn(Campaign, u64) -> Campaign = Campaign::seed;
    const _: fn(Campaign, u64) -> Campaign = Campaign::count;
    const _: fn(Campaign, std::time::Duration) -> Campaign = Campaign::time;
    const _: fn(Campaign, usize) -> Campaign = Campaign::exhaustive;
    const _: fn(Campaign, usize) -> Campaign = Campaign::jobs;
    const _: fn(Campaign, Profile) -> Campaign = Campaign::profile;
    const _: fn(Campaign, usize) -> Campaign = Campaign::max_findings;
    fn out(a: Campaign, b: impl Into<std::path::PathBuf>) -> Campaign {
        Campaign::out(a, b)
    }
    const _: fn(&Campaign) -> Report = Campaign::run;
    const _: fn(Campaign) = Campaign::assert;
    const _: fn(&Campaign, &Program) -> Option<Finding> = Campaign::check;
    fn traits_0(x: Campaign) -> impl Clone + Send + Sync + Unpin {
        x
    }
}

mod uses_cause {
    use super::*;
    fn variants(x: Cause) -> Cause {
        match x {
            Cause::Operator => Cause::Operator,
            Cause::Cycle => Cause::Cycle,
            Cause::World => Cause::World,
            Cause::Unbound => Cause::Unbound,
            Cause::Clash => Cause::Clash,
            Cause::Unstated => Cause::Unstated,
            other => other,
        }
    }
    fn traits_0(
        x: Cause,
    ) -> impl Clone
    + Copy
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_cid_program {
    use super::*;
    fn fields(x: CidProgram) -> CidProgram {
        let CidProgram(x0) = x;
        exactly::<Program>(&raw const x0);
        CidProgram(x0)
    }
    fn traits_0(
        x: CidProgram,
    ) -> impl Clone
    + Send
    + Sync
    + Unpin
    + proptest::arbitrary::Arbitrary<
        Parameters = Profile,
        Strategy = proptest::strategy::BoxedStrategy<CidProgram>,
    > + quickcheck::Arbitrary
    + std::fmt::Debug
    + std::ops::Deref<Target = Program>
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1<'a>(x: CidProgram) -> impl arbitrary::Arbitrary<'a> {
        x
    }
}

mod uses_counts {
    use super::*;
    fn fields(x: Counts) {
        let Counts { programs, agreed, inconclusive, disagreed, .. } = x;
        exactly::<u64>(&raw const programs);
        exactly::<u64>(&raw const agreed);
        exactly::<u64>(&raw const inconclusive);
        exactly::<u64>(&raw const disagreed);
    }
    fn traits_0(
        x: Counts,
    ) -> impl Clone
    + Copy
    + Default
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + serde::Serialize
    + std::fmt::Debug
    + std::ops::AddAssign
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1<'de>(x: Counts) -> impl serde::Deserialize<'de> {
        x
    }
}

mod uses_de_program {
    use super::*;
    fn fields(x: DeProgram) -> DeProgram {
        let DeProgram(x0) = x;
        exactly::<Program>(&raw const x0);
        DeProgram(x0)
    }
    fn traits_0(
        x: DeProgram,
    ) -> impl Clone
    + Send
    + Sync
    + Unpin
    + proptest::arbitrary::Arbitrary<
        Parameters = Profile,
        Strategy = proptest::strategy::BoxedStrategy<DeProgram>,
    > + quickcheck::Arbitrary
    + std::fmt::Debug
    + std::ops::Deref<Target = Program>
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1<'a>(x: DeProgram) -> impl arbitrary::Arbitrary<'a> {
        x
    }
}

mod uses_error {
    use super::*;
    fn in_file(a: Error, b: impl std::fmt::Display) -> Error {
        Error::in_file(a, b)
    }
    const _: fn(&Error) -> &str = Error::message;
    const _: fn(&Error) -> Option<&str> = Error::hint;
    const _: fn(&Error) -> Option<&str> = Error::file;
    const _: fn(&Error) -> Option<(usize, usize)> = Error::position;
    fn traits_0(
        x: Error,
    ) -> impl Clone
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::error::Error
    + std::fmt::Debug
    + std::fmt::Display
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1(x: Failure) -> impl From<Error> {
        x
    }
}

mod uses_evaluator {
    use super::*;
    struct Least;
    impl Evaluator for Least {
        fn evaluate(&self, _: &Program, _: &Meter) -> Result<Outcome, Failure> {
            unreachable!()
        }
    }
    const _: fn(&Least, &Program, &Meter) -> Result<Outcome, Failure> =
        <Least as Evaluator>::evaluate;
    const _: fn(&Least) -> &str = <Least as Evaluator>::name;
    const _: fn(&Least) -> &[Language] = <Least as Evaluator>::languages;
    const _: fn(&Least) -> Profile = <Least as Evaluator>::profile;
    fn object(x: &dyn Evaluator) -> &(impl Send + Sync + ?Sized) {
        x
    }
}

mod uses_failure {
    use super::*;
    fn variants(x: Failure) -> Failure {
        match x {
            Failure::Crash(x0) => {
                exactly::<String>(&raw const x0);
                Failure::Crash(x0)
            }
            Failure::Hang(x0) => {
                exactly::<String>(&raw const x0);
                Failure::Hang(x0)
            }
            Failure::Unreadable(x0) => {
                exactly::<String>(&raw const x0);
                Failure::Unreadable(x0)
            }
            Failure::Panic(x0) => {
                exactly::<String>(&raw const x0);
                Failure::Panic(x0)
            }
            Failure::Broken(x0) => {
                exactly::<String>(&raw const x0);
                Failure::Broken(x0)
            }
            Failure::Exhausted(x0) => {
                exactly::<Limit>(&raw const x0);
                Failure::Exhausted(x0)
            }
            other => other,
        }
    }
    fn traits_0(
        x: Failure,
    ) -> impl Clone
    + Eq
    + From<Error>
    + From<Limit>
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::error::Error
    + std::fmt::Debug
    + std::fmt::Display
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_feature {
    use super::*;
    fn variants(x: Feature) -> Feature {
        match x {
            Feature::Lists => Feature::Lists,
            Feature::Strings => Feature::Strings,
            Feature::Rationals => Feature::Rationals,
            Feature::Div => Feature::Div,
            Feature::MixedSorts => Feature::MixedSorts,
            Feature::Undefined => Feature::Undefined,
            Feature::Laziness => Feature::Laziness,
            Feature::Recursion => Feature::Recursion,
            Feature::ReusedNames => Feature::ReusedNames,
            Feature::Globals => Feature::Globals,
            Feature::Irregular => Feature::Irregular,
            Feature::LooseClauses => Feature::LooseClauses,
            other => other,
        }
    }
    const _: &[Feature] = Feature::ALL;
    fn traits_0(
        x: Feature,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + Unpin
    + serde::Serialize
    + std::fmt::Debug
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1<'de>(x: Feature) -> impl serde::Deserialize<'de> {
        x
    }
}

mod uses_finding {
    use super::*;
    fn fields(x: Finding) {
        let Finding {
            id,
            language,
            program,
            nodes,
            evaluator,
            kind,
            detail,
            expected,
            flaky,
            interrupted,
            known,
            seed,
            index,
            occurrences,
            file,
            replay,
            regenerate,
            ..
        } = x;
        exactly::<String>(&raw const id);
        exactly::<String>(&raw const language);
        exactly::<String>(&raw const program);
        exactly::<usize>(&raw const nodes);
        exactly::<String>(&raw const evaluator);
        exactly::<Kind>(&raw const kind);
        exactly::<String>(&raw const detail);
        exactly::<Option<String>>(&raw const expected);
        exactly::<bool>(&raw const flaky);
        exactly::<bool>(&raw const interrupted);
        exactly::<bool>(&raw const known);
        exactly::<u64>(&raw const seed);
        exactly::<u64>(&raw const index);
        exactly::<u64>(&raw const occurrences);
        exactly::<Option<std::path::PathBuf>>(&raw const file);
        exactly::<Option<String>>(&raw const replay);
        exactly::<Option<String>>(&raw const regenerate);
    }
    fn traits_0(
        x: Finding,
    ) -> impl Clone
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + serde::Serialize
    + std::fmt::Debug
    + std::fmt::Display
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1<'de>(x: Finding) -> impl serde::Deserialize<'de> {
        x
    }
}

mod uses_fl_program {
    use super::*;
    fn fields(x: FlProgram) -> FlProgram {
        let FlProgram(x0) = x;
        exactly::<Program>(&raw const x0);
        FlProgram(x0)
    }
    fn traits_0(
        x: FlProgram,
    ) -> impl Clone
    + Send
    + Sync
    + Unpin
    + proptest::arbitrary::Arbitrary<
        Parameters = Profile,
        Strategy = proptest::strategy::BoxedStrategy<FlProgram>,
    > + quickcheck::Arbitrary
    + std::fmt::Debug
    + std::ops::Deref<Target = Program>
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1<'a>(x: FlProgram) -> impl arbitrary::Arbitrary<'a> {
        x
    }
}

mod uses_il_program {
    use super::*;
    fn fields(x: IlProgram) -> IlProgram {
        let IlProgram(x0) = x;
        exactly::<Program>(&raw const x0);
        IlProgram(x0)
    }
    fn traits_0(
        x: IlProgram,
    ) -> impl Clone
    + Send
    + Sync
    + Unpin
    + proptest::arbitrary::Arbitrary<
        Parameters = Profile,
        Strategy = proptest::strategy::BoxedStrategy<IlProgram>,
    > + quickcheck::Arbitrary
    + std::fmt::Debug
    + std::ops::Deref<Target = Program>
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1<'a>(x: IlProgram) -> impl arbitrary::Arbitrary<'a> {
        x
    }
}

mod uses_iswum_program {
    use super::*;
    fn fields(x: IswumProgram) -> IswumProgram {
        let IswumProgram(x0) = x;
        exactly::<Program>(&raw const x0);
        IswumProgram(x0)
    }
    fn traits_0(
        x: IswumProgram,
    ) -> impl Clone
    + Send
    + Sync
    + Unpin
    + proptest::arbitrary::Arbitrary<
        Parameters = Profile,
        Strategy = proptest::strategy::BoxedStrategy<IswumProgram>,
    > + quickcheck::Arbitrary
    + std::fmt::Debug
    + std::ops::Deref<Target = Program>
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1<'a>(x: IswumProgram) -> impl arbitrary::Arbitrary<'a> {
        x
    }
}

mod uses_kind {
    use super::*;
    fn variants(x: Kind) -> Kind {
        match x {
            Kind::WrongValue => Kind::WrongValue,
            Kind::Crash => Kind::Crash,
            Kind::Hang => Kind::Hang,
            Kind::Unreadable => Kind::Unreadable,
            Kind::Invariant => Kind::Invariant,
            other => other,
        }
    }
    fn traits_0(
        x: Kind,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + Unpin
    + serde::Serialize
    + std::fmt::Debug
    + std::fmt::Display
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1<'de>(x: Kind) -> impl serde::Deserialize<'de> {
        x
    }
}

mod uses_language {
    use super::*;
    fn variants(x: Language) -> Language {
        match x {
            Language::Fl => Language::Fl,
            Language::Il => Language::Il,
            Language::Nvil => Language::Nvil,
            Language::Iswum => Language::Iswum,
            Language::De => Language::De,
            Language::Cid => Language::Cid,
            other => other,
        }
    }
    const _: &[Language] = Language::ALL;
    const _: fn(Language) -> &'static str = Language::extension;
    fn traits_0(
        x: Language,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::fmt::Display
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe
    + std::str::FromStr<Err = UnknownLanguage> {
        x
    }
}

mod uses_limit {
    use super::*;
    fn variants(x: Limit) -> Limit {
        match x {
            Limit::Fuel => Limit::Fuel,
            Limit::Memory => Limit::Memory,
            Limit::NumberSize => Limit::NumberSize,
            Limit::ArraySize => Limit::ArraySize,
            Limit::Depth => Limit::Depth,
            Limit::ArrayNesting => Limit::ArrayNesting,
            other => other,
        }
    }
    fn traits_0(
        x: Limit,
    ) -> impl Clone
    + Copy
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::error::Error
    + std::fmt::Debug
    + std::fmt::Display
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1(x: Outcome) -> impl From<Limit> {
        x
    }
}

mod uses_list {
    use super::*;
    const _: fn(Value, List) -> List = List::cons;
    const _: fn(&List) -> Option<(&Value, &List)> = List::split;
    fn iter(a: &List) -> impl Iterator<Item = &Value> {
        List::iter(a)
    }
    fn traits_0(
        x: List,
    ) -> impl Clone
    + Default
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_meter {
    use super::*;
    const _: fn(Budget) -> Meter = Meter::new;
    const _: fn(&Meter) -> &Budget = Meter::budget;
    const _: fn(&Meter) -> u64 = Meter::steps;
    const _: fn(&Meter, u64) -> Result<(), Limit> = Meter::spend;
    const _: fn(&Meter, u64) -> Result<(), Limit> = Meter::allocate;
    const _: fn(&Meter, u64) = Meter::release;
    fn traits_0(x: Meter) -> impl Unpin {
        x
    }
}

mod uses_number {
    use super::*;
    const _: fn(&Number) -> Option<i64> = Number::as_i64;
    const _: fn(&Number) -> bool = Number::is_integer;
    const _: fn(&Number) -> bool = Number::is_negative;
    const _: fn(&Number) -> u64 = Number::bits;
    fn traits_0(
        x: Number,
    ) -> impl Clone
    + Eq
    + From<i64>
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::fmt::Display
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1(
        x: &Number,
    ) -> impl std::ops::Add<Output = Number>
    + std::ops::Mul<Output = Number>
    + std::ops::Neg<Output = Number>
    + std::ops::Sub<Output = Number> {
        x
    }
    fn traits_2(x: Value) -> impl From<Number> {
        x
    }
}

mod uses_nvil_program {
    use super::*;
    fn fields(x: NvilProgram) -> NvilProgram {
        let NvilProgram(x0) = x;
        exactly::<Program>(&raw const x0);
        NvilProgram(x0)
    }
    fn traits_0(
        x: NvilProgram,
    ) -> impl Clone
    + Send
    + Sync
    + Unpin
    + proptest::arbitrary::Arbitrary<
        Parameters = Profile,
        Strategy = proptest::strategy::BoxedStrategy<NvilProgram>,
    > + quickcheck::Arbitrary
    + std::fmt::Debug
    + std::ops::Deref<Target = Program>
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1<'a>(x: NvilProgram) -> impl arbitrary::Arbitrary<'a> {
        x
    }
}

mod uses_observation {
    use super::*;
    fn variants(x: Observation) -> Observation {
        match x {
            Observation::Unbound => Observation::Unbound,
            Observation::Atom(x0) => {
                exactly::<Value>(&raw const x0);
                Observation::Atom(x0)
            }
            Observation::Sequence(x0) => {
                exactly::<syntax::Operands<Observation>>(&raw const x0);
                Observation::Sequence(x0)
            }
            Observation::Elided => Observation::Elided,
            other => other,
        }
    }
    const _: fn(&Observation, &Observation) -> bool = Observation::approximates;
    const _: fn(&Observation, usize) -> Observation = Observation::to_depth;
    const _: fn(&Observation) -> Option<Value> = Observation::to_value;
    fn traits_0(
        x: Observation,
    ) -> impl Clone
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + for<'x> From<&'x Value>
    + std::fmt::Debug
    + std::fmt::Display
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_outcome {
    use super::*;
    fn variants(x: Outcome) -> Outcome {
        match x {
            Outcome::Value(x0) => {
                exactly::<Observation>(&raw const x0);
                Outcome::Value(x0)
            }
            Outcome::Undefined(x0) => {
                exactly::<Reason>(&raw const x0);
                Outcome::Undefined(x0)
            }
            Outcome::Error(x0) => {
                exactly::<Reason>(&raw const x0);
                Outcome::Error(x0)
            }
            Outcome::Unknown(x0, x1) => {
                exactly::<Limit>(&raw const x0);
                exactly::<Observation>(&raw const x1);
                Outcome::Unknown(x0, x1)
            }
            other => other,
        }
    }
    const _: fn() -> Outcome = Outcome::undefined;
    const _: fn() -> Outcome = Outcome::error;
    const _: fn(&Outcome) -> bool = Outcome::is_definite;
    const _: fn(&Outcome, &Outcome) -> bool = Outcome::agrees_with;
    const _: fn(&Outcome, &Outcome) -> bool = Outcome::contradicts;
    fn traits_0(
        x: Outcome,
    ) -> impl Clone
    + Eq
    + From<Limit>
    + From<Value>
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::fmt::Display
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_pass {
    use super::*;
    struct Least;
    impl Pass for Least {
        fn optimise(&self, _: &Program) -> Result<Program, Failure> {
            unreachable!()
        }
    }
    const _: fn(&Least, &Program) -> Result<Program, Failure> = <Least as Pass>::optimise;
    const _: fn(&Least) -> &str = <Least as Pass>::name;
    const _: fn(&Least) -> Profile = <Least as Pass>::profile;
    fn object(x: &dyn Pass) -> &(impl Send + Sync + ?Sized) {
        x
    }
}

mod uses_profile {
    use super::*;
    const _: fn(&Profile, &Program) -> bool = Profile::admits;
    const _: fn() -> Profile = Profile::integers;
    const _: fn(Profile, Feature) -> Profile = Profile::without;
    const _: fn(Profile, u32) -> Profile = Profile::max_order;
    const _: fn(Profile, u32) -> Profile = Profile::int_bits;
    const _: fn(&Profile, Feature) -> bool = Profile::has;
    fn traits_0(
        x: Profile,
    ) -> impl Clone
    + Copy
    + Default
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_program {
    use super::*;
    const _: fn(Language, &Profile, u64, u64) -> Program = Program::generate;
    const _: fn(&Program, Target) -> Result<String, Error> = Program::translate;
    const _: fn(&str, Language) -> Result<Program, Error> = Program::parse;
    const _: fn(syntax::Term, Language) -> Result<Program, Error> = Program::from_syntax;
    const _: fn(&Program) -> Language = Program::language;
    const _: fn(&Program) -> &syntax::Term = Program::syntax;
    const _: fn(&Program) -> usize = Program::size;
    const _: fn(&Program, &Meter) -> Outcome = Program::meaning;
    fn traits_0(
        x: Program,
    ) -> impl Clone
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::fmt::Display
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_reason {
    use super::*;
    fn fields(x: Reason) {
        let Reason { cause, message, .. } = x;
        exactly::<Cause>(&raw const cause);
        exactly::<std::borrow::Cow<'static, str>>(&raw const message);
    }
    fn new(a: Cause, b: impl Into<std::borrow::Cow<'static, str>>) -> Reason {
        Reason::new(a, b)
    }
    fn traits_0(
        x: Reason,
    ) -> impl Clone
    + Default
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_report {
    use super::*;
    fn fields(x: Report) {
        let Report { counts, known, seed, seconds, evaluators, findings, .. } = x;
        exactly::<Counts>(&raw const counts);
        exactly::<u64>(&raw const known);
        exactly::<u64>(&raw const seed);
        exactly::<f64>(&raw const seconds);
        exactly::<std::collections::BTreeMap<String, Counts>>(&raw const evaluators);
        exactly::<Vec<Finding>>(&raw const findings);
    }
    const _: fn(&Report) -> bool = Report::passed;
    fn traits_0(
        x: Report,
    ) -> impl Clone
    + PartialEq
    + Send
    + Sync
    + Unpin
    + serde::Serialize
    + std::fmt::Debug
    + std::fmt::Display
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1<'de>(x: Report) -> impl serde::Deserialize<'de> {
        x
    }
}

mod uses_target {
    use super::*;
    fn variants(x: Target) -> Target {
        match x {
            Target::Nvil => Target::Nvil,
            Target::De => Target::De,
            Target::Cid => Target::Cid,
            Target::Fl => Target::Fl,
            Target::Haskell => Target::Haskell,
            Target::Prolog => Target::Prolog,
            other => other,
        }
    }
    const _: fn(Language) -> Target = Target::default_for;
    const _: fn(Target) -> Option<Language> = Target::language;
    const _: fn(Target) -> &'static str = Target::extension;
    fn traits_0(
        x: Target,
    ) -> impl Clone
    + Copy
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::fmt::Display
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_unknown_language {
    use super::*;
    fn traits_0(
        x: UnknownLanguage,
    ) -> impl Clone
    + Send
    + Sync
    + Unpin
    + std::error::Error
    + std::fmt::Debug
    + std::fmt::Display
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_value {
    use super::*;
    fn variants(x: Value) -> Value {
        match x {
            Value::Number(x0) => {
                exactly::<Number>(&raw const x0);
                Value::Number(x0)
            }
            Value::Bool(x0) => {
                exactly::<bool>(&raw const x0);
                Value::Bool(x0)
            }
            Value::Str(x0) => {
                exactly::<std::sync::Arc<String>>(&raw const x0);
                Value::Str(x0)
            }
            Value::List(x0) => {
                exactly::<List>(&raw const x0);
                Value::List(x0)
            }
            other => other,
        }
    }
    const _: fn(&Value) -> Option<i64> = Value::as_i64;
    fn traits_0(
        x: Value,
    ) -> impl Clone
    + Eq
    + From<Number>
    + From<bool>
    + From<i64>
    + FromIterator<Value>
    + PartialEq
    + Send
    + Sync
    + Unpin
    + for<'x> From<&'x str>
    + std::fmt::Debug
    + std::fmt::Display
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
    fn traits_1(x: Observation) -> impl for<'x> From<&'x Value> {
        x
    }
    fn traits_2(x: Outcome) -> impl From<Value> {
        x
    }
}

mod uses_parse_outcome {
    use super::*;
    const _: fn(&str) -> Result<Outcome, Failure> = educt::parse_outcome;
}

mod uses_programs {
    use super::*;
    fn programs(a: Language, b: Profile) -> impl proptest::strategy::Strategy<Value = Program> {
        educt::programs(a, b)
    }
}

mod uses_syntax_form {
    use super::*;
    fn variants(x: syntax::Form) -> syntax::Form {
        match x {
            syntax::Form::Program => syntax::Form::Program,
            syntax::Form::Define(x0) => {
                exactly::<Box<syntax::Head>>(&raw const x0);
                syntax::Form::Define(x0)
            }
            syntax::Form::Const(x0) => {
                exactly::<Value>(&raw const x0);
                syntax::Form::Const(x0)
            }
            syntax::Form::Name(x0) => {
                exactly::<smol_str::SmolStr>(&raw const x0);
                syntax::Form::Name(x0)
            }
            syntax::Form::Op(x0) => {
                exactly::<syntax::Op>(&raw const x0);
                syntax::Form::Op(x0)
            }
            syntax::Form::Call(x0) => {
                exactly::<smol_str::SmolStr>(&raw const x0);
                syntax::Form::Call(x0)
            }
            syntax::Form::Switch(x0) => {
                exactly::<smallvec::SmallVec<[syntax::Switch; 2]>>(&raw const x0);
                syntax::Form::Switch(x0)
            }
            syntax::Form::SwitchedCall(x0) => {
                exactly::<Box<(smallvec::SmallVec<[syntax::Switch; 2]>, smol_str::SmolStr)>>(
                    &raw const x0,
                );
                syntax::Form::SwitchedCall(x0)
            }
            syntax::Form::Case(x0) => {
                exactly::<u32>(&raw const x0);
                syntax::Form::Case(x0)
            }
            syntax::Form::Actuals(x0) => {
                exactly::<u32>(&raw const x0);
                syntax::Form::Actuals(x0)
            }
            syntax::Form::Where => syntax::Form::Where,
            syntax::Form::Gamma => syntax::Form::Gamma,
            syntax::Form::Act => syntax::Form::Act,
            syntax::Form::Gcall { g, label } => {
                exactly::<u32>(&raw const g);
                exactly::<u32>(&raw const label);
                syntax::Form::Gcall { g, label }
            }
            syntax::Form::Array => syntax::Form::Array,
            syntax::Form::Select => syntax::Form::Select,
            syntax::Form::Block => syntax::Form::Block,
            syntax::Form::Equation => syntax::Form::Equation,
            syntax::Form::For(x0) => {
                exactly::<smol_str::SmolStr>(&raw const x0);
                syntax::Form::For(x0)
            }
            other => other,
        }
    }
    const _: fn(&syntax::Form) -> Option<&smol_str::SmolStr> = syntax::Form::variable;
    fn traits_0(
        x: syntax::Form,
    ) -> impl Clone
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_syntax_head {
    use super::*;
    fn fields(x: syntax::Head) -> syntax::Head {
        let syntax::Head { name, formals } = x;
        exactly::<syntax::Ident>(&raw const name);
        exactly::<Vec<syntax::Ident>>(&raw const formals);
        syntax::Head { name, formals }
    }
    fn traits_0(
        x: syntax::Head,
    ) -> impl Clone
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_syntax_ident {
    use super::*;
    fn fields(x: syntax::Ident) -> syntax::Ident {
        let syntax::Ident { text, span } = x;
        exactly::<smol_str::SmolStr>(&raw const text);
        exactly::<syntax::Span>(&raw const span);
        syntax::Ident { text, span }
    }
    fn traits_0(
        x: syntax::Ident,
    ) -> impl Clone
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_syntax_name {
    use super::*;
    const _: fn(syntax::Name) -> smol_str::SmolStr = |x| x;
}

mod uses_syntax_op {
    use super::*;
    fn variants(x: syntax::Op) -> syntax::Op {
        match x {
            syntax::Op::If => syntax::Op::If,
            syntax::Op::Or => syntax::Op::Or,
            syntax::Op::And => syntax::Op::And,
            syntax::Op::Not => syntax::Op::Not,
            syntax::Op::Eq => syntax::Op::Eq,
            syntax::Op::Ne => syntax::Op::Ne,
            syntax::Op::Lt => syntax::Op::Lt,
            syntax::Op::Le => syntax::Op::Le,
            syntax::Op::Gt => syntax::Op::Gt,
            syntax::Op::Ge => syntax::Op::Ge,
            syntax::Op::Cons => syntax::Op::Cons,
            syntax::Op::Add => syntax::Op::Add,
            syntax::Op::Sub => syntax::Op::Sub,
            syntax::Op::Mul => syntax::Op::Mul,
            syntax::Op::Divide => syntax::Op::Divide,
            syntax::Op::Div => syntax::Op::Div,
            syntax::Op::Mod => syntax::Op::Mod,
            syntax::Op::Neg => syntax::Op::Neg,
            syntax::Op::Hd => syntax::Op::Hd,
            syntax::Op::Tl => syntax::Op::Tl,
            syntax::Op::List => syntax::Op::List,
        }
    }
    const _: fn(syntax::Op) -> &'static str = syntax::Op::symbol;
    const _: fn(syntax::Op) -> Option<usize> = syntax::Op::arity;
    const _: fn(syntax::Op) -> bool = syntax::Op::is_strict;
    fn traits_0(
        x: syntax::Op,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_syntax_operands {
    use super::*;
    fn traits_0<T>(x: syntax::Operands<T>) -> impl Send
    where
        T: Send,
    {
        x
    }
    fn traits_1<T>(x: syntax::Operands<T>) -> impl Sync
    where
        T: Sync,
    {
        x
    }
    fn traits_2<T>(x: syntax::Operands<T>) -> impl Unpin
    where
        T: Unpin,
    {
        x
    }
    fn traits_3<T>(x: syntax::Operands<T>) -> impl std::panic::UnwindSafe
    where
        T: std::panic::UnwindSafe,
    {
        x
    }
    fn traits_4<T>(x: syntax::Operands<T>) -> impl std::panic::RefUnwindSafe
    where
        T: std::panic::RefUnwindSafe,
    {
        x
    }
    fn traits_5<T: Clone>(x: syntax::Operands<T>) -> impl Clone {
        x
    }
    fn traits_6<T: PartialEq>(x: syntax::Operands<T>) -> impl PartialEq {
        x
    }
    fn traits_7<T: Eq>(x: syntax::Operands<T>) -> impl Eq {
        x
    }
    fn traits_8<T: std::hash::Hash>(x: syntax::Operands<T>) -> impl std::hash::Hash {
        x
    }
    fn traits_9<T: std::fmt::Debug>(x: syntax::Operands<T>) -> impl std::fmt::Debug {
        x
    }
    fn traits_10<T>(
        x: syntax::Operands<T>,
    ) -> impl Default
    + From<Vec<T>>
    + FromIterator<T>
    + IntoIterator<Item = T, IntoIter = std::vec::IntoIter<T>>
    + std::ops::Deref<Target = Vec<T>>
    + std::ops::DerefMut {
        x
    }
    fn traits_11<T, const N: usize>(x: syntax::Operands<T>) -> impl From<[T; N]> {
        x
    }
    fn traits_12<'a, T>(
        x: &'a syntax::Operands<T>,
    ) -> impl IntoIterator<Item = &'a T, IntoIter = std::slice::Iter<'a, T>> {
        x
    }
}

mod uses_syntax_span {
    use super::*;
    fn fields(x: syntax::Span) -> syntax::Span {
        let syntax::Span { start, end } = x;
        exactly::<u32>(&raw const start);
        exactly::<u32>(&raw const end);
        syntax::Span { start, end }
    }
    const _: fn(syntax::Span) -> std::ops::Range<usize> = syntax::Span::range;
    fn traits_0(
        x: syntax::Span,
    ) -> impl Clone
    + Copy
    + Default
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_syntax_switch {
    use super::*;
    fn variants(x: syntax::Switch) -> syntax::Switch {
        match x {
            syntax::Switch::Call(x0, x1) => {
                exactly::<u32>(&raw const x0);
                exactly::<u32>(&raw const x1);
                syntax::Switch::Call(x0, x1)
            }
            syntax::Switch::Actuals(x0, x1) => {
                exactly::<u32>(&raw const x0);
                exactly::<u32>(&raw const x1);
                syntax::Switch::Actuals(x0, x1)
            }
        }
    }
    const _: fn(syntax::Switch) -> syntax::Switch = syntax::Switch::inverse;
    const _: fn(syntax::Switch) -> u32 = syntax::Switch::dimension;
    fn traits_0(
        x: syntax::Switch,
    ) -> impl Clone
    + Copy
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}

mod uses_syntax_term {
    use super::*;
    fn fields(x: syntax::Term) -> syntax::Term {
        let syntax::Term { form, operands, span } = x;
        exactly::<syntax::Form>(&raw const form);
        exactly::<syntax::Operands<syntax::Term>>(&raw const operands);
        exactly::<syntax::Span>(&raw const span);
        syntax::Term { form, operands, span }
    }
    fn new(a: syntax::Form, b: impl Into<syntax::Operands<syntax::Term>>) -> syntax::Term {
        syntax::Term::new(a, b)
    }
    fn constant(a: impl Into<Value>) -> syntax::Term {
        syntax::Term::constant(a)
    }
    fn name(a: impl Into<smol_str::SmolStr>) -> syntax::Term {
        syntax::Term::name(a)
    }
    fn op(a: syntax::Op, b: impl Into<syntax::Operands<syntax::Term>>) -> syntax::Term {
        syntax::Term::op(a, b)
    }
    fn call(
        a: impl Into<smol_str::SmolStr>,
        b: impl Into<syntax::Operands<syntax::Term>>,
    ) -> syntax::Term {
        syntax::Term::call(a, b)
    }
    fn define(
        a: impl Into<smol_str::SmolStr>,
        b: impl IntoIterator<Item = smol_str::SmolStr>,
        c: syntax::Term,
    ) -> syntax::Term {
        syntax::Term::define(a, b, c)
    }
    const _: fn(&syntax::Term) -> Option<(&syntax::Head, &syntax::Term)> =
        syntax::Term::as_definition;
    fn subterms(a: &syntax::Term) -> impl Iterator<Item = &syntax::Term> {
        syntax::Term::subterms(a)
    }
    const _: fn(&syntax::Term) -> usize = syntax::Term::size;
    fn traits_0(
        x: syntax::Term,
    ) -> impl Clone
    + Eq
    + PartialEq
    + Send
    + Sync
    + Unpin
    + std::fmt::Debug
    + std::hash::Hash
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe {
        x
    }
}
