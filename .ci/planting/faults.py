"""Plants faults in one build of a copy of the source, and runs the ordinary campaign against each.

$PROFILE is cargo's profile (default: release). The exit status is 1 unless every fault was found.
"""

import argparse
import re
import sys
from pathlib import Path
from statistics import median

import catalogue
import search
from planted import Build, fail

WITNESS_SECONDS = 60


def verify(educt, faults):
    """Whether each witness agrees with its fault off, and disagrees with it on."""
    wrong = 0
    for fault in faults:
        command = [educt, "check", fault.witness, *(["--with", fault.evaluators] if fault.evaluators else [])]
        off, on = (search.run(command, WITNESS_SECONDS, FAULT=name)[0] for name in ("", fault.name))
        if (off, on) != (0, 1):
            wrong += 1
            print(f"{fault.name}: `educt check` exits with {off} when it is off, and {on} when it is on", flush=True)
    print(f"{len(faults) - wrong} of {len(faults)} witnesses show their faults.")
    return wrong == 0


def score(educt, faults, options):
    width = max(len(fault.name) for fault in faults)
    search.heading(width, options, "Witness Threshold")
    results = []
    for fault in faults:
        result = search.search(educt, fault.name, options, fault.language if options.lang else None)
        search.show(result, width, options, witness=fault.nodes, threshold=fault.threshold)
        results.append((fault, result))
    print()
    search.summary("All", [result for _, result in results])
    if any(fault.threshold for fault in faults):
        search.summary("Past a threshold", [result for fault, result in results if fault.threshold])
        search.summary("The others", [result for fault, result in results if not fault.threshold])
    found = [(fault, result) for fault, result in results if result.verdict == "found"]
    if ratios := [result.nodes / fault.nodes for fault, result in found]:
        print(f"The median finding has {median(ratios):.2f} times the nodes of its witness.")
    if cut_short := sum(not result.shrunk for _, result in found):
        print(f"The time ended while {cut_short} were being shrunk. They are marked with +.")
    return len(found) == len(results)


def main():
    parser = argparse.ArgumentParser(prog=".ci/faults", description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="the faults to plant: files or folders")
    search.add_options(parser)
    parser.add_argument("--lang", action="store_true", help="tell the campaign the language of each witness")
    parser.add_argument("--verify", action="store_true", help="check the witnesses, and run no campaign")
    parser.add_argument("--build", default="faults", metavar="NAME", help="the copy to keep, under target/planted/")
    options = parser.parse_args()

    faults = catalogue.load(options.paths, options.tree)
    chosen = [fault for fault in faults if re.search(options.only, fault.name)] or fail("no fault has such a name")
    build = Build(options.tree, options.build)
    build.plant([edit for fault in faults for edit in fault.edits])
    build.compile()
    passed = verify(build.educt, chosen) if options.verify else score(build.educt, chosen, options)
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
