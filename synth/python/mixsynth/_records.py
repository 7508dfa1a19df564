"""The answers of `--json` as objects."""
import json
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace
from typing import Any

# The keys whose values are exact. Any other number with a point is rounded, and becomes a float.
EXACT = {"requested", "achieved", "asked_scale", "lower_bound", "reactant_cost", "split_error", "dispense_error", "holding_tolerance",
         "release_ms", "run_ms", "carrier_ul"}


class Record(SimpleNamespace):
    """A JSON object whose keys are attributes. `vars` gives it as a dict."""


class Target(Record):
    """What one target gets; in a blend, of one fluid."""
    name: str
    droplets: int
    requested: Fraction
    achieved: Fraction
    unit: str
    error: float
    tolerance: float | None
    worst_error: float
    holds: bool | None
    grade: str


class Fault(Record):
    """A rule that a netlist or a graph breaks."""
    id: str
    rule: str
    message: str


class Diagnostic(Record):
    """An error in an input, with its place."""
    file: str
    line: int
    column: int
    message: str


def converted(key: str, value: Any) -> Any:
    if key == "spec":
        return value
    if isinstance(value, list):
        return [converted(key, item) for item in value]
    if isinstance(value, dict):
        kind = {"faults": Fault, "errors": Diagnostic}.get(key, Target if key == "targets" and "achieved" in value else Record)
        return kind(**{name: converted(name, item) for name, item in value.items()})
    if key in ("files", "backups"):
        return Path(value)
    if key in EXACT and value is not None:
        return Fraction(value)
    return float(value) if isinstance(value, Fraction) else value


def record_of(text: str) -> Record:
    return Record(**vars(converted("", json.loads(text, parse_float=Fraction))))
