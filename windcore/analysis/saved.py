"""Slow results: looked for in memory, then in the project's folder, and only then computed."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from windcore import memory
from windcore.progress import Progress, silent
from windcore.project.results import Stored, load_result, result_path, save_result
from windcore.version import __version__

R = TypeVar("R")


@dataclass(frozen=True)
class Saved(Generic[R]):
    """One slow result. `inputs` is all it rests on, so a changed input can never find it."""

    kind: str
    inputs: object
    folder: Path | None
    compute: Callable[[Progress], R]
    pack: Callable[[R], Stored]
    unpack: Callable[[Stored], R]

    @property
    def key(self) -> str:
        """A digest of the inputs and of the version that computes with them."""
        return memory.key_of(self.kind, __version__, self.inputs)

    def peek(self) -> R | None:
        """The result if it is there, without computing it."""
        key = self.key
        path = self.folder and result_path(self.folder, self.kind, key)
        result: R | None = memory.recall(key)
        if result is None and path and (stored := load_result(path)):
            result = memory.remember(key, lambda: self.unpack(stored))
        if result is not None and path and not path.exists():
            save_result(path, self.pack(result))
        return result

    def get(self, progress: Progress = silent) -> R:
        """The result, computed and saved if need be."""
        if (result := self.peek()) is None:
            result = memory.remember(self.key, lambda: self.compute(progress))
            if self.folder:
                save_result(result_path(self.folder, self.kind, self.key), self.pack(result))
        return result
