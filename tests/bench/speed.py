"""The sections on time, memory and placement."""
import json
import random
import subprocess
from statistics import geometric_mean
from typing import NamedTuple

from runs import ROOT, Runner, markdown


def pool(count: int, **keys: str) -> str:
    generator = random.Random(count)
    values = [generator.getrandbits(16) for _ in range(count)]
    values[-1] += -sum(values) % count
    return json.dumps({"job": "mix", "inputs": values} | keys)


def targets(count: int) -> str:
    generator = random.Random(count)
    return json.dumps({"job": "dilute", "targets": [f"{generator.randrange(1, 10_000)}/10000" for _ in range(count)], "tolerance": "1%"})


def plate(count: int) -> str:
    return json.dumps({"job": "blend", "stocks": [{"name": name, "concentration": "100 uM"} for name in "ab"], "tolerance": "2%", "targets": [
        {"concentrations": {name: {"series": {"from": "1 uM", "to": "40 uM", "count": points}} for name, points in zip("ab", (8, count // 8))}}]})


def speed(runner: Runner) -> str:
    droplets = [f"job: dilute\ntargets: [{k}/4096]\nminimize: waste\n" for k in random.Random(1).sample(range(1, 4096, 2), 20)]
    slowest = lambda effort: max(droplets, key=lambda spec: runner.run(spec, "--effort", effort)["seconds"])
    jobs = [("Figure 2's pool", (ROOT / "configs/five-droplets.yaml").read_text(), "auto", "default", None),
            *(("least waste for 12 bits, slowest of 20", slowest(effort), "auto", effort, None) for effort in ("fast", "default")),
            ("one in a billion, to 1%", "job: dilute\ntargets: [1e-9]\ntolerance: 1%\n", "auto", "default", None)]
    jobs += [(f"pool of {count:,}, 16 bits", pool(count), algorithm, "default", algorithm) for algorithm in ("safe-pairs", "auto") for count in (1_000, 10_000, 100_000)]
    jobs += [(f"pool of {count:,}, to 1%", pool(count, tolerance="1%"), "auto", "default", "loose") for count in (1_000, 10_000)]
    jobs += [(f"{count:,} targets, to 1%", targets(count), "auto", "default", "targets") for count in (100, 1_000, 10_000)]
    jobs += [(f"blend grid of {count}, to 2%", plate(count), "auto", "default", "plate") for count in (96, 960)]
    lines, before = [], {}
    for name, spec, algorithm, effort, family in jobs:
        options = ("--algorithm", algorithm, "--effort", effort)
        answer = min((runner.measure(spec, *options) for _ in range(3)), key=lambda run: run["seconds"])
        growth = f"{answer['seconds'] / before[family]:.1f}" if family and family in before else ""
        before[family] = answer["seconds"]
        lines.append([name, f"{algorithm}, {effort}", answer["mixers"], f"{answer['seconds']:.3f}", growth, f"{answer['megabytes']:.0f}"])
    return ("The whole process, from spec to netlist on disk. Each is the best of three runs.\n"
            "The random pools have a whole mean, which takes fewer mixers than those of the table above.\n"
            "Peak memory is never less than that of the Python process which starts the run.\n\n"
            + markdown(["Job", "Algorithm", "Mixers", "Seconds", "Times the row above", "Peak MB"], lines))


class Placement(NamedTuple):
    """Of several chips: their channels on layer 1 in all, and the other figures in geometric mean."""
    length: float
    area: float
    aspect: float
    on_layer_1: int


def summed_up(lines: tuple[str, ...]) -> Placement:
    """Each line has one chip's channel length, channels on layer 1, width and height."""
    lengths, on_layer_1, widths, heights = zip(*(map(int, line.split()) for line in lines))
    sizes = list(zip(widths, heights))
    return Placement(geometric_mean(lengths), geometric_mean(x * y for x, y in sizes),
                     geometric_mean(max(size) / min(size) for size in sizes), sum(on_layer_1))


def placed(runner: Runner, spec: str, algorithm: str) -> list[str]:
    """A line for the unordered chip, and one for the ordered."""
    return subprocess.run([runner.build / "tests/bench_layout", "-", algorithm], input=spec, capture_output=True, text=True, check=True).stdout.splitlines()


def layout(runner: Runner) -> str:
    lines, small = [], [pool(count) for count in range(10, 60, 5)]
    for name, specs, algorithm in (("10 pools of 10 to 55", small, "safe-pairs"), ("10 pools of 10 to 55", small, "auto"),
                                   ("pool of 1,000", [pool(1000)], "safe-pairs"), ("pool of 1,000", [pool(1000)], "auto"),
                                   ("5 series of 20 to 100 targets", [targets(count) for count in range(20, 101, 20)], "auto")):
        plain, ordered = map(summed_up, zip(*(placed(runner, spec, algorithm) for spec in specs)))
        lines.append([f"{name}, {algorithm}", f"{ordered.length / plain.length:.2f}", f"{ordered.area / plain.area:.2f}",
                      f"{ordered.on_layer_1} ({plain.on_layer_1})", f"{ordered.aspect:.1f} ({plain.aspect:.1f})"])
    return ("The placer with its rows ordered, against the same placer with rows as the graph lists them. Each then\n"
            "picks its own shape, and will take longer channels for a squarer chip. Ratios are geometric means.\n\n"
            + markdown(["Chips", "Channel length, ratio", "Area, ratio", "Channels on layer 1 (unordered)", "Long side to short (unordered)"], lines))
