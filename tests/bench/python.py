"""The section on the Python package."""
import shutil
import subprocess
import sys
import tempfile
import timeit
from fractions import Fraction
from pathlib import Path

from runs import ROOT, Runner, markdown

CALLS = 200


def python(runner: Runner) -> str:
    with tempfile.TemporaryDirectory() as folder:
        for part in (ROOT / "synth/python/mixsynth", runner.build / "python"):
            shutil.copytree(part, Path(folder, "mixsynth"), dirs_exist_ok=True)
        sys.path.insert(0, folder)
        import mixsynth
        spec = Path(folder, "job.yaml")
        spec.write_text("job: dilute\ntargets: [3/8]\n")
        job = {"job": "dilute", "targets": [Fraction(3, 8)]}
        command = [str(runner.program), "synth", str(spec), "--effort", "fast", "-o", "-"]
        calls = {"Python: `mixsynth.synth`": lambda: mixsynth.synth(job, effort="fast"),
                 "Python, and reading its figures": lambda: mixsynth.synth(job, effort="fast").targets,
                 "Starting the command, with the netlist sent to a pipe": lambda: subprocess.run(command, capture_output=True, check=True)}
        seconds = {"C++: `read_spec` and `design_chip`": float(subprocess.check_output([runner.build / "tests/bench_layout", spec, "time"]))}
        seconds |= {name: min(timeit.repeat(call, number=1, repeat=CALLS)) for name, call in calls.items()}
    least = min(seconds.values())
    return (f"One droplet of 3/8 at `fast`, as the least of {CALLS} calls. The figures include each target's range under uneven splits, which is\n"
            "worked out when they are first read.\n\n"
            + markdown(["Caller", "Milliseconds", "More than C++"], [[name, f"{1000 * time:.2f}", f"{1000 * (time - least):.2f}"] for name, time in seconds.items()]))
