//! Failures that do not count.

use crate::Error;
use crate::campaign::Known;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(next_help_heading = "Known failures")]
pub(crate) struct Accepted {
    /// Findings that are known, as files or folders of them; a failure with the same cause does not count
    #[arg(long, value_name = "PATH")]
    known: Vec<PathBuf>,

    /// A failure whose output matches this regular expression is a known one
    #[arg(long, value_name = "REGEX")]
    ignore: Vec<String>,
}

impl Accepted {
    pub(crate) fn read(&self) -> Result<Known, Error> {
        let mut known = Known::default();
        known.read(&self.known)?;
        self.ignore.iter().try_for_each(|pattern| known.ignore(pattern))?;
        Ok(known)
    }
}
