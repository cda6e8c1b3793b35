//! Runs a builder on every sequence of choices that it can make.

/// The choices of one run of a builder.
#[derive(Default)]
pub(super) struct Odometer {
    /// Each choice, and how many there were to choose from.
    digits: Vec<(usize, usize)>,
    next: usize,
}

impl Odometer {
    /// One of `0..options`, which must not be empty.
    pub(super) fn choose(&mut self, options: usize) -> usize {
        if self.next == self.digits.len() {
            self.digits.push((0, options));
        }
        self.next += 1;
        self.digits[self.next - 1].0
    }

    /// No, and in a later run yes.
    pub(super) fn flip(&mut self) -> bool {
        self.choose(2) == 1
    }

    /// Moves on to the next sequence, if there is one.
    fn advance(&mut self) -> bool {
        self.next = 0;
        while let Some((chosen, options)) = self.digits.pop() {
            if chosen + 1 < options {
                self.digits.push((chosen + 1, options));
                return true;
            }
        }
        false
    }
}

/// All that `build` can make. It must depend on nothing but its choices.
pub(super) fn every<T>(mut build: impl FnMut(&mut Odometer) -> T) -> impl Iterator<Item = T> {
    let (mut odometer, mut more) = (Odometer::default(), true);
    std::iter::from_fn(move || {
        let built = more.then(|| build(&mut odometer))?;
        more = odometer.advance();
        Some(built)
    })
}
