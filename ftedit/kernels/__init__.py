"""The one way to compile a function with numba.

numba is imported when a kernel first runs, not when it is defined: that takes most of a second.
"""

import functools
import os
from collections.abc import Callable
from typing import Any, TypeVar, cast

from ftedit.locations import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` at its first call, release the GIL in it, and cache it on disk.

    Kernels may call each other, but numba's cache notices a change only in a kernel's own file.
    Division by zero gives infinity, as in numpy.
    """
    return cast(Function, _LazyKernel(function))


def load_numba() -> Any:
    """numba, set to keep its cache in the user's folder: the installation may be read-only."""
    import numba

    if "NUMBA_CACHE_DIR" not in os.environ:
        numba.config.CACHE_DIR = os.environ["NUMBA_CACHE_DIR"] = str(cache_folder() / "numba")
    return numba


class _LazyKernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        functools.update_wrapper(self, function)
        self.py_func = function

    @functools.cached_property
    def dispatcher(self) -> Any:
        compile_ = functools.partial(load_numba().njit, nogil=True, error_model="numpy")
        try:
            return compile_(cache=True)(self.py_func)
        except RuntimeError:  # no folder can be written: compile in each run
            return compile_()(self.py_func)

    @property
    def _numba_type_(self) -> Any:
        """How numba sees this object when another kernel calls it."""
        return load_numba().typeof(self.dispatcher)

    def __call__(self, *arguments: Any) -> Any:
        return self.dispatcher(*arguments)
