"""Slow results: looked for in memory, then in the project's folder, and only then computed."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Generic, TypeVar

from windcore import memory
from windcore.progress import Progress, silent
from windcore.project.model import Project
from windcore.project.results import Stored, load_result, result_path, save_result
from windcore.version import __version__

R = TypeVar("R")


@dataclass(frozen=True)
class Shelf(Generic[R]):
    """Where a result is kept on disk, and how it becomes columns and facts and back."""

    folder: Path
    pack: Callable[[R], Stored]
    unpack: Callable[[Stored], R]


@dataclass(frozen=True)
class Saved(Generic[R]):
    """One slow result. `inputs` is all it rests on, so a changed input can never find it.

    Without a `shelf` it is kept in memory only.
    """

    kind: str
    inputs: object
    compute: Callable[[Progress], R]
    shelf: Shelf[R] | None = None

    @cached_property
    def key(self) -> str:
        """A digest of the inputs and of the version that computes with them."""
        return memory.key_of(self.kind, __version__, self.inputs)

    def peek(self) -> R | None:
        """The result if it is there, without computing it."""
        result: R | None = memory.recall(self.key)
        if result is not None:
            return self._shelved(result)
        if (shelf := self.shelf) is None:
            return None
        # What a folder holds may have come in an archive, so it is never lent to another project.
        own = f"{self.key}-{shelf.folder}"
        if (result := memory.recall(own)) is None and (stored := load_result(self._path(shelf))):
            with suppress(KeyError, TypeError):  # Damaged: it counts as not saved.
                result = memory.remember(own, lambda: shelf.unpack(stored))
        return result

    def get(self, progress: Progress = silent) -> R:
        """The result, computed and saved if need be."""
        if (result := self.peek()) is not None:
            return result
        return self._shelved(memory.remember(self.key, lambda: self.compute(progress)))

    def _path(self, shelf: Shelf[R]) -> Path:
        return result_path(shelf.folder, self.kind, self.key)

    def _shelved(self, result: R) -> R:
        if self.shelf and not (path := self._path(self.shelf)).exists():
            save_result(path, self.shelf.pack(result))
        return result


def shelf(
    project: Project, pack: Callable[[R], Stored], unpack: Callable[[Stored], R]
) -> Shelf[R] | None:
    """A shelf in the project's folder, if it has one."""
    return Shelf(project.folder, pack, unpack) if project.folder else None
