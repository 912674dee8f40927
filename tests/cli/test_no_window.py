import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from ftedit.cli.display import DEBIAN_PACKAGES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="about Linux's libraries")


def start(**variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    command = [sys.executable, "-m", "ftedit"]
    return subprocess.run(
        command, env=environment | variables, capture_output=True, text=True, timeout=60
    )


def test_no_display():
    run = start()
    assert run.returncode == 2 and "needs a display" in run.stderr


def test_a_display_that_does_not_answer():
    run = start(DISPLAY="no-display")
    assert run.returncode == 1 and run.stderr.count("ftedit:") == 1
    assert "cannot connect" in run.stderr or "apt-get install" in run.stderr


@pytest.mark.parametrize("library", ["libEGL.so.1", "libxcb-cursor.so.0"])
def test_a_library_that_does_not_load_is_named(tmp_path, library):
    (tmp_path / library).write_bytes(b"")
    run = start(DISPLAY="no-display", LD_LIBRARY_PATH=str(tmp_path))
    assert run.returncode == 1 and "Traceback" not in run.stderr
    assert library in run.stderr
    assert f"  sudo apt-get install {DEBIAN_PACKAGES}" in run.stderr.splitlines()


def test_the_advice_names_what_the_launcher_installs():
    launcher = runpy.run_path(str(Path(__file__).parents[2] / "packaging" / "system_libraries.py"))
    libraries = launcher["FOR_QT"] | launcher["FOR_A_WINDOW"]
    assert set(DEBIAN_PACKAGES.split()) == {debian for debian, _ in libraries.values()}
