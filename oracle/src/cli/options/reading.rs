//! How to read a file.

use clap::Args;
use educt_semantics::language::Language;
use educt_semantics::limits::{Limits, Strictness};

use super::{bytes, languages};
use crate::Error;
use crate::cli::output::warn;
use crate::program::files::{self, Document, Input, parse_input};
use std::path::Path;

#[derive(Args)]
pub(crate) struct Reading {
    /// The language, if the file's extension does not say
    #[arg(long, value_name = "L", value_parser = languages(), ignore_case = true)]
    pub(crate) lang: Option<Language>,

    /// Give a free name a value, such as N=10; of two for one name, the last counts
    #[arg(long, value_name = "N=V", value_parser = parse_input)]
    pub(crate) input: Vec<Input>,

    /// Refuse what the language's paper excludes, such as a reused name
    #[arg(long)]
    pub(crate) strict: bool,

    /// The largest file [default: 8M]
    #[arg(long, value_name = "BYTES", value_parser = bytes, help_heading = "Limits")]
    max_file_size: Option<u64>,

    /// The deepest nesting [default: 50000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_nesting: Option<usize>,

    /// The most nodes in one type [default: 10000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_type_size: Option<usize>,

    /// The most nodes in all the stages of a translation [default: 16M]
    #[arg(long, value_name = "N", value_parser = bytes, help_heading = "Limits")]
    max_translation_size: Option<u64>,

    /// The most dimensions, and so the highest order [default: 64]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_dimensions: Option<u16>,

    /// The most bits in a number [default: 1M]
    #[arg(long, value_name = "N", value_parser = bytes, help_heading = "Limits")]
    max_number_bits: Option<u64>,
}

impl Reading {
    pub(crate) fn settings(&self) -> files::Reading {
        files::Reading {
            language: self.lang,
            inputs: self.input.clone(),
            strictness: if self.strict { Strictness::Strict } else { Strictness::Lenient },
            limits: self.limits(),
        }
    }

    /// Reads a file, and prints its warnings.
    pub(crate) fn read(&self, path: &Path) -> Result<Document, Error> {
        let document = Document::read(path, &self.settings())?;
        warn(&document.warnings);
        Ok(document)
    }

    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.file_size = self.max_file_size.unwrap_or(limits.file_size);
        limits.nesting = self.max_nesting.unwrap_or(limits.nesting);
        limits.type_size = self.max_type_size.unwrap_or(limits.type_size);
        limits.translation_size =
            self.max_translation_size.map_or(limits.translation_size, |most| most as usize);
        limits.dimensions = self.max_dimensions.map_or(limits.dimensions, u32::from);
        limits.number_bits = self.max_number_bits.unwrap_or(limits.number_bits);
        limits
    }
}
