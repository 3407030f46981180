"""Slow results, saved with their project as Parquet under a digest of what they rest on."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd
from pyarrow import ArrowException

from windcore.errors import WindcoreError
from windcore.project.files import atomic

Stored = tuple[pd.DataFrame, dict[str, Any]]
_KEPT_OF_EACH_KIND = 4


def result_path(folder: Path, kind: str, key: str) -> Path:
    """Where a project keeps one result."""
    return folder / "results" / f"{kind}-{key}.parquet"


def load_result(path: Path) -> Stored | None:
    """A saved result's columns and facts. One that is damaged counts as not saved."""
    try:
        frame = pd.read_parquet(path)
        return frame, json.loads(frame.attrs.pop("facts"))
    except (OSError, ValueError, KeyError, ArrowException):
        return None


def save_result(path: Path, stored: Stored) -> None:
    """Save a result and drop the oldest of its kind. Failing to is harmless: it can be redone."""
    frame = stored[0].copy(deep=False)
    frame.attrs = {"facts": json.dumps(stored[1])}
    with suppress(WindcoreError, OSError):
        with atomic(path) as file:
            frame.to_parquet(file, compression="zstd")
        kind = path.name.rsplit("-", 1)[0]
        saved = sorted(path.parent.glob(f"{kind}-*.parquet"), key=lambda p: p.stat().st_mtime)
        for old in saved[:-_KEPT_OF_EACH_KIND]:
            old.unlink()
