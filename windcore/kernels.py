"""Numba kernels: compiled once, kept on disk, and safe to enter from many threads."""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any

import numpy as np


class Kernel:
    """Stands for a Numba function, in Python and in other kernels, and makes it on first use.

    Importing Numba takes a third of a second, which the first screen and most commands are spared.
    """

    def __init__(self, function: Callable[..., Any], signature: Any, options: dict[str, Any]):
        update_wrapper(self, function)
        self._function, self._signature, self._options = function, signature, options

    @cached_property
    def dispatcher(self) -> Any:
        """What `numba.njit` makes of the function."""
        import numba

        try:
            return numba.njit(self._signature, cache=True, **self._options)(self._function)
        except RuntimeError:  # Nowhere to write: neither the install nor the home folder.
            return numba.njit(self._signature, **self._options)(self._function)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self.dispatcher(*args, **kwargs)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # Python's own questions, as when it copies or inspects.
            raise AttributeError(name)
        return getattr(self.dispatcher, name)


def kernel(signature: Any = None, **options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Compile without the GIL, and cache on disk wherever Numba finds a writable folder."""
    options = {"nogil": True, "error_model": "numpy", **options}
    return lambda function: Kernel(function, signature, options)


@kernel(inline="always")
def fast_exp(x: float) -> float:
    """exp(x) to 1 part in 10¹³ for |x| ≤ 700, and held at those ends.

    It is plain arithmetic, so a loop that calls it runs on vector registers. A loop that calls the
    C library's exp does not.
    """
    # With x = n·ln 2 + r, exp(x) = 2ⁿ·exp(r). r is small, so twelve terms of its Taylor series do,
    # and 2ⁿ is written straight into the exponent bits of a float.
    x = min(max(x, -700.0), 700.0)
    n = np.floor(x * 1.4426950408889634 + 0.5)
    r = x - n * 0.6931471805599453
    s = r * r
    low = (1.0 + r) + s * ((1 / 2 + r * (1 / 6)) + s * (1 / 24 + r * (1 / 120)))
    high = (1 / 720 + r * (1 / 5040)) + s * (
        (1 / 40320 + r * (1 / 362880)) + s * (1 / 3628800 + r * (1 / 39916800))
    )
    bits = np.int64((np.int64(np.int32(n)) + 1023) << 52)
    return (low + s * s * s * high) * bits.view(np.float64)
