"""What it costs to hold a tolerance under uneven splits, and how far chips stray that do not try."""
import json
import subprocess
import tempfile
from statistics import geometric_mean

from runs import Runner, counted, markdown, rows_of

PUBLISHED = {"min-mix": "Min-Mix", "remia": "REMIA", "wara": "WARA"}

# Jobs of 96 targets, in the columns of margins.tsv.
PLATES = [
    {"name": "gradient_of_96", "split_error": "1%", "tolerance": "5%", "targets": " ".join(f"{a}:{100 - a}" for a in range(2, 98))},
    {"name": "grid_of_8_by_12", "split_error": "1%", "tolerance": "5%",
     "targets": " ".join(f"{a}:{b}:{40 - a - b}" for a in range(1, 9) for b in range(1, 13))},
]


def job_of(row: dict[str, str]) -> dict:
    """A row's spec with no split error. The last part of each ratio is the buffer's."""
    ratios = [([int(part) for part in ratio.split(":")], count) for ratio, count in counted(row["targets"])]
    if len(ratios[0][0]) == 2:
        targets = [{"concentration": f"{parts[0]}/{sum(parts)}", "droplets": count} for parts, count in ratios]
        return {"job": "dilute", "targets": targets, "tolerance": row["tolerance"]}
    names = [f"f{i}" for i in range(len(ratios[0][0]) - 1)] + ["buffer"]
    targets = [{"parts": {name: part for name, part in zip(names, parts) if part}, "droplets": count} for parts, count in ratios]
    return {"job": "blend", "buffer": "buffer", "targets": targets, "tolerance": row["tolerance"]}


def designed(runner: Runner, row: dict[str, str]) -> dict:
    return runner.run(json.dumps(job_of(row) | {"split_error": row["split_error"]}), "--format", "netlist")


def unguarded(runner: Runner, row: dict[str, str], algorithm: str) -> tuple[int, float, bool] | None:
    """Of the chip made for even splits: its components, its worst error at the row's split error, and whether it holds."""
    job = job_of(row) | {"technology": {"droplet": {"split_error": row["split_error"], "dispense_error": 0}}}
    if job["job"] == "blend" and algorithm in ("remia", "wara"):
        return None
    with tempfile.TemporaryDirectory() as folder:
        command = [str(runner.program), "synth", "-", "--json", "--ideal", "--format", "netlist", "--algorithm", algorithm]
        answer = json.loads(subprocess.run(command, input=json.dumps(job), cwd=folder, capture_output=True, text=True, check=True).stdout)
    targets = answer["targets"]
    return answer["components"], max(target["worst_error"] for target in targets), all(target["holds"] is not False for target in targets)


def stray_text(chip: tuple[int, float, bool] | None) -> str:
    return f"{chip[0]} (±{100 * chip[1]:.2f}%)" if chip else ""


def margins(runner: Runner) -> str:
    rows = rows_of("margins")
    ours = [designed(runner, row) for row in rows]
    others = {algorithm: [unguarded(runner, row, algorithm) for row in rows] for algorithm in ("auto", *PUBLISHED)}
    table = [[row["name"], row["split_error"], row["tolerance"], row["components"], answer["components"],
              *(stray_text(chips[index]) for chips in others.values())] for index, (row, answer) in enumerate(zip(rows, ours))]
    holding = [f"{sum(chip[2] for chip in chips if chip)} of {sum(chip is not None for chip in chips)}" for chips in others.values()]
    table.append(["Rows that hold", "", "", "", f"{len(rows)} of {len(rows)}", *holding])
    known = geometric_mean(answer["components"] / int(row["components"]) for row, answer in zip(rows, ours))
    cost = geometric_mean(answer["components"] / even[0] for answer, even in zip(ours, others["auto"]) if even)
    plates = [(row, designed(runner, row)) for row in PLATES]
    return ("Components of chips that hold their tolerance at every choice of splits. The last four columns are of chips made for\n"
            "even splits, each with the furthest that a target can be from what was asked. REMIA and WARA do not blend.\n\n"
            + markdown(["Job", "Split error", "Tolerance", "Best known", "mixsynth", "Even splits", *PUBLISHED.values()], table)
            + f"\nBy the geometric mean, the chips that hold are {known:.3f} of the best known, and the margin costs {100 * (cost - 1):.0f}% more\n"
            f"components than even splits. {sum(answer['status'] == 'optimal' for answer in ours)} are proved optimal. "
            f"The slowest takes {max(answer['seconds'] for answer in ours):.1f} s.\n\n"
            + markdown(["Plate", "Split error", "Tolerance", "Components", "Lower bound", "Seconds"],
                       [[row["name"], row["split_error"], row["tolerance"], answer["components"], answer["lower_bound"], f"{answer['seconds']:.0f}"]
                        for row, answer in plates]))
