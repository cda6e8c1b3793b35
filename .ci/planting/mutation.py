"""Runs the ordinary campaign against a seeded sample of the mechanical mutants of transform/, all in one build.

$PROFILE is cargo's profile (default: release). Some mutants change no outcome, so a miss is not a failure.
"""

import argparse
import hashlib
import json
import random
import re
import sys

import mutate
import search
from planted import Build, fail

# No campaign of educt's own evaluators runs these.
LEFT_OUT = re.compile(r"/export/|/tests\.rs$|/samples\.rs$")


def all_mutants(tree):
    files = sorted(path.relative_to(tree).as_posix() for path in (tree / "transform/src").rglob("*.rs"))
    files = [file for file in files if not LEFT_OUT.search(file)]
    return [mutant for file in files for mutant in mutate.mutants(file, (tree / file).read_text("utf-8"))]


def culprit(build, error):
    """The mutant nearest to a compiler's error, and of several around it the innermost."""
    suspects = []
    for span in error["spans"]:
        is_primary = span["is_primary"]
        while span["file_name"] not in build.spans and span["expansion"]:
            span = span["expansion"]["span"]
        for edit, bytes_ in build.spans.get(span["file_name"], {}).items():
            distance = max(0, bytes_.start - span["byte_end"], span["byte_start"] - bytes_.stop)
            suspects.append((distance, not is_primary, len(bytes_), edit.fault))
    return min(suspects)[-1] if suspects else None


def build_sample(build, shuffled, count):
    """Builds the first `count` mutants that compile, and gives them."""
    # Kept, so that a second run goes straight to the build that it has already.
    record = build.folder / "refused.json"
    key = hashlib.sha256(repr(shuffled).encode()).hexdigest()
    refused = set(json.loads(record.read_text()).get(key, [])) if record.exists() else set()
    # Spares take the place of those refused, or each refusal would bring in a new mutant to try.
    tried = 0
    while True:
        while len(planted := [m for m in shuffled[:tried] if m.edit.fault not in refused]) < count:
            if tried >= len(shuffled):
                fail(f"only {len(planted)} mutants compile")
            tried += count // 2 + 10
        print(f"Building {len(planted)} mutants, without {len(refused)} that do not compile", file=sys.stderr)
        build.plant([mutant.edit for mutant in planted])
        built = build.cargo("--message-format", "json")
        if built.returncode == 0:
            return planted[:count]
        messages = [json.loads(line).get("message") for line in built.stdout.splitlines()]
        errors = [message for message in messages if message and message["level"] == "error"]
        culprits = {culprit(build, error) for error in errors} - {None}
        if not culprits:
            fail("".join(error["rendered"] for error in errors) + built.stderr)
        refused |= culprits
        record.write_text(json.dumps({key: sorted(refused)}))


def main():
    parser = argparse.ArgumentParser(prog=".ci/mutation", description=__doc__)
    search.add_options(parser)
    parser.add_argument("--count", type=int, default=300, help="the mutants in the sample (default: 300)")
    parser.add_argument("--sample", type=int, default=1, metavar="SEED", help="the sample's seed (default: 1)")
    parser.add_argument("--list", action="store_true", help="build the sample and print it, and run no campaign")
    options = parser.parse_args()

    shuffled = all_mutants(options.tree)
    random.Random(options.sample).shuffle(shuffled)
    build = Build(options.tree, "mutation")
    sample = build_sample(build, shuffled, options.count)
    chosen = [m for m in sample if re.search(options.only, m.edit.fault)] or fail("no mutant has such a name")
    print(f"{len(chosen)} of {len(shuffled)} mutants.")
    width = max(len(mutant.edit.fault) for mutant in chosen)
    if options.list:
        print(*(f"{mutant.edit.fault:{width}} {mutant.change}" for mutant in chosen), sep="\n")
        return

    control = search.search(build.educt, "", options)
    if control.verdict != "unreached":
        fail(f"the campaign fails with every mutant off: {control}")
    search.heading(width, options, "Change")
    results = []
    for mutant in chosen:
        results.append(search.search(build.educt, mutant.edit.fault, options))
        search.show(results[-1], width, options, change=mutant.change)
    print()
    search.summary("All", results)
    search.summary("Reached", [result for result in results if result.reached])


if __name__ == "__main__":
    main()
