"""What the package raises and warns of."""
import warnings
from collections.abc import Iterable, Sequence

from ._records import Diagnostic, Fault, record_of


class Notice(UserWarning):
    """Something that was assumed, or that the user should know of the result."""


class Error(Exception):
    """The base of the package's exceptions."""


class BadInput(Error, ValueError):
    """A spec, a table, a netlist or an argument cannot be used. `errors` has each cause with its place."""

    def __init__(self, message: str, errors: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.errors = list(errors) or [Diagnostic(file="", line=1, column=1, message=message)]

    @classmethod
    def from_json(cls, answer: str) -> "BadInput":
        errors = record_of(answer).errors
        lines = (f"{error.file}:{error.line}:{error.column}: {error.message}" if error.file else error.message for error in errors)
        return cls("\n".join(lines), errors)


class Impossible(Error):
    """It is proved that no chip does the job. The message has the proof."""


class Invalid(Impossible):
    """A spec's own graph, or a netlist, breaks a rule. `faults` has each."""

    def __init__(self, message: str, faults: Sequence[Fault] = ()) -> None:
        super().__init__(message)
        self.faults = list(faults)


class Undecided(Error):
    """The search found neither a graph nor a proof that there is none."""


class Halted(Error):
    """A run was not played to its end. `start` is the frame from which `play` goes on."""

    def __init__(self, reason: str, start: int = 1) -> None:
        super().__init__(f"{reason} Go on with start={start}.")
        self.start = start


def warn(notices: Iterable[str]) -> None:
    """At the line that called the function which calls this."""
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=3)
