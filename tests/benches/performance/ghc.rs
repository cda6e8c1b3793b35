//! The programs as GHC is given them.

use crate::process::program;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A whole module around the twin of an FL program, with `number` for each `Int`.
pub fn twin(name: &str, number: &str, folder: &Path) -> PathBuf {
    let text = fs::read_to_string(program(name, "hs")).expect("each program has a twin");
    let apart = |c: char| !c.is_alphanumeric();
    let retype = |piece: &str| match piece.strip_prefix("Int") {
        Some(rest) if rest.chars().all(apart) => format!("{number}{rest}"),
        _ => piece.to_owned(),
    };
    let definitions: String = text.split_inclusive(apart).map(retype).collect();
    let imports = "import Prelude hiding (filter, map, odd, round, sum)\nimport System.Environment";
    let main = "main :: IO ()\nmain = getArgs >>= print . result . read . head";
    let file = module(&format!("{name}-{number}"), folder);
    fs::write(&file, format!("{imports}\n\n{definitions}\n{main}\n"))
        .expect("the folder is writable");
    file
}

/// A copy of a program in the Haskell subset, whose `size` is `n`.
pub fn resized(name: &str, n: u64, folder: &Path) -> PathBuf {
    let text = fs::read_to_string(program(name, "hs")).expect("the program is there");
    let (before, rest) = text.split_once("\nsize = ").expect("it has a size");
    let (_, after) = rest.split_once('\n').expect("its size is not its last line");
    let file = module(name, folder);
    fs::write(&file, format!("{before}\nsize = {n}\n{after}")).expect("the folder is writable");
    file
}

fn module(name: &str, folder: &Path) -> PathBuf {
    folder.join(format!("{}.hs", name.replace('/', "-")))
}

/// Compiles a module with `-O2`, and gives the command that runs it.
pub fn compiled(module: &Path) -> Command {
    // A number that defaulted to `Integer` would slow GHC down unseen.
    let flags = ["-v0", "-O2", "-Werror=type-defaults"];
    let status = Command::new("ghc").args(flags).arg(module).status();
    assert!(status.expect("`ghc` must be installed").success(), "ghc refused {module:?}");
    Command::new(module.with_extension(""))
}
