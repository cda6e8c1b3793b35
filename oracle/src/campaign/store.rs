//! Saving findings: each file appears whole or not at all, and none replaces another.

use super::Finding;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Saves `finding` in `folder` under the name `stem`, or under a variant if that name has another
/// finding. `replay` makes the command that checks a given file.
pub(crate) fn save(
    finding: &mut Finding,
    folder: &Path,
    stem: &str,
    replay: impl Fn(&Path) -> Option<String>,
) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let fault = |text: &str| {
        let essential = |line: &&str| !line.starts_with("//") || line.starts_with("// disagreed:");
        text.lines().filter(essential).collect::<Vec<_>>().join("\n")
    };
    for variant in 1.. {
        let suffix = if variant == 1 { String::new() } else { format!("-{variant}") };
        let path: PathBuf = folder.join(format!("{stem}{suffix}.{}", finding.language));
        finding.replay = replay(&path);
        let text = finding.to_string();
        if write_new(&path, &text)?
            || std::fs::read_to_string(&path).is_ok_and(|old| fault(&old) == fault(&text))
        {
            finding.file = Some(path);
            break;
        }
    }
    Ok(())
}

/// Writes a file atomically, unless there is one at `path` already. Says whether it wrote.
fn write_new(path: &Path, text: &str) -> io::Result<bool> {
    match staged(path, text)?.persist_noclobber(path) {
        Ok(_) => Ok(true),
        Err(refusal) if refusal.error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
        Err(refusal) => Err(refusal.error),
    }
}

/// A hidden file beside `path` that holds `text`, ready to be renamed to it.
pub(crate) fn staged(path: &Path, text: &str) -> io::Result<tempfile::NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened by hand so that it gets the usual permissions, not those of a private temporary file.
    let mut file =
        tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    Ok(file)
}
