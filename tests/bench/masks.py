"""The section on masks and moulds."""
import json
import subprocess
import tempfile
from pathlib import Path

from runs import ROOT, Runner, markdown
from simulation import seconds_of

FORMATS = ("gds", "dxf", "stl")


def masks(runner: Runner) -> str:
    lines = []
    for name in ("bca_standards", "plate_of_96"):
        with tempfile.TemporaryDirectory() as folder:
            command = [str(runner.program), "route", str(ROOT / f"tests/data/chips/{name}.netlist.json"), "-o", folder, "--effort", "fast", "--json"]
            answer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
            cells = []
            for kind in FORMATS:
                seconds = min(seconds_of(runner.program, "export", answer["files"][0], "-o", folder, "--format", kind) for _ in range(3))
                cells.append(f"{seconds:.2f} s, {sum(file.stat().st_size for file in Path(folder).glob(f'*.{kind}')) / 1e6:.1f} MB")
            lines.append([name, answer["mixers"], *cells])
    return ("`mixsynth export` of a chip that was routed at `fast`, from reading and checking the netlist to the file, as the least of three runs.\n"
            "Times and sizes follow the number of bends.\n\n"
            + markdown(["Chip", "Mixers", *(f"`{kind}`" for kind in FORMATS)], lines))
