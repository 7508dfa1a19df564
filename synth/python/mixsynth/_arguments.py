"""Python's values as the library takes them."""
import json
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from . import _core as core
from ._errors import BadInput

PathLike = str | os.PathLike[str]
Spec = Mapping[str, Any] | PathLike
Effort = Literal["fast", "default", "max"]
# Either text, as "1%", or the fraction itself, as 0.01.
Share = str | float | Fraction | Decimal
Names = str | Iterable[str]


def plain(value: object) -> object:
    """A float is the shortest decimal that gives it, which is what was typed."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, numbers.Real | Decimal):
        return str(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, Iterable) and not isinstance(value, set | frozenset | bytes):
        return [plain(item) for item in value]
    raise BadInput(f"a spec cannot hold {value!r}; use numbers, text, lists and dicts")


def path_of(path: PathLike) -> bytes:
    """Here "-" is a file's name, and not standard input."""
    name = os.fsencode(path)
    return b"./-" if name == b"-" else name


def optional_path(path: PathLike | None) -> bytes | None:
    return None if path is None else path_of(path)


def percentage(share: Share | None) -> str | None:
    return share if share is None or isinstance(share, str) else f"{100 * Fraction(str(share))}%"


def names_of(names: Names) -> list[str]:
    return [name.strip() for name in (names.split(",") if isinstance(names, str) else names)]


def read_spec(spec: Spec, board: PathLike | None = None, split_error: Share | None = None, minimize: Names | None = None,
              dispense_error: Share | None = None, ideal: bool = False) -> core.Spec:
    """A dict is read as if it were the file `chip` of the working folder, with a line for each value."""
    overrides = optional_path(board), percentage(split_error), percentage(dispense_error), ideal, None if minimize is None else ",".join(names_of(minimize))
    if isinstance(spec, Mapping):
        return core.Spec(b"chip", json.dumps(plain(spec), ensure_ascii=False, indent=1), *overrides)
    return core.Spec(path_of(spec), None, *overrides)


def destination(folder: PathLike, formats: Names, shrinkage: Share | None) -> core.Destination:
    return core.Destination(path_of(folder), names_of(formats), percentage(shrinkage))
