"""Exact mixing graphs, chips and board runs for droplet biochips.

Each function is the command of the same name. A spec is a dict or a path. A search releases the GIL, and Ctrl-C stops it.
"""
import json
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from . import _core as core
from ._arguments import Effort, Names, PathLike, Share, Spec, destination, names_of, optional_path, path_of, read_spec
from ._chip import Chip
from ._errors import BadInput, Error, Halted, Impossible, Invalid, Notice, Undecided, warn
from ._records import Diagnostic, Fault, Record, Target, record_of

__version__ = core.version
__all__ = ["BadInput", "Chip", "Diagnostic", "Error", "Fault", "Halted", "Impossible", "Invalid", "Notice", "Record", "Target", "Undecided",
           "check", "choices", "compare", "export", "load", "play", "retime", "route", "synth", "verify"]


def _refuse(answer: Record) -> NoReturn:
    if answer.status == "invalid":
        raise Invalid(answer.reason, answer.faults)
    raise (Impossible if answer.status == "impossible" else Undecided)(answer.reason)


def synth(spec: Spec, *, route: bool = False, board: PathLike | None = None, algorithm: str = "auto", minimize: Names | None = None,
          split_error: Share | None = None, dispense_error: Share | None = None, ideal: bool = False,
          effort: Effort = "default", threads: int = 0, time_limit: float | None = None) -> Chip:
    """Finds a graph, and places it, routes it or runs it on a board. Raises `BadInput`, `Impossible` or `Undecided`."""
    chip, said = core.synth(read_spec(spec, board, split_error, minimize, dispense_error, ideal), algorithm, route, core.Work(effort, threads, time_limit))
    if chip is None:
        answer = record_of(said)
        warn(answer.notices)
        _refuse(answer)
    warn(said)
    return Chip(chip, said)


def check(spec: Spec, *, route: bool = False, board: PathLike | None = None, minimize: Names | None = None,
          split_error: Share | None = None, dispense_error: Share | None = None, ideal: bool = False,
          effort: Effort = "default", threads: int = 0, time_limit: float | None = None) -> Record:
    """Says in `status` whether a spec can be made, and in `reason` why not. It raises only `BadInput`."""
    answer = record_of(core.check(read_spec(spec, board, split_error, minimize, dispense_error, ideal), route, core.Work(effort, threads, time_limit)))
    warn(answer.notices)
    return answer


def choices(spec: Spec, folder: PathLike = ".", formats: Names = (), *, board: PathLike | None = None,
            split_error: Share | None = None, dispense_error: Share | None = None, ideal: bool = False,
            effort: Effort = "default", threads: int = 0, time_limit: float | None = None) -> list[Record]:
    """What more parts would buy. Each choice's `spec` is a dict, from which `synth` makes just that chip. It writes `formats` if any are named."""
    said = core.choices(read_spec(spec, board, split_error, None, dispense_error, ideal), path_of(folder), names_of(formats), core.Work(effort, threads, time_limit))
    answer = record_of(said)
    warn(answer.notices)
    if not answer.choices:
        _refuse(answer)
    return list(answer.choices)


def compare(*specs: Spec, minimize: Names | None = None, split_error: Share | None = None, dispense_error: Share | None = None, ideal: bool = False,
            effort: Effort = "default", threads: int = 0, time_limit: float | None = None) -> Record:
    """Runs every algorithm that applies. `specs` has the `results` of each spec, and `totals` each algorithm's sums."""
    answer = record_of(core.compare([read_spec(spec, None, split_error, minimize, dispense_error, ideal) for spec in specs], core.Work(effort, threads, time_limit)))
    warn(notice for spec in answer.specs for notice in spec.notices)
    return answer


def load(path: PathLike) -> Chip:
    """Reads a netlist. One that has a fault is `BadInput`."""
    return Chip(core.load(path_of(path)))


def verify(path: PathLike, *, spec: Spec | None = None, frames: PathLike | None = None, routes: PathLike | None = None) -> list[Fault]:
    """The faults of a netlist; also against a spec or with another tool's routes, and those of a frames file against the netlist."""
    answer = record_of(core.verify(path_of(path), None if spec is None else read_spec(spec), optional_path(frames), optional_path(routes)))
    warn(answer.notices)
    return list(answer.faults)


def route(path: PathLike, folder: PathLike = ".", formats: Names = (), *, technology: PathLike | None = None, shrinkage: Share | None = None,
          effort: Effort = "default", threads: int = 0, time_limit: float | None = None) -> Chip:
    """Routes a saved chip, and writes `formats` of it if any are named."""
    chip, said = core.route(path_of(path), destination(folder, formats, shrinkage), optional_path(technology), core.Work(effort, threads, time_limit))
    answer = record_of(said)
    warn(answer.notices)
    if chip is None:
        _refuse(answer)
    return Chip(chip, answer.notices)


def export(path: PathLike, folder: PathLike = ".", formats: Names = "default", *, board: PathLike | None = None, technology: PathLike | None = None,
           shrinkage: Share | None = None, effort: Effort = "default", threads: int = 0, time_limit: float | None = None) -> list[Path]:
    """Writes a saved chip in other formats, or runs its graph on a board. Returns the paths written."""
    chip, said = core.export(path_of(path), destination(folder, formats, shrinkage), optional_path(technology), optional_path(board),
                             core.Work(effort, threads, time_limit))
    answer = record_of(said)
    warn(answer.notices)
    if chip is None:
        _refuse(answer)
    return list(answer.files)


def retime(path: PathLike, folder: PathLike = ".", *, routes: PathLike | None = None) -> Record:
    """Balances a chip again after another router has changed its channels, and writes the netlist."""
    answer = record_of(core.retime(path_of(path), path_of(folder), optional_path(routes)))
    warn(answer.notices)
    if answer.faults:
        _refuse(answer)
    return answer


def _ask(steps: list[str]) -> None:
    input("\n".join([*steps, "Then press Enter. "]))


def play(frames: PathLike, port: PathLike, *, start: int = 1, serve: Callable[[list[str]], bool | None] = _ask,
         watch: Callable[[int, int], bool | None] = lambda frame, frames: None) -> list[str]:
    """Plays a frames file on an OpenDrop V4, and returns the steps that are left to do. No real board has been tried.

    `serve` gets the steps of the loading and of each stop, and returns when they are done. `watch` gets each frame and their number.
    If either returns False or raises, or on Ctrl-C, the droplets stay held and `Halted` is raised, as it is when the board is lost.
    """
    said, steps, cause = core.play(path_of(frames), path_of(port), max(start, 0), serve, watch)
    answer = json.loads(said)
    if answer["from"] is not None:
        raise Halted(answer["reason"], answer["from"]) from cause
    return steps
