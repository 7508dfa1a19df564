"""What `mixsynth choices` finds for the example jobs, and how long it takes."""
import json
import resource
import subprocess
import time
from operator import itemgetter

from runs import ROOT, Runner, markdown

JOBS = ("master-mix", "standard-curve", "dose-series", "assay", "opendrop")


def row_of(runner: Runner, job: str) -> list[object]:
    start, spent = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    done = subprocess.run([runner.program, "choices", ROOT / f"configs/{job}.yaml", "--json"], capture_output=True, check=True)
    seconds, spent = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - spent
    found = json.loads(done.stdout)["choices"]
    plain = [choice for choice in found if not choice["prediluted"]]
    ends = [min(plain, key=itemgetter(key)) for key in ("components", "worst_error", "stock_ul")]
    return [job, len(found), *(f"{end['components']}, {end['worst_error']:.1%}, {end['stock_ul']:.3g} µL" for end in ends), f"{seconds:.0f}", f"{spent:.0f}"]


def choices(runner: Runner) -> str:
    return ("[`mixsynth choices`](choices.md) on specs of `configs/`, at default effort. Each cell has the components, the worst error and the stock\n"
            "of one choice that needs no further predilution.\n\n"
            + markdown(["Job", "Choices", "Smallest", "Most accurate", "Least stock", "Seconds", "Processor seconds"], [row_of(runner, job) for job in JOBS]))
