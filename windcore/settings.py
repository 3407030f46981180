"""The base of every group of choices: immutable, validated, and stored as JSON."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from windcore.errors import WindcoreError


def explain(error: ValidationError) -> str:
    """A validation failure in one plain line."""
    problems = []
    for problem in error.errors()[:3]:
        place = " ".join(str(part) for part in problem["loc"]).replace("_", " ")
        reason = problem["msg"].removeprefix("Value error, ").rstrip(".")
        problems.append(f"{place}: {reason}" if place else reason)
    return "; ".join(problems) + "."


class Settings(BaseModel):
    """Choices that cannot change once made. A bad value raises `WindcoreError`."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def __init__(self, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise WindcoreError(explain(error)) from None

    def but(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return type(self)(**{**dict(self), **changes})
