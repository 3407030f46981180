"""Compiling the kernels in the background, so that nobody waits for the compiler later."""

import threading
from functools import cache

from windcore.analysis.warm_up import compile_kernels


@cache
def start() -> None:
    """Begin, once in the life of the server."""
    threading.Thread(target=compile_kernels, name="warm-up", daemon=True).start()
