//! Lists with back pointers (§6.1).

use crate::il::Label;
use rustc_hash::FxBuildHasher;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

/// An element of bl(ω): Λ, which is the default, or ⟨hd, dtl, stl⟩.
#[derive(Clone, Default, Eq)]
pub struct BList(Option<Rc<Link>>);

#[derive(PartialEq, Eq)]
struct Link {
    hd: Label,
    dtl: BList,
    stl: BList,
    /// How many `stl`s lead to Λ. No two initial segments of `dtl` have the same number, so this
    /// tells which of them `stl` is.
    level: u32,
    hash: u64,
}

impl BList {
    /// link(a, α, stlʲ(α)), which is ⊥ if stlʲ(α) is. The initial segments of α are exactly the
    /// stlʲ(α), so every b-list can be made this way and nothing else can.
    pub fn link(a: Label, alpha: &Self, j: u32) -> Option<Self> {
        let beta = (0..j).try_fold(alpha, |beta, _| beta.stl())?;
        let level = beta.0.as_ref().map_or(0, |link| link.level) + 1;
        let hash = FxBuildHasher.hash_one((a, level, alpha));
        Some(Self(Some(Rc::new(Link {
            hd: a,
            dtl: alpha.clone(),
            stl: beta.clone(),
            level,
            hash,
        }))))
    }

    /// The label of the present call.
    pub fn hd(&self) -> Option<Label> {
        Some(self.0.as_ref()?.hd)
    }

    /// The dynamic tail: the world of the caller.
    pub fn dtl(&self) -> Option<&Self> {
        Some(&self.0.as_ref()?.dtl)
    }

    /// The static tail: the world in which the function called is defined.
    pub fn stl(&self) -> Option<&Self> {
        Some(&self.0.as_ref()?.stl)
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        std::iter::successors(self.0.as_deref(), |link| link.dtl.0.as_deref())
    }
}

impl PartialEq for BList {
    fn eq(&self, other: &Self) -> bool {
        let key = |link: &Link| (link.hd, link.level, link.hash);
        let mut pairs =
            self.links().map(Some).chain([None]).zip(other.links().map(Some).chain([None]));
        let verdict = pairs.find_map(|pair| match pair {
            (Some(a), Some(b)) if std::ptr::eq(a, b) => Some(true),
            (a, b) => (a.map(key) != b.map(key)).then_some(false),
        });
        verdict.unwrap_or(true)
    }
}

impl Hash for BList {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_ref().map_or(0, |link| link.hash).hash(state);
    }
}

/// The calls that lead to it from Λ. Written with `link`, a b-list can be exponentially long.
impl fmt::Display for BList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let call = |link: &Link| {
            let g = link.dtl.0.as_ref().map_or(0, |caller| caller.level) + 1 - link.level;
            format!("{}call_{}", "g".repeat(g as usize), link.hd)
        };
        let mut path: Vec<_> = self.links().map(call).chain(["Λ".to_owned()]).collect();
        path.reverse();
        f.write_str(&path.join(" "))
    }
}

/// A loop, because a b-list is as long as a recursion is deep. `dtl` keeps `stl` alive.
impl Drop for Link {
    fn drop(&mut self) {
        self.stl.0 = None;
        while let Some(mut caller) = self.dtl.0.take().and_then(Rc::into_inner) {
            self.dtl.0 = caller.dtl.0.take();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::BList;

    fn calls(gs: impl IntoIterator<Item = u32>) -> Option<BList> {
        gs.into_iter().try_fold(BList::default(), |u, g| BList::link(0, &u, g))
    }

    #[test]
    fn link_satisfies_its_equations() {
        let (alpha, beta) = (calls([0, 0, 0]).unwrap(), calls([0]).unwrap());
        let linked = BList::link(7, &alpha, 2).unwrap();
        assert!(
            linked.hd() == Some(7) && linked.dtl() == Some(&alpha) && linked.stl() == Some(&beta)
        );
        assert!(BList::link(7, &alpha, 4).is_none());
    }

    #[test]
    fn lists_that_differ_only_in_a_static_tail_are_unequal() {
        assert!(calls([0, 1, 0]) == calls([0, 1, 0]));
        assert!(calls([0, 0, 1]) != calls([0, 1, 0]) && calls([0]) != calls([0, 0]));
    }

    #[test]
    fn a_long_list_is_compared_and_dropped_without_recursion() {
        let long = || calls((0..300_000).map(|i| i % 2));
        assert!(long().is_some() && long() == long());
    }
}
