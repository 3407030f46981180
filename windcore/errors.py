"""The one error type that bad input raises."""

from collections.abc import Callable, Mapping
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")


class WindcoreError(ValueError):
    """Bad input. The message names the file, the place, the cause and the fix."""


class MissingInputError(WindcoreError):
    """The project lacks something that a result needs: a station, a direction, a reference."""


class AmbiguousFileError(WindcoreError):
    """A file that can be read in more than one way, so the user must choose.

    `option` is the field of `ReadOptions` that settles it, and `choices` maps the label of each
    answer to the value that field takes. A page shows the choices; the message names the flag.
    """

    def __init__(self, message: str, *, question: str, option: str, choices: Mapping[str, object]):
        super().__init__(message)
        self.question = question
        self.option = option
        self.choices = dict(choices)


def optional(result: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R | None:
    """A result, or None where the data does not allow it. For places that can do without."""
    try:
        return result(*args, **kwargs)
    except WindcoreError:
        return None
