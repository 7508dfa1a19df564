"""The section on what each search spends and wins."""
from runs import Runner, markdown

# For each column, its tables with the costs that they minimize.
COLUMNS = {"One droplet": [("single", "waste"), ("single", "reactant")],
           "Series": [("series", cost) for cost in ("waste", "mixers", "components")],
           "Blends": [("blends", cost) for cost in ("waste", "mixers", "components")],
           "Plates": [(table, "components") for table in ("screens", "unseen", "combinations")],
           "Pools": [("pools", "mixers")]}


def cell(name: str, runs: list[dict]) -> str:
    own = [run[name] for run in runs if name in run]
    work = sum(search["work"] for search in own) / sum(search["work"] for run in runs for search in run.values())
    return f"{sum(search['won'] for search in own)} of {len(own)}, {work:.0%}" if own else ""


def searches(runner: Runner) -> str:
    columns = [[answer["searches"] for table, cost in tables for answer in runner.table(table, cost, "auto")] for tables in COLUMNS.values()]
    names = dict.fromkeys(name for runs in columns for run in runs for name in run)
    return ("For the runs above at default effort: how many each search won of those in which it ran, and its share of their work. The first to\n"
            "find the final graph wins, so a search that gives others their start, or that proves a graph optimal, may win none.\n\n"
            + markdown(["Search", *COLUMNS], [[name, *(cell(name, runs) for runs in columns)] for name in names]))
