import os
import subprocess
import sys

# In a new process, where scikit-learn's OpenMP is loaded only after the first use.
PROGRAM = """
import numpy
from threadpoolctl import threadpool_info
from windcore.threads import one_library_thread

def threads():
    return {library["filepath"]: library["num_threads"] for library in threadpool_info()}

with one_library_thread():
    early = threads()
import sklearn
before = threads()
with one_library_thread():
    within = threads()
assert len(within) > len(early) and set(within.values()) == {1}, within
assert threads() == before and max(before.values()) == 2, before
"""


def test_a_library_that_is_loaded_later_is_held_too_and_all_are_let_go():
    two = {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2"}
    subprocess.run([sys.executable, "-c", PROGRAM], env=os.environ | two, check=True)
