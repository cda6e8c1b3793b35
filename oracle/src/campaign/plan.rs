//! Which programs a campaign checks, and how shards divide them.

use educt_semantics::language::Language;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// What the shards of one campaign have in common.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Plan {
    /// The release, since a generator may change between releases.
    pub(crate) version: String,
    /// Their extensions.
    pub(crate) languages: Vec<String>,
    pub(crate) seed: u64,
    /// The first index.
    pub(crate) start: u64,
    /// `None` for as many as time allows.
    pub(crate) count: Option<u64>,
    /// The size up to which every program is checked, in place of generated ones.
    pub(crate) exhaustive: Option<usize>,
    /// A digest of the programs whose variants are checked, in place of generated ones.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) from: Option<String>,
    /// The command-line options that choose the evaluators and the profile.
    pub(crate) options: String,
}

impl Plan {
    pub(crate) fn new(languages: Vec<Language>) -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION").into(),
            languages: languages.iter().map(|language| language.extension().into()).collect(),
            seed: 0,
            start: 0,
            count: Some(1000),
            exhaustive: None,
            from: None,
            options: String::new(),
        }
    }

    pub(crate) fn languages(&self) -> Vec<Language> {
        self.languages.iter().filter_map(|name| name.parse().ok()).collect()
    }

    /// The index of the n-th program of `shard`. Shards take turns at a program of each language.
    pub(crate) fn index(&self, shard: Shard, n: u64) -> Option<u64> {
        let turn = self.languages.len() as u64;
        let round = (n / turn).checked_mul(shard.of)?.checked_add(shard.number - 1)?;
        let offset = round.checked_mul(turn)?.checked_add(n % turn)?;
        self.count.is_none_or(|count| offset < count).then(|| self.start.checked_add(offset))?
    }
}

/// Part `number` of `of`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Shard {
    pub(crate) number: u64,
    pub(crate) of: u64,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { number: 1, of: 1 };
}

impl FromStr for Shard {
    type Err = &'static str;
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = |(number, of): (&str, &str)| {
            Some(Self { number: number.parse().ok()?, of: of.parse().ok()? })
        };
        let shard = text
            .split_once('/')
            .and_then(parse)
            .filter(|shard| (1..=shard.of).contains(&shard.number));
        shard.ok_or("a shard is I/N with I from 1 to N, such as 2/8")
    }
}

impl TryFrom<String> for Shard {
    type Error = &'static str;
    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.of)
    }
}
