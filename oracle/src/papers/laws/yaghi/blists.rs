//! The equations of §6.1 for `link`.

use super::rules::world;
use crate::generate::Choices;
use crate::papers::laws::HangFilter;
use educt_semantics::flo::BList;
use educt_semantics::il::Label;

/// link(a, α, β) has the head a and the tails α and β, for each initial segment β of α. `link` is
/// given β as its distance from α, and there is no b-list for a distance that leads past Λ.
pub(super) fn link(
    choices: &mut Choices<'_, '_>,
    link: fn(Label, &BList, u32) -> Option<BList>,
) -> HangFilter {
    let (a, alpha) = (choices.below(8) as Label, world(choices));
    let segments = std::iter::successors(Some(&alpha), |beta| beta.stl());
    HangFilter::all(segments.map(Some).chain([None]).zip(0..).map(|(beta, j)| {
        let linked = link(a, &alpha, j);
        let parts = linked.as_ref().map(|u| (u.hd(), u.dtl(), u.stl()));
        HangFilter::of(parts == beta.map(|beta| (Some(a), Some(&alpha), Some(beta))), || {
            format!("link({a}, α, β) has other parts, where α is {alpha} and β is {j} tails out")
        })
    }))
}
