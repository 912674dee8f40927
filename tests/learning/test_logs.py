import random

import openpyxl
import pytest

from ftedit.errors import InputError
from ftedit.formats import observations
from ftedit.formats.learned_network import learn
from ftedit.results.control import Control
from tests.learning.logs import TEN_ROWS, log_text

CHAIN = [("x1", "x2"), ("x2", "x3")]


@pytest.fixture
def learned(tmp_path):
    def run(content, encoding="utf-8", **options):
        text = content if isinstance(content, str) else log_text(content)
        (tmp_path / "my lög.csv").write_bytes(text.encode(encoding))
        return learn(tmp_path / "my lög.csv", **options)

    return run


def spelled(up, down):
    return {name: [up if c == "1" else down for c in cells] for name, cells in TEN_ROWS.items()}


def is_the_ten_rows(result):
    figures = (result.edges, result.network.rows, round(result.reliability, 12))
    return figures == (CHAIN, 10, 0.6) and round(result.assessment.log_score, 4) == -19.9227


@pytest.mark.parametrize(
    "words", ["1/0", "up/down", "OK/Failed", "TRUE/FALSE", " yes / no ", "1.0/0.0", '"1,0"/"0,0"']
)
def test_usual_words(learned, words):
    assert is_the_ten_rows(learned(spelled(*words.split("/"))))


def test_flipping_turns_digits_but_not_plain_words(learned):
    result = learned(spelled("0", "1"), flip=True)
    assert is_the_ten_rows(result)
    assert {"0 read as working.", "1 read as failed."} <= set(result.network.notes)
    assert is_the_ten_rows(learned(spelled("up", "down"), flip=True))


@pytest.mark.parametrize("place", ["first", "last"])
@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("", range(10)),
        ("#", range(1, 11)),
        ("ID", [7, 3, 9, 1, 0, 2, 8, 4, 6, 5]),
        ("Messung", range(10, 0, -1)),
        ("ts", [1_700_000_000 + i // 2 for i in range(10)]),
        ("a", [f"2024-03-{i + 1:02}T10:00:00Z" for i in range(10)]),
        ("b", [f"{i + 1}.3.2024" for i in range(10)]),
        ("c", [f'"Mar {i + 1}, 2024"' for i in range(10)]),
        ("d", [f"{i + 1}-Mar-24" for i in range(10)]),
        ("e", [f"9:{i:02} AM" for i in range(10)]),
        ("Notes", [""] * 10),
        ("Remarks", ["checked", "ok"] + [""] * 8),
    ],
)
def test_times_and_row_numbers_are_left_out(learned, name, cells, place):
    columns = {name: cells} | TEN_ROWS if place == "first" else TEN_ROWS | {name: cells}
    if not name and place == "last":
        columns = TEN_ROWS | {"row": cells}
    result = learned(columns)
    assert is_the_ten_rows(result)
    assert "was left out" in result.network.notes[0]


def test_a_component_may_be_named_like_a_time(learned):
    assert learned({"timer": "0011", "id": "1111", "s": "0011"}).network.node("timer").counts == (
        2,
        2,
    )


def test_rows_with_gaps_are_counted(learned):
    result = learned(log_text(TEN_ROWS) + "1,,0\nN/A,1,1\n\n,,\n1,1\n?,degraded,1\nx1,x2,x3\n")
    assert is_the_ten_rows(result)
    assert result.network.rows_left_out == 4


def test_files_as_people_save_them(learned, tmp_path):
    text = "Monitoring, März\r\n\r\n" + log_text(TEN_ROWS, " ; ").replace("\n", "\r\n")
    for encoding in ("utf-16", "utf-8-sig", "cp1252"):
        assert is_the_ten_rows(learned(text, encoding))
    book = openpyxl.Workbook()
    book.active.append(list(TEN_ROWS))
    for x1, x2, x3 in zip(*TEN_ROWS.values(), strict=True):
        book.active.append([int(x1), float(x2), x3 == "1"])
    book.save(tmp_path / "log.xlsx")
    assert is_the_ten_rows(learn(tmp_path / "log.xlsx"))


def test_the_system_can_be_chosen(learned):
    columns = {name: TEN_ROWS[name] for name in ("x3", "x1", "x2")}
    assert is_the_ten_rows(learned(columns, system="X3"))


def test_more_than_two_states(learned):
    columns = {"disk": ["ok", "degraded", "failed", "OK"], "fan": "0122", "s": ["up", "slow"] * 2}
    result = learned(columns)
    disk, fan, _ = result.network.nodes
    assert (disk.states, disk.failed) == (("ok", "degraded", "failed"), ("failed",))
    assert (fan.states, fan.working, fan.failed) == (("0", "1", "2"), (), ())
    assert any("“fan” holds the levels" in note for note in result.network.notes)
    assert result.reliability == pytest.approx(0.5)
    assert any("when it is “slow”" in text for text in result.assessment.warnings)


def test_an_unclear_word_is_asked_about(learned):
    columns = spelled("up", "down")
    columns["x2"][4] = "Wobbly"
    with pytest.raises(InputError, match=r"row 6, column “x2”.*“wobbly”"):
        learned(columns)
    assert is_the_ten_rows(learned(columns, states={"WOBBLY": "failed"}))
    assert learned(columns, states={"wobbly": "gap"}).network.rows_left_out == 1
    assert len(learned(columns, states={"wobbly": "other"}).network.node("x2").states) == 3


def test_a_column_of_one_state_still_has_two(learned):
    node = learned({"a": ["up"] * 3, "s": "101"}).network.node("a")
    assert (node.states, node.marginal) == (("up", "down"), (1, 0))


def test_a_system_column_that_is_not_last_is_pointed_out(learned):
    columns = {"System": "110", "pump": "110"}
    assert "“pump” is taken as the system" in learned(columns).network.notes[-1]
    assert "taken as" not in learned(columns, system="pump").network.notes[-1]


def test_a_name_that_suggests_the_other_reading(learned):
    assert "flip" in learned({"pump_failed": "001", "s": "110"}).network.notes[-1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("a,b\n", "no observations"),
        ("1,0,1\n1,1,1\n0,0,0\n", "must name every column"),
        ("2024-01-01 10:00,up,up\n2024-01-01 11:00,up,down\n", "must name every column"),
        ("a,a,s\n1,1,1\n", "two columns are named “a”"),
        ("a,b,s\n1,,1\n,1,1\n1,,0\n", "every row has a gap, most often in the column “b”"),
        ("a,b,s\n1,1,\n0,0,\n", "column “s”: the last column is empty"),
        ("a,s\n1,0\n1,1\n0,2\n", "column “s”"),
        ("a,s\n1,1\n0.5,1\n", "“0.5”"),
        ("load,s\n" + "".join(f"0.{i * 37 % 100},1\n" for i in range(100)), "“load”.*more than 64"),
    ],
)
def test_bad_logs(learned, text, cause):
    with pytest.raises(InputError, match=cause):
        learned(text)


@pytest.mark.parametrize("seed", range(25))
def test_the_fast_path_reads_as_the_general_reader(seed, tmp_path, monkeypatch):
    choose = random.Random(seed)
    words = ["1", "0", "up", " up ", '"up"', "", "degraded", "operational 1", "operational 2", "é"]
    odd = ["", ",,,", "t,a,b,s", "7,1", '9,"a,b",1,1', '9,"two\nlines",1,0', '9,1,"",1', " , ,,"]
    lines = ["t,a,b,s"] + [
        choose.choice(odd)
        if choose.random() < 0.01
        else f"{row}," + ",".join(choose.choices(words, k=3))
        for row in range(900)
    ]
    path = tmp_path / "log.csv"
    path.write_text("\n".join(lines) + "\n" * (seed % 2), "utf-8")
    fast_path, taken = observations.code_clean_lines, []

    def counted(*arguments):
        taken.append(fast_path(*arguments))
        return taken[-1]

    monkeypatch.setattr(observations, "_BLOCK_BYTES", 500)
    monkeypatch.setattr(observations, "code_clean_lines", counted)
    fast = observations.read_log(path, Control())
    monkeypatch.setattr(observations, "SAMPLE_ROWS", 1000)
    general = observations.read_log(path, Control())
    assert any(taken)
    assert [c.words for c in fast.survey.columns] == [c.words for c in general.survey.columns]
    assert all((fast.cells[name] == cells).all() for name, cells in general.cells.items())


@pytest.mark.parametrize("line", ["1,1,1", '"1,1', "1,what"])
def test_an_error_far_down_names_its_row(learned, line, monkeypatch):
    monkeypatch.setattr(observations, "_BLOCK_BYTES", 1000)
    with pytest.raises(InputError, match="row 3002"):
        learned("a,s\n" + "1,1\n" * 3000 + line + "\n" + "0,0\n" * 500)


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_log_gives_our_own_error_or_a_reliability(seed, tmp_path):
    choose, path = random.Random(seed), tmp_path / "log.csv"
    columns = {"time": [f"10:{i:02}" for i in range(10)]} | spelled("up", "0")
    for _ in range(40):
        data = bytearray(log_text(columns).encode())
        for _ in range(choose.randrange(4)):
            data[choose.randrange(len(data))] = choose.choice(b'",;\n\r\0\xff\xc3 12?-')
        path.write_bytes(data[: choose.randrange(2 * len(data))])
        try:
            assert 0 <= learn(path).reliability <= 1
        except InputError as error:
            assert error.file == str(path)


def test_a_meaning_that_does_not_exist(learned):
    with pytest.raises(InputError, match="“broken”"):
        learned(TEN_ROWS, states={"x": "broken"})
