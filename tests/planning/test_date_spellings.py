from datetime import date

import pytest

from ells._planner.calendar.spellings import SPELLINGS, readings


@pytest.mark.parametrize("example", SPELLINGS.values())
def test_each_spelling_reads_its_example(example):
    first_day = date(2024, 12, 30) if "W" in example.upper() else date(2025, 1, 1)
    assert set(readings(example).values()) == {first_day}
