import numba
import numpy as np
import pytest

from windcore.kernels import fast_exp


def test_a_kernel_is_called_from_python_and_from_a_users_numba_function():
    doubled = numba.njit(lambda x: 2 * fast_exp(x))
    for x in (-700.0, -3.3, 0.0, 1.0, 700.0):  # Against NumPy.
        assert fast_exp(x) == pytest.approx(np.exp(x), rel=1e-12, abs=0)
        assert doubled(x) == pytest.approx(2 * np.exp(x), rel=1e-12, abs=0)
