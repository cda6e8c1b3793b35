"""split.py SEED FOLDER: moves a new batch of faults at random into tests/faults/tuning/ and held-out/.

Each half gets half of those with a threshold, and half of the others.
"""

import random
import sys
from pathlib import Path

import catalogue

seed, batch = int(sys.argv[1]), Path(sys.argv[2])
faults = sorted(catalogue.load([batch], Path.cwd()), key=lambda fault: fault.name)
shuffler = random.Random(seed)
for has_threshold in (False, True):
    stratum = [fault for fault in faults if bool(fault.threshold) == has_threshold]
    shuffler.shuffle(stratum)
    for place, fault in enumerate(stratum):
        to = Path("tests/faults", ["tuning", "held-out"][place % 2], fault.name + fault.witness.suffix)
        to.parent.mkdir(parents=True, exist_ok=True)
        fault.witness.rename(to)
