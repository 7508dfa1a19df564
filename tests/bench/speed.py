"""The sections on time and memory."""
import json
import random

from runs import ROOT, Runner, apart, markdown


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
        answer = min((apart(runner.measure, spec, *options) for _ in range(3)), key=lambda run: run["seconds"])
        growth = f"{answer['seconds'] / before[family]:.1f}" if family and family in before else ""
        before[family] = answer["seconds"]
        lines.append([name, f"{algorithm}, {effort}", answer["mixers"], f"{answer['seconds']:.3f}", growth, f"{answer['megabytes']:.0f}"])
    return ("The whole process, from spec to netlist on disk. Each is the best of three runs.\n"
            "The random pools have a whole mean, which takes fewer mixers than those of the table above.\n"
            "Peak memory is never less than that of the Python process which starts the run.\n\n"
            + markdown(["Job", "Algorithm", "Mixers", "Seconds", "Times the row above", "Peak MB"], lines))
