"""Reads the files of tests/faults/, whose README gives their form."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from planted import Edit, fail

FIELD = re.compile(r"^(?://|--) (threshold|nodes|with|in|at|becomes|before):(.*)$", re.MULTILINE)


@dataclass
class Fault:
    name: str
    witness: Path
    nodes: int = 0
    threshold: str | None = None
    evaluators: str | None = None
    edits: list[Edit] = field(default_factory=list)

    @property
    def language(self):
        return self.witness.suffix[1:]


def locate(anchor, text):
    """The spans of `text` that `anchor` marks, whatever the spacing of either."""
    parts = re.split("[«»]", anchor) if "«" in anchor else ["", anchor, ""]
    left, marked, right = (r"\s*".join(map(re.escape, "".join(part.split()))) for part in parts)
    return [match.span(1) for match in re.finditer(rf"{left}\s*({marked})\s*{right}", text)]


def read(path, tree):
    fault = Fault(f"{path.parent.name}/{path.stem}", path.resolve())
    for key, value in FIELD.findall(path.read_text("utf-8")):
        value = value.strip()
        if key == "threshold":
            fault.threshold = value
        elif key == "nodes":
            fault.nodes = int(value)
        elif key == "with":
            fault.evaluators = value
        elif key == "in":
            file = value
            if not (tree / file).is_file():
                fail(f"{path}: there is no {file}")
            text = (tree / file).read_text("utf-8")
        elif key == "at":
            spans = locate(value, text)
            if len(spans) != 1:
                fail(f"{path}: {file} must have `{value}` once, and has it {len(spans)} times")
            [(start, end)] = spans
        elif key == "becomes":
            fault.edits.append(Edit(fault.name, file, start, end, value.replace("$", text[start:end])))
        else:
            fault.edits.append(Edit(fault.name, file, start, start, value))
    if not fault.edits or not fault.nodes:
        fail(f"{path}: a fault needs an edit and the `nodes` of its witness")
    return fault


def files(paths):
    found = [file for path in paths for file in ([path] if path.is_file() else path.rglob("*.*"))]
    return sorted(file for file in found if file.suffix != ".md")


def load(paths, tree):
    return [read(file, tree) for file in files(paths)] or fail("no fault is there")
