"""The rounds are loaded first, and the paperwork afterwards, so no wager was stopped when it was recorded."""

import pytest

from tests.custody.desk import MINOR
from tests.escrow.banking import duty, play, wager
from tests.room import HOUSE


def catch_up(room, opening, *deposits):
    """Each of March 2 to 6 adds $40 to a meter of $10,000."""
    play(room, 2, 6)
    room.set_clock("2026-04-10 09:00")
    room.do("escrow open", bank="Cascade Bank", number="4401234", balance=opening, since="2026-03-02")
    for day, amount in deposits:
        room.do("deposit", amount=amount, slip="101", at=f"2026-03-{day:02} 10:00")
    return duty(room, "cover", "2026-03-01", "2026-03-31")


def test_days_played_on_too_small_an_account_are_a_breach_though_a_deposit_followed(any_room):
    # March 4 opens at $10,080, and 31 of its 40 wagers come before its last round.
    row = catch_up(any_room, "10100", (7, "1000"))
    assert (row["status"], row["evidence"]) == (
        "breached",
        "Wagers were taken on 2026-03-04 with at most $10,100.00 in the account, and $10,111.00 or more "
        "posted. And 2 more.",
    )


@pytest.mark.parametrize(
    ("opening", "day"), [("10100", 4), ("10195", 7)], ids=["deposited that day", "passed by the last round"]
)
def test_a_day_that_may_have_been_lawful_is_no_breach(room, opening, day):
    assert catch_up(room, opening, (day, "1000"))["status"] == "met"


def test_no_backup_was_due_before_the_ledger_began(room):
    assert duty(room, "monthly-backup", "2026-01-01", "2026-01-31")["status"] == "not applicable"


def test_each_secondary_meter_drops_its_own_fraction_of_a_cent(room):
    minor = MINOR.replace('"4%"', '"0.1%"')  # half a cent from each wager
    room.set_up(HOUSE + minor + minor.replace("minor", "mini").replace("Kind, Suited", "Kind"))
    wager(room, 1)
    room.do("escrow open", bank="Cascade Bank", number="4401234", balance="12001")
    room.set_clock("2026-03-08 20:00")
    covered = duty(room, "cover", last="2026-03-07")
    assert (covered["status"], "prizes of $12,001.00" in covered["evidence"]) == ("met", True)
