"""Kernels that start without numba.

Importing numba and loading its cache takes most of a second in every process. A native kernel is
compiled by numba once and kept as machine code, which llvmlite alone loads in milliseconds. The
price: it allocates nothing, raises nothing, calls only other native kernels and primitives, and
annotates each parameter with `int`, `float` or one of the array types below.
"""

import ctypes
import functools
import hashlib
import inspect
import threading
from collections.abc import Callable
from itertools import accumulate
from types import CodeType
from typing import Annotated, Any, TypeVar, cast, get_args

import numpy as np
from numpy.typing import NDArray

from ftedit.kernels import machine_code
from ftedit.kernels.second_compiler import second_compiler

Function = TypeVar("Function", bound=Callable[..., Any])

Bytes = Annotated[NDArray[np.uint8], "uint8", 1]
Ints = Annotated[NDArray[np.int32], "int32", 1]
Indices = Annotated[NDArray[np.uint32], "uint32", 1]  # unsigned: no test for a negative index
Longs = Annotated[NDArray[np.int64], "int64", 1]
Floats = Annotated[NDArray[np.float64], "float64", 1]
IntRows = Annotated[NDArray[np.int32], "int32", 2]
LongRows = Annotated[NDArray[np.int64], "int64", 2]
FloatRows = Annotated[NDArray[np.float64], "float64", 2]

_ENTRIES: list["_Native"] = []
_LOADING = threading.RLock()


def native(function: Function) -> Function:
    """A kernel that Python calls. It runs without the GIL and returns an `int` or nothing."""
    _ENTRIES.append(_Native(function, inlined=False))
    return cast(Function, _ENTRIES[-1])


def inlined(function: Function) -> Function:
    """A kernel that only other native kernels call."""
    return cast(Function, _Native(function, inlined=True))


def primitive(emit: Callable[[Any, Any, list[Any]], None]) -> Callable[[Function], Function]:
    """A kernel written as LLVM instructions by `emit(ir, builder, arguments)`.

    Arrays arrive as pointers to their data. The decorated function gives only the signature.
    """

    def decorate(function: Function) -> Function:
        return cast(Function, _Primitive(function, emit))

    return decorate


def needs_compiling() -> bool:
    """Whether any native kernel defined so far has yet to be compiled on this computer."""
    return not all(entry.is_ready() for entry in _ENTRIES)


def warm_up() -> None:
    """Compile or load every native kernel defined so far."""
    missing = [entry for entry in _ENTRIES if not entry.is_ready()]
    efforts = list(accumulate(entry.effort for entry in missing))
    half = sum(2 * effort <= efforts[-1] for effort in efforts)
    with second_compiler([entry.function for entry in missing[half:]]):
        for entry in missing[:half]:
            entry.load()
    for entry in _ENTRIES:
        entry.load()


class _Native:
    def __init__(self, function: Callable[..., Any], inlined: bool) -> None:
        functools.update_wrapper(self, function)
        self.function = function
        self.inlined = inlined
        self._call: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any) -> Any:
        return (self._call or self.load())(*arguments)

    def is_ready(self) -> bool:
        return self._call is not None or machine_code.is_stored(self._key)

    def load(self) -> Callable[..., Any]:
        with _LOADING:
            if self._call is None:
                code = machine_code.read(self._key) or self._compile()
                self._call = _caller(code, self.parameters) if code else self._compiled(False)
            return self._call

    @functools.cached_property
    def parameters(self) -> list[Any]:
        """For each: `int`, `float`, or an array's (element type, dimensions)."""
        given = inspect.signature(self.function).parameters.values()
        return [get_args(each.annotation)[1:] or each.annotation for each in given]

    @functools.cached_property
    def digest(self) -> str:
        """Changes with the code of this kernel, of those it calls, and with their constants."""
        code, used = self.function.__code__, self._globals
        parts = [each.digest for each in used if isinstance(each, _Native)]
        parts += [repr(each) for each in used if isinstance(each, int | float)]
        text = repr((_describe(code), self.parameters, parts))
        return hashlib.blake2b(text.encode(), digest_size=12).hexdigest()

    @property
    def effort(self) -> int:
        """Roughly in proportion to the time it takes to compile."""
        called = sum(each.effort for each in self._globals if isinstance(each, _Native))
        return len(self.function.__code__.co_code) + called

    @property
    def _globals(self) -> list[Any]:
        return [self.function.__globals__.get(name) for name in self.function.__code__.co_names]

    @property
    def _key(self) -> str:
        return f"{self.function.__name__.strip('_')}-{self.digest}"

    @functools.cached_property
    def _bare(self) -> Any:
        return self._compiled(True)

    @property
    def _numba_type_(self) -> Any:
        """How numba sees this object when another kernel calls it."""
        return _numba().typeof(self._bare)

    def _signature(self) -> tuple[Any, ...]:
        types = _numba().types
        scalars = {int: types.int64, float: types.float64}
        return tuple(
            scalars.get(each) or types.Array(getattr(types, each[0]), each[1], "C")
            for each in self.parameters
        )

    def _compiled(self, bare: bool) -> Any:
        """The numba dispatcher; a bare one cannot be called from Python."""
        options = {"no_cpython_wrapper": bare, "no_cfunc_wrapper": True, "_nrt": False}
        options |= {"nogil": True, "forceinline": self.inlined, "no_rewrites": True}
        return _numba().njit([self._signature()], error_model="numpy", **options)(self.function)

    def _compile(self) -> bytes | None:
        words = 2 + sum(5 + 2 * each[1] if type(each) is tuple else 1 for each in self.parameters)
        code = machine_code.extract(self._bare, words)
        if code:
            machine_code.write(self._key, code)
        return code


class _Primitive(_Native):
    def __init__(self, function: Callable[..., Any], emit: Callable[..., None]) -> None:
        super().__init__(function, inlined=True)
        self._emit = emit

    @functools.cached_property
    def digest(self) -> str:
        return repr((_describe(self._emit.__code__), self.parameters))

    @property
    def _numba_type_(self) -> Any:
        from numba.core.registry import cpu_target

        intrinsic = self._bare
        cpu_target.typing_context.refresh()
        return cpu_target.typing_context.resolve_value_type(intrinsic)

    def _compiled(self, bare: bool) -> Any:
        from llvmlite import ir
        from numba import extending, types

        def generate(context: Any, builder: Any, signature: Any, values: list[Any]) -> Any:
            arguments = [
                context.make_array(kind)(context, builder, value).data
                if isinstance(kind, types.Array)
                else value
                for kind, value in zip(signature.args, values, strict=True)
            ]
            self._emit(ir, builder, arguments)
            return context.get_dummy_value()

        def typing(context: Any, *arguments: Any) -> Any:
            return types.void(*self._signature()), generate

        # numba reads the number of parameters from here.
        names = ["context", *inspect.signature(self.function).parameters]
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
        signature = inspect.Signature([inspect.Parameter(name, kind) for name in names])
        cast(Any, typing).__signature__ = signature
        return extending.intrinsic(typing)


def _numba() -> Any:
    import numba

    return numba


def _describe(code: CodeType) -> tuple[Any, ...]:
    constants = [_describe(each) if isinstance(each, CodeType) else each for each in code.co_consts]
    return code.co_code, code.co_names, constants


def _caller(code: bytes, parameters: list[Any]) -> Callable[..., int]:
    """Call machine code as numba does: result and error pointers, then arrays field by field."""
    word = ctypes.c_int64
    words: list[Any] = [ctypes.c_void_p, ctypes.c_void_p]
    for each in parameters:
        if type(each) is tuple:
            words += [word] * (5 + 2 * each[1])
        else:
            words.append(ctypes.c_double if each is float else word)
    function = ctypes.CFUNCTYPE(ctypes.c_int32, *words)(machine_code.address(code))
    expected = [
        (np.dtype(each[0]), each[1]) if type(each) is tuple else None for each in parameters
    ]

    def call(*arguments: Any) -> int:
        result, error = word(), word()
        values: list[Any] = [ctypes.byref(result), ctypes.byref(error)]
        for layout, given in zip(expected, arguments, strict=True):
            if layout is None:
                values.append(given)
            elif (given.dtype, given.ndim) == layout and given.flags.c_contiguous:
                values += (0, 0, given.size, given.itemsize, given.ctypes.data)
                values += given.shape + given.strides
            else:
                raise TypeError(f"a contiguous array of {layout} is needed")
        if function(*values) > 0:
            raise RuntimeError("a native kernel raised an exception")
        return result.value

    return call
