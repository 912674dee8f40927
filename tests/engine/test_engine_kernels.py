import subprocess
import sys

import numpy as np
import pytest

from ftedit.engine import needs_compiling, warm_up
from ftedit.kernels import machine_code, native
from ftedit.kernels.native import Floats

FACTOR = 2.0


def scale(values: Floats, shift: float) -> int:
    for index in range(len(values)):
        values[index] = FACTOR * values[index] + shift
    return len(values)


@pytest.fixture
def fresh_kernel(tmp_path, monkeypatch):
    """Makes the kernel as a new process would."""
    monkeypatch.setenv("FTEDIT_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(native, "_ENTRIES", [])
    return lambda: native.native(scale)


def result_of(kernel):
    values = np.array([1.0, 2.0])
    assert kernel(values, 0.5) == 2
    return values.tolist()


def test_machine_code_is_kept_and_a_damaged_file_is_replaced(fresh_kernel, tmp_path):
    kernel = fresh_kernel()
    assert needs_compiling()
    assert result_of(kernel) == [2.5, 4.5]
    assert fresh_kernel().is_ready()
    (stored,) = tmp_path.rglob("*.bin")
    whole = stored.stat().st_size
    stored.write_bytes(stored.read_bytes()[:100])
    assert result_of(fresh_kernel()) == [2.5, 4.5]
    assert stored.stat().st_size > whole / 2


def test_a_changed_constant_is_compiled_again(fresh_kernel, monkeypatch):
    result_of(fresh_kernel())
    monkeypatch.setitem(scale.__globals__, "FACTOR", 3.0)
    assert result_of(fresh_kernel()) == [3.5, 6.5]


def test_kernels_run_where_nothing_can_be_written(fresh_kernel, tmp_path):
    (tmp_path / "kernels").write_text("a file where the folder should be")
    assert result_of(fresh_kernel()) == [2.5, 4.5]


def test_numba_runs_a_kernel_whose_code_cannot_stand_alone(fresh_kernel, monkeypatch):
    monkeypatch.setattr(machine_code, "extract", lambda *_: None)
    assert result_of(fresh_kernel()) == [2.5, 4.5]


def test_an_array_of_the_wrong_layout_is_refused(fresh_kernel):
    with pytest.raises(TypeError, match="contiguous"):
        fresh_kernel()(np.ones(4)[::2], 0.0)


def test_a_compiled_engine_starts_without_numba():
    warm_up()
    code = "import sys, ftedit.engine as e\n"
    code += "print(e.needs_compiling(), e.warm_up(), 'numba' in sys.modules)"
    printed = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert printed.stdout.split() == ["False", "None", "False"]
