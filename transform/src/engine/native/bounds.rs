//! Intervals of small integers (Cousot and Cousot 1977), which show where arithmetic cannot overflow.

use super::ir::{Arithmetic, Relation};

/// The least and the greatest small integer. As a bound each stands for all the integers past it
/// too, so that what the interpreter makes of a large number is still within the bounds.
const LEAST: i64 = i64::MIN >> 1;
const MOST: i64 = i64::MAX >> 1;

/// A bound that moves goes on to the next power of two of which this divides the exponent.
const BITS_IN_A_RUNG: u32 = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    least: i64,
    most: i64,
}

impl Bounds {
    pub const ALL: Self = Self { least: LEAST, most: MOST };
    pub const EMPTY: Self = Self { least: MOST, most: LEAST };

    fn new(least: i64, most: i64) -> Self {
        if least <= most { Self { least, most } } else { Self::EMPTY }
    }

    pub fn only(integer: i64) -> Self {
        Self::new(integer, integer)
    }

    pub fn is_empty(self) -> bool {
        self.least > self.most
    }

    pub fn is_natural(self) -> bool {
        self.least >= 0
    }

    pub fn is_positive(self) -> bool {
        self.least > 0
    }

    pub fn is_negative(self) -> bool {
        self.most < 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.hull(other) == other
    }

    pub fn hull(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    /// Bounds that hold `other` too, and that can grow only a few times more.
    pub fn widen(self, other: Self) -> Self {
        let Self { least, most } = self.hull(other);
        if self.is_empty() {
            return other;
        }
        let rung = |n: i64| {
            let powers = (0..MOST.ilog2()).step_by(BITS_IN_A_RUNG as usize).map(|bits| 1 << bits);
            [-1, 0].into_iter().chain(powers).find(|&rung| rung >= n)
        };
        Self {
            least: if least < self.least { rung(-least).map_or(LEAST, |n| -n) } else { least },
            most: if most > self.most { rung(most).unwrap_or(MOST) } else { most },
        }
    }

    /// Those that stand in `relation` to some integer of `other`.
    pub fn such_that(self, relation: Relation, other: Self) -> Self {
        let Self { least, most } = self;
        // An unbounded end stays so, though the one integer at it is ruled out.
        let below = |n: i64| if n == MOST { n } else { n - 1 };
        let above = |n: i64| if n == LEAST { n } else { n + 1 };
        match relation {
            Relation::Lt => Self::new(least, most.min(below(other.most))),
            Relation::Le => Self::new(least, most.min(other.most)),
            Relation::Gt => Self::new(least.max(above(other.least)), most),
            Relation::Ge => Self::new(least.max(other.least), most),
            Relation::Eq => Self::new(least.max(other.least), most.min(other.most)),
            Relation::Ne if other == Self::only(least) => Self::new(above(least), most),
            Relation::Ne if other == Self::only(most) => Self::new(least, below(most)),
            Relation::Ne | Relation::OtherConstructor => self,
        }
    }

    /// Both bounds, with `infinity` for one that stands for more.
    fn ends(self, infinity: i128) -> [i128; 2] {
        let Self { least, most } = self;
        let least = if least == LEAST { -infinity } else { least.into() };
        [least, if most == MOST { infinity } else { most.into() }]
    }
}

/// The least and the greatest of what `f` gives for an end of each.
fn extremes([a, b]: [[i128; 2]; 2], f: impl Fn(i128, i128) -> i128) -> [i128; 2] {
    let corners = [f(a[0], b[0]), f(a[0], b[1]), f(a[1], b[0]), f(a[1], b[1])];
    [i128::min, i128::max].map(|pick| corners.into_iter().fold(corners[0], pick))
}

impl Arithmetic {
    pub fn divides(self) -> bool {
        !matches!(self, Self::Add | Self::Sub | Self::Mul)
    }

    /// Bounds on the exact result.
    fn extremes(self, [a, b]: [[i128; 2]; 2]) -> [i128; 2] {
        let largest = |[least, most]: [i128; 2]| most.max(-least);
        match self {
            Self::Add => extremes([a, b], i128::saturating_add),
            Self::Sub => extremes([a, b], i128::saturating_sub),
            Self::Mul => extremes([a, b], i128::saturating_mul),
            Self::Div if b[0] > 0 => extremes([a, b], i128::div_euclid),
            Self::Quot if b[0] > 0 => extremes([a, b], |a, b| a / b),
            Self::Div | Self::Quot if a[0] >= 0 && b[0] >= 0 => [0, a[1]],
            Self::Div | Self::Quot => [-largest(a), largest(a)],
            Self::Mod => [0.min(b[0] + 1), 0.max(b[1] - 1)],
            Self::Rem => [a[0].max(1 - largest(b)).min(0), a[1].min(largest(b) - 1).max(0)],
        }
    }

    /// Bounds on the result, in whichever tier it is computed.
    pub fn bounds(self, operands: [Bounds; 2]) -> Bounds {
        if operands.into_iter().any(Bounds::is_empty) {
            return Bounds::EMPTY;
        }
        // No small divisor brings this back among the small integers.
        const INFINITY: i128 = i128::MAX;
        let ends = self.extremes(operands.map(|bounds| bounds.ends(INFINITY)));
        let [least, most] = ends.map(|end| end.clamp(LEAST.into(), MOST.into()) as i64);
        Bounds { least, most }
    }

    /// Whether the result is small for all small operands within these bounds.
    pub fn fits(self, operands: [Bounds; 2]) -> bool {
        let ends = operands.map(|Bounds { least, most }| [least.into(), most.into()]);
        let [least, most] = self.extremes(ends);
        least >= LEAST.into() && most <= MOST.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EDGES: [i64; 13] =
        [LEAST, LEAST + 1, -(1 << 31), -7, -2, -1, 0, 1, 2, 7, 1 << 31, MOST - 1, MOST];

    /// Each interval between two edges, with each edge in it.
    fn members() -> Vec<(Bounds, i64)> {
        let all = EDGES.into_iter().flat_map(|least| EDGES.map(|most| Bounds::new(least, most)));
        let pairs = all.flat_map(|bounds| EDGES.map(|n| (bounds, n)));
        pairs.filter(|&(bounds, n)| Bounds::only(n).is_within(bounds)).collect()
    }

    fn pairs() -> impl Iterator<Item = ([Bounds; 2], [i64; 2])> {
        let pair = |(a, x)| members().into_iter().map(move |(b, y)| ([a, b], [x, y]));
        members().into_iter().flat_map(pair)
    }

    #[test]
    fn a_result_is_within_its_bounds_and_small_if_it_is_said_to_fit() {
        use Arithmetic::*;
        for (bounds, numbers) in pairs() {
            let [x, y] = numbers.map(i128::from);
            let mut results = vec![(Add, x + y), (Sub, x - y), (Mul, x * y)];
            if y != 0 {
                let rest = (x % y + y) % y;
                let quotient = (x - rest) / y;
                results.extend([(Div, quotient), (Mod, rest), (Quot, x / y), (Rem, x % y)]);
            }
            for (op, result) in results {
                let nearest = result.clamp(LEAST.into(), MOST.into());
                assert!(Bounds::only(nearest as i64).is_within(op.bounds(bounds)), "{bounds:?}");
                assert!(nearest == result || !op.fits(bounds), "{bounds:?}");
            }
        }
    }

    #[test]
    fn a_comparison_rules_out_no_integer_that_passes_it() {
        use Relation::*;
        for ([a, b], [x, y]) in pairs() {
            let ordered = [(Lt, x < y), (Le, x <= y), (Gt, x > y), (Ge, x >= y)];
            for (relation, holds) in ordered.into_iter().chain([(Eq, x == y), (Ne, x != y)]) {
                let side = if holds { relation } else { relation.opposite() };
                assert!(Bounds::only(x).is_within(a.such_that(side, b)), "{x} in {a:?}, {b:?}");
                assert!(Bounds::only(y).is_within(b.such_that(side.converse(), a)), "{y}");
            }
        }
    }

    #[test]
    fn widening_holds_both_and_soon_stops() {
        for ([a, b], _) in pairs() {
            assert!(a.hull(b).is_within(a.widen(b)), "{a:?}, {b:?}");
        }
        let grow = |&bounds: &Bounds| {
            let next = bounds.widen(Arithmetic::Add.bounds([bounds, Bounds::new(-1, 1)]));
            (next != bounds).then_some(next)
        };
        let chain = Vec::from_iter(std::iter::successors(Some(Bounds::only(5)), grow).take(20));
        assert!(chain.len() < 12 && chain.last() == Some(&Bounds::ALL), "{chain:?}");
    }
}
