"""Runs mixsynth on the benchmark rows, and remembers each answer for as long as the program is the same."""
import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TypeVar

from plates import combinations, plates

ROOT = Path(__file__).resolve().parents[2]


# The searches were tuned on the plates of another seed.
UNSEEN_SEED = 2
SEEDED = {"unseen": plates, "combinations": combinations}


def rows_of(table: str) -> list[dict[str, str]]:
    if table in SEEDED:
        return list(SEEDED[table](UNSEEN_SEED))
    header, *rows = [line.split("\t") for line in (ROOT / f"tests/data/{table}.tsv").read_text().splitlines()]
    return [dict(zip(header, row)) for row in rows]


def counted(words: str) -> list[tuple[str, int]]:
    """Reads "1/8 7/8*17"."""
    return [(value, int(count or 1)) for word in words.split() for value, _, count in [word.partition("*")]]


def spec_of(table: str, row: dict[str, str]) -> str:
    if table == "pools":
        return json.dumps({"job": "mix", "inputs": row["inputs"].split()})
    if table == "single":
        return json.dumps({"job": "dilute", "targets": [f"{row['numerator']}/1024"]})
    if table == "series":
        targets = [{"concentration": value, "droplets": count} for value, count in counted(row["targets"])]
        return json.dumps({"job": "dilute", "targets": targets, "tolerance": row["tolerance"]})
    if table in ("screens", *SEEDED):
        wells = []
        for ratio, count in counted(row["targets"]):
            *stocks, buffer = ratio.split(":")
            parts = {f"f{i}": part for i, part in enumerate(stocks)} | {"buffer": buffer}
            wells.append({"parts": {name: part for name, part in parts.items() if part != "0"}, "droplets": count})
        return json.dumps({"job": "blend", "buffer": "buffer", "targets": wells, "tolerance": row["tolerance"]})
    targets = [{"parts": {f"f{i}": part for i, part in enumerate(ratio.split(":"))}, "droplets": count} for ratio, count in counted(row["targets"])]
    return json.dumps({"job": "blend", "targets": targets})


def searches_in(log: str) -> dict[str, dict]:
    """The table that `--verbose` ends with."""
    rows = re.findall(r"^  ([a-z][a-z -]*?)  +\d+  +([\d.e+-]+)  +(\d+).*?(won)?$", log, re.M)
    return {name: {"work": float(work), "improvements": int(improvements), "won": bool(won)} for name, work, improvements, won in rows}


Result = TypeVar("Result")


def apart(function: Callable[..., Result], *arguments: object) -> Result:
    """Calls it in a process of its own. A run's peak memory is at least its parent's, so this one must stay small."""
    with ProcessPoolExecutor(1) as process:
        return process.submit(function, *arguments).result()


class Runner:
    def __init__(self, build: Path) -> None:
        self.build = build
        self.program = build / "mixsynth"
        self.cache = build / "bench" / hashlib.sha256(self.program.read_bytes()).hexdigest()[:16]
        self.cache.mkdir(parents=True, exist_ok=True)

    def measure(self, spec: str, *options: str, ideal: bool = True) -> dict:
        """The JSON answer of one whole process, with its `seconds`, its `megabytes` and its `searches`."""
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "job.yaml").write_text(spec)
            with open(Path(folder, "answer"), "w+") as output, open(Path(folder, "log"), "w+") as log:
                start = time.perf_counter()
                process = subprocess.Popen([self.program, "synth", "job.yaml", "--json", "--verbose", *["--ideal"] * ideal, *options],
                                           cwd=folder, stdout=output, stderr=log)
                _, process.returncode, usage = os.wait4(process.pid, 0)
                seconds = time.perf_counter() - start
                output.seek(0)
                answer = json.load(output)
            answer["searches"] = searches_in(Path(folder, "log").read_text())
        answer = {key: value for key, value in answer.items() if key not in ("targets", "wells", "fluids")}
        return answer | {"seconds": seconds, "cpu_seconds": usage.ru_utime + usage.ru_stime, "megabytes": usage.ru_maxrss / 1024}

    def run(self, spec: str, *options: str, ideal: bool = True) -> dict:
        path = self.cache / hashlib.sha256(repr((spec, options, ideal)).encode()).hexdigest()[:24]
        if not path.exists():
            path.write_text(json.dumps(self.measure(spec, *options, ideal=ideal)))
        return json.loads(path.read_text())

    def table(self, table: str, cost: str, algorithm: str, effort: str = "default") -> list[dict]:
        print(f"{table}: {cost} by {algorithm} at {effort} effort", file=sys.stderr, flush=True)
        return [self.run(spec_of(table, row), "--minimize", cost, "--algorithm", algorithm, "--effort", effort) for row in rows_of(table)]


def markdown(header: list[str], rows: list[list]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)
