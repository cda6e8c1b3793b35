//! Random choices, read from bytes. When the bytes run out every choice is the first one, so a
//! generator puts its simplest alternative first.

use arbitrary::Unstructured;

pub(crate) struct Choices<'u, 'b>(Source<'u, 'b>);

enum Source<'u, 'b> {
    Bytes(&'u mut Unstructured<'b>),
    /// The state of a stream that never runs out.
    Stream(u64),
}

impl<'u, 'b> Choices<'u, 'b> {
    pub(crate) fn new(bytes: &'u mut Unstructured<'b>) -> Self {
        Self(Source::Bytes(bytes))
    }

    /// As many choices as a large program takes.
    pub(crate) fn endless(seeds: &[u64]) -> Self {
        Self(Source::Stream(seeds.iter().fold(GOLDEN, |state, &seed| mix(state ^ seed))))
    }

    /// One of `0..n`, and 0 if there is none.
    #[inline]
    pub(crate) fn below(&mut self, n: usize) -> usize {
        match &mut self.0 {
            // A byte more than `n` needs keeps the bias slight.
            Source::Bytes(bytes) => match bytes.bytes(2) {
                Ok(&[a, b]) => (usize::from(u16::from_be_bytes([a, b])) * n) >> 16,
                _ => 0,
            },
            Source::Stream(state) => {
                *state = state.wrapping_add(GOLDEN);
                ((u128::from(mix(*state)) * n as u128) >> 64) as usize
            }
        }
    }

    /// One of `low..=high`.
    pub(crate) fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below((high + 1).saturating_sub(low))
    }

    /// True `times` in `out_of`.
    pub(crate) fn chance(&mut self, times: usize, out_of: usize) -> bool {
        self.below(out_of) + times >= out_of
    }

    /// One of `options`, which must not be empty.
    pub(crate) fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    /// One of `options`, if there is any.
    pub(crate) fn pick_from<T>(
        &mut self,
        mut options: impl Iterator<Item = T> + Clone,
    ) -> Option<T> {
        options.nth(self.below(options.clone().count()))
    }

    /// One of `options`, each as likely as its weight. Some weight must be positive.
    pub(crate) fn weighted<T: Clone>(&mut self, options: &[(usize, T)]) -> T {
        let mut ticket = self.below(options.iter().map(|(weight, _)| weight).sum());
        let drawn = |(weight, _): &&(usize, T)| {
            let hit = ticket < *weight;
            ticket = ticket.saturating_sub(*weight);
            hit
        };
        options.iter().find(drawn).expect("some weight is positive").1.clone()
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for i in 1..items.len() {
            items.swap(i, i - self.below(i + 1));
        }
    }
}

/// The bytes that a seed stands for.
pub(crate) struct Entropy(Vec<u8>);

impl Entropy {
    /// Enough for the largest ordinary program.
    pub(crate) const BYTES: usize = 8192;

    pub(crate) fn new(seeds: &[u64]) -> Self {
        let start = seeds.iter().fold(0, |state, &seed| mix(state ^ seed));
        let mut bytes = vec![0; Self::BYTES];
        for (chunk, i) in bytes.chunks_exact_mut(8).zip(0u64..) {
            chunk.copy_from_slice(&mix(start.wrapping_add(i.wrapping_mul(GOLDEN))).to_le_bytes());
        }
        Self(bytes)
    }

    pub(crate) fn unstructured(&self) -> Unstructured<'_> {
        Unstructured::new(&self.0)
    }
}

const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// SplitMix64's step. It is written out so that no dependency's update can change what a seed means.
pub(crate) fn mix(state: u64) -> u64 {
    let z = state.wrapping_add(GOLDEN);
    let z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ (z >> 31)
}
