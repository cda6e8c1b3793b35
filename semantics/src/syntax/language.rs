//! The languages.

use std::fmt;
use std::str::FromStr;

/// A language that educt reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Language {
    /// Higher-order, typed and lazy (Rondogiannis and Wadge 1999, §5).
    Fl,
    /// FL with intensional operators: the stages of the translation (§6).
    Il,
    /// The zero-order target of the translation (§6).
    Nvil,
    /// First-order, with nested where-clauses (Yaghi 1983, §1).
    Iswum,
    /// Definitional equations over the algebra Flo (§2, §6).
    De,
    /// First-order, with logic variables (Jagadeesan, Pingali and Panangaden 1991).
    Cid,
    /// A subset of Haskell, with closures and lazy data (Fourtounis, Papaspyrou and Rondogiannis 2013).
    Haskell,
    /// Zero-order, with constructors: the target of the generalised translation.
    Zoil,
}

impl Language {
    /// Every language.
    pub const ALL: &[Self] = &[
        Self::Fl,
        Self::Il,
        Self::Nvil,
        Self::Iswum,
        Self::De,
        Self::Cid,
        Self::Haskell,
        Self::Zoil,
    ];

    /// The languages of the three papers, which a campaign takes unless it is told otherwise.
    #[doc(hidden)]
    pub const OF_THE_PAPERS: &[Self] =
        &[Self::Fl, Self::Il, Self::Nvil, Self::Iswum, Self::De, Self::Cid];

    /// Whether it has Haskell's tokens, comments and printed values.
    #[doc(hidden)]
    pub fn has_haskell_syntax(self) -> bool {
        matches!(self, Self::Haskell | Self::Zoil)
    }

    /// The file extension, which is also the name on the command line.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Fl => "fl",
            Self::Il => "il",
            Self::Nvil => "nvil",
            Self::Iswum => "iswum",
            Self::De => "de",
            Self::Cid => "cid",
            Self::Haskell => "hs",
            Self::Zoil => "zoil",
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Fl => "FL",
            Self::Il => "IL",
            Self::Nvil => "NVIL",
            Self::Iswum => "Iswum",
            Self::De => "DE",
            Self::Cid => "Cid",
            Self::Haskell => "Haskell",
            Self::Zoil => "ZOIL",
        })
    }
}

/// A name that is not one of the languages.
#[derive(Clone, Debug, thiserror::Error)]
#[error("`{0}` is not a language; the languages are fl, il, nvil, iswum, de, cid, hs and zoil")]
pub struct UnknownLanguage(String);

impl FromStr for Language {
    type Err = UnknownLanguage;
    fn from_str(name: &str) -> Result<Self, UnknownLanguage> {
        let named = |language: &&Self| language.extension().eq_ignore_ascii_case(name);
        Self::ALL.iter().find(named).copied().ok_or_else(|| UnknownLanguage(name.into()))
    }
}
