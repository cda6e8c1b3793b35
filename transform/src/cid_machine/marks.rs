//! Sets of positions in a table, a bit for each.

pub(super) struct Marks(Vec<u64>);

impl Marks {
    pub fn new(size: usize) -> Self {
        Self(vec![0; size.div_ceil(64)])
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn contains(&self, position: u32) -> bool {
        self.0[position as usize / 64] >> (position % 64) & 1 == 1
    }

    /// Adds a position, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, position: u32) -> bool {
        let (word, bit) = (&mut self.0[position as usize / 64], 1 << (position % 64));
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    /// Keeps the marked entries of `table`, in order, and applies `update` to each.
    #[inline]
    pub fn retain<T>(&self, table: &mut Vec<T>, mut update: impl FnMut(&mut T)) {
        let mut kept = 0;
        for (index, mut word) in self.0.iter().copied().enumerate() {
            while word != 0 {
                let position = 64 * index + word.trailing_zeros() as usize;
                update(&mut table[position]);
                table.swap(kept, position);
                kept += 1;
                word &= word - 1;
            }
        }
        table.truncate(kept);
    }

    /// The function from a marked position to where [`Marks::retain`] moves it.
    pub fn ranks(&self) -> impl Fn(u32) -> u32 {
        let count = |total: &mut u32, &word: &u64| {
            Some((word, std::mem::replace(total, *total + word.count_ones())))
        };
        let words: Vec<_> = self.0.iter().scan(0, count).collect();
        move |position| {
            let (word, before) = words[position as usize / 64];
            before + (word & ((1 << (position % 64)) - 1)).count_ones()
        }
    }
}
