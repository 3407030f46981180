"""How long work reports its progress, and how it is stopped."""

from typing import Protocol


class CancelledError(Exception):
    """Raised by a progress callback to end the work that called it."""


class Progress(Protocol):
    """Told the share done, what is under way and, where there is one, the result so far."""

    def __call__(self, done: float, doing: str, partial: object = None) -> None: ...


def silent(done: float, doing: str, partial: object = None) -> None:
    """Progress that nobody watches."""
