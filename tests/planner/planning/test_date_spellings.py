from datetime import date

import pytest

from ells_planner.calendar.spellings import SPELLINGS, readings


@pytest.mark.parametrize(("spelling", "example"), SPELLINGS.items())
def test_each_spelling_reads_its_example(spelling, example):
    first_day = date(2025, 1, 1)
    if "WEEK" in spelling.split():
        first_day = date.fromisocalendar(2025, 1, 1)
    assert set(readings(example).values()) == {first_day}
