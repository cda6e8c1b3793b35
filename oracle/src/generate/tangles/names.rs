//! Names of the kind that a compiler makes up for itself, and so must keep apart from a program's.

use crate::generate::Choices;
use educt_semantics::names::Name;

const WORDS: [&str; 12] = [
    "tmp", "arg", "tag", "value", "force", "promise", "dispatch", "apply", "closure", "globals",
    "which", "unit",
];

/// The names that share one stem.
pub(super) struct Family {
    stem: String,
    joint: &'static str,
    /// The number of the next name. With 0 it is the stem alone.
    pub(super) next: usize,
}

impl Family {
    /// Families with different stems.
    pub(super) fn draw<const N: usize>(
        has_words: bool,
        choices: &mut Choices<'_, '_>,
    ) -> [Self; N] {
        let mut letters = Vec::from_iter('a'..='z');
        let mut words = WORDS.to_vec();
        std::array::from_fn(|_| Self {
            stem: match has_words && choices.chance(1, 6) {
                true => words.swap_remove(choices.below(words.len())).into(),
                false => {
                    let letter = letters.swap_remove(choices.below(letters.len()));
                    // Long names differ only at their ends.
                    letter.to_string().repeat(choices.weighted(&[(10, 1), (1, 17), (1, 33)]))
                }
            },
            joint: choices.pick(&["", "", "", "_"]),
            next: choices.below(2),
        })
    }

    pub(super) fn name(&mut self) -> Name {
        self.next += 1;
        match self.next - 1 {
            0 => self.stem.as_str().into(),
            number => format!("{}{}{number}", self.stem, self.joint).into(),
        }
    }
}
