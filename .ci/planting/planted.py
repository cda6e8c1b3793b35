"""One build of a copy of the source that holds many faults, of which $FAULT turns one on."""

import os
import shutil
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

# While a fault is off it costs two loads and two branches.
SWITCH = """
#[inline(always)]
fn planted(fault: usize) -> bool {
    static CHOSEN: std::sync::LazyLock<usize> = std::sync::LazyLock::new(|| {
        let name = std::env::var("FAULT").unwrap_or_default();
        [%s].iter().position(|fault| *fault == name).unwrap_or(usize::MAX)
    });
    *CHOSEN == fault && { %s true }
}
"""

# Creates the file $REACHED the first time that the chosen fault's code runs.
NOTE_REACHED = """
        static NOTED: std::sync::Once = std::sync::Once::new();
        NOTED.call_once(|| _ = std::env::var_os("REACHED").map(std::fs::File::create));
"""

# A test target builds the command too, and gives the dependencies the features of `cargo test`, whose work is
# then reused. As in a release, a generated program that a broken resolver refuses is only skipped.
DEV_GOAL = ["--test", "campaign", "--config", "profile.dev.package.educt.debug-assertions=false"]


@dataclass(frozen=True)
class Edit:
    """While `fault` is on, `new` stands for the text of `file` from `start` to `end`.

    That text is an expression, or statements that end in `;`, or empty to put statements there.
    """

    fault: str
    file: str
    start: int
    end: int
    new: str


def fail(message):
    print(message, file=sys.stderr)
    sys.exit(2)


def insertions(text, edits, numbers):
    """Each edit as text to put before and after its span, so that edits may lie inside each other."""
    found = []
    for nth, edit in enumerate(edits):
        choice = f"if crate::planted({numbers[edit.fault]}) {{ {edit.new} }}"
        length = edit.end - edit.start
        if length == 0:
            found.append(((edit.start, 1, 0, nth), choice + " ", edit))
            continue
        left, right = ("", "") if text[edit.end - 1] == ";" else ("(", ")")
        found.append(((edit.start, 2, -length, nth), f"{left}{choice} else {{ ", edit))
        found.append(((edit.end, 0, length, -nth), f" }}{right}", edit))
    return [(order[0], piece, edit) for order, piece, edit in sorted(found, key=lambda x: x[0])]


class Build:
    """The copy and its target folder. Both are kept, and only files that differ are written again."""

    def __init__(self, tree, name):
        self.tree = Path(tree).resolve()
        self.profile = os.environ.get("PROFILE", "release")
        self.tree_target = self.tree / os.environ.get("CARGO_TARGET_DIR", "target")
        self.folder = self.tree_target / "planted" / name
        self.source = self.folder / "source"
        self.target = self.folder / "target"
        self.output = self.target / ("debug" if self.profile == "dev" else self.profile)
        self.educt = self.output / ("educt-under-test" if self.profile == "dev" else "educt")
        # For each edited file of the copy, the bytes that each edit covers there.
        self.spans = {}

    def plant(self, edits):
        names = sorted({edit.fault for edit in edits})
        numbers = {name: number for number, name in enumerate(names)}
        by_file = defaultdict(list)
        for edit in sorted(edits, key=lambda edit: edit.fault):
            by_file[edit.file].append(edit)
        self.spans = {}
        edited = {file: self.edited(file, found, numbers) for file, found in by_file.items()}
        switch = SWITCH % (", ".join(f'"{name}"' for name in names), NOTE_REACHED)
        for lib in {file.split("/")[0] + "/src/lib.rs" for file in by_file}:
            edited[lib] = edited.get(lib, (self.tree / lib).read_bytes()) + switch.encode()
        self.copy(edited)

    def edited(self, file, edits, numbers):
        text = (self.tree / file).read_text("utf-8")
        out, done, spans = bytearray(), 0, {}
        for position, piece, edit in insertions(text, edits, numbers):
            out += text[done:position].encode()
            start = spans[edit].start if edit in spans else len(out)
            out += piece.encode()
            done, spans[edit] = position, range(start, len(out))
        self.spans[file] = spans
        return bytes(out) + text[done:].encode()

    def copy(self, edited):
        command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
        listed = subprocess.check_output(command, cwd=self.tree, text=True).split("\0")
        files = {file for file in listed if (self.tree / file).is_file() and not file.startswith("tests/faults/")}
        is_new = not self.source.exists()
        for old in list(self.source.rglob("*")):
            if old.is_file() and old.relative_to(self.source).as_posix() not in files:
                old.unlink()
        for file in files:
            to = self.source / file
            to.parent.mkdir(parents=True, exist_ok=True)
            content = edited.get(file) or (self.tree / file).read_bytes()
            if is_new and file not in edited:
                # With their times kept, cargo can reuse what the tree has built.
                shutil.copy2(self.tree / file, to)
            elif not to.exists() or to.read_bytes() != content:
                to.write_bytes(content)
        if is_new:
            shutil.rmtree(self.target, ignore_errors=True)
            for part in (".fingerprint", "build", "deps"):
                built = self.tree_target / self.output.name / part
                if built.is_dir():
                    shutil.copytree(built, self.output / part)

    def cargo(self, *options):
        goal = DEV_GOAL if self.profile == "dev" else ["--bin", "educt"]
        line = ["cargo", "build", "--locked", "--profile", self.profile, *goal, *options]
        environment = {**os.environ, "CARGO_TARGET_DIR": str(self.target)}
        return subprocess.run(line, cwd=self.source, env=environment, text=True, capture_output=True)

    def compile(self):
        print(f"Building {self.educt}", file=sys.stderr)
        built = self.cargo("--message-format", "short")
        if built.returncode != 0:
            fail("\n".join(line for line in built.stderr.splitlines() if "warning" not in line))
