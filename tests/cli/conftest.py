import json
from typing import NamedTuple

import pytest

from ftedit.cli import main
from ftedit.locations import resource_path


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=lambda word: pytest.fail(f"{word} in JSON"))

    @property
    def refusal(self):
        """The one message of a command that refused its input."""
        assert (self.status, self.out, self.err.count("\n")) == (2, "", 1), self
        return self.err


@pytest.fixture
def ftedit(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("ftedit.cli.supervision._QUIET_SECONDS", 600)

    def run(*arguments):
        status = main([str(each) for each in arguments])
        return Result(status, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    def make(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return name

    return make


@pytest.fixture
def small(write):
    """(A ∨ B) ∧ (A ∨ C), all 0.1."""
    events = "".join(f"{name} prob=0.1;\n" for name in "ABC")
    return write("small.dft", f"toplevel T;\nT and G1 G2;\nG1 or A B;\nG2 or A C;\n{events}")


@pytest.fixture
def mail():
    return resource_path("examples", "inbound-mail.ftree")


@pytest.fixture
def network():
    return resource_path("examples", "department-network.ftree")
