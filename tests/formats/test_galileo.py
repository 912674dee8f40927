import json

import pytest

from ftedit.analysis import analyze
from ftedit.errors import InputError
from ftedit.formats import load, load_with_warnings, save
from ftedit.formats.pasted import parse_tree_text

EVENTS = "A prob=.5; B prob= 2e-1; C prob = 0,1 dorm=0;"


@pytest.fixture
def read(tmp_path):
    def from_text(text):
        (tmp_path / "a tree.DFT").write_text(text, encoding="utf-8")
        return load_with_warnings(tmp_path / "a tree.DFT")

    return from_text


def test_public_trees(shared, tmp_path):
    for name, expected in json.loads((shared / "galileo" / "expected.json").read_text()).items():
        project = load_with_warnings(shared / "galileo" / name).project
        assert analyze(project).outcome.probability == pytest.approx(expected, rel=1e-9, abs=0)
        save(project, tmp_path / "again.dft")
        again = load_with_warnings(tmp_path / "again.dft").project
        assert analyze(again).outcome.probability == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('toplevel "T"; // top\n"T" and "A" B; /* both;\n of them */', 0.1),
        ("toplevel T; T 2of3 A B C;", 0.15),
        ("toplevel T; T VOT2 A B C;", 0.15),
        ("toplevel T; T and A A; A prob=0.5;", 0.5),
        ("T or G; G and B; toplevel T;", 0.2),
        ("toplevel T; Spare or A B; T and A B;", 0.1),
        ("toplevel T; Above or T C; T and A B;", 0.1),
        ("toplevel B; G or A B;", 0.2),
        ('toplevel "a // b;"; "a // b;" or L; L lambda=1e-4 dorm=0.5 repl=1;', 0.583554634),
    ],
)
def test_trees_as_real_files_have_them(read, text, expected):
    assert analyze(read(text + EVENTS).project).outcome.probability == pytest.approx(expected)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        *((f"T {gate} A B;", f"dynamic gate, “{gate}”") for gate in ("pand", "wsp", "fdep", "seq")),
        ("T pdep=0.5 A B;", "“pdep”"),
        *((f"T lambda=1 {key}=2;", f"attribute “{key}”") for key in ("repair", "cov", "phases")),
        ("T or A Z;", "“Z”, an input of “T”, is not defined"),
        ("T 2of3 A B;", "2of3 vote, but has 2 inputs"),
        ("T vot3 A B;", "has only 2"),
        ("T or A; A prob=0.4;", "“A” is defined twice with different values; see line 1"),
        ("T prob=1.5;", "between 0 and 1"),
        ("T prob=nan;", "not a finite number"),
        ("T prob=0.1 lambda=1;", "both"),
        ("T or G; G or T;", "loop"),
        ('"T" or "A" "G" and "B";', "“;” is missing"),
        ("T prob=0.12", "cut short"),
        ('T or "A;', "never closed"),
    ],
)
def test_refusals_name_the_line(read, line, message):
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        read(f"toplevel T; {EVENTS}\n{line}")


def test_several_files_form_one_tree(tmp_path):
    (tmp_path / "a.dft").write_text("toplevel T; T or A B C;")
    (tmp_path / "b.dft").write_text(EVENTS)
    assert len(load([tmp_path / "a.dft", tmp_path / "b.dft"]).events) == 3


def test_a_missing_value_is_not_written_as_zero(tmp_path):
    with pytest.raises(InputError, match="B has no value"):
        save(parse_tree_text("T = A | B; A = 0.1"), tmp_path / "out.dft")
    assert not list(tmp_path.iterdir())
