//! The bold cuts. Each looks at the program once, and then tries many edits together, so that its
//! runs grow with what must stay and not with what can go.

mod inline;
mod isolate;
mod literals;
mod sequences;
mod sizes;
mod subterms;

use super::search::Search;
use super::view::View;

pub(super) type Cut = fn(&mut Search<'_>, &View<'_>);

/// The cuts of structure, those that remove the most coming first.
pub(super) const STRUCTURE: &[Cut] = &[
    subterms::unreached,
    isolate::subterm_alone,
    subterms::fold_steady,
    sizes::long,
    subterms::splice,
    inline::definitions,
    sizes::short,
    subterms::fold_varied,
];

/// The cuts that find thresholds.
pub(super) const SIZES: &[Cut] =
    &[literals::to_zero, literals::to_one, sizes::long, literals::numbers, literals::letters];

/// Lets `cut` work on the best program so far.
pub(super) fn apply(search: &mut Search<'_>, cut: Cut) {
    if !search.is_stopped() {
        let program = search.best();
        cut(search, &View::of(program.syntax()));
    }
}
