"""Holding the numerical libraries to one thread, while windcore's own threads share the cores."""

import sys
from contextlib import AbstractContextManager
from functools import lru_cache

from threadpoolctl import ThreadpoolController


def one_library_thread() -> AbstractContextManager[object]:
    """A context in which each BLAS and OpenMP library that is loaded uses a single thread."""
    return _libraries(len(sys.modules)).limit(limits=1)


@lru_cache(maxsize=1)
def _libraries(modules_loaded: int) -> ThreadpoolController:
    """Finding them takes longer than a small fit, so it is done again only after an import."""
    return ThreadpoolController()
