//! Which quantities a program stretches, and how far. Compilers break just past a register count, an
//! inline buffer, a bit width or a collection, so each quantity has a long tail that favours the
//! neighbours of powers of two. Nothing here knows how a language spells a quantity.

use super::Choices;
use crate::Profile;

/// Something that can be counted in a program, in its values or in its run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Quantity {
    /// The formals of one function.
    Formals,
    /// The named values of one scope.
    Locals,
    /// The places that call one function.
    CallSites,
    /// The functions that are passed to one formal.
    Functions,
    /// Functions that each call the next.
    Definitions,
    /// The order of a function.
    Order,
    /// Expressions inside one another.
    Nesting,
    /// Functions defined inside one another.
    Scopes,
    /// The terms of one body.
    Terms,
    /// The elements that are written out in a list or an array.
    Literal,
    /// The characters that two strings share before they differ.
    Prefix,
    /// The bits of a number.
    Bits,
    /// The calls that wait for a result.
    Depth,
    /// The turns of a loop of tail calls.
    Turns,
    /// The calls of a recursion that branches, and so stays shallow.
    Calls,
    /// The elements of a list that is built, and stays live, as the program runs.
    Length,
    /// Lists or arrays inside one another.
    Layers,
    /// The elements of an array.
    Elements,
    /// The computations that wait for one variable.
    Waiters,
    /// The variables that are unified into one.
    Aliases,
    /// The characters that a program's names begin with.
    Names,
    /// The dimensions of an intensional program.
    Dimensions,
    /// The labels that one operator selects among.
    Labels,
    /// Intensional operators in a row.
    Run,
    /// The constructors of one data type.
    Constructors,
    /// The fields of one constructor.
    Fields,
    /// The clauses or the guards of one function.
    Arms,
    /// The variables that one closure holds.
    Captured,
    /// The types that one overloaded function is used at.
    Instances,
}

/// A quantity, and how far it goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stretch {
    pub(crate) quantity: Quantity,
    pub(crate) amount: usize,
}

/// The least amount that counts as a stretch.
const LEAST: usize = 4;

impl Quantity {
    /// What it counts, in a report.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Formals => "formals",
            Self::Locals => "locals",
            Self::CallSites => "call sites",
            Self::Functions => "functions passed",
            Self::Definitions => "definitions",
            Self::Order => "order",
            Self::Nesting => "nesting",
            Self::Scopes => "scopes",
            Self::Terms => "terms",
            Self::Literal => "literal length",
            Self::Prefix => "string length",
            Self::Bits => "bits",
            Self::Depth => "call depth",
            Self::Turns => "turns",
            Self::Calls => "calls",
            Self::Length => "list length",
            Self::Layers => "data depth",
            Self::Elements => "array length",
            Self::Waiters => "waiters",
            Self::Aliases => "aliases",
            Self::Names => "name length",
            Self::Dimensions => "dimensions",
            Self::Labels => "labels",
            Self::Run => "operators in a row",
            Self::Constructors => "constructors",
            Self::Fields => "fields",
            Self::Arms => "arms",
            Self::Captured => "captured variables",
            Self::Instances => "instances",
        }
    }

    /// Up to the first power of two a program is cheap, and each octave is as likely as the next.
    /// From there to the second, each is rarer than the last. A large amount passes the thresholds
    /// of the small ones too, so unless it costs steps, that first power and the next are the likeliest.
    fn octaves(self) -> (u32, u32) {
        match self {
            Self::Order => (2, 5),
            Self::Dimensions | Self::Run => (5, 6),
            Self::Names => (5, 8),
            Self::Labels => (6, 8),
            Self::Scopes => (4, 8),
            Self::Instances => (5, 7),
            Self::Constructors | Self::Fields | Self::Arms | Self::Captured => (6, 8),
            Self::Formals | Self::Functions => (7, 8),
            Self::Locals | Self::CallSites | Self::Definitions | Self::Nesting => (7, 10),
            Self::Terms | Self::Literal => (7, 13),
            Self::Bits => (8, 12),
            Self::Prefix => (12, 16),
            Self::Waiters | Self::Aliases | Self::Layers => (9, 14),
            Self::Depth | Self::Turns | Self::Calls | Self::Length | Self::Elements => (10, 16),
        }
    }

    /// Whether it is counted in the run, where each unit takes many steps.
    fn is_steps(self) -> bool {
        use Quantity::*;
        matches!(self, Depth | Turns | Calls | Length | Layers | Waiters | Aliases)
    }

    /// The most that `profile` leaves room for. Admission has the last word.
    fn room(self, profile: &Profile) -> usize {
        let bound = |most: Option<u32>, share: u32, spare: u32| {
            most.map_or(usize::MAX, |most| (most / share).saturating_sub(spare) as usize)
        };
        let (text, calls) = (bound(profile.max_nodes, 6, 2), bound(profile.max_depth, 1, 6));
        let counter = profile.int_bits.map_or(usize::MAX, |bits| 1 << (bits - 2).min(30));
        counter.min(match self {
            Self::Formals => text.min(bound(profile.max_arity, 1, 0)),
            Self::Order => text.min(calls).min(bound(profile.max_order, 1, 0)),
            Self::Definitions | Self::Scopes | Self::Literal => text.min(calls),
            Self::Locals | Self::CallSites | Self::Functions | Self::Nesting | Self::Terms => text,
            Self::Constructors | Self::Fields | Self::Arms | Self::Captured => text,
            Self::Instances => text.min(calls),
            Self::Depth | Self::Turns | Self::Length | Self::Layers => calls,
            Self::Labels | Self::Run => text,
            // A translation may need one more.
            Self::Dimensions => 63,
            Self::Names => usize::MAX,
            Self::Bits => bound(profile.int_bits, 1, 2),
            Self::Prefix | Self::Calls | Self::Elements | Self::Waiters | Self::Aliases => {
                usize::MAX
            }
        })
    }

    /// Whether `profile` leaves room to stretch it.
    pub(crate) fn fits(self, profile: &Profile) -> bool {
        self.room(profile) >= LEAST
    }
}

/// How far a campaign has grown: the percentage of each quantity's octaves that is in reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Growth(u32);

impl Growth {
    /// A little past what ordinary programs have.
    pub(crate) const SLIGHT: Self = Self(30);
    /// Some thousands of calls, for a language whose reference keeps every world.
    pub(crate) const MODERATE: Self = Self(75);
    pub(crate) const FULL: Self = Self(100);

    /// The programs before this one are all small, since most faults need no more.
    const FIRST_LARGE: u64 = 48;

    /// The growth of program number `index`, if it may be large.
    pub(crate) fn at(index: u64) -> Option<Self> {
        let doublings = (index / Self::FIRST_LARGE).checked_ilog2()?;
        Some(Self((52 + 12 * doublings).min(100)))
    }

    /// An amount of `quantity`, which must fit `profile`.
    pub(crate) fn stretch(
        self,
        quantity: Quantity,
        profile: &Profile,
        choices: &mut Choices<'_, '_>,
    ) -> Stretch {
        let (room, (cheap, last)) = (quantity.room(profile), quantity.octaves());
        let top = (last * self.0).div_ceil(100).min(room.ilog2()).max(LEAST.ilog2());
        let weight = |k: u32| match k.checked_sub(cheap) {
            _ if quantity.is_steps() => (cheap..k).fold(729, |weight, _| weight * 2 / 3),
            None => 729,
            Some(0 | 1) => 3 * 729,
            Some(beyond) => (0..beyond).fold(729, |weight, _| weight * 2 / 3),
        };
        let octaves: Vec<_> = (LEAST.ilog2()..=top).map(|k| (weight(k), k)).collect();
        let octave = choices.weighted(&octaves);
        let power = 1 << octave;
        let amount = match choices.below(2) {
            0 => power + choices.pick(&[2, 0, 1, 2, 3, 4]) - 1,
            _ if octave == last => power + choices.below(power / 8),
            _ if octave >= cheap && !quantity.is_steps() => power + choices.below(power / 2),
            _ => power + choices.below(power),
        };
        Stretch { quantity, amount: amount.clamp(LEAST, room) }
    }
}

impl Stretch {
    /// The same, or now and then in a campaign that is fully grown, a run near the end of its tail. That
    /// passes every threshold on its way.
    pub(crate) fn or_farthest(
        self,
        growth: Growth,
        profile: &Profile,
        choices: &mut Choices<'_, '_>,
    ) -> Self {
        use Quantity::*;
        let Self { quantity, .. } = self;
        let is_run = matches!(quantity, Depth | Turns | Length | Elements);
        if !(is_run && growth == Growth::FULL && choices.chance(1, 8)) {
            return self;
        }
        let amount =
            (1 << (quantity.octaves().1 - choices.pick(&[0, 0, 1, 2, 3]))) + choices.between(2, 99);
        Self { quantity, amount: amount.min(quantity.room(profile)) }
    }
}

/// One of `1..=n`: an end, a neighbour of a power of two, or any.
pub(crate) fn position(n: usize, choices: &mut Choices<'_, '_>) -> usize {
    match choices.below(6) {
        0..=2 => n,
        3 => ((1 << choices.between(0, n.ilog2() as usize)) + choices.below(2)).min(n),
        4 => 1,
        _ => choices.between(1, n),
    }
}
