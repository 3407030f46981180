"""Writing files so that a crash or a full disk leaves the old one whole."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from windcore.errors import WindcoreError


@contextmanager
def disk_errors(folder: Path) -> Iterator[None]:
    """Turn a failure to write into a message."""
    try:
        yield
    except OSError as error:
        raise WindcoreError(
            f"Could not save in {folder}: {error.strerror or error}. What was saved before is "
            "unchanged. Free some space or check the folder's permissions, then try again."
        ) from error


@contextmanager
def atomic(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is completely on disk."""
    if path.is_dir():
        raise WindcoreError(f"{path} is a folder. Give the name of a file to write.")
    draft = path.with_name(f".{secrets.token_hex(6)}.draft")
    with disk_errors(path.parent):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
