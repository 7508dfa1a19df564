"""bench.py BUILD [PART...]: measures, and rewrites those sections of docs/benchmarks.md."""
import os
import platform
import re
import sys
from pathlib import Path

sys.dont_write_bytecode = True

import accuracy
import boards
import choices
import margins
import masks
import python
import routing
import searches
import simulation
import sizes
import speed
from runs import ROOT, Runner, apart

PARTS = {"accuracy": ("The default and --ideal", accuracy.accuracy), "choices": ("Choices", choices.choices),
         "single": ("One droplet", sizes.single), "series": ("Series", sizes.series), "blends": ("Blends", sizes.blends),
         "screens": ("Plates", sizes.screens), "pools": ("Pools", sizes.pools), "searches": ("Which search wins", searches.searches),
         "speed": ("Time and memory", speed.speed),
         "routing": ("Routing", routing.routing), "simulation": ("Simulation", simulation.simulation), "masks": ("Masks and moulds", masks.masks),
         "boards": ("Boards", boards.boards), "margins": ("Uneven splits", margins.margins), "python": ("Python", python.python)}

INTRODUCTION = """# Benchmarks

`./dev bench` writes this page; `./dev bench pools speed` rewrites just those sections. A full run takes about half an hour.

The rows are in `tests/data/`. "Best known" is the least that longer, special-purpose searches found for each row, in
tens of seconds a row. Sizes are the same on every machine. Times are of one run at a time, and of the whole command.
That places, checks and simulates the chip too, which is most of the time of a quick method with a large graph.

The published methods are [as implemented here](theory/searches.md#published-algorithms), and that page also says how our count of waste
differs from the papers'. The sections from "One droplet" to "Pools" compare graphs, and not routed chips.
Past the first two sections, graphs are searched with `--ideal`, since the published methods take droplets to be exact.
"""


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}"


def main(build: str, *chosen: str) -> None:
    if not set(chosen) <= set(PARTS):
        sys.exit(f"the parts are {', '.join(PARTS)}")
    runner, page = Runner(Path(build).resolve()), ROOT / "docs/benchmarks.md"
    for part in chosen or PARTS:
        title, measure = PARTS[part]
        text = f"{apart(measure, runner)}\nMeasured on {hardware()}.\n"
        print(f"## {title}\n\n{text}", flush=True)
        sections = dict(re.findall(r"^## (.*)\n\n((?:(?!\n?## ).*\n)*)", page.read_text() if page.exists() else "", re.M)) | {title: text}
        body = "".join(f"\n## {name}\n\n{sections[name]}" for name, _ in PARTS.values() if name in sections)
        page.write_text(INTRODUCTION + body)


if __name__ == "__main__":
    main(*sys.argv[1:])
