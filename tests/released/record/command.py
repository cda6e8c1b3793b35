#!/usr/bin/env python3
"""Prints what a released `educt` accepts and answers, in the form that `command.rs` reads."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE, EDUCT = Path(__file__).resolve().parent, Path(sys.argv[1]).resolve()
# Values to offer a flag that lists none, by its placeholder. Those that the release takes are kept.
SAMPLES = {"N": ["8", "2e4", "20K"], "BYTES": ["8", "2G"], "TIME": ["2", "2min"], "I/N": ["1/2"], "N=V": ["N=1"]}
# Objects whose keys are data and not fields.
TABLES = re.compile(r"^\.stats\.(?!steps$)|\.(rules|marks|sizes)\.")
TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "integer", float: "number"}


def educt(*arguments):
    path = f"{EDUCT.parent}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run([EDUCT, *arguments], capture_output=True, text=True, env=os.environ | {"PATH": path})


def spellings(command):
    """Each argument in the help of `command`, under each of its names, with each of its values."""
    for entry in re.split(r"\n(?= {2,6}(?:-[-\w]|<[A-Z]))", educt(*command, "--help").stdout)[1:]:
        head = re.split(r"\n| {2,}", entry.strip())[0]
        names = re.findall(r"(?<![\w-])--?\w[\w-]*", head + " " + " ".join(re.findall(r"\[alias\w*: (.*?)\]", entry)))
        listed = re.search(r"\[possible\s+values:(.*?)\]", entry, re.S)
        values = re.findall(r"[\w-]+", listed[1]) if listed else re.findall(r"^ +- ([\w-]+)(?::|$)", entry, re.M)
        placeholder = re.search(r"<(.*?)>", head)
        if not names:
            yield from ([value] for value in values)
        elif placeholder:
            yield from ([name, value] for name in names for value in values or SAMPLES.get(placeholder[1], ["8"]))
        else:
            yield from ([name] for name in names)


def fields(value, path=""):
    if path and not TABLES.search(path):
        yield f"{path} {TYPES.get(type(value), 'present')}"
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from fields(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from fields(inner, f"{path}.[]")


with tempfile.TemporaryDirectory() as folder:
    os.chdir(shutil.copytree(HERE.parent / "files", folder, dirs_exist_ok=True))
    listing = educt("--help").stdout.split("Commands:")[1].split("Options:")[0]
    for command in [[]] + [[name] for name in re.findall(r"^  (\w+)", listing, re.M) if name != "help"]:
        for spelling in spellings(command):
            if educt(*command, *spelling, "--help").returncode == 0:
                print("accepts", shlex.join(command + spelling))
    for command, key, option in [("paper", "examples", []), ("laws", "laws", ["--count", "0"]), ("mutants", "mutants", ["--list"])]:
        names = [item["name"] for item in json.loads(educt(command, *option, "--json").stdout)[key]]
        for group in [[name, "--source"] for name in names] if command == "paper" else [names + option]:
            print("knows", shlex.join([command, *group]))
    for line in (HERE / "invocations.txt").read_text().splitlines():
        ran = educt(*shlex.split(line), "--json")
        print(f"exits {ran.returncode} {line}")
        for field in sorted(set(fields(json.loads(ran.stdout)))):
            print(f"  {field}")
