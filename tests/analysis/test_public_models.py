import json

import pytest
from pytest import approx

from ftedit.analysis import analyze
from ftedit.formats import load
from ftedit.results.request import Part, Request


@pytest.mark.parametrize(
    "name", ["ISL-RHR-HL", "ISL-RHR-CL", "FRI-MCR", "SLOCA", "TRANS", "LOOPGR"]
)
def test_every_sequence_of_the_plant_model(shared, name):
    expected = json.loads((shared / "pwr" / "expected.json").read_text())[f"{name}.xml"]
    request = Request(parts=frozenset([Part.PROBABILITY]))
    result = analyze(load([shared / "pwr" / f"{name}.xml"]), request)
    found = {end.name: end.outcome.probability for end in result.sequences.values()}
    assert found == approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("name", ["baobab1", "chinese", "das9204", "das9601", "edf9205", "isp9603"])
def test_aralia_trees(shared, name):
    expected = json.loads((shared / "aralia" / "expected.json").read_text())[f"{name}.xml"]
    result = analyze(load([shared / "aralia" / f"{name}.xml"]))
    assert result.outcome.probability == approx(expected["probability"], rel=1e-9, abs=0)
    assert result.cut_sets.by_order == {int(k): n for k, n in expected["by_order"].items()}
    assert all(gate.outcome.exact for gate in result.gates.values())


def test_every_aralia_tree_with_a_known_answer_alone_and_with_its_cut_sets(shared):
    known = json.loads((shared / "aralia" / "expected.json").read_text())
    assert len(known) >= 30
    for name, expected in known.items():
        if "by_order" not in expected:
            continue
        project = load([shared / "aralia" / name])
        for parts in ([Part.PROBABILITY], [Part.PROBABILITY, Part.CUT_SETS]):
            result = analyze(project, Request(parts=frozenset(parts), budget=600.0))
            assert result.outcome.probability == approx(expected["probability"], rel=1e-9, abs=0)
        assert result.cut_sets.by_order == {int(k): n for k, n in expected["by_order"].items()}
