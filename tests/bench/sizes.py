"""The sections on graph sizes."""
from statistics import geometric_mean, mean

from plot import bar_chart
from runs import ROOT, UNSEEN_SEED, Runner, counted, markdown, rows_of, spec_of

# `max` takes ten times as long as `default`, so it is run only on the larger rows, where it gains.
EFFORTS = ("fast", "default")
PUBLISHED = ("min-mix", "dmrw", "remia", "gorma", "wara", "mitra", "dinh")
COSTS = ("waste", "mixers", "components")


def made(answers: list[dict]) -> list[dict]:
    return [answer for answer in answers if "mixers" in answer]


def proved(answers: list[dict]) -> int:
    return sum(answer["status"] == "optimal" for answer in answers)


def slowest(answers: list[dict]) -> str:
    return f"{max(answer['seconds'] for answer in answers):.2f}"


def losses(cost: str, column: str, rows: list[dict], answers: list[dict]) -> list[str]:
    return [f"{cost} of {next(iter(row.values()))} ({answer[cost]} against {row[column]})"
            for row, answer in zip(rows, answers) if answer[cost] > int(row[column])]


def where_we_lose(lost: list[str]) -> str:
    return f"\n**Where `auto` loses** to the best known, at default effort: {'; '.join(lost) or 'on no row'}.\n"


def single(runner: Runner) -> str:
    rows, lines, lost, bars = rows_of("single"), [], [], {}
    for algorithm in PUBLISHED:
        answers = made(runner.table("single", "waste", algorithm))
        figures = [mean(answer[cost] for answer in answers) for cost in ("waste", "reactant")] if answers else []
        lines.append([algorithm, len(answers), *(f"{x:.3f}" for x in figures), "", slowest(answers)] if answers else [algorithm, 0, "", "", "", ""])
        bars |= {algorithm: figures} if answers else {}
    for effort in EFFORTS:
        runs = {cost: runner.table("single", cost, "auto", effort) for cost in ("waste", "reactant")}
        figures = [mean(answer[cost] for answer in answers) for cost, answers in runs.items()]
        both = runs["waste"] + runs["reactant"]
        lines.append([f"auto, {effort}", len(rows), *(f"{x:.3f}" for x in figures), f"{proved(both)} of {len(both)}", slowest(both)])
        if effort == "default":
            bars["auto"] = figures
            lost = [loss for cost, answers in runs.items() for loss in losses(cost, cost, rows, answers)]
    lines.append(["best known", len(rows), *(f"{mean(int(row[cost]) for row in rows):.3f}" for cost in ("waste", "reactant")), "", ""])
    (ROOT / "docs/benchmarks.svg").write_text(bar_chart("Mean droplets for one droplet of k/1024", ["waste", "reactant"], bars))
    return ("Means over all 512 odd k. `auto` minimizes each column in a run of its own. `dinh` would need 10 levels, and has a budget of 8.\n\n"
            "![Mean waste and reactant by algorithm](benchmarks.svg)\n\n"
            + markdown(["Algorithm", "Rows made", "Waste", "Reactant", "Proved optimal", "Slowest, s"], lines) + where_we_lose(lost))


def totals(runner: Runner, table: str, published: tuple[str, ...]) -> str:
    rows, lines = rows_of(table), []
    auto = {(effort, cost): runner.table(table, cost, "auto", effort) for effort in EFFORTS for cost in COSTS}
    for algorithm in published:
        answers = runner.table(table, "waste", algorithm)
        kept = [i for i, answer in enumerate(answers) if "mixers" in answer]
        ours = lambda cost: "" if len(kept) == len(rows) else f" ({sum(auto['default', cost][i][cost] for i in kept)})"
        lines.append([algorithm, len(kept), *(f"{sum(answers[i][cost] for i in kept)}{ours(cost)}" for cost in COSTS), "", slowest(answers)])
    for effort in EFFORTS:
        answers = [answer for (own, _), run in auto.items() if own == effort for answer in run]
        sums = [sum(answer[cost] for answer in auto[effort, cost]) for cost in COSTS]
        lines.append([f"auto, {effort}", len(rows), *sums, f"{proved(answers)} of {len(answers)}", slowest(answers)])
    lines.append(["best known", len(rows), *(sum(int(row[cost]) for row in rows) for cost in COSTS), "", ""])
    lost = [loss for cost in COSTS for loss in losses(cost, cost, rows, auto["default", cost])]
    return ("Totals over the rows. `auto` minimizes each column in a run of its own.\n\n"
            + markdown(["Algorithm", "Rows made", "Waste", "Mixers", "Components", "Proved optimal", "Slowest, s"], lines) + where_we_lose(lost))


def gain_at_max(runner: Runner, table: str, rows: list[dict], column: str, what: str) -> str:
    runs = {effort: [runner.run(spec_of(table, row), "--minimize", "mixers", "--algorithm", "auto", "--effort", effort) for row in rows]
            for effort in ("default", "max")}
    ratios = {effort: geometric_mean(answer["mixers"] / int(row[column]) for row, answer in zip(rows, run)) for effort, run in runs.items()}
    return (f"\nThe {len(rows)} {what} take {ratios['default']:.3f} of the best known mixers at default effort, and {ratios['max']:.3f} at `max`,\n"
            f"in geometric mean. The slowest at `max` takes {slowest(runs['max'])} s.\n")


def series(runner: Runner) -> str:
    many = [row for row in rows_of("series") if len(counted(row["targets"])) >= 10]
    return (totals(runner, "series", PUBLISHED) + "\nWhere a method made only some rows, the figure in brackets is that of `auto` on those rows.\n"
            + gain_at_max(runner, "series", many, "mixers", "rows of ten or more targets"))


def blends(runner: Runner) -> str:
    return totals(runner, "blends", ("min-mix",))


def plate_table(runner: Runner, table: str) -> str:
    rows = rows_of(table)
    runs = [runner.table(table, "components", "min-mix"), *(runner.table(table, "components", "auto", effort) for effort in EFFORTS)]
    columns = {name: [answer["components"] for answer in run] for name, run in zip(("min-mix", "auto, fast", "auto, default"), runs)}
    columns["Lower bound"] = [answer["lower_bound"] for answer in runs[-1]]
    lines = [[row["name"], sum(count for _, count in counted(row["targets"])), *(column[i] for column in columns.values()), slowest([runs[-1][i]])]
             for i, row in enumerate(rows)]
    ratios = (geometric_mean(ours / theirs for ours, theirs in zip(column, columns["Lower bound"])) for column in columns.values())
    lines.append(["geometric mean, to lower bound", "", *(f"{ratio:.3f}" for ratio in ratios), ""])
    return markdown(["Plate", "Droplets", *columns, "Default, s"], lines)


def screens(runner: Runner) -> str:
    return ("Components. These rows were in view while the searches were written.\n\n" + plate_table(runner, "screens")
            + f"\nThe plates below come from `tests/bench/plates.py {UNSEEN_SEED}`, a seed that no setting was tuned on.\n\n"
            + plate_table(runner, "unseen")
            + "\nFrom the same seed: duplicate wells, every pair of some compounds, and designs of many factors.\n\n"
            + plate_table(runner, "combinations"))


def pools(runner: Runner) -> str:
    rows = rows_of("pools")
    runs = {"safe-pairs": runner.table("pools", "mixers", "safe-pairs")} | {effort: runner.table("pools", "mixers", "auto", effort) for effort in EFFORTS}
    ratios = [f"{geometric_mean(answer['mixers'] / int(row['best']) for row, answer in zip(rows, run)):.3f}" for run in runs.values()]
    lines = [["geometric mean, to the best known", *ratios], ["rows proved optimal", *map(proved, runs.values())], ["slowest, s", *map(slowest, runs.values())]]
    large = [row for row in rows if len(row["inputs"].split()) >= 20]
    return (f"Mixers, over {len(rows)} pools. `random_N_B` has N droplets of B bits.\n\n"
            + markdown(["Pools", "safe-pairs", "auto, fast", "auto, default"], lines)
            + where_we_lose(losses("mixers", "best", rows, runs["default"])) + gain_at_max(runner, "pools", large, "best", "pools of 20 droplets or more"))
