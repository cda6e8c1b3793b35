"""Serves an implementation that comes as a Python package: `--serve 'python3 serve.py MODULE'`."""

import importlib
import json
import sys

name = sys.argv[1]
module = importlib.import_module(name)


def run(text):
    """The program's value, as JSON."""
    if name == "nickel":
        return module.run(text)
    if name == "pysonnet":
        return json.dumps(module.loads(text))
    return module.evaluate_snippet("program", text, max_stack=20000)


for line in sys.stdin:
    try:
        answer = json.dumps(json.loads(run(json.loads(line)["program"])), ensure_ascii=False)
    except Exception as error:
        answer = " ".join(f"{type(error).__name__}: {error}".split())
    print(answer, flush=True)
