"""Printing a result as tables or as JSON."""

import json
import math
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from windcore.analysis.quality import cleaning_notes
from windcore.errors import WindcoreError
from windcore.project.model import Project
from windcore.tables.table import Table


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(item) for item in value]
    if isinstance(value, pd.Timestamp):
        return value.isoformat()
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _lines(table: Table) -> Iterable[str]:
    cells = table.text()
    columns = []
    for heading in cells:
        texts = [heading, *cells[heading]]
        width, pad = max(map(len, texts)), str.rjust if heading in table.formats else str.ljust
        columns.append([pad(text, width) for text in texts])
    return ("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def station_notes(project: Project) -> list[str]:
    """How the site's file and, under their names, the references' were cleaned and read."""
    if not project.entries:
        return []
    notes = [*cleaning_notes(project), *project.site.station.notes]
    for entry in project.references:
        own = (*cleaning_notes(Project(entries=(entry,))), *entry.station.notes)
        notes += [f"{entry.station.name}: {note}" for note in own]
    return notes


def spare_inputs(out: Path | None, *inputs: Path) -> None:
    """Refuse to write over a file that the command reads."""
    if out and out.exists() and any(path.exists() and out.samefile(path) for path in inputs):
        raise WindcoreError(f"{out} is one of the inputs. Write to another file.")


def emit(
    as_json: bool, facts: Mapping[str, Any], parts: Iterable[Table | str], notes: Iterable[str] = ()
) -> None:
    """Print the facts as one JSON object, or else the readable parts. Both end with the notes."""
    notes = list(dict.fromkeys(notes))
    if as_json:
        print(json.dumps(_plain({**facts, "notes": notes}), indent=1))
        return
    blocks = [part if isinstance(part, str) else "\n".join(_lines(part)) for part in parts]
    text = "\n\n".join(filter(None, [*blocks, "\n".join(f"Note: {note}" for note in notes)]))
    encoding = sys.stdout.encoding or "utf-8"  # Some consoles have no α or ³.
    print(text.encode(encoding, errors="replace").decode(encoding))
