"""What the default search costs beside --ideal, in components and in time, and what it gains."""
import json
from statistics import geometric_mean

from margins import PLATES, job_of
from runs import Runner, markdown, rows_of

BOARD = {"size": [20, 14], "reservoirs": [[0, 2], [0, 11], [19, 2], [19, 11]]}


def accuracy(runner: Runner) -> str:
    matrix = next(row for row in rows_of("screens") if row["name"] == "matrix_384")
    rows = rows_of("accuracy") + PLATES + [matrix | {"tolerance": "8%", "components": "-"}]
    specs = [json.dumps(job_of(row) | ({"board": BOARD} if row.get("device") == "board" else {})) for row in rows]
    pairs = [[runner.run(spec, "--format", "netlist", ideal=ideal) for ideal in (True, False)] for spec in specs]
    table = [[row["name"], row["tolerance"], row.get("components", "-"),
              *(cell for answer in pair for cell in (answer["components"], f"{answer['share_holding']:.1%}", f"{answer['cpu_seconds']:.2f}"))]
             for row, pair in zip(rows, pairs)]
    holding = [(ideal, default) for ideal, default in pairs if default["verdict"]["holds"]]
    cost = geometric_mean(default["components"] / ideal["components"] for ideal, default in holding)
    ideal_seconds, default_seconds = (sum(pair[which]["cpu_seconds"] for pair in pairs) for which in (0, 1))
    return ("Components, the share of sampled devices on which every target holds, and seconds of processor time, with `--ideal` and\n"
            "[by default](split-error.md#the-default). \"Known\" is the smallest graph that is known to hold on 99.7% of devices. On a board, the\n"
            "graph is then chosen for its run, so it may be larger. A job that fails also takes the time to try its advice.\n\n"
            + markdown(["Job", "Tolerance", "Known", "Ideal", "Holds", "Seconds", "Default", "Holds", "Seconds"], table)
            + f"\nThe default holds in {len(holding)} of {len(rows)} jobs, and `--ideal` in {sum(bool(pair[0]['verdict']['holds']) for pair in pairs)}. "
            f"Where it holds, it takes {cost - 1:.0%} more components, by the geometric mean.\n"
            f"In all it takes {default_seconds / ideal_seconds:.1f} times as long. "
            "The ratio is far higher for a small job on which `--ideal` ends at once with a proof.\n")
