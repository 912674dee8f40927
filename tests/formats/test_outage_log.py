from datetime import datetime

import pytest

from ftedit.errors import InputError
from ftedit.formats.outage_log import AmbiguousDates, read_outage_log

START, END = datetime(2024, 3, 21, 14, 30), datetime(2024, 3, 21, 16, 0)


@pytest.fixture
def read(tmp_path):
    def from_text(text, **options):
        (tmp_path / "log.csv").write_text(text, encoding="utf-8")
        return read_outage_log(tmp_path / "log.csv", **options)

    return from_text


@pytest.mark.parametrize(
    "start",
    [
        *("2024-03-21 14:30", "2024-03-21T14:30:00.000", "2024/3/21 14:30:00", "20240321T143000"),
        *("21.03.2024 14:30", "21/03/24 14:30", "3/21/2024 2:30 PM", "21-03-2024 14h30"),
        *(
            "21 March 2024 14:30",
            "Mar 21st, 2024 at 2:30pm",
            "21-Mar-24 14:30",
            "21. März 2024 14:30",
        ),
        *("Thu Mar 21 14:30:00 2024", "2024年3月21日 14:30", "45372.6041666667"),
    ],
)
def test_spellings_of_a_time(read, start):
    log = read(f"Host;From;To\nRouter;{start};2024-03-21 16:00")
    assert log.outages == [("Router", START, END)]


@pytest.mark.parametrize(
    "text",
    [
        "component,start,end\nRouter,2024-03-21T15:30+01:00,2024-03-21 16:00:00 UTC",
        "component,start,end\nRouter,1711031400,1711036800000",
        "Outages\n\nID,Device,Start date,Start time,End date,End time\n"
        "1,Router,21.3.2024,14:30,21.3.2024,16:00",
        "Date,Component,Start,End\n2024-03-21,Router,14:30,16:00",
        "Date,Component,Start time,End time\n2024-03-21,Router,2:30 PM,4:00 PM",
        "component,start,duration (min)\nRouter,2024-03-21 14:30,90",
        "component,start,duration\nRouter,2024-03-21 14:30,1:30",
        "component,start,downtime\nRouter,2024-03-21 14:30,1.5 h",
    ],
)
def test_layouts_of_a_log(read, text):
    assert read(text).outages == [("Router", START, END)]


def test_day_or_month_first_is_never_guessed(read):
    text = "component,start,end\nA,01/02/2024 10:00,01/02/2024 11:00\n"
    with pytest.raises(AmbiguousDates, match=r"row 2.*1 February or 2 January"):
        read(text)
    assert read(text, day_first=True).outages[0].start.month == 2
    assert read(text, day_first=False).outages[0].start.month == 1
    assert read(text + "A,01/30/2024,01/31/2024").outages[0].start.month == 1


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,30/01/2024,01/31/2024", "does not have the day first"),
        ("A,2024-01-02,2024-01-01", "row 2: the outage ends"),
        ("A,2024-01-02,", "the end is missing"),
        ("A,2024-02-30,2024-03-01", "not a date"),
        ("A,2024-01-01 25:00,2024-03-01", "not a date"),
        ("A,24-01-02,24-01-03", "not a date"),
        ("A,2024-01-01 10:00 IST,2024-03-01", "not a date"),
        ("A,2024-01-01T10:00Z,2024-01-01T12:00", "time zone"),
    ],
)
def test_what_could_be_misread_is_refused(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(f"component,start,end\n{rows}")


def test_a_duration_needs_a_unit(read):
    with pytest.raises(InputError, match="no unit"):
        read("component,start,duration\nA,2024-01-01,90")


def test_one_component_in_two_spellings_is_one(read):
    log = read("component,start,end\nRouter,2024-01-01,2024-01-02\nrouter,2024-02-01,2024-02-02")
    assert {outage.component for outage in log.outages} == {"Router"}
    assert len(log.warnings) == 1
