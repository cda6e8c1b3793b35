//! Saving findings: each file appears whole or not at all, and none replaces another.

use super::Finding;
use crate::message::escape;
use crate::program::files::write_new;
use std::io;
use std::path::{Path, PathBuf};

/// Saves `finding` in `folder` under the name `stem`, or under a variant if that name has another
/// finding. `options` are those that `educt check` needs to replay it, if a command can. Says
/// whether the file is new.
pub(super) fn save(
    finding: &mut Finding,
    folder: &Path,
    stem: &str,
    options: Option<&str>,
) -> Result<bool, String> {
    write(finding, folder, stem, options)
        .map_err(|error| format!("cannot save a finding in {}: {error}", folder.display()))
}

fn replay(file: &Path, options: &str) -> String {
    let is_like_an_option = file.as_os_str().as_encoded_bytes().starts_with(b"-");
    let file = if is_like_an_option { Path::new(".").join(file) } else { file.into() };
    format!("educt check {} {options}", escape::shell(file)).trim_end().into()
}

fn write(
    finding: &mut Finding,
    folder: &Path,
    stem: &str,
    options: Option<&str>,
) -> io::Result<bool> {
    std::fs::create_dir_all(folder)?;
    let mark = finding.comment_mark();
    let fault = |text: &str| {
        let essential = |line: &&str| {
            line.strip_prefix(mark).is_none_or(|comment| comment.starts_with(" disagreed:"))
        };
        text.lines().filter(essential).collect::<Vec<_>>().join("\n")
    };
    let mut variant = 0;
    loop {
        variant += 1;
        let suffix = if variant == 1 { String::new() } else { format!("-{variant}") };
        let path: PathBuf = folder.join(format!("{stem}{suffix}.{}", finding.language));
        finding.replay = options.map(|options| replay(&path, options));
        let text = finding.to_string();
        let is_new = write_new(&path, &text)?;
        if is_new || std::fs::read_to_string(&path).is_ok_and(|old| fault(&old) == fault(&text)) {
            finding.file = Some(path);
            return Ok(is_new);
        }
    }
}
