"""The base of every group of choices: immutable, validated, and stored as JSON."""

import re
from collections.abc import Collection
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from windcore.errors import WindcoreError, nearest_name


class SettingsError(WindcoreError, ValidationError):
    """A bad value in a group of settings. It is also pydantic's error, with its `errors()`."""

    message = ""

    def __init__(self, *_: object):
        super().__init__("")  # pydantic makes it, with arguments of its own.

    def __str__(self) -> str:
        return self.message

    def __reduce__(self) -> tuple[Any, ...]:
        return WindcoreError, (self.message,)


def explain(error: ValidationError, known: Collection[str] = ()) -> str:
    """A validation failure in one plain line. `known` are the names that the group does have."""
    problems = []
    for problem in error.errors()[:3]:
        place = " ".join(str(part) for part in problem["loc"]).replace("_", " ")
        reason = problem["msg"].removeprefix("Value error, ").rstrip(".")
        if problem["type"] == "literal_error":
            allowed = re.findall(r"'([^']*)'", problem["ctx"]["expected"])
            if near := nearest_name(problem["input"], allowed):
                reason += f" (did you mean '{near}'?)"
        elif problem["type"] == "extra_forbidden":
            reason = "there is no such setting"
            if near := nearest_name(problem["loc"][-1], known):
                reason += f" (did you mean '{near}'?)"
        problems.append(f"{place}: {reason}" if place else reason)
    return "; ".join(problems) + "."


class Settings(BaseModel):
    """Choices that cannot change once made. A bad value raises `WindcoreError`."""

    # A slot, so that pydantic neither compares nor copies it.
    __slots__ = ("_lasting_json",)
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def __init__(self, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            problems: Any = error.errors()
            failure = SettingsError.from_exception_data(error.title, problems)
            failure.message = explain(error, type(self).model_fields)
            raise failure from None

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> Self:
        return self if self._is_lasting() else super().__deepcopy__(memo)

    def _is_lasting(self) -> bool:
        try:
            hash(self)
        except TypeError:  # It holds a dictionary, which is the one thing that can be edited.
            return False
        return True

    def as_json(self) -> str:
        """The values as JSON. Each cache key asks again, so it is kept if they cannot change."""
        try:
            return object.__getattribute__(self, "_lasting_json")
        except AttributeError:
            text = self.model_dump_json()
        if self._is_lasting():
            object.__setattr__(self, "_lasting_json", text)
        return text

    @classmethod
    def bounds(cls, name: str) -> tuple[float | None, float | None]:
        """The lowest and highest value of a numeric setting, or None where it has no bound.

        A bound that the value may not itself equal, such as a height's 0, is given as it is.
        """
        low = high = None
        for rule in cls.model_fields[name].metadata:
            low = getattr(rule, "ge", getattr(rule, "gt", low))
            high = getattr(rule, "le", getattr(rule, "lt", high))
        return low, high

    def but(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return type(self)(**{**dict(self), **changes})
