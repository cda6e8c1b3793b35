//! Generated programs for property-testing libraries and fuzzers, with educt's own shrinker.

use crate::generate::stretch::Growth;
use crate::generate::{draw, large, trivial};
use crate::{Profile, Program};
use educt_semantics::language::Language;

/// One program in this many is large.
const LARGE_ONE_IN: u8 = 16;

/// The calls in progress, unless the profile says otherwise. A property runs on its test's own thread,
/// whose stack is small.
const SHALLOW: u32 = 200;

/// The large program that `seed` stands for, if it stands for one.
fn perhaps_large(language: Language, profile: &Profile, seed: u64) -> Option<Program> {
    let profile = profile.max_depth(profile.max_depth.unwrap_or(SHALLOW));
    let is_large = seed as u8 % LARGE_ONE_IN == LARGE_ONE_IN - 1;
    Some(is_large.then(|| large(language, &profile, Growth::FULL, [seed, 0]))??.0)
}

#[cfg(any(feature = "proptest", feature = "quickcheck"))]
fn from_seed(language: Language, profile: &Profile, seed: u64) -> Program {
    perhaps_large(language, profile, crate::generate::mix(seed))
        .unwrap_or_else(|| Program::generate(language, profile, seed, 0))
}

fn from_bytes(language: Language, bytes: &mut arbitrary::Unstructured<'_>) -> Program {
    let profile = &Profile::default();
    let large = perhaps_large(language, profile, bytes.arbitrary().unwrap_or(0));
    large.or_else(|| draw(language, profile, bytes)).unwrap_or_else(|| trivial(language))
}

macro_rules! arbitrary_program {
    ($(#[$doc:meta])* $name:ident, $language:ident) => {
        $(#[$doc])*
        ///
        /// It implements the `Arbitrary` traits of `arbitrary`, `proptest` and `quickcheck`, the last
        /// two with the features of those names.
        #[derive(Clone, Debug)]
        pub struct $name(pub Program);

        impl std::ops::Deref for $name {
            type Target = Program;
            fn deref(&self) -> &Program {
                &self.0
            }
        }

        impl<'a> arbitrary::Arbitrary<'a> for $name {
            fn arbitrary(bytes: &mut arbitrary::Unstructured<'a>) -> arbitrary::Result<Self> {
                Ok(Self(from_bytes(Language::$language, bytes)))
            }
        }

        #[cfg(feature = "proptest")]
        impl proptest::arbitrary::Arbitrary for $name {
            type Parameters = Profile;
            type Strategy = proptest::strategy::BoxedStrategy<Self>;
            fn arbitrary_with(profile: Profile) -> Self::Strategy {
                use proptest::strategy::Strategy;
                programs(Language::$language, profile).prop_map(Self).boxed()
            }
        }

        #[cfg(feature = "quickcheck")]
        impl quickcheck::Arbitrary for $name {
            fn arbitrary(source: &mut quickcheck::Gen) -> Self {
                let [seed, more]: [u64; 2] = quickcheck::Arbitrary::arbitrary(source);
                let seed = crate::generate::mix(seed) ^ more;
                Self(from_seed(Language::$language, &Profile::default(), seed))
            }

            fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
                Box::new(crate::shrink::smaller(self.0.clone(), Profile::default()).map(Self))
            }
        }
    };
}

arbitrary_program!(
    /// A generated FL program.
    FlProgram, Fl
);
arbitrary_program!(
    /// A generated IL program.
    IlProgram, Il
);
arbitrary_program!(
    /// A generated NVIL program.
    NvilProgram, Nvil
);
arbitrary_program!(
    /// A generated Iswum program.
    IswumProgram, Iswum
);
arbitrary_program!(
    /// A generated DE program.
    DeProgram, De
);
arbitrary_program!(
    /// A generated Cid program.
    CidProgram, Cid
);
arbitrary_program!(
    /// A generated program in the Haskell subset.
    HsProgram, Haskell
);

#[cfg(feature = "proptest")]
pub use with_proptest::programs;

#[cfg(feature = "proptest")]
mod with_proptest {
    use super::{Language, Profile, Program};
    use crate::shrink::smaller;
    use proptest::prelude::any;
    use proptest::strategy::{NewTree, Strategy, ValueTree};
    use proptest::test_runner::TestRunner;

    /// A `proptest` strategy for the programs of a language within a profile.
    ///
    /// Shrinking a program takes some thousands of tries, so raise `max_shrink_iters`.
    pub fn programs(language: Language, profile: Profile) -> impl Strategy<Value = Program> {
        Programs { language, profile }
    }

    #[derive(Debug)]
    struct Programs {
        language: Language,
        profile: Profile,
    }

    struct Tree {
        profile: Profile,
        current: Program,
        search: Search,
    }

    /// How far the search for a smaller failing program has got.
    enum Search {
        NotBegun,
        /// The last program that failed, and its smaller forms that are still to try.
        Below(Program, Box<dyn Iterator<Item = Program>>),
        /// Nothing smaller than the current program fails.
        Ended,
    }

    impl Strategy for Programs {
        type Tree = Tree;
        type Value = Program;

        fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
            let seed = any::<u64>().new_tree(runner)?.current();
            let current = super::from_seed(self.language, &self.profile, seed);
            Ok(Tree { profile: self.profile, current, search: Search::NotBegun })
        }
    }

    impl ValueTree for Tree {
        type Value = Program;

        fn current(&self) -> Program {
            self.current.clone()
        }

        fn simplify(&mut self) -> bool {
            if matches!(self.search, Search::Ended) {
                return false;
            }
            let mut candidates = smaller(self.current.clone(), self.profile);
            let Some(first) = candidates.next() else {
                self.search = Search::Ended;
                return false;
            };
            let failing = std::mem::replace(&mut self.current, first);
            self.search = Search::Below(failing, Box::new(candidates));
            true
        }

        /// The step back to the failing program is a change too, and filters and tuples rely on
        /// being told of it.
        fn complicate(&mut self) -> bool {
            let Search::Below(failing, candidates) = &mut self.search else { return false };
            match candidates.next() {
                Some(next) => self.current = next,
                None => {
                    self.current = failing.clone();
                    self.search = Search::Ended;
                }
            }
            true
        }
    }
}
