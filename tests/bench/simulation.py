"""The section on simulation."""
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from runs import ROOT, Runner, markdown

# A dense solver of the same model in Python. It is not part of the project, so its column may be empty.
REFERENCE = ROOT.parent / "shared/simulate_droplets.py"
# Its time grows with the cycles and with the cube of the mixers, and is minutes past this.
MOST_REFERENCE_WORK = 250 * 25**3


def seconds_of(*command: object) -> float:
    start = time.perf_counter()
    done = subprocess.run([str(word) for word in command], capture_output=True, check=False)
    if done.returncode > 1:
        sys.exit(done.stderr.decode())
    return time.perf_counter() - start


def simulation(runner: Runner) -> str:
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        for name, command, source in (("The standard curve", "synth", "configs/standard-curve.yaml"),
                                      ("A plate of 96", "route", "tests/data/chips/plate_of_96.netlist.json")):
            done = subprocess.run([runner.program, command, ROOT / source, "-o", folder, "--format", "netlist,spice", "--json"], capture_output=True, check=True)
            answer = json.loads(done.stdout)
            netlist = Path(answer["files"][0])
            for cycles in (25, 250, 2500):
                ours = min(seconds_of(runner.program, "simulate", netlist, "--cycles", cycles) for _ in range(3))
                compared = REFERENCE.exists() and cycles * answer["mixers"] ** 3 <= MOST_REFERENCE_WORK
                theirs = seconds_of(REFERENCE, netlist, "--cycles", cycles) if compared else None
                lines.append([name, answer["mixers"], cycles, f"{ours:.2f}", f"{theirs / ours:.0f}" if theirs else ""])
    return ("`mixsynth simulate`, from reading and checking the netlist to its answer, as the least of three runs. The last column is the\n"
            "time of a plain simulator of the same model, which solves a dense matrix with NumPy at each event, over ours.\n\n"
            + markdown(["Chip", "Mixers", "Cycles", "Seconds", "Dense solver, times as long"], lines))
