//! The private folder of one run of a command.

use super::group::live;
use std::io;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

/// A folder that is removed when this is dropped, with whatever the command left in it.
pub(super) struct Scratch {
    /// The folder, by a name that no shell would split or expand.
    root: PathBuf,
    /// The folder itself, and the one that holds its plain name if it needed one.
    folders: Vec<TempDir>,
}

impl Scratch {
    pub(super) fn new() -> io::Result<Self> {
        let make = |place: &Path| {
            let mut live = live();
            let folder = tempfile::Builder::new().prefix("educt-").tempdir_in(place)?;
            live.folders.insert(folder.path().into());
            io::Result::Ok(folder)
        };
        let folder = make(&std::env::temp_dir())?;
        let mut scratch = Self { root: folder.path().into(), folders: vec![folder] };
        // A link keeps the files on the disk that the user chose.
        #[cfg(unix)]
        if !is_plain(&scratch.root)
            && let Some(plain) = ["/tmp", "/var/tmp"].iter().find_map(|p| make(p.as_ref()).ok())
        {
            let link = plain.path().join("link");
            std::os::unix::fs::symlink(&scratch.root, &link)?;
            scratch.root = link;
            scratch.folders.push(plain);
        }
        std::fs::create_dir(scratch.temporary())?;
        Ok(scratch)
    }

    /// The command's `TMPDIR`.
    pub(super) fn temporary(&self) -> PathBuf {
        self.root.join("tmp")
    }

    /// Writes the program, alone in a folder, so that a compiler can write beside it.
    pub(super) fn write(&self, text: &str, extension: &str) -> io::Result<PathBuf> {
        let folder = self.root.join("run");
        let file = folder.join("program").with_extension(extension);
        std::fs::create_dir(folder)?;
        std::fs::write(&file, text)?;
        Ok(file)
    }

    /// A file for one of the streams.
    pub(super) fn stream(&self, name: &str) -> io::Result<std::fs::File> {
        std::fs::File::options().create_new(true).read(true).append(true).open(self.root.join(name))
    }

    /// Fails if the folder has been moved or its disk is full, for which no command is to blame.
    pub(super) fn verify(&self) -> io::Result<()> {
        std::fs::write(self.root.join("probe"), "-")
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        for folder in self.folders.drain(..) {
            let path = folder.path().to_owned();
            drop(folder);
            live().folders.remove(&path);
        }
    }
}

#[cfg(unix)]
fn is_plain(path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    bytes.iter().all(|byte| byte.is_ascii_alphanumeric() || b"/._-+".contains(byte))
}
