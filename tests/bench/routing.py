"""The section on routing."""
import json
import math
import os
import random
import re
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple


import speed
from runs import ROOT, Runner, markdown, rows_of


class Peer(NamedTuple):
    vias: int
    unrouted: int
    seconds: float


class Routed(NamedTuple):
    name: str
    mixers: int
    crossing: int
    area: float
    vias: int
    seconds: float
    megabytes: float
    peer: Peer | None


def by_qrouter(runner: Runner, path: Path) -> Peer:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([runner.program, "export", path, "-o", folder, "--format", "lef,def"], capture_output=True, check=True)
        lef, = Path(folder).glob("*.lef")
        Path(folder, "run.tcl").write_text(f"read_lef {lef.name}\nlayers 2\nread_def {lef.stem}.def\nqrouter::standard_route drawn.def false\nquit\n")
        start = time.perf_counter()
        printed = subprocess.check_output(["qrouter", "-nog", "-noc", "-s", "run.tcl"], cwd=folder, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL, text=True)
        failed = re.findall(r"No failed routes|Failed net routes: (\d+)", printed)[-1]
        return Peer(Path(folder, "drawn.def").read_text().count(" rise"), int(failed or 0), time.perf_counter() - start)


def used_area(chip: dict) -> float:
    """In µm², of the box around all parts and channels. A chip on a substrate may be far larger."""
    corners = [point for x, y, width, height in (part["box"] for part in chip["components"]) for point in ((x, y), (x + width, y + height))]
    corners += [(x + side, y + side) for channel in chip["channels"] for run in channel["route"] for x, y in run["points"]
                for side in (-run["width"] / 2, run["width"] / 2)]
    return math.prod(max(values) - min(values) for values in zip(*corners))


def routed(runner: Runner, path: Path, effort: str, with_peer: bool = True) -> Routed:
    placed = json.loads(path.read_text())
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        process = subprocess.Popen([runner.program, "route", path, "-o", folder, "--effort", effort, "--format", "netlist"],
                                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        chip = json.loads(Path(folder, f"{placed['name']}.netlist.json").read_text())
        least = float(subprocess.check_output([runner.build / "tests/bench_layout", Path(folder, f"{placed['name']}.netlist.json"), "area"]))
    area = used_area(chip) / 1e6 / least
    return Routed(placed["name"], placed["summary"]["mixers"], placed["summary"]["layer_1_channels"], area, chip["summary"]["vias"],
                  seconds, usage.ru_maxrss / 1024, by_qrouter(runner, path) if with_peer else None)


def placed_in(folder: str, runner: Runner, name: str, spec: str, effort: str) -> Path:
    Path(folder, f"{name}.yaml").write_text(spec)
    subprocess.run([runner.program, "synth", f"{name}.yaml", "-o", ".", "--ideal", "--effort", effort, "--format", "netlist"], cwd=folder, capture_output=True, check=True)
    return Path(folder, f"{name}.netlist.json")


def fresh_series(seed: int) -> str:
    generator = random.Random(f"routing {seed}")
    targets = [f"{10 ** generator.uniform(-2.5, 0):.3g}" for _ in range(generator.randint(4, 16))]
    return json.dumps({"job": "dilute", "targets": targets, "tolerance": "2%"})


def row(name: str, chips: list[Routed]) -> list:
    mixers = sorted({chip.mixers for chip in chips})
    peers = [chip.peer for chip in chips if chip.peer]
    return [name, f"{mixers[0]} to {mixers[-1]}" if len(mixers) > 1 else mixers[0],
            f"{geometric_mean(chip.area for chip in chips):.2f} ({max(chip.area for chip in chips):.2f})",
            f"{sum(chip.vias for chip in chips)} ({sum(chip.crossing for chip in chips)})",
            f"{max(chip.seconds for chip in chips):.1f}", f"{max(chip.megabytes for chip in chips):.0f}",
            *([sum(peer.vias for peer in peers), sum(peer.unrouted for peer in peers), f"{max(peer.seconds for peer in peers):.1f}"] if peers else [""] * 3)]


def least_areas(runner: Runner) -> str:
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        for job in rows_of("areas"):
            spec = job["spec"].replace("; ", "\n")
            netlists = [placed_in(folder, runner, name, text, "fast") for name, text in (("plain", spec), ("small", spec + "\nminimize: area"))]
            lines.append([float(subprocess.check_output([runner.build / "tests/bench_layout", netlist, "area"])) for netlist in netlists])
    return (f"\nOn the {len(lines)} jobs of `tests/data/areas.tsv` at `fast`, `minimize: area` gives graphs whose least area is "
            f"{geometric_mean(small / plain for plain, small in lines):.2f} of that of\nthe graphs with the fewest components, in geometric mean.\n")


def routing(runner: Runner) -> str:
    lab = [routed(runner, path, "default", with_peer=False) for path in sorted((ROOT / "tests/data/chips").glob("*.json"))]
    lines = [row(f"all {len(lab)} lab chips", lab), row("those of up to 30 mixers", [chip for chip in lab if chip.mixers <= 30])]
    with tempfile.TemporaryDirectory() as folder:
        def job(name: str, spec: str, effort: str) -> Routed:
            return routed(runner, placed_in(folder, runner, name, spec, effort), effort, effort != "fast")
        lines.append(row("8 random series, not tuned on", [job(f"series{seed}", fresh_series(seed), "default") for seed in range(8)]))
        lines.append(row("blend grid of 24", [job("grid", speed.plate(24), "default")]))
        for large in rows_of("large"):
            name = large["name"] + (", at `fast`" if large["effort"] == "fast" else "")
            lines.append(row(name, [job(large["name"], large["spec"].replace("; ", "\n"), large["effort"])]))
    return ("`mixsynth route` on placed chips, from netlist to checked and simulated netlist. The lab chips are in `tests/data/chips/`. Area is\n"
            "that of the box around the layout, over the graph's [least area](routing.md#the-graph-with-the-least-area), in geometric mean. Times and memory are the most of a row.\n"
            "Debian's `qrouter` joins the stubs of the placed chip as it stands. It matches no lengths, so its chips\n"
            "are not balanced, and it changes layer wherever it turns. It is given the chips that are placed here at default effort, and not the saved lab chips.\n\n"
            + markdown(["Chips", "Mixers", "Area (largest)", "Vias (placed on layer 1)", "Seconds", "Peak MB",
                        "qrouter: vias", "Channels not routed", "Seconds"], lines) + least_areas(runner))
