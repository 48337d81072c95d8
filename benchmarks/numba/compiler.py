"""Numba's settings. Import this before NumPy, which reads the count of BLAS threads as it loads.

Numba notices an edit only in a cached function's own file: after changing a kernel that another
file calls, delete the cache.
"""
import os
import tempfile

os.environ.setdefault("NUMBA_CACHE_DIR", os.path.join(tempfile.gettempdir(), "streamfolio-numba"))
# The grid already keeps every core busy.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

from numba import njit

# Python's error model tests every divisor for zero, which keeps loops from being vectorised.
_OPTIONS = {"fastmath": True, "cache": True, "error_model": "numpy"}

kernel = njit(**_OPTIONS)
parallel = njit(parallel=True, **_OPTIONS)
