"""One cache for results, keyed by content and bounded in bytes."""

import dataclasses
import functools
import hashlib
import os
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar
from weakref import WeakValueDictionary

import numpy as np
import pandas as pd
from cachetools import LRUCache
from pydantic import BaseModel

from windcore.station import Station

P = ParamSpec("P")
R = TypeVar("R")

LIMIT_MB = int(os.environ.get("WINDCORE_CACHE_MB", "768"))


def key_of(*parts: Any) -> str:
    """A digest of what the parts hold. A station counts by its name and fingerprint."""
    return hashlib.sha256(repr(_content(parts)).encode()).hexdigest()[:32]


def _content(value: Any) -> Any:
    if isinstance(value, Station):
        return value.name, value.fingerprint
    if isinstance(value, BaseModel):
        return type(value).__name__, value.model_dump_json()
    if isinstance(value, np.ndarray):
        return value.shape, hashlib.sha256(value.tobytes()).hexdigest()
    if dataclasses.is_dataclass(value):
        return [_content(getattr(value, field.name)) for field in dataclasses.fields(value)]
    if isinstance(value, Mapping):
        return _content(list(value.items()))
    if isinstance(value, tuple | list):
        return [_content(item) for item in value]
    if isinstance(value, pd.DataFrame | pd.Series | pd.Index):
        raise TypeError("A frame's repr is abridged, so it cannot be part of a cache key.")
    return value


def _size(value: Any) -> int:
    if isinstance(value, np.ndarray | pd.Index | pd.Series):
        return int(value.nbytes)
    if isinstance(value, pd.DataFrame):
        return int(value.memory_usage().sum())
    if isinstance(value, str | bytes):
        return len(value) + 64
    if isinstance(value, functools.partial):
        return _size(value.args)
    if isinstance(value, Mapping):
        return _size(list(value.values()))
    if isinstance(value, tuple | list):
        return 64 + sum(map(_size, value))
    return _size(vars(value)) if dataclasses.is_dataclass(value) else 64


_results: LRUCache[str, Any] = LRUCache(
    LIMIT_MB * 2**20, getsizeof=lambda value: 1024 + _size(value)
)
_guard = threading.Lock()
_under_way: WeakValueDictionary[str, threading.RLock] = WeakValueDictionary()


def recall(key: str) -> Any:
    """The result kept under a key, or None."""
    with _guard:
        return _results.get(key)


def remember(key: str, compute: Callable[[], R]) -> R:
    """The result kept under a key, computed once however many threads ask at the same time."""
    with _guard:
        lock = _under_way.setdefault(key, threading.RLock())
    with lock:
        if (result := recall(key)) is None:
            result = compute()
            with _guard, suppress(ValueError):  # One result larger than the whole cache.
                _results[key] = result
        return result


def forget_all() -> None:
    """Empty the cache."""
    with _guard:
        _results.clear()


def cached(function: Callable[P, R]) -> Callable[P, R]:
    """Keep a function's results by the content of its arguments. Callers must not change them."""

    @functools.wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        key = key_of(function.__module__, function.__qualname__, args, kwargs)
        return remember(key, lambda: function(*args, **kwargs))

    return wrapper
