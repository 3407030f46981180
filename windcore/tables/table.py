"""A table that knows how each column is rounded, and a figure of merit."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd


def number(value: float | None, form: str, unit: str = "") -> str:
    """A rounded value with its unit, or a dash where there is none."""
    if value is None or not np.isfinite(value):
        return "–"
    # The z option keeps a small negative value from showing as −0.0.
    sign = "+" if form.startswith("+") else ""
    return f"{value:{sign}z{form.removeprefix('+')}} {unit}".strip()


@dataclass(frozen=True)
class KeyFigure:
    """A headline figure, with a few words under it and a longer explanation on request."""

    label: str
    value: str
    detail: str = ""
    help: str | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """Unrounded values under plain headings. `formats` has a format for each numeric column."""

    title: str
    frame: pd.DataFrame
    formats: Mapping[str, str]

    def text(self) -> pd.DataFrame:
        """Every cell as it is shown."""
        shown = self.frame.astype(object).where(self.frame.notna(), "–").astype(str)
        for heading, form in self.formats.items():
            shown[heading] = [number(value, form) for value in self.frame[heading].astype(float)]
        return shown

    def without_signed_zeros(self) -> pd.DataFrame:
        """The values, with 0 for each negative one that its format would show as −0.0."""
        frame = self.frame.copy(deep=False)
        for heading, form in self.formats.items():
            if form.endswith("f"):
                least_shown = 0.5 * 10.0 ** -int(form[:-1].rpartition(".")[2])
                values = frame[heading].to_numpy(float)
                frame[heading] = np.where((values <= 0) & (values > -least_shown), 0.0, values)
        return frame


def table(title: str, columns: Mapping[str, Iterable[Any]]) -> Table:
    """Build a table. A heading may end in a bar and a format: `Mean (m/s)|.2f`."""
    parts = {heading: heading.rpartition("|") for heading in columns}
    names = {heading: name if bar else heading for heading, (name, bar, _) in parts.items()}
    formats = {name: form for name, bar, form in parts.values() if bar}
    frame = pd.DataFrame({names[heading]: list(values) for heading, values in columns.items()})
    return Table(title, frame.astype(dict.fromkeys(formats, float)), formats)


Merit = KeyFigure  # The earlier name, which programs may still use.
