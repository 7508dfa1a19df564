"""The section on boards."""
import json
from statistics import geometric_mean

from runs import Runner, counted, markdown, rows_of

LARGE = {"size": [40, 30], "reservoirs": [[0, 5], [0, 24], [39, 5], [39, 24], [12, 0], [27, 0], [12, 29], [27, 29]], "reservoir_droplets": 24}
# As the plain scheduler had it.
PLAIN = {"mix_moves": 16, "carry_over": 0}
# What MFSim needs with its list scheduler, left-edge binder and Roy's router: its array, and its seconds and routing cycles.
MFSIM = {"single_57_256": "15 by 9; 18 s and 116 cycles", "bsa_curve": "15 by 13; 27 s and 309 cycles"}


def job_of(row: dict[str, str]) -> dict[str, object]:
    job: dict[str, object] = {"job": row["job"], "tolerance": row["tolerance"]}
    if row["split_error"] != "0":
        job["split_error"] = row["split_error"]
    droplets = counted(row["droplets"])
    if row["job"] != "blend":
        return job | {"inputs" if row["job"] == "mix" else "targets": [{"concentration": value, "droplets": count} for value, count in droplets]}
    wells = []
    for ratio, count in droplets:
        *stocks, buffer = ratio.split(":")
        parts = {f"f{i}": part for i, part in enumerate(stocks)} | {"buffer": buffer}
        wells.append({"parts": {name: part for name, part in parts.items() if part != "0"}, "droplets": count})
    return job | {"buffer": "buffer", "targets": wells}


def smallest_array(runner: Runner, job: dict[str, object]) -> str:
    """Among arrays of about OpenDrop's shape, with a reservoir in each corner."""
    for columns, rows in ((columns, rows) for rows in range(4, 9) for columns in range(2 * rows - 3, 2 * rows - 1)):
        board = {"size": [columns, rows], "reservoirs": [[x, y] for x in (0, columns - 1) for y in (0, rows - 1)]} | PLAIN
        if "frames" in (answer := runner.run(json.dumps(job | {"board": board}), "--effort", "fast")):
            return f"{columns} by {rows}; {answer['frames']} frames"
    return ""


def clean_runs(runner: Runner) -> str:
    lines: list[list[object]] = []
    ratios = []
    for row in rows_of("clean"):
        job = job_of(row) | {"board": "opendrop"}
        answer, held = runner.run(json.dumps(job)), runner.run(json.dumps(job | {"tolerance": "25%"}), ideal=False)
        ratios.append(answer["frames"] / int(row["frames"]))
        lines.append([row["name"], row["frames"], row["shift"], answer["frames"], f"{answer['carry_over_shift']:.2%}",
                      "yes" if "should lack" in answer["verdict"]["headline"] else "no", f"{answer['cpu_seconds']:.1f}", f"{held['cpu_seconds']:.1f}"])
    return ("Lab jobs on OpenDrop with its default keys, beside runs that take no heed of residue. Seconds are processor time, of the whole command at default\n"
            "effort: with `--ideal`, as the other columns are, and without it at a tolerance of 25%.\n\n"
            + markdown(["Job", "Heedless frames", "Heedless shift", "Frames", "Shift", "Crosses a foreign trail", "Seconds", "Seconds at 25%"], lines)
            + f"\nClean runs take {geometric_mean(ratios):.2f} of the heedless ones' frames, in geometric mean.\n\n")


def boards(runner: Runner) -> str:
    lines: list[list[object]] = []
    ratios = []
    for row in rows_of("boards"):
        board = json.loads(row["board"]) if "{" in row["board"] else {"preset": row["board"]}
        answer = runner.run(json.dumps(job_of(row) | {"board": PLAIN | board}))
        ratios.append(answer["frames"] / int(row["frames"]))
        lines.append([row["name"], row["frames"], answer["frames"], answer["frames_lower_bound"], answer["stops"], f"{answer['cpu_seconds']:.1f}",
                      smallest_array(runner, job_of(row)) if row["name"] in MFSIM else "", MFSIM.get(row["name"], "")])
    answer = runner.run(json.dumps({"job": "dilute", "targets": [{"series": {"from": 0.01, "step": 0.01, "count": 96}}], "tolerance": "2%", "board": LARGE}))
    return (clean_runs(runner) + "Frames of a run with 16 moves to a mix and no residue, beside those of a plain list scheduler on the smallest graph. The bound holds for the graph that was chosen.\n"
            "Seconds are again processor time, with the searches for graphs. The smallest array has a reservoir in each\n"
            "corner. MFSim (795fbf5) finished neither of its two jobs on OpenDrop's 14 by 8 electrodes.\n\n"
            + markdown(["Job", "Plain scheduler", "mixsynth", "Bound", "Stops", "Seconds", "Smallest array", "MFSim"], lines)
            + f"\nRuns take {geometric_mean(ratios):.2f} of the plain scheduler's frames, in geometric mean. A series of 96 targets on 40 by 30 electrodes, with the default keys, takes\n"
            f"{answer['frames']} frames, with a bound of {answer['frames_lower_bound']}. Residue shifts it by up to {answer['carry_over_shift']:.2%}, and the command takes "
            f"{answer['cpu_seconds']:.0f} s of processor time and {answer['megabytes']:.0f} MB.\n")
