from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from peatdocs.inputs.notation.dates import parse_time


@given(st.datetimes(datetime(1970, 1, 1), datetime(2068, 12, 31)))
def test_what_the_standard_library_writes_is_read_back(time):
    for form in ("%Y-%m-%dT%H:%M:%S", "%d/%m/%Y %H:%M:%S", "%d-%b-%y %I:%M:%S %p", "%A, %d %B %Y %H:%M:%S"):
        assert parse_time(time.strftime(form)) == time.replace(microsecond=0)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("31/12/2026 24:00", datetime(2027, 1, 1)),
        ("2026-06-01T00:30+01:00", datetime(2026, 5, 31, 23, 30)),
        ("2026-06-01 12:00-0330", datetime(2026, 6, 1, 15, 30)),
        ("March 3rd, 2026", datetime(2026, 3, 3)),
        ("20260311", datetime(2026, 3, 11)),
        ("46092", datetime(2026, 3, 11)),
        ("46092.39583", datetime(2026, 3, 11, 9, 30)),
        ("46092,5", datetime(2026, 3, 11, 12)),
        ("46092 09:30", datetime(2026, 3, 11, 9, 30)),
        *((text, None) for text in ("29/02/2026", "2026", "03/25/2026", "1/1/2026 24:01", "1/1/2026 13:00 pm", "")),
    ],
)
def test_edges(text, expected):
    assert parse_time(text) == expected


def test_month_first_leaves_iso_dates_alone():
    assert {parse_time(text, month_first=True) for text in ("04/03/2026", "2026-04-03")} == {datetime(2026, 4, 3)}
