"""Runs the ordinary campaign against one fault, and sums up the results."""

import json
import os
import resource
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

# A fault can make the process take all the memory, or never answer a signal.
ADDRESS_SPACE = 8 << 30
GRACE_SECONDS = 5

VERDICTS = ("found", "missed", "unreached", "killed", "stuck", "unrelated")


@dataclass
class Result:
    """How one search ended. `verdict` is one of VERDICTS, which docs/power.md explains."""

    fault: str
    verdict: str
    seconds: float
    reached: bool
    programs: int | None = None
    evaluator: str | None = None
    nodes: int | None = None
    # Whether the shrinker ended before the time did.
    shrunk: bool | None = None


def add_options(parser):
    parser.add_argument("--tree", type=Path, default=Path.cwd(), help="the checkout to copy")
    parser.add_argument("--only", default="", metavar="REGEX", help="search only for the faults with such a name")
    parser.add_argument("--seed", default="1", help="the campaign's seed (default: 1)")
    parser.add_argument("--seconds", type=float, default=10, help="the CPU time of each search (default: 10)")
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the results there too, one a line")


def cpu_seconds(pid):
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def run(command, seconds, **environment):
    """Interrupts `command` after so much CPU time. Gives its status, its output and the time that it took."""

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (int(seconds) + GRACE_SECONDS,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    with tempfile.TemporaryFile("w+") as output:
        streams = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": subprocess.DEVNULL}
        child = subprocess.Popen(command, env={**os.environ, **environment}, preexec_fn=limit, **streams)
        interrupted = False
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            if not interrupted and cpu_seconds(child.pid) >= seconds:
                os.kill(child.pid, signal.SIGTERM)
                interrupted = True
            time.sleep(0.02)
        _, status, usage = ended
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return child.returncode, output.read(), usage.ru_utime + usage.ru_stime


def search(educt, fault, options, language=None):
    with tempfile.TemporaryDirectory() as scratch:
        reached = Path(scratch, "reached")
        # CPU time ends the search, so that the load on the machine does not matter.
        command = [educt, "fuzz", "--jobs", "1", "--max-findings", "1", "--time", "1h", "--seed", options.seed]
        command += ["--out", scratch, "--json", *(["--lang", language] if language else [])]
        status, output, seconds = run(command, options.seconds, FAULT=fault, REACHED=str(reached))
        result = Result(fault, "missed" if reached.exists() else "unreached", seconds, reached.exists())
        if status not in (0, 1, 3) or not output:
            result.verdict = "stuck" if seconds >= options.seconds else "killed"
            return result
        report = json.loads(output)
        result.programs = report["programs"]
        for finding in report["findings"][:1]:
            result.nodes, result.shrunk = finding["nodes"], not finding["interrupted"]
            result.evaluator = finding["evaluator"]
            # Not the saved file, whose `expect:` is wrong if the fault is in the reference.
            program = Path(scratch, "program." + finding["language"])
            program.write_text(finding["program"], "utf-8")
            sound, _, _ = run([educt, "check", program], options.seconds, FAULT="")
            result.verdict = "unrelated" if sound == 1 else "found"
        return result


def heading(width, options, more):
    print(f"{'Fault':{width}} {'Verdict':9} {'By':12} {'CPU s':>6} {'Programs':>8} {'Nodes':>6} {more}")
    if options.json:
        options.json.write_text("")


def show(result, width, options, **more):
    nodes = "-" if result.nodes is None else f"{result.nodes}{'' if result.shrunk else '+'}"
    line = f"{result.fault:{width}} {result.verdict:9} {result.evaluator or '-':12} {result.seconds:6.2f}"
    line += f" {result.programs or '-':>8} {nodes:>6}"
    print(line, *(f"{value:>7}" for value in more.values() if value), flush=True)
    if options.json:
        with options.json.open("a") as file:
            print(json.dumps({**vars(result), **more}), file=file)


def summary(title, results):
    found = [result for result in results if result.verdict == "found"]
    line = f"{title}: {len(found)} of {len(results)} found"
    for verdict in VERDICTS[1:]:
        if count := sum(result.verdict == verdict for result in results):
            line += f", {count} {verdict}"
    if found:
        seconds, programs, nodes = (median(getattr(r, key) for r in found) for key in ("seconds", "programs", "nodes"))
        line += f". The median of those found: {seconds:.2f} s, {programs:g} programs, {nodes:g} nodes"
    print(line + ".")
