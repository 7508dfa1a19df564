"""A checked chip."""
import json
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from . import _core as core
from ._arguments import Names, PathLike, Share, destination, optional_path, percentage
from ._errors import warn
from ._records import Record, Target, record_of


class Chip:
    """A placed chip, a routed chip, or a run on a board. Each key of `mixsynth synth --json` is an attribute."""
    status: Literal["optimal", "feasible"]
    mixers: int
    waste: int
    reactant: int
    depth: int
    components: int
    lower_bound: Fraction
    targets: list[Target]
    wells: list[Record]
    verdict: Record
    notices: list[str]

    def __init__(self, chip: core.Chip, notices: Sequence[str] = ()) -> None:
        self._chip, self._notices = chip, notices
        self.name = chip.name

    @cached_property
    def answer(self) -> Record:
        """All of those keys."""
        return record_of(self._chip.answer(self._notices))

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in vars(self.answer):
            raise AttributeError(f"this chip has no {key!r}")
        return getattr(self.answer, key)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *vars(self.answer)]

    @property
    def netlist(self) -> dict[str, Any]:
        """The netlist's JSON as dicts and lists. It is a new copy each time."""
        return dict(json.loads(self._chip.text("netlist")))

    def simulate(self, cycles: int | None = None, *, period_ms: float | None = None, drag: float = 3,
                 law: Literal["volume", "ends"] = "volume", scatter: Share | None = None, seed: int = 1, routes: PathLike | None = None) -> Record:
        """Runs droplets through the chip, as `mixsynth simulate` does."""
        return record_of(self._chip.simulate(cycles, period_ms, drag, law, percentage(scatter), seed, optional_path(routes)))

    def ranges(self, split_error: Share | None = None, dispense_error: Share | None = None) -> list[Record]:
        """What each target may hold at these errors. One that is not given is the device's."""
        return list(record_of(self._chip.ranges(percentage(split_error), percentage(dispense_error))).ranges)

    def write(self, folder: PathLike = ".", formats: Names = "default", *, shrinkage: Share | None = None) -> list[Path]:
        """Writes all of the files or none, and returns their paths."""
        answer = record_of(self._chip.write(destination(folder, formats, shrinkage)))
        warn(answer.notices)
        return list(answer.files)

    def __repr__(self) -> str:
        return f"<mixsynth.Chip {self.name!r}: {self.status}, {self.mixers} mixers, {self.waste} waste>"

    def _repr_svg_(self) -> str:
        return self._chip.text("svg")
