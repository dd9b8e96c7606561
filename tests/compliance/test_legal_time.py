from datetime import date

import pytest

from ledger.bank.months import due_day
from ledger.compliance.legal_time import period_end


@pytest.mark.parametrize(
    ("month", "due"),
    [
        ("2026-03", "2026-04-07"),  # a Tuesday
        ("2026-02", "2026-03-09"),  # the 7th is a Saturday
        ("2026-05", "2026-06-08"),  # a Sunday
        ("2026-08", "2026-09-08"),  # Labor Day
        ("2026-06", "2026-07-07"),  # a holiday inside seven days does not lengthen them
        ("2026-12", "2027-01-07"),
    ],
)
def test_the_seventh_day_gives_way_to_weekends_and_holidays(month, due):
    assert str(due_day(month)) == due


@pytest.mark.parametrize(
    ("act", "last"),
    [
        ("2026-03-05", "2026-03-10"),  # from a Thursday: Friday, Monday, Tuesday
        ("2026-11-25", "2026-12-02"),  # Washington keeps the day after Thanksgiving too
        ("2026-10-09", "2026-10-14"),  # and not the second Monday of October
        ("2026-07-02", "2026-07-08"),  # July 4 is a Saturday, kept on the Friday
    ],
)
def test_three_days_leave_out_weekends_and_washingtons_holidays(act, last):
    assert str(period_end(date.fromisoformat(act), 3)) == last
