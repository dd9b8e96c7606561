"""The journal and the escrow report give the account one balance on every day, however it was entered."""

from decimal import Decimal

from tests.custody.desk import pay
from tests.escrow.banking import standing, verified_hit
from tests.journal.programs import trial_balance


def enter(room, balance, day):
    fields = {"bank": "Cascade Bank", "number": "4401234", "reason": "As the statement shows"}
    return room.do("escrow open", balance=balance, since=f"2026-03-{day:02}", **fields)


def balances(room, *days):
    """At the end of days of March. None where the report says that the account is not entered."""
    found = []
    for day in (f"2026-03-{each:02}" for each in days):
        reported = standing(room, day).get("balance")
        assert reported is None or Decimal(reported) == trial_balance(room, day)["Assets:Bank:Escrow"], day
        found.append(reported)
    return found


def test_an_earlier_first_day_takes_the_whole_balance_with_it(room):
    room.set_clock("2026-03-20 10:00")
    enter(room, "11000", 9)
    enter(room, "10600", 2)
    room.do("deposit", amount="400", slip="101", at="2026-03-04 10:00")
    assert balances(room, 1, 2, 3, 4, 9) == [None, "10600.00", "10600.00", "11000.00", "11000.00"]


def test_a_later_first_day_leaves_nothing_on_the_days_before_it(room):
    room.set_clock("2026-03-20 10:00")
    enter(room, "10600", 2)
    enter(room, "11000", 9)
    assert balances(room, 8, 9) == [None, "11000.00"]
    assert "Assets:Bank:Escrow" not in trial_balance(room, "2026-03-08")


def test_a_check_between_the_two_first_days_counts_once(room):
    pay(room, verified_hit(room), cash="5000", check="2001")  # $5,001 of $10,001, on the 7th
    room.set_clock("2026-03-20 10:00")
    enter(room, "14999", 9)
    assert balances(room, 9) == ["14999.00"]
    enter(room, "20000", 2)
    assert balances(room, 6, 7, 9) == ["20000.00", "14999.00", "14999.00"]


def test_what_is_back_dated_to_before_the_first_day_is_in_the_opening_balance_already(room):
    prize = verified_hit(room)
    room.set_clock("2026-03-20 10:00")
    enter(room, "15000", 9)
    at = {"at": "2026-03-07 21:00"}
    pay(room, prize, cash="5000", check="2001", **at)
    assert balances(room, 9) == ["15000.00"]
    room.do("seizure record", jackpot="aces", amount="300", authority="IRS", **at)
    assert balances(room, 9) == ["15000.00"]
    room.do("seizure replace", jackpot="aces", amount="300", slip="7", **at)
    assert balances(room, 9) == ["15000.00"]


def test_a_closed_day_keeps_the_account_that_it_was_closed_with(room):
    room.set_clock("2026-03-20 10:00")
    room.do("day close", day="2026-03-07")
    assert "from 2026-03-08" in enter(room, "11000", 6).messages[1]
    assert balances(room, 7, 8) == [None, "11000.00"]
    assert "only after 2026-03-07 was closed" in room.report("escrow", last="2026-03-07")[0]["detail"]
    room.do("day close", day="2026-03-10")
    enter(room, "10060", 2)
    enter(room, "10600", 2)
    room.do("deposit", amount="450", slip="101", at="2026-03-04 10:00")
    assert balances(room, 4, 8, 10, 11) == [None, "11000.00", "11000.00", "11050.00"]
