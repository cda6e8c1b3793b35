//! Named rules. The same names serve traces and a campaign's coverage report.

use smallvec::SmallVec;

/// A group of at most 64 rules, such as the clauses of one semantics.
#[derive(Debug)]
pub struct Family {
    /// What the rules belong to.
    pub name: &'static str,
    /// Their names.
    pub rules: &'static [&'static str],
}

/// A named rule. Declare a family of them with [`rules!`](crate::rules).
pub trait Rule: Copy {
    /// The family that it belongs to.
    fn family() -> &'static Family;

    /// Its position in the family.
    fn index(self) -> usize;

    /// Its name.
    fn name(self) -> &'static str {
        Self::family().rules[self.index()]
    }
}

/// Declares an enum of named rules.
///
/// ```
/// use educt_semantics::{coverage::Rule, rules};
/// rules! {
///     /// The rules of §6.3.
///     pub enum Rewrite in "rewrite" { Distribute = "Rule 0", Act = "Rule 1" }
/// }
/// assert_eq!(Rewrite::Act.name(), "Rule 1");
/// ```
#[macro_export]
macro_rules! rules {
    ($(#[$meta:meta])* $vis:vis enum $name:ident in $family:literal {
        $($(#[$doc:meta])* $variant:ident = $rule:literal),* $(,)?
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $vis enum $name { $(#[doc = concat!("`", $rule, "`")] $(#[$doc])* $variant),* }

        impl $crate::coverage::Rule for $name {
            #[inline]
            fn family() -> &'static $crate::coverage::Family {
                static FAMILY: $crate::coverage::Family =
                    $crate::coverage::Family { name: $family, rules: &[$($rule),*] };
                const _: () = assert!([$($rule),*].len() <= 64);
                &FAMILY
            }

            #[inline]
            fn index(self) -> usize {
                self as usize
            }
        }
    };
}

/// A set of rules that have fired.
#[derive(Clone, Debug, Default)]
pub struct Coverage(SmallVec<[(&'static Family, u64); 4]>);

impl Coverage {
    /// Adds a rule.
    #[inline]
    pub fn insert<R: Rule>(&mut self, rule: R) {
        self.add(R::family(), 1 << rule.index());
    }

    /// Adds every rule of `other`.
    pub fn extend(&mut self, other: &Self) {
        other.0.iter().for_each(|&(family, fired)| self.add(family, fired));
    }

    /// Whether `rule` has fired.
    pub fn contains<R: Rule>(&self, rule: R) -> bool {
        self.of(R::family()) >> rule.index() & 1 == 1
    }

    /// Whether any rule of `family` has fired.
    pub fn meets(&self, family: &Family) -> bool {
        self.of(family) != 0
    }

    fn of(&self, family: &Family) -> u64 {
        self.0.iter().find(|(known, _)| std::ptr::eq(*known, family)).map_or(0, |&(_, fired)| fired)
    }

    /// Each rule that has fired, as its family and its position there.
    pub fn fired(&self) -> impl Iterator<Item = (&'static Family, usize)> {
        self.0.iter().flat_map(|&(family, fired)| {
            (0..family.rules.len()).filter(move |i| fired >> i & 1 == 1).map(move |i| (family, i))
        })
    }

    #[inline]
    fn add(&mut self, family: &'static Family, rules: u64) {
        match self.0.iter_mut().find(|(known, _)| std::ptr::eq(*known, family)) {
            Some((_, fired)) => *fired |= rules,
            None => self.0.push((family, rules)),
        }
    }
}
