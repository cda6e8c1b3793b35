//! Two ways to search by halving: for the parts that can go, and for the least size that fails.

use super::search::Search;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;
use educt_semantics::value::{Number, Value};

/// How many chunks of one size are tried in vain before smaller ones are.
const SAMPLES: usize = 3;

impl Search<'_> {
    /// Delta debugging (Zeller and Hildebrandt 2002) over `count` parts: `without` gives the program
    /// that lacks those marked. It samples the chunks of each size, and goes on as long as that pays,
    /// so parts that must all stay cost runs in the logarithm of their number. It gives the marks.
    pub(super) fn remove(
        &mut self,
        count: usize,
        without: impl Fn(&[bool]) -> Term + Sync,
    ) -> Vec<bool> {
        let mut gone = vec![false; count];
        let mut earned = 0;
        for size in (0..=count.next_power_of_two().ilog2()).rev().map(|k| 1 << k) {
            let left: Vec<usize> = (0..count).rev().filter(|&i| !gone[i]).collect();
            // In this order the first few lie far apart.
            let mut chunks: Vec<_> = left.chunks(size).enumerate().collect();
            chunks.sort_by_key(|(i, _)| i.reverse_bits());
            let (mut next, mut wins) = (0, 0);
            loop {
                let marked = |k: usize| {
                    let mut gone = gone.clone();
                    chunks[k].1.iter().for_each(|&i| gone[i] = true);
                    gone
                };
                let candidates = (next..chunks.len()).map(|k| (k, without(&marked(k))));
                let Some(k) = self.first_cut(SAMPLES + earned + wins, candidates) else { break };
                (gone, next, wins) = (marked(k), k + 1, wins + 1);
            }
            earned = wins;
        }
        gone
    }

    /// The least size found, down from `high`, at which the program that `sized` gives still fails.
    pub(super) fn least(&mut self, high: Number, sized: impl Fn(&Number) -> Term + Sync) -> Number {
        let less = |n: &Number, by: i64| n - &by.into();
        let probe = |search: &mut Self, sizes: &[Number], high: &Number| {
            let sizes = sizes.iter().filter(|&n| n < high && !n.is_negative());
            search.first_cut(8, sizes.map(|n| (n.clone(), sized(n))))
        };
        if let Some(tiny) = probe(self, &[0, 1, 2].map(Number::from), &high) {
            return tiny;
        }
        // Where nothing just below fails, this is the threshold already.
        let Some(mut high) = probe(self, &[half(&high), less(&high, 1), less(&high, 2)], &high)
        else {
            return high;
        };
        // Thresholds lie beside powers of two, so the bits come first.
        let bits = less(&high, 1).bits() as i64;
        let bits = self.bisect(1, bits, |k| sized(&power(2, k)));
        let (low, round) = (power(2, (bits - 1).max(0)), power(2, bits));
        high = high.min(round.clone());
        if let Some(next) = probe(self, &[less(&low, -1)], &high) {
            return next;
        }
        if high == round {
            let Some(lower) = probe(self, &[less(&high, 1)], &high) else { return high };
            high = lower;
        }
        match (low.as_i64(), high.as_i64()) {
            (Some(low), Some(high)) if bits <= 32 => {
                self.bisect(low + 1, high, |n| sized(&n.into())).into()
            }
            // Each further bit would cost a run, and tell a reader nothing.
            _ => {
                let decimal = power(10, (bits as f64 * std::f64::consts::LOG10_2) as i64);
                probe(self, &[decimal], &high).unwrap_or(high)
            }
        }
    }

    /// The least size that fails, given that `low` does not and `high` does.
    fn bisect(&mut self, mut low: i64, mut high: i64, sized: impl Fn(i64) -> Term + Sync) -> i64 {
        loop {
            // The probes that follow each other for as long as none fails.
            let above = |low: i64| (high - low > 1).then(|| (low, low.midpoint(high)));
            let probes = std::iter::successors(above(low), |&(_, middle)| above(middle));
            match self.first_cut(64, probes.map(|bounds| (bounds, sized(bounds.1)))) {
                Some(bounds) => (low, high) = bounds,
                None => return high,
            }
        }
    }
}

pub(super) fn half(n: &Number) -> Number {
    match Op::Div.apply(&[n.clone().into(), 2.into()], &Meter::new(Budget::default())) {
        Ok(Value::Number(half)) => half,
        _ => 0.into(),
    }
}

fn power(base: i64, exponent: i64) -> Number {
    (0..i64::BITS - exponent.leading_zeros()).rev().fold(1.into(), |n: Number, bit| {
        &(&n * &n) * &(if exponent >> bit & 1 == 1 { base } else { 1 }).into()
    })
}
